//! Loads a word at once where the program puts it together from its four bytes.
//!
//! ```text
//! p[0] | p[1] << 8 | p[2] << 16 | p[3] << 24    =>    v1 = load.unaligned p
//! ```
//!
//! That is two instructions in place of ten. It runs last, so no pass about memory need know the new load.

use hirc_ssa::edit::Cursor;
use hirc_ssa::edit::algebra::distance;
use hirc_ssa::{BinOp, Function, Op, Region, Type, Value, Width};
use rustc_hash::FxHashSet;

use crate::context::Context;

/// Each byte's load, from the lowest.
type Bytes = [Option<Value>; 4];

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    if f.insts().all(|inst| byte(f, inst).is_none_or(|(_, place)| place != 3)) {
        return false;
    }
    // The byte loads of this block since memory last changed, or anything was observed.
    let (mut fresh, mut block) = (FxHashSet::default(), None);
    Cursor::replace_each(f, |at, inst| {
        let is_barrier = at.f[inst].access.writes != Region::NONE || at.f[inst].op.has_effect();
        if block.replace(at.block) != Some(at.block) || is_barrier {
            fresh = FxHashSet::default();
        }
        if at.f[inst].op == Op::Load(Width::ByteU) {
            fresh.insert(inst);
        }
        let mut bytes = Bytes::default();
        gather(at.f, inst, &mut bytes, 3)?;
        let address = |load: Option<Value>| {
            load.filter(|load| fresh.contains(load)).map(|load| at.f[load].args[0])
        };
        let lowest = address(bytes[0])?;
        for (offset, load) in (0..).zip(bytes) {
            distance(at.f, address(load)?, lowest).filter(|&actual| actual == offset)?;
        }
        let word = at.push(Op::LoadUnaligned, Some(Type::I32), &[lowest]);
        at.f[word].loc = at.f[bytes[0]?].loc;
        Some(word)
    })
}

/// The load and the place in a word, if the value is a byte that has been shifted there.
fn byte(f: &Function, value: Value) -> Option<(Value, usize)> {
    let (load, count) = f.as_binary_int(value, BinOp::Shl).unwrap_or((value, 0));
    let is_placed = matches!(count, 0 | 8 | 16 | 24);
    (is_placed && f[load].op == Op::Load(Width::ByteU)).then_some((load, count as usize / 8))
}

/// Takes apart a sum of bytes, no two of which are in the same place.
fn gather(f: &Function, value: Value, bytes: &mut Bytes, depth: u32) -> Option<()> {
    if let Op::Binary(BinOp::Or | BinOp::Xor | BinOp::Add) = f[value].op {
        let deeper = depth.checked_sub(1)?;
        return f[value].args.iter().try_for_each(|&part| gather(f, part, bytes, deeper));
    }
    let (load, place) = byte(f, value)?;
    bytes[place].replace(load).is_none().then_some(())
}
