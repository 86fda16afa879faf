//! The simulator: runs a [`Program`], in bursts of [`fast`] code with single [`step`]s in between.

pub mod accelerate;
mod access;
mod callers;
mod calls;
mod change;
mod check;
mod console;
#[allow(missing_docs, reason = "only an accelerator sees it")]
mod cpu;
mod devices;
mod dialog;
mod execute;
mod fast;
mod fault;
mod files;
mod float;
mod harness;
mod inspect;
mod mars_fault;
mod mars_view;
mod memory;
pub mod objects;
mod prepare;
mod profile;
mod random;
mod snapshot;
mod start;
mod step;
mod strict;
mod syscall;
mod text;
mod trace;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hirc_host::{Ending, Host, Machine, Pause, SLICE};

pub use console::show_as_java;
pub use devices::{Bitmap, Picture};
pub use inspect::{Call, Register};
pub use mars_fault::MarsFault;
pub use profile::{Profile, Weights};
pub use snapshot::Snapshot;

use crate::program::Word;
use crate::{Fault, Program, Setup, layout};
use accelerate::Accelerator;
use cpu::Cpu;

/// One run of a program. It never waits, but pauses:
///
/// ```
/// use hirc_host::{Ending, Host, Limits, Machine, Pause};
/// use hirc_sim::{Options, Setup, Simulator, Source, assemble};
///
/// let text = "main: li $v0, 5\nsyscall\nmove $a0, $v0\nli $v0, 17\nsyscall";
/// let program = assemble(&[Source::new("status.s", text)], &Options::default())?;
/// let mut simulator = Simulator::new(program.into(), &Setup::default(), Host::new(Limits::DEFAULT));
/// assert_eq!(simulator.run(1000), Pause::Input);
/// simulator.host().give_input(b"3\n");
/// assert_eq!(simulator.run(1000), Pause::Ended(Ending::Exit(3)));
/// # Ok::<(), hirc_sim::AssemblyError>(())
/// ```
pub struct Simulator {
    program: Arc<Program>,
    code: fast::Code,
    accelerator: Option<Box<dyn Accelerator>>,
    /// The single steps since the driver last had a chance to look at its clock.
    slow_steps: u64,
    cpu: Cpu,
    progress: Progress,
    host: Host,
    breakpoints: BTreeSet<u32>,
    /// The run pauses wherever fewer calls than this are in progress.
    floor: usize,
    is_traced: bool,
    is_profiled: bool,
    checker: Option<Box<check::Checker>>,
    /// Present if the run has a plan of its objects.
    tracker: Option<Box<(objects::Tracker, objects::Code)>>,
    stops_at_findings: bool,
    watch: harness::Watch,
    /// For profiling: how often each instruction outside the user's text ran.
    kernel_counts: BTreeMap<u32, u64>,
    /// The page through which a load or store reaches the text, once one has.
    text_window: Option<Box<layout::Page>>,
}

/// The state of a run that is not in the [`Cpu`].
#[derive(Clone, Default)]
struct Progress {
    pc: u32,
    /// The last instruction to send control somewhere, if it was in a single step.
    last_jump: Option<u32>,
    steps: u64,
    /// The end of the heap.
    heap_end: u32,
    random: BTreeMap<u32, random::Random>,
    devices: Option<Box<devices::Devices>>,
    /// Whether `main` has returned and the C library's `exit` is running.
    exiting: bool,
    /// Whether the run is a call of one function, rather than the whole program.
    is_call: bool,
    /// Whether each address has to be checked, because a segment ends inside a page.
    is_fenced: bool,
    /// The instructions that the program has written over its own.
    rewritten: BTreeMap<u32, Word>,
    /// For the strict rules of MARS: the names of the files that count as open, with their descriptors.
    open_names: Vec<(Vec<u8>, Option<u32>)>,
    /// Whether a system call found that the input had ended.
    is_starved: bool,
    /// The address that the last exception could not use.
    bad_access: Option<(u32, fault::Access)>,
    ending: Option<Ending>,
    /// The details, if the ending is a fault.
    fault: Option<Fault>,
}

impl Machine for Simulator {
    fn run(&mut self, budget: u64) -> Pause {
        let goal = self.progress.steps.saturating_add(budget);
        self.slow_steps = 0;
        loop {
            if let Some(ending) = &self.progress.ending {
                return Pause::Ended(ending.clone());
            } else if let Some(pause) = self.host.pause() {
                return pause;
            } else if self.progress.steps >= goal || self.is_clock_due() {
                return Pause::Budget;
            }
            if self.burst(goal) && self.is_at_breakpoint() {
                return Pause::Breakpoint;
            }
            if self.progress.steps < goal
                && let Some(pause) = self.step()
            {
                return pause;
            }
        }
    }

