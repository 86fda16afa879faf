//! MARS's errors and warnings: in its own format, and as the ordinary assembler's diagnostics.

use std::fmt;
use std::ops::Range;

use super::Reader;
use super::lines::Origin;
use super::token::Token;
use crate::Diagnostic;
use crate::asm::Problem;
use crate::asm::lexer::Span;
use crate::asm::report::Report;

/// MARS stops after this many errors.
const MAX_ERRORS: usize = 200;
/// It has no such limit on warnings.
const MAX_MESSAGES: usize = 100_000;

/// An error or a warning. It is displayed as MARS prints it.
#[derive(Clone, Debug)]
pub struct Message {
    /// Whether it is only a warning.
    pub is_warning: bool,
    pub(super) file: String,
    /// The lines of the macro calls that led here, and then the line itself.
    pub(super) lines: Vec<u32>,
    /// From 1, or 0 for none.
    pub(super) column: usize,
    text: String,
    span: Span,
    pub(super) help: Option<String>,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_warning { "Warning" } else { "Error" };
        let lines: Vec<_> = self.lines.iter().map(u32::to_string).collect();
        write!(f, "{severity} in {} line {}", self.file, lines.join("->"))?;
        if self.column > 0 {
            write!(f, " column {}", self.column)?;
        }
        writeln!(f, ": {}", self.text)
    }
}

impl Message {
    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(super) fn warning(self) -> Self {
        Self { is_warning: true, ..self }
    }
}

#[derive(Default)]
pub struct Messages {
    pub list: Vec<Message>,
    errors: usize,
}

impl Messages {
    pub fn add(&mut self, mut message: Message) {
        if self.is_full() || message.is_warning && self.list.len() >= MAX_MESSAGES {
            return;
        } else if self.errors == MAX_ERRORS {
            let text = format!("Error Limit of {MAX_ERRORS} exceeded.");
            let lines = message.lines.split_off(message.lines.len() - 1);
            message = Message {
                is_warning: false,
                file: String::new(),
                lines,
                text,
                help: None,
                ..message
            };
        }
        self.errors += usize::from(!message.is_warning);
        self.list.push(message);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn is_full(&self) -> bool {
        self.errors > MAX_ERRORS
    }
}

impl Reader<'_> {
    /// A message about a whole line.
    pub(super) fn about_line(&self, origin: Origin, text: impl Into<String>) -> Message {
        let Origin { span, .. } = origin;
        let calls = self.file.macros.calls.iter().map(|call| call.shown_line);
        Message {
            is_warning: false,
            file: self.assembler.sources[span.file as usize].name.clone(),
            lines: calls.chain([span.line]).collect(),
            column: 0,
            text: text.into(),
            span,
            help: None,
        }
    }

    pub(super) fn about(&self, token: &Token, text: impl Into<String>) -> Message {
        Message {
            column: token.column,
            span: self.span_of(token),
            ..self.about_line(token.origin, text)
        }
    }

    /// An error that starts with the token in quotes.
    pub(super) fn quoting(&self, token: &Token, text: &str) -> Message {
        self.about(token, format!("\"{}\"{text}", token.shown()))
    }

    pub(super) fn complain(&mut self, token: &Token, text: &str) {
        self.messages.add(self.quoting(token, text));
    }

    /// Ends assembly where MARS would run out of memory or time.
    pub(super) fn give_up(&mut self, origin: Origin, text: &str) {
        self.messages.add(self.about_line(origin, text));
        self.messages.errors = MAX_ERRORS + 1;
    }

    /// Where `token` is in its file; the whole line, if a substitution has moved it.
    pub(super) fn span_of(&self, token: &Token) -> Span {
        let line = token.origin.span;
        let start = line.start + token.column - 1;
        let exact @ Range { end, .. } = start..start + token.text.len();
        let text = &self.assembler.sources[line.file as usize].text[..line.end];
        if text.get(exact) == Some(&token.text) { Span { start, end, ..line } } else { line }
    }
}

pub fn diagnostics(messages: Vec<Message>) -> Vec<Diagnostic> {
    let mut report = Report::default();
    for Message { is_warning, text, span, help, .. } in messages {
        // Some messages repeat the source line first.
        let said = text.lines().last().unwrap_or_default().replace(char::is_control, " ");
        if is_warning {
            report.warn(Problem { span, message: format!("MARS would warn: {said}"), help });
        } else {
            report.error(Problem {
                span,
                message: format!("MARS would refuse this: {said}"),
                help,
            });
        }
    }
    report.into_diagnostics()
}
