//! The parser: recursive descent from tokens to a syntax tree.
//!
//! All it knows of meaning is which names are types, since `a * b;` cannot be read without that.

pub mod ast;
pub mod cpp;
mod declaration;
mod declarator;
mod expr;
mod literal;
mod pragma;
mod recover;
mod specifiers;
mod stmt;

use bumpalo::Bump;
use cranelift_entity::SecondaryMap;
use hirc_source::Span;
use rustc_hash::FxHashSet;

use crate::limits;
use crate::names::{Name, Names};
use crate::preprocess::stray;
use crate::preprocess::token::{Kind, Token};
use crate::report::{Reported, Reporter, Result};
use crate::types::CUSTOMARY_TYPES;
use ast::{Expr, Ident, Item};
use pragma::Packing;

pub use recover::keywords;

/// A translation unit. It lacks the statements and declarations that had syntax errors.
pub struct Unit<'a> {
    pub items: Vec<Item<'a>>,
    /// Names in the parts that were left out, which may have been declared there.
    pub skipped: FxHashSet<Name>,
    /// `None` for C.
    pub cpp: Option<cpp::Facts>,
}

/// Which names are types at the end of a file, for the next to go on from.
#[derive(Clone, Default)]
pub struct Meanings(SecondaryMap<Name, Meaning>);

/// Parses a translation unit. It fails only when there is no sense in checking what was read.
pub fn unit<'a>(
    tokens: Vec<Token>,
    arena: &'a Bump,
    names: &mut Names<'a>,
    report: &mut Reporter,
    known: &mut Meanings,
) -> Result<Unit<'a>> {
    let mut parser = Parser::new(tokens, arena, names, report)?;
    parser.meanings = std::mem::take(&mut known.0);
    let unit = parser.unit();
    known.0 = parser.meanings;
    unit
}

/// Parses tokens that are one expression.
pub fn expression<'a>(
    tokens: Vec<Token>,
    arena: &'a Bump,
    names: &mut Names<'a>,
    report: &mut Reporter,
) -> Result<&'a Expr<'a>> {
    let mut parser = Parser::new(tokens, arena, names, report)?;
    let expr = parser.expression()?;
    if parser.kind() == Kind::End { Ok(expr) } else { Err(parser.expected("an operator")) }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Meaning {
    #[default]
    Undeclared,
    Value,
    Type,
}

struct Parser<'a, 'p> {
    tokens: Vec<Token>,
    at: usize,
    /// Where the latest statement or declaration starts.
    opening: usize,
    arena: &'a Bump,
    names: &'p mut Names<'a>,
    report: &'p mut Reporter,
    meanings: SecondaryMap<Name, Meaning>,
    /// The meanings that declarations have replaced, to be restored when their scopes end.
    shadowed: Vec<(Name, Meaning)>,
    packing: Packing,
    skipped: FxHashSet<Name>,
    /// The names of each `using std::name;` so far, and whether `using namespace std;` has come.
    using: FxHashSet<Name>,
    using_std: bool,
    /// `None` for C.
    cpp: Option<cpp::Facts>,
    depth: u32,
    /// Whether the file has as many `}` as `{`, once that has been asked.
    braces_match: Option<bool>,
    /// An error has left nothing to go on from.
    stopped: bool,
}

impl<'a, 'p> Parser<'a, 'p> {
    fn new(
        mut tokens: Vec<Token>,
        arena: &'a Bump,
        names: &'p mut Names<'a>,
        report: &'p mut Reporter,
    ) -> Result<Self> {
        let errors = report.error_count();
        let mut packing = Packing::default();
        if tokens
            .iter()
            .any(|token| matches!(token.kind, Kind::Stray | Kind::Unterminated | Kind::Pragma))
        {
            for &token in &tokens {
                if matches!(token.kind, Kind::Stray | Kind::Unterminated) && !report.is_full() {
                    report.fail(stray::explain(token, names));
                }
            }
            packing = Packing::extract(&mut tokens, names, report);
        }
        report.clean_since(errors)?;
        let (meanings, shadowed, skipped, using, using_std) = Default::default();
        let (at, opening, depth, stopped) = (0, 0, 0, false);
        Ok(Parser {
            tokens,
            at,
            opening,
            arena,
            names,
            report,
            meanings,
            shadowed,
            packing,
            skipped,
            using,
            using_std,
            cpp: None,
            depth,
            braces_match: None,
            stopped,
        })
    }

    fn unit(&mut self) -> Result<Unit<'a>> {
        for name in ["bool", "__builtin_va_list"].into_iter().chain(CUSTOMARY_TYPES.map(|it| it.0))
        {
            self.meanings[self.names.intern(name)] = Meaning::Type;
        }
        let mut items = Vec::new();
        while self.kind() != Kind::End {
            items.extend(self.recovering(Parser::item)?.flatten());
        }
        Ok(Unit { items, skipped: std::mem::take(&mut self.skipped), cpp: self.cpp })
    }

    fn token(&self) -> Token {
        self.tokens[self.at]
    }

    fn kind(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    fn text(&self, token: Token) -> &'a str {
        self.names.text(token.text)
    }

    /// From `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    fn advance(&mut self) -> Token {
        let token = self.token();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        // Not `at += usize::from(found)`: rustc 1.95 miscompiles that when it optimises.
        if self.kind() != kind {
            return false;
        }
        self.at += 1;
        true
    }

    fn expect(&mut self, kind: Kind) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(&format!("`{}`", kind.spelling()))) }
    }

    fn ident(&mut self) -> Result<Ident> {
        self.optional_ident().ok_or_else(|| self.expected("a name"))
    }

    fn optional_ident(&mut self) -> Option<Ident> {
        let token = self.token();
        self.eat(Kind::Identifier).then_some(Ident { name: token.text, span: token.span })
    }

    /// `"(" inner ")"`
    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect(Kind::LParen)?;
        let result = inner(self)?;
        self.expect(Kind::RParen)?;
        Ok(result)
    }

    /// `item ("," item)*`
    fn list<T: Copy>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<&'a [T]> {
        let mut items = smallvec::SmallVec::<[T; 4]>::new();
        loop {
            items.push(item(self)?);
            if !self.eat(Kind::Comma) {
                return Ok(self.arena.alloc_slice_copy(&items));
            }
        }
    }

    /// `(item ("," item)* ","?)? "}"`
    fn list_to_brace<T: Copy>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<&'a [T]> {
        let mut items = Vec::new();
        while !self.eat(Kind::RBrace) {
            items.push(item(self)?);
            if !self.eat(Kind::Comma) && self.kind() != Kind::RBrace {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(self.arena.alloc_slice_copy(&items))
    }

    /// Every cycle of the grammar passes through here, which bounds the recursion.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::NESTING {
            let reported = self.report.too_deep(self.span());
            return Err(self.stop(reported));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn stop(&mut self, reported: Reported) -> Reported {
        self.stopped = true;
        reported
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.shadowed.len();
        let result = parse(self);
        for (name, meaning) in self.shadowed.drain(start..).rev() {
            self.meanings[name] = meaning;
        }
        result
    }

    fn declare(&mut self, name: Option<Name>, meaning: Meaning) {
        if let Some(name) = name {
            self.shadowed.push((name, std::mem::replace(&mut self.meanings[name], meaning)));
        }
    }
}
