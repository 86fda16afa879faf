//! Removes a counter that only counts, when another that the loop needs anyway can do its job.
//!
//! ```text
//! do { *p++ = 0; } while (--n != 0);    =>    end = p + n; do { *p++ = 0; } while (p != end);
//! while (*p++) n++;                           d = n - p; while (*p++); n = p + d;
//! ```
//!
//! A value that is wanted after the loop is computed inside it, for `sink` to move out.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::interval::WRAP;
use hirc_ssa::edit::algebra::distance;
use hirc_ssa::edit::induction::{Induction, MAX_STRIDE, Test};
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Function, Op, Type, Value};

use crate::context::Context;

/// More counters than this are not looked at.
const MAX_COUNTERS: usize = 8;

/// A counter with a constant step.
#[derive(Clone, Copy)]
struct Counter {
    values: Induction,
    step: i32,
}

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let (mut uses, mut replaced, mut changed) = (None, vec![], false);
    for id in nest.loops.ids() {
        let counter = |values: Induction| {
            let step = f.as_int(values.step).filter(|step| step.unsigned_abs() <= MAX_STRIDE)?;
            (step != 0).then_some(Counter { values, step })
        };
        let counters: Vec<Counter> =
            nest.inductions(f, id).into_iter().filter_map(counter).take(MAX_COUNTERS).collect();
        if counters.len() < 2 {
            continue;
        }
        let uses = uses.get_or_insert_with(|| f.use_counts());
        let test = nest.test(f, id).filter(|test| test.cond == Cond::Ne);
        let test_of = |counter: &Counter| test.filter(|t| t.counter.param == counter.values.param);
        // A counter's step and its way round are two uses, and the test is a third.
        let least = |counter: &Counter| 2 + u32::from(test_of(counter).is_some());
        let (idle, mut busy): (Vec<Counter>, Vec<Counter>) =
            counters.iter().partition(|c| uses_inside(f, &nest, id, c.values) == least(c));
        busy.sort_by_key(|counter| (counter.step.abs().count_ones(), counter.step.abs()));
        for spare in idle {
            let Induction { param, next, .. } = spare.values;
            let wanted_after = uses[param] + uses[next] > least(&spare);
            let test = test_of(&spare);
            let serves = |other: &&Counter| {
                (!wanted_after || other.step.abs() == spare.step.abs())
                    && test.is_none_or(|test| can_test(f, &nest, id, &test, spare, **other))
            };
            let Some(&other) = busy.iter().find(serves) else { continue };
            let mut at = Cursor::at_end(f, nest.entry(id).block);
            if let Some(test) = test {
                let way = at.binary(BinOp::Sub, test.bound, spare.values.start);
                let way = at.binary_int(BinOp::Mul, way, (other.step / spare.step).abs());
                let op = if (other.step > 0) == (spare.step > 0) { BinOp::Add } else { BinOp::Sub };
                let end = at.binary(op, other.values.start, way);
                test.rewrite(at.f, Cond::Ne, other.values.next, end);
            }
            if wanted_after {
                let (op, back) = match other.step == spare.step {
                    true => (BinOp::Add, BinOp::Sub),
                    false => (BinOp::Sub, BinOp::Add),
                };
                let gap = at.binary(back, spare.values.start, other.values.start);
                replaced.push((nest.loops[id].header, param, op, [gap, other.values.param]));
            }
            changed = true;
        }
    }
    for &(header, param, op, args) in &replaced {
        let sum = f.make(Op::Binary(op), Some(Type::I32), &args, f[header].term.loc);
        f[header].insts.insert(0, sum);
        f.replace(param, sum);
    }
    if !replaced.is_empty() {
        f.drop_replaced_params();
    }
    changed
}

fn uses_inside(f: &Function, nest: &Nest, id: Loop, counter: Induction) -> u32 {
    let blocks = nest.loops[id].blocks.iter().map(|&block| &f[block].term);
    let edges = blocks.clone().flat_map(|term| &term.edges);
    let passed = edges.filter(|edge| nest.loops.contains(id, edge.to)).flat_map(|edge| &edge.args);
    let operands = nest.insts(f, id).flat_map(|(_, inst)| &f[inst].args);
    let all = operands.chain(passed).chain(blocks.flat_map(|term| &term.args));
    all.filter(|&&value: &&Value| value == counter.param || value == counter.next).count() as u32
}

/// Whether `other` first reaches its end when `spare` does. A longer step might wrap, and get there early.
fn can_test(
    f: &Function,
    nest: &Nest,
    id: Loop,
    test: &Test,
    spare: Counter,
    other: Counter,
) -> bool {
    let ratio = other.step / spare.step;
    let way = distance(f, test.bound, spare.values.start)
        .map(|way| way.wrapping_mul(spare.step.signum()));
    // Unless the way is a whole number of steps, `spare` passes its end and goes round again.
    let is_short = way.is_some_and(|way| {
        way > 0 && way % spare.step == 0 && i64::from(way) * i64::from(ratio.abs()) < WRAP
    });
    other.step % spare.step == 0
        && (ratio % 2 != 0 || is_short || nest.walks_memory(f, id, other.values))
}
