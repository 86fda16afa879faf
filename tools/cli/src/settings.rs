//! The choices that shape a compilation.

use std::io::Write;

use hirc_source::{Charset, Diagnostic, Severity, Sources};

use crate::{Error, Language, Result};

/// Errors after this many are counted, but not shown.
const MAX_SHOWN: usize = 50;

#[derive(Clone, Default)]
pub struct Settings {
    /// The language of every input, whatever its extension.
    pub language: Option<Language>,
    pub charset: Option<Charset>,
    pub c: hirc_c::Options,
    /// The level, the checks and the target.
    pub back_end: hirc_mips::Options,
    pub dialect: hirc_sim::Dialect,
    pub delay_slots: bool,
    /// The size of the data memory of a course's machine.
    pub memory_words: Option<u32>,
    /// Only the model machine's listing is wanted, so names may be left for another file to define.
    pub listing_only: bool,
    pub warnings_are_errors: bool,
    /// Whether messages carry a terminal's colours.
    pub colour: bool,
}

impl Settings {
    /// Writes warnings to `log`. If there is an error, all the messages are the result instead.
    pub(crate) fn report<'a>(
        &self,
        sources: &Sources,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
        log: &mut dyn Write,
    ) -> Result<()> {
        let (mut text, mut errors) = (String::new(), 0);
        let render = if self.colour { Diagnostic::render_coloured } else { Diagnostic::render };
        for diagnostic in diagnostics {
            let is_warning = diagnostic.severity == Severity::Warning;
            if is_warning && self.c.warnings == hirc_c::Warnings::None {
                continue;
            }
            let mut diagnostic = diagnostic.clone();
            if !is_warning || self.warnings_are_errors {
                diagnostic.severity = Severity::Error;
                errors += 1;
            }
            if errors <= MAX_SHOWN {
                text += &render(&diagnostic, sources);
            }
        }
        if errors > MAX_SHOWN {
            text += &format!("hirc: and {} more errors\n", errors - MAX_SHOWN);
        }
        if errors > 0 { Err(Error::Input(text)) } else { Ok(log.write_all(text.as_bytes())?) }
    }
}
