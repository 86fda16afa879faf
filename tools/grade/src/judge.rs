//! Judges one run against what was expected, and describes the first difference.

use std::io::Read;

use hirc_host::{Ending, Limit, Limits};
use hirc_run::Report;
use hirc_source::CleanInput;

use crate::{Case, Cause, Verdict};

/// A case that expects these words on standard error expects a run-time error's status too.
const RUNTIME_ERROR: &str = "runtime error: ";
/// How many characters are shown on each side of a difference.
const CONTEXT: usize = 40;

/// A checked build may run this many instructions for each that the ordinary one may.
const CHECKED_STEPS: u64 = 8;

/// The limits for the run of a checked build, given those for the ordinary one.
pub fn for_checked_build(limits: Limits) -> Limits {
    Limits { steps: limits.steps.map(|steps| steps.saturating_mul(CHECKED_STEPS)), ..limits }
}

/// What a run did. The streams hold only what the program itself wrote.
pub struct Observed {
    pub report: Report,
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

impl Case {
    /// Judges what any engine can show: the streams, the ending and the findings.
    pub fn judge(&self, observed: &Observed, ignore_trailing_space: bool) -> Verdict {
        let (report, status) = (&observed.report, observed.report.ending.status());
        let usual_status =
            if self.error.contains(RUNTIME_ERROR) { Ending::FAULT_STATUS } else { 0 };
        let wanted_status = self.status.unwrap_or(usual_status);
        let complaint = report.complaint().unwrap_or_default();
        let complaint = complaint.lines().next();
        if let Some(complaint) = complaint.filter(|_| status != wanted_status) {
            let cause = match report.ending {
                Ending::Limit(Limit::Steps(_)) => Cause::StepLimit,
                Ending::Limit(Limit::Time(_)) => Cause::TimeLimit,
                Ending::Limit(Limit::Memory(_)) => Cause::MemoryLimit,
                Ending::Limit(Limit::Output(_)) => Cause::OutputLimit,
                Ending::Exit(_) | Ending::Fault(_) => Cause::RuntimeError,
            };
            return Verdict::failed(cause, complaint);
        }
        let output = self.output.as_ref().unwrap_or(&observed.output);
        let tidy =
            |bytes: &[u8]| if ignore_trailing_space { trimmed(bytes) } else { bytes.to_vec() };
        // The file may hold CRs on purpose, or because of the editor that saved it.
        let (actual, expected) = (tidy(&observed.output), tidy(&clean(output)));
        if actual != expected && actual != tidy(output) {
            let mut detail = first_difference(&expected, &actual);
            if trimmed(&actual) == trimmed(&expected) {
                detail +=
                    "\nonly trailing white space differs, which --ignore-trailing-space forgives";
            }
            return Verdict::Failed(Cause::WrongOutput, detail);
        }
        if status != wanted_status {
            return Verdict::Failed(
                Cause::WrongStatus,
                format!("expected {wanted_status}, got {status}"),
            );
        }
        // The case's author wrote down what `hirc run` shows: the program's lines, then the report's.
        let shown = format!("{}{report}", String::from_utf8_lossy(&observed.error));
        let is_said = |wanted: &str| shown.lines().any(|line| line.trim_end().ends_with(wanted));
        let mut wanted = self.error.lines().map(str::trim);
        if let Some(wanted) = wanted.find(|wanted| !wanted.is_empty() && !is_said(wanted)) {
            let got = complaint.or(shown.lines().next()).unwrap_or("nothing");
            return Verdict::Failed(
                Cause::WrongError,
                format!("expected: {wanted}\n     got: {got}"),
            );
        }
        let finding = report.findings.first();
        finding.map_or(Verdict::Passed, |finding| Verdict::failed(Cause::FailsCheck, finding))
    }

    /// Adds what a run of the checked build has found to the verdict on the `ordinary` build. That one
    /// alone is judged by its output and its count of instructions.
    pub fn judge_checked(&self, verdict: Verdict, ordinary: &Report, checked: &Report) -> Verdict {
        // A case may ask for a run-time error, which the mistake behind it must then not fail.
        let has_failed = |report: &Report| matches!(report.ending, Ending::Fault(_));
        let is_asked_for =
            verdict == Verdict::Passed && has_failed(ordinary) && has_failed(checked);
        let mut findings = checked.findings.iter();
        let finding = findings.find(|it| !(is_asked_for && it.place == checked.place));
        match (verdict, finding) {
            (Verdict::Passed, Some(finding)) => {
                let heading = self.heading().map(|heading| heading + "\n").unwrap_or_default();
                Verdict::Failed(Cause::FailsCheck, format!("{heading}{finding}"))
            }
            (Verdict::Failed(cause, why), Some(finding)) => {
                Verdict::Failed(cause, format!("{why}\n{finding}"))
            }
            (verdict, _) => verdict,
        }
    }
}

/// A file's bytes as they would be, whichever editor saved it.
pub fn clean(bytes: &[u8]) -> Vec<u8> {
    let mut cleaned = Vec::new();
    CleanInput::new(bytes).read_to_end(&mut cleaned).expect("a slice can be read");
    cleaned
}

fn trimmed(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.trim_ascii_end().split(|&byte| byte == b'\n');
    lines.map(<[u8]>::trim_ascii_end).collect::<Vec<_>>().join(&b'\n')
}

fn first_difference(expected: &[u8], actual: &[u8]) -> String {
    let same = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let line = expected[..same].iter().filter(|&&byte| byte == b'\n').count() + 1;
    let start = expected[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let column = expected[start..same]
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().count())
        .sum::<usize>();
    let show = |bytes: &[u8]| match bytes[start..].split_inclusive(|&byte| byte == b'\n').next() {
        None => "the end of the output".to_string(),
        Some(text) => {
            let text = String::from_utf8_lossy(text);
            let near = text.chars().skip(column.saturating_sub(CONTEXT)).take(2 * CONTEXT);
            format!("{:?}", near.collect::<String>())
        }
    };
    format!(
        "line {line}, column {}\nexpected: {}\n     got: {}",
        column + 1,
        show(expected),
        show(actual)
    )
}
