//! What each instruction does with shadows.
//!
//! Moves, loads, stores, shifts and masks pass unset bits along, so a structure with padding may be copied
//! and a bit-field set. Anything else that reads a register *uses* it, and then every bit must be set.

use super::Tracker;
use super::shadow::{Shadow, Tag};
use crate::isa::register::{RA, ZERO};
use crate::isa::{Class, Inst, Op, Role};
use crate::layout;
use crate::machine::check::{Slot, slots};
use crate::machine::cpu::Registers;

/// A slot that nothing reads.
const NOWHERE: u8 = u8::MAX;
/// A mask that keeps these bits of a pointer, or sets none of them, leaves it near where it was.
const HIGH_BITS: u32 = 0xffff_0000;

/// An instruction, with the slots that it uses and those that it writes.
#[derive(Clone, Copy)]
pub struct Decoded {
    pub inst: Inst,
    /// Filled up with `$zero`.
    pub uses: [u8; 4],
    writes: [u8; 2],
}

impl Decoded {
    pub fn new(inst: Inst) -> Decoded {
        use Op::*;
        let is_used = |role| match inst.op {
            Add | Addu if inst.s == ZERO || inst.t == ZERO => false,
            Addi | Addiu if inst.imm == 0 => false,
            Sub | Subu if inst.s == inst.t => false,
            And | Andi | Or | Ori | Xor | Xori | Nor | Sll | Srl | Sra => false,
            Mfc1 | Mtc1 | MovS | MovD | Mthi | Mtlo | Movf | Movt => false,
            Sllv | Srlv | Srav => role == Role::S,
            Movz | Movn => role == Role::T,
            op if op.access_size().is_some() => matches!(role, Role::S | Role::Addend),
            _ => role != Role::D,
        };
        let mut decoded = Decoded { inst, uses: [ZERO; 4], writes: [NOWHERE; 2] };
        let uses = decoded.uses.iter_mut().zip(slots(inst, is_used));
        let writes = decoded.writes.iter_mut().zip(slots(inst, |role| role == Role::D));
        uses.chain(writes).for_each(|(place, slot)| *place = slot.0);
        decoded
    }
}

impl Tracker {
    #[inline(always)]
    pub(super) fn register(&self, slot: u8) -> Shadow {
        self.state.registers[usize::from(slot)]
    }

    #[inline(always)]
    pub(super) fn put(&mut self, slot: u8, shadow: Shadow) {
        self.state.registers[usize::from(slot)] = shadow;
    }

    /// Gives the results of the instruction, which is about to run, their shadows. `op` is its
    /// operation, apart so that it can be a constant. Nothing is done if a page of shadows is missing.
    #[inline(always)]
    pub(super) fn pass_on(&mut self, op: Op, decoded: &Decoded, values: &Registers) -> Option<()> {
        use Op::*;
        if matches!(op.class(), Class::Load | Class::Store) {
            return self.transfer(op, &decoded.inst, values.address(op, &decoded.inst));
        }
        let Inst { d, s, t, imm, .. } = decoded.inst;
        let (left, right) =
            ((self.register(s), values.integer[s]), (self.register(t), values.integer[t]));
        let constant = (Shadow::PLAIN, imm);
        let float = |number| Slot::float(number).0;
        let shifted = |by: u32| match op {
            Sll | Sllv => right.0.map(|bits| bits.wrapping_shl(by)),
            Srl | Srlv => right.0.map(|bits| bits.wrapping_shr(by)),
            _ => right.0.map(|bits| (bits as i32).wrapping_shr(by) as u32),
        };
        let chosen = |is_taken| if is_taken { left.0 } else { self.register(d) };
        let (slot, shadow) = match op {
            Addi | Addiu => (d, left.0),
            Add | Addu => (d, sum(left.0, right.0)),
            Sub | Subu => (d, difference(left.0, right)),
            And => (d, bitwise(left, right, |value| !value)),
            Andi => (d, bitwise(left, constant, |value| !value)),
            Or | Nor => (d, bitwise(left, right, |value| value)),
            Ori => (d, bitwise(left, constant, |value| value)),
            Xor if s == t => (d, Shadow::PLAIN),
            Xor => (d, blend(left.0, right.0, left.0.unset(), right.0.unset())),
            Xori => (d, left.0.map(|bits| bits)),
            Sll if imm == 0 => (d, right.0),
            Sll | Srl | Sra => (d, shifted(imm)),
            Sllv | Srlv | Srav => (d, shifted(left.1)),
            Movz => (d, chosen(right.1 == 0)),
            Movn => (d, chosen(right.1 != 0)),
            Movf => (d, chosen(!values.flag(t))),
            Movt => (d, chosen(values.flag(t))),
            Mfc1 => (d, self.register(float(s))),
            Mtc1 => (float(d), right.0),
            MovS => (float(d), self.register(float(s))),
            MovD => {
                self.put(float(d | 1), self.register(float(s | 1)));
                (float(d), self.register(float(s)))
            }
            Jalr => (d, Shadow::PLAIN),
            _ if op.links() => (RA, Shadow::PLAIN),
            _ if op.transfers_control() => return Some(()),
            _ => {
                self.put(decoded.writes[1], Shadow::PLAIN);
                (decoded.writes[0], Shadow::PLAIN)
            }
        };
        self.put(slot, shadow);
        Some(())
    }

