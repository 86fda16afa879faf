//! Guesses how often each block runs for one call of its function.
//!
//! A loop is taken to run eight times, or long enough for each case of its `switch` to run twice. The odds
//! of each branch come from `odds`. Only the quality of the code depends on these guesses.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::odds::{self, ITERATIONS, Odds};
use super::{Flow, Loop, Loops, Pred};
use crate::form::{Block, Exit, Function};

const ITERATIONS_PER_CASE: f32 = 2.0;
/// Keeps very deep nests of loops and branches within the range of a float.
const LIMIT: f32 = 1e12;
/// An edge out of a deep nest counts as a way out of the outermost loop that it leaves, and of this many
/// of the innermost.
const MAX_LEFT: usize = 12;

#[derive(Debug)]
pub struct Frequencies {
    blocks: SecondaryMap<Block, f32>,
    odds: Odds,
}

impl std::ops::Index<Block> for Frequencies {
    type Output = f32;

    fn index(&self, block: Block) -> &f32 {
        &self.blocks[block]
    }
}

impl Frequencies {
    pub fn of(f: &Function, flow: &Flow, loops: &Loops) -> Frequencies {
        let (order, iterations) = (flow.reading_order(f, loops), iterations(f, loops));
        let mut this =
            Frequencies { blocks: f.block_map(), odds: odds::of(f, flow, loops, &order) };
        // How often the edges out of each loop would be taken, were their odds to be believed.
        let mut leaving = SecondaryMap::<Loop, f32>::new();
        for block in order {
            let forward = flow.preds(block).iter().filter(|p| !flow.goes_back(p.block, block));
            let mut total = if block == Block::ENTRY { 1.0 } else { 0.0 };
            for &pred in forward {
                // A loop is left as often as it is entered.
                let left = loops.outermost_left(pred.block, block);
                let scale = left
                    .map_or(1.0, |id| this.blocks[loops[id].header] / iterations[id] / leaving[id]);
                total += this.edge(pred) * scale;
            }
            total *= loops.headed_by(block).map_or(1.0, |id| iterations[id]);
            this.blocks[block] = total.clamp(1.0 / LIMIT, LIMIT);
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

fn iterations(f: &Function, loops: &Loops) -> SecondaryMap<Loop, f32> {
    let mut iterations = SecondaryMap::with_default(ITERATIONS);
    for (block, data) in f.blocks.iter().filter(|(_, data)| data.term.exit == Exit::Table) {
        let Some(id) = loops.innermost(block) else { continue };
        let cases: FxHashSet<Block> = data.term.successors().collect();
        iterations[id] = f32::max(iterations[id], ITERATIONS_PER_CASE * cases.len() as f32);
    }
    iterations
}
