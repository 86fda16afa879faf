//! What each language is given to load, and what a program in any of them can do.

use hirc_host::Host;
use hirc_source::{Diagnostic, Diagnostics, FileId, Sources};

use super::Result;
use super::run::{Machine, Setup};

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

    /// The course's machine, about to run the program.
    fn start(&self, host: Host, setup: Setup) -> Box<dyn Machine>;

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
