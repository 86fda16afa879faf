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
use hirc_ssa::{BinOp, Block, Function, Level, Op, Region, Type, Value, Width};

use crate::context::Context;

/// How many places are remembered, which keeps the time linear.
const MAX_KNOWN: usize = 24;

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
        let mut values = smallvec::SmallVec::<[Value; 4]>::new();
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
        if by_parts && let Some(part) = part_of_known(at, inst, place, width, known) {
            return Some(part);
        }
        known.retain(|entry| entry.place != place);
        (inst, width)
    } else {
        let value = at.f[inst].args[1];
        if found.is_some_and(|found| found.value == value) {
            return Some(value);
        }
        known.retain(|entry| !entry.place.may_overlap(entry.region, place, access.writes));
        (value, Width::Full)
    };
    if known.len() == MAX_KNOWN {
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
