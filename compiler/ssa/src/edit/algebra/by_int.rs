//! The rules for an operator whose second operand is a constant.

use super::{as_compare, is_boolean};
use crate::edit::{Cursor, fold};
use crate::form::BinOp::{self, *};
use crate::form::{Function, Op, Value};

/// `a op n`, where that takes no instruction at all.
pub(super) fn trivial(f: &mut Function, op: BinOp, a: Value, n: i32) -> Option<Value> {
    Some(match (op, n, f[a].op) {
        (Add | Sub | Or | Xor | Shl | Shr | ShrU, 0, _) | (And, -1, _) => a,
        (Mul | Div | DivFit | DivU, 1, _) => a,
        (Mul | MulHigh | MulHighU | And, 0, _) | (Rem | RemFit, 1 | -1, _) => f.int(0),
        (RemU | MulHighU, 1, _) => f.int(0),
        (Or, -1, _) => f.int(-1),
        (Add, _, Op::Address(symbol, offset)) => {
            f.leaf(Op::Address(symbol, offset.wrapping_add(n)))
        }
        (Add, _, Op::Slot(slot, offset)) => f.leaf(Op::Slot(slot, offset.wrapping_add(n))),
        _ => return None,
    })
}

/// `a op n`.
pub(super) fn by_int(at: &mut Cursor, op: BinOp, a: Value, n: i32) -> Option<Value> {
    let log = (n as u32).is_power_of_two().then_some(n.trailing_zeros() as i32);
    let (op, a, n) = match (op, log) {
        (Sub, _) => (Add, a, n.wrapping_neg()),
        (Mul | Div | DivFit, _) if n == -1 => return Some(at.negate(a)),
        (Mul, Some(log)) => (Shl, a, log),
        (DivU, Some(log)) => (ShrU, a, log),
        (RemU, Some(_)) => (And, a, n.wrapping_sub(1)),
        (DivFit, _) => (Div, a, n),
        (RemFit, _) => (Rem, a, n),
        (DivUFit, _) => (DivU, a, n),
        (RemUFit, _) => (RemU, a, n),
        (Shl | Shr | ShrU, _) if n != n & 31 => (op, a, n & 31),
        (And, _) if n & 1 == 1 && is_boolean(at.f, a) => return Some(a),
        (Xor, Some(0)) if let Some((cond, x, y)) = as_compare(at.f, a) => {
            return Some(at.compare(cond.negated(), x, y));
        }
        (MulHighU, Some(log)) => (ShrU, a, 32 - log),
        _ => return nested(at, op, a, n),
    };
    Some(at.binary_int(op, a, n))
}

/// `(x inner m) op n`.
fn nested(at: &mut Cursor, op: BinOp, a: Value, n: i32) -> Option<Value> {
    let Op::Binary(inner) = at.f[a].op else { return None };
    let (x, y) = at.f.as_binary(a, inner)?;
    match (inner, at.f.as_int(x), at.f.as_int(y), op) {
        (Sub, Some(m), _, Add) => return Some(subtract_from(at, m.wrapping_add(n), y)),
        (Sub, Some(0), _, Mul) => return Some(at.binary_int(Mul, y, n.wrapping_neg())),
        // `~x` is `-1 - x`.
        (Xor, _, Some(-1), Add) => return Some(subtract_from(at, n.wrapping_sub(1), x)),
        (Add, _, Some(m), Xor) if n == -1 => return Some(subtract_from(at, !m, x)),
        _ => {}
    }
    let m = at.f.as_int(y)?;
    let count = (0..32).contains(&m);
    let (op, n) = match (inner, op) {
        (Add, Add) | (Mul, Mul) | (And, And) | (Or, Or) | (Xor, Xor) => {
            (op, fold::binary(op, m, n)?)
        }
        (Mul, Shl) => (Mul, m << n),
        (Shl, Mul) if count => (Mul, n << m),
        (Shr, Shr) if count => (Shr, (m + n).min(31)),
        (Shl, Shl) | (ShrU, ShrU) if count && m + n > 31 => (And, 0),
        (Shl, Shl) | (ShrU, ShrU) if count => (op, m + n),
        (Shl, ShrU) if m == n && m >= 16 => (And, (u32::MAX >> m) as i32),
        (Shr, ShrU) if n == 31 => (ShrU, 31),
        // A mask that clears just the copies of the sign makes the shift a logical one.
        (Shr, And) if count && n as u32 == u32::MAX >> m => (ShrU, m),
        (ShrU, And) if count && (u32::MAX >> m) & !(n as u32) == 0 => return Some(a),
        (Shl, And) if count && (-1 << m) & !n == 0 => return Some(a),
        // The shift drops the bits that the mask would.
        (And, Shl) if !m << n == 0 => (Shl, n),
        // A number is extended and scaled by the same two shifts.
        (Shr, Shl) if count && n <= m && ends_in_zeros(at.f, x, m) => (Shr, m - n),
        (Div, Div) | (DivU, DivU) if m > 0 && n > 0 => (op, m.checked_mul(n)?),
        (Rem, Rem) | (RemU, RemU) if m > 0 && n > 0 && m % n == 0 => (op, n),
        _ => return None,
    };
    Some(at.binary_int(op, x, n))
}

fn ends_in_zeros(f: &Function, value: Value, count: i32) -> bool {
    f.as_binary_int(value, Shl).is_some_and(|(_, raised)| (count..32).contains(&raised))
}

/// `n - x`
pub(super) fn subtract_from(at: &mut Cursor, n: i32, x: Value) -> Value {
    let n = at.f.int(n);
    at.binary(Sub, n, x)
}
