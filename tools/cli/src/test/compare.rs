//! Judges one run against what was expected, and describes the first difference.

use std::io::Read;
use std::path::Path;

use hirc_sim::Limit;
use hirc_source::CleanInput;

use super::{Case, Cause, Verdict};
use crate::{Ending, Error, Result};

const RUNTIME_ERROR: &str = "runtime error: ";
/// How many characters are shown on each side of a difference.
const CONTEXT: usize = 40;

/// What a run did.
#[derive(Clone)]
pub struct Observed {
    pub ending: Ending,
    pub output: Vec<u8>,
    pub error: String,
}

impl Observed {
    /// The line that reports a run-time error or a limit.
    pub fn complaint(&self) -> Option<&str> {
        match self.ending {
            Ending::Limit(_) => self.error.lines().last(),
            _ if self.ending.status() != Ending::FAULT_STATUS => None,
            _ => self.error.lines().find(|line| line.contains(RUNTIME_ERROR)),
        }
    }
}

pub struct Expected {
    output: Vec<u8>,
    status: u8,
    error: Vec<String>,
}

impl Expected {
    /// Reads a case's files. If it has no expected output, `reference` runs the program to get some.
    pub fn new(case: &Case, reference: impl FnOnce() -> Result<Observed>) -> Result<Expected> {
        let error = case.error.as_deref().map(text).transpose()?.unwrap_or_default();
        let (output, usual_status) = match &case.output {
            Some(path) => {
                (read(path)?, if error.contains(RUNTIME_ERROR) { Ending::FAULT_STATUS } else { 0 })
            }
            None => reference().map(|observed| (observed.output, observed.ending.status()))?,
        };
        let status = match &case.status {
            None => usual_status,
            Some(path) => text(path)?.trim().parse().map_err(|_| {
                Error::input(format!("{} must hold one number from 0 to 255", path.display()))
            })?,
        };
        Ok(Expected {
            output,
            status,
            error: error.lines().map(|line| line.trim().into()).collect(),
        })
    }

    pub fn judge(&self, observed: &Observed, ignore_trailing_space: bool) -> Verdict {
        let status = observed.ending.status();
        if let Some(complaint) = observed.complaint().filter(|_| status != self.status) {
            let cause = match observed.ending {
                Ending::Limit(Limit::Steps(_)) => Cause::StepLimit,
                Ending::Limit(Limit::Time(_)) => Cause::TimeLimit,
                Ending::Limit(Limit::Memory(_)) => Cause::MemoryLimit,
                Ending::Limit(Limit::Output(_)) => Cause::OutputLimit,
                Ending::Exit(_) | Ending::Fault => Cause::RuntimeError,
            };
            return Verdict::Failed(cause, complaint.into());
        }
        let tidy =
            |bytes: &[u8]| if ignore_trailing_space { trimmed(bytes) } else { bytes.to_vec() };
        // The file may hold CRs on purpose, or because of the editor that saved it.
        let (actual, expected) = (tidy(&observed.output), tidy(&clean(&self.output)));
        if actual != expected && actual != tidy(&self.output) {
            let mut detail = first_difference(&expected, &actual);
            if trimmed(&actual) == trimmed(&expected) {
                detail +=
                    "\nonly trailing white space differs, which --ignore-trailing-space forgives";
            }
            return Verdict::Failed(Cause::WrongOutput, detail);
        }
        if status != self.status {
            return Verdict::Failed(
                Cause::WrongStatus,
                format!("expected {}, got {status}", self.status),
            );
        }
        let said =
            |wanted: &String| observed.error.lines().any(|line| line.trim_end().ends_with(wanted));
        match self.error.iter().find(|wanted| !wanted.is_empty() && !said(wanted)) {
            Some(wanted) => {
                let got =
                    observed.complaint().or(observed.error.lines().next()).unwrap_or("nothing");
                Verdict::Failed(Cause::WrongError, format!("expected: {wanted}\n     got: {got}"))
            }
            None => Verdict::Passed,
        }
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| Error::unreadable(path, error))
}

fn text(path: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&clean(&read(path)?)).into_owned())
}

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
