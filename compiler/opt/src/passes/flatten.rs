//! Complete unrolling: a short loop with a constant number of iterations becomes straight code.
//!
//! ```text
//! for (i = 0; i < 3; i++) s += a[i];    =>    s += a[0]; s += a[1]; s += a[2];
//! ```
//!
//! The pass only chains copies of the body. Constant propagation then finds each test decided.

use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::edit::induction::Test;
use hirc_ssa::edit::{Copier, Nest, fold};
use hirc_ssa::{Function, Op};

use crate::context::Context;

const MAX_ITERATIONS: u32 = 16;
const MAX_SIZE: u32 = 160;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let mut budget = context.budget(f, 150, 20);
    let mut copier = Copier::default();
    for id in nest.loops.ids().filter(|&id| nest.loops[id].is_innermost()) {
        let Some(test) = nest.test(f, id) else { continue };
        let Some(count) = iterations(f, &test) else { continue };
        let blocks = &nest.loops[id].blocks;
        // The counter and the test disappear from each copy, and so do most checks.
        let checks = nest.insts(f, id).filter(|&(_, inst)| matches!(f[inst].op, Op::Check(..)));
        let growth =
            blocks_size(f, blocks).saturating_sub(3 + 2 * checks.count() as u32) * (count - 1);
        let calls = nest.insts(f, id).any(|(_, inst)| matches!(f[inst].op, Op::Call(_)));
        if count > 1 && (calls || growth > MAX_SIZE || !budget.spend(growth)) {
            continue;
        }
        let latch = copier.chain(f, &nest, id, count, nest.entry(id));
        f.take_edge(latch.block, test.exit.index);
    }
    copier.finish(f)
}

fn iterations(f: &Function, test: &Test) -> Option<u32> {
    let (step, bound) = (f.as_int(test.counter.step)?, f.as_int(test.bound)?);
    let mut counter = f.as_int(test.counter.start)?;
    (1..=MAX_ITERATIONS).find(|_| {
        counter = counter.wrapping_add(step);
        !fold::compare(test.cond, counter, bound)
    })
}
