//! Scalar replacement of aggregates: a frame slot whose address goes nowhere becomes one value for each
//! of its fields.
//!
//! ```text
//! store &slot0, v0
//! store &slot0+4, v1    =>    return v1
//! return (load &slot0+4)
//! ```
//!
//! A structure is copied by words, so at `-O2` a real field may also be accessed as its words.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::edit::{Cursor, sweep, variables};
use hirc_ssa::{FloatOp, Function, Level, Op, Slot, Type, Value, Variable};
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
        let place = Place::of(at.f, inst)?;
        if let Some(&variable) = variable_of.get(&(place, at.f.moved_type(inst))) {
            return Some(at.access_as_variable(inst, variable));
        }
        let (field, variable) = reals_around(place)
            .into_iter()
            .find_map(|real| Some((real.0, *variable_of.get(&real)?)))?;
        Some(access_word(at, inst, variable, place.offset - field.offset))
    });
    variables::promote(f, |_| true);
    sweep(f);
    true
}

/// The real fields that a word could be part of.
fn reals_around(word: Place) -> [(Place, Type); 2] {
    [(word, Type::F32), (Place { offset: word.offset & !7, size: 8, ..word }, Type::F64)]
}

/// Loads or stores a word of a real variable.
fn access_word(at: &mut Cursor, inst: Value, variable: Variable, offset: i32) -> Value {
    let (real, stored) = (at.get(variable), at.f[inst].args.get(1).copied());
    let (ty, index) = (at.f.ty(real), offset as usize / 4);
    let ops: &[Op] =
        if ty == Type::F32 { &[Op::Float(FloatOp::Bits)] } else { &[Op::Low, Op::High] };
    let mut words: Vec<Value> = ops.iter().map(|&op| at.pure(op, Type::I32, &[real])).collect();
    if let Some(stored) = stored {
        words[index] = stored;
        let real = at.pure(if ty == Type::F32 { ops[0] } else { Op::Pair }, ty, &words);
        at.set(variable, real);
    }
    words[index]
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
        known.push(field);
        if known.len() > MAX_FIELDS || !place.is_safe(f, context.data) {
            fields[slot] = None;
        }
    }
    // In a slot that nothing reads, it does not matter how the stores overlap.
    for (_, fields) in fields.iter_mut().filter(|&(slot, _)| read[slot]) {
        *fields = fields.take().and_then(|all| without_overlaps(all, context));
    }
    for value in others {
        if let Op::Slot(slot, _) = f[value].op {
            fields[slot] = None;
        }
    }
    fields
}

fn without_overlaps(
    mut fields: Vec<(Place, Type)>,
    context: &Context,
) -> Option<Vec<(Place, Type)>> {
    if context.options.level == Level::O2 {
        let reals: Vec<_> = fields.iter().copied().filter(|(_, ty)| ty.is_float()).collect();
        let is_part = |word: Place| reals_around(word).iter().any(|real| reals.contains(real));
        fields.retain(|&(place, ty)| !(ty == Type::I32 && place.size == 4 && is_part(place)));
    }
    fields.sort_by_key(|(place, _)| place.offset);
    fields.windows(2).all(|pair| !pair[0].0.overlaps(pair[1].0)).then_some(fields)
}
