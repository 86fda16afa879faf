//! Which instructions a run can come to, as far as the text alone tells.

use rustc_hash::FxHashSet;

use crate::isa::register::{V0, ZERO};
use crate::isa::{Bank, Inst, Op, SystemCall};
use crate::program::Text;

/// How far before a `syscall` to look for its number.
const LOOK_BACK: u32 = 8;

/// Which ways to follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// Every branch, both ways, and every call.
    Possible,
    /// The same without going into calls.
    Local,
    /// Only up to the first branch that may skip something. A loop is taken to end.
    Certain,
}

/// The addresses that `route` leads to from `start`. A jump through a register leads nowhere.
pub fn reached(text: &Text, start: u32, route: Route) -> FxHashSet<u32> {
    let (mut seen, mut waiting) = (FxHashSet::default(), vec![start]);
    while let Some(pc) = waiting.pop() {
        let Some(inst) = text.get(pc).map(|word| word.inst).filter(|_| seen.insert(pc)) else {
            continue;
        };
        let (target, goes_on) = (target(inst), falls_through(text, pc));
        let is_choice = goes_on && inst.op != Op::Jal && target.is_some_and(|target| target > pc);
        if route == Route::Certain && is_choice {
            continue;
        }
        waiting.extend(target.filter(|_| route != Route::Local || !inst.op.links()));
        waiting.extend(goes_on.then_some(pc + 4));
    }
    seen
}

/// The label that a branch, jump or call names.
pub fn target(inst: Inst) -> Option<u32> {
    (inst.op.transfers_control() && !matches!(inst.op, Op::Jr | Op::Jalr)).then_some(inst.imm)
}

/// Whether the instruction after the one at `pc` can be the next to run, or the next after a call.
pub fn falls_through(text: &Text, pc: u32) -> bool {
    text.get(pc).is_some_and(|word| match word.inst {
        Inst { op: Op::J | Op::Jr | Op::Eret, .. } => false,
        Inst { op: Op::Beq | Op::Bgez, s: ZERO, t: ZERO, .. } => false,
        Inst { op: Op::Syscall, .. } => !is_exit(text, pc),
        _ => true,
    })
}

fn is_exit(text: &Text, call: u32) -> bool {
    let before = (1..=LOOK_BACK).map_while(|back| text.get(call.wrapping_sub(4 * back)));
    let mut insts = before.map(|word| word.inst);
    match insts.find(|inst| inst.destination() == Some((Bank::Integer, V0))) {
        Some(Inst { op: Op::Addi | Op::Addiu | Op::Ori, s: ZERO, imm, .. }) => {
            matches!(SystemCall::numbered(imm), Some(SystemCall::Exit | SystemCall::ExitWithStatus))
        }
        _ => false,
    }
}
