//! Known bits: which bits of each integer are sure to be 0, to be 1, or to repeat the sign.
//!
//! A parameter at the head of a cycle is guessed to stay as narrow as it starts, and the walk is
//! repeated with a weaker guess until all hold. That shows that a `short` stays short round a loop.

use cranelift_entity::SecondaryMap;

use super::Flow;
use crate::form::{BinOp, Function, Op, Value, Width};

/// After this many walks, nothing is guessed.
const MAX_WALKS: u32 = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    pub zeros: u32,
    pub ones: u32,
    /// How many of the bits next to the sign are the same as it.
    pub signs: u32,
}

/// The lowest `count` bits.
pub fn low_bits(count: u32) -> u32 {
    !u32::MAX.unbounded_shl(count)
}

/// The highest `count` bits.
pub fn high_bits(count: u32) -> u32 {
    !u32::MAX.unbounded_shr(count)
}

impl Bits {
    fn new(zeros: u32, ones: u32, signs: u32) -> Bits {
        let alike = zeros.leading_ones().max(ones.leading_ones());
        Bits { zeros, ones, signs: signs.max(alike.saturating_sub(1)).min(31) }
    }

    fn constant(n: i32) -> Bits {
        Bits::new(!n as u32, n as u32, 0)
    }

    /// For a value with so many zeros at each end.
    fn padded(leading: u32, trailing: u32, signs: u32) -> Bits {
        Bits::new(high_bits(leading) | low_bits(trailing), 0, signs)
    }

    pub fn as_constant(self) -> Option<i32> {
        (self.zeros | self.ones == u32::MAX).then_some(self.ones as i32)
    }

    pub fn leading_zeros(self) -> u32 {
        self.zeros.leading_ones()
    }

    pub fn trailing_zeros(self) -> u32 {
        self.zeros.trailing_ones()
    }

    /// What is true of both.
    fn join(self, other: Bits) -> Bits {
        Bits::new(self.zeros & other.zeros, self.ones & other.ones, self.signs.min(other.signs))
    }

    /// Only what is likely to last: the width of a `char` or a `short`, and a little alignment.
    fn coarse(self) -> Bits {
        let width = |spare: u32| [24, 16].into_iter().find(|&least| spare >= least).unwrap_or(0);
        Bits::padded(width(self.leading_zeros()), self.trailing_zeros().min(2), width(self.signs))
    }

    pub fn apply(op: BinOp, a: Bits, b: Bits) -> Bits {
        use BinOp::*;
        let both = a.join(b);
        let (leading, trailing) = (both.leading_zeros(), both.trailing_zeros());
        let carried = both.signs.saturating_sub(1);
        match (op, b.as_constant().map(|count| count as u32 & 31)) {
            (And, _) => Bits::new(a.zeros | b.zeros, both.ones, both.signs),
            (Or, _) => Bits::new(both.zeros, a.ones | b.ones, both.signs),
            (Xor, _) => {
                Bits::new(both.zeros | both.ones, a.zeros & b.ones | a.ones & b.zeros, both.signs)
            }
            (Shl, Some(n)) => {
                Bits::new(a.zeros << n | low_bits(n), a.ones << n, a.signs.saturating_sub(n))
            }
            (Shr, Some(n)) => {
                let shifted = |bits: u32| (bits as i32 >> n) as u32;
                Bits::new(shifted(a.zeros), shifted(a.ones), a.signs + n)
            }
            (ShrU, Some(n)) => Bits::new(a.zeros >> n | high_bits(n), a.ones >> n, 0),
            (Shl, None) => Bits::padded(0, a.trailing_zeros(), 0),
            (Shr, None) => Bits::padded(a.leading_zeros(), 0, a.signs),
            (ShrU | DivU | DivUFit, _) => Bits::padded(a.leading_zeros(), 0, 0),
            (Add, _) => Bits::padded(leading.saturating_sub(1), trailing, carried),
            (Sub, _) => Bits::padded(0, trailing, carried),
            // A product is at most as wide as its factors together.
            (Mul, _) => Bits::padded(
                (a.leading_zeros() + b.leading_zeros()).saturating_sub(32),
                a.trailing_zeros() + b.trailing_zeros(),
                (a.signs + b.signs).saturating_sub(32),
            ),
            (RemU | RemUFit, _) => Bits::padded(a.leading_zeros().max(b.leading_zeros()), 0, 0),
            (Rem | RemFit, _) => Bits::padded(a.leading_zeros(), 0, a.signs.max(b.signs)),
            _ => Bits::default(),
        }
    }
}

/// The known bits of every value.
pub fn known(f: &Function, flow: &Flow) -> SecondaryMap<Value, Bits> {
    let mut bits: SecondaryMap<Value, Bits> = f.value_map();
    for value in f.values.keys() {
        bits[value] = f.as_int(value).map_or(Bits::default(), Bits::constant);
    }
    for walks in 1.. {
        walk(f, flow, &mut bits, walks);
        let mut holds = true;
        for &block in flow.order.iter().filter(|&&block| flow.heads_cycle(block)) {
            for (index, &param) in f[block].params.iter().enumerate() {
                let passed = flow.preds(block).iter().map(|pred| bits[pred.edge(f).args[index]]);
                let found = passed.fold(bits[param], Bits::join);
                holds &= found == bits[param];
                bits[param] = if walks < MAX_WALKS { found.coarse() } else { Bits::default() };
            }
        }
        if holds && walks < MAX_WALKS || walks > MAX_WALKS {
            break;
        }
    }
    bits
}

fn walk(f: &Function, flow: &Flow, bits: &mut SecondaryMap<Value, Bits>, walks: u32) {
    for &block in &flow.order {
        let is_head = flow.heads_cycle(block);
        for (index, &param) in f[block].params.iter().enumerate().filter(|_| !is_head || walks == 1)
        {
            let passed = flow.preds(block).iter().map(|pred| {
                let arg = pred.edge(f).args[index];
                match (flow.goes_back(pred.block, block), f.as_binary_int(arg, BinOp::Add)) {
                    (false, _) => bits[arg],
                    // A counter is plainly not narrow, which saves walks.
                    (true, Some((_, step))) => Bits::padded(0, step.trailing_zeros(), 0),
                    (true, None) => Bits::constant(0),
                }
            });
            let joined = passed.reduce(Bits::join).unwrap_or_default();
            bits[param] = if is_head { joined.coarse() } else { joined };
        }
        for &inst in &f[block].insts {
            let operand = |index: usize| bits[f[inst].args[index]];
            bits[inst] = match f[inst].op {
                Op::Binary(op) => Bits::apply(op, operand(0), operand(1)),
                Op::Compare(_) | Op::FloatCompare(_) => Bits::padded(31, 0, 0),
                Op::Select => operand(1).join(operand(2)),
                Op::Load(width) | Op::VolatileLoad(width) => match width {
                    Width::Byte => Bits::padded(0, 0, 24),
                    Width::ByteU => Bits::padded(24, 0, 0),
                    Width::Half => Bits::padded(0, 0, 16),
                    Width::HalfU => Bits::padded(16, 0, 0),
                    Width::Full => Bits::default(),
                },
                _ => Bits::default(),
            };
        }
    }
}
