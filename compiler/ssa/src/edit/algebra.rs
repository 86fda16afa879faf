//! The rules of algebra for pure instructions: constant folding, identities, and one spelling for
//! each expression, so that equal expressions look equal.
//!
//! Every rule holds for all inputs under wrapping arithmetic, and none makes the code longer.

use smallvec::SmallVec;

use super::conditions::Condition;
use super::{Cursor, fold};
use crate::form::BinOp::{self, *};
use crate::form::{Cond, Const, Function, Op, Type, Value};

/// A simpler way to compute `op` of `args`, if there is one.
pub fn simplify(at: &mut Cursor, op: Op, ty: Type, args: &[Value]) -> Option<Value> {
    if let Some(constant) = constant(at.f, op, ty, args) {
        return Some(at.f.leaf(Op::Const(constant)));
    }
    match (op, args) {
        (Op::Binary(op), &[a, b]) => match at.f.as_int(b) {
            Some(n) => {
                trivial(at.f, op, a, n).or_else(|| at.clever.then(|| by_int(at, op, a, n))?)
            }
            None if op.commutes() && at.f.as_int(a).is_some() => Some(at.binary(op, b, a)),
            None => at.clever.then(|| of_values(at, op, a, b))?,
        },
        (Op::Compare(cond), &[a, b]) if at.clever => compare(at, cond, a, b),
        (Op::Select, &[test, a, b]) => select(at, test, a, b),
        (Op::Low | Op::High, &[pair]) if at.f[pair].op == Op::Pair => {
            Some(at.f.resolve(at.f[pair].args[usize::from(op == Op::High)]))
        }
        (Op::Pair, &[low, high]) if (at.f[low].op, at.f[high].op) == (Op::Low, Op::High) => {
            let whole = at.f.resolve(at.f[low].args[0]);
            (whole == at.f.resolve(at.f[high].args[0]) && at.f.ty(whole) == ty).then_some(whole)
        }
        _ => None,
    }
}

fn constant(f: &Function, op: Op, ty: Type, args: &[Value]) -> Option<Const> {
    let known = |&arg: &Value| if let Op::Const(c) = f[arg].op { Some(c) } else { None };
    known(args.first()?)?;
    let args: SmallVec<[Const; 3]> = args.iter().map(known).collect::<Option<_>>()?;
    Some(match (op, &args[..]) {
        (Op::Binary(op), &[Const::I32(a), Const::I32(b)]) => Const::I32(fold::binary(op, a, b)?),
        (Op::Compare(cond), &[Const::I32(a), Const::I32(b)]) => {
            Const::I32(fold::compare(cond, a, b).into())
        }
        (Op::Float(op), args) => fold::float(op, ty, args)?,
        (Op::FloatCompare(cond), &[a, b]) => Const::I32(fold::float_compare(cond, a, b).into()),
        (Op::Pair, &[low, high]) => Const::from_bits(ty, high.bits() << 32 | low.bits()),
        (Op::Low, &[pair]) => Const::from_bits(ty, pair.bits()),
        (Op::High, &[pair]) => Const::from_bits(ty, pair.bits() >> 32),
        _ => return None,
    })
}

