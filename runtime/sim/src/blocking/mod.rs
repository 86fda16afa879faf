//! The simplest way to run a program: a [`Simulator`] joined to real streams, files and time.
//!
//! The types here are released with all their fields and variants, so they can never gain one. What is
//! new goes into [`Setup`] and the host, whose types these convert to.

mod config;
mod outcome;

use std::io::{self, Write};

use hirc_host::native::{self, Driver};
use hirc_host::{Ending, Host, Machine as _};

pub use config::{Config, FileAccess, Limits, Streams};
pub use outcome::{Limit, Outcome};

use crate::isa::Op;
use crate::{Call, Finding, Profile, Program, Register, Setup, Simulator, Snapshot};

/// One run of a program, which waits for its input.
pub struct Machine<'a> {
    program: &'a Program,
    simulator: Simulator,
    driver: Driver<'a>,
    outcome: Option<Outcome>,
}

impl<'a> Machine<'a> {
    /// A machine that is about to run the program's first instruction.
    pub fn new(program: &'a Program, config: Config, streams: Streams<'a>) -> Self {
        let Config { limits, files, arguments, profile, check } = config;
        let mut host = Host::new(limits.into()).with_clock(native::clock);
        if let Some(disk) = files.disk() {
            host = host.with_files(disk);
        }
        let setup = Setup { arguments, profile, check, ..Setup::default() };
        let simulator = Simulator::new(program.clone().into(), &setup, host);
        let Streams { input, output, error } = streams;
        let driver = Driver::new(native::Streams { input, output, error });
        let mut machine = Self { program, simulator, driver, outcome: None };
        machine.conclude(Ok(machine.simulator.ending().cloned()));
        machine
    }

    fn conclude(&mut self, result: io::Result<Option<Ending>>) {
        self.outcome = match result {
            Ok(None) => None,
            Ok(Some(Ending::Exit(status))) => Some(Outcome::Exit(status)),
            Ok(Some(Ending::Fault(_))) => self.simulator.fault().cloned().map(Outcome::Fault),
            Ok(Some(Ending::Limit(limit))) => Some(Outcome::Limit(limit.into())),
            Err(error) => Some(Outcome::OutputFailed(error.kind())),
        };
    }

    fn advance_to(&mut self, steps: u64) {
        while self.outcome.is_none() && self.steps() < steps {
            let budget = steps - self.steps();
            let result = self.driver.advance(&mut self.simulator, budget);
            self.conclude(result);
        }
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
        self.advance_to(steps);
        self.flush();
        self.outcome.clone()
    }

    /// Runs one instruction. Output may stay buffered until the run ends or [`flush`](Self::flush) is called.
    pub fn step(&mut self) -> Option<Outcome> {
        self.advance_to(self.steps() + 1);
        self.outcome.clone()
    }

    /// Sends on the output that is buffered. A failure ends the run.
    pub fn flush(&mut self) {
        if let Err(error) = self.driver.show(self.simulator.host().take_written()) {
            self.conclude(Err(error));
        }
    }

    /// Runs to the end, and writes a line to `log` for each instruction: its place, its text and its result.
    pub fn trace(&mut self, log: &mut dyn Write) -> Outcome {
        loop {
            let (pc, before) = (self.pc(), self.steps());
            self.step();
            if let Some(line) = self.simulator.trace_line(pc).filter(|_| self.steps() > before) {
                // What the program prints stays in order with the trace, if both go to one terminal.
                let is_call = self.program.op_at(pc) == Some(Op::Syscall);
                match writeln!(log, "{line}")
                    .and_then(|()| if is_call { log.flush() } else { Ok(()) })
                {
                    Ok(()) => self.flush(),
                    Err(error) => self.conclude(Err(error)),
                }
            }
            if let Some(outcome) = &self.outcome {
                return outcome.clone();
            }
        }
    }

    /// How the run ended, if it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// The program that is running.
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// The address of the next instruction; after a fault, that of the one which failed.
    pub fn pc(&self) -> u32 {
        self.simulator.pc()
    }

    /// How many real instructions have run, as MARS's `ic` counts them.
    pub fn steps(&self) -> u64 {
        self.simulator.steps()
    }

    /// The bits of a register.
    pub fn register(&self, register: Register) -> u32 {
        self.simulator.register(register)
    }

    /// The byte at `address`, if there is memory there.
    pub fn byte(&self, address: u32) -> Option<u8> {
        self.simulator.byte(address)
    }

    /// How many calls are in progress.
    pub fn depth(&self) -> usize {
        self.simulator.depth()
    }

    /// The calls in progress, innermost first. At least the innermost million are kept.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        self.simulator.calls()
    }

    /// What checking has found so far, in the order found; a hundred at most.
    pub fn findings(&self) -> &[Finding] {
        self.simulator.findings()
    }

    /// The execution counts, if [`Config::profile`] asked for them.
    pub fn profile(&self) -> Option<Profile<'a>> {
        self.simulator.profile_of(self.program)
    }

    /// Saves the state. Pages that have not changed since `earlier` are shared with it.
    ///
    /// From the first snapshot on, the machine records what it reads from outside.
    pub fn snapshot(&mut self, earlier: Option<&Snapshot>) -> Snapshot {
        self.simulator.snapshot(earlier)
    }

    /// Goes back, or forward, to a snapshot of this machine. Steps that have run before then get the same
    /// input, time and file contents, and write nothing a second time. Counts and findings are not rewound.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.simulator.restore(snapshot);
        self.conclude(Ok(self.simulator.ending().cloned()));
    }
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}
