//! Scalar replacement of aggregates: a frame slot whose address goes nowhere becomes one value for each
//! of its fields.
//!
//! ```text
//! store &slot0, v0
//! store &slot0+4, v1    =>    return v1
//! return (load &slot0+4)
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::edit::{Cursor, sweep, variables};
use hirc_ssa::{Function, Op, Slot, Type, Value, Variable};
use rustc_hash::FxHashMap;

use crate::context::Context;

const MAX_FIELDS: usize = 64;

/// `inline` runs this pass too.
pub(crate) const NAME: &str = "scalars";

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    // A slot that was only copied into another is free once that one has gone.
    const MAX_ROUNDS: usize = 3;
    (0..MAX_ROUNDS).take_while(|_| replace_slots(f, context)).count() > 0
}

fn replace_slots(f: &mut Function, context: &Context) -> bool {
    if f.slots.is_empty() {
        return false;
    }
    let mut variable_of: FxHashMap<(Place, Type), Variable> = FxHashMap::default();
    for (slot, fields) in fields(f, context).iter() {
        for &(place, ty) in fields.iter().flatten() {
            variable_of.insert((place, ty), f.add_variable(ty, f.slots[slot].name.clone()));
        }
    }
    if variable_of.is_empty() {
        return false;
    }
    Cursor::replace_each(f, |at, inst| {
        let variable = *variable_of.get(&(Place::of(at.f, inst)?, at.f.moved_type(inst)))?;
        Some(at.access_as_variable(inst, variable))
    });
    variables::promote(f, |_| true);
    sweep(f);
    true
}

/// The fields of each slot; `None` if it must stay in memory.
fn fields(f: &Function, context: &Context) -> SecondaryMap<Slot, Option<Vec<(Place, Type)>>> {
    let mut fields = SecondaryMap::with_default(Some(vec![]));
    f.slots.iter().filter(|(_, data)| data.pinned).for_each(|(slot, _)| fields[slot] = None);
    let mut read = SecondaryMap::<Slot, bool>::new();
    for load in f.insts().filter(|&inst| matches!(f[inst].op, Op::Load(_))) {
        if let Some(Place { base: Base::Slot(slot), .. }) = Place::of(f, load) {
            read[slot] = true;
        }
    }
    let mut others: Vec<Value> = f.blocks.values().flat_map(|block| block.term.uses()).collect();
    for inst in f.insts() {
        let args = &f[inst].args;
        let Some(place @ Place { base: Base::Slot(slot), .. }) = Place::of(f, inst) else {
            others.extend(args);
            continue;
        };
        others.extend(&args[1..]);
        let field = (place, f.moved_type(inst));
        let Some(known) = fields[slot].as_mut().filter(|known| !known.contains(&field)) else {
            continue;
        };
        // In a slot that nothing reads, it does not matter how the stores overlap.
        let clashes = read[slot] && known.iter().any(|&(other, _)| place.overlaps(other));
        known.push(field);
        if clashes || known.len() > MAX_FIELDS || !place.is_safe(f, context.data) {
            fields[slot] = None;
        }
    }
    for value in others {
        if let Op::Slot(slot, _) = f[value].op {
            fields[slot] = None;
        }
    }
    fields
}
