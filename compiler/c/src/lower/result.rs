//! `return`.
//!
//! In `return f();` the result of `f` is not used but passed on, so `f` may give none. HIR knows that
//! by a `retf` that follows its call with only conversions between. So where the returned expression
//! can end in a call, each way through it gets a `retf` of its own.

use hirc_hir::{InstKind, Operand};

use super::Lowering;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

impl<'a> Lowering<'a, '_> {
    pub(super) fn leave(&mut self, value: Option<&Expr<'a>>) {
        match value {
            Some(value) if ends_in_call(value) => self.leave_each_way(value, &mut Vec::new()),
            Some(value) => self.leave_with(value, &[]),
            None => self.give_back(self.frame.returns_zero.then_some(0.into())),
        }
    }

    /// `conversions` are those around `expr`, outermost first, each from one type to another.
    fn leave_each_way(&mut self, expr: &Expr<'a>, conversions: &mut Vec<(Type, Type)>) {
        let mark = self.mark();
        match expr.kind {
            ExprKind::Convert(inner) if self.keeps_value(inner, expr.ty) => {
                self.leave_each_way(inner, conversions)
            }
            ExprKind::Convert(inner) => {
                conversions.push((inner.ty, expr.ty));
                self.leave_each_way(inner, conversions);
                conversions.pop();
            }
            ExprKind::Conditional(cond, then, otherwise) => self.either(cond, |lowering, truth| {
                lowering.leave_each_way(if truth { then } else { otherwise }, conversions)
            }),
            ExprKind::Comma(first, last) => {
                self.effect(first);
                self.leave_each_way(last, conversions);
            }
            ExprKind::Block(stmts, Some(last)) => {
                self.stmts(stmts);
                self.leave_each_way(last, conversions);
            }
            ExprKind::Let(hold, value, last) => {
                self.hold(hold, value);
                self.leave_each_way(last, conversions);
            }
            _ => self.leave_with(expr, conversions),
        }
        self.release(mark);
    }

    fn leave_with(&mut self, expr: &Expr<'a>, conversions: &[(Type, Type)]) {
        let dest = self.fresh();
        let value = match (expr.kind, self.frame.result_pointer.map(Operand::Var)) {
            // The callee puts its structure straight where this function's is due.
            (ExprKind::Call(callee, args), pointer @ Some(_)) => self
                .at(expr.span, |it| it.call_into(pointer, callee, args, expr.ty, Some(dest)))
                .map(Operand::Var),
            (_, Some(pointer)) => {
                let from = self.value(expr);
                self.copy(pointer, from, expr.ty, false);
                Some(pointer)
            }
            (_, None) => {
                let value = self.value(expr);
                let convert = |value, &(from, to)| self.convert(value, from, to, dest);
                Some(conversions.iter().rfold(value, convert))
            }
        };
        self.give_back(value);
    }

    fn give_back(&mut self, value: Option<Operand>) {
        self.stmts(self.frame.on_exit);
        self.emit(InstKind::Return(value));
    }
}

fn ends_in_call(expr: &Expr) -> bool {
    use ExprKind::{Block, Call, Comma, Conditional, Convert, Let};
    match expr.kind {
        Convert(last) | Comma(_, last) | Block(_, Some(last)) | Let(_, _, last) => {
            ends_in_call(last)
        }
        Conditional(_, then, otherwise) => ends_in_call(then) || ends_in_call(otherwise),
        kind => matches!(kind, Call(..)),
    }
}
