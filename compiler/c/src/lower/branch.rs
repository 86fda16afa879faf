//! Conditions, lowered to jumps rather than to truth values.

use hirc_hir::{self as hir, Cond, Const, InstKind, Label, Operand, UnOp};

use super::Lowering;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

impl<'a> Lowering<'a, '_> {
    /// Jumps to `target` if the condition's truth is `on`, and otherwise goes on.
    pub(super) fn branch(&mut self, cond: &Expr<'a>, on: bool, target: Label) {
        let mark = self.mark();
        self.at(cond.span, |lowering| lowering.branch_at(cond, on, target));
        self.release(mark);
    }

    fn branch_at(&mut self, cond: &Expr<'a>, on: bool, target: Label) {
        match cond.kind {
            _ if cond.truth() == Some(on) => self.jump(target),
            _ if cond.is_constant() => {}
            ExprKind::Unary(UnOp::Not, inner) => self.branch(inner, !on, target),
            ExprKind::Convert(inner) if cond.ty == Type::BOOL => self.branch(inner, on, target),
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.branch(second, on, target);
            }
            ExprKind::And(first, second) | ExprKind::Or(first, second) => {
                // The truth of the first operand that settles the whole.
                let decisive = matches!(cond.kind, ExprKind::Or(..));
                let past = self.new_label();
                self.branch(first, decisive, if decisive == on { target } else { past });
                self.branch(second, on, target);
                self.label(past);
            }
            ExprKind::Compare(test, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.jump_if(test, left, right, on, target);
            }
            _ => match (self.value(cond), cond.ty.hir()) {
                (value, hir::Type::I32) => self.emit(InstKind::JumpIf { on, value, target }),
                (value, ty) => {
                    self.jump_if(Cond::Ne, value, Operand::Const(Const::zero(ty)), on, target)
                }
            },
        }
    }

    pub(super) fn jump_if(
        &mut self,
        cond: Cond,
        left: Operand,
        right: Operand,
        on: bool,
        target: Label,
    ) {
        // With a NaN, `!(a < b)` is not `a >= b`.
        if !on && self.type_of(left).is_float() && !matches!(cond, Cond::Eq | Cond::Ne) {
            let value = self.compute(self.fresh(), hir::Type::I32, |dst| InstKind::Compare {
                cond,
                dst,
                left,
                right,
            });
            return self.emit(InstKind::JumpIf { on, value, target });
        }
        self.emit(InstKind::jump_if(left, if on { cond } else { cond.negated() }, right, target));
    }

    /// An `if` with two arms, which `arm` lowers in turn.
    pub(super) fn either(&mut self, cond: &Expr<'a>, mut arm: impl FnMut(&mut Self, bool)) {
        let (otherwise, end) = (self.new_label(), self.new_label());
        self.branch(cond, false, otherwise);
        arm(self, true);
        // The jump over the second arm belongs with the last line of the first.
        let own = self.loc(self.span);
        let last = self.frame.function.body.last().map_or(own, |inst| inst.loc);
        self.frame.function.body.push(hir::Inst { kind: InstKind::Jump(end), loc: last });
        self.label(otherwise);
        arm(self, false);
        self.label(end);
    }
}
