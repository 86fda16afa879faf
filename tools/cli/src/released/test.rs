//! Runs many programs against expected output, on several engines and at several levels.
//!
//! [`find`] collects the programs and their cases, and [`Plan::run`] gives a [`Run`] for each
//! combination. The programs run in the caller's process and read what they like,
//! so grade strangers' work with the command, `hirc test`.

use std::borrow::Cow;
use std::fmt;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use hirc_grade::{self as inner, report};
use hirc_opt::Level;
use hirc_sim::Limits;

use crate::grade::{self, AnyPath, CaseFiles, Submission};
use crate::{Engine, Result, RunOptions, Settings, Stats};

/// The files `NAME.in`, `NAME.out`, `NAME.status` and `NAME.err`, of which any may be missing.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// `NAME`, unless the case lies beside its program.
    pub name: Option<String>,
    pub input: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub status: Option<PathBuf>,
    /// Each of its lines must end a line on standard error.
    pub error: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Program {
    /// The program's own file, and then those linked with it.
    pub files: Vec<PathBuf>,
    pub cases: Vec<Case>,
}

impl Program {
    /// Every file that testing it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let cases = self
            .cases
            .iter()
            .flat_map(|case| [&case.input, &case.output, &case.status, &case.error]);
        self.files.iter().chain(cases.flatten()).map(PathBuf::as_path)
    }

    fn released(submission: Submission) -> Program {
        let path = |path: &AnyPath| path.to_path_buf();
        let case = |case: &CaseFiles| {
            let files = [&case.input, &case.output, &case.status, &case.error];
            let [input, output, status, error] = files.map(|file| file.as_ref().map(path));
            Case { name: case.name.clone(), input, output, status, error }
        };
        let files = submission.sources.iter().chain(&*submission.with).map(path).collect();
        Program { files, cases: submission.cases.iter().map(case).collect() }
    }

    fn inner(&self) -> Submission {
        let case = |Case { name, input, output, status, error }| {
            let [input, output, status, error] =
                [input, output, status, error].map(|file| file.map(AnyPath::from));
            CaseFiles { name, input, output, status, error, ..CaseFiles::default() }
        };
        Submission {
            program: self.files.first().cloned().unwrap_or_default(),
            sources: self.files.iter().map(AnyPath::from).collect(),
            cases: self.cases.iter().cloned().map(case).collect(),
            ..Submission::default()
        }
    }
}

/// The programs among `paths` and in its folders, in order of name, each linked with `with`.
///
/// They get the cases in the folder `cases`, and in any folder of `paths` that holds no program. If
/// there are none, each has the one case that lies beside it.
pub fn find(paths: &[PathBuf], cases: Option<&Path>, with: &[PathBuf]) -> Result<Vec<Program>> {
    // A `Case` cannot hold keys or a picture, so a program whose own case has them is left out.
    let needs_devices = |program: &Path| {
        let terms = std::fs::read(program.with_extension("toml")).unwrap_or_default();
        cases.is_none()
            && inner::Case::from_toml("", &terms).is_ok_and(|case| case.devices.are_used())
    };
    let found = grade::find(paths, cases, with, None)?.into_iter();
    Ok(found.filter(|it| !needs_devices(&it.program)).map(Program::released).collect())
}

#[derive(Clone)]
pub struct Plan {
    pub engines: Vec<Engine>,
    pub levels: Vec<Level>,
    pub settings: Settings,
    /// Unless these name a folder, each run has an empty one of its own for its files.
    pub options: RunOptions,
    pub raw_input: bool,
    pub ignore_trailing_space: bool,
    /// By default, one for each processor.
    pub threads: Option<NonZeroUsize>,
}

impl Plan {
    /// Ample for coursework, and soon reached by a program that never ends.
    pub const LIMITS: Limits = {
        let hirc_host::Limits { steps, memory, stack, output, time } =
            hirc_host::Limits::COURSEWORK;
        Limits { steps, memory, stack, output, time }
    };

    pub fn new(engines: &[Engine], levels: &[Level]) -> Plan {
        Plan {
            engines: engines.to_vec(),
            levels: levels.to_vec(),
            settings: Settings::default(),
            options: RunOptions { limits: Plan::LIMITS, ..RunOptions::default() },
            raw_input: false,
            ignore_trailing_space: false,
            threads: None,
        }
    }

