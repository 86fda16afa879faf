//! The two rewrites of floats by a constant that give exactly the same result.
//!
//! ```text
//! x * 2    =>    x + x
//! x / 8          x * 0.125
//! ```

use hirc_ssa::edit::Cursor;
use hirc_ssa::{Const, FloatOp, Op, Value};

pub(super) fn cheaper(at: &mut Cursor, inst: Value, op: FloatOp) -> Option<Value> {
    let (&[a, b], ty) = (&at.f[inst].args[..], at.f[inst].ty) else { return None };
    let two = [Const::F32(2f32.to_bits()), Const::F64(2f64.to_bits())].map(Op::Const);
    let (op, args) = match (op, at.f[b].op) {
        (FloatOp::Mul, right) if two.contains(&right) => (FloatOp::Add, [a, a]),
        (FloatOp::Mul, _) if two.contains(&at.f[a].op) => (FloatOp::Add, [b, b]),
        (FloatOp::Div, Op::Const(divisor)) => {
            (FloatOp::Mul, [a, at.f.leaf(Op::Const(exact_reciprocal(divisor)?))])
        }
        _ => return None,
    };
    Some(at.push(Op::Float(op), ty, &args))
}

/// Only a power of two has one: a normal number with no bits in its fraction.
fn exact_reciprocal(real: Const) -> Option<Const> {
    match real {
        Const::F32(bits) if bits.trailing_zeros() >= f32::MANTISSA_DIGITS - 1 => {
            let reciprocal = f32::from_bits(bits).recip();
            reciprocal.is_normal().then(|| Const::F32(reciprocal.to_bits()))
        }
        Const::F64(bits) if bits.trailing_zeros() >= f64::MANTISSA_DIGITS - 1 => {
            let reciprocal = f64::from_bits(bits).recip();
            reciprocal.is_normal().then(|| Const::F64(reciprocal.to_bits()))
        }
        _ => None,
    }
}
