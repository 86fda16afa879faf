//! The report with every run, for scripts.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::{Run, Score, Summary, Verdict};

/// Fields are only ever added within a version.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    passed: usize,
    failed: usize,
    skipped: usize,
    interrupted: bool,
    // These two are written entry by entry, so that a large class needs no tree of them all.
    #[serde(serialize_with = "each_submission")]
    submissions: &'a [Run],
    #[serde(serialize_with = "each_run")]
    runs: &'a [Run],
}

pub fn json(runs: &[Run]) -> String {
    let Summary { passed, failed, skipped } = Summary::of(runs);
    let interrupted = runs.iter().any(|run| run.verdict == Verdict::Unfinished);
    let report =
        Report { version: VERSION, passed, failed, skipped, interrupted, submissions: runs, runs };
    serde_json::to_string_pretty(&report).expect("every key is a string") + "\n"
}

fn each_submission<S: Serializer>(runs: &[Run], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(Score::each(runs).map(|score| {
        json!({
            "program": score.program.to_string_lossy(),
            "students": score.students,
            "points": score.earned(),
            "possible": score.possible(),
        })
    }))
}

fn each_run<S: Serializer>(runs: &[Run], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(runs.iter().map(entry))
}

fn entry(run: &Run) -> Value {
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
}
