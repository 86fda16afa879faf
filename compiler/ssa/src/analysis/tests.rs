//! Compares the fast analyses of control flow with their definitions, on random graphs.

use cranelift_entity::EntityRef;

use super::frontiers::Frontiers;
use super::{Flow, Loops};
use crate::form::{Block, Edge, Function};

/// Mostly short edges, which make deep trees and nests, and some that go anywhere.
fn graph(mut seed: u64) -> Function {
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    let mut f = Function::default();
    let count = 2 + below(24);
    for from in 0..count {
        let block = f.add_block();
        for _ in 0..1 + below(2) {
            let to = if below(3) == 0 { below(count) } else { from + 1 + below(2) };
            f[block].term.edges.push(Edge::to(Block::new(to.clamp(1, count - 1))));
        }
    }
    f.remove_unreachable();
    f
}

/// Whether some path leads from one block to another without touching `avoided`.
fn reaches(f: &Function, from: Block, to: Block, avoided: Block) -> bool {
    let (mut seen, mut work) = (f.block_map::<bool>(), vec![from]);
    while let Some(block) = work.pop() {
        if block != avoided && !std::mem::replace(&mut seen[block], true) {
            work.extend(f[block].term.successors());
        }
    }
    seen[to]
}

#[test]
fn dominators_frontiers_and_loops_fit_their_definitions() {
    for f in (0..300).map(graph) {
        let flow = Flow::of(&f);
        let (loops, mut frontiers) = (Loops::of(&f, &flow), Frontiers::of(&flow));
        for a in f.blocks.keys() {
            let frontier: Vec<Block> = std::iter::from_fn(|| frontiers.take(a)).collect();
            frontiers.put_back();
            for b in f.blocks.keys() {
                assert_eq!(flow.dominates(a, b), !reaches(&f, Block::ENTRY, b, a));

                let above_both = |&&top: &&Block| flow.dominates(top, a) && flow.dominates(top, b);
                assert_eq!(Some(&flow.common_dominator(a, b)), flow.order.iter().rfind(above_both));

                let comes_to = flow.preds(b).iter().any(|pred| flow.dominates(a, pred.block));
                let ends = comes_to && (a == b || !flow.dominates(a, b));
                assert_eq!(frontier.iter().filter(|&&join| join == b).count(), usize::from(ends));

                let mut latches = flow.preds(a).iter().filter(|p| flow.dominates(a, p.block));
                let inside = latches.any(|latch| a == b || reaches(&f, b, latch.block, a));
                assert_eq!(loops.headed_by(a).is_some_and(|id| loops.contains(id, b)), inside);

                let left = loops.around(a).take_while(|&id| !loops.contains(id, b));
                assert_eq!(loops.outermost_left(a, b), left.last());
                assert_eq!(loops.common(a, b), loops.around(a).find(|&id| loops.contains(id, b)));
            }
        }
    }
}
