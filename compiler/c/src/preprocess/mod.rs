//! The preprocessor: from a file to the tokens that the parser reads.
//!
//! Tokens are pulled through three layers. `file_token` reads the innermost open file and obeys
//! directives. `raw_token` puts the results of macro expansion in front of that. `expanded_token`
//! replaces macros until it meets a token that is not one. Every token passes through all three,
//! so they are inlined into one loop.

mod condition;
mod define;
mod directive;
mod expand;
mod include;
pub mod lexer;
mod print;
mod raw;
mod splice;
pub mod stray;
pub mod token;

use std::path::PathBuf;

use cranelift_entity::SecondaryMap;
use hirc_source::{Diagnostic, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Context;
use crate::names::Name;
use crate::report::Result;
use crate::{MacroOption, limits};
use define::Macro;
use directive::Conditional;
use expand::Pending;
use lexer::Lexer;
pub use print::print;
use token::{Kind, Token};

/// What is left of preprocessing a file, for the next to go on from.
#[derive(Clone, Default)]
pub struct Macros<'a> {
    defined: SecondaryMap<Name, Option<&'a Macro<'a>>>,
    /// The library's files that defined them. The library reads none twice.
    library_files: FxHashSet<FileId>,
}

/// The tokens of a translation unit, ending with `End`.
pub fn tokens<'a>(
    cx: &mut Context<'a>,
    file: FileId,
    known: &mut Macros<'a>,
) -> Result<Vec<Token>> {
    let errors = cx.report.error_count();
    let mut tokens = Vec::with_capacity(cx.sources.file(file).text().len() / 2);
    let mut preprocessor = Preprocessor::new(cx, std::mem::take(known));
    preprocessor.open_unit(file)?;
    loop {
        let token = preprocessor.expanded_token()?;
        tokens.push(token);
        if token.kind == Kind::End {
            break;
        }
        if tokens.len() > limits::TOKENS {
            let message = format!("the file has more than {} tokens", limits::TOKENS);
            return Err(cx.report.error(token.span, message));
        }
    }
    *known = Macros { defined: preprocessor.macros, library_files: preprocessor.library_files };
    cx.report.clean_since(errors)?;
    Ok(tokens)
}

struct Preprocessor<'a, 'c> {
    cx: &'c mut Context<'a>,
    /// The file being read, and below it those that include it.
    files: Vec<OpenFile<'a>>,
    /// Files marked `#pragma once`.
    once: FxHashSet<PathBuf>,
    /// Empty unless the library is being read.
    library_files: FxHashSet<FileId>,
    included_bytes: usize,
    macros: SecondaryMap<Name, Option<&'a Macro<'a>>>,
    /// Definitions kept by `#pragma push_macro`.
    saved_macros: FxHashMap<Name, Vec<Option<&'a Macro<'a>>>>,
    /// The macros whose expansions are being read, which must not expand again.
    active: SecondaryMap<Name, bool>,
    /// What comes before the rest of the file, last first.
    pending: Vec<Pending>,
    /// `defined` is an operator, as it is in `#if`.
    in_condition: bool,
    depth: u32,
    work: usize,
    counter: u32,
}

struct OpenFile<'a> {
    id: FileId,
    lexer: Lexer<'a>,
    conditionals: Vec<Conditional>,
    /// What `#line` has added to line numbers, and the string that it gave as the name.
    line_shift: i64,
    presumed_name: Option<Name>,
}

impl<'a, 'c> Preprocessor<'a, 'c> {
    fn new(cx: &'c mut Context<'a>, known: Macros<'a>) -> Self {
        Preprocessor {
            cx,
            files: Vec::new(),
            once: FxHashSet::default(),
            included_bytes: 0,
            library_files: known.library_files,
            macros: known.defined,
            saved_macros: FxHashMap::default(),
            active: SecondaryMap::new(),
            pending: Vec::new(),
            in_condition: false,
            depth: 0,
            work: 0,
            counter: 0,
        }
    }

    /// Stacks the file, and on top of it everything that is read first.
    fn open_unit(&mut self, file: FileId) -> Result<()> {
        self.open(file);
        if self.cx.report.is_builtin(file) {
            let goes_on = !self.library_files.is_empty();
            self.library_files.insert(file);
            if goes_on {
                return Ok(());
            }
            self.open_options("library options", &self.cx.library_macros.clone())?;
        } else {
            self.open_forced_includes()?;
            self.open_options("command line", &self.cx.options.macros)?;
            if self.cx.is_cpp(file) {
                self.open_options("C++", &[MacroOption::cpp()])?;
            }
            let types = self.cx.builtin_file("built-in types", include_str!("type_macros.h"));
            self.open(types);
        }
        self.define_dynamic_macros();
        let predefined = self.cx.builtin_file("built-in", include_str!("predefined.h"));
        self.open(predefined);
        Ok(())
    }

    fn open(&mut self, id: FileId) {
        let source = self.files.first().map_or(id, |source| source.id);
        let new = if self.cx.is_cpp(source) { Lexer::for_cpp } else { Lexer::new };
        let lexer = new(self.cx.arena, id, self.cx.sources.file(id).text());
        let conditionals = Vec::new();
        self.files.push(OpenFile { id, lexer, conditionals, line_shift: 0, presumed_name: None });
    }

    fn file(&mut self) -> &mut OpenFile<'a> {
        self.files.last_mut().expect("the source file is never closed")
    }

    fn lex(&mut self) -> Token {
        let innermost = self.files.len() - 1;
        self.files[innermost].lexer.next(&mut self.cx.names)
    }

    fn lex_in_line(&mut self) -> Option<Token> {
        self.files.last_mut()?.lexer.next_in_line(&mut self.cx.names)
    }

    fn text(&self, token: Token) -> &'a str {
        self.cx.names.text(token.text)
    }

    /// The next token of the open files that is not part of a directive.
    #[inline(always)]
    fn file_token(&mut self) -> Result<Token> {
        loop {
            let token = self.lex();
            match token.kind {
                Kind::Hash if token.starts_line => {
                    if let Some(pragma) = self.directive(token)? {
                        return Ok(pragma);
                    }
                }
                Kind::End if self.close_file() => {}
                _ => return Ok(token),
            }
        }
    }

    /// Returns to the file that included this one, and tells whether there is one.
    fn close_file(&mut self) -> bool {
        if let Some(open) = std::mem::take(&mut self.file().conditionals).pop() {
            self.cx.report.error(open.span, "this conditional has no `#endif`");
        }
        self.files.len() > 1 && self.files.pop().is_some()
    }

    /// Counts the work of macro expansion, which can grow exponentially.
    fn spend(&mut self, amount: usize, span: Span) -> Result<()> {
        self.work += amount;
        if self.work > limits::MACRO_WORK {
            let message = format!("macros expand to more than {} tokens", limits::MACRO_WORK);
            return Err(self.cx.report.fail(Diagnostic::error(message).at(span)));
        }
        Ok(())
    }
}
