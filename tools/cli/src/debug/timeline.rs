//! Moves a machine forwards and backwards in time.
//!
//! Going back means restoring an earlier checkpoint and running forward again. When the checkpoints are
//! too many or too large, every other one is dropped and their spacing doubles, so memory stays bounded
//! and the whole run stays reachable.

use std::collections::VecDeque;
use std::rc::Rc;

use hirc_sim::{Machine, Outcome, Register, Snapshot};

const FIRST_SPACING: u64 = 4096;
const MAX_CHECKPOINTS: usize = 128;
const MAX_BYTES: usize = 128 << 20;
/// Registers are kept for this many of the innermost calls.
const MAX_CALLERS: usize = 2048;

/// A caller as it was at its call. Keeping that needs no knowledge of how frames are laid out.
struct Caller {
    /// The integer registers, then the floating-point ones.
    registers: [u32; 64],
    /// The step that made the call, which tells this call from all others.
    step: u64,
}

type Callers = VecDeque<Rc<Caller>>;

struct Checkpoint {
    snapshot: Snapshot,
    callers: Callers,
}

pub struct Timeline<'a> {
    machine: Machine<'a>,
    /// Innermost first.
    callers: Callers,
    /// In order of time. The first is the start of the run.
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
    next_checkpoint: u64,
}

impl<'a> Timeline<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        let mut timeline = Self {
            machine,
            callers: Callers::new(),
            checkpoints: Vec::new(),
            spacing: FIRST_SPACING,
            next_checkpoint: 0,
        };
        timeline.checkpoint();
        timeline
    }

    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    pub fn now(&self) -> u64 {
        self.machine.steps()
    }

    pub fn flush(&mut self) {
        self.machine.flush();
    }

    /// Runs one instruction, and returns whether the run goes on.
    pub fn step(&mut self) -> bool {
        let depth = self.machine.depth();
        let goes_on = self.machine.step().is_none();
        if self.machine.depth() > depth {
            let register = |index| {
                if index < 32 {
                    Register::Integer(index as u8)
                } else {
                    Register::Float(index as u8 - 32)
                }
            };
            let registers = std::array::from_fn(|index| self.machine.register(register(index)));
            self.callers.push_front(Rc::new(Caller { registers, step: self.now() }));
            self.callers.truncate(MAX_CALLERS);
        } else if self.machine.depth() < depth {
            self.callers.drain(..self.callers.len().min(depth - self.machine.depth()));
        }
        if goes_on && self.now() >= self.next_checkpoint {
            self.checkpoint();
        }
        goes_on
    }

    fn checkpoint(&mut self) {
        let snapshot = self.machine.snapshot(self.checkpoints.last().map(|last| &last.snapshot));
        self.checkpoints.push(Checkpoint { snapshot, callers: self.callers.clone() });
        let size =
            |each: &Checkpoint| each.snapshot.size() + each.callers.len() * size_of::<Caller>();
        while self.checkpoints.len() > MAX_CHECKPOINTS
            || self.checkpoints.len() > 1
                && self.checkpoints.iter().map(size).sum::<usize>() > MAX_BYTES
        {
            self.checkpoints =
                std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
            // A program that is larger than the budget must not make this overflow.
            self.spacing = (self.spacing * 2).min(self.now().max(FIRST_SPACING));
        }
        self.next_checkpoint = self.now() + self.spacing;
    }

    /// The step of the last checkpoint before `step`, or 0.
    pub fn checkpoint_before(&self, step: u64) -> u64 {
        self.checkpoints
            .iter()
            .map(|each| each.snapshot.steps())
            .rfind(|&at| at < step)
            .unwrap_or(0)
    }

    /// Goes to the moment when `step` instructions had run.
    pub fn seek(&mut self, step: u64) {
        let nearest = self
            .checkpoints
            .iter()
            .rfind(|each| each.snapshot.steps() <= step)
            .expect("the first is at step 0");
        if !(nearest.snapshot.steps()..=step).contains(&self.now())
            || self.machine.outcome().is_some()
        {
            self.machine.restore(&nearest.snapshot);
            self.callers = nearest.callers.clone();
        }
        while self.now() < step && self.step() {}
    }

    /// Where a frame is: at the instruction that is next or has failed, or else at its call.
    pub fn pc(&self, frame: usize) -> Option<u32> {
        match (frame.checked_sub(1), self.machine.outcome()) {
            (Some(call), _) => self.machine.calls().nth(call).map(|call| call.site),
            (None, Some(Outcome::Fault(fault))) => Some(fault.pc),
            (None, _) => Some(self.machine.pc()),
        }
    }

    /// A register as a frame has it. For a caller, that is as it was at the call.
    pub fn register(&self, frame: usize, register: Register) -> Option<u32> {
        let index = match register {
            Register::Pc => return self.pc(frame),
            Register::Integer(number) if frame > 0 => number,
            Register::Float(number) if frame > 0 => 32 + number,
            _ => return Some(self.machine.register(register)),
        };
        self.callers.get(frame - 1)?.registers.get(usize::from(index)).copied()
    }

    pub fn activation(&self, frame: usize) -> Activation {
        Activation {
            depth: self.machine.depth() - frame,
            entered: self.callers.get(frame).map(|caller| caller.step),
        }
    }

    /// The frame that an activation has now, if it is in progress.
    pub fn frame_of(&self, activation: Activation) -> Option<usize> {
        let frame = self.machine.depth().checked_sub(activation.depth)?;
        self.callers
            .get(frame)
            .is_none_or(|caller| Some(caller.step) == activation.entered)
            .then_some(frame)
    }
}

/// One call of a function, from its entry to its return.
#[derive(Clone, Copy)]
pub struct Activation {
    depth: usize,
    entered: Option<u64>,
}
