//! Keeps the findings, each once, and finds the user's instruction that answers for them.

use super::{Access, Blame, Kind, MemoryFinding, Mistake, Object, Origin};
use crate::machine::Simulator;
use crate::machine::check::MAX_FINDINGS;
use crate::machine::fault::{self, Stop};
use crate::{Fault, FaultKind};

/// What is reported only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    /// The variable of this site was used unset.
    Variable(usize),
    Instruction(Kind, u32),
}

impl Simulator {
    /// The instruction at hand, and the calls that led to it.
    fn trail(&self) -> impl Iterator<Item = u32> {
        [self.progress.pc].into_iter().chain(self.calls().map(|call| call.site))
    }

    fn is_library(&self, pc: u32) -> bool {
        let mut library = self.tracker.iter().flat_map(|it| &it.0.state.plan.library);
        library.any(|range| range.contains(&pc))
    }

    pub(super) fn blame(&self) -> Blame {
        let mut callee = None;
        for pc in self.trail() {
            if !self.is_library(pc) {
                return Blame { pc, callee };
            }
            callee = Some(pc);
        }
        Blame { pc: self.progress.pc, callee }
    }

    /// Notes a mistake of the instruction at hand. Tells whether its kind is looked for.
    pub(super) fn report(&mut self, mistake: Mistake) -> bool {
        let blame = self.blame();
        let subject = match mistake {
            Mistake::Unset(Object { origin: Origin::Local(site), .. }, _) => {
                Subject::Variable(site)
            }
            _ => Subject::Instruction(mistake.kind(), blame.pc),
        };
        let state = &mut self.tracked().state;
        if !state.plan.kinds.contains(&mistake.kind()) {
            return false;
        }
        // The mistake that ends a run is never left out.
        let goes_on = matches!(mistake.kind(), Kind::Unset | Kind::Overlap);
        if !(goes_on && state.findings.len() >= MAX_FINDINGS) && state.reported.insert(subject) {
            let calls = self.trail().filter(|&pc| !self.is_library(pc)).skip(1);
            let calls = calls.take(Fault::MAX_CALLS).collect();
            let inst = self.program.text.get(blame.pc).map(|word| word.inst);
            let offset = inst.filter(|it| it.op.access_size().is_some()).map(|it| it.imm as i32);
            let finding = MemoryFinding { mistake, blame, offset, calls };
            self.tracked().state.findings.push(finding);
        }
        true
    }

    /// Notes a mistake, and ends the run if its kind is looked for.
    pub(super) fn refuse(&mut self, mistake: Mistake, cause: &str) -> Result<(), Stop> {
        if self.report(mistake) { Err(Stop::fault(FaultKind::BadAddress, cause)) } else { Ok(()) }
    }

    /// Adds what can be found only once the run has ended.
    pub(in crate::machine) fn conclude_tracking(&mut self) {
        let Some(ending) = self.progress.ending.as_ref().filter(|_| self.tracker.is_some()) else {
            return;
        };
        let is_wild = |fault: &Fault| fault.kind != FaultKind::StackOverflow;
        if let Some((address, direction)) = self.progress.bad_access
            && self.progress.fault.as_ref().is_some_and(is_wild)
            && !self.is_data(address)
        {
            let size = self.program.op_at(self.progress.pc).and_then(|op| op.access_size());
            let is_write = direction == fault::Access::Store;
            self.report(Mistake::Wild(Access { address, size: size.unwrap_or(1), is_write }));
        } else if ending.status() != hirc_host::Ending::FAULT_STATUS
            && matches!(ending, hirc_host::Ending::Exit(_))
        {
            self.find_leaks();
        }
    }
}
