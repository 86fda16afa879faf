//! The rules for `test ? a : b`.

use super::{as_compare, distance, is_boolean, negated};
use crate::edit::{Cursor, fold};
use crate::form::BinOp::*;
use crate::form::{Cond, Function, Op, Type, Value};

pub(super) fn select(at: &mut Cursor, test: Value, a: Value, b: Value) -> Option<Value> {
    if let Some(n) = at.f.as_int(test) {
        return Some(if n != 0 { a } else { b });
    }
    if a == b || !at.clever {
        return (a == b).then_some(a);
    }
    if serves_for_both(at.f, test, a, b) {
        return Some(a);
    }
    let compared = as_compare(at.f, test);
    match compared {
        // The size of a remainder by 2 is the last bit.
        Some((Cond::Lt, x, zero))
            if at.f.as_int(zero) == Some(0)
                && x == b
                && (negated(at.f, a) == Some(x) || at.f.as_int(a) == Some(1))
                && let Some((whole, 2)) = at.f.as_binary_int(x, Rem) =>
        {
            return Some(at.binary_int(And, whole, 1));
        }
        Some((cond @ (Cond::Eq | Cond::Ne), x, y)) if [(x, y), (y, x)].contains(&(a, b)) => {
            return Some(if cond == Cond::Ne { a } else { b });
        }
        _ => {}
    }
    if let Some(value) = of_truths(at, test, a, b) {
        return Some(value);
    }
    // The machine computes `<` in one instruction, and `>=` in two.
    if let Some((cond @ (Cond::Le | Cond::Ge | Cond::LeU | Cond::GeU), x, y)) = compared
        && (at.f.as_int(y).is_none() || matches!(cond, Cond::Ge | Cond::GeU))
    {
        let opposite = at.push(Op::Compare(cond.negated()), Some(Type::I32), &[x, y]);
        return Some(at.select(opposite, b, a));
    }
    // `test ? x + 1 : x` is `x + test`.
    match (is_boolean(at.f, test), distance(at.f, a, b)) {
        (true, Some(1)) => return Some(at.binary(Add, b, test)),
        (true, Some(-1)) => return Some(at.binary(Sub, b, test)),
        (true, Some(n)) if n.count_ones() == 1 && at.f.as_int(b) == Some(0) => {
            return Some(at.binary_int(Mul, test, n));
        }
        _ => {}
    }
    let (cond @ (Cond::Eq | Cond::Ne), x, y) = compared? else { return None };
    let (a, b) = if cond == Cond::Ne { (a, b) } else { (b, a) };
    (at.f.as_int(y) == Some(0)).then(|| at.select(x, a, b))
}

/// Whether `a` is the same as `b` when the test is 0. Comparisons of 64-bit integers often end so.
fn serves_for_both(f: &Function, test: Value, a: Value, b: Value) -> bool {
    let Some(otherwise) = f.as_int(b) else { return false };
    let Some((cond, x, y)) = as_compare(f, a) else { return a == test && otherwise == 0 };
    let holds = match f.as_int(y) {
        _ if f.as_binary(test, Xor) == Some((x, y)) => fold::compare(cond, 0, 0),
        Some(n) if x == test => fold::compare(cond, 0, n),
        _ => return false,
    };
    otherwise == i32::from(holds)
}

/// A choice between truth values is logic.
fn of_truths(at: &mut Cursor, test: Value, a: Value, b: Value) -> Option<Value> {
    let is_truth = |value: Value| is_boolean(at.f, value);
    // The opposite of a comparison is another comparison.
    let turns = as_compare(at.f, test).is_some();
    let (op, cond, other) = match (at.f.as_int(a), at.f.as_int(b)) {
        (Some(1), Some(0)) => return Some(at.compare_int(Cond::Ne, test, 0)),
        (Some(0), Some(1)) => return Some(at.compare_int(Cond::Eq, test, 0)),
        (None, Some(0)) if is_truth(test) && is_truth(a) => (And, Cond::Ne, a),
        (Some(1), None) if is_truth(test) && is_truth(b) => (Or, Cond::Ne, b),
        (Some(0), None) if turns && is_truth(b) => (And, Cond::Eq, b),
        (None, Some(1)) if turns && is_truth(a) => (Or, Cond::Eq, a),
        _ => return None,
    };
    let test = at.compare_int(cond, test, 0);
    Some(at.binary(op, test, other))
}
