//! The choices that shape a compilation.

use std::sync::Arc;

use hirc_source::{Charset, Diagnostic, Severity, Sources};

use crate::{Error, Language, Message, Messages, Result};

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
    pub assembly: hirc_sim::Rules,
    /// Lets `.include` reach assembly files in other folders. A submission could read its neighbours that way.
    pub shares_assembly: bool,
    /// The size of the data memory of a course's machine.
    pub memory_words: Option<u32>,
    /// Only the model machine's listing is wanted, so names may be left for another file to define.
    pub listing_only: bool,
    pub warnings_are_errors: bool,
    /// A grader will call functions and look at variables, so all that is not `static` keeps its name
    /// and the o32 convention, and there need be no `main`.
    pub keep_names: bool,
}

impl Settings {
    /// The options of the C front end, with the language that `-x` names.
    pub fn c_options(&self) -> hirc_c::Options {
        let mut options = self.c.clone();
        options
            .macros
            .extend(matches!(self.language, Some(Language::Cpp)).then(hirc_c::MacroOption::cpp));
        options
    }

    /// The warnings that are wanted. If there is an error, all the messages are the error instead.
    pub(crate) fn sift<'a>(
        &self,
        sources: &Arc<Sources>,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    ) -> Result<Messages> {
        let (mut messages, mut has_failed) = (Messages::default(), false);
        for diagnostic in diagnostics {
            let is_warning = diagnostic.severity == Severity::Warning;
            if is_warning && self.c.warnings == hirc_c::Warnings::None {
                continue;
            }
            let mut diagnostic = diagnostic.clone();
            if !is_warning || self.warnings_are_errors {
                (diagnostic.severity, has_failed) = (Severity::Error, true);
            }
            messages.0.push(Message { diagnostic, sources: sources.clone() });
        }
        if has_failed { Err(Error::Input(messages)) } else { Ok(messages) }
    }
}
