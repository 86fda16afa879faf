//! Arithmetic on intervals of 32-bit integers.

use crate::form::{BinOp, Cond};

/// The signed integers from `low` to `high`. The ends are wide so that overflow shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

pub const MIN: i64 = i32::MIN as i64;
pub const MAX: i64 = i32::MAX as i64;
/// How many 32-bit integers there are. A value wraps round after this far.
pub const WRAP: i64 = 1 << 32;

impl Default for Interval {
    fn default() -> Interval {
        Interval::FULL
    }
}

impl Interval {
    pub const FULL: Interval = Interval { low: MIN, high: MAX };

    /// The interval, or everything if it has wrapped around.
    pub fn new(low: i64, high: i64) -> Interval {
        if low < MIN || high > MAX { Interval::FULL } else { Interval { low, high } }
    }

    pub fn point(n: i32) -> Interval {
        Interval { low: n.into(), high: n.into() }
    }

    pub fn as_point(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low as i32)
    }

    pub fn contains(self, n: i64) -> bool {
        (self.low..=self.high).contains(&n)
    }

    pub fn within(self, other: Interval) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// The least interval that holds both.
    pub fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The intersection. An empty one means that the code cannot run, where any answer is true.
    pub fn meet(self, other: Interval) -> Interval {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        if low <= high { Interval { low, high } } else { other }
    }

    fn magnitude(self) -> i64 {
        self.low.abs().max(self.high.abs())
    }

    /// The results of a function that is monotonic in each operand.
    fn corners(self, other: Interval, op: impl Fn(i64, i64) -> i64) -> Interval {
        let (a, b) = (op(self.low, other.low), op(self.low, other.high));
        let (c, d) = (op(self.high, other.low), op(self.high, other.high));
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// The values that `op` can give, unless it divides by zero.
    pub fn apply(op: BinOp, a: Interval, b: Interval) -> Interval {
        use BinOp::*;
        let naturals = a.low >= 0 && b.low >= 0;
        // A shift takes its count modulo 32.
        let count = if b.within(Interval::new(0, 31)) { b } else { Interval::new(0, 31) };
        match op {
            DivUFit => Interval::apply(DivU, a, b),
            RemUFit => Interval::apply(RemU, a, b),
            Add => a.corners(b, |a, b| a + b),
            Sub => a.corners(b, |a, b| a - b),
            Mul => a.corners(b, |a, b| a * b),
            MulHigh => a.corners(b, |a, b| (a * b) >> 32),
            Shl => a.corners(count, |a, n| a << n),
            Shr => a.corners(count, |a, n| a >> n),
            ShrU if a.low >= 0 => a.corners(count, |a, n| a >> n),
            ShrU => Interval::new(0, i64::from(u32::MAX) >> count.low),
            Div | DivFit if b.low > 0 => a.corners(b, |a, b| a / b),
            DivU if naturals && b.low > 0 => a.corners(b, |a, b| a / b),
            Div | DivFit | DivU if naturals => Interval::new(0, a.high),
            DivU if b.low > 1 => Interval::new(0, i64::from(u32::MAX) / b.low),
            // A remainder is smaller than the divisor, and has the sign of the dividend.
            Rem | RemFit => {
                let most = (b.magnitude() - 1).max(0);
                Interval::new(a.low.clamp(-most, 0), a.high.clamp(0, most))
            }
            RemU if naturals => Interval::new(0, a.high.min(b.high - 1).max(0)),
            RemU if b.low >= 0 => Interval::new(0, (b.high - 1).max(0)),
            // `And` only clears bits, and `Or` and `Xor` set none above the highest that is set.
            And if naturals => Interval::new(0, a.high.min(b.high)),
            And if a.low >= 0 => Interval::new(0, a.high),
            And if b.low >= 0 => Interval::new(0, b.high),
            Or | Xor if naturals => Interval::new(0, a.join(b).covering_mask()),
            _ => Interval::FULL,
        }
    }

    /// The least `2^k - 1` that no value exceeds, for an interval of natural numbers.
    pub fn covering_mask(self) -> i64 {
        (self.high as u64 + 1).next_power_of_two() as i64 - 1
    }

    /// Whether the condition holds, if it is the same for all values of the two intervals.
    pub fn decide(cond: Cond, a: Interval, b: Interval) -> Option<bool> {
        match cond {
            Cond::Eq if a.high < b.low || b.high < a.low => Some(false),
            Cond::Eq => (a.low == a.high && a == b).then_some(true),
            Cond::Lt | Cond::LtU => {
                let (a, b) = if cond == Cond::Lt { (a, b) } else { (a.unsigned(), b.unsigned()) };
                if a.high < b.low { Some(true) } else { (a.low >= b.high).then_some(false) }
            }
            Cond::Gt | Cond::GtU => Interval::decide(cond.swapped(), b, a),
            _ => Interval::decide(cond.negated(), a, b).map(|holds| !holds),
        }
    }

    /// The same bit patterns as unsigned numbers, or more of them.
    fn unsigned(self) -> Interval {
        match self {
            Interval { low: 0.., .. } => self,
            Interval { low, high: high @ ..0 } => Interval { low: low + WRAP, high: high + WRAP },
            _ => Interval { low: 0, high: u32::MAX.into() },
        }
    }

    /// Where `x`, now in `self`, must lie if `x cond y` holds for a `y` in `other`.
    pub fn implied(self, cond: Cond, other: Interval) -> Interval {
        let (low, high) = match cond {
            Cond::Eq => (other.low, other.high),
            // An interval has no holes, so `!=` tells something only at its ends.
            Cond::Ne if other.as_point().map(i64::from) == Some(self.low) => (self.low + 1, MAX),
            Cond::Ne if other.as_point().map(i64::from) == Some(self.high) => (MIN, self.high - 1),
            Cond::Lt => (MIN, other.high - 1),
            Cond::Le => (MIN, other.high),
            Cond::Gt => (other.low + 1, MAX),
            Cond::Ge => (other.low, MAX),
            // Unsigned, a negative number is huge. So one that is below a natural number is natural too.
            Cond::LtU if other.low >= 0 => (0, other.high - 1),
            Cond::LeU if other.low >= 0 => (0, other.high),
            Cond::GtU if self.low >= 0 && other.low >= 0 => (other.low + 1, MAX),
            Cond::GeU if self.low >= 0 && other.low >= 0 => (other.low, MAX),
            _ => (MIN, MAX),
        };
        if low <= high { Interval { low, high } } else { Interval::FULL }
    }
}
