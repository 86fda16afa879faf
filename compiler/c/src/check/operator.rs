//! Unary, binary and conditional operators.

use hirc_hir::{self as hir, BinOp, Cond, UnOp};
use hirc_source::Span;

use super::build::Node;
use super::convert::Agreement;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, UnaryOp};
use crate::report::{Reported, Result};
use crate::tree::ExprKind;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    pub(super) fn unary(
        &mut self,
        op: UnaryOp,
        operand: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        if op == UnaryOp::Not {
            let value = self.truth_value(operand)?;
            return Ok(match value.ty.hir() {
                hir::Type::I32 => self.node(ExprKind::Unary(UnOp::Not, value), Type::INT, span),
                _ => self.equals(value, 0),
            });
        }
        let value = self.value(operand)?;
        let (fits, needed) = match op {
            UnaryOp::BitNot => (value.ty.is_integer(), "an integer"),
            _ => (value.ty.is_arithmetic(), "a number"),
        };
        if !fits {
            return Err(self.error(
                span,
                format!("this operator needs {needed}, not {}", self.show(value.ty)),
            ));
        }
        let value = self.promote(value);
        let kind = match op {
            UnaryOp::Neg => ExprKind::Unary(UnOp::Neg, value),
            UnaryOp::BitNot => ExprKind::Unary(UnOp::BitNot, value),
            _ => ExprKind::Convert(value),
        };
        Ok(self.node(kind, value.ty.unqualified(), span))
    }

    pub(super) fn binary_expr(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr<'a>,
        right: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        match op {
            BinaryOp::Comma => {
                let (left, right) = (self.effect(left), self.value_or_void(right));
                Ok(self.comma(left?, right?))
            }
            BinaryOp::And | BinaryOp::Or => {
                let (left, right) = (self.truth_value(left), self.truth_value(right));
                Ok(self.logical(op == BinaryOp::And, left?, right?, span))
            }
            _ => {
                self.advise_on_chain(op, left, span);
                let left = match self.expr(left) {
                    Ok(stream) if stream.ty == Type::OSTREAM => {
                        return self.output(op, stream, right);
                    }
                    Ok(stream) if stream.ty == Type::ISTREAM => {
                        return self.input(op, stream, right);
                    }
                    Ok(left) => self.rvalue(left),
                    // What follows `<<` may be meant for a `cout` that was not understood.
                    Err(reported) if op == BinaryOp::Shl => {
                        return self.printable(right).and(Err(reported));
                    }
                    Err(reported) => Err(reported),
                };
                let right = self.value(right);
                self.binary(op, left?, right?, span)
            }
        }
    }

    fn advise_on_chain(&mut self, op: BinaryOp, left: &ast::Expr<'a>, span: Span) {
        let orders = |op| matches!(op, BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge);
        if orders(op)
            && !left.parenthesised
            && matches!(left.kind, ast::ExprKind::Binary(inner, ..) if orders(inner))
        {
            let message = "comparisons do not chain: this compares a truth value, 0 or 1";
            self.warning_with_help(span, message, "write `a < b && b < c`");
        }
    }

    pub(super) fn logical(
        &mut self,
        and: bool,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Node<'a> {
        match (left.truth(), right.truth()) {
            (Some(truth), _) if truth != and => self.int(truth.into(), Type::INT, span),
            (Some(_), Some(truth)) => self.int(truth.into(), Type::INT, span),
            _ if and => self.node(ExprKind::And(left, right), Type::INT, span),
            _ => self.node(ExprKind::Or(left, right), Type::INT, span),
        }
    }

    /// Applies an operator that evaluates both its operands.
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        use BinaryOp::*;
        let integers = left.ty.is_integer() && right.ty.is_integer();
        let numbers = left.ty.is_arithmetic() && right.ty.is_arithmetic();
        let pointers = (self.types().is_pointer(left.ty), self.types().is_pointer(right.ty));
        match (op, pointers) {
            (Shl | Shr, _) if integers => Ok(self.shift(op, left, right, span)),
            (Rem | BitAnd | BitOr | BitXor, _) if integers => {
                Ok(self.arithmetic(op, left, right, span))
            }
            (Add | Sub | Mul | Div | Eq | Ne | Lt | Le | Gt | Ge, _) if numbers => {
                Ok(self.arithmetic(op, left, right, span))
            }
            (Add | Sub, (true, _)) if right.ty.is_integer() => {
                self.offset(left, right, op == Sub, span)
            }
            (Add, (_, true)) if left.ty.is_integer() => self.offset(right, left, false, span),
            (Sub, (true, true)) => self.distance(left, right, span),
            (Eq | Ne | Lt | Le | Gt | Ge, (true, _) | (_, true)) => {
                self.compare_pointers(op, left, right, span)
            }
            _ => Err(self.bad_operands(op, left, right, span)),
        }
    }

    fn bad_operands(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Reported {
        let (a, b) = (self.show(left.ty), self.show(right.ty));
        let message = format!("`{}` cannot be applied to {a} and {b}", op.spelling());
        if op == BinaryOp::Rem && (left.ty.is_floating() || right.ty.is_floating()) {
            return self.error_with_help(
                span,
                message,
                "`fmod` gives the remainder of real numbers",
            );
        }
        if left.ty.is_character() && right.text().is_some() {
            return self.error_with_help(span, message, "a character is written in single quotes");
        }
        self.error(span, message)
    }

    fn arithmetic(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Node<'a> {
        let ty = self.promoted_type(left).common(self.promoted_type(right));
        let (left, right) = (self.convert(left, ty), self.convert(right, ty));
        let unsigned = ty.is_unsigned();
        let op = match op {
            BinaryOp::Add => BinOp::Add,
            BinaryOp::Sub => BinOp::Sub,
            BinaryOp::Mul => BinOp::Mul,
            BinaryOp::Div if unsigned => BinOp::DivU,
            BinaryOp::Div => BinOp::Div,
            BinaryOp::Rem if unsigned => BinOp::RemU,
            BinaryOp::Rem => BinOp::Rem,
            BinaryOp::BitAnd => BinOp::BitAnd,
            BinaryOp::BitOr => BinOp::BitOr,
            BinaryOp::BitXor => BinOp::BitXor,
            _ => return self.comparison(op, left, right, span),
        };
        self.node(ExprKind::Binary(op, left, right), ty, span)
    }

    fn comparison(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Node<'a> {
        let pick = |signed, unsigned| if left.ty.is_unsigned() { unsigned } else { signed };
        let cond = match op {
            BinaryOp::Lt => pick(Cond::Lt, Cond::LtU),
            BinaryOp::Le => pick(Cond::Le, Cond::LeU),
            BinaryOp::Gt => pick(Cond::Gt, Cond::GtU),
            BinaryOp::Ge => pick(Cond::Ge, Cond::GeU),
            BinaryOp::Eq => Cond::Eq,
            _ => Cond::Ne,
        };
        self.node(ExprKind::Compare(cond, left, right), Type::INT, span)
    }

    fn shift(&mut self, op: BinaryOp, left: Node<'a>, count: Node<'a>, span: Span) -> Node<'a> {
        let (left, count) = (self.promote(left), self.convert(count, Type::INT));
        let op = match op {
            BinaryOp::Shl => BinOp::Shl,
            _ if left.ty.is_unsigned() => BinOp::ShrU,
            _ => BinOp::Shr,
        };
        self.node(ExprKind::Binary(op, left, count), left.ty.unqualified(), span)
    }

    /// The type whose size a pointer steps by. GNU C lets `void *` step by bytes.
    fn stride(&mut self, pointer: Node<'a>, span: Span) -> Result<Type> {
        let target = self.types().pointee(pointer.ty).unwrap_or(Type::VOID);
        if target.is_void() {
            self.warning(span, "standard C has no arithmetic on `void *`; it counts bytes here");
            return Ok(Type::CHAR);
        }
        self.require_complete(span, "what this points to", target).map(|()| target)
    }

    fn offset(
        &mut self,
        pointer: Node<'a>,
        count: Node<'a>,
        backwards: bool,
        span: Span,
    ) -> Checked<'a> {
        self.stride(pointer, span)?;
        let count = self.convert(count, Type::INT);
        Ok(self.node(
            ExprKind::Offset { pointer, count, backwards },
            pointer.ty.unqualified(),
            span,
        ))
    }

    fn distance(&mut self, left: Node<'a>, right: Node<'a>, span: Span) -> Checked<'a> {
        let (element, other) = (self.stride(left, span)?, self.stride(right, span)?);
        if !self.types().similar(element, other) {
            return Err(self.bad_operands(BinaryOp::Sub, left, right, span));
        }
        let bytes = match self.program.static_distance(left, right) {
            Some(bytes) => self.int(bytes.into(), Type::INT, span),
            None => {
                let (left, right) = (self.convert(left, Type::INT), self.convert(right, Type::INT));
                self.node(ExprKind::Binary(BinOp::Sub, left, right), Type::INT, span)
            }
        };
        let size = self.size(element, span);
        Ok(match size.int() {
            Some(1) => bytes,
            // The division is exact, so a shift does it.
            Some(size) if size.count_ones() == 1 => {
                self.with_constant(BinOp::Shr, bytes, size.ilog2().into())
            }
            _ => self.node(ExprKind::Binary(BinOp::Div, bytes, size), Type::INT, span),
        })
    }

    fn compare_pointers(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        let Some((ty, agreement)) = self.common_pointer(left, right) else {
            return Err(self.bad_operands(op, left, right, span));
        };
        let equality = matches!(op, BinaryOp::Eq | BinaryOp::Ne);
        let is_void = |side: Node| self.types().pointee(side.ty).is_some_and(Type::is_void);
        let unlike =
            is_void(left) != is_void(right) || left.ty.is_integer() || right.ty.is_integer();
        if agreement == Agreement::Loose || (unlike && !equality) {
            let (a, b) = (self.show(left.ty), self.show(right.ty));
            self.warning(span, format!("`{}` compares {a} with {b}", op.spelling()));
        } else if (left.text().is_some() || right.text().is_some()) && !self.is_null(right) {
            let message = "this compares addresses, not text";
            self.warning_with_help(span, message, "`strcmp` compares strings");
        }
        let (left, right) = (self.convert(left, ty), self.convert(right, ty));
        Ok(self.comparison(op, left, right, span))
    }

    /// The type to which two pointers, or a pointer and a null constant, both convert.
    fn common_pointer(&mut self, a: Node<'a>, b: Node<'a>) -> Option<(Type, Agreement)> {
        match (self.types().pointee(a.ty), self.types().pointee(b.ty)) {
            (Some(_), _) if self.is_null(b) => Some((a.ty, Agreement::Good)),
            (_, Some(_)) if self.is_null(a) => Some((b.ty, Agreement::Good)),
            (Some(first), Some(second)) => {
                let agreement =
                    Some(self.agreement(first, second)).filter(|it| *it != Agreement::Bad)?;
                let target =
                    if second.is_void() { second } else { self.types().composite(first, second) };
                let target = self
                    .program
                    .types
                    .qualified(target, first.qualifiers().union(second.qualifiers()));
                Some((self.program.types.pointer_to(target), agreement))
            }
            _ => None,
        }
    }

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
        } else if a == b {
            (a, Agreement::Good)
        } else if a.is_void() || b.is_void() {
            (Type::VOID, Agreement::Loose)
        } else {
            self.common_pointer(then, otherwise).ok_or_else(|| self.error(span, differ(self)))?
        };
        if agreement == Agreement::Loose {
            self.warning(span, differ(self));
        }
        Ok(self.select(cond, then, otherwise, ty, span))
    }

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
