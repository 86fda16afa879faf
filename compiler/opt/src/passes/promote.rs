//! Register promotion: a place in memory that a loop keeps using is held in a value instead, loaded
//! before the loop and stored after it.
//!
//! ```text
//! loop: v1 = load &sum              v0 = load &sum
//!       store &sum, v1 + v9   =>    loop(v1 = v0): v2 = v1 + v9
//!                                   store &sum, v2
//! ```
//!
//! Whatever else in the loop may touch the place, a call for instance, gets a store before it and a load
//! after it; the place is promoted if that is rare enough to pay. Outer loops are tried first.

use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::analysis::{Frequencies, Loop};
use hirc_ssa::edit::{Cursor, Nest, variables};
use hirc_ssa::{Access, Function, Op, Region, Type, Value, Variable, Width};
use rustc_hash::FxHashMap;

use crate::context::Context;

/// More would not fit in the registers.
const MAX_PLACES: usize = 14;
/// Where paths meet, a value in a register must sometimes be moved or spilled. In loads and stores.
const COST_OF_JOIN: f32 = 0.1;

/// A place that a loop uses, at an address that it does not change.
struct Candidate {
    place: Place,
    /// One of its loads and stores.
    example: Value,
    ty: Type,
    region: Region,
    /// How often it is loaded or stored.
    weight: f32,
    stored: bool,
    /// Loading it before the loop cannot fault where the loop would not have, and stays in `region`.
    loadable: bool,
    /// The same for storing it after the loop. Only another compiler's memory can be read-only.
    storable: bool,
}

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(mut nest) = Nest::of(f) else { return false };
    let frequencies = nest.frequencies(f);
    let mut changed = false;
    for id in nest.loops.ids().rev() {
        let mut chosen: Vec<(Candidate, Variable)> = vec![];
        for candidate in candidates(f, &nest, id, &frequencies, context) {
            let apart = |(other, _): &(Candidate, Variable)| {
                !candidate.place.may_overlap(candidate.region, other.place, other.region)
            };
            if chosen.iter().all(apart) && pays(f, &nest, id, &candidate, &frequencies) {
                let name = candidate.name(context);
                let variable = f.add_variable(candidate.ty, name);
                chosen.push((candidate, variable));
            }
        }
        if !chosen.is_empty() {
            promote(f, &nest, id, &chosen);
            nest.loops[id].blocks.clone().into_iter().for_each(|block| nest.adopt(f, block));
            changed = true;
        }
    }
    if changed {
        variables::promote(f, |_| true);
    }
    changed
}

/// The most used first.
fn candidates(
    f: &Function,
    nest: &Nest,
    id: Loop,
    often: &Frequencies,
    context: &Context,
) -> Vec<Candidate> {
    let mut found: Vec<Candidate> = vec![];
    let mut index = FxHashMap::default();
    let mut quiet = true;
    let exits = nest.loops.exits(f, id).into_iter().map(|exit| exit.block);
    let before_exits = exits.reduce(|a, b| nest.flow.common_dominator(a, b));
    for (block, inst) in nest.insts(f, id) {
        quiet &= block == nest.loops[id].header && !f[inst].op.is_observable();
        let Some(place) = Place::of(f, inst) else { continue };
        if !nest.is_invariant(id, f[inst].args[0]) {
            continue;
        }
        let ty = f.moved_type(inst);
        let is_safe = place.is_safe(f, context.data);
        let position = *index.entry((place, ty)).or_insert_with(|| {
            found.push(Candidate {
                place,
                example: inst,
                ty,
                region: Region::NONE,
                weight: 0.0,
                stored: false,
                loadable: quiet,
                storable: is_safe || context.whole,
            });
            found.len() - 1
        });
        let candidate = &mut found[position];
        candidate.region |= f[inst].access.touches();
        candidate.loadable |= is_safe && f[inst].access.touches().holds_anywhere();
        candidate.weight += often[block];
        if let Op::Store(_) = f[inst].op {
            candidate.stored = true;
            candidate.storable |= before_exits.is_none_or(|last| nest.flow.dominates(block, last));
        }
    }
    found.retain(|found| found.loadable && (found.storable || !found.stored));
    found.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    found.truncate(MAX_PLACES);
    found
}

