//! Assignment, compound assignment, `++` and `--`.

use hirc_source::Span;

use super::convert::Purpose;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp};
use crate::report::Result;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// Checks an expression that is about to be changed.
    pub(super) fn target(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let target = self.expr(expr).map(|target| self.as_object(target))?;
        self.check_target(target).map(|()| target)
    }

    pub(super) fn check_target(&mut self, target: &Expr<'a>) -> Result<()> {
        let named = target.entity().and_then(|id| self.program.entities[id].name);
        let this = || named.map_or("this".to_string(), |name| format!("`{}`", self.text(name)));
        if let Some(element) = self.types().element(target.ty) {
            let message = format!("{} is an array, so it cannot be assigned", this());
            let help = if element.is_character() {
                "`strcpy` copies a string"
            } else {
                "assign its elements"
            };
            return Err(self.error_with_help(target.span, message, help));
        }
        if !target.is_lvalue() || self.types().signature(target.ty).is_some() {
            let message = "only a variable, an element or a member can be assigned";
            return Err(self.error(target.span, message));
        }
        if self.types().is_read_only(target.ty) {
            return Err(
                self.error(target.span, format!("{} is `const`, so it cannot be changed", this()))
            );
        }
        self.require_complete(target.span, "the target", target.ty)
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: &ast::Expr<'a>,
        value: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        let (target, value) = (self.target(target), self.value(value));
        let (target, value) = (target?, value?);
        match op {
            None => {
                let value = self.coerce(value, target.ty, Purpose::Assignment)?;
                Ok(self.assign(target, value, span))
            }
            Some(op) if self.is_complex(target.ty) => self.update_complex(op, target, value, span),
            // In `x += f()` the call comes before `x` is read, since it may change `x`.
            Some(op) if value.has_effects() => {
                let value = self.promote(value);
                let held = self.held(value);
                let update = self.update(op, target, held, false, span)?;
                Ok(self.let_in(held, value, update))
            }
            Some(op) => self.update(op, target, value, false, span),
        }
    }

    pub(super) fn assign(
        &mut self,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let value = self.convert(value, target.ty);
        self.node(ExprKind::Assign(target, value), target.ty.of_value(), span)
    }

    pub(super) fn step(
        &mut self,
        op: BinaryOp,
        postfix: bool,
        target: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        let target = self.target(target)?;
        if self.is_complex(target.ty) {
            return Err(self.cx.report.unsupported(span, "`++` and `--` on a complex number"));
        }
        let one = self.int(1, Type::INT, span);
        self.update(op, target, one, postfix, span)
    }

    fn update(
        &mut self,
        op: BinaryOp,
        target: &'a Expr<'a>,
        operand: &'a Expr<'a>,
        postfix: bool,
        span: Span,
    ) -> Checked<'a> {
        let (old, ty) = (self.new_hold(), target.ty.of_value());
        let held = self.node(ExprKind::Held(old), ty, target.span);
        let held = self.convert(held, self.promoted_type(target));
        let value = self.binary(op, held, operand, span)?;
        let value = self.coerce(value, ty, Purpose::Assignment)?;
        Ok(self.node(ExprKind::Update { target, old, value, postfix }, ty, span))
    }
}
