//! The values that pass a test against a constant, as an arc of the circle of 32-bit integers.
//!
//! On a circle, signed and unsigned tests look alike, the values that fail a test are an arc too, and
//! adding a constant only turns it. Any arc can be tested for by one subtraction and one comparison.

use super::Cursor;
use crate::analysis::interval::WRAP;
use crate::form::{BinOp, Cond, Function, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// What is tested.
    pub value: Value,
    start: i32,
    /// From 0 to [`WRAP`].
    length: i64,
}

impl Span {
    /// Where `a cond b` holds, if `b` is a constant.
    pub fn of(f: &Function, cond: Cond, a: Value, b: Value) -> Option<Span> {
        let (value, offset) = f.split_offset(a);
        Some(Span::against(value, offset, cond, f.as_int(b)?))
    }

    /// Where `value + offset cond n` holds.
    pub fn against(value: Value, offset: i32, cond: Cond, n: i32) -> Span {
        let least = if cond.is_unsigned() { 0 } else { i32::MIN };
        let below = i64::from(n.wrapping_sub(least) as u32);
        let (start, length) = match cond {
            Cond::Eq => (n, 1),
            Cond::Lt | Cond::LtU => (least, below),
            Cond::Le | Cond::LeU => (least, below + 1),
            _ => return Span::against(value, offset, cond.negated(), n).outside(),
        };
        Span { value, start: start.wrapping_sub(offset), length }
    }

    pub fn outside(self) -> Span {
        let start = self.start.wrapping_add(self.length as i32);
        Span { start, length: WRAP - self.length, ..self }
    }

    pub fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The one integer in it.
    pub fn as_point(self) -> Option<i32> {
        (self.length == 1).then_some(self.start)
    }

    /// What two spans of the same value share, unless that is in two pieces.
    pub fn meet(self, other: Span) -> Option<Span> {
        if self.value != other.value {
            return None;
        }
        // Measured from this span's start, the other runs from `from` to `to`, perhaps round the end.
        let from = i64::from(other.start.wrapping_sub(self.start) as u32);
        let to = from + other.length;
        let (early, late) = ((to - WRAP).min(self.length), to.min(self.length) - from);
        match (early > 0, late > 0) {
            _ if self.length == WRAP => Some(other),
            _ if other.length == WRAP => Some(self),
            (true, true) => None,
            (true, false) => Some(Span { length: early, ..self }),
            (false, _) => Some(Span { length: late.max(0), ..other }),
        }
    }

    /// The test for it, if that is a comparison of the value itself.
    pub fn plain_test(self) -> Option<(Cond, i32)> {
        let end = self.outside().start;
        Some(match (self.start, end) {
            _ if self.is_empty() => (Cond::LtU, 0),
            _ if self.length == WRAP => (Cond::GeU, 0),
            _ if self.length == 1 => (Cond::Eq, self.start),
            _ if self.length == WRAP - 1 => (Cond::Ne, end),
            (i32::MIN, _) => (Cond::Lt, end),
            (_, i32::MIN) => (Cond::Ge, self.start),
            (0, _) => (Cond::LtU, end),
            (_, 0) => (Cond::GeU, self.start),
            _ => return None,
        })
    }

    /// Emits what is needed to test for it, and gives the condition.
    pub fn test(self, at: &mut Cursor) -> (Cond, Value, Value) {
        if let Some((cond, n)) = self.plain_test() {
            return (cond, self.value, at.f.int(n));
        }
        let (cond, short) =
            if self.length > WRAP / 2 { (Cond::GeU, self.outside()) } else { (Cond::LtU, self) };
        let distance = at.binary_int(BinOp::Sub, self.value, short.start);
        (cond, distance, at.f.int(short.length as i32))
    }
}
