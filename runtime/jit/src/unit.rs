//! What is translated as one piece: an instruction, or a branch or jump with its delay slot.

use hirc_sim::accelerate::register::{RA, ZERO};
use hirc_sim::accelerate::{Bank, Core, Inst, Op};

/// It runs whole or not at all, so translated code never stops inside a delay slot.
#[derive(Clone, Copy)]
pub struct Unit {
    pub index: u32,
    pub inst: Inst,
    pub delay_slot: Option<Inst>,
}

/// Where control goes from a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    Branch(u32),
    /// `j` or `jal`.
    Jump(u32),
    /// `jr` or `jalr`.
    Indirect,
}

impl Unit {
    /// The unit that starts at `index`, unless it has to be left to the simulator.
    pub fn at(core: &Core, index: u32) -> Option<Unit> {
        let (mut inst, is_delayed) = core.prepared(index)?;
        if inst.op == Op::Bgezal && inst.s == ZERO {
            inst.op = Op::Jal;
        }
        let delay_slot = match is_delayed {
            true => Some(core.prepared(index + 1).filter(|it| !it.0.op.transfers_control())?.0),
            false => None,
        };
        let unit = Unit { index, inst, delay_slot };
        let is_noted = inst.op.links() && core.keeps_callers();
        let is_inside = unit.untaken() <= core.text_length();
        (unit.instructions().all(can_translate) && is_inside && !is_noted).then_some(unit)
    }

    pub fn instructions(&self) -> impl Iterator<Item = Inst> + use<> {
        std::iter::once(self.inst).chain(self.delay_slot)
    }

    /// The most steps that it takes.
    pub fn steps(&self) -> u32 {
        1 + u32::from(self.delay_slot.is_some())
    }

    /// The index after it, which is where a call returns to.
    pub fn end(&self) -> u32 {
        self.index + self.steps()
    }

    /// Where control goes if it does not jump.
    pub fn untaken(&self) -> u32 {
        if self.inst.op.is_likely() { self.index + 2 } else { self.end() }
    }

    pub fn flow(&self) -> Flow {
        match self.inst.op {
            Op::Jr | Op::Jalr => Flow::Indirect,
            Op::J | Op::Jal => Flow::Jump(self.inst.imm),
            op if op.transfers_control() => Flow::Branch(self.inst.imm),
            _ => Flow::Next,
        }
    }

    /// The places that it may go to next, as far as its text tells.
    pub fn successors(&self) -> impl Iterator<Item = u32> + use<> {
        let (first, second) = match self.flow() {
            Flow::Next => (Some(self.end()), None),
            Flow::Branch(target) => (Some(self.untaken()), Some(target)),
            Flow::Jump(target) => (Some(target), None),
            Flow::Indirect => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn is_plain_return(&self) -> bool {
        self.inst.op == Op::Jr && self.inst.s == RA
    }

    pub fn accesses_memory(&self) -> bool {
        self.instructions().any(|inst| inst.op.access_size().is_some())
    }
}

fn can_translate(inst: Inst) -> bool {
    use Op::*;
    let needs_machine = matches!(inst.op, Syscall | Break | Eret | Rfe | Mfc0 | Mtc0 | Illegal);
    let may_link = inst.op.links() && !matches!(inst.op, Jal | Jalr);
    let is_odd = inst.registers().any(|(bank, _, number)| bank == Bank::Double && number % 2 == 1);
    !(needs_machine || may_link || is_odd)
}

/// Whether a call may return to `index`.
pub fn follows_call(core: &Core, index: u32) -> bool {
    let links = |back| index.checked_sub(back).and_then(|it| core.assembled(it));
    let is_call = |back| {
        links(back).is_some_and(|(inst, is_delayed)| inst.op.links() && is_delayed == (back == 2))
    };
    is_call(1) || is_call(2)
}