    /// The results come in a fixed order. After each run, `progress` is told how many there are.
    pub fn run(&self, programs: &[Program], progress: &(dyn Fn(usize) + Sync)) -> Vec<Run> {
        let Plan { engines, levels, raw_input, ignore_trailing_space, threads, .. } = self.clone();
        let (settings, options) = (self.settings.inner(), self.options.inner());
        let plan = grade::Plan {
            engines,
            levels,
            settings,
            options,
            forbidden: Vec::new(),
            devices: grade::DevicePlan::default(),
            raw_input,
            ignore_trailing_space,
            threads,
        };
        let submissions: Vec<_> = programs.iter().map(Program::inner).collect();
        plan.run_here(&submissions, progress).into_iter().map(Run::released).collect()
    }
}

/// One program on one case, engine and level.
#[derive(Clone, Debug)]
pub struct Run {
    pub program: PathBuf,
    pub case: Option<String>,
    pub engine: Engine,
    pub level: Option<Level>,
    pub verdict: Verdict,
    pub status: Option<u8>,
    pub stats: Option<Stats>,
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    /// With an explanation for people.
    Failed(Cause, String),
    Skipped(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    DoesNotCompile,
    WrongOutput,
    WrongStatus,
    WrongError,
    RuntimeError,
    /// The result was right, but `--check` found a mistake.
    FailsCheck,
    StepLimit,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    /// The case's files or the engine were at fault.
    NotRun,
}

/// In the order of [`Cause`].
const CAUSES: [(Cause, inner::Cause); 11] = [
    (Cause::DoesNotCompile, inner::Cause::DoesNotCompile),
    (Cause::WrongOutput, inner::Cause::WrongOutput),
    (Cause::WrongStatus, inner::Cause::WrongStatus),
    (Cause::WrongError, inner::Cause::WrongError),
    (Cause::RuntimeError, inner::Cause::RuntimeError),
    (Cause::FailsCheck, inner::Cause::FailsCheck),
    (Cause::StepLimit, inner::Cause::StepLimit),
    (Cause::TimeLimit, inner::Cause::TimeLimit),
    (Cause::MemoryLimit, inner::Cause::MemoryLimit),
    (Cause::OutputLimit, inner::Cause::OutputLimit),
    (Cause::NotRun, inner::Cause::NotRun),
];

impl Run {
    fn released(run: inner::Run) -> Run {
        let inner::Run { program, case, status, time, .. } = run;
        let verdict = match run.verdict {
            inner::Verdict::Passed => Verdict::Passed,
            inner::Verdict::Skipped(Cow::Borrowed(why)) => Verdict::Skipped(why),
            inner::Verdict::Skipped(_) | inner::Verdict::Unfinished => Verdict::Skipped("not run"),
            inner::Verdict::Failed(cause, why) => {
                let pair = CAUSES.iter().find(|pair| pair.1 == cause);
                Verdict::Failed(pair.map_or(Cause::NotRun, |pair| pair.0), why)
            }
        };
        let engine = Engine::from_str(&run.engine, false).unwrap_or_default();
        let level = run.level.map(|level| [Level::O0, Level::O1, Level::O2][usize::from(level)]);
        let stats = run.stats.map(Stats::released);
        Run { program, case, engine, level, verdict, status, stats, time }
    }

    fn inner(&self) -> inner::Run {
        let Run { program, case, engine, level, verdict, status, stats, time } = self.clone();
        let verdict = match verdict {
            Verdict::Passed => inner::Verdict::Passed,
            Verdict::Skipped(why) => inner::Verdict::skipped(why),
            Verdict::Failed(cause, why) => inner::Verdict::Failed(CAUSES[cause as usize].1, why),
        };
        let (engine, level) = (engine.to_string(), level.map(|level| level as u8));
        let stats = stats.map(Stats::inner);
        inner::Run {
            program,
            case,
            engine,
            level,
            verdict,
            status,
            stats,
            time,
            ..Default::default()
        }
    }
}

/// A heading and an indented explanation, with a final newline.
impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner().fmt(f)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
}

impl Summary {
    pub fn of(runs: &[Run]) -> Summary {
        let inner::Summary { passed, failed, skipped } = inner::Summary::of(&inner(runs));
        Summary { passed, failed, skipped }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        inner::Summary { passed: self.passed, failed: self.failed, skipped: self.skipped }.fmt(f)
    }
}

/// The failures, or every run if `verbose`; each program's score if they share cases; and the totals.
pub fn text(runs: &[Run], verbose: bool) -> String {
    report::text(&inner(runs), verbose)
}

pub fn json(runs: &[Run]) -> String {
    report::json(&inner(runs))
}

/// Each program is a suite.
pub fn junit(runs: &[Run]) -> String {
    report::junit(&inner(runs))
}

fn inner(runs: &[Run]) -> Vec<inner::Run> {
    runs.iter().map(Run::inner).collect()
}