impl Candidate {
    fn name(&self, context: &Context) -> Option<String> {
        let Base::Symbol(hirc_ssa::Symbol::Data(id)) = self.place.base else { return None };
        (context.data[id].size == self.place.size).then(|| context.data[id].name.clone())
    }

    fn is_accessed_by(&self, f: &Function, inst: Value) -> bool {
        Place::of(f, inst) == Some(self.place) && f.moved_type(inst) == self.ty
    }

    /// Whether the place must be stored before another instruction, and loaded after it.
    fn conflict(&self, f: &Function, inst: Value) -> (bool, bool) {
        let access = f[inst].access;
        let meets = match Place::of(f, inst) {
            Some(other) => self.place.may_overlap(self.region, other, access.touches()),
            None => self.region.meets(access.touches()),
        };
        let writes = Place::of(f, inst).map_or(self.region, |_| Region::ALL).meets(access.writes);
        (meets && self.stored, meets && writes)
    }

    fn width(&self) -> Width {
        match self.place.size {
            1 => Width::ByteU,
            2 => Width::HalfU,
            _ => Width::Full,
        }
    }
}

fn pays(f: &Function, nest: &Nest, id: Loop, candidate: &Candidate, often: &Frequencies) -> bool {
    let mut cost = often[nest.entry(id).block] * if candidate.stored { 2.0 } else { 1.0 };
    let joins = nest.loops[id].blocks.iter().filter(|&&block| nest.flow.preds(block).len() > 1);
    cost += joins.map(|&block| often[block]).sum::<f32>() * COST_OF_JOIN;
    for (block, inst) in nest.insts(f, id) {
        if f[inst].access != Access::default() && !candidate.is_accessed_by(f, inst) {
            let (store, load) = candidate.conflict(f, inst);
            cost += often[block] * f32::from(u8::from(store) + u8::from(load));
            // Once its block has been freed, the place may be another's, and must not be stored back.
            let may_free = f[inst].access.writes.meets(Region::RAW) && Place::of(f, inst).is_none();
            if store && may_free && matches!(candidate.place.base, Base::Pointer(_)) {
                return false;
            }
        }
        // Across a call the value needs a saved register, which is not free either.
        if f.called(inst).is_some() {
            cost += often[block] * 0.25;
        }
    }
    cost < candidate.weight
}

fn promote(f: &mut Function, nest: &Nest, id: Loop, chosen: &[(Candidate, Variable)]) {
    let addresses: Vec<Value> = chosen.iter().map(|(c, _)| f[c.example].args[0]).collect();
    let load = |at: &mut Cursor, index: usize| {
        let (candidate, variable) = &chosen[index];
        let value = at.load(candidate.width(), candidate.ty, addresses[index], 0);
        at.f[value].access.reads = candidate.region;
        at.set(*variable, value);
    };
    let store = |at: &mut Cursor, index: usize| {
        let (candidate, variable) = &chosen[index];
        let value = at.get(*variable);
        let store = at.store(candidate.width(), addresses[index], 0, value);
        at.f[store].access.writes = candidate.region;
    };
    let all = 0..chosen.len();
    all.clone().for_each(|index| load(&mut Cursor::at_end(f, nest.entry(id).block), index));
    for &block in &nest.loops[id].blocks {
        Cursor::rewrite(f, block, |at, inst| {
            if at.f[inst].access == Access::default() {
                return true;
            }
            if let Some((_, variable)) = chosen.iter().find(|(c, _)| c.is_accessed_by(at.f, inst)) {
                let value = at.access_as_variable(inst, *variable);
                at.f.replace(inst, value);
                return false;
            }
            let conflicts: Vec<_> = chosen.iter().map(|(c, _)| c.conflict(at.f, inst)).collect();
            all.clone().filter(|&index| conflicts[index].0).for_each(|index| store(at, index));
            at.f[block].insts.push(inst);
            all.clone().filter(|&index| conflicts[index].1).for_each(|index| load(at, index));
            false
        });
    }
    for exit in nest.loops.exits(f, id) {
        let block = f.split_edge(exit.block, exit.index);
        let stored = all.clone().filter(|&index| chosen[index].0.stored);
        stored.for_each(|index| store(&mut Cursor::at_end(f, block), index));
    }
}
