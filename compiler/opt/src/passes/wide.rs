//! Divides 64-bit integers by constants without a call.
//!
//! ```text
//! v2 = call .divu64(v0, v1, 8, 0)    =>    v2 = (v1:v0) >> 3
//! ```
//!
//! A power of two takes a shift or a mask. Any other divisor takes a multiplication by its reciprocal, as
//! in `strength`, with each half of one number multiplied by each half of the other.

use hirc_ssa::BinOp::*;
use hirc_ssa::edit::Cursor;
use hirc_ssa::edit::wide::{Halves, arithmetic, join, shift};
use hirc_ssa::{Callee, Function, Op, Routine, Value};

use super::strength::reciprocal;
use crate::context::Context;

/// About how many instructions a multiplication by a reciprocal adds.
const SIZE: u32 = 35;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    if f.insts().all(|inst| division(f, inst).is_none()) {
        return false;
    }
    let mut budget = context.budget(f, 10 * SIZE, 50);
    Cursor::replace_each(f, |at, inst| {
        let Division { x, d, signed, remainder } = division(at.f, inst)?;
        // A negative number is first raised by `d - 1`, since a shift rounds down.
        let sign = if signed { at.binary_int(Shr, x.1, 31) } else { at.f.int(0) };
        let quotient = if d.is_power_of_two() {
            let most = constant(at, d - 1);
            let bias = arithmetic(at, And, (sign, sign), most);
            let raised = arithmetic(at, Add, x, bias);
            shift_right(at, raised, d.trailing_zeros(), signed)
        } else {
            budget.spend(SIZE).then(|| divide(at, x, d, signed.then_some(sign)))?
        };
        let result = if remainder { rest(at, x, d, quotient, signed) } else { quotient };
        Some(join(at, result))
    })
}

struct Division {
    x: Halves,
    /// From 1 to the greatest signed number.
    d: u64,
    signed: bool,
    remainder: bool,
}

fn division(f: &Function, inst: Value) -> Option<Division> {
    let Op::Call(Callee::Routine(Routine::WideDivide { signed, remainder })) = f[inst].op else {
        return None;
    };
    let args = &f[inst].args;
    let d = i64::from(f.as_int(args[3])?) << 32 | i64::from(f.as_int(args[2])? as u32);
    (d > 0 && f[inst].ty.is_some()).then(|| Division {
        x: (args[0], args[1]),
        d: d as u64,
        signed,
        remainder,
    })
}

fn constant(at: &mut Cursor, n: u64) -> Halves {
    (at.f.int(n as i32), at.f.int((n >> 32) as i32))
}

fn shift_right(at: &mut Cursor, x: Halves, count: u32, signed: bool) -> Halves {
    let count = at.f.int(count as i32);
    shift(at, if signed { Shr } else { ShrU }, x, count)
}

/// `x / d`. For a signed division, `sign` is -1 if `x` is negative and else 0.
fn divide(at: &mut Cursor, x: Halves, d: u64, sign: Option<Value>) -> Halves {
    let (multiplier, count) = reciprocal(d, if sign.is_some() { 1 << 63 } else { u64::MAX }, 64);
    let low_bits = constant(at, multiplier as u64);
    let high = upper_product(at, x, low_bits);
    if let Some(sign) = sign {
        // Read as unsigned, a negative `x` is 2^64 too large.
        let excess = arithmetic(at, And, (sign, sign), low_bits);
        let high = arithmetic(at, Sub, high, excess);
        let floor = shift_right(at, high, count, true);
        return arithmetic(at, Sub, floor, (sign, sign));
    }
    if multiplier < 1 << 64 {
        return shift_right(at, high, count, false);
    }
    // The multiplier has a 65th bit, so `x` is added: as `(x - high) / 2 + high`, which cannot overflow.
    let difference = arithmetic(at, Sub, x, high);
    let half = shift_right(at, difference, 1, false);
    let sum = arithmetic(at, Add, half, high);
    shift_right(at, sum, count - 1, false)
}

/// The upper 64 bits of an unsigned product, by long multiplication.
fn upper_product(at: &mut Cursor, a: Halves, b: Halves) -> Halves {
    let zero = at.f.int(0);
    let product_plus = |at: &mut Cursor, x: Value, y: Value, carry: Value| {
        let product = (at.binary(Mul, x, y), at.binary(MulHighU, x, y));
        arithmetic(at, Add, product, (carry, zero))
    };
    let lowest = at.binary(MulHighU, a.0, b.0);
    let first = product_plus(at, a.1, b.0, lowest);
    let second = product_plus(at, a.0, b.1, first.0);
    let upper = product_plus(at, a.1, b.1, first.1);
    arithmetic(at, Add, upper, (second.1, zero))
}

/// `x - quotient * d`, for which the low words are enough if `d` is short.
fn rest(at: &mut Cursor, x: Halves, d: u64, quotient: Halves, signed: bool) -> Halves {
    let short = i32::try_from(d).ok();
    let low = match short.filter(|_| d.is_power_of_two()) {
        // A word with the same sign and the same low bits has the same remainder.
        Some(d) if signed => {
            let (bits, sign) = (at.binary_int(And, x.0, d - 1), at.binary_int(And, x.1, i32::MIN));
            let alike = at.binary(Or, bits, sign);
            at.binary_int(Rem, alike, d)
        }
        Some(d) => at.binary_int(RemU, x.0, d),
        None => {
            let d = constant(at, d);
            let product = arithmetic(at, Mul, quotient, d);
            match arithmetic(at, Sub, x, product) {
                (low, _) if short.is_some() => low,
                whole => return whole,
            }
        }
    };
    (low, if signed { at.binary_int(Shr, low, 31) } else { at.f.int(0) })
}
