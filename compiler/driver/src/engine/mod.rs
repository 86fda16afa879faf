//! Runs a program on any engine, and reports the same way for all.

mod external;
mod limited;
mod mars;
mod process;
mod profile;
mod qemu;
mod scan;
mod simulator;
mod spim;
mod vm;

use std::fmt;
use std::io::{self, Read, Write};
use std::path::PathBuf;

use hirc_mips::Target;
use hirc_sim::{FileAccess, Limit, Limits, Weights};

use crate::{Build, Error, Linked, Result, tools};

/// What follows the place in each line that [`RunOptions::check`] writes.
pub(crate) const FINDING: &str = ": check: ";

/// What can run a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// The bundled MIPS simulator
    #[default]
    Sim,
    /// The HIR virtual machine, or a course's own machine
    Vm,
    /// The real SPIM
    Spim,
    /// The real MARS
    Mars,
    /// A Linux executable under qemu-user
    Qemu,
}

impl Engine {
    /// Fails, saying how to get it, if a tool that the engine needs is missing.
    pub fn check_installed(self) -> Result<()> {
        match self {
            Engine::Sim | Engine::Vm => Ok(()),
            Engine::Spim => tools::spim().map(drop),
            Engine::Mars => tools::mars().map(drop),
            Engine::Qemu => {
                tools::qemu().and(tools::binutil("as")).and(tools::binutil("ld")).map(drop)
            }
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// How to run. An engine ignores what it cannot do.
#[derive(Clone, Default)]
pub struct RunOptions {
    pub limits: Limits,
    /// The folder that the program's file names start from, if not the current one.
    pub folder: Option<PathBuf>,
    /// Lets the program open files outside that folder. Outside engines always do.
    pub any_file: bool,
    /// The program's arguments.
    pub arguments: Vec<String>,
    /// Further arguments for SPIM, MARS or qemu.
    pub tool_arguments: Vec<String>,
    /// Counts instructions, even where that takes time.
    pub stats: bool,
    pub weights: Weights,
    pub profile: bool,
    pub check: bool,
    pub trace: bool,
}

impl RunOptions {
    fn files(&self) -> FileAccess {
        if self.any_file {
            return FileAccess::Anywhere;
        }
        FileAccess::Within(self.folder.clone().unwrap_or_else(|| ".".into()))
    }
}

/// The program's standard streams. Run-time errors, traces and profiles go to `error`.
pub struct Streams<'a> {
    /// Owned, because a thread may still wait for it when an outside engine has ended.
    pub input: Box<dyn Read + Send>,
    pub output: &'a mut dyn Write,
    pub error: &'a mut dyn Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exit(u8),
    /// The engine stopped the program for a run-time error. Compiled checks exit by themselves.
    Fault,
    Limit(Limit),
}

impl Ending {
    /// The status of every run-time error.
    pub const FAULT_STATUS: u8 = 70;

    pub fn status(self) -> u8 {
        match self {
            Ending::Exit(status) => status,
            Ending::Fault => Ending::FAULT_STATUS,
            Ending::Limit(_) => 124,
        }
    }

    fn fault(place: impl fmt::Display, message: &str, error: &mut dyn Write) -> io::Result<Ending> {
        writeln!(error, "{place}: runtime error: {message}").map(|()| Ending::Fault)
    }

    fn limit(place: impl fmt::Display, limit: Limit, error: &mut dyn Write) -> io::Result<Ending> {
        writeln!(error, "{place}: stopped: {limit}").map(|()| Ending::Limit(limit))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub instructions: u64,
    /// Only the simulator weighs instructions.
    pub cost: Option<u64>,
    /// By class on the simulator, and by name on the other machines.
    pub counts: Vec<(String, u64)>,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub ending: Ending,
    /// Present if asked for, where the engine can count.
    pub stats: Option<Stats>,
}

/// A program that is ready for one engine. It can be run any number of times, also at once.
pub struct Executable(Prepared);

enum Prepared {
    Vm(Box<Build>),
    Simulator(Box<Linked>),
    External(external::Files),
}

impl Executable {
    /// Compiles as far as the engine needs, writing warnings to `log`.
    pub fn new(mut build: Build, engine: Engine, log: &mut dyn Write) -> Result<Executable> {
        build.need_main()?;
        build.settings.back_end.target =
            if engine == Engine::Qemu { Target::Linux } else { Target::Simulators };
        Ok(Executable(match engine {
            Engine::Vm if build.assembly.is_empty() => Prepared::Vm(build.into()),
            Engine::Vm => return Err(Error::usage("the VM cannot run assembly")),
            Engine::Sim => Prepared::Simulator(Linked::new(build, log)?.into()),
            Engine::Spim => Prepared::External(external::Files::new(build, &spim::Spim, log)?),
            Engine::Mars => Prepared::External(external::Files::new(build, &mars::Mars, log)?),
            Engine::Qemu => Prepared::External(external::Files::new(build, &qemu::Qemu, log)?),
        }))
    }

    pub fn run(&self, options: &RunOptions, streams: Streams) -> Result<Report> {
        match &self.0 {
            Prepared::Vm(build) => vm::run(build, options, streams),
            Prepared::Simulator(linked) => simulator::run(linked, options, streams),
            Prepared::External(files) => files.run(options, streams),
        }
    }
}
