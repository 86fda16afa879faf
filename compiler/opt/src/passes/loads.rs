//! Redundant-load elimination: a load gets the value that was last loaded from or stored to its place,
//! and a store of the value already there is dropped.
//!
//! ```text
//! store v1, v2              store v1, v2
//! v3 = load v1        =>    return v2
//! return v3
//! ```
//!
//! It is a forward data-flow analysis of available values, in one sweep. Where paths meet with different
//! values for a place, a block parameter merges them.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::analysis::writes::Writes;
use hirc_ssa::analysis::{Flow, Loop, Loops};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{BinOp, Block, FloatOp, Function, Level, Op, Region, Type, Value, Width};
use smallvec::{SmallVec, smallvec};

use crate::context::Context;

/// How many places are remembered, which keeps the time linear.
const MAX_KNOWN: usize = 32;

#[derive(Clone, Copy)]
struct Known {
    place: Place,
    region: Region,
    value: Value,
    /// How the value's upper bits relate to a narrow place; `Full` if they may be anything.
    width: Width,
}

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    // Shifting a field out of a word is hard to read, and computes with the padding beside it.
    let by_parts = context.options.level == Level::O2;
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
    let mut at_end: SecondaryMap<Block, Vec<Known>> = f.block_map();
    let first_new = f.values.next_key();
    let mut changed = false;
    for &block in &flow.order {
        let mut known = on_entry(f, &flow, &loops, block, &at_end);
        Cursor::rewrite(f, block, |at, inst| {
            let Some(value) = step(at, inst, &mut known, by_parts) else { return true };
            at.f.replace(inst, value);
            changed = true;
            false
        });
        at_end[block] = known;
    }
    if changed {
        f.resolve_aliases();
    } else {
        f.retain_params(|_, param| param < first_new);
    }
    changed
}

fn on_entry(
    f: &mut Function,
    flow: &Flow,
    loops: &Loops,
    block: Block,
    at_end: &SecondaryMap<Block, Vec<Known>>,
) -> Vec<Known> {
    let (back, forward): (Vec<_>, Vec<_>) =
        flow.preds(block).iter().copied().partition(|pred| flow.goes_back(pred.block, block));
    let mut known = forward.first().map_or(vec![], |pred| at_end[pred.block].clone());
    if !back.is_empty() && !known.is_empty() {
        let natural = |&id: &Loop| {
            loops[id].is_listed() && back.iter().all(|pred| loops.contains(id, pred.block))
        };
        let Some(id) = loops.headed_by(block).filter(natural) else { return vec![] };
        let writes =
            Writes::of(f, loops[id].blocks.iter().flat_map(|&b| f[b].insts.iter().copied()));
        known.retain(|entry| !writes.may_change(entry.place, entry.region));
    }
    known.retain_mut(|entry| {
        let mut values = SmallVec::<[Value; 4]>::new();
        for pred in &forward {
            let same = |other: &&Known| other.place == entry.place;
            let Some(other) = at_end[pred.block].iter().find(same) else { return false };
            values.push(other.value);
            entry.region |= other.region;
            entry.width = if other.width == entry.width { entry.width } else { Width::Full };
        }
        if values.iter().all(|&value| value == entry.value) {
            return true;
        }
        let ty = f.ty(entry.value);
        if !back.is_empty() || values.iter().any(|&value| f.ty(value) != ty) {
            return false;
        }
        entry.value = f.add_param(block, ty);
        forward.iter().zip(values).for_each(|(pred, value)| pred.edge_mut(f).args.push(value));
        true
    });
    known
}

/// Updates what is known. Returns a value to replace the instruction by, if it is needless.
fn step(at: &mut Cursor, inst: Value, known: &mut Vec<Known>, by_parts: bool) -> Option<Value> {
    let access = at.f[inst].access;
    let Some(place) = Place::of(at.f, inst) else {
        if access.writes != Region::NONE {
            known.retain(|entry| !entry.region.meets(access.writes));
        }
        return None;
    };
    let found = known.iter().find(|entry| entry.place == place).copied();
    let (value, width) = if let Op::Load(width) = at.f[inst].op {
        if let Some(found) = found.filter(|found| at.f.ty(found.value) == at.f.ty(inst)) {
            return Some(if found.width == width {
                found.value
            } else {
                at.extend(found.value, width)
            });
        }
        if by_parts
            && let Some(value) = part_of_known(at, inst, place, width, known)
                .or_else(|| reinterpreted(at, inst, place, known))
        {
            return Some(value);
        }
        known.retain(|entry| entry.place != place);
        (inst, width)
    } else {
        let value = at.f[inst].args[1];
        if found.is_some_and(|found| found.value == value) {
            return Some(value);
        }
        let around = by_parts.then(|| word_around(at, place, value, known)).flatten();
        known.retain(|entry| !entry.place.may_overlap(entry.region, place, access.writes));
        known.extend(around);
        (value, Width::Full)
    };
    while known.len() >= MAX_KNOWN {
        known.remove(0);
    }
    known.push(Known { place, region: access.touches(), value, width });
    None
}

