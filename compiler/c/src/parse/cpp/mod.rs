//! The syntax that C++ adds. The C parser turns here at the few places where the two differ.
//!
//! C++'s own keywords are not reserved. Each is a keyword only while the program has not declared
//! it, so C with a variable named `new` or `class` still compiles in a `.cpp` file.

pub mod ast;
mod declaration;
mod expr;
pub mod library;
mod stmt;
mod tokens;

use bumpalo::Bump;
use hirc_source::Span;

use super::{Meaning, Parser, Unit};
use crate::names::Names;
use crate::preprocess::token::{Kind, Token};
use crate::report::{Reported, Reporter, Result};

/// What the parser has seen in a C++ file.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// It names something that changes how a stream formats, such as `setw`.
    pub formats: bool,
    /// Its own text has `using namespace std;` or `using std::name;`.
    pub opens_std: bool,
}

/// Parses a translation unit of C++.
pub fn unit<'a>(
    tokens: Vec<Token>,
    arena: &'a Bump,
    names: &mut Names<'a>,
    report: &mut Reporter,
) -> Result<Unit<'a>> {
    let (tokens, facts) = tokens::prepare(tokens, names, report);
    let mut parser = Parser::new(tokens, arena, names, report)?;
    parser.cpp = Some(facts);
    for name in library::TYPES.split(' ') {
        parser.meanings[parser.names.intern(name)] = Meaning::Type;
    }
    parser.unit()
}

impl<'a> Parser<'a, '_> {
    pub fn is_cpp(&self) -> bool {
        self.cpp.is_some()
    }

    /// The word here, if this is C++ and the program has given it no meaning of its own.
    fn free_word(&self) -> Option<&'a str> {
        (self.is_cpp() && self.is_unknown(self.token())).then(|| self.text(self.token()))
    }

    /// Whether the word here starts an expression, although a name follows it as one does a type.
    pub fn at_new_or_delete(&self) -> bool {
        matches!(self.free_word(), Some("new" | "delete"))
    }

    /// The missing part of C++ that starts here, if what follows shows that it is no variable.
    pub fn missing_here(&self) -> Option<&'static library::Missing> {
        use Kind::*;
        let word = self.free_word()?;
        let next = self.peek(1).kind;
        let is_literal = matches!(next, Number | Character | String);
        let follows_type = matches!(next, Lt | Amp | AmpAmp | Star | LBrace | Comma | RParen);
        (next >= Identifier || is_literal || follows_type).then(|| library::missing_type(word))?
    }

    pub fn refuse_missing(&mut self) -> Result<()> {
        self.missing_here().map_or(Ok(()), |missing| Err(self.refuse(missing)))
    }

    /// What follows a class or a `string` builds on it, so there is no sense in reading on.
    fn refuse(&mut self, missing: &library::Missing) -> Reported {
        self.refuse_at(missing, self.span())
    }

    fn refuse_at(&mut self, missing: &library::Missing, span: Span) -> Reported {
        let reported = self.report.fail(missing.error(self.text(self.token()), span));
        self.stop(reported)
    }
}
