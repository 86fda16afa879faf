//! Saved states, which let a debugger go back: restore an earlier one, and run forward again.

use std::collections::BTreeMap;
use std::rc::Rc;

use hirc_host::Mark;

use super::callers::Callers;
use super::calls::Calls;
use super::check::Checker;
use super::cpu::Registers;
use super::{Progress, Simulator, objects};
use crate::layout::{self, Page};

/// The state of a machine at one step.
pub struct Snapshot {
    registers: Registers,
    calls: Calls,
    callers: Callers,
    pending: Option<u32>,
    progress: Progress,
    pages: BTreeMap<usize, Rc<Page>>,
    host: Mark,
    checker: Option<Box<Checker>>,
    tracker: Option<objects::Saved>,
}

impl Snapshot {
    /// The number of instructions that had run.
    pub fn steps(&self) -> u64 {
        self.progress.steps
    }

    /// The bytes that it holds. A page that several snapshots share is divided among them.
    pub fn size(&self) -> usize {
        let pages: usize =
            self.pages.values().map(|page| layout::PAGE_SIZE / Rc::strong_count(page)).sum();
        let checks = self.checker.as_ref().map_or(0, |checker| checker.size())
            + self.tracker.as_ref().map_or(0, objects::Saved::size);
        let calls = size_of_val(&self.calls.frames[..]) + self.callers.size();
        size_of::<Self>() + pages + calls + checks
    }
}

impl Simulator {
    /// Saves the state. Pages that have not changed since `earlier` are shared with it.
    ///
    /// From the first snapshot on, the machine records what it reads from outside.
    pub fn snapshot(&mut self, earlier: Option<&Snapshot>) -> Snapshot {
        let keep = |(number, page): (usize, &Page)| {
            let shared = earlier
                .and_then(|earlier| earlier.pages.get(&number))
                .filter(|old| ***old == *page);
            (number, shared.cloned().unwrap_or_else(|| copy(page).into()))
        };
        Snapshot {
            registers: self.cpu.registers.clone(),
            calls: self.cpu.calls.clone(),
            callers: self.cpu.callers.save(self.depth()),
            pending: self.cpu.pending,
            progress: self.progress.clone(),
            pages: self.cpu.memory.pages().map(keep).collect(),
            host: self.host.mark(),
            checker: self.checker.as_ref().filter(|_| self.stops_at_findings).cloned(),
            tracker: (self.tracker.as_ref())
                .map(|it| it.0.save(earlier.and_then(|earlier| earlier.tracker.as_ref()))),
        }
    }

    /// Goes back, or forward, to a snapshot of this machine. Steps that have run before then get the same
    /// input, time and file contents, and write nothing a second time. Counts are not rewound, and nor are
    /// the findings about registers, unless the run stops at findings.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.cpu.registers = snapshot.registers.clone();
        self.cpu.calls = snapshot.calls.clone();
        self.cpu.callers.restore(&snapshot.callers);
        self.cpu.pending = snapshot.pending;
        self.progress = snapshot.progress.clone();
        self.host.rewind(snapshot.host);
        self.checker = snapshot.checker.clone().or(self.checker.take());
        if let (Some(tracker), Some(saved)) = (&mut self.tracker, &snapshot.tracker) {
            tracker.0.restore(saved);
        }
        while self.cpu.memory.remove_last().is_some() {}
        for (&number, page) in &snapshot.pages {
            self.cpu.memory.insert(number, copy(page));
        }
    }
}

fn copy(page: &Page) -> Box<Page> {
    let mut copy = layout::zeroed_page();
    copy.copy_from_slice(page);
    copy
}
