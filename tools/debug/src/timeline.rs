//! Moves a machine forwards and backwards in time.
//!
//! Going back means restoring an earlier checkpoint and running forward again. When the checkpoints are
//! too many or too large, every other one is dropped and their spacing doubles, so memory stays bounded
//! and the whole run stays reachable. A replay also makes the user's changes again, each at its step.

use std::collections::{BTreeMap, BTreeSet};

use hirc_host::{Machine, Pause};
use hirc_sim::{Register, Simulator, Snapshot};

use crate::error::{Error, Result};

/// The fewest steps between checkpoints. Fewer would slow running, and more would slow going back.
const FIRST_SPACING: u64 = 1 << 16;
/// A checkpoint reads all memory, so it waits this many steps for each byte, to stay a small share of the time.
const STEPS_PER_BYTE: u64 = 4;
const MAX_CHECKPOINTS: usize = 128;
const MAX_BYTES: usize = 128 << 20;
/// Stopping to look takes about as long as this many steps at full speed.
const COST_OF_A_PAUSE: u64 = 32;

/// The floor that every depth of calls is under, so that the machine pauses after each instruction.
pub const EVERY_STEP: usize = usize::MAX;
/// The floor that no depth is under.
pub const NO_FLOOR: usize = 0;

/// Something that the user did to the machine.
pub enum Change {
    Register(Register, u32),
    /// To the register that the call at this depth will hand back.
    CallersRegister(usize, Register, u32),
    Memory(u32, Vec<u8>),
}

impl Change {
    fn apply(&self, machine: &mut Simulator) {
        match *self {
            Self::Register(register, bits) => machine.set_register(register, bits),
            Self::CallersRegister(depth, it, bits) => machine.set_register_at_call(depth, it, bits),
            Self::Memory(address, ref bytes) => machine.store(address, bytes),
        }
    }
}

pub struct Timeline {
    pub machine: Simulator,
    /// In order of time. The first is the start of the run.
    checkpoints: Vec<Snapshot>,
    /// By step. A checkpoint of the same step has them in it.
    changes: BTreeMap<u64, Vec<Change>>,
    spacing: u64,
    next_checkpoint: u64,
    breakpoints: BTreeSet<u32>,
    /// The step that a seek has still to reach.
    sought: Option<u64>,
    /// The work done so far, in steps, which is what budgets are measured in.
    pub work: u64,
}

impl Timeline {
    pub fn new(mut machine: Simulator) -> Self {
        Self {
            checkpoints: vec![machine.snapshot(None)],
            machine,
            changes: BTreeMap::new(),
            spacing: FIRST_SPACING,
            next_checkpoint: FIRST_SPACING,
            breakpoints: BTreeSet::new(),
            sought: None,
            work: 0,
        }
    }

    pub fn now(&self) -> u64 {
        self.machine.steps()
    }

    pub fn has_ended(&self) -> bool {
        self.machine.ending().is_some()
    }

    pub fn set_breakpoints(&mut self, wanted: BTreeSet<u32>) {
        for &pc in self.breakpoints.symmetric_difference(&wanted) {
            self.machine.set_breakpoint(pc, wanted.contains(&pc));
        }
        self.breakpoints = wanted;
    }

    /// Runs at most `most` steps at full speed. It pauses at a breakpoint, and wherever fewer than
    /// `floor` calls are in progress.
    pub fn run(&mut self, most: u64, floor: usize) -> Pause {
        let before = self.now();
        self.machine.set_floor(floor);
        let next_change = self.changes.range(before + 1..).next();
        let due = next_change.map_or(u64::MAX, |(&step, _)| step).min(self.next_checkpoint);
        let pause = self.machine.run(most.min(due.saturating_sub(before)).max(1));
        if let Some((_, changes)) = next_change.filter(|&(&step, _)| step == self.machine.steps()) {
            changes.iter().for_each(|change| change.apply(&mut self.machine));
        }
        self.work += self.now() - before + COST_OF_A_PAUSE;
        if self.now() >= self.next_checkpoint && !self.has_ended() {
            self.checkpoint();
        }
        match pause {
            // The last instruction may also have asked to sleep.
            Pause::Breakpoint => self.machine.host().pause().unwrap_or(pause),
            _ => pause,
        }
    }

    /// Changes the machine here. What was recorded of the future will not happen, so it is dropped.
    pub fn change(&mut self, changes: Vec<Change>) -> Result<()> {
        if !self.machine.host().forget_future() {
            return Err(Error::FilesUsed);
        }
        let now = self.now();
        changes.iter().for_each(|change| change.apply(&mut self.machine));
        self.changes.retain(|&step, _| step <= now);
        self.changes.entry(now).or_default().extend(changes);
        self.checkpoints.retain(|checkpoint| checkpoint.steps() < now);
        self.checkpoint();
        Ok(())
    }

    fn checkpoint(&mut self) {
        self.checkpoints.push(self.machine.snapshot(self.checkpoints.last()));
        while self.checkpoints.len() > MAX_CHECKPOINTS
            || self.checkpoints.len() > 1
                && self.checkpoints.iter().map(Snapshot::size).sum::<usize>() > MAX_BYTES
        {
            self.checkpoints =
                std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
            // Those that are left are this far apart, on average.
            self.spacing = (self.now() / self.checkpoints.len() as u64).max(FIRST_SPACING);
        }
        let least = STEPS_PER_BYTE * self.machine.memory_size();
        self.next_checkpoint = self.now() + self.spacing.max(least);
    }

    /// The step of the last checkpoint before `step`, or 0.
    pub fn checkpoint_before(&self, step: u64) -> u64 {
        self.checkpoints.iter().map(Snapshot::steps).rfind(|&at| at < step).unwrap_or(0)
    }

    /// Sets out for the moment when `step` instructions had run. [`catch_up`](Self::catch_up) gets there.
    pub fn seek(&mut self, step: u64) {
        let nearest = self.checkpoints.iter().rfind(|each| each.steps() <= step);
        let nearest = nearest.expect("the first is at step 0");
        if !(nearest.steps()..=step).contains(&self.now()) || self.has_ended() {
            self.machine.restore(nearest);
            self.work += self.machine.memory_size() / STEPS_PER_BYTE;
        }
        self.sought = Some(step);
    }

    /// Replays at most `most` steps of a seek, and tells whether there were any left.
    pub fn catch_up(&mut self, most: u64) -> bool {
        self.sought = self.sought.filter(|&step| self.now() < step && !self.has_ended());
        self.sought.map(|step| self.run(most.min(step - self.now()), NO_FLOOR)).is_some()
    }
}