    fn host(&mut self) -> &mut Host {
        &mut self.host
    }

    /// Without a tracker only single steps can be slow, and [`run`](Self::run) counts those itself.
    fn slice(&mut self) -> u64 {
        if self.tracker.is_some() { SLICE } else { 1 << 20 }
    }
}

impl Simulator {
    /// A simulator that is about to run the program's first instruction.
    pub fn new(program: Arc<Program>, setup: &Setup, host: Host) -> Self {
        let counts = if setup.profile { program.text.user.len() + 2 } else { 0 };
        let mut simulator = Self {
            code: fast::Code::new(&program.text, setup.profile),
            accelerator: setup.accelerator.map(|new| new()),
            slow_steps: 0,
            cpu: Cpu {
                registers: cpu::Registers::default(),
                memory: memory::Memory::default(),
                calls: calls::Calls::default(),
                callers: callers::Callers::new(setup.keep_callers),
                floor: 0,
                pending: None,
                count_changes: vec![0; counts],
                jumps: None,
            },
            progress: Progress {
                pc: program.entry(),
                heap_end: program.heap,
                is_fenced: program.layout().is_compact(),
                ..Progress::default()
            },
            tracker: setup.objects.clone().map(|plan| {
                (objects::Tracker::new(plan, &program), objects::Code::new(&program.text)).into()
            }),
            stops_at_findings: setup.stop_at_findings,
            program,
            host,
            breakpoints: BTreeSet::new(),
            floor: 0,
            is_traced: setup.trace,
            is_profiled: setup.profile,
            checker: None,
            watch: harness::Watch::new(&setup.watched_calls),
            kernel_counts: BTreeMap::new(),
            text_window: None,
        };
        simulator.checker = setup
            .check
            .then(|| Box::new(check::Checker::new(simulator.stack_bottom(), &setup.unchecked)));
        if let Err(stop) =
            simulator.attach_devices().and_then(|()| simulator.prepare(&setup.arguments))
        {
            simulator.stop(stop);
        }
        simulator
    }

    /// Makes [`run`](Machine::run) pause each time that it arrives at `address`, or ends that.
    /// The instructions in between run at full speed.
    pub fn set_breakpoint(&mut self, address: u32, is_set: bool) {
        if is_set {
            self.breakpoints.insert(address);
        } else {
            self.breakpoints.remove(&address);
        }
        if let Some((_, code)) = self.tracker.as_deref_mut() {
            code.revise(&self.program.text, address, is_set);
        }
        let index = prepare::index_of(address);
        self.code.revise(&self.program.text, index, &self.breakpoints);
        if is_set && let (mut core, Some(accelerator)) = self.core() {
            accelerator.avoid(&mut core, index as u32);
        }
    }

    /// Makes [`run`](Machine::run) pause, as for a breakpoint, after each instruction that leaves fewer
    /// than `floor` calls in progress. Deeper calls run at full speed.
    pub fn set_floor(&mut self, floor: usize) {
        self.floor = floor;
    }

    fn is_under_floor(&self) -> bool {
        self.depth() < self.floor
    }

    fn is_at_breakpoint(&self) -> bool {
        let is_marked = self.is_under_floor() || self.breakpoints.contains(&self.progress.pc);
        is_marked && self.progress.ending.is_none()
    }

    /// Runs fast code, at most up to step `goal`. Returns whether any ran.
    fn burst(&mut self, goal: u64) -> bool {
        let is_watched = self.checker.is_some() || self.is_traced || self.is_under_floor();
        let is_unusual = self.progress.is_fenced || !self.progress.rewritten.is_empty();
        if is_watched || is_unusual || self.cpu.pending.is_some() {
            return false;
        }
        self.cpu.floor = self.floor.max(self.cpu.callers.floor());
        let goal = goal.min(self.next_event());
        let last = self.host.limits().steps.unwrap_or(u64::MAX);
        let most = goal.min(last).saturating_sub(self.progress.steps);
        let (pc, steps) = match self.tracker.as_deref_mut() {
            Some((tracker, code)) => tracker.run(code, &mut self.cpu, self.progress.pc, most),
            None => self.run_unchecked(most),
        };
        if steps > 0 {
            self.progress.steps += steps;
            (self.progress.pc, self.progress.last_jump) = (pc, None);
        }
        steps > 0
    }

    fn is_clock_due(&self) -> bool {
        self.slow_steps >= SLICE && self.host.limits().time.is_some()
    }
}
