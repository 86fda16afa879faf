//! The accelerator that a simulator sees. It sets nothing up until a run has gone on for a while.

use std::cell::Cell;
use std::rc::Rc;

use hirc_sim::accelerate::{Accelerator, Burst, Core};

use crate::profile::Counts;
use crate::worker::Worker;

/// Counting slows the interpreter, so it starts only after this many times the price of one unit.
const WARM_UP: u64 = 128;

/// When to translate.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// Translating one instruction takes as long as interpreting this many.
    pub price: u64,
    /// Whether code is translated before it first runs.
    pub is_eager: bool,
}

impl Policy {
    /// A debug build of Cranelift is that much slower.
    pub const WHEN_HOT: Policy =
        Policy { price: if cfg!(debug_assertions) { 250_000 } else { 8000 }, is_eager: false };
}

/// What a [`Jit`] has done so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Totals {
    pub regions: u64,
    pub units: u64,
    /// The steps that translated code has taken.
    pub steps: u64,
    /// How often it has returned.
    pub exits: u64,
}

/// The translator of one run.
pub struct Jit {
    policy: Policy,
    phase: Phase,
    counts: Counts,
    totals: Rc<Cell<Totals>>,
}

enum Phase {
    /// It has set nothing up yet, and has interpreted this many steps.
    Waiting(u64),
    Working(Box<Worker>),
    /// The processor, the system or the memory limit has ruled translation out.
    Off,
}

impl Jit {
    pub fn new(policy: Policy) -> Jit {
        Jit { policy, phase: Phase::Waiting(0), counts: Counts::default(), totals: Rc::default() }
    }

    /// Its totals, which stay up to date while a simulator owns it.
    pub fn totals(&self) -> Rc<Cell<Totals>> {
        self.totals.clone()
    }

    fn give_up(&mut self, core: &mut Core) {
        if let Phase::Working(mut worker) = std::mem::replace(&mut self.phase, Phase::Off) {
            self.counts.settle(worker.native.state());
            (0..core.text_length()).for_each(|index| worker.regions.remove_at(core, index));
            core.observe(false);
        }
    }
}

impl Accelerator for Jit {
    fn run(&mut self, core: &mut Core, start: u32, most: u64) -> Burst {
        let Policy { price, is_eager } = self.policy;
        if let Phase::Waiting(steps) = self.phase
            && (is_eager || steps >= WARM_UP * (price + u64::from(core.text_length())))
        {
            let worker = Worker::new(core, self.policy, self.totals.clone());
            self.phase = worker.map_or(Phase::Off, |worker| Phase::Working(Box::new(worker)));
        }
        if matches!(&self.phase, Phase::Working(it) if it.is_futile || it.size(core) as u64 > core.room)
        {
            self.give_up(core);
        }
        if let Phase::Working(worker) = &mut self.phase {
            return worker.run(core, &mut self.counts, start, most);
        }
        let burst = core.interpret(start, most);
        if let Phase::Waiting(steps) = &mut self.phase {
            *steps += burst.steps;
        }
        burst
    }

    fn avoid(&mut self, core: &mut Core, index: u32) {
        if let Phase::Working(worker) = &mut self.phase {
            // It may be the delay slot of the unit before.
            worker.regions.remove_at(core, index);
            worker.regions.remove_at(core, index.wrapping_sub(1));
        }
    }

    fn add_counts(&self, changes: &mut [i64]) {
        let state =
            if let Phase::Working(it) = &self.phase { Some(it.native.state()) } else { None };
        self.counts.add_to(changes, state);
    }
}
