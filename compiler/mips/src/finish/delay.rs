//! Delay slots. On a real MIPS the instruction after a branch runs before the branch takes effect, so one
//! from before the branch is moved there, if the branch does not depend on it.
//!
//! ```text
//! addiu $sp, $sp, 24    =>    jr    $ra
//! jr    $ra                   addiu $sp, $sp, 24
//! ```

use crate::code::{Inst, Item, Op, Operand, Reg, RegSet};

/// How far back to look.
const WINDOW: usize = 6;

fn has_slot(inst: &Inst) -> bool {
    use Op::*;
    matches!(inst.op, Jump | Branch(_) | Guard(_) | JumpTo | Return | TailCall | Call | Leave)
}

pub(super) fn fill(items: Vec<Item>) -> Vec<Item> {
    let mut out: Vec<Item> = Vec::with_capacity(items.len() * 5 / 4);
    // Nothing before this index may move: it is a label, a branch, in a slot or a step of a sequence.
    let mut fixed = 0;
    for item in items {
        let slot = match &item {
            Item::Inst(branch) if has_slot(branch) => {
                Some(match candidate(&out[fixed..], branch) {
                    Some(index) => out.remove(fixed + index),
                    None => Item::Inst(branch.beside(Op::Nop, &[], Operand::None)),
                })
            }
            _ => None,
        };
        let barrier = !matches!(&item, Item::Inst(inst) if !has_slot(inst) && !matches!(inst.op, Op::Step(_)));
        out.push(item);
        out.extend(slot);
        fixed = if barrier { out.len() } else { fixed };
    }
    out
}

/// The index of an instruction that can be moved past all that follow it, and past the branch.
fn candidate(before: &[Item], branch: &Inst) -> Option<usize> {
    // A call's arguments may be set in its slot; but its target and `$ra` are read or written first.
    let link = RegSet::of(Reg::RA);
    let mut read = branch.srcs.iter().copied().collect::<RegSet>() | link;
    let mut written = if branch.op == Op::Call { link } else { RegSet::EMPTY };
    let mut passes_memory = false;
    for (index, item) in before.iter().enumerate().rev().take(WINDOW) {
        let Item::Inst(inst) = item else { return None };
        let touches_memory = inst.op.accesses_memory();
        let independent = inst.all_writes() & (read | written) == RegSet::EMPTY
            && inst.all_reads() & written == RegSet::EMPTY
            && !(touches_memory && passes_memory);
        if independent && inst.size() == 1 {
            return Some(index);
        }
        read |= inst.all_reads();
        written |= inst.all_writes();
        passes_memory |= touches_memory || inst.dst == Some(Reg::SP);
    }
    None
}
