//! JUnit's XML, for continuous integration.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::printable;
use crate::{Cause, Run, Score, Verdict};

/// Each program is a suite.
pub fn junit(runs: &[Run]) -> String {
    let mut report = Report::unnamed();
    for score in Score::each(runs) {
        let program = printable(&score.program.to_string_lossy());
        let mut suite = TestSuite::new(&program);
        suite.add_test_cases(score.runs.iter().map(|run| test_case(run, &program)));
        report.add_test_suite(suite);
    }
    report.to_string().expect("a string can be written")
}

fn test_case(run: &Run, program: &str) -> TestCase {
    let (result, detail) = run.verdict.words();
    let mut status = match run.verdict {
        Verdict::Passed => TestCaseStatus::success(),
        Verdict::Skipped(_) | Verdict::Unfinished => TestCaseStatus::skipped(),
        // In JUnit's terms, an error is a test that could not say whether the program is right.
        Verdict::Failed(Cause::NotRun | Cause::Crashed, _) => {
            TestCaseStatus::non_success(NonSuccessKind::Error)
        }
        Verdict::Failed(..) => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    match run.verdict {
        Verdict::Failed(..) => status.set_message(result).set_description(printable(detail)),
        _ => status.set_message(printable(detail)),
    };
    let mut case = TestCase::new(printable(&run.variant()), status);
    case.set_classname(program).set_time(run.time);
    if let Some(stats) = &run.stats {
        case.add_property(("instructions", &*stats.instructions.to_string()));
    }
    case
}
