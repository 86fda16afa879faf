//! The machine: runs a [`Program`], in bursts of [`fast`] code with single steps in between.

mod access;
mod calls;
mod check;
mod console;
mod cpu;
mod execute;
mod fast;
mod fault;
mod files;
mod float;
mod host;
mod inspect;
mod memory;
mod profile;
mod random;
mod snapshot;
mod start;
mod syscall;

use std::collections::BTreeMap;
use std::time::Instant;

pub use inspect::{Call, Register};
pub use profile::{Profile, Weights};
pub use snapshot::Snapshot;

use crate::isa::register::{A0, SP, V0, ZERO};
use crate::isa::{Inst, Op};
use crate::program::{Convention, Word};
use crate::{Config, Limit, Limits, Outcome, Program, Streams, layout};
use calls::Frame;
use cpu::Cpu;
use execute::Trap;
use fault::Stop;

/// How many bursts or steps go by between looks at the clock.
const CLOCK_INTERVAL: u64 = 64;

/// One run of a program.
pub struct Machine<'a> {
    program: &'a Program,
    code: fast::Code,
    limits: Limits,
    started: Instant,
    cpu: Cpu,
    progress: Progress,
    host: host::Host<'a>,
    checker: Option<Box<check::Checker>>,
    /// For profiling: how often each instruction of the kernel's text ran.
    kernel_counts: BTreeMap<u32, u64>,
    /// The pages of the text segment that the program has loaded from.
    text_pages: BTreeMap<usize, Box<layout::Page>>,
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
    /// Bytes written.
    output: u64,
    random: BTreeMap<u32, random::Random>,
    /// Whether `main` has returned and the C library's `exit` is running.
    exiting: bool,
    outcome: Option<Outcome>,
}

impl<'a> Machine<'a> {
    /// A machine that is about to run the program's first instruction.
    pub fn new(program: &'a Program, config: Config, streams: Streams<'a>) -> Self {
        let counts = if config.profile { program.text.user.len() + 2 } else { 0 };
        let mut machine = Self {
            program,
            code: fast::Code::new(&program.text, config.profile),
            limits: config.limits,
            started: Instant::now(),
            cpu: Cpu {
                registers: cpu::Registers::default(),
                memory: memory::Memory::default(),
                calls: calls::Calls::default(),
                pending: None,
                count_changes: vec![0; counts],
            },
            progress: Progress {
                pc: program.entry(),
                heap_end: program.heap,
                ..Progress::default()
            },
            host: host::Host::new(streams, config.files),
            checker: None,
            kernel_counts: BTreeMap::new(),
            text_pages: BTreeMap::new(),
        };
        machine.checker =
            config.check.then(|| Box::new(check::Checker::new(machine.stack_bottom())));
        if let Err(stop) = machine.prepare(&config.arguments) {
            machine.stop(stop);
        }
        machine
    }

    /// Runs to the end.
    pub fn run(&mut self) -> Outcome {
        loop {
            if let Some(outcome) = self.run_to(u64::MAX) {
                return outcome;
            }
        }
    }

    /// Runs until [`steps`](Self::steps) is `steps`, or the run ends.
    pub fn run_to(&mut self, steps: u64) -> Option<Outcome> {
        let last = steps.min(self.limits.steps.unwrap_or(u64::MAX));
        let mut rounds = 0;
        while self.progress.outcome.is_none() && self.progress.steps < steps {
            if self.checker.is_none() && self.cpu.pending.is_none() {
                let progress = &mut self.progress;
                let (pc, ran) =
                    self.code.run(&mut self.cpu, progress.pc, last.saturating_sub(progress.steps));
                if ran > 0 {
                    (progress.pc, progress.steps, progress.last_jump) =
                        (pc, progress.steps + ran, None);
                }
            }
            if self.progress.steps < steps {
                rounds += 1;
                self.advance(rounds);
            }
        }
        self.flush();
        self.progress.outcome.clone()
    }

    /// Runs one instruction. Output may stay buffered until the run ends or [`flush`](Self::flush) is called.
    pub fn step(&mut self) -> Option<Outcome> {
        if self.progress.outcome.is_none() {
            self.advance(self.progress.steps);
        }
        self.progress.outcome.clone()
    }

    /// Sends on the output that is buffered. A failure ends the run.
    pub fn flush(&mut self) {
        if let Err(stop) = self.host.flush() {
            self.stop(stop);
        }
    }

