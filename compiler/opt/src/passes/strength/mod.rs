//! Strength reduction of multiplication and division by constants.
//!
//! ```text
//! v1 = mul v0, 5      =>    v1 = add (shl v0, 2), v0
//! v2 = divu v0, 10          v2 = shru (mulhighu v0, 0xCCCCCCCD), 3
//! ```
//!
//! Division is by the method of Granlund and Montgomery: `x / d` is `x * ceil(2^p / d) / 2^p` when `p`
//! is large enough for every `x`. The range of `x` often allows a `p` that needs no final shift.

mod reals;
mod signs;

use hirc_ssa::BinOp::{self, *};
use hirc_ssa::analysis::Flow;
use hirc_ssa::analysis::ranges::{self, Point};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{Function, Op, Value};
use rustc_hash::FxHashMap;

use crate::context::Context;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    // The greatest dividend of each unsigned division by a constant.
    let mut greatest: FxHashMap<Value, u32> = FxHashMap::default();
    let unsigned = |inst| f.as_binary_int(inst, DivU).or(f.as_binary_int(inst, RemU));
    if f.insts().any(|inst| unsigned(inst).is_some()) {
        ranges::visit(f, &Flow::of(f), |facts, point| {
            if let Point::Before(inst) = point
                && let Some(range) = unsigned(inst).map(|(x, _)| facts.range(x))
            {
                greatest.insert(inst, if range.low >= 0 { range.high as u32 } else { u32::MAX });
            }
        });
    }
    let mut changed = Cursor::replace_each(f, |at, inst| {
        let op = match at.f[inst].op {
            Op::Binary(op) => op,
            Op::Float(op) => return reals::cheaper(at, inst, op),
            _ => return None,
        };
        let (x, n) = at.f.as_binary_int(inst, op)?;
        let quotient = match op {
            Mul => return multiply(at, x, n),
            _ if !context.options.grow || at.f[at.block].cold => return None,
            _ if signs::by_power(at.f, inst).is_some() => return None,
            Div | Rem if n.unsigned_abs() > 1 && n != i32::MIN => divide(at, x, n),
            DivU | RemU if n > 1 => divide_unsigned(at, x, n as u32, greatest[&inst]),
            _ => return None,
        };
        if matches!(op, Div | DivU) {
            return Some(quotient);
        }
        let product = multiply(at, quotient, n).unwrap_or_else(|| at.binary_int(Mul, quotient, n));
        Some(at.binary(Sub, x, product))
    });
    for block in f.blocks.keys().filter(|_| context.options.grow) {
        changed |= !f[block].cold && signs::split(f, block);
    }
    if changed {
        f.resolve_aliases();
    }
    changed
}

/// `x * n` as one shift and one addition or subtraction.
fn multiply(at: &mut Cursor, x: Value, n: i32) -> Option<Value> {
    let forms: [(BinOp, i32); 2] = [(Add, n.wrapping_sub(1)), (Sub, n.wrapping_add(1))];
    let (op, power) = forms.into_iter().find(|&(_, m)| m > 1 && m & (m - 1) == 0 && n != 2)?;
    let shifted = at.binary_int(Shl, x, power.trailing_zeros() as i32);
    Some(at.binary(op, shifted, x))
}

/// The least shift, and its multiplier, that divide by `d` every number of so many bits up to `greatest`.
pub(super) fn reciprocal(d: u64, greatest: u64, bits: u32) -> (u128, u32) {
    let (d, greatest) = (u128::from(d), u128::from(greatest));
    let attempt = |shift: u32| {
        let power = 1u128 << (bits + shift);
        let multiplier = power.div_ceil(d);
        ((multiplier * d - power) * greatest < power).then_some((multiplier, shift))
    };
    (0..=bits).find_map(attempt).expect("a shift of log2(d), rounded up, is always enough")
}

fn divide_unsigned(at: &mut Cursor, x: Value, d: u32, greatest: u32) -> Value {
    let (multiplier, shift) = reciprocal(d.into(), greatest.into(), 32);
    let high = at.binary_int(MulHighU, x, multiplier as i32);
    if multiplier < 1 << 32 {
        return at.binary_int(ShrU, high, shift as i32);
    }
    // The multiplier has a 33rd bit, so `x` is added: as `(x - high) / 2 + high`, which cannot overflow.
    let difference = at.binary(Sub, x, high);
    let half = at.binary_int(ShrU, difference, 1);
    let sum = at.binary(Add, half, high);
    at.binary_int(ShrU, sum, shift as i32 - 1)
}

fn divide(at: &mut Cursor, x: Value, n: i32) -> Value {
    let d = n.unsigned_abs();
    let sign = at.binary_int(Shr, x, 31);
    let quotient = if d.is_power_of_two() {
        // A shift rounds down, so a negative number is first raised by `d - 1`.
        let log = d.trailing_zeros() as i32;
        let bias = at.binary_int(ShrU, sign, 32 - log);
        let raised = at.binary(Add, x, bias);
        at.binary_int(Shr, raised, log)
    } else {
        let (multiplier, shift) = reciprocal(d.into(), 1 << 31, 32);
        let mut high = at.binary_int(MulHigh, x, multiplier as i32);
        if multiplier >= 1 << 31 {
            high = at.binary(Add, high, x);
        }
        let floor = at.binary_int(Shr, high, shift as i32);
        at.binary(Sub, floor, sign)
    };
    if n < 0 { at.negate(quotient) } else { quotient }
}
