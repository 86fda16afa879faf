//! The unary and binary operators on numbers (C99 6.5.3 to 6.5.14, and 6.5.17).
//!
//! Where an operator has two operands, both are checked before either's error is passed on with `?`.
//! That way one run reports the mistakes in both.

use hirc_hir::{self as hir, BinOp, Cond, UnOp};
use hirc_source::Span;

use super::build::Node;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, UnaryOp};
use crate::report::Reported;
use crate::tree::ExprKind;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// `!`, `~`, `-` and `+`.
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
                // HIR's `not` takes only a word.
                _ => self.equals(value, 0),
            });
        }
        let value = self.value(operand)?;
        if let Some(part) = self.types().complex_part(value.ty) {
            return Ok(self.complex_unary(op, value, part, span));
        }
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
        // C computes in nothing narrower than `int`.
        let value = self.promote(value);
        let kind = match op {
            UnaryOp::Neg => ExprKind::Unary(UnOp::Neg, value),
            UnaryOp::BitNot => ExprKind::Unary(UnOp::BitNot, value),
            // `+x` has the value of `x`, but cannot be assigned to.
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
                Ok(self.logical(op, left?, right?, span))
            }
            _ => {
                self.advise_on_chain(op, left, span);
                let left = match self.expr(left) {
                    Ok(stream) if self.is_stream(stream.ty) => Err(self.misused_stream(op, stream)),
                    Ok(stream) if stream.ty == Type::OSTREAM => {
                        return self.output(op, stream, right);
                    }
                    Ok(stream) if stream.ty == Type::ISTREAM => {
                        return self.input(op, stream, right);
                    }
                    Ok(left) => self.rvalue(left),
                    // What follows `<<` may be meant for a `cout` that was not understood.
                    Err(reported) if op == BinaryOp::Shl => {
                        return self.output_operand(right).and(Err(reported));
                    }
                    Err(reported) => Err(reported),
                };
                let right = self.value(right);
                self.binary(op, left?, right?, span)
            }
        }
    }

    /// Warns of `a < b < c`, which is valid but does not mean what it does in mathematics.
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

    /// `&&` or `||`, on two truth values.
    pub(super) fn logical(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Node<'a> {
        // `0 && x` and `1 || x` never look at `x`, so they are constants whatever it is.
        let decisive = op == BinaryOp::Or;
        match (left.truth(), right.truth()) {
            (Some(truth), _) if truth == decisive => self.int(truth.into(), Type::INT, span),
            (Some(_), Some(truth)) => self.int(truth.into(), Type::INT, span),
            _ if op == BinaryOp::And => self.node(ExprKind::And(left, right), Type::INT, span),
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
        let left_points = self.types().is_pointer(left.ty);
        let right_points = self.types().is_pointer(right.ty);
        match op {
            Shl | Shr if integers => Ok(self.shift(op, left, right, span)),
            Rem | BitAnd | BitOr | BitXor if integers => Ok(self.arithmetic(op, left, right, span)),
            Add | Sub | Mul | Div | Eq | Ne | Lt | Le | Gt | Ge if numbers => {
                Ok(self.arithmetic(op, left, right, span))
            }
            Add | Sub if left_points && right.ty.is_integer() => self.offset(op, left, right, span),
            Add if right_points && left.ty.is_integer() => self.offset(op, right, left, span),
            Sub if left_points && right_points => self.distance(left, right, span),
            Eq | Ne | Lt | Le | Gt | Ge if left_points || right_points => {
                self.compare_pointers(op, left, right, span)
            }
            _ if let Some(ty) = self.common_complex(left.ty, right.ty) => {
                self.complex_binary(op, [left, right], ty, span)
            }
            _ => Err(self.bad_operands(op, left, right, span)),
        }
    }

    pub(super) fn bad_operands(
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
        self.error(span, message)
    }

    /// Both operands are first converted to one type, by the *usual arithmetic conversions* (6.3.1.8).
    /// That type then chooses between the signed and the unsigned instruction.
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

    /// Compares two values of one type. The result is an `int`, whatever that type is.
    pub(super) fn comparison(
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

    /// Unlike the other operators, a shift has the type of its left operand alone.
    fn shift(&mut self, op: BinaryOp, left: Node<'a>, count: Node<'a>, span: Span) -> Node<'a> {
        let (left, count) = (self.promote(left), self.convert(count, Type::INT));
        let op = match op {
            BinaryOp::Shl => BinOp::Shl,
            _ if left.ty.is_unsigned() => BinOp::ShrU,
            _ => BinOp::Shr,
        };
        self.node(ExprKind::Binary(op, left, count), left.ty.unqualified(), span)
    }
}
