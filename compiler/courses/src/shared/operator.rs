//! The binary operators of all the machines: what each computes, and its HIR.

use hirc_hir::{BinOp, Cond, Operand};

use super::builder::Builder;
use super::fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    BitAnd,
    BitOr,
    ShiftLeft,
    ShiftRight,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Operator {
    pub fn apply(self, left: i32, right: i32) -> Result<i32, &'static str> {
        Ok(match self {
            Operator::Div | Operator::Rem if right == 0 => return Err(fault::DIVISION_BY_ZERO),
            Operator::Add => left.wrapping_add(right),
            Operator::Sub => left.wrapping_sub(right),
            Operator::Mul => left.wrapping_mul(right),
            Operator::Div => left.wrapping_div(right),
            Operator::Rem => left.wrapping_rem(right),
            Operator::And => (left != 0 && right != 0).into(),
            Operator::Or => (left != 0 || right != 0).into(),
            Operator::BitAnd => left & right,
            Operator::BitOr => left | right,
            Operator::ShiftLeft => left.wrapping_shl(right as u32),
            Operator::ShiftRight => left.wrapping_shr(right as u32),
            Operator::Eq => (left == right).into(),
            Operator::Ne => (left != right).into(),
            Operator::Lt => (left < right).into(),
            Operator::Le => (left <= right).into(),
            Operator::Gt => (left > right).into(),
            Operator::Ge => (left >= right).into(),
        })
    }

    pub fn lower(self, b: &mut Builder, left: Operand, right: Operand) -> Operand {
        match self {
            Operator::Add => b.binary(BinOp::Add, left, right),
            Operator::Sub => b.binary(BinOp::Sub, left, right),
            Operator::Mul => b.binary(BinOp::Mul, left, right),
            Operator::Div => b.binary(BinOp::Div, left, right),
            Operator::Rem => b.binary(BinOp::Rem, left, right),
            Operator::And => b.binary(BinOp::And, left, right),
            Operator::Or => b.binary(BinOp::Or, left, right),
            Operator::BitAnd => b.binary(BinOp::BitAnd, left, right),
            Operator::BitOr => b.binary(BinOp::BitOr, left, right),
            Operator::ShiftLeft => b.binary(BinOp::Shl, left, right),
            Operator::ShiftRight => b.binary(BinOp::Shr, left, right),
            Operator::Eq => b.compare(Cond::Eq, left, right),
            Operator::Ne => b.compare(Cond::Ne, left, right),
            Operator::Lt => b.compare(Cond::Lt, left, right),
            Operator::Le => b.compare(Cond::Le, left, right),
            Operator::Gt => b.compare(Cond::Gt, left, right),
            Operator::Ge => b.compare(Cond::Ge, left, right),
        }
    }
}
