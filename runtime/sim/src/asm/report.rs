//! Collects errors and warnings, and finds the name that a misspelling was meant to be.

use std::cmp::Reverse;

use super::lexer::Span;
use crate::{Diagnostic, Severity};

const MAX_ERRORS: usize = 100;
const MAX_REPEATS: usize = 1000;
const MAX_WARNINGS: usize = 100;
const MAX_EXCERPT: usize = 60;

/// Something wrong with a piece of text.
#[derive(Debug)]
pub struct Problem {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the candidate nearest to `name`, if one is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }
}

pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_EXCERPT {
        return None;
    }
    let reach = (name.len() / 3).clamp(1, 3);
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    let lower = name.to_ascii_lowercase();
    let shared_prefix =
        |other: &str| name.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= reach && *candidate != name)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= reach && distance < name.len())
        .min_by_key(|&(distance, candidate)| {
            // Swapped letters are a likelier slip than a wrong one.
            let foreign_letters =
                candidate.bytes().filter(|byte| !lower.as_bytes().contains(byte)).count();
            let likeness = Reverse((shared_prefix(candidate), candidate.len()));
            (
                distance,
                foreign_letters,
                digits(candidate).abs_diff(digits(name)),
                likeness,
                candidate,
            )
        })
        .map(|(_, candidate)| candidate)
}

/// Source text made short and printable.
pub fn excerpt(text: &[u8]) -> String {
    let shown = String::from_utf8_lossy(&text[..text.len().min(MAX_EXCERPT)])
        .replace(char::is_control, " ");
    if text.len() > MAX_EXCERPT { shown + "..." } else { shown }
}

#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Errors that had been reported already.
    repeats: usize,
    warnings: usize,
    given_up: bool,
}

impl Report {
    pub fn error(&mut self, problem: Problem) {
        if self.given_up {
            return;
        }
        if self.add(Severity::Error, problem) {
            self.errors += 1;
        } else {
            self.repeats += 1;
        }
        self.given_up = self.errors == MAX_ERRORS || self.repeats == MAX_REPEATS;
    }

    /// Reports that a limit was passed, and ends assembly.
    pub fn give_up(&mut self, problem: Problem) {
        self.error(problem);
        self.given_up = true;
    }

    pub fn warn(&mut self, problem: Problem) {
        if self.warnings < MAX_WARNINGS && self.add(Severity::Warning, problem) {
            self.warnings += 1;
        }
    }

    /// Returns whether the problem is new: a macro's body would repeat its own at every call.
    fn add(&mut self, severity: Severity, Problem { span, message, help }: Problem) -> bool {
        let (location, range) = (span.location(), span.range());
        let is_new = !self
            .diagnostics
            .iter()
            .any(|old| (old.location, &old.message) == (location, &message));
        if is_new {
            self.diagnostics.push(Diagnostic { severity, location, range, message, help });
        }
        is_new
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn has_given_up(&self) -> bool {
        self.given_up
    }

    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.location, diagnostic.range.start));
        self.diagnostics
    }
}
