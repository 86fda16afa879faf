//! The report for a terminal.

use std::fmt::Write;

use super::one_line;
use crate::{Run, Score, Summary, Verdict};

/// The failures, or every run if `verbose`; each program's score if they share cases; and the totals.
pub fn text(runs: &[Run], verbose: bool) -> String {
    let has_points = runs.iter().any(|run| run.points != 1.0);
    let (mut text, mut scores, mut programs) = (String::new(), String::new(), 0);
    for score in Score::each(runs) {
        let is_listed = |run: &&Run| verbose || matches!(run.verdict, Verdict::Failed(..));
        let mut listed: Vec<_> = score.runs.iter().filter(is_listed).collect();
        if !verbose {
            // What kept a program from starting is the same for every case.
            listed.dedup_by(|a, b| a.status.is_none() && a.verdict == b.verdict);
        }
        text.extend(listed.iter().map(ToString::to_string));
        let (Summary { passed, failed, .. }, name) =
            (Summary::of(score.runs), one_line(&score.program.to_string_lossy()));
        _ = match score.earned() {
            None => writeln!(scores, "  unfinished {name}"),
            Some(earned) if has_points => {
                writeln!(scores, "{earned:4} of {:<4} {name}", score.possible())
            }
            Some(_) => writeln!(scores, "{passed:4} of {:<4} {name}", passed + failed),
        };
        programs += 1;
    }
    if has_points || (programs > 1 && runs[0].case.is_some()) {
        text += &scores;
    }
    format!("{text}{}\n", Summary::of(runs))
}
