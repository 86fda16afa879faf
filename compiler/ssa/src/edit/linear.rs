//! Values as sums: `4*i + 256*j + &a - 4`.
//!
//! Integers wrap, so sums may be regrouped freely without changing any result.

use smallvec::SmallVec;

use crate::edit::Cursor;
use crate::form::{BinOp, Function, Op, Value};

/// How many operators deep a value is taken apart.
const MAX_DEPTH: u32 = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Each value with its factor, sorted by value.
    pub terms: SmallVec<[(Value, i32); 4]>,
    pub constant: i32,
}

impl Linear {
    /// Takes a value apart through additions, subtractions and constant factors, as far as `open`
    /// allows.
    pub fn of(f: &Function, value: Value, open: &impl Fn(Value) -> bool) -> Linear {
        let mut sum = Linear::default();
        sum.gather(f, value, 1, MAX_DEPTH, open);
        sum
    }

    fn gather(
        &mut self,
        f: &Function,
        value: Value,
        factor: i32,
        depth: u32,
        open: &impl Fn(Value) -> bool,
    ) {
        let value = f.resolve(value);
        if let Some(n) = f.as_int(value) {
            self.constant = self.constant.wrapping_add(n.wrapping_mul(factor));
            return;
        }
        let Op::Binary(op) = f[value].op else { return self.add(value, factor) };
        let (a, b) = (f[value].args[0], f[value].args[1]);
        let (of_a, of_b) = match (op, f.as_int(b)) {
            (BinOp::Add, _) => (1, Some(factor)),
            (BinOp::Sub, _) => (1, Some(factor.wrapping_neg())),
            (BinOp::Mul, Some(n)) => (n, None),
            (BinOp::Shl, Some(n)) => (1i32.wrapping_shl(n as u32), None),
            _ => return self.add(value, factor),
        };
        if depth == 0 || !open(value) {
            return self.add(value, factor);
        }
        self.gather(f, a, factor.wrapping_mul(of_a), depth - 1, open);
        if let Some(of_b) = of_b {
            self.gather(f, b, of_b, depth - 1, open);
        }
    }

    /// Adds `factor * value`.
    pub fn add(&mut self, value: Value, factor: i32) {
        let factor = self.take(value).wrapping_add(factor);
        if factor != 0 {
            let at = self.terms.partition_point(|&(other, _)| other < value);
            self.terms.insert(at, (value, factor));
        }
    }

    /// Removes a value from the sum, and returns its factor.
    pub fn take(&mut self, value: Value) -> i32 {
        let at = self.terms.iter().position(|&(other, _)| other == value);
        at.map_or(0, |at| self.terms.remove(at).1)
    }

    /// Emits the sum. Terms of lower `rank` are added first, so that the part which a loop does not
    /// change can leave it, and the constant comes last, where a load or store can absorb it.
    pub fn emit(&self, at: &mut Cursor, rank: impl Fn(Value) -> u32) -> Value {
        let mut terms = self.terms.clone();
        let key = |&(value, factor): &(Value, i32)| (rank(value), factor.unsigned_abs());
        terms.sort_by_key(|term| (key(term), term.1 < 0));
        let mut sum = at.f.int(0);
        // Terms of one rank and size share their multiplication: `4*i - 4*j` is `4*(i - j)`.
        for group in terms.chunk_by(|a, b| key(a) == key(b)) {
            let lead = group[0].1;
            let mut part = group[0].0;
            for &(value, factor) in &group[1..] {
                part = at.binary(if factor == lead { BinOp::Add } else { BinOp::Sub }, part, value);
            }
            let part = at.binary_int(BinOp::Mul, part, lead.wrapping_abs());
            sum = at.binary(if lead < 0 { BinOp::Sub } else { BinOp::Add }, sum, part);
        }
        at.binary_int(BinOp::Add, sum, self.constant)
    }
}
