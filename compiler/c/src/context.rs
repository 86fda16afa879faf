//! What every stage of one compilation shares.

use std::path::Path;

use bumpalo::Bump;
use hirc_source::{FileId, Sources};
use rustc_hash::FxHashMap;

use crate::link::Headers;
use crate::names::Names;
use crate::report::Reporter;
use crate::{MacroOption, Options};

pub struct Context<'a> {
    /// Holds both trees, which are freed together when the compilation ends.
    pub arena: &'a Bump,
    pub names: Names<'a>,
    pub sources: &'a mut Sources,
    pub options: &'a Options,
    pub report: Reporter,
    /// The macros under which the library is compiled.
    pub library_macros: Vec<MacroOption>,
    pub library_headers: Headers<'a>,
    /// The headers and library sources read so far, by name.
    pub files: FxHashMap<String, FileId>,
}

impl<'a> Context<'a> {
    pub fn new(arena: &'a Bump, sources: &'a mut Sources, options: &'a Options) -> Context<'a> {
        let (names, report) = (Names::new(arena), Reporter::new(options.warnings));
        let (library_macros, library_headers, files) = Default::default();
        Context { arena, names, sources, options, report, library_macros, library_headers, files }
    }

    /// Whether a source file is C++, by its name or because the options define `__cplusplus`.
    pub fn is_cpp(&self, file: FileId) -> bool {
        let extension = Path::new(self.sources.file(file).name()).extension().unwrap_or_default();
        let by_name =
            ["cpp", "cc", "cxx", "c++", "cp"].iter().any(|cpp| extension.eq_ignore_ascii_case(cpp));
        !self.report.is_builtin(file)
            && (by_name || self.options.macros.contains(&MacroOption::cpp()))
    }

    /// The file for a text that ships with the compiler. Its name is shown in angle brackets.
    pub fn builtin_file(&mut self, name: &str, text: &str) -> FileId {
        *self.files.entry(format!("<{name}>")).or_insert_with_key(|name| {
            let file = self.sources.add(name, text);
            self.report.mark_builtin(file);
            file
        })
    }
}
