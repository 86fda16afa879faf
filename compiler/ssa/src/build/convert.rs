//! Conversions between types, from the few that the machine has: among `i32`, `f32` and `f64`.
//!
//! Every path rounds once, so the result is the correctly rounded one.

use crate::edit::Cursor;
use crate::edit::wide::{self, Halves};
use crate::form::{BinOp, Cond, Const, FloatOp, Op, Type, Value};

const TWO_TO_31: f64 = (1u64 << 31) as f64;
const TWO_TO_32: f64 = (1u64 << 32) as f64;

/// The same number as another type. `signed` says how to take the integers among the two.
pub(super) fn convert(at: &mut Cursor, value: Value, to: Type, signed: bool) -> Value {
    use Type::*;
    match (at.f.ty(value), to) {
        (from, to) if from == to => value,
        (I64, I32) => wide::split(at, value).0,
        (I32, I64) => {
            let high = if signed { at.binary_int(BinOp::Shr, value, 31) } else { at.f.int(0) };
            wide::join(at, (value, high))
        }
        (I32, _) if !signed => {
            let exact = unsigned_to_double(at, value);
            native(at, exact, to)
        }
        (I64, _) => {
            let mut halves = wide::split(at, value);
            if to == F32 {
                halves = make_exact(at, halves, signed);
            }
            let double = wide_to_double(at, halves, signed);
            native(at, double, to)
        }
        (_, I32) if !signed => {
            let double = native(at, value, F64);
            double_to_unsigned(at, double)
        }
        (_, I64) => {
            let double = native(at, value, F64);
            let halves = double_to_wide(at, double);
            wide::join(at, halves)
        }
        _ => native(at, value, to),
    }
}

/// The same bits as another type.
pub(super) fn reinterpret(at: &mut Cursor, value: Value, to: Type) -> Value {
    if at.f.ty(value) == to {
        return value;
    }
    if to.size() == 4 {
        return at.pure(Op::Float(FloatOp::Bits), to, &[value]);
    }
    let (low, high) = wide::split(at, value);
    at.pure(Op::Pair, to, &[low, high])
}

fn native(at: &mut Cursor, value: Value, to: Type) -> Value {
    if at.f.ty(value) == to { value } else { at.pure(Op::Float(FloatOp::Convert), to, &[value]) }
}

fn double(at: &mut Cursor, number: f64) -> Value {
    at.f.leaf(Op::Const(Const::F64(number.to_bits())))
}

fn arithmetic(at: &mut Cursor, op: FloatOp, a: Value, b: Value) -> Value {
    at.pure(Op::Float(op), Type::F64, &[a, b])
}

/// Takes 2^31 away as an integer, and adds it back as a double.
fn unsigned_to_double(at: &mut Cursor, value: Value) -> Value {
    let lowered = at.binary_int(BinOp::Xor, value, i32::MIN);
    let (lowered, bias) = (native(at, lowered, Type::F64), double(at, TWO_TO_31));
    arithmetic(at, FloatOp::Add, lowered, bias)
}

fn wide_to_double(at: &mut Cursor, (low, high): Halves, signed: bool) -> Value {
    let (high, scale) = (convert(at, high, Type::F64, signed), double(at, TWO_TO_32));
    let (high, low) = (arithmetic(at, FloatOp::Mul, high, scale), unsigned_to_double(at, low));
    arithmetic(at, FloatOp::Add, high, low)
}

/// Makes an integer fit a double exactly, without changing the `f32` that it rounds to: if it is too
/// long, its low 11 bits are gathered into the one above them.
fn make_exact(at: &mut Cursor, (low, high): Halves, signed: bool) -> Halves {
    let dropped = at.binary_int(BinOp::And, low, 0x7FF);
    let sticky = at.binary_int(BinOp::Add, dropped, 0x7FF);
    let marked = at.binary(BinOp::Or, low, sticky);
    let shortened = at.binary_int(BinOp::And, marked, !0x7FF);
    let size = at.binary_int(BinOp::Add, high, if signed { 1 << 20 } else { 0 });
    let fits = at.compare_int(Cond::LtU, size, 1 << 21);
    (at.select(fits, low, shortened), high)
}

/// Numbers from 2^31 up, which the high word shows, are converted 2^31 lower.
fn double_to_unsigned(at: &mut Cursor, value: Value) -> Value {
    let high = wide::split(at, value).1;
    let small = at.compare_int(Cond::Lt, high, (TWO_TO_31.to_bits() >> 32) as i32);
    let bias = double(at, TWO_TO_31);
    let lowered = arithmetic(at, FloatOp::Sub, value, bias);
    let (direct, lowered) = (native(at, value, Type::I32), native(at, lowered, Type::I32));
    let raised = at.binary_int(BinOp::Xor, lowered, i32::MIN);
    at.select(small, direct, raised)
}

/// Converts the magnitude a word at a time, and then gives it its sign.
fn double_to_wide(at: &mut Cursor, value: Value) -> Halves {
    let (low_bits, high_bits) = wide::split(at, value);
    let sign = at.binary_int(BinOp::Shr, high_bits, 31);
    let high_bits = at.binary_int(BinOp::And, high_bits, i32::MAX);
    let magnitude = at.pure(Op::Pair, Type::F64, &[low_bits, high_bits]);

    let scale = double(at, TWO_TO_32);
    let scaled = arithmetic(at, FloatOp::Div, magnitude, scale);
    let high = double_to_unsigned(at, scaled);
    let taken = unsigned_to_double(at, high);
    let taken = arithmetic(at, FloatOp::Mul, taken, scale);
    let rest = arithmetic(at, FloatOp::Sub, magnitude, taken);
    let low = double_to_unsigned(at, rest);

    let flipped = wide::arithmetic(at, BinOp::Xor, (low, high), (sign, sign));
    wide::arithmetic(at, BinOp::Sub, flipped, (sign, sign))
}
