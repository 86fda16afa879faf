//! What came of each run, and the totals.

use std::borrow::Cow;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use hirc_run::Stats;
use serde::{Deserialize, Serialize};

use crate::Visibility;
use crate::report::{one_line, printable};

/// The most lines of an explanation in the text report.
const MAX_LINES: usize = 12;

/// One program on one case, engine and level.
#[derive(Clone, Debug)]
pub struct Run {
    pub program: PathBuf,
    pub case: Option<String>,
    pub engine: String,
    pub level: Option<u8>,
    pub verdict: Verdict,
    pub status: Option<u8>,
    pub stats: Option<Stats>,
    pub time: Duration,
    /// Who handed the program in, if that is known.
    pub students: Arc<[Student]>,
    /// What the case is worth.
    pub points: f64,
    pub visibility: Visibility,
}

/// A run that has not been made yet, of a case that is worth one point.
impl Default for Run {
    fn default() -> Run {
        Run {
            program: PathBuf::new(),
            case: None,
            engine: String::new(),
            level: None,
            verdict: Verdict::Unfinished,
            status: None,
            stats: None,
            time: Duration::ZERO,
            students: Arc::default(),
            points: 1.0,
            visibility: Visibility::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Student {
    pub name: String,
    /// The course site's number for them.
    pub id: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Passed,
    /// With an explanation for people.
    Failed(Cause, String),
    Skipped(Cow<'static, str>),
    /// The grading was interrupted first. It counts as skipped.
    Unfinished,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    /// A function's result, a register or memory was not as expected.
    WrongResult,
    WrongPicture,
    /// The program lacks a function or label that the case names.
    MissingName,
    Forbidden,
    /// The result was right, but took more instructions than the case allows.
    OverBudget,
    /// Nothing was handed in that could be compiled.
    NoProgram,
    /// hirc itself failed on this program.
    Crashed,
}

impl From<hirc_build::Error> for Verdict {
    fn from(error: hirc_build::Error) -> Verdict {
        Verdict::failed(Cause::DoesNotCompile, error.messages().render(false))
    }
}

impl Verdict {
    pub const NEEDS_SIMULATOR: Verdict =
        Verdict::skipped("only the simulator calls a function, or looks at registers and memory");

    pub const NEEDS_DEVICES: Verdict = Verdict::skipped("only the simulator has devices");

    pub const fn skipped(why: &'static str) -> Verdict {
        Verdict::Skipped(Cow::Borrowed(why))
    }

    pub fn failed(cause: Cause, why: impl fmt::Display) -> Verdict {
        Verdict::Failed(cause, why.to_string().trim_end().into())
    }

    /// A few fixed words, and the explanation.
    pub fn words(&self) -> (&'static str, &str) {
        let (cause, detail) = match self {
            Verdict::Passed => return ("passed", ""),
            Verdict::Skipped(why) => return ("skipped", why),
            Verdict::Unfinished => return ("skipped", "the grading was interrupted"),
            Verdict::Failed(cause, detail) => (cause, detail),
        };
        let name = match cause {
            Cause::DoesNotCompile => "does not compile",
            Cause::WrongOutput => "wrong output",
            Cause::WrongStatus => "wrong status",
            Cause::WrongError => "wrong error",
            Cause::RuntimeError => "runtime error",
            Cause::FailsCheck => "fails the check",
            Cause::StepLimit => "step limit",
            Cause::TimeLimit => "time limit",
            Cause::MemoryLimit => "memory limit",
            Cause::OutputLimit => "output limit",
            Cause::NotRun => "not run",
            Cause::WrongPicture => "wrong picture",
            Cause::WrongResult => "wrong result",
            Cause::MissingName => "missing name",
            Cause::Forbidden => "forbidden",
            Cause::OverBudget => "over budget",
            Cause::NoProgram => "no program",
            Cause::Crashed => "crashed",
        };
        (name, detail)
    }
}

impl Run {
    /// For example `small, sim -O1`.
    pub(crate) fn variant(&self) -> String {
        let case = self.case.as_ref().map_or(String::new(), |case| format!("{case}, "));
        let level = self.level.map_or(String::new(), |level| format!(" -O{level}"));
        format!("{case}{}{level}", self.engine)
    }
}

/// A heading and an indented explanation, with a final newline.
impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, detail) = self.verdict.words();
        let mark = match self.verdict {
            Verdict::Passed => "ok  ",
            Verdict::Failed(..) => "FAIL",
            Verdict::Skipped(_) | Verdict::Unfinished => "skip",
        };
        let heading = format!("{mark} {} ({}): {name}", self.program.display(), self.variant());
        f.write_str(&one_line(&heading))?;
        match &self.stats {
            Some(stats) => writeln!(f, ", {} instructions", stats.instructions)?,
            None => writeln!(f)?,
        }
        printable(detail).lines().take(MAX_LINES).try_for_each(|line| writeln!(f, "     {line}"))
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
        let mut summary = Summary::default();
        for run in runs {
            match run.verdict {
                Verdict::Passed => summary.passed += 1,
                Verdict::Failed(..) => summary.failed += 1,
                Verdict::Skipped(_) | Verdict::Unfinished => summary.skipped += 1,
            }
        }
        summary
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        if self.skipped > 0 { write!(f, ", {} skipped", self.skipped) } else { Ok(()) }
    }
}