    /// A load or a store. The rare ones that move part of a word, or are indexed, count as setting all of it.
    #[inline(always)]
    fn transfer(&mut self, op: Op, inst: &Inst, address: u32) -> Option<()> {
        use Op::*;
        let below = address % 4 * 8;
        let (float_in, float_out) = (Slot::float(inst.d).0, Slot::float(inst.t).0);
        let stored = match op {
            Swc1 | Sdc1 | Swxc1 | Sdxc1 => self.register(float_out),
            _ => self.register(inst.t),
        };
        let word = self.memory.word(address)?;
        let (slot, loaded) = match op {
            Lw | Ll => (inst.d, *word),
            Lb => (inst.d, word.map(|bits| (bits >> below) as i8 as u32)),
            Lbu => (inst.d, word.map(|bits| (bits >> below) as u8 as u32)),
            Lh => (inst.d, word.map(|bits| (bits >> below) as i16 as u32)),
            Lhu => (inst.d, word.map(|bits| (bits >> below) as u16 as u32)),
            Lwl | Lwr => (inst.d, Shadow::PLAIN),
            Lwc1 | Lwxc1 => (float_in, *word),
            Ldc1 | Ldxc1 => {
                let low = *word;
                let high = *self.memory.word(address | 4)?;
                self.put(float_in | 1, high);
                (float_in, low)
            }
            _ => {
                *word = match op {
                    Sb => word.merge(stored.map(|bits| bits << below), 0xff << below),
                    Sh => word.merge(stored.map(|bits| bits << below), 0xffff << below),
                    Swl | Swr | Sc => Shadow::PLAIN,
                    _ => stored,
                };
                if matches!(op, Sdc1 | Sdxc1) {
                    *self.memory.word(address | 4)? = self.register(float_out | 1);
                }
                return Some(());
            }
        };
        if loaded.unset() != 0 {
            self.state.last_unset = address;
        }
        self.put(slot, loaded);
        Some(())
    }
}

/// A number added to a pointer leaves it with its object. The sum of two pointers has none.
#[inline(always)]
fn sum(left: Shadow, right: Shadow) -> Shadow {
    match (left, right) {
        (shadow, Shadow::PLAIN) | (Shadow::PLAIN, shadow) => shadow,
        _ => Shadow::PLAIN,
    }
}

#[inline(always)]
fn difference(left: Shadow, (right, value): (Shadow, u32)) -> Shadow {
    // It may be a pointer that has lost its tag.
    let is_address = (layout::ROOMY.data_room.start..layout::STACK_END).contains(&value);
    match right {
        Shadow::PLAIN if !is_address => left,
        _ if left == right => Shadow::PLAIN,
        _ => Shadow::pointer(Tag::DISTANCE),
    }
}

/// `and` and `or`. `deciding` gives the bits of an operand that settle the result whatever the other is.
#[inline(always)]
fn bitwise(left: (Shadow, u32), right: (Shadow, u32), deciding: impl Fn(u32) -> u32) -> Shadow {
    let decided = |(shadow, value): (Shadow, u32)| deciding(value) & !shadow.unset();
    let (by_left, by_right) = (decided(left), decided(right));
    if left.0.unset() | right.0.unset() != 0 {
        return blend(left.0, right.0, left.0.unset() & !by_right, right.0.unset() & !by_left);
    }
    match (left.0, right.0) {
        (pointer, Shadow::PLAIN) if by_right & HIGH_BITS == 0 => pointer,
        (Shadow::PLAIN, pointer) if by_left & HIGH_BITS == 0 => pointer,
        _ => Shadow::PLAIN,
    }
}

/// A result that gets these unset bits from its two operands.
#[inline(always)]
fn blend(left: Shadow, right: Shadow, from_left: u32, from_right: u32) -> Shadow {
    Shadow::unset_in(if from_left != 0 { left.tag() } else { right.tag() }, from_left | from_right)
}
