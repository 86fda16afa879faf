//! What each operator computes. Values come and go as the bits of a cell.

use std::cmp::Ordering;

use hirc_hir::{BinOp, Cond, Type, UnOp};

use crate::stop::{Result, error};

macro_rules! integer_binary {
    ($name:ident, $signed:ty, $unsigned:ty) => {
        #[inline(always)]
        pub fn $name(op: BinOp, a: u64, b: u64) -> Result<u64> {
            let (a, b) = (a as $unsigned, b as $unsigned);
            let (signed_a, signed_b) = (a as $signed, b as $signed);
            let result = match op {
                BinOp::Add => a.wrapping_add(b),
                BinOp::Sub => a.wrapping_sub(b),
                BinOp::Mul => a.wrapping_mul(b),
                BinOp::Div | BinOp::Rem | BinOp::DivU | BinOp::RemU if b == 0 => {
                    return error("division by zero");
                }
                BinOp::Div => signed_a.wrapping_div(signed_b) as $unsigned,
                BinOp::Rem => signed_a.wrapping_rem(signed_b) as $unsigned,
                BinOp::DivU => a / b,
                BinOp::RemU => a % b,
                BinOp::And => (a != 0 && b != 0).into(),
                BinOp::Or => (a != 0 || b != 0).into(),
                BinOp::BitAnd => a & b,
                BinOp::BitOr => a | b,
                BinOp::BitXor => a ^ b,
                BinOp::Shl => a.wrapping_shl(b as u32),
                BinOp::Shr => signed_a.wrapping_shr(b as u32) as $unsigned,
                BinOp::ShrU => a.wrapping_shr(b as u32),
            };
            Ok(result.into())
        }
    };
}

integer_binary!(binary32, i32, u32);
integer_binary!(binary64, i64, u64);

macro_rules! float_binary {
    ($op:expr, $a:expr, $b:expr) => {
        match $op {
            BinOp::Add => $a + $b,
            BinOp::Sub => $a - $b,
            BinOp::Mul => $a * $b,
            BinOp::Div => $a / $b,
            op => unreachable!("the verifier refuses {op:?} on floats"),
        }
    };
}

pub fn binary(op: BinOp, ty: Type, a: u64, b: u64) -> Result<u64> {
    match ty {
        Type::I32 => binary32(op, a, b),
        Type::I64 => binary64(op, a, b),
        Type::F32 => Ok(float_binary!(op, single(a), single(b)).to_bits().into()),
        Type::F64 => Ok(float_binary!(op, double(a), double(b)).to_bits()),
    }
}

pub fn unary(op: UnOp, to: Type, from: Type, a: u64) -> u64 {
    let bits = match (op, from) {
        (UnOp::Neg, Type::F32) => a ^ 1 << 31,
        (UnOp::Neg, Type::F64) => a ^ 1 << 63,
        (UnOp::Neg, _) => a.wrapping_neg(),
        (UnOp::Not, _) => (a as u32 == 0).into(),
        (UnOp::BitNot, _) => !a,
        (UnOp::SignExtend8, _) => a as i8 as u64,
        (UnOp::SignExtend16, _) => a as i16 as u64,
        (UnOp::Sqrt, Type::F32) => single(a).sqrt().to_bits().into(),
        (UnOp::Sqrt, _) => double(a).sqrt().to_bits(),
        (UnOp::Bits, _) => a,
        (UnOp::Convert | UnOp::ConvertU, _) => convert(op == UnOp::Convert, to, from, a),
    };
    unsigned(to, bits)
}

fn convert(is_signed: bool, to: Type, from: Type, a: u64) -> u64 {
    if from == to {
        return a;
    }
    if from.is_float() {
        let value = float(from, a);
        return match (to, is_signed) {
            (Type::F32, _) => (value as f32).to_bits().into(),
            (Type::F64, _) => value.to_bits(),
            (Type::I32, true) => value as i32 as u64,
            (Type::I64, true) => value as i64 as u64,
            (_, false) => value as u64,
        };
    }
    let value: i128 = if is_signed { signed(from, a).into() } else { unsigned(from, a).into() };
    match to {
        Type::F32 => (value as f32).to_bits().into(),
        Type::F64 => (value as f64).to_bits(),
        Type::I32 | Type::I64 => value as u64,
    }
}

#[inline]
pub fn compare(cond: Cond, ty: Type, a: u64, b: u64) -> bool {
    let order = if ty.is_float() {
        float(ty, a).partial_cmp(&float(ty, b))
    } else if cond.is_unsigned() {
        Some(unsigned(ty, a).cmp(&unsigned(ty, b)))
    } else {
        Some(signed(ty, a).cmp(&signed(ty, b)))
    };
    match cond {
        Cond::Eq => order == Some(Ordering::Equal),
        Cond::Ne => order != Some(Ordering::Equal),
        Cond::Lt | Cond::LtU => order.is_some_and(Ordering::is_lt),
        Cond::Le | Cond::LeU => order.is_some_and(Ordering::is_le),
        Cond::Gt | Cond::GtU => order.is_some_and(Ordering::is_gt),
        Cond::Ge | Cond::GeU => order.is_some_and(Ordering::is_ge),
    }
}

fn signed(ty: Type, bits: u64) -> i64 {
    if ty.size() == 4 { (bits as i32).into() } else { bits as i64 }
}

fn unsigned(ty: Type, bits: u64) -> u64 {
    if ty.size() == 4 { (bits as u32).into() } else { bits }
}

/// Every `f32` is exactly an `f64`.
fn float(ty: Type, bits: u64) -> f64 {
    if ty == Type::F32 { single(bits).into() } else { double(bits) }
}

fn single(bits: u64) -> f32 {
    f32::from_bits(bits as u32)
}

fn double(bits: u64) -> f64 {
    f64::from_bits(bits)
}
