//! How something faster than the interpreter, such as `hirc-jit`, takes over the bursts of a run.
//!
//! An accelerator may do exactly what [`fast`](super::fast) code does, and stop before any instruction
//! that it likes. Places in the text are indices here: 0 is the first instruction, 1 the second.

use std::collections::BTreeSet;

use hirc_host::SLICE;
use rustc_hash::FxHashMap;

pub use super::calls::Frame;
pub use super::cpu::{Registers, flag_bit};
pub use super::float::FCSR;
pub use super::prepare::SINK;
pub use crate::isa::{Bank, Inst, Op, Role, register};
pub use crate::layout::{GLOBAL_POINTER, PAGE_BITS, PAGE_SIZE, Page, TEXT};

use super::Simulator;
use super::cpu::Cpu;
use super::fast::Code;
use super::prepare::{address_of, index_of, prepared};
use crate::program::Text;

/// Makes the accelerator for one run.
pub type NewAccelerator = fn() -> Box<dyn Accelerator>;

/// Runs the bursts of one simulator.
pub trait Accelerator {
    /// Runs at most `most` instructions, from the one at `start`.
    fn run(&mut self, core: &mut Core, start: u32, most: u64) -> Burst;

    /// Learns that the instruction at `index` has got a breakpoint, and so must be left alone.
    fn avoid(&mut self, core: &mut Core, index: u32);

    /// For a profile: adds how many more times it ran each instruction than the one before it.
    fn add_counts(&self, changes: &mut [i64]);
}

/// What a burst did.
#[derive(Clone, Copy, Debug)]
pub struct Burst {
    /// The instruction that is next.
    pub end: u32,
    /// How many ran.
    pub steps: u64,
    /// Whether it took much longer than its steps suggest.
    pub was_slow: bool,
}

/// How often each `jr` and `jalr` went to each place, by the indices of both.
pub type Jumps = FxHashMap<(u32, u32), u64>;

/// The part of a simulator that a burst works on.
pub struct Core<'a> {
    pub(super) cpu: &'a mut Cpu,
    pub(super) code: &'a mut Code,
    pub(super) text: &'a Text,
    pub(super) breakpoints: &'a BTreeSet<u32>,
    /// Whether the user wants a profile.
    pub is_profiled: bool,
    /// The bytes of the memory limit that the program has left unused.
    pub room: u64,
}

impl Core<'_> {
    /// The number of places in the user's text.
    pub fn text_length(&self) -> u32 {
        self.text.user.len() as u32
    }

    /// The instruction at `index` as it was assembled, and whether a jump there has a delay slot.
    pub fn assembled(&self, index: u32) -> Option<(Inst, bool)> {
        self.text.user.get(index as usize)?.map(|word| (word.inst, word.delayed))
    }

    /// The same as a burst sees it: a target is an index, and a result for `$zero` goes to [`SINK`].
    /// It is `None` if no burst may run it.
    pub fn prepared(&self, index: u32) -> Option<(Inst, bool)> {
        prepared(self.text, index as usize, self.breakpoints).map(|it| (it.inst, it.delayed))
    }

    /// Interprets a short burst.
    #[inline]
    pub fn interpret(&mut self, start: u32, most: u64) -> Burst {
        let (end, steps) = self.code.run(self.cpu, start as usize, most);
        Burst { end: end as u32, steps, was_slow: false }
    }

    /// Makes the interpreter stop on arriving at `index`, or ends that.
    pub fn hand_over(&mut self, index: u32, is_wanted: bool) {
        self.code.hand_over(self.text, index as usize, is_wanted, self.breakpoints);
    }

    /// Makes the interpreter keep [`count_changes`](Self::count_changes) and note indirect jumps, or ends that.
    pub fn observe(&mut self, is_wanted: bool) {
        self.cpu.jumps = is_wanted.then(Jumps::default);
        if !self.is_profiled {
            self.cpu.count_changes = vec![0; if is_wanted { self.text.user.len() + 2 } else { 0 }];
            self.code.count(self.text, is_wanted, self.breakpoints);
        }
    }

    /// How many more times the simulator itself ran each instruction than the one before it.
    pub fn count_changes(&self) -> &[i64] {
        &self.cpu.count_changes
    }

    /// Takes the indirect jumps that were noted since the last call.
    pub fn take_jumps(&mut self) -> Jumps {
        self.cpu.jumps.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Whether the interpreter stopped between a jump and its delay slot. A single step must follow.
    #[inline]
    pub fn is_in_delay_slot(&self) -> bool {
        self.cpu.pending.is_some()
    }

    /// The registers.
    #[inline]
    pub fn registers(&mut self) -> &mut Registers {
        &mut self.cpu.registers
    }

    /// The calls in progress, and how many of them a burst must not end. Nor may it outgrow the capacity.
    #[inline]
    pub fn frames(&mut self) -> (&mut Vec<Frame>, usize) {
        let calls = &mut self.cpu.calls;
        let floor = self.cpu.floor.saturating_sub(calls.depth() - calls.frames.len());
        (&mut calls.frames, floor)
    }

    /// Whether a debugger wants a copy of the registers at each call, which only the interpreter makes.
    pub fn keeps_callers(&self) -> bool {
        self.cpu.callers.size() > 0
    }

    /// How many pages exist, and how many of the oldest have stayed in place since the last call.
    #[inline]
    pub fn count_pages(&mut self) -> (usize, usize) {
        self.cpu.memory.take_counts()
    }

    /// The `nth` oldest page with its number, unless every access to it has to be a single step.
    pub fn page(&mut self, nth: usize) -> Option<(usize, &mut Page)> {
        self.cpu.memory.nth_open(nth)
    }
}

impl Simulator {
    /// Gives a simulator that has not run yet an accelerator, in place of its [`Setup`]'s.
    pub fn accelerate(&mut self, accelerator: Box<dyn Accelerator>) {
        self.accelerator = Some(accelerator);
    }

    /// Runs at most `most` instructions, as fast as can be. Returns where it stopped and how many it ran.
    pub(super) fn run_unchecked(&mut self, most: u64) -> (u32, u64) {
        let start = index_of(self.progress.pc) as u32;
        let Burst { end, steps, was_slow } = match self.core() {
            (mut core, Some(accelerator)) => accelerator.run(&mut core, start, most),
            (mut core, None) => core.interpret(start, most),
        };
        if was_slow {
            self.slow_steps = SLICE;
        }
        (address_of(end as usize), steps)
    }

    pub(super) fn core(&mut self) -> (Core<'_>, Option<&mut Box<dyn Accelerator>>) {
        let core = Core {
            room: self.host.limits().memory.saturating_sub(self.cpu.memory.size()),
            cpu: &mut self.cpu,
            code: &mut self.code,
            text: &self.program.text,
            breakpoints: &self.breakpoints,
            is_profiled: self.is_profiled,
        };
        (core, self.accelerator.as_mut())
    }
}
