//! Statements.

use hirc_hir::Label;

use super::Lowering;
use crate::tree::{Loop, Stmt, StmtKind};

impl<'a> Lowering<'a, '_> {
    pub(super) fn stmts(&mut self, stmts: &[Stmt<'a>]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt<'a>) {
        let (mark, scope) = (self.mark(), self.open_scope());
        self.at(stmt.span, |lowering| lowering.stmt_at(stmt));
        self.close_statement(stmt, scope);
        self.release(mark);
    }

    fn stmt_at(&mut self, stmt: &Stmt<'a>) {
        match stmt.kind {
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::Declare(id, inits) => self.declare(id, inits),
            StmtKind::Block(stmts) => self.stmts(stmts),
            StmtKind::If(cond, then, None) => match only_jump(then) {
                // On a line of its own, the jump stays an instruction that a debugger can stop at.
                Some((target, jump)) if self.loc(jump.span) == self.loc(cond.span) => {
                    self.branch(cond, true, target)
                }
                _ => {
                    let end = self.new_label();
                    self.branch(cond, false, end);
                    self.stmt(then);
                    self.label(end);
                }
            },
            StmtKind::If(cond, then, Some(otherwise)) => {
                self.either(cond, |lowering, truth| {
                    lowering.stmt(if truth { then } else { otherwise })
                });
            }
            StmtKind::Loop(repeat) => self.repetition(repeat),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Label(label) => self.label(label),
            StmtKind::Goto(label) => self.jump(label),
            StmtKind::Return(value) => self.leave(value),
        }
    }

    fn repetition(&mut self, repeat: &Loop<'a>) {
        let top = self.new_label();
        self.label(top);
        if let Some(cond) = repeat.cond.filter(|_| repeat.tests_first) {
            self.branch(cond, false, repeat.exit);
        }
        self.stmt(&repeat.body);
        self.label(repeat.next);
        if let Some(step) = repeat.step {
            self.effect(step);
        }
        match repeat.cond.filter(|_| !repeat.tests_first) {
            Some(cond) => self.branch(cond, true, top),
            None => self.jump(top),
        }
        self.label(repeat.exit);
    }
}

/// The `break`, `continue` or `goto` that is all of a statement.
fn only_jump<'s, 'a>(stmt: &'s Stmt<'a>) -> Option<(Label, &'s Stmt<'a>)> {
    match &stmt.kind {
        StmtKind::Goto(label) => Some((*label, stmt)),
        StmtKind::Block([only]) => only_jump(only),
        _ => None,
    }
}
