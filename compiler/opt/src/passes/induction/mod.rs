//! Induction-variable optimisation: strength reduction of array indexing to pointers, with linear
//! function test replacement.
//!
//! ```text
//! do { s += a[i]; i++; } while (i < n);    =>    p = &a[i]; end = &a[n];
//!                                                do { s += *p; p++; } while (p != end);
//! ```
//!
//! `exit.rs` turns the test into `!=`, which is one instruction where `<` is two, `groups.rs` finds
//! what follows each counter, and `pointers.rs` makes the pointers and moves the test to one of them.

mod exit;
mod groups;
mod pointers;

use cranelift_entity::SecondaryMap;
use hirc_ssa::Function;
use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::ranges::{self, Point};
use hirc_ssa::edit::{Nest, sweep};

use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let Some(mut nest) = Nest::of(f) else { return false };
    let mut entries = SecondaryMap::<Loop, Option<exit::Entry>>::new();
    ranges::visit(f, &nest.flow, |facts, point| {
        if let Point::End(block) = point
            && let Some(id) =
                f[block].term.successors().next().and_then(|to| nest.loops.headed_by(to))
            && nest.entry(id).block == block
        {
            entries[id] = nest.test(f, id).map(|test| exit::Entry::of(facts, test));
        }
    });
    let frequencies = nest.frequencies(f);
    let mut ids: Vec<Loop> =
        nest.loops.ids().filter(|&id| !f[nest.loops[id].header].cold).collect();
    ids.sort_by_key(|&id| nest.loops[id].height);
    let levels: Vec<&[Loop]> =
        ids.chunk_by(|&a, &b| nest.loops[a].height == nest.loops[b].height).collect();
    let mut changed = false;
    for level in levels {
        // Where an inner loop's pointers start may follow an outer loop's counter.
        if changed {
            sweep(f);
        }
        let uses = f.use_counts();
        for &id in level {
            let counted = entries[id].and_then(|entry| entry.settle(f, &nest, id));
            nest.adopt(f, nest.entry(id).block);
            changed |= counted.is_some()
                | pointers::reduce(f, &mut nest, id, counted, &frequencies, &uses);
        }
    }
    changed
}
