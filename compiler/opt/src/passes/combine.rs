//! The rules of algebra that regroup several instructions, and so pay only if nothing else uses the
//! inner ones.
//!
//! ```text
//! (x & 1) ^ (y & 1)          =>    (x ^ y) & 1
//! ((x >> 8) & 255) << 2            (x >> 6) & 1020
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::BinOp::{self, *};
use hirc_ssa::edit::{Cursor, fold};
use hirc_ssa::{Cond, Exit, Function, Op, Value};

use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let mut uses = Uses(f.use_counts());
    let mut changed = Cursor::replace_each(f, |at, inst| {
        let (Op::Binary(op), &[a, b]) = (at.f[inst].op, &at.f[inst].args[..]) else { return None };
        let new = match at.f.as_int(b) {
            Some(n) => uses.by_int(at, op, a, n),
            None => uses.of_values(at, op, a, b),
        }?;
        uses.0[new] += uses.0[inst];
        Some(new)
    });
    for block in f.blocks.keys() {
        if let Exit::Branch(cond @ (Cond::Eq | Cond::Ne)) = f[block].term.exit
            && let Some(n) = f.as_int(f[block].term.args[1])
            && let tested = f[block].term.args[0]
            && let Some((cond, a, n)) = uses.test(&mut Cursor::at_end(f, block), cond, tested, n)
        {
            f[block].term.args = [a, f.int(n)].into();
            f[block].term.exit = Exit::Branch(cond);
            changed = true;
        }
    }
    changed
}

/// Whether a constant fits a logical instruction.
fn is_mask(n: i32) -> bool {
    u16::try_from(n).is_ok()
}

/// Whether `(x inner y) outer z` is `(x outer z) inner (y outer z)`.
fn distributes(outer: BinOp, inner: BinOp) -> bool {
    matches!(
        (outer, inner),
        (Mul | Shl, Add | Sub) | (Shl | Shr | ShrU | And, And | Or | Xor) | (Or, And | Or)
    )
}

struct Uses(SecondaryMap<Value, u32>);

impl Uses {
    /// The operator and operands of a value that has one use.
    fn lone(&self, f: &Function, value: Value) -> Option<(BinOp, Value, Value)> {
        let Op::Binary(op) = f[value].op else { return None };
        f.as_binary(value, op).filter(|_| self.0[value] == 1).map(|(a, b)| (op, a, b))
    }

    fn lone_by_int(&self, f: &Function, value: Value) -> Option<(BinOp, Value, i32)> {
        self.lone(f, value).and_then(|(op, a, b)| Some((op, a, f.as_int(b)?)))
    }

    /// `a op n`, where two of three operators with constants can be brought together.
    fn by_int(&self, at: &mut Cursor, op: BinOp, a: Value, n: i32) -> Option<Value> {
        // `(x + m) + y + n` is `(x + y) + (m + n)`.
        if let (Add, Some((inner @ (Add | Sub), p, q))) = (op, self.lone(at.f, a)) {
            let offset = |part: Value| self.lone_by_int(at.f, part).filter(|sum| sum.0 == Add);
            let (x, y, m) = match (offset(p), offset(q)) {
                (Some((_, x, m)), _) => (x, q, m),
                (_, Some((_, y, m))) => (p, y, if inner == Add { m } else { m.wrapping_neg() }),
                _ => return None,
            };
            let rest = at.binary(inner, x, y);
            return Some(at.binary_int(Add, rest, m.wrapping_add(n)));
        }
        let (middle, b, m) = self.lone_by_int(at.f, a)?;
        let (first, x, k) = self.lone_by_int(at.f, b)?;
        match (first, middle, op) {
            (Shr | ShrU, And, Shl) if (n..32).contains(&k) && is_mask(m) && is_mask(m << n) => {
                let shifted = at.binary_int(first, x, k - n);
                Some(at.binary_int(And, shifted, m << n))
            }
            (Xor, Shl | Shr | ShrU, Or | Xor)
            | (And | Or, Shl | Shr | ShrU, And | Or)
            | (Add, Mul | Shl, Add)
                if first == op || first == Xor =>
            {
                let moved = fold::binary(middle, k, m).filter(|&c| is_mask(c) || !is_mask(k))?;
                let inner = at.binary_int(middle, x, m);
                let inner = at.binary_int(first, inner, moved);
                Some(at.binary_int(op, inner, n))
            }
            _ => None,
        }
    }

    /// `a op b`, where the two have something in common.
    fn of_values(&self, at: &mut Cursor, op: BinOp, a: Value, b: Value) -> Option<Value> {
        let ((inner, x, z), (other, y, w)) = (self.lone(at.f, a)?, self.lone(at.f, b)?);
        if inner != other {
            return None;
        }
        if let (Some(m), Some(n)) = (at.f.as_int(z), at.f.as_int(w))
            && matches!((op, inner), (Add | Sub, Add) | (Xor, Xor))
        {
            let rest = at.binary(op, x, y);
            return Some(at.binary_int(inner, rest, fold::binary(op, m, n)?));
        }
        let turns = [(x, z, y, w), (z, x, y, w), (x, z, w, y), (z, x, w, y)];
        let turns = &turns[..if inner.commutes() { 4 } else { 1 }];
        let &(x, shared, y, _) = turns.iter().find(|turn| turn.1 == turn.3)?;
        distributes(inner, op).then(|| {
            let rest = at.binary(op, x, y);
            at.binary(inner, rest, shared)
        })
    }

    /// A cheaper form of the test `a == n` or `a != n`.
    fn test(&self, at: &mut Cursor, cond: Cond, a: Value, n: i32) -> Option<(Cond, Value, i32)> {
        let (op, x, m) = self.lone_by_int(at.f, a)?;
        match op {
            // The bits can be tested where they are.
            And if n == 0 => {
                let (Shr | ShrU, x, count @ 0..32) = self.lone_by_int(at.f, x)? else {
                    return None;
                };
                let mask = u64::from(m as u32) << count;
                if mask <= u16::MAX.into() {
                    return Some((cond, at.binary_int(And, x, mask as i32), 0));
                }
                let by_sign = if cond == Cond::Ne { Cond::Lt } else { Cond::Ge };
                (m == 1).then(|| (by_sign, at.binary_int(Shl, x, 31 - count), 0))
            }
            // A positive remainder by a power of two is the low bits of a positive number.
            Rem if n > 0 && m > 0 && m.count_ones() == 1 => {
                Some((cond, at.binary_int(And, x, i32::MIN | (m - 1)), n))
            }
            Xor if n != 0 => Some((cond, x, n ^ m)),
            // A counter plus a constant is left for `counters` to recognise.
            Add if !at.f[x].op.is_param() => Some((cond, x, n.wrapping_sub(m))),
            _ => None,
        }
    }
}
