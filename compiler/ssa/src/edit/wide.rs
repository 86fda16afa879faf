//! 64-bit integer arithmetic in 32-bit halves.
//!
//! The expansions are plain SSA, so that the optimiser drops what a constant or unused half makes
//! needless. Only division calls the run-time system.

use super::Cursor;
use crate::form::BinOp::{self, *};
use crate::form::{Cond, Op, Routine, Type, Value};

/// The low word and the high word.
pub type Halves = (Value, Value);

pub fn split(at: &mut Cursor, whole: Value) -> Halves {
    (at.pure(Op::Low, Type::I32, &[whole]), at.pure(Op::High, Type::I32, &[whole]))
}

pub fn join(at: &mut Cursor, (low, high): Halves) -> Value {
    at.pure(Op::Pair, Type::I64, &[low, high])
}

/// A word that is 0 only if the whole is.
pub fn any_bits(at: &mut Cursor, whole: Value) -> Value {
    let (low, high) = split(at, whole);
    at.binary(Or, low, high)
}

pub fn binary(at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Value {
    let a = split(at, a);
    if matches!(op, Shl | Shr | ShrU) {
        let halves = shift(at, op, a, b);
        return join(at, halves);
    }
    let b = split(at, b);
    if op.divides() {
        let routine = Routine::WideDivide {
            signed: matches!(op, Div | Rem),
            remainder: matches!(op, Rem | RemU),
        };
        return at.routine(routine, Some(Type::I64), &[a.0, a.1, b.0, b.1]);
    }
    let halves = arithmetic(at, op, a, b);
    join(at, halves)
}

/// Addition, subtraction, multiplication and the bit operators.
pub fn arithmetic(at: &mut Cursor, op: BinOp, a: Halves, b: Halves) -> Halves {
    let low = at.binary(op, a.0, b.0);
    let high = match op {
        Add | Sub => {
            let (x, y) = if op == Add { (low, b.0) } else { (a.0, b.0) };
            let carry = at.compare(Cond::LtU, x, y);
            let high = at.binary(op, a.1, b.1);
            at.binary(op, high, carry)
        }
        Mul => {
            let carry = at.binary(MulHighU, a.0, b.0);
            let crossed = (at.binary(Mul, a.0, b.1), at.binary(Mul, a.1, b.0));
            let high = at.binary(Add, crossed.0, crossed.1);
            at.binary(Add, high, carry)
        }
        _ => at.binary(op, a.1, b.1),
    };
    (low, high)
}

/// Bits move from the half `from` into the half `into`: for a left shift, from low into high.
pub fn shift(at: &mut Cursor, op: BinOp, (low, high): Halves, count: Value) -> Halves {
    let (from, into, along, against) =
        if op == Shl { (low, high, Shl, ShrU) } else { (high, low, ShrU, Shl) };
    let fill = if op == Shr { at.binary_int(Shr, high, 31) } else { at.f.int(0) };
    let moved = at.binary(op, from, count);
    // The bits that cross are shifted by `32 - count`, in two steps because that may be 32.
    let crossing = match at.f.as_int(count) {
        Some(n) if n & 31 != 0 => at.binary_int(against, from, 32 - (n & 31)),
        _ => {
            let (once, rest) = (at.binary_int(against, from, 1), at.binary_int(Xor, count, 31));
            at.binary(against, once, rest)
        }
    };
    let kept = at.binary(along, into, count);
    let merged = at.binary(Or, kept, crossing);
    let far = at.binary_int(And, count, 32);
    let (from, into) = (at.select(far, fill, moved), at.select(far, moved, merged));
    if op == Shl { (from, into) } else { (into, from) }
}

pub fn compare(at: &mut Cursor, cond: Cond, a: Value, b: Value) -> Value {
    let (a, b) = (split(at, a), split(at, b));
    let highs_differ = at.binary(Xor, a.1, b.1);
    let unsigned = match cond {
        Cond::Eq | Cond::Ne => {
            let lows_differ = at.binary(Xor, a.0, b.0);
            let differ = at.binary(Or, lows_differ, highs_differ);
            return at.compare_int(cond, differ, 0);
        }
        Cond::Lt | Cond::LtU => Cond::LtU,
        Cond::Le | Cond::LeU => Cond::LeU,
        Cond::Gt | Cond::GtU => Cond::GtU,
        Cond::Ge | Cond::GeU => Cond::GeU,
    };
    let (by_high, by_low) = (at.compare(cond, a.1, b.1), at.compare(unsigned, a.0, b.0));
    at.select(highs_differ, by_high, by_low)
}