/// `a op n`, where that takes no instruction at all.
fn trivial(f: &mut Function, op: BinOp, a: Value, n: i32) -> Option<Value> {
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
fn by_int(at: &mut Cursor, op: BinOp, a: Value, n: i32) -> Option<Value> {
    let log = (n as u32).is_power_of_two().then_some(n.trailing_zeros() as i32);
    let (op, a, n) = match (op, log) {
        (Sub, _) => (Add, a, n.wrapping_neg()),
        (Mul | Div | DivFit, _) if n == -1 => return Some(at.negate(a)),
        (Mul, Some(log)) => (Shl, a, log),
        (DivU, Some(log)) => (ShrU, a, log),
        (RemU, Some(_)) => (And, a, n.wrapping_sub(1)),
        (DivFit, _) => (Div, a, n),
        (RemFit, _) => (Rem, a, n),
        (Shl | Shr | ShrU, _) if n != n & 31 => (op, a, n & 31),
        (And, _) if n & 1 == 1 && is_boolean(at.f, a) => return Some(a),
        _ => return nested(at, op, a, n),
    };
    Some(at.binary_int(op, a, n))
}

/// `(x inner m) op n`.
fn nested(at: &mut Cursor, op: BinOp, a: Value, n: i32) -> Option<Value> {
    let Op::Binary(inner) = at.f[a].op else { return None };
    let (x, y) = at.f.as_binary(a, inner)?;
    if let (Sub, Some(m), Add) = (inner, at.f.as_int(x), op) {
        let sum = at.f.int(m.wrapping_add(n));
        return Some(at.binary(Sub, sum, y));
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
        _ => return None,
    };
    Some(at.binary_int(op, x, n))
}

/// `a op b`, where `b` is not a constant.
fn of_values(at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Option<Value> {
    let f = &*at.f;
    let negated = |v| f.as_binary(v, Sub).filter(|&(x, _)| f.as_int(x) == Some(0)).map(|(_, y)| y);
    match op {
        Sub | Xor if a == b => Some(at.f.int(0)),
        And | Or if a == b => Some(a),
        Shl | Shr | ShrU if f.as_int(a) == Some(0) => Some(a),
        Shl | Shr | ShrU => {
            let (count, _) = f.as_binary_int(b, And).filter(|&(_, mask)| mask & 31 == 31)?;
            Some(at.binary(op, a, count))
        }
        Add => match (negated(a), negated(b), f.as_binary(a, Sub), f.as_binary(b, Sub)) {
            (.., Some((x, y)), _) if y == b => Some(x),
            (.., Some((x, y))) if y == a => Some(x),
            (_, Some(b), ..) => Some(at.binary(Sub, a, b)),
            (Some(a), ..) => Some(at.binary(Sub, b, a)),
            _ => None,
        },
        Sub => {
            if let Some(n) = distance(f, a, b) {
                return Some(at.f.int(n));
            }
            match (negated(b), f.as_binary(a, Add)) {
                (Some(b), _) => Some(at.binary(Add, a, b)),
                (_, Some((x, y))) if y == b => Some(x),
                (_, Some((x, y))) if x == b => Some(y),
                _ => None,
            }
        }
        _ => None,
    }
}

/// `a - b`, if that is a constant.
pub fn distance(f: &Function, a: Value, b: Value) -> Option<i32> {
    let ((x, m), (y, n)) = match (f[a].op, f[b].op) {
        (Op::Const(Const::I32(m)), Op::Const(Const::I32(n))) => return Some(m.wrapping_sub(n)),
        (Op::Address(x, m), Op::Address(y, n)) if x == y => return Some(m.wrapping_sub(n)),
        (Op::Slot(x, m), Op::Slot(y, n)) if x == y => return Some(m.wrapping_sub(n)),
        _ => (f.split_offset(a), f.split_offset(b)),
    };
    (x == y).then_some(m.wrapping_sub(n))
}

/// Whether a value is plainly 0 or 1.
pub fn is_boolean(f: &Function, value: Value) -> bool {
    matches!(f[value].op, Op::Compare(_) | Op::FloatCompare(_))
        || matches!(f.as_binary_int(value, And), Some((_, 1)))
        || matches!(f.as_binary_int(value, ShrU), Some((_, 31)))
}

fn compare(at: &mut Cursor, cond: Cond, a: Value, b: Value) -> Option<Value> {
    match at.condition(cond, a, b) {
        Condition::Known(holds) => Some(at.f.int(holds.into())),
        Condition::Open(Cond::Ne, x, y) if at.f.as_int(y) == Some(0) && is_boolean(at.f, x) => {
            Some(x)
        }
        Condition::Open(new, x, y) if (new, x, y) == (cond, a, b) => None,
        Condition::Open(cond, x, y) => Some(at.push(Op::Compare(cond), Some(Type::I32), &[x, y])),
    }
}

fn select(at: &mut Cursor, test: Value, a: Value, b: Value) -> Option<Value> {
    if let Some(n) = at.f.as_int(test) {
        return Some(if n != 0 { a } else { b });
    }
    if a == b || !at.clever {
        return (a == b).then_some(a);
    }
    // The machine computes `<` in one instruction, and `>=` in two.
    if let Op::Compare(cond @ (Cond::Le | Cond::Ge | Cond::LeU | Cond::GeU)) = at.f[test].op {
        let [x, y] = [0, 1].map(|index| at.f.resolve(at.f[test].args[index]));
        if at.f.as_int(y).is_none() || matches!(cond, Cond::Ge | Cond::GeU) {
            let opposite = at.push(Op::Compare(cond.negated()), Some(Type::I32), &[x, y]);
            return Some(at.select(opposite, b, a));
        }
    }
    // `test ? x + 1 : x` is `x + test`.
    match (is_boolean(at.f, test), distance(at.f, a, b)) {
        (true, Some(1)) => return Some(at.binary(Add, b, test)),
        (true, Some(-1)) if at.f.as_int(a) == Some(0) => {
            return Some(at.compare_int(Cond::Eq, test, 0));
        }
        (true, Some(-1)) => return Some(at.binary(Sub, b, test)),
        _ => {}
    }
    let Op::Compare(cond @ (Cond::Eq | Cond::Ne)) = at.f[test].op else { return None };
    let (x, y) = (at.f.resolve(at.f[test].args[0]), at.f.resolve(at.f[test].args[1]));
    let (a, b) = if cond == Cond::Ne { (a, b) } else { (b, a) };
    (at.f.as_int(y) == Some(0)).then(|| at.select(x, a, b))
}
