//! Instructions as a burst sees them: in fewer forms, and with indices in the text for addresses.

use std::collections::BTreeSet;

use crate::isa::register::ZERO;
use crate::isa::{Bank, Inst, Op};
use crate::layout;
use crate::program::{Text, Word};

/// A register that nothing reads, for results that were meant for `$zero`.
pub const SINK: u8 = 32;

/// The instruction at `index`, if a burst may run it. One with a breakpoint is left to the single steps.
pub fn prepared(text: &Text, index: usize, breakpoints: &BTreeSet<u32>) -> Option<Word> {
    let word = text.user.get(index).filter(|_| !breakpoints.contains(&address_of(index)));
    prepare((*word?)?, text)
}

/// Rewrites an instruction for the handlers, or gives `None` if it jumps out of the user's text or
/// may let an interrupt in.
fn prepare(word: Word, text: &Text) -> Option<Word> {
    let add_constant = |s, imm| Inst { op: Op::Addiu, s, t: 0, imm, ..word.inst };
    // The fewer different operations there are, the more of them fall into pairs.
    let mut inst = match word.inst {
        Inst { op: Op::Lui, imm, .. } => add_constant(ZERO, imm << 16),
        Inst { op: Op::Ori | Op::Addi, s: ZERO, imm, .. } => add_constant(ZERO, imm),
        Inst { op: Op::Addu | Op::Add | Op::Or, s, t, .. } if s == ZERO || t == ZERO => {
            add_constant(s | t, 0)
        }
        inst @ Inst { op: Op::Bgez | Op::Beq, s: ZERO, t: ZERO, .. } => Inst { op: Op::J, ..inst },
        // This one reads the register that it writes.
        inst @ Inst { op: Op::Sc, d: ZERO, .. } => Inst { op: Op::Sw, t: ZERO, ..inst },
        Inst { op: Op::Mtc0 | Op::Rfe, .. } => return None,
        inst => inst,
    };
    if inst.destination() == Some((Bank::Integer, ZERO)) {
        inst.d = SINK;
    }
    if inst.op.transfers_control() && !is_indirect(inst.op) {
        inst.imm = Some(index_of(inst.imm)).filter(|&index| index < text.user.len())? as u32;
    }
    Some(Word { inst, delayed: word.delayed && inst.op.transfers_control(), ..word })
}

pub const fn is_indirect(op: Op) -> bool {
    matches!(op, Op::Jr | Op::Jalr)
}

/// An unaligned address gives an index that is far out of range.
#[inline(always)]
pub fn index_of(address: u32) -> usize {
    address.wrapping_sub(layout::TEXT).rotate_right(2) as usize
}

#[inline(always)]
pub fn address_of(index: usize) -> u32 {
    layout::TEXT.wrapping_add((index as u32).wrapping_mul(4))
}
