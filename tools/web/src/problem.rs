//! Errors and warnings, with their places as the editor counts them.

use hirc_build::{Message, Messages};
use hirc_source::Severity;
use serde::Serialize;

use crate::source::Place;

/// More would only slow the editor down.
const MAX_PROBLEMS: usize = 100;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    is_error: bool,
    message: String,
    help: Option<String>,
    place: Option<Place>,
    /// What to underline, in UTF-16 units from the start of the place's line.
    from: usize,
    to: usize,
}

#[derive(Default, Serialize)]
pub struct Problems(Vec<Problem>);

impl Problems {
    /// Errors come first, so that no number of warnings can crowd them out.
    pub fn add(&mut self, messages: &Messages) {
        let is_error = |it: &&Message| it.diagnostic.severity == Severity::Error;
        let (errors, warnings): (Vec<_>, Vec<_>) = messages.0.iter().partition(is_error);
        self.0.splice(..0, errors.into_iter().take(MAX_PROBLEMS).map(problem));
        self.0.extend(warnings.into_iter().take(MAX_PROBLEMS).map(problem));
    }

    /// The result of a stage, or `None` with its errors added.
    pub fn check<T>(&mut self, result: hirc_build::Result<T>) -> Option<T> {
        result.inspect_err(|error| self.add(error.messages())).ok()
    }
}

fn problem(Message { diagnostic, sources }: &Message) -> Problem {
    let notes = diagnostic.notes.iter().map(|&(span, ref note)| {
        format!("{note} ({}, line {})", sources.file(span.file).name(), sources.loc(span).line)
    });
    let help: Vec<_> = diagnostic.help.iter().cloned().chain(notes).collect();
    let mut problem = Problem {
        is_error: diagnostic.severity == Severity::Error,
        message: diagnostic.message.clone(),
        help: (!help.is_empty()).then(|| help.join("; ")),
        place: None,
        from: 0,
        to: 0,
    };
    if let Some(span) = diagnostic.span {
        let (file, line) = (sources.file(span.file), sources.loc(span).line);
        let start = file.line_start(line).unwrap_or(0);
        let rest = &file.text()[start as usize..];
        let units = |at: u32| {
            rest[..rest.floor_char_boundary(at.saturating_sub(start) as usize)]
                .encode_utf16()
                .count()
        };
        (problem.from, problem.to) = (units(span.start), units(span.end.max(span.start)));
        problem.place = Some(Place::new(file.name(), line));
    }
    problem
}
