//! The conditional operator, `?:` (C99 6.5.15).

use hirc_source::Span;

use super::build::Node;
use super::convert::Agreement;
use super::{Checked, Checker};
use crate::parse::ast;
use crate::tree::ExprKind;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// `cond ? then : otherwise`. GNU C may leave out `then`, which is then the value of `cond`.
    pub(super) fn conditional(
        &mut self,
        cond: &ast::Expr<'a>,
        then: Option<&ast::Expr<'a>>,
        otherwise: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        let cond = self.condition(cond);
        let then = then.map(|then| self.value_or_void(then)).transpose();
        let otherwise = self.value_or_void(otherwise)?;
        match (cond?, then?) {
            (cond, Some(then)) => self.choose(cond, then, otherwise, span),
            (cond, None) if cond.is_constant() => self.choose(cond, cond, otherwise, span),
            (cond, None) => {
                // The condition is used twice, but its side effects must happen once.
                let cond = self.promote(cond);
                let held = self.held(cond);
                let choice = self.choose(held, held, otherwise, span)?;
                Ok(self.let_in(held, cond, choice))
            }
        }
    }

    /// `cond ? then : otherwise`, in the type that both arms convert to.
    pub(super) fn choose(
        &mut self,
        cond: Node<'a>,
        then: Node<'a>,
        otherwise: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        let (a, b) = (then.ty.unqualified(), otherwise.ty.unqualified());
        let differ = |checker: &Self| {
            format!("the arms of `?:` are {} and {}", checker.show(a), checker.show(b))
        };
        let (ty, agreement) = if a.is_arithmetic() && b.is_arithmetic() {
            (self.promoted_type(then).common(self.promoted_type(otherwise)), Agreement::Good)
        } else if let Some(ty) = self.common_complex(a, b) {
            (ty, Agreement::Good)
        } else if a == b {
            (a, Agreement::Good)
        } else if a.is_void() || b.is_void() {
            (Type::VOID, Agreement::Loose)
        } else {
            self.common_pointer(then, otherwise).ok_or_else(|| self.error(span, differ(self)))?
        };
        match agreement {
            Agreement::Good => {}
            Agreement::Loose => self.warning(span, differ(self)),
            Agreement::Bad => self.tolerate(span, differ(self), None)?,
        }
        Ok(self.select(cond, then, otherwise, ty, span))
    }

    /// The same where the type is known. A constant condition leaves only its arm.
    pub(super) fn select(
        &mut self,
        cond: Node<'a>,
        then: Node<'a>,
        otherwise: Node<'a>,
        ty: Type,
        span: Span,
    ) -> Node<'a> {
        if let Some(truth) = cond.truth() {
            return self.rvalue_copy(if truth { then } else { otherwise }, ty, span);
        }
        let (then, otherwise) = (self.convert(then, ty), self.convert(otherwise, ty));
        self.node(ExprKind::Conditional(cond, then, otherwise), ty.unqualified(), span)
    }
}
