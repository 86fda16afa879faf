//! The rules for an operator whose second operand is not a constant.

use super::by_int::subtract_from;
use super::{as_compare, distance, is_boolean, negated};
use crate::edit::Cursor;
use crate::edit::span::Span;
use crate::form::BinOp::{self, *};
use crate::form::{Function, Op, Value};

/// `a op b`.
pub(super) fn of_values(at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Option<Value> {
    let f = &*at.f;
    match op {
        Sub | Xor if a == b => Some(at.f.int(0)),
        And | Or if a == b => Some(a),
        Shl | Shr | ShrU if f.as_int(a) == Some(0) => Some(a),
        Shl | Shr | ShrU => {
            let (count, _) = f.as_binary_int(b, And).filter(|&(_, mask)| mask & 31 == 31)?;
            Some(at.binary(op, a, count))
        }
        Add => add(at, a, b).or_else(|| add(at, b, a)),
        Sub => subtract(at, a, b),
        Mul => multiply(at, a, b).or_else(|| multiply(at, b, a)),
        And | Or | Xor => {
            logic(at, op, a, b).or_else(|| logic(at, op, b, a)).or_else(|| tests(at, op, a, b))
        }
        DivU | DivUFit => exponent(f, b).map(|count| at.binary(ShrU, a, count)),
        RemU | RemUFit => exponent(f, b).map(|_| {
            let mask = at.binary_int(Add, b, -1);
            at.binary(And, a, mask)
        }),
        _ => None,
    }
}

/// The other operand, if `op` computes the value from `operand` and that.
fn beside(f: &Function, value: Value, op: BinOp, operand: Value) -> Option<Value> {
    let (x, y) = f.as_binary(value, op)?;
    if x == operand { Some(y) } else { (y == operand).then_some(x) }
}

/// `n`, if the value is `1 << n`.
fn exponent(f: &Function, value: Value) -> Option<Value> {
    f.as_binary(value, Shl).filter(|&(one, _)| f.as_int(one) == Some(1)).map(|(_, count)| count)
}

fn add(at: &mut Cursor, a: Value, b: Value) -> Option<Value> {
    match at.f.as_binary(b, Sub) {
        Some((x, y)) if y == a => Some(x),
        Some((x, y)) if at.f.as_int(x) == Some(0) => Some(at.binary(Sub, a, y)),
        _ => signed_product(at.f, a, b).map(|(x, y)| at.binary(MulHigh, x, y)),
    }
}

/// The factors, if a sum is the upper word of the 64-bit product of two sign-extended words. That is
/// their unsigned product, plus each times the other's upper word.
fn signed_product(f: &Function, crossed: Value, unsigned: Value) -> Option<(Value, Value)> {
    let (x, y) = f.as_binary(unsigned, MulHighU)?;
    let crosses = |product: Value, low: Value, extended: Value| {
        let upper = beside(f, product, Mul, low);
        upper.is_some_and(|upper| is_sign_of(f, upper, extended))
    };
    // The upper word of a natural constant is 0, so its product has gone.
    let matches = match f.as_int(y) {
        Some(n) => n >= 0 && crosses(crossed, y, x),
        None => f.as_binary(crossed, Add).is_some_and(|(p, q)| {
            crosses(p, x, y) && crosses(q, y, x) || crosses(p, y, x) && crosses(q, x, y)
        }),
    };
    matches.then_some((x, y))
}

/// Whether every bit of `upper` is the sign of `value`.
fn is_sign_of(f: &Function, upper: Value, value: Value) -> bool {
    let unshifted = f.as_binary_int(value, Shr).map(|(x, _)| x);
    f.as_binary_int(upper, Shr)
        .is_some_and(|(x, n)| n == 31 && (x == value || Some(x) == unshifted))
}

fn subtract(at: &mut Cursor, a: Value, b: Value) -> Option<Value> {
    let f = &*at.f;
    if let Some(n) = distance(f, a, b) {
        return Some(at.f.int(n));
    }
    if let Some(rest) = beside(f, a, Add, b) {
        return Some(rest);
    }
    if let Some(rest) = beside(f, b, Add, a) {
        return Some(at.negate(rest));
    }
    if let Some(b) = negated(f, b) {
        return Some(at.binary(Add, a, b));
    }
    let (Op::Binary(op @ (Add | Sub)), &[x, y]) = (f[b].op, &f[b].args[..]) else {
        return f.as_binary(a, Sub).filter(|&(x, _)| x == b).map(|(_, y)| at.negate(y));
    };
    let (x, y) = (f.resolve(x), f.resolve(y));
    match (f.as_int(a), op, f.as_int(x), f.as_int(y)) {
        (_, Sub, ..) if x == a => Some(y),
        (Some(0), Sub, ..) => Some(at.binary(Sub, y, x)),
        (Some(n), Sub, Some(m), _) => Some(at.binary_int(Add, y, n.wrapping_sub(m))),
        (Some(n), Add, _, Some(m)) => Some(subtract_from(at, n.wrapping_sub(m), x)),
        // `(x + z) - (x + y)` is `z - y`.
        (None, Add, ..) => {
            let shared = [(x, y), (y, x)];
            let (z, y) = shared.iter().find_map(|&(x, y)| Some((beside(f, a, Add, x)?, y)))?;
            Some(at.binary(Sub, z, y))
        }
        _ => None,
    }
}

fn multiply(at: &mut Cursor, a: Value, b: Value) -> Option<Value> {
    if let Some(count) = exponent(at.f, b) {
        return Some(at.binary(Shl, a, count));
    }
    (is_boolean(at.f, a) && is_boolean(at.f, b)).then(|| at.binary(And, a, b))
}

/// `a op b`, where `b` is computed from `a`.
fn logic(at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Option<Value> {
    let Op::Binary(inner) = at.f[b].op else { return None };
    let rest = beside(at.f, b, inner, a)?;
    Some(match (op, inner) {
        (Xor, Xor) => rest,
        (And, And) | (Or, Or) => b,
        (And, Or) | (Or, And) => a,
        (And, Xor) if at.f.as_int(rest) == Some(-1) => at.f.int(0),
        (Or, Xor) => at.binary(Or, a, rest),
        _ => return None,
    })
}

/// Two tests of one value against constants, as one: `c >= 48 & c < 58` is `c - 48 <u 10`.
fn tests(at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Option<Value> {
    let span = |test: Value| as_compare(at.f, test).and_then(|(c, x, y)| Span::of(at.f, c, x, y));
    let (a, b) = (span(a)?, span(b)?);
    let both = match op {
        And => a.meet(b)?,
        Or => a.outside().meet(b.outside())?.outside(),
        _ => return None,
    };
    let (cond, x, y) = both.test(at);
    Some(at.compare(cond, x, y))
}
