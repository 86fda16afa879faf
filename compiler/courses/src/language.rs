//! The table of languages, and what a program in any of them can do.

use hirc_source::{Diagnostic, Diagnostics, FileId, Sources};

use crate::shared::Result;
use crate::{Outcome, Run, infix, nuiyap, simple, tinyc};

/// Every language, followed by the listing that its machine runs.
pub static LANGUAGES: &[Language] = &[
    Language::new("tinyc", "TinyC", &["pcode"], tinyc::load_source),
    Language::new("pcode", "Pcode", &["pcode"], tinyc::load_listing),
    Language::new("simple", "SIMPLE", &["quads", "object"], simple::load_source),
    Language::new("object", "SIMPLE object code", &["object"], simple::load_listing),
    Language::new("infix", "Infix", &["postfix", "stack"], infix::load_source),
    Language::new("stack", "Abstract stack code", &["postfix", "stack"], infix::load_listing),
    Language::new("nuiyap", "NUIYAP", &["model"], nuiyap::load_source),
    Language::new("model", "Model assembly", &["model"], nuiyap::load_listing),
];

/// Returns the error that stopped it, and reports the ones that it could read past.
type Loader = fn(&mut Input) -> Result<Box<dyn Program>>;

/// A source language, or a listing that can be read back in.
#[derive(Debug)]
pub struct Language {
    /// The name for `-x`.
    pub name: &'static str,
    /// The extension of its files, without the dot.
    pub extension: &'static str,
    /// The name for people.
    pub title: &'static str,
    /// The kinds that [`Program::listing`] accepts.
    pub listings: &'static [&'static str],
    load: Loader,
}

impl Language {
    const fn new(
        name: &'static str,
        title: &'static str,
        listings: &'static [&'static str],
        load: Loader,
    ) -> Language {
        Language { name, extension: name, title, listings, load }
    }

    /// Reads and checks a file. There is a program unless an error was reported.
    pub fn load(
        &self,
        sources: &Sources,
        file: FileId,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Program>> {
        let errors_before = diagnostics.error_count();
        let program = (self.load)(&mut Input { sources, file, options, diagnostics });
        let program = program.map_err(|error| diagnostics.push(error)).ok();
        program.filter(|_| diagnostics.error_count() == errors_before)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to use the better of two translations that a course teaches: above `-O0`.
    pub optimise: bool,
    /// The size of the data memory of SIMPLE's machine or the model machine, if not the default.
    pub memory_words: Option<u32>,
    /// Only a listing is wanted, so NUIYAP may use names that another file would define.
    pub listing_only: bool,
}

impl Options {
    /// Half of the heap that SPIM allows by default.
    const DEFAULT_MEMORY: u32 = 1 << 17;
    const MAX_MEMORY: u32 = 1 << 26;

    pub(crate) fn memory(&self) -> Result<u32> {
        match self.memory_words.unwrap_or(Options::DEFAULT_MEMORY) {
            words @ 1..=Options::MAX_MEMORY => Ok(words),
            words => Err(Diagnostic::error(format!(
                "the memory must have 1 to {} words, not {words}",
                Options::MAX_MEMORY
            ))),
        }
    }
}

/// A checked program.
pub trait Program: Send + Sync {
    /// One of the language's [`Language::listings`].
    fn listing(&self, kind: &str) -> Option<String>;

    /// Runs the program on its course's machine.
    fn run(&self, run: Run<'_>) -> Outcome;

    /// HIR with the same output, run-time errors and exit status.
    fn lower(&self) -> hirc_hir::Program;
}

/// The file being loaded.
pub(crate) struct Input<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub options: &'a Options,
    pub diagnostics: &'a mut Diagnostics,
}
