//! Statements.

use hirc_source::Span;

use super::build::statement;
use super::convert::Purpose;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, StmtKind as Syntax, Storage};
use crate::report::Result;
use crate::tree::{ExprKind, Label, Loop, Stmt, StmtKind};
use crate::types::Type;

const NOTHING: StmtKind = StmtKind::Block(&[]);

impl<'a> Checker<'a, '_> {
    pub(super) fn block_items(&mut self, items: &[&ast::Stmt<'a>], out: &mut Vec<Stmt<'a>>) {
        for item in items {
            match item.kind {
                Syntax::Declaration(declaration) => self.declaration(declaration, out),
                Syntax::Function(function) => _ = self.nested_function(function, out),
                _ => out.push(self.statement(item)),
            }
        }
    }

    /// A statement with an error does nothing.
    pub(super) fn statement(&mut self, stmt: &ast::Stmt<'a>) -> Stmt<'a> {
        let kind = self.nested(stmt.span, |checker| checker.statement_kind(stmt));
        Stmt { kind: kind.unwrap_or(NOTHING), span: stmt.span }
    }

    /// The body of a selection or loop, which is a block of its own too.
    pub(super) fn body(&mut self, stmt: &ast::Stmt<'a>) -> Stmt<'a> {
        self.scoped(stmt.span, |checker| checker.statement(stmt))
    }

    fn statement_kind(&mut self, stmt: &ast::Stmt<'a>) -> Result<StmtKind<'a>> {
        let span = stmt.span;
        match stmt.kind {
            Syntax::Empty => Ok(NOTHING),
            Syntax::Declaration(_) | Syntax::Function(_) => {
                unreachable!("a declaration is only ever a block's item")
            }
            Syntax::Assertion(assertion) => self.assertion(assertion).map(|()| NOTHING),
            Syntax::Expr(expr) => self.expression_statement(expr).map(StmtKind::Expr),
            Syntax::Block(block) => Ok(self.scoped(block.end, |checker| {
                let mut stmts = Vec::with_capacity(block.items.len());
                checker.block_items(block.items, &mut stmts);
                checker.block(&stmts)
            })),
            // Each selection or loop is a block, even without braces (C99 6.8.4 and 6.8.5).
            Syntax::If(cond, then, otherwise) => self.scoped(span, |checker| {
                let (cond, then) = (checker.condition(cond), checker.body(then));
                let otherwise = otherwise.map(|arm| &*checker.cx.arena.alloc(checker.body(arm)));
                Ok(StmtKind::If(cond?, checker.cx.arena.alloc(then), otherwise))
            }),
            Syntax::While(cond, body) => {
                self.scoped(span, |checker| checker.repetition(Some(cond), None, body, true))
            }
            Syntax::DoWhile(body, cond) => {
                self.scoped(span, |checker| checker.repetition(Some(cond), None, body, false))
            }
            Syntax::For(header) => {
                self.scoped(header.end, |checker| checker.for_loop(header, span))
            }
            Syntax::RangeFor(header) => {
                self.scoped(header.end, |checker| checker.range_for(header, span))
            }
            Syntax::Switch(value, body) => self.scoped(span, |checker| checker.switch(value, body)),
            Syntax::Case(range, body) => {
                let label = self.case(range, span);
                self.labelled(label, body, span)
            }
            Syntax::Label(name, body) => {
                let label = self.define_label(name);
                self.labelled(label, body, span)
            }
            Syntax::Goto(target) => Ok(StmtKind::Goto(self.goto(target))),
            Syntax::Break => match self.jumps().breaks.last() {
                Some(&label) => Ok(StmtKind::Goto(label)),
                None => Err(self.error(span, "`break` is not inside a loop or `switch`")),
            },
            Syntax::Continue => match self.jumps().continues.last() {
                Some(&label) => Ok(StmtKind::Goto(label)),
                None => Err(self.error(span, "`continue` is not inside a loop")),
            },
            Syntax::Return(value) => self.return_statement(value, span),
        }
    }

    fn block(&self, stmts: &[Stmt<'a>]) -> StmtKind<'a> {
        StmtKind::Block(self.cx.arena.alloc_slice_copy(stmts))
    }

    fn labelled(
        &mut self,
        label: Result<Label>,
        body: &ast::Stmt<'a>,
        span: Span,
    ) -> Result<StmtKind<'a>> {
        let body = self.statement(body);
        Ok(self.block(&[Stmt { kind: StmtKind::Label(label?), span }, body]))
    }

    fn expression_statement(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let checked = self.effect(expr)?;
        match expr.kind {
            ast::ExprKind::Binary(BinaryOp::Eq, ..) => {
                self.warning_with_help(
                    expr.span,
                    "the result of this comparison is not used",
                    "`=` assigns",
                );
            }
            ast::ExprKind::Name(_)
                if checked
                    .addressed()
                    .is_some_and(|of| self.types().signature(of.ty).is_some()) =>
            {
                self.warning_with_help(
                    expr.span,
                    "this function is not called",
                    "a call needs `()`",
                );
            }
            _ => {}
        }
        Ok(checked)
    }

    fn for_loop(&mut self, header: &ast::For<'a>, span: Span) -> Result<StmtKind<'a>> {
        if let Syntax::Declaration(declaration) = header.init.kind {
            let is_function = |each: &ast::InitDeclarator| {
                matches!(each.declarator.derivations.last(), Some(ast::Derivation::Function(_)))
            };
            let storage = declaration.specifiers.storage;
            if !matches!(storage, None | Some(Storage::Auto | Storage::Register))
                || declaration.declarators.iter().any(is_function)
            {
                self.error(
                    declaration.specifiers.span,
                    "`for` can declare only plain local variables",
                );
            }
        }
        let mut stmts = Vec::with_capacity(2);
        self.block_items(&[header.init], &mut stmts);
        stmts.push(Stmt {
            kind: self.repetition(header.cond, header.step, header.body, true)?,
            span,
        });
        Ok(self.block(&stmts))
    }

    pub(super) fn repetition(
        &mut self,
        cond: Option<&ast::Expr<'a>>,
        step: Option<&ast::Expr<'a>>,
        body: &ast::Stmt<'a>,
        tests_first: bool,
    ) -> Result<StmtKind<'a>> {
        // The parts are checked in the order of the text, as each may declare what a later one names.
        let first = cond.filter(|_| tests_first).map(|cond| self.loop_condition(cond));
        let step = step.map(|step| self.expression_statement(step)).transpose();
        let jumps = self.jumps();
        let (next, exit) = (jumps.new_label(), jumps.new_label());
        jumps.continues.push(next);
        jumps.breaks.push(exit);
        let body = self.body(body);
        self.jumps().continues.pop();
        self.jumps().breaks.pop();
        let cond = first.or_else(|| cond.map(|cond| self.loop_condition(cond))).transpose();
        Ok(StmtKind::Loop(self.cx.arena.alloc(Loop {
            cond: cond?,
            tests_first,
            body,
            step: step?,
            next,
            exit,
        })))
    }

    fn loop_condition(&mut self, cond: &ast::Expr<'a>) -> Checked<'a> {
        let outer = std::mem::replace(&mut self.in_loop_condition, true);
        let cond = self.condition(cond);
        self.in_loop_condition = outer;
        cond
    }

    fn return_statement(
        &mut self,
        value: Option<&ast::Expr<'a>>,
        span: Span,
    ) -> Result<StmtKind<'a>> {
        let (result, is_main) = (self.function().result, self.function().is_main);
        let Some(value) = value else {
            if !result.is_void() {
                self.warning(
                    span,
                    format!("this `return` needs a value of type {}", self.show(result)),
                );
            }
            return Ok(StmtKind::Return(None));
        };
        if !result.is_void() {
            let value = self.argument(value)?;
            return Ok(StmtKind::Return(Some(self.pass_argument(
                value,
                result,
                Purpose::Return,
            )?)));
        }
        let value = self.value_or_void(value)?;
        let message = "a `void` function cannot return a value";
        match value.ty.is_void() {
            true => {}
            false if is_main => self.warning(value.span, message),
            false => self.tolerate(value.span, message, None)?,
        }
        Ok(self.block(&[statement(value), Stmt { kind: StmtKind::Return(None), span }]))
    }

    /// GNU C's `({ ...; value; })`.
    pub(super) fn statement_expression(
        &mut self,
        block: &ast::Block<'a>,
        span: Span,
    ) -> Checked<'a> {
        if self.function.is_none() || self.in_params {
            return Err(self.error(span, "statements can only be inside a function's body"));
        }
        self.scoped(block.end, |checker| {
            checker.raise_barrier(span, "a statement expression");
            let (items, last) = match block.items {
                [items @ .., ast::Stmt { kind: Syntax::Expr(last), .. }] => (items, Some(last)),
                items => (items, None),
            };
            let mut stmts = Vec::new();
            checker.block_items(items, &mut stmts);
            let value = last.map(|last| checker.value_or_void(last)).transpose()?;
            let ty = value.map_or(Type::VOID, |value| value.ty.of_value());
            Ok(checker.node(
                ExprKind::Block(checker.cx.arena.alloc_slice_copy(&stmts), value),
                ty,
                span,
            ))
        })
    }
}
