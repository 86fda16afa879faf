//! The results of a test run, as text, JSON and JUnit XML.

use std::fmt::Write;

use hirc_run::Stats;
use serde_json::json;

use crate::{Cause, Run, Summary, Verdict};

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
            "engine": run.engine,
            "level": run.level,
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
pub(crate) fn printable(text: &str) -> String {
    let forbidden = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(forbidden, "\u{FFFD}")
}

pub(crate) fn one_line(text: &str) -> String {
    printable(text).replace('\n', " ")
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
