//! Guesses how often each block runs for one call of its function.
//!
//! A loop is taken to run eight times, and a branch's odds come from its shape, in the manner of Ball
//! and Larus. Only the quality of the code depends on these guesses.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::{Flow, Loop, Loops, Pred};
use crate::form::{Block, Cond, Exit, Function, Op, Terminator};

const ITERATIONS: f32 = 8.0;
/// Keeps very deep nests of loops and branches within the range of a float.
const LIMIT: f32 = 1e12;
/// An edge out of a deep nest counts as a way out of the outermost loop that it leaves, and of this many
/// of the innermost.
const MAX_LEFT: usize = 12;

#[derive(Debug)]
pub struct Frequencies {
    blocks: SecondaryMap<Block, f32>,
    odds: SecondaryMap<Block, SmallVec<[f32; 2]>>,
}

impl std::ops::Index<Block> for Frequencies {
    type Output = f32;

    fn index(&self, block: Block) -> &f32 {
        &self.blocks[block]
    }
}

impl Frequencies {
    pub fn of(f: &Function, flow: &Flow, loops: &Loops) -> Frequencies {
        let mut this = Frequencies { blocks: f.block_map(), odds: f.block_map() };
        // How often the edges out of each loop would be taken, were their odds to be believed.
        let mut leaving = SecondaryMap::<Loop, f32>::new();
        for block in flow.reading_order(f, loops) {
            let forward = flow.preds(block).iter().filter(|p| !flow.goes_back(p.block, block));
            let mut total = if block == Block::ENTRY { 1.0 } else { 0.0 };
            for &pred in forward {
                // A loop is left as often as it is entered.
                let left = loops.outermost_left(pred.block, block);
                let scale =
                    left.map_or(1.0, |id| this.blocks[loops[id].header] / ITERATIONS / leaving[id]);
                total += this.edge(pred) * scale;
            }
            if loops.headed_by(block).is_some() {
                total *= ITERATIONS;
            }
            this.blocks[block] = total.clamp(1.0 / LIMIT, LIMIT);
            this.odds[block] = odds(f, loops, block);
            for (index, to) in f[block].term.successors().enumerate() {
                let Some(outermost) = loops.outermost_left(block, to) else { continue };
                let inner = loops.around(block).take_while(|&id| id != outermost);
                for id in inner.take(MAX_LEFT).chain([outermost]) {
                    leaving[id] += this.edge(Pred { block, index });
                }
            }
        }
        this
    }

    pub fn edge(&self, pred: Pred) -> f32 {
        self.blocks[pred.block] * self.odds[pred.block][pred.index]
    }
}

/// The chance of taking each edge out of a block.
fn odds(f: &Function, loops: &Loops, block: Block) -> SmallVec<[f32; 2]> {
    let term = &f[block].term;
    let weight = |(index, to): (usize, Block)| {
        let mut weight = 1.0;
        if f[to].cold && !f[block].cold {
            weight *= 0.001;
        }
        if loops.innermost(block).is_some_and(|id| !loops.contains(id, to)) {
            weight /= ITERATIONS - 1.0;
        } else if f[to].term.exit == Exit::Unreachable {
            weight *= 0.3;
        }
        weight * chance(f, term, index)
    };
    let weights: SmallVec<[f32; 2]> = term.successors().enumerate().map(weight).collect();
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// How an edge's own condition changes its odds.
fn chance(f: &Function, term: &Terminator, index: usize) -> f32 {
    let Exit::Branch(cond) = term.exit else { return 1.0 };
    let cond = if index == 0 { cond } else { cond.negated() };
    match (cond, f[term.args[0]].op) {
        // Two floats are hardly ever equal, and two integers are more often different than equal.
        (Cond::Ne, Op::FloatCompare(Cond::Eq)) | (Cond::Eq, Op::FloatCompare(Cond::Ne)) => 0.2,
        (_, Op::FloatCompare(_)) => 1.0,
        (Cond::Eq, _) => 0.7,
        _ => 1.0,
    }
}
