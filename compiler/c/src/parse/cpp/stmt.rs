//! What C++ adds to statements: declarations in conditions, and `for` over an array.
//!
//! ```text
//! if (int n = f()) body      becomes   { int n = f(); if (n) body }
//! while (int n = f()) body   becomes   for (;;) { int n = f(); if (!n) break; body }
//! ```

use hirc_source::Span;

use super::ast::RangeFor;
use crate::parse::ast::UnaryOp;
use crate::parse::ast::{Block, Declaration, Expr, ExprKind, For, InitDeclarator, Stmt, StmtKind};
use crate::parse::declarator::Naming;
use crate::parse::{Meaning, Parser};
use crate::preprocess::token::Kind;
use crate::report::Result;

impl<'a> Parser<'a, '_> {
    /// Whether the statement here is one that only C++ has.
    pub fn at_cpp_statement(&mut self) -> bool {
        let keyword = self.kind();
        if !self.is_cpp() || self.peek(1).kind != Kind::LParen {
            return false;
        }
        let start = self.at;
        self.at += 2;
        let declares = self.starts_declaration()
            && !self.at_functional_cast(0)
            && !(self.is_unknown(self.token()) && self.peek(1).kind == Kind::Star);
        let found = match keyword {
            Kind::If | Kind::Switch | Kind::While => declares,
            Kind::For => {
                let mut kinds = self.tokens[self.at..].iter().map(|token| token.kind);
                let stops = [Kind::Colon, Kind::Semicolon, Kind::Eq, Kind::LBrace, Kind::Question];
                self.starts_declaration()
                    && kinds.find(|kind| stops.contains(kind)) == Some(Kind::Colon)
            }
            _ => false,
        };
        self.at = start;
        found
    }

    pub fn cpp_statement(&mut self) -> Result<StmtKind<'a>> {
        let keyword = self.advance();
        self.advance();
        let specifiers = self.specifiers()?;
        let declarator = self.declarator(Naming::Required)?;
        self.declare(declarator.name, Meaning::Value);
        if keyword.kind == Kind::For {
            self.expect(Kind::Colon)?;
            let range = self.expression()?;
            self.expect(Kind::RParen)?;
            let (body, end) = (self.body()?, self.previous().span);
            let header = RangeFor { specifiers, declarator, range, body, end };
            return Ok(StmtKind::RangeFor(self.arena.alloc(header)));
        }
        if self.kind() != Kind::LBrace {
            self.expect(Kind::Eq)?;
        }
        let declarators =
            self.arena.alloc([InitDeclarator { declarator, init: Some(self.initializer()?) }]);
        let declaration = self.arena.alloc(Declaration { specifiers, declarators });
        let declaration = self.stmt(StmtKind::Declaration(declaration), specifiers.span);
        let cond = match declarator.name {
            Some(name) if keyword.kind == Kind::While || !self.eat(Kind::Semicolon) => {
                self.node(ExprKind::Name(name), declarator.span)
            }
            _ => self.expression()?,
        };
        self.expect(Kind::RParen)?;
        let (body, span) = (self.body()?, keyword.span);
        let rest = match keyword.kind {
            Kind::While => return Ok(self.declaring_loop(declaration, cond, body, span)),
            Kind::Switch => StmtKind::Switch(cond, body),
            _ => StmtKind::If(cond, body, self.eat(Kind::Else).then(|| self.body()).transpose()?),
        };
        Ok(self.block_of(&[declaration, self.stmt(rest, span)]))
    }

    fn declaring_loop(
        &self,
        declaration: &'a Stmt<'a>,
        cond: &'a Expr<'a>,
        body: &'a Stmt<'a>,
        span: Span,
    ) -> StmtKind<'a> {
        let fails = self.arena.alloc(Expr { kind: ExprKind::Unary(UnaryOp::Not, cond), ..*cond });
        let test = self.stmt(StmtKind::If(fails, self.stmt(StmtKind::Break, span), None), span);
        let body = self.stmt(self.block_of(&[declaration, test, body]), span);
        let (init, end) = (self.stmt(StmtKind::Empty, span), self.previous().span);
        StmtKind::For(self.arena.alloc(For { init, cond: None, step: None, body, end }))
    }

    /// A declaration may be the whole body of an `if` or a loop.
    pub fn declaration_as_body(&mut self) -> Result<StmtKind<'a>> {
        let span = self.span();
        let declaration = StmtKind::Declaration(self.declaration()?);
        Ok(self.block_of(&[self.stmt(declaration, span)]))
    }

    fn stmt(&self, kind: StmtKind<'a>, span: Span) -> &'a Stmt<'a> {
        self.arena.alloc(Stmt { kind, span })
    }

    /// A block that ends at the last token read.
    fn block_of(&self, items: &[&'a Stmt<'a>]) -> StmtKind<'a> {
        let items = self.arena.alloc_slice_copy(items);
        StmtKind::Block(Block { items, end: self.previous().span })
    }
}
