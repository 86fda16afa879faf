//! The simplest form of an integer condition, shared by comparisons, branches and checks.
//!
//! In that form a constant stands on the right, and is compared by `<`, `>=`, `==` or `!=`, as the
//! machine has those; except that `x > 0` and `x <= 0`, which it also has, stay.

use super::algebra::{distance, is_boolean};
use super::{Cursor, fold};
use crate::analysis::interval::Interval;
use crate::form::{BinOp, Cond, Op, Symbol, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Known(bool),
    Open(Cond, Value, Value),
}

pub(super) fn simplify(at: &mut Cursor, cond: Cond, a: Value, b: Value) -> Condition {
    let equality = matches!(cond, Cond::Eq | Cond::Ne);
    match (at.f.as_int(a), at.f.as_int(b)) {
        (Some(m), Some(n)) => Condition::Known(fold::compare(cond, m, n)),
        (Some(m), None) => against_int(at, cond.swapped(), b, m),
        (None, Some(n)) => against_int(at, cond, a, n),
        (None, None) => match distance(at.f, a, b) {
            Some(n) if equality || n == 0 => Condition::Known(fold::compare(cond, n, 0)),
            _ if equality && let Some(rest) = other_operand(at, a, b) => {
                against_int(at, cond, rest, 0)
            }
            _ => Condition::Open(cond, a, b),
        },
    }
}

/// `y`, if `a` is `b ^ y`, and so equals `b` just when `y` is 0.
fn other_operand(at: &Cursor, a: Value, b: Value) -> Option<Value> {
    let (x, y) = at.f.as_binary(a, BinOp::Xor)?;
    if x == b { Some(y) } else { (y == b).then_some(x) }
}

fn against_int(at: &mut Cursor, cond: Cond, a: Value, n: i32) -> Condition {
    let range = if is_boolean(at.f, a) { Interval::new(0, 1) } else { Interval::FULL };
    if let Some(holds) = Interval::decide(cond, range, Interval::point(n)) {
        return Condition::Known(holds);
    }
    // Had `n + 1` wrapped, the condition would have been decided above.
    let (cond, n) = match (cond, n) {
        (Cond::Lt, 1) | (Cond::Le, 0) => (Cond::Le, 0),
        (Cond::Ge, 1) | (Cond::Gt, 0) => (Cond::Gt, 0),
        (Cond::LtU, 1) | (Cond::LeU, 0) => (Cond::Eq, 0),
        (Cond::GeU, 1) | (Cond::GtU, 0) => (Cond::Ne, 0),
        (Cond::Le, _) => (Cond::Lt, n + 1),
        (Cond::Gt, _) => (Cond::Ge, n + 1),
        (Cond::LeU, _) => (Cond::LtU, n.wrapping_add(1)),
        (Cond::GtU, _) => (Cond::GeU, n.wrapping_add(1)),
        (Cond::Eq | Cond::Ne, 1) if is_boolean(at.f, a) => (cond.negated(), 0),
        // A single bit is either itself or 0.
        (Cond::Eq | Cond::Ne, _) if n.count_ones() == 1 && is_masked(at, a, n) => {
            (cond.negated(), 0)
        }
        same => same,
    };
    // The negative numbers are the upper half of the unsigned ones.
    let (cond, n) = match (cond, n) {
        (Cond::LtU, i32::MIN) => (Cond::Ge, 0),
        (Cond::GeU, i32::MIN) => (Cond::Lt, 0),
        same => same,
    };
    if let Some(simpler) = of_choice(at, cond, a, n) {
        return simpler;
    }
    if let (Cond::Eq | Cond::Ne, 0) = (cond, n)
        && let Some(simpler) = against_zero(at, cond, a)
    {
        return simpler;
    }
    Condition::Open(cond, a, at.f.int(n))
}

fn is_masked(at: &Cursor, value: Value, mask: i32) -> bool {
    at.f.as_binary_int(value, BinOp::And).is_some_and(|(_, actual)| actual == mask)
}

/// A condition on a choice between two constants is one on what chooses.
fn of_choice(at: &mut Cursor, cond: Cond, a: Value, n: i32) -> Option<Condition> {
    if !matches!(at.f[a].op, Op::Select) {
        return None;
    }
    let [test, yes, no] = [0, 1, 2].map(|index| at.f.resolve(at.f[a].args[index]));
    let [yes, no] = [at.f.as_int(yes)?, at.f.as_int(no)?].map(|m| fold::compare(cond, m, n));
    Some(match yes == no {
        true => Condition::Known(yes),
        false => against_int(at, if yes { Cond::Ne } else { Cond::Eq }, test, 0),
    })
}

/// `a == 0` or `a != 0`.
fn against_zero(at: &mut Cursor, cond: Cond, a: Value) -> Option<Condition> {
    let operand = |at: &Cursor, index: usize| at.f.resolve(at.f[a].args[index]);
    match at.f[a].op {
        Op::Address(Symbol::Data(_) | Symbol::Function(_) | Symbol::String(_), _)
        | Op::Slot(..) => Some(Condition::Known(cond == Cond::Ne)),
        Op::Compare(inner) => {
            let inner = if cond == Cond::Ne { inner } else { inner.negated() };
            Some(simplify(at, inner, operand(at, 0), operand(at, 1)))
        }
        Op::Binary(BinOp::Sub | BinOp::Xor) if at.f.as_int(operand(at, 1)).is_none() => {
            Some(simplify(at, cond, operand(at, 0), operand(at, 1)))
        }
        Op::Binary(BinOp::Xor)
            if at.f.as_int(operand(at, 1)) == Some(1) && is_boolean(at.f, operand(at, 0)) =>
        {
            Some(against_int(at, cond.negated(), operand(at, 0), 0))
        }
        // A sign-extended word is 0 if its low half is.
        Op::Binary(BinOp::Or)
            if at
                .f
                .as_binary_int(operand(at, 1), BinOp::Shr)
                .is_some_and(|(x, _)| x == operand(at, 0)) =>
        {
            Some(against_int(at, cond, operand(at, 0), 0))
        }
        // Each of these leaves just the sign.
        Op::Binary(op @ (BinOp::And | BinOp::Shr | BinOp::ShrU)) => {
            let sign = if op == BinOp::And { i32::MIN } else { 31 };
            at.f.as_int(operand(at, 1)).filter(|&n| n == sign)?;
            let cond = if cond == Cond::Ne { Cond::Lt } else { Cond::Ge };
            Some(against_int(at, cond, operand(at, 0), 0))
        }
        // Whether a remainder by a power of two is 0 does not depend on the sign.
        Op::Binary(BinOp::Rem) => {
            let n = at.f.as_int(operand(at, 1)).filter(|&n| n > 0 && n & (n - 1) == 0)?;
            let low_bits = at.binary_int(BinOp::And, operand(at, 0), n - 1);
            Some(against_int(at, cond, low_bits, 0))
        }
        _ => None,
    }
}
