//! Statements.

use hirc_source::Diagnostic;
use smallvec::SmallVec;

use super::Parser;
use super::ast::{Attributes, Block, Expr, For, Stmt, StmtKind};
use crate::preprocess::token::Kind;
use crate::report::{Reported, Result};

impl<'a> Parser<'a, '_> {
    /// `block = "{" block-item* "}"`
    pub(super) fn block(&mut self) -> Result<Block<'a>> {
        let open = self.span();
        self.expect(Kind::LBrace)?;
        self.scoped(|parser| {
            let mut items = SmallVec::<[&Stmt; 8]>::new();
            while !parser.eat(Kind::RBrace) {
                if parser.kind() == Kind::End {
                    let reported = parser.report.error(open, "this `{` has no `}`");
                    return Err(parser.stop(reported));
                }
                items.extend(parser.recovering(Self::block_item)?);
            }
            Ok(Block { items: parser.arena.alloc_slice_copy(&items), end: parser.previous().span })
        })
    }

    /// `block-item = declaration | static-assert | using | statement`
    fn block_item(&mut self) -> Result<&'a Stmt<'a>> {
        while self.eat(Kind::Extension) {}
        let start = self.at;
        self.attributes(&mut Attributes::default())?;
        let span = self.span();
        let kind = if self.kind() == Kind::StaticAssert {
            StmtKind::Assertion(self.assertion()?)
        } else if self.using_directive()? {
            StmtKind::Empty
        } else if self.refuse_cpp().map(|()| self.starts_declaration())? {
            // The attributes were the declaration's.
            self.at = start;
            self.local_declaration()?
        } else {
            return self.statement();
        };
        Ok(self.arena.alloc(Stmt { kind, span }))
    }

    fn statement(&mut self) -> Result<&'a Stmt<'a>> {
        let span = self.span();
        let kind = self.nested(Self::statement_kind)?;
        Ok(self.arena.alloc(Stmt { kind, span }))
    }

    /// ```text
    /// statement = block | if | for | jump ";" | expression? ";"
    ///           | ("switch" | "while") "(" expression ")" statement
    ///           | "do" statement "while" "(" expression ")" ";"
    ///           | ("case" range | "default" | name) ":" statement
    /// ```
    fn statement_kind(&mut self) -> Result<StmtKind<'a>> {
        if self.kind() == Kind::LBrace {
            return self.block().map(StmtKind::Block);
        }
        if self.at_cpp_statement() {
            return self.scoped(Self::cpp_statement);
        }
        if self.is_cpp() && self.starts_declaration() {
            return self.declaration_as_body();
        }
        self.skip_std_prefix();
        if self.kind() == Kind::Identifier && self.peek(1).kind == Kind::Colon {
            return Ok(StmtKind::Label(self.ident()?, self.labelled()?));
        }
        let kind = match self.advance().kind {
            Kind::Semicolon => return Ok(StmtKind::Empty),
            // Each selection or loop is a scope, and so is its body.
            Kind::If => return self.scoped(Self::if_statement),
            Kind::For => return self.scoped(Self::for_statement),
            Kind::Switch => {
                return self.scoped(|it| Ok(StmtKind::Switch(it.condition()?, it.body()?)));
            }
            Kind::While => {
                return self.scoped(|it| Ok(StmtKind::While(it.condition()?, it.body()?)));
            }
            Kind::Case => return Ok(StmtKind::Case(Some(self.range()?), self.labelled()?)),
            Kind::Default => return Ok(StmtKind::Case(None, self.labelled()?)),
            Kind::Do => {
                let body = self.body()?;
                self.expect(Kind::While)?;
                StmtKind::DoWhile(body, self.scoped(Self::condition)?)
            }
            Kind::Goto if self.kind() == Kind::Star => {
                return Err(self.report.unsupported(self.span(), "computed `goto`"));
            }
            Kind::Goto => StmtKind::Goto(self.ident()?),
            Kind::Break => StmtKind::Break,
            Kind::Continue => StmtKind::Continue,
            Kind::Return => StmtKind::Return(self.optional_expression(Kind::Semicolon)?),
            Kind::End => return Err(self.expected("a statement")),
            _ => {
                self.at -= 1;
                self.expression_statement()?
            }
        };
        self.semicolon()?;
        Ok(kind)
    }

    fn expression_statement(&mut self) -> Result<StmtKind<'a>> {
        if self.kind() == Kind::Else {
            let error = Diagnostic::error("this `else` has no `if`").at(self.span());
            let help =
                "several statements after `if` need braces, and no `;` follows the condition";
            return Err(self.report.fail(error.help(help)));
        }
        if self.kind() == Kind::Asm || self.at_plain_asm() {
            return Err(self.refuse_asm());
        }
        if self.starts_declaration() {
            return Err(self
                .report
                .error(self.span(), "a declaration here needs braces around it"));
        }
        self.expression().map(StmtKind::Expr)
    }

    /// `asm` is an ordinary name in standard C.
    fn at_plain_asm(&self) -> bool {
        let next = (self.peek(1).kind, self.peek(2).kind);
        matches!(next, (Kind::Volatile, _) | (Kind::LParen, Kind::String))
            && self.text(self.token()) == "asm"
    }

    pub(super) fn refuse_asm(&mut self) -> Reported {
        let error = Diagnostic::error("hirc does not support inline assembly").at(self.span());
        self.report
            .fail_once(error.help("write a function in a .s file, and give both files to hirc"))
    }

    /// What follows a label. Like C23 and GCC, it allows a declaration or the end of the block.
    fn labelled(&mut self) -> Result<&'a Stmt<'a>> {
        self.expect(Kind::Colon)?;
        self.attributes(&mut Attributes::default())?;
        if self.kind() == Kind::RBrace || self.starts_declaration() {
            let span = self.previous().span;
            if !self.is_cpp() {
                self.report.warning(span, "C99 needs a statement after a label; `;` is enough");
            }
            return Ok(self.arena.alloc(Stmt { kind: StmtKind::Empty, span }));
        }
        self.statement()
    }

    pub(super) fn body(&mut self) -> Result<&'a Stmt<'a>> {
        self.scoped(Self::statement)
    }

    fn condition(&mut self) -> Result<&'a Expr<'a>> {
        self.parenthesised(Self::expression)
    }

    pub(super) fn optional_expression(&mut self, end: Kind) -> Result<Option<&'a Expr<'a>>> {
        (self.kind() != end).then(|| self.expression()).transpose()
    }

    /// `if = "if" "(" expression ")" statement ("else" statement)?`
    fn if_statement(&mut self) -> Result<StmtKind<'a>> {
        let cond = self.condition()?;
        let written =
            self.kind() == Kind::Semicolon && self.span().start == self.previous().span.end;
        let then = self.body()?;
        let otherwise = self.eat(Kind::Else).then(|| self.body()).transpose()?;
        if written && otherwise.is_none() {
            self.report.warning(then.span, "this `;` is the whole body of the `if`");
        }
        Ok(StmtKind::If(cond, then, otherwise))
    }

    /// `for = "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement`
    fn for_statement(&mut self) -> Result<StmtKind<'a>> {
        self.expect(Kind::LParen)?;
        let span = self.span();
        let kind = if self.starts_declaration() {
            StmtKind::Declaration(self.declaration()?)
        } else {
            let init = self.optional_expression(Kind::Semicolon)?;
            self.expect(Kind::Semicolon)?;
            init.map_or(StmtKind::Empty, StmtKind::Expr)
        };
        let init = self.arena.alloc(Stmt { kind, span });
        let cond = self.optional_expression(Kind::Semicolon)?;
        self.expect(Kind::Semicolon)?;
        let step = self.optional_expression(Kind::RParen)?;
        self.expect(Kind::RParen)?;
        let body = self.body()?;
        Ok(StmtKind::For(self.arena.alloc(For {
            init,
            cond,
            step,
            body,
            end: self.previous().span,
        })))
    }
}
