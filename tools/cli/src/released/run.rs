//! A program that is ready for an engine, and what came of running it.

use std::io::Write;
use std::path::PathBuf;

use hirc_sim::{Config, FileAccess, Limit, Limits, Weights};

use super::Build;
use crate::Result;
use crate::engine::{Engine, Options, Prepared, Streams};
use crate::log::Log;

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
    /// The simulator's share of these options.
    pub fn config(&self) -> Config {
        let within = FileAccess::Within(self.folder.clone().unwrap_or_else(|| ".".into()));
        Config {
            limits: self.limits,
            files: if self.any_file { FileAccess::Anywhere } else { within },
            arguments: self.arguments.clone(),
            profile: self.stats || self.profile,
            check: self.check,
        }
    }

    pub(crate) fn inner(&self) -> Options {
        let RunOptions {
            limits,
            folder,
            any_file,
            arguments,
            tool_arguments,
            stats,
            weights,
            profile,
            check,
            trace,
        } = self.clone();
        let run = hirc_run::Options {
            arguments,
            stats,
            weights,
            profile,
            checks: if check { hirc_run::Check::usual() } else { Vec::new() },
            trace,
            accelerator: crate::jit::Jit::default().accelerator(),
            ..Default::default()
        };
        Options { run, limits: limits.into(), folder, any_file, tool_arguments, console: None }
    }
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
    pub const FAULT_STATUS: u8 = hirc_host::Ending::FAULT_STATUS;

    pub fn status(self) -> u8 {
        match self {
            Ending::Exit(status) => status,
            Ending::Fault => Ending::FAULT_STATUS,
            Ending::Limit(_) => hirc_host::Ending::LIMIT_STATUS,
        }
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

impl Stats {
    pub(super) fn released(
        hirc_run::Stats { instructions, cost, counts }: hirc_run::Stats,
    ) -> Stats {
        Stats { instructions, cost, counts }
    }

    pub(super) fn inner(self) -> hirc_run::Stats {
        hirc_run::Stats { instructions: self.instructions, cost: self.cost, counts: self.counts }
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub ending: Ending,
    /// Present if asked for, where the engine can count.
    pub stats: Option<Stats>,
}

impl Report {
    pub(crate) fn released(report: &hirc_run::Report) -> Report {
        let ending = match report.ending {
            hirc_host::Ending::Fault(_) if !report.is_told => Ending::Fault,
            hirc_host::Ending::Limit(limit) => Ending::Limit(limit.into()),
            _ => Ending::Exit(report.ending.status()),
        };
        Report { ending, stats: report.stats.clone().map(Stats::released) }
    }
}

/// A program that is ready for one engine. It can be run any number of times, also at once.
pub struct Executable(Prepared);

impl Executable {
    /// Compiles as far as the engine needs, writing warnings to `log`.
    pub fn new(build: Build, engine: Engine, log: &mut dyn Write) -> Result<Executable> {
        let (inner, mut log) = (build.inner(), Log::new(log, build.settings.colour));
        let inner = hirc_build::Build { course: build.course, ..inner };
        Prepared::new(inner, engine, &mut log).map(Executable)
    }

    pub fn run(&self, options: &RunOptions, streams: Streams) -> Result<Report> {
        let Streams { input, output, error } = streams;
        let report = self.0.run(&options.inner(), Streams { input, output, error: &mut *error })?;
        write!(error, "{report}").and_then(|()| error.flush())?;
        Ok(Report::released(&report))
    }
}