    fn advance(&mut self, round: u64) {
        let timely = if round.is_multiple_of(CLOCK_INTERVAL) { self.check_clock() } else { Ok(()) };
        if let Err(stop) = timely.and_then(|()| self.try_step()) {
            self.stop(stop);
        }
    }

    fn check_clock(&self) -> Result<(), Stop> {
        match self.limits.time {
            Some(time) if self.started.elapsed() >= time => Err(Limit::Time(time).into()),
            _ => Ok(()),
        }
    }

    fn try_step(&mut self) -> Result<(), Stop> {
        let pc = self.progress.pc;
        let Some(&word) = self.program.text.get(pc) else { return Err(self.no_instruction()) };
        if let Some(limit) = self.limits.steps.filter(|&limit| self.progress.steps >= limit) {
            return Err(Limit::Steps(limit).into());
        }
        self.progress.steps += 1;
        self.count(pc);
        if let Some(checker) = &mut self.checker {
            checker.before(self.program, &self.cpu.registers, pc, word.inst);
        }
        let after_slot = self.cpu.pending;
        let next = if word.inst.op.transfers_control() {
            self.transfer(word)
        } else {
            self.operate(word.inst)?
        };
        self.cpu.registers.integer[ZERO] = 0;
        self.progress.pc = after_slot.unwrap_or(next);
        if after_slot.is_some() {
            self.cpu.pending = None;
        }
        if let Some(checker) = self.checker.as_mut().filter(|_| self.cpu.pending.is_none()) {
            checker.follow_calls(self.program, &self.cpu, self.progress.pc);
        }
        if self.progress.pc == layout::EXIT { self.leave_main() } else { Ok(()) }
    }

    fn count(&mut self, pc: u32) {
        if self.cpu.count_changes.is_empty() {
        } else if pc < layout::KERNEL_TEXT {
            let index = (pc - layout::TEXT) as usize / 4;
            fast::count_jump(&mut self.cpu, index + 1, index);
        } else {
            *self.kernel_counts.entry(pc).or_default() += 1;
        }
    }

    /// Carries out a branch or jump, and returns the address of the next instruction to run.
    fn transfer(&mut self, Word { inst, delayed, .. }: Word) -> u32 {
        let (cpu, pc) = (&mut self.cpu, self.progress.pc);
        let Some(target) = execute::target(&cpu.registers, inst.op, &inst) else {
            return pc + if inst.op.is_likely() { 8 } else { 4 };
        };
        let frame = Frame {
            return_address: pc + if delayed { 8 } else { 4 },
            sp: cpu.registers.integer[SP],
        };
        // After a wild jump, the calls are left as they were, to be reported.
        if self.program.text.get(target).is_some() || target == self.program.text.user_end() {
            cpu.calls.follow(inst.op, inst, target, frame);
        }
        if let Some(link) = execute::link_register(inst.op, &inst) {
            cpu.registers.integer[link] = frame.return_address;
        }
        self.progress.last_jump = Some(pc);
        if delayed {
            cpu.pending = Some(target);
            return pc + 4;
        }
        target
    }

    /// Carries out any other instruction, and returns the address of the next one.
    fn operate(&mut self, inst: Inst) -> Result<u32, Stop> {
        match self.execute(inst) {
            Ok(()) => {}
            Err(Trap::Memory { address, size }) => self.retry_access(inst, address, size)?,
            Err(Trap::Machine) if inst.op == Op::Syscall => self.system_call()?,
            Err(Trap::Machine) if inst.op == Op::Eret => {
                self.progress.last_jump = Some(self.progress.pc);
                self.cpu.registers.system[cpu::STATUS] &= !cpu::EXCEPTION_LEVEL;
                return Ok(self.cpu.registers.system[cpu::EPC]);
            }
            Err(Trap::Overflow) => return Err(self.overflow(inst)),
            Err(Trap::Machine) => return Err(self.deliberate_fault(inst)),
        }
        Ok(self.progress.pc + 4)
    }

    fn execute(&mut self, inst: Inst) -> Result<(), Trap> {
        execute::execute(&mut self.cpu, inst.op, &inst)
    }

    fn leave_main(&mut self) -> Result<(), Stop> {
        let status = match self.program.start.convention {
            Convention::Bare => return Ok(()),
            Convention::Assembly => 0,
            Convention::C => self.cpu.registers.integer[V0],
        };
        let Some(exit) = self.program.start.exit.filter(|_| !self.progress.exiting) else {
            return Err(Outcome::Exit(status as u8).into());
        };
        self.result(A0, status);
        (self.progress.pc, self.progress.exiting) = (exit, true);
        Ok(())
    }
}
