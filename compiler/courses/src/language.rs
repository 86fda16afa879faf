//! The table of languages.

use hirc_source::{Diagnostics, FileId, Sources};

use crate::shared::Result;
use crate::shared::program::{Input, Options, Program};
use crate::{infix, nuiyap, simple, tinyc};

/// Every language, followed by the listing that its machine runs.
pub static LANGUAGES: &[Language] = &[
    Language::new("tinyc", &["pcode"], tinyc::load_source),
    Language::new("pcode", &["pcode"], tinyc::load_listing),
    Language::new("simple", &["quads", "object"], simple::load_source),
    Language::new("object", &["object"], simple::load_listing),
    Language::new("infix", &["postfix", "stack"], infix::load_source),
    Language::new("stack", &["postfix", "stack"], infix::load_listing),
    Language::new("nuiyap", &["model"], nuiyap::load_source),
    Language::new("model", &["model"], nuiyap::load_listing),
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
    /// The kinds that [`Program::listing`] accepts.
    pub listings: &'static [&'static str],
    load: Loader,
}

impl Language {
    const fn new(name: &'static str, listings: &'static [&'static str], load: Loader) -> Language {
        Language { name, extension: name, listings, load }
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
