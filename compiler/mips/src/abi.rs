//! Where arguments go.
//!
//! Under o32 the arguments are laid out like a structure, each aligned to its size. Its first 16 bytes
//! travel in `$a0` to `$a3` and the rest on the stack, where the caller leaves room for those 16 too.
//! As an exception, the first two arguments go in `$f12` and `$f14` for as long as they are floats.

use hirc_ssa::{ByValue, Type};

use crate::code::Reg;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Convention {
    O32,
    /// o32 for a function declared with `...`, which takes no argument in a float register.
    Variadic,
    /// For a function whose every call is in sight: more registers, and no room left on the stack.
    Private,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passed {
    Float(Reg),
    /// In this integer register, and in the next if it has two words.
    Words(Reg),
    /// At this offset from the caller's `$sp`.
    Stack(i32),
    /// A copy of the block that the argument points to starts at `offset`. Any words of it that lie
    /// in the first 16 bytes travel in registers.
    Block {
        offset: u32,
        size: u32,
    },
}

pub(crate) struct Arguments {
    pub places: Vec<Passed>,
    /// Where the last one ends in o32's layout.
    pub end: u32,
    /// The bytes that the caller sets aside.
    pub stack_size: u32,
}

/// The bytes of arguments that o32 passes in registers.
pub(crate) const IN_REGISTERS: u32 = 16;

pub(crate) fn arguments(
    convention: Convention,
    types: impl Iterator<Item = Type>,
    blocks: &[ByValue],
) -> Arguments {
    let private = convention == Convention::Private;
    // `$t0` to `$t3` follow `$a3`.
    let in_registers = if private { 2 * IN_REGISTERS } else { IN_REGISTERS };
    let mut places = vec![];
    let (mut end, mut floats) = (0u32, 0);
    let mut blocks = blocks.iter().peekable();
    for (index, ty) in types.enumerate() {
        if let Some(block) = blocks.next_if(|block| block.index as usize == index) {
            let (room, align) = block.room();
            let offset = end.next_multiple_of(align);
            places.push(Passed::Block { offset, size: block.size });
            end = offset + room;
            continue;
        }
        let in_float_register = ty.is_float()
            && match convention {
                Convention::O32 => floats == index && index < 2,
                Convention::Variadic => false,
                Convention::Private => floats < 4,
            };
        let offset = end.next_multiple_of(ty.size());
        places.push(if in_float_register {
            floats += 1;
            Passed::Float(Reg::float(10 + 2 * floats as u32))
        } else if offset < in_registers {
            Passed::Words(Reg::A0.plus(offset / 4))
        } else {
            Passed::Stack((offset - if private { in_registers } else { 0 }) as i32)
        });
        if !(private && in_float_register) {
            end = offset + ty.size();
        }
    }
    let stack_size = if private { end.saturating_sub(in_registers) } else { end.max(IN_REGISTERS) };
    Arguments { places, end, stack_size }
}

/// The offsets of those words from `start` up to `end` that o32 passes in registers, and the registers.
pub(crate) fn register_words(start: u32, end: u32) -> impl Iterator<Item = (i32, Reg)> {
    (start..end.min(IN_REGISTERS)).step_by(4).map(|at| (at as i32, Reg::A0.plus(at / 4)))
}

/// Where a function's result is left.
pub(crate) fn result(ty: Type) -> Passed {
    if ty.is_float() { Passed::Float(Reg::float(0)) } else { Passed::Words(Reg::V0) }
}
