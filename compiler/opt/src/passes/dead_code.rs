//! Dead-code elimination, by mark and sweep: whatever no effect or branch depends on is removed, even
//! a cycle of values that only feed each other round a loop.
//!
//! ```text
//! v1 = mul v0, v0
//! v2 = add v1, 1     =>    return v0
//! return v0
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Pred};
use hirc_ssa::edit::sweep;
use hirc_ssa::{Function, Value};

use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let params = |f: &Function| f.blocks.values().map(|block| block.params.len()).sum::<usize>();
    let before = params(f);
    let changed = sweep(f);
    if params(f) < before && drop_idle_branches(f) {
        f.remove_unreachable();
        sweep(f);
    }
    changed
}

/// Drops the branches whose ways differ in nothing that is used. What only such a branch tests is dead
/// too, and may be all that an earlier branch chose, so the walk goes backwards.
fn drop_idle_branches(f: &mut Function) -> bool {
    let (mut live, mut seen) = (f.value_map::<bool>(), f.block_map::<bool>());
    // For a block that does nothing of use, the last edge on the way to one that does.
    let mut onward: SecondaryMap<_, Option<Pred>> = f.block_map();
    let mut changed = false;
    for &block in Flow::of(f).order.iter().rev() {
        // An edge that goes back leads to parameters whose uses are still to be seen.
        for to in f[block].term.successors().filter(|&to| !seen[to]) {
            f[to].params.iter().for_each(|&param| live[param] = true);
        }
        let last = |f: &Function, index: usize| {
            onward[f[block].term.edges[index].to].unwrap_or(Pred { block, index })
        };
        let alike = |index: usize| {
            let (a, b) = (last(f, 0).edge(f), last(f, index).edge(f));
            let agree = |(at, &param): (usize, &Value)| !live[param] || a.args[at] == b.args[at];
            a.to == b.to && f[a.to].params.iter().enumerate().all(agree)
        };
        let edges = f[block].term.edges.len();
        if edges > 1 && (1..edges).all(alike) {
            f.take_edge(block, 0);
            changed = true;
        }
        let data = &f[block];
        data.term.args.iter().for_each(|&arg| live[arg] = true);
        for edge in &data.term.edges {
            f[edge.to].params.iter().zip(&edge.args).for_each(|(&to, &arg)| live[arg] |= live[to]);
        }
        for &inst in data.insts.iter().rev() {
            live[inst] |= f[inst].op.has_effect();
            if live[inst] {
                f[inst].args.iter().for_each(|&arg| live[arg] = true);
            }
        }
        if data.term.edges.len() == 1 && !data.params.iter().chain(&data.insts).any(|&v| live[v]) {
            onward[block] = Some(last(f, 0));
        }
        seen[block] = true;
    }
    changed
}