/// The value of a load from inside a wider part of the frame, as when a structure has been copied by
/// words and is read by fields. If that place was filled from memory that has not changed since, the load
/// goes there instead, and the copy may then die.
fn part_of_known(
    at: &mut Cursor,
    load: Value,
    place: Place,
    width: Width,
    known: &mut Vec<Known>,
) -> Option<Value> {
    let inside = |entry: &Known| {
        let start = place.offset.wrapping_sub(entry.place.offset) as u32;
        let fits = entry.place.size > place.size && start <= entry.place.size - place.size;
        (entry.place.base == place.base && fits && at.f.ty(entry.value) == Type::I32)
            .then_some((*entry, start))
    };
    let (whole, start) =
        known.iter().filter(|_| matches!(place.base, Base::Slot(_))).find_map(inside)?;
    let source = Place::of(at.f, whole.value).filter(|&from| {
        let unchanged = known.iter().any(|entry| entry.place == from && entry.value == whole.value);
        from != whole.place && from.size == whole.place.size && unchanged
    });
    if source.is_none() {
        let lowered = at.binary_int(BinOp::ShrU, whole.value, 8 * start as i32);
        return Some(at.extend(lowered, width));
    }
    let direct = at.load(width, at.f.ty(load), at.f[whole.value].args[0], start as i32);
    at.f[direct].access = at.f[whole.value].access;
    Some(step(at, direct, known, true).unwrap_or(direct))
}

/// What a known word of the frame becomes by a narrow store into it. A structure is often cleared, filled
/// in by fields, and then copied by words.
fn word_around(at: &mut Cursor, place: Place, value: Value, known: &[Known]) -> Option<Known> {
    let word = Place { offset: place.offset & !3, size: 4, ..place };
    let is_narrow = place.size < 4 && matches!(place.base, Base::Slot(_));
    let old = known.iter().find(|entry| is_narrow && entry.place == word)?;
    if at.f.ty(old.value) != Type::I32 || place.offset % place.size as i32 != 0 {
        return None;
    }
    let (shift, mask) = (8 * (place.offset & 3), (1 << (8 * place.size)) - 1);
    // Only so many operations are cheaper than the load.
    at.f.as_int(old.value).or(at.f.as_int(value))?;
    let kept = at.binary_int(BinOp::And, old.value, !(mask << shift));
    let part = at.binary_int(BinOp::And, value, mask);
    let part = at.binary_int(BinOp::Shl, part, shift);
    Some(Known { value: at.binary(BinOp::Or, kept, part), ..*old })
}

/// The value of a load from memory that is known by another type: a real number as words, or words as a
/// real number.
fn reinterpreted(at: &mut Cursor, load: Value, place: Place, known: &[Known]) -> Option<Value> {
    let find = |offset: i32, size: u32, ty: Type| {
        let wanted = Place { offset: place.offset.wrapping_add(offset), size, ..place };
        let entry =
            known.iter().find(|entry| entry.place == wanted && at.f.ty(entry.value) == ty)?;
        Some(entry.value)
    };
    let ty = at.f.ty(load);
    let (op, parts): (Op, SmallVec<[Value; 2]>) = match (ty, place.size) {
        (Type::F32, _) => (Op::Float(FloatOp::Bits), smallvec![find(0, 4, Type::I32)?]),
        (Type::F64, _) => (Op::Pair, smallvec![find(0, 4, Type::I32)?, find(4, 4, Type::I32)?]),
        (_, 4) => {
            let ways = [
                (Op::Float(FloatOp::Bits), 0, Type::F32),
                (Op::Low, 0, Type::F64),
                (Op::High, -4, Type::F64),
            ];
            let way = |(op, offset, ty): (Op, i32, Type)| {
                Some((op, smallvec![find(offset, ty.size(), ty)?]))
            };
            ways.into_iter().find_map(way)?
        }
        _ => return None,
    };
    Some(at.pure(op, ty, &parts))
}
