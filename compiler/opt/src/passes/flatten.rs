//! Complete unrolling: a short loop with a constant number of iterations becomes straight code.
//!
//! ```text
//! for (i = 0; i < 3; i++) s += a[i];    =>    s += a[0]; s += a[1]; s += a[2];
//! ```
//!
//! The pass only chains copies of the body. Constant propagation then finds each test decided.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::edit::{Copier, Nest, fold};
use hirc_ssa::{Exit, Function, Op, Value};
use smallvec::SmallVec;

use crate::context::{Budget, Context};
use crate::tidy::tidy;

const MAX_ITERATIONS: u32 = 16;
const MAX_SIZE: u32 = 160;
/// How many levels of a nest may become straight code.
const MAX_ROUNDS: usize = 3;
/// How many operators there may be between a counter and its test, or its next value.
const MAX_DEPTH: u32 = 4;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let mut budget = None;
    for rounds in 0..MAX_ROUNDS {
        let Some(nest) = Nest::of(f) else { return rounds > 0 };
        let budget = budget.get_or_insert_with(|| context.budget(f, 300, 40));
        let (mut copier, mut nested) = (Copier::default(), false);
        for id in nest.loops.ids().filter(|&id| nest.loops[id].is_innermost()) {
            nested |= flatten(f, &nest, id, &mut copier, budget) && nest.loops[id].parent.is_some();
        }
        let changed = copier.finish(f);
        if !nested {
            return changed || rounds > 0;
        }
        tidy(f, context);
    }
    true
}

fn flatten(
    f: &mut Function,
    nest: &Nest,
    id: Loop,
    copier: &mut Copier,
    budget: &mut Budget,
) -> bool {
    let Some(count) = iterations(f, nest, id) else { return false };
    // The counter and the test disappear from each copy, and so do most checks.
    let checks = nest.insts(f, id).filter(|&(_, inst)| matches!(f[inst].op, Op::Check(..)));
    let size = blocks_size(f, &nest.loops[id].blocks).saturating_sub(3 + 2 * checks.count() as u32);
    let growth = size * (count - 1);
    let calls = nest.insts(f, id).any(|(_, inst)| matches!(f[inst].op, Op::Call(_)));
    if count > 1 && (calls || growth > MAX_SIZE || !budget.spend(growth)) {
        return false;
    }
    let latch = copier.chain(f, nest, id, count, nest.entry(id));
    f.take_edge(latch.block, 1 - latch.index);
    true
}

/// Runs the loop's test on paper, which also serves for a narrow counter, or a bit that is shifted along.
fn iterations(f: &Function, nest: &Nest, id: Loop) -> Option<u32> {
    let (back, params) = (nest.back_edge(id), &f[nest.loops[id].header].params);
    let term = &f[back.block].term;
    let Exit::Branch(cond) = term.exit else { return None };
    if nest.loops.contains(id, term.edges[1 - back.index].to) {
        return None;
    }
    let starts = params.iter().zip(&nest.entry(id).edge(f).args).zip(&back.edge(f).args);
    let known =
        starts.filter_map(|((&param, &start), &next)| Some((param, f.as_int(start)?, next)));
    let mut known: SmallVec<[Known; MAX_KNOWN]> = known.take(MAX_KNOWN).collect();
    for count in 1..=MAX_ITERATIONS {
        let value = |value: Value| evaluate(f, value, &known, MAX_DEPTH);
        if fold::compare(cond, value(term.args[0])?, value(term.args[1])?) != (back.index == 0) {
            return Some(count);
        }
        known = known
            .iter()
            .filter_map(|&(param, _, next)| Some((param, value(next)?, next)))
            .collect();
    }
    None
}

/// A parameter of the header, what it holds, and its next value.
type Known = (Value, i32, Value);
const MAX_KNOWN: usize = 8;

fn evaluate(f: &Function, value: Value, known: &[Known], depth: u32) -> Option<i32> {
    let operand = |index: usize| evaluate(f, f[value].args[index], known, depth.checked_sub(1)?);
    match f[value].op {
        Op::Binary(op) => fold::binary(op, operand(0)?, operand(1)?),
        Op::Param => known.iter().find(|known| known.0 == value).map(|known| known.1),
        _ => f.as_int(value),
    }
}
