//! Loop unswitching: a branch that goes the same way on every iteration is taken once, before the loop,
//! and chooses between two copies of it.
//!
//! ```text
//! for (...) { if (c) A; else B; }    =>    if (c) for (...) A; else for (...) B;
//! ```

use hirc_ssa::analysis::cost::{block_size, blocks_size};
use hirc_ssa::analysis::{Loop, Pred};
use hirc_ssa::edit::{Copier, Nest};
use hirc_ssa::{Block, Edge, Exit, Function, Terminator};
use rustc_hash::FxHashSet;

use crate::context::{Budget, Context};
use crate::tidy::tidy;

/// `finals` runs this pass too.
pub(crate) const NAME: &str = "unswitch";

/// A larger loop is not copied: one branch is a small share of its time.
const MAX_SIZE: u32 = 120;
/// The instructions that may be added to save a branch on every iteration.
const MAX_GROWTH: f32 = 50.0;
/// Each round takes one branch out of a loop.
const MAX_ROUNDS: usize = 3;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let mut budget = None;
    let rounds = (0..MAX_ROUNDS).take_while(|_| {
        let changed = round(f, context, &mut budget);
        changed.then(|| tidy(f, context)).is_some()
    });
    rounds.count() > 0
}

fn round(f: &mut Function, context: &Context, budget: &mut Option<Budget>) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let is_fixed = |id: Loop, block: Block| {
        let term = &f[block].term;
        matches!(term.exit, Exit::Branch(_)) && term.args.iter().all(|&v| nest.is_invariant(id, v))
    };
    let own_loop = |block| nest.loops.innermost(block).filter(|&id| is_fixed(id, block));
    let mut branches: Vec<(Loop, Block)> =
        f.blocks.keys().filter(|&b| !f[b].cold).filter_map(|b| Some((own_loop(b)?, b))).collect();
    if branches.is_empty() {
        return false;
    }
    let often = nest.frequencies(f);
    branches.sort_by(|a, b| often[b.1].total_cmp(&often[a.1]));
    let budget = budget.get_or_insert_with(|| context.budget(f, 80, 30));
    let (mut copier, mut copied) = (Copier::default(), f.block_map::<bool>());
    for (id, block) in branches {
        let (blocks, header) = (&nest.loops[id].blocks, nest.loops[id].header);
        if !(1..=MAX_SIZE as usize).contains(&blocks.len()) || blocks.iter().any(|&b| copied[b]) {
            continue;
        }
        let size = blocks_size(f, blocks);
        let left = |index| size_taking(f, &nest, id, Pred { block, index });
        let growth = (left(0) + left(1)).saturating_sub(size);
        let pays = growth as f32 <= MAX_GROWTH * often[block] / often[header];
        if size > MAX_SIZE || !pays || !budget.spend(growth) {
            continue;
        }
        let copies = copier.copy(f, blocks);
        let (Terminator { exit, args, loc, .. }, entry) = (f[block].term.clone(), nest.entry(id));
        for (&original, &copy) in blocks.iter().zip(&copies) {
            copied[original] = true;
            if (f[original].term.exit, &f[original].term.args) == (exit, &args) {
                f.take_edge(original, 0);
                f.take_edge(copy, 1);
            }
        }
        let way_in = entry.edge(f).clone();
        let edges = [way_in.clone(), Edge { to: copies[0], ..way_in }].into();
        f[entry.block].term = Terminator { exit, args, edges, loc };
    }
    copier.finish(f)
}

/// The size of what is left of a loop when one of its branches always goes one way.
fn size_taking(f: &Function, nest: &Nest, id: Loop, way: Pred) -> u32 {
    let (mut seen, mut work) = (FxHashSet::default(), vec![nest.loops[id].header]);
    while let Some(block) = work.pop() {
        match nest.loops.contains(id, block) && seen.insert(block) {
            true if block == way.block => work.push(way.edge(f).to),
            true => work.extend(f[block].term.successors()),
            false => {}
        }
    }
    seen.into_iter().map(|block| block_size(f, block)).sum::<u32>().saturating_sub(2)
}
