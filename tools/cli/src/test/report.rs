//! The results of a test run, as text, JSON and JUnit XML.

use std::fmt::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use hirc_opt::Level;
use serde_json::json;

use crate::{Engine, Stats};

/// The most lines of an explanation in the text report.
const MAX_LINES: usize = 12;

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

impl Verdict {
    /// A few fixed words, and the explanation.
    fn words(&self) -> (&'static str, &str) {
        let (cause, detail) = match self {
            Verdict::Passed => return ("passed", ""),
            Verdict::Skipped(why) => return ("skipped", why),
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
        };
        (name, detail)
    }
}

impl Run {
    /// For example `small, sim -O1`.
    fn variant(&self) -> String {
        let case = self.case.as_ref().map_or(String::new(), |case| format!("{case}, "));
        let level = self.level.map_or(String::new(), |level| format!(" -{level:?}"));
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
            Verdict::Skipped(_) => "skip",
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
                Verdict::Skipped(_) => summary.skipped += 1,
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

/// The failures, or every run if `verbose`; each program's score if they share cases; and the totals.
pub fn text(runs: &[Run], verbose: bool) -> String {
    let (mut text, mut scores) = (String::new(), String::new());
    for suite in suites(runs) {
        let mut listed: Vec<_> = suite
            .iter()
            .filter(|run| verbose || matches!(run.verdict, Verdict::Failed(..)))
            .collect();
        if !verbose {
            listed.dedup_by(|a, b| {
                matches!(a.verdict, Verdict::Failed(Cause::DoesNotCompile, _))
                    && a.verdict == b.verdict
            });
        }
        text.extend(listed.iter().map(ToString::to_string));
        let Summary { passed, failed, .. } = Summary::of(suite);
        _ = writeln!(
            scores,
            "{passed:4} of {:<4} {}",
            passed + failed,
            one_line(&suite[0].program.to_string_lossy())
        );
    }
    if suites(runs).count() > 1 && runs[0].case.is_some() {
        text += &scores;
    }
    format!("{text}{}\n", Summary::of(runs))
}

/// The runs of each program.
fn suites(runs: &[Run]) -> impl Iterator<Item = &[Run]> {
    runs.chunk_by(|a, b| a.program == b.program)
}

pub fn json(runs: &[Run]) -> String {
    let Summary { passed, failed, skipped } = Summary::of(runs);
    let entry = |run: &Run| {
        let (result, detail) = run.verdict.words();
        json!({
            "program": run.program.to_string_lossy(),
            "case": run.case,
            "engine": run.engine.to_string(),
            "level": run.level.map(|level| level as u8),
            "result": result,
            "detail": detail,
            "status": run.status,
            "instructions": run.stats.as_ref().map(|stats| stats.instructions),
            "cost": run.stats.as_ref().and_then(|stats| stats.cost),
            "seconds": run.time.as_secs_f64(),
        })
    };
    let runs: Vec<_> = runs.iter().map(entry).collect();
    format!(
        "{:#}\n",
        json!({ "passed": passed, "failed": failed, "skipped": skipped, "runs": runs })
    )
}

/// Each program is a suite.
pub fn junit(runs: &[Run]) -> String {
    let counts = |runs: &[Run]| {
        let Summary { failed, skipped, .. } = Summary::of(runs);
        format!(r#"tests="{}" failures="{failed}" skipped="{skipped}""#, runs.len())
    };
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", counts(runs));
    for suite in suites(runs) {
        let program = escape(&suite[0].program.to_string_lossy());
        _ = writeln!(xml, r#"  <testsuite name="{program}" {}>"#, counts(suite));
        for run in suite {
            let (name, seconds) = (escape(&run.variant()), run.time.as_secs_f64());
            _ = writeln!(
                xml,
                r#"    <testcase classname="{program}" name="{name}" time="{seconds:.3}">"#
            );
            if let Some(Stats { instructions, .. }) = run.stats {
                let property = format!(r#"<property name="instructions" value="{instructions}"/>"#);
                _ = writeln!(xml, "      <properties>{property}</properties>");
            }
            let (result, detail) = run.verdict.words();
            let detail = escape(detail);
            _ = match run.verdict {
                Verdict::Passed => Ok(()),
                Verdict::Failed(..) => {
                    writeln!(xml, r#"      <failure message="{result}">{detail}</failure>"#)
                }
                Verdict::Skipped(_) => writeln!(xml, r#"      <skipped message="{detail}"/>"#),
            };
            xml += "    </testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// A submission chooses this text, so it must not steer a terminal or break XML.
fn printable(text: &str) -> String {
    let forbidden = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(forbidden, "\u{FFFD}")
}

fn one_line(text: &str) -> String {
    printable(text).replace('\n', " ")
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
