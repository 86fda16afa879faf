//! The table of languages, and what a program in any of them can do.

use hirc_source::{Diagnostic, Diagnostics, FileId, Sources};

use crate::{Outcome, Run};

/// Every language, followed by the listing that its machine runs.
pub static LANGUAGES: &[Language] = &[];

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
    load: fn(&Sources, FileId, &Options) -> Result<Box<dyn Program>, Diagnostic>,
}

impl Language {
    /// Reads and checks a file. There is a program unless an error was reported.
    pub fn load(
        &self,
        sources: &Sources,
        file: FileId,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Program>> {
        (self.load)(sources, file, options).map_err(|error| diagnostics.push(error)).ok()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to use the better of two translations that a course teaches: above `-O0`.
    pub optimise: bool,
    /// The size of the data memory of SIMPLE's machine or the model machine, if not the default.
    pub memory_words: Option<u32>,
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
