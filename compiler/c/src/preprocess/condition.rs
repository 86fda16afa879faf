//! The conditions of `#if` and `#elif`.
//!
//! The C parser reads the expression, and it is evaluated here in 64 bits.

use super::Preprocessor;
use super::token::{Kind, Token};
use crate::limits;
use crate::parse;
use crate::parse::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::report::{Reporter, Result};

impl Preprocessor<'_, '_> {
    pub(super) fn evaluate(&mut self, directive: Token, line: &[Token]) -> Result<bool> {
        self.in_condition = true;
        let tokens = self.expand_all(line, directive.span);
        self.in_condition = false;
        let mut tokens = tokens?;
        if tokens.is_empty() {
            let message = format!("`#{}` needs a condition", self.text(directive));
            return Err(self.cx.report.error(directive.span, message));
        }
        for token in tokens.iter_mut().filter(|token| token.is_word()) {
            let value = if self.text(*token) == "true" { "1" } else { "0" };
            *token = self.made(Kind::Number, value, *token);
        }
        let end = Token::fixed(Kind::End, line[line.len() - 1].span);
        tokens.push(self.made(Kind::End, "the end of the line", end));
        let cx = &mut *self.cx;
        let condition = parse::expression(tokens, cx.arena, &mut cx.names, &mut cx.report)?;
        Ok(value(condition, true, 0, &mut cx.report)?.bits != 0)
    }

    /// `defined name` or `defined ( name )`
    pub(super) fn defined(&mut self, operator: Token) -> Result<Token> {
        let first = self.raw_token()?;
        let parenthesised = first.kind == Kind::LParen;
        let name = if parenthesised { self.raw_token()? } else { first };
        if !name.is_word() || (parenthesised && self.raw_token()?.kind != Kind::RParen) {
            return Err(self.cx.report.error(operator.span, "`defined` needs the name of a macro"));
        }
        let value = if self.macros[name.text].is_some() { "1" } else { "0" };
        Ok(self.made(Kind::Number, value, operator))
    }
}

#[derive(Clone, Copy)]
struct Value {
    bits: i64,
    unsigned: bool,
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value { bits: truth.into(), unsigned: false }
    }
}

/// An operand that is not `live` is skipped by `&&`, `||` or `?:`, and may divide by zero.
fn value(expr: &Expr, live: bool, depth: u32, report: &mut Reporter) -> Result<Value> {
    if depth > limits::NESTING {
        return Err(report.too_deep(expr.span));
    }
    let mut operand = |expr, needed: bool| value(expr, live && needed, depth + 1, report);
    Ok(match expr.kind {
        ExprKind::Int { value, suffixed_unsigned, .. } => {
            let unsigned = suffixed_unsigned || value > i64::MAX as u64;
            Value { bits: value as i64, unsigned }
        }
        ExprKind::Character(value, _) => Value { bits: value, unsigned: false },
        ExprKind::Unary(op @ (UnaryOp::Plus | UnaryOp::Neg | UnaryOp::BitNot), inner) => {
            let inner = operand(inner, true)?;
            let bits = match op {
                UnaryOp::Neg => inner.bits.wrapping_neg(),
                UnaryOp::BitNot => !inner.bits,
                _ => inner.bits,
            };
            Value { bits, ..inner }
        }
        ExprKind::Unary(UnaryOp::Not, inner) => (operand(inner, true)?.bits == 0).into(),
        ExprKind::Conditional(cond, Some(then), otherwise) => {
            let cond = operand(cond, true)?.bits != 0;
            let (then, otherwise) = (operand(then, cond)?, operand(otherwise, !cond)?);
            let bits = if cond { then.bits } else { otherwise.bits };
            Value { bits, unsigned: then.unsigned || otherwise.unsigned }
        }
        ExprKind::Binary(op, left, right) => {
            let left = operand(left, true)?;
            let decided = op == if left.bits == 0 { BinaryOp::And } else { BinaryOp::Or };
            match binary(op, left, operand(right, !decided)?) {
                Some(result) => result,
                None if live => return Err(report.error(expr.span, "division by zero in `#if`")),
                None => left,
            }
        }
        _ => return Err(report.error(expr.span, "`#if` takes only integer arithmetic")),
    })
}

fn binary(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    let shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr);
    let unsigned = left.unsigned || (right.unsigned && !shift);
    let widen = |bits: i64| if unsigned { i128::from(bits as u64) } else { i128::from(bits) };
    let (a, b) = (widen(left.bits), widen(right.bits));
    let bits = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div => a.checked_div(b)?,
        BinaryOp::Rem => a.checked_rem(b)?,
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitOr => a | b,
        BinaryOp::BitXor => a ^ b,
        BinaryOp::Shl => a << b.clamp(0, 64),
        BinaryOp::Shr => a >> b.clamp(0, 64),
        BinaryOp::Eq => return Some((a == b).into()),
        BinaryOp::Ne => return Some((a != b).into()),
        BinaryOp::Lt => return Some((a < b).into()),
        BinaryOp::Le => return Some((a <= b).into()),
        BinaryOp::Gt => return Some((a > b).into()),
        BinaryOp::Ge => return Some((a >= b).into()),
        BinaryOp::And => return Some((a != 0 && b != 0).into()),
        BinaryOp::Or => return Some((a != 0 || b != 0).into()),
        BinaryOp::Comma => return Some(right),
    };
    Some(Value { bits: bits as i64, unsigned })
}
