//! The `results.json` of Gradescope's autograder specification, for one submission.

use std::time::Duration;

use serde_json::{Value, json};

use super::{one_line, printable};
use crate::{Mark, Run, Score, Verdict, Visibility};

const VERSION: u32 = 1;

/// Each case is a test. Gradescope takes some texts for HTML unless told otherwise, so every format
/// is named.
pub fn gradescope(runs: &[Run]) -> String {
    let marks: Vec<_> = Score::each(runs).flat_map(|score| score.marks).collect();
    let earned =
        Score::each(runs).filter_map(|score| score.earned()).fold(0.0, |sum, earned| sum + earned);
    let mut results = json!({
        "score": earned,
        "execution_time": runs.iter().map(|run| run.time).sum::<Duration>().as_secs_f64().ceil() as u64,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "extra_data": { "version": VERSION },
        "tests": marks.iter().map(test).collect::<Vec<_>>(),
    });
    if Score::each(runs).any(|score| score.earned().is_none()) {
        // Without a total, Gradescope adds up the tests that did finish.
        results.as_object_mut().and_then(|fields| fields.shift_remove("score"));
        results["output"] = "The grading was interrupted.".into();
    }
    format!("{results:#}\n")
}

fn test(mark: &Mark) -> Value {
    let first = mark.first();
    let has_passed = mark.earned().is_some() && mark.failure().is_none();
    let unjudged = || mark.0.iter().copied().find(|run| run.verdict != Verdict::Passed);
    let output = match mark.failure().or_else(unjudged).filter(|_| !has_passed) {
        Some(run) if mark.0.len() > 1 => {
            format!("{} ({})\n{}", run.verdict.words().0, run.variant(), run.verdict.words().1)
        }
        Some(run) => format!("{}\n{}", run.verdict.words().0, run.verdict.words().1),
        None => String::new(),
    };
    json!({
        "name": one_line(first.case.as_deref().unwrap_or(&first.program.to_string_lossy())),
        "score": mark.earned().unwrap_or(0.0),
        "max_score": first.points,
        "status": if has_passed { "passed" } else { "failed" },
        "output": printable(&output),
        "visibility": Visibility::NAMES[first.visibility as usize].0,
    })
}
