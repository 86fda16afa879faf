//! The rules of algebra for pure instructions: constant folding, identities, and one spelling for
//! each expression, so that equal expressions look equal.
//!
//! Every rule holds for all inputs under wrapping arithmetic, and none makes the code longer.

mod by_int;
mod of_values;
mod select;

use smallvec::SmallVec;

use self::by_int::{by_int, trivial};
use self::of_values::of_values;
use self::select::select;
use super::conditions::Condition;
use super::{Cursor, fold};
use crate::form::BinOp::*;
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
    /// How many logical operators deep to look.
    const DEPTH: u32 = 3;

    fn within(f: &Function, value: Value, depth: u32) -> bool {
        let operand = |index: usize| f.resolve(f[value].args[index]);
        let is = |index: usize| within(f, operand(index), depth - 1);
        match f[value].op {
            Op::Compare(_) | Op::FloatCompare(_) | Op::Const(Const::I32(0 | 1)) => true,
            Op::Binary(ShrU) => f.as_int(operand(1)) == Some(31),
            Op::Binary(And) => f.as_int(operand(1)) == Some(1) || depth > 0 && (is(1) || is(0)),
            Op::Binary(Or | Xor) => depth > 0 && is(1) && is(0),
            Op::Select => depth > 0 && is(1) && is(2),
            _ => false,
        }
    }
    within(f, value, DEPTH)
}

/// The condition and the operands of a comparison of integers.
pub fn as_compare(f: &Function, value: Value) -> Option<(Cond, Value, Value)> {
    let Op::Compare(cond) = f[value].op else { return None };
    Some((cond, f.resolve(f[value].args[0]), f.resolve(f[value].args[1])))
}

/// `x`, if the value is `-x`.
fn negated(f: &Function, value: Value) -> Option<Value> {
    f.as_binary(value, Sub).filter(|&(zero, _)| f.as_int(zero) == Some(0)).map(|(_, x)| x)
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
