//! Removes the masks and sign extensions that change no bit, or none that is used.
//!
//! ```text
//! v1 = load.halfu v0               v1 = load.halfu v0
//! v2 = and v1, 65535
//! v3 = add v2, 1             =>    v3 = add v1, 1
//! v4 = and v3, 255
//! store.byte v0, v4                store.byte v0, v3
//! ```
//!
//! C widens every `char` and `short` after each assignment, so there are many. The two analyses take
//! turns: were they used at once, two masks could each be dropped on the strength of the other.

use cranelift_entity::SecondaryMap;
use hirc_ssa::BinOp::*;
use hirc_ssa::analysis::bits::{self, Bits, high_bits, low_bits};
use hirc_ssa::analysis::{Flow, demand};
use hirc_ssa::edit::{Cursor, sweep};
use hirc_ssa::{Cond, Exit, Function, Op, Value, Width};

use crate::context::Context;

/// The largest constant that a logical instruction can hold.
const MAX_MASK: u32 = u16::MAX as u32;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let picks_bits = |inst: Value| matches!(f[inst].op, Op::Binary(And | Or | Xor | Shr | ShrU));
    if !f.insts().any(picks_bits) {
        return false;
    }
    let flow = Flow::of(f);
    let known = bits::known(f, &flow);
    let mut changed = Cursor::replace_each(f, |at, inst| by_known(at, inst, &known));
    changed |= branches(f, &known);
    if changed {
        sweep(f);
    }
    let mut demand = demand::demanded(f, &flow);
    changed | Cursor::replace_each(f, |at, inst| by_demand(at, inst, &mut demand))
}

/// Another way to the very same value.
fn by_known(at: &mut Cursor, inst: Value, known: &SecondaryMap<Value, Bits>) -> Option<Value> {
    let (Op::Binary(op), &[a, b]) = (at.f[inst].op, &at.f[inst].args[..]) else { return None };
    if let Some(n) = known[inst].as_constant() {
        return Some(at.f.int(n));
    }
    let (of_a, of_b) = (known[a], known[b]);
    // Taking away bits that are there borrows nothing, and `xori` holds its constant where `subu` cannot.
    if let (Sub, Some(n @ 1..=0xFFFF)) = (op, at.f.as_int(a))
        && of_a.ones | of_b.zeros == u32::MAX
    {
        return Some(at.binary_int(Xor, b, n));
    }
    let n = at.f.as_int(b)?;
    // The number that a shift the other way, and as far, was applied to.
    let undone = |back| at.f.as_binary_int(a, back).filter(|&(_, m)| m == n).map(|(x, _)| x);
    let kept = n as u32 & !of_a.zeros;
    match op {
        And if of_a.zeros | of_b.ones == u32::MAX => Some(a),
        And if n as u32 > MAX_MASK && kept <= MAX_MASK => Some(at.binary_int(And, a, kept as i32)),
        Or if of_a.ones | of_b.zeros == u32::MAX => Some(a),
        // Setting bits that are 0 is flipping them, and two flips make one.
        Or if kept == 0 && at.f.as_binary_int(a, Xor).is_some() => Some(at.binary(Xor, a, b)),
        Shr if let Some(x) = undone(Shl).filter(|&x| known[x].signs >= n as u32) => Some(x),
        Shr if of_a.leading_zeros() > 0 => Some(at.binary(ShrU, a, b)),
        ShrU => undone(Shl).filter(|&x| known[x].leading_zeros() >= n as u32),
        Shl => undone(Shr).or(undone(ShrU)).filter(|&x| known[x].trailing_zeros() >= n as u32),
        // An exact division needs no rounding.
        Div if n > 0 && n.count_ones() == 1 && of_a.trailing_zeros() >= n.trailing_zeros() => {
            Some(at.binary_int(Shr, a, n.trailing_zeros() as i32))
        }
        _ => None,
    }
}

/// A value with one unknown bit, and zeros besides, is best compared with 0.
fn branches(f: &mut Function, known: &SecondaryMap<Value, Bits>) -> bool {
    let mut changed = false;
    for block in f.blocks.keys() {
        let term = &f[block].term;
        if let Exit::Branch(cond @ (Cond::Eq | Cond::Ne)) = term.exit
            && let Some(n) = f.as_int(term.args[1]).filter(|n| n.count_ones() == 1)
            && known[term.args[0]].zeros == !n as u32
        {
            f[block].term.exit = Exit::Branch(cond.negated());
            f[block].term.args[1] = f.int(0);
            changed = true;
        }
    }
    changed
}

/// A value that agrees with an instruction's in the bits that are demanded.
fn by_demand(at: &mut Cursor, inst: Value, demand: &mut SecondaryMap<Value, u32>) -> Option<Value> {
    let Op::Binary(op) = at.f[inst].op else { return None };
    let ((a, n), wanted) = (at.f.as_binary_int(inst, op)?, demand[inst]);
    let (mask, count) = (n as u32, n as u32 & 31);
    match op {
        And if wanted & !mask == 0 => Some(a),
        And if wanted & mask == 0 => Some(at.f.int(0)),
        And if mask == 0xFF => reload(at.f, a, Width::ByteU, demand),
        And if mask == 0xFFFF => reload(at.f, a, Width::HalfU, demand),
        Or | Xor if wanted & mask == 0 => Some(a),
        And | Or | Xor if n != -1 && mask > MAX_MASK && wanted & mask <= MAX_MASK => {
            Some(at.binary_int(op, a, (wanted & mask) as i32))
        }
        Rem if n > 0 && n.count_ones() == 1 && wanted < mask => Some(a),
        Shr | ShrU => {
            let (x, raised) = at.f.as_binary_int(a, Shl).filter(|(_, m)| (0..32).contains(m))?;
            let further = count as i32 - raised;
            match (op, raised, further) {
                _ if wanted & high_bits(count) != 0 && further != 0 => None,
                _ if wanted & high_bits(count) == 0 => {
                    Some(at.binary_int(if further < 0 { Shl } else { ShrU }, x, further.abs()))
                }
                (Shr, 24, _) => reload(at.f, x, Width::Byte, demand),
                (Shr, 16, _) => reload(at.f, x, Width::Half, demand),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Makes a narrow load extend its value in the other way, if nothing else depends on how it does.
fn reload(
    f: &mut Function,
    load: Value,
    width: Width,
    demand: &mut SecondaryMap<Value, u32>,
) -> Option<Value> {
    let Op::Load(old) = f[load].op else { return None };
    let size = width.size(f.ty(load));
    (old.size(f.ty(load)) == size && demand[load] & !low_bits(8 * size) == 0).then(|| {
        (f[load].op, demand[load]) = (Op::Load(width), demand::ALL);
        load
    })
}
