//! Joins the two word accesses that move a `double`. Structures are copied and passed by words, so their
//! real fields would otherwise go through the integer registers.
//!
//! ```text
//! v1 = load v0; v2 = load v0+4; v3 = pair v1, v2        v3: f64 = load v0
//! store v4, (low v5); store v4+4, (high v5)       =>    store v4, v5
//! ```
//!
//! That needs an address which is a multiple of 8, as `alias` notes.

use hirc_ssa::analysis::place::Place;
use hirc_ssa::{Function, Note, Op, Region, Type, Value, Width};
use rustc_hash::FxHashMap;

use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    if !f.insts().any(|inst| f[inst].note == Note::Aligned(8) && Place::of(f, inst).is_some()) {
        return false;
    }
    join_loads(f) | join_stores(f)
}

/// Whether two loads, or two stores, are of the halves of an aligned double word.
fn are_halves(f: &Function, low: Value, high: Value) -> bool {
    let next =
        Place::of(f, low).map(|place| Place { offset: place.offset.wrapping_add(4), ..place });
    matches!(f[low].op, Op::Load(Width::Full) | Op::Store(Width::Full))
        && f[low].op == f[high].op
        && f[low].note == Note::Aligned(8)
        && next == Place::of(f, high)
}

fn join_loads(f: &mut Function) -> bool {
    // Two loads see the same memory if they are in one stretch of code that writes nothing.
    let (mut stretch, mut stretches) = (0u32, f.value_map::<u32>());
    for block in f.blocks.values() {
        stretch += 1;
        for &inst in &block.insts {
            stretch += u32::from(f[inst].access.writes != Region::NONE);
            stretches[inst] = stretch;
        }
    }
    let mut after = FxHashMap::default();
    for pair in f.insts().collect::<Vec<_>>() {
        if let (Op::Pair, Some(Type::F64), &[low, high]) =
            (f[pair].op, f[pair].ty, &f[pair].args[..])
            && stretches[low] == stretches[high]
            && are_halves(f, low, high)
        {
            let whole = *after.entry(low).or_insert_with(|| {
                let whole = f.make(f[low].op, Some(Type::F64), &[f[low].args[0]], f[low].loc);
                f[whole].access.reads = f[low].access.reads | f[high].access.reads;
                whole
            });
            f.replace(pair, whole);
        }
    }
    if after.is_empty() {
        return false;
    }
    for block in f.blocks.values_mut() {
        let with_whole = |inst: &Value| [Some(*inst), after.get(inst).copied()];
        block.insts = block.insts.iter().flat_map(with_whole).flatten().collect();
    }
    f.resolve_aliases();
    true
}

fn join_stores(f: &mut Function) -> bool {
    let mut changed = false;
    for block in f.blocks.keys() {
        let mut insts = std::mem::take(&mut f[block].insts);
        let mut previous: Option<Value> = None;
        insts.retain(|&high| {
            if f[high].op.is_pure() {
                return true;
            }
            let low = previous.replace(high).filter(|&low| are_halves(f, low, high));
            let half = |store: Value, op: Op| {
                let value = *f[store].args.get(1).filter(|&&value| f[value].op == op)?;
                Some(f[value].args[0]).filter(|&whole| f.ty(whole) == Type::F64)
            };
            let whole =
                low.and_then(|low| half(low, Op::Low)).filter(|&v| half(high, Op::High) == Some(v));
            let Some((low, whole)) = low.zip(whole) else { return true };
            let access = f[high].access;
            f[low].args[1] = whole;
            f[low].access |= access;
            changed = true;
            false
        });
        f[block].insts = insts;
    }
    changed
}
