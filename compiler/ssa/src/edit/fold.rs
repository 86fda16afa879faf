//! Arithmetic on constants. The VM has its own, so that it can judge this one.

use crate::form::{BinOp, Cond, Const, FloatOp, Type};

/// `None` for a division by zero, which is left for its check to report.
pub fn binary(op: BinOp, a: i32, b: i32) -> Option<i32> {
    let (ua, ub) = (a as u32, b as u32);
    Some(match op {
        _ if op.divides() && b == 0 => return None,
        BinOp::Add => a.wrapping_add(b),
        BinOp::Sub => a.wrapping_sub(b),
        BinOp::Mul => a.wrapping_mul(b),
        BinOp::MulHigh => ((i64::from(a) * i64::from(b)) >> 32) as i32,
        BinOp::MulHighU => ((u64::from(ua) * u64::from(ub)) >> 32) as i32,
        BinOp::Div | BinOp::DivFit => a.wrapping_div(b),
        BinOp::Rem | BinOp::RemFit => a.wrapping_rem(b),
        BinOp::DivU | BinOp::DivUFit => (ua / ub) as i32,
        BinOp::RemU | BinOp::RemUFit => (ua % ub) as i32,
        BinOp::And => a & b,
        BinOp::Or => a | b,
        BinOp::Xor => a ^ b,
        BinOp::Shl => a.wrapping_shl(ub),
        BinOp::Shr => a.wrapping_shr(ub),
        BinOp::ShrU => ua.wrapping_shr(ub) as i32,
    })
}

pub fn compare(cond: Cond, a: i32, b: i32) -> bool {
    if cond.is_unsigned() { holds(cond, a as u32, b as u32) } else { holds(cond, a, b) }
}

pub fn float_compare(cond: Cond, a: Const, b: Const) -> bool {
    holds(cond, number(a), number(b))
}

fn holds<T: PartialOrd>(cond: Cond, a: T, b: T) -> bool {
    match cond {
        Cond::Eq => a == b,
        Cond::Ne => a != b,
        Cond::Lt | Cond::LtU => a < b,
        Cond::Le | Cond::LeU => a <= b,
        Cond::Gt | Cond::GtU => a > b,
        Cond::Ge | Cond::GeU => a >= b,
    }
}

/// `None` where machines differ: for a NaN, and for a conversion that is out of range.
///
/// Single-precision operations are done in double precision and rounded again, which for these
/// operations gives the correctly rounded result.
pub fn float(op: FloatOp, ty: Type, args: &[Const]) -> Option<Const> {
    let (a, b) = (number(args[0]), number(args[args.len() - 1]));
    let result = match (op, args[0]) {
        (FloatOp::Bits, Const::I32(n)) => return Some(Const::F32(n as u32)),
        (FloatOp::Bits, Const::F32(bits)) => return Some(Const::I32(bits as i32)),
        (FloatOp::Add, _) => a + b,
        (FloatOp::Sub, _) => a - b,
        (FloatOp::Mul, _) => a * b,
        (FloatOp::Div, _) => a / b,
        (FloatOp::Neg, _) => -a,
        (FloatOp::Sqrt, _) => a.sqrt(),
        (FloatOp::Convert | FloatOp::Bits, _) => a,
    };
    match ty {
        _ if result.is_nan() => None,
        Type::F32 => Some(Const::F32((result as f32).to_bits())),
        Type::F64 => Some(Const::F64(result.to_bits())),
        _ => i32::try_from(result as i64).ok().map(Const::I32),
    }
}

fn number(constant: Const) -> f64 {
    match constant {
        Const::I32(n) => n.into(),
        Const::I64(n) => n as f64,
        Const::F32(bits) => f32::from_bits(bits).into(),
        Const::F64(bits) => f64::from_bits(bits),
    }
}
