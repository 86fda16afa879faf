//! Final values: a counted loop that only computes goes straight to its last iteration.
//!
//! ```text
//! for (i = 0; i < n; i++) s += i;    =>    if (0 < n) { i = n - 1; s += i * (i - 1) / 2; s += i; i++; }
//! ```
//!
//! That takes a closed form for each value that the loop carries: a counter, or a sum of counters. If
//! nothing uses the results, nothing is left. Where the counter might wrap, and the loop so never end,
//! a test before it still leads to the loop as it was.

use hirc_ssa::BinOp::*;
use hirc_ssa::analysis::Loop;
use hirc_ssa::edit::induction::{Induction, Test};
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::edit::{Copier, Cursor, Nest};
use hirc_ssa::{Cond, Function, Value};

use super::{hoist, ranges, unswitch};
use crate::context::Context;
use crate::tidy::{also, tidy};

/// Each round closes one level of a nest.
const MAX_ROUNDS: usize = 4;
/// A loop that carries more values is left alone.
const MAX_PARAMS: usize = 16;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let mut changed = false;
    for _ in 0..MAX_ROUNDS {
        let Some(nest) = Nest::of(f) else { break };
        let (mut copier, mut nested) = (Copier::default(), false);
        for id in nest.loops.ids() {
            nested |= close(f, &nest, id, &mut copier).and(nest.loops[id].parent).is_some();
        }
        if !copier.finish(f) {
            break;
        }
        changed = true;
        tidy(f, context);
        also(ranges::NAME, ranges::run, f, context);
        if !nested {
            break;
        }
        also(hoist::NAME, hoist::run, f, context);
        also(unswitch::NAME, unswitch::run, f, context);
    }
    changed
}

/// What is added to a parameter on each iteration: a fixed part, and multiples of counters.
struct Growth {
    fixed: Linear,
    counters: Vec<(Induction, i32)>,
}

fn close(f: &mut Function, nest: &Nest, id: Loop, copier: &mut Copier) -> Option<()> {
    let (data, entry) = (&nest.loops[id], nest.entry(id));
    let only_computes = data.is_innermost()
        && !f[data.header].cold
        && f[data.header].params.len() <= MAX_PARAMS
        && nest.insts(f, id).all(|(_, inst)| !f[inst].op.has_effect())
        && data.blocks[1..].iter().all(|&block| !nest.flow.heads_cycle(block))
        && nest.loops.exits(f, id).len() == 1;
    let test = only_computes.then(|| nest.test(f, id))??;
    let growths = growths(f, nest, id)?;
    let mut at = Cursor::at_end(f, entry.block);
    let (repeats, conditions) = repeats(&mut at, &test)?;
    let starts = entry.edge(at.f).args.clone();
    let lasts =
        growths.iter().zip(starts).map(|(growth, start)| growth.after(&mut at, start, repeats));
    let lasts = lasts.collect();

    let to_loop = entry.edge(f).clone();
    let latch = copier.chain(f, nest, id, 1, entry);
    f.take_edge(latch.block, test.exit.index);
    entry.edge_mut(f).args = lasts;
    data.blocks.iter().for_each(|&block| f[block].cold = true);
    nest.guard(f, id, conditions, &to_loop);
    Some(())
}

/// How each parameter of the header grows, if that is known for all.
fn growths(f: &Function, nest: &Nest, id: Loop) -> Option<Vec<Growth>> {
    let inductions = nest.inductions(f, id);
    let growth = |(&param, &next): (&Value, &Value)| {
        let mut fixed = Linear::of(f, next, &|part| !nest.is_invariant(id, part));
        let keeps_itself = fixed.take(param) == 1;
        let factors = inductions.iter().map(|&counter| (counter, fixed.take(counter.param)));
        let counters = factors.filter(|&(_, factor)| factor != 0).collect();
        (keeps_itself && fixed.terms.iter().all(|&(term, _)| nest.is_invariant(id, term)))
            .then_some(Growth { fixed, counters })
    };
    let nexts = &nest.back_edge(id).edge(f).args;
    f[nest.loops[id].header].params.iter().zip(nexts).map(growth).collect()
}

impl Growth {
    /// The parameter's value after the back edge has been taken so many times.
    fn after(&self, at: &mut Cursor, start: Value, repeats: Value) -> Value {
        let (mut first, mut rise) = (self.fixed.clone(), Linear::default());
        for &(counter, factor) in &self.counters {
            first.add(counter.start, factor);
            rise.add(counter.step, factor);
        }
        // `k * (k - 1) / 2`. The even factor is halved first, so that the product may wrap.
        let (half, less) = (at.binary_int(ShrU, repeats, 1), at.binary_int(Add, repeats, -1));
        let odd = at.binary_int(Or, less, 1);
        let triangle = at.binary(Mul, half, odd);
        [(first, repeats), (rise, triangle)].iter().fold(start, |sum, (amount, times)| {
            let amount = amount.emit(at, |_| 0);
            let total = at.binary(Mul, *times, amount);
            at.binary(Add, sum, total)
        })
    }
}

type Conditions = Vec<(Cond, Value, Value)>;

/// How often the back edge is taken, provided that some conditions hold.
fn repeats(at: &mut Cursor, test: &Test) -> Option<(Value, Conditions)> {
    let Test { counter, cond, bound, .. } = *test;
    let step = at.f.as_int(counter.step).filter(|&step| step != i32::MIN && step != 0)?;
    if cond != Cond::Ne && test.rises() != Some(step > 0) {
        return None;
    }
    let (from, to) = if step > 0 { (counter.start, bound) } else { (bound, counter.start) };
    let (distance, size) = (at.binary(Sub, to, from), step.abs());
    let conditions = if cond == Cond::Ne {
        let (rest, zero) = (at.binary_int(RemU, distance, size), at.f.int(0));
        // With no distance to go, a counter goes all the way round.
        let moves = (size > 1).then_some((Cond::Ne, counter.start, bound));
        [(Cond::Eq, rest, zero)].into_iter().chain(moves).collect()
    } else {
        // The first value past the bound must not wrap.
        let least = if cond.is_unsigned() { 0 } else { i32::MIN };
        let edge = if step > 0 { !least } else { least };
        let limit =
            edge.wrapping_sub(step).wrapping_add(step.signum() << u32::from(test.is_strict()));
        let strict = [[Cond::Gt, Cond::GtU], [Cond::Lt, Cond::LtU]];
        let strict = strict[usize::from(step > 0)][usize::from(cond.is_unsigned())];
        let room = (size > 1 || !test.is_strict()).then_some((strict, bound, at.f.int(limit)));
        [(cond, counter.start, bound)].into_iter().chain(room).collect()
    };
    let inside = at.binary_int(Sub, distance, test.is_strict().into());
    Some((at.binary_int(DivU, inside, size), conditions))
}
