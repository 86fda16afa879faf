//! Runs a program on any engine, and reports the same way for all.

mod external;
mod mars;
mod process;
mod qemu;
mod scan;
mod spim;

use std::fmt;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::Arc;

use hirc_build::Build;
use hirc_host::native::{self, Disk, Driver};
use hirc_host::{Host, Limits};
use hirc_mips::Target;
use hirc_run::{Report, Run, Runnable};

use hirc_sim::{MemoryLayout, Rules};

use crate::console::{self, DeviceFlags};
use crate::log::Log;
use crate::{Result, tools};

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
    /// What to compile for. A front end needs it too, to know which system calls exist.
    pub(crate) fn target(self) -> Target {
        if self == Engine::Qemu { Target::Linux } else { Target::Simulators }
    }

    /// Fails if the rules for assembly are ones that only the bundled simulator follows.
    pub(crate) fn check_rules(self, rules: Rules) -> Result<()> {
        let flags = [
            (rules.strict, "--strict"),
            (rules.layout != MemoryLayout::Default, "--layout"),
            (rules.self_modifying, "--self-modifying"),
        ];
        match flags.iter().find(|(is_given, _)| *is_given && self != Engine::Sim) {
            Some((_, flag)) => {
                Err(crate::Error::usage(format!("{flag} does not work on {self}, only on sim")))
            }
            None => Ok(()),
        }
    }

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
#[derive(Clone)]
pub struct Options {
    pub run: hirc_run::Options,
    pub limits: Limits,
    /// The folder that the program's file names start from, if not the current one.
    pub folder: Option<PathBuf>,
    /// Lets the program open files outside that folder. Outside engines always do.
    pub any_file: bool,
    /// Further arguments for SPIM, MARS or qemu.
    pub tool_arguments: Vec<String>,
    /// Present where a person runs the program, with the process's own streams.
    pub console: Option<DeviceFlags>,
}

impl Options {
    /// The surroundings of a run on a bundled machine.
    pub fn host(&self) -> Host {
        let folder = self.folder.clone().unwrap_or_else(|| ".".into());
        let disk = if self.any_file { Disk::whole() } else { Disk::within(folder) };
        let host = Host::new(self.limits).with_files(disk).with_clock(native::clock);
        match &self.console {
            Some(flags) => flags.attach(host, flags.is_typed()),
            None => host,
        }
    }
}

/// The program's standard streams. Run-time errors, traces and profiles go to `error`.
pub struct Streams<'a> {
    /// Owned, because a thread may still wait for it when an outside engine has ended.
    pub input: Box<dyn Read + Send>,
    pub output: &'a mut dyn Write,
    pub error: &'a mut dyn Write,
}

/// A program that is ready for one engine. It can be run any number of times, also at once.
pub enum Prepared {
    Bundled(Runnable),
    External(external::Files),
}

impl Prepared {
    /// Compiles as far as the engine needs.
    pub fn new(mut build: Build, engine: Engine, log: &mut Log) -> Result<Prepared> {
        log.check(build.need_main())?;
        engine.check_rules(build.settings.assembly)?;
        build.settings.back_end.target = engine.target();
        let build = Arc::new(build);
        Ok(match engine {
            Engine::Vm => Prepared::Bundled(log.check(Runnable::on_vm(build))?),
            Engine::Sim => Prepared::Bundled(Runnable::Simulator(log.link(build)?.into())),
            Engine::Spim => Prepared::External(external::Files::new(build, &spim::Spim, log)?),
            Engine::Mars => Prepared::External(external::Files::new(build, &mars::Mars, log)?),
            Engine::Qemu => Prepared::External(external::Files::new(build, &qemu::Qemu, log)?),
        })
    }

    /// Only the program, and a trace, write to the streams. All else is in the report.
    pub fn run(&self, options: &Options, streams: Streams) -> Result<Report> {
        let runnable = match self {
            Prepared::Bundled(runnable) => runnable,
            Prepared::External(files) => return files.run(options, streams),
        };
        finish(&mut runnable.start(&options.run, options.host()), options, streams)
    }
}

/// Takes a run on a bundled machine to its end.
pub fn finish(run: &mut Run, options: &Options, streams: Streams) -> Result<Report> {
    let ending = match options.console.as_ref().filter(|flags| flags.first().is_some()) {
        Some(flags) => console::finish(run, flags, streams)?,
        None => {
            let Streams { mut input, output, error } = streams;
            Driver::new(native::Streams { input: &mut input, output, error }).finish(run)?
        }
    };
    Ok(run.report(ending))
}
