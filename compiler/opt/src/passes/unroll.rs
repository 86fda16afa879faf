//! Loop unrolling: a counted loop does several iterations for each test and each step of its counters.
//!
//! ```text
//! do body while (++i != n)    =>    while ((n - i) % 4 != 0) { body; i++ }
//!                                   while (i != n) { body; body; body; body; i += 4 }
//! ```
//!
//! The original loop stays, and runs the odd iterations first.

use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::analysis::{Loop, Pred};
use hirc_ssa::edit::induction::Test;
use hirc_ssa::edit::{Copier, Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Edge, Function, Op, Terminator};

use crate::context::Context;

/// The most instructions in the unrolled body.
const MAX_SIZE: u32 = 72;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let frequencies = nest.frequencies(f);
    let mut candidates: Vec<(Loop, Test, u32)> =
        nest.loops.ids().filter_map(|id| candidate(f, &nest, id)).collect();
    // Those that save the most for their size come first.
    let worth =
        |&(id, _, size): &(Loop, Test, u32)| frequencies[nest.loops[id].header] / size as f32;
    candidates.sort_by(|a, b| worth(b).total_cmp(&worth(a)));

    let mut budget = context.budget(f, 60, 70);
    let mut copier = Copier::default();
    for (id, test, size) in candidates {
        let fits = |&count: &u32| count * size <= MAX_SIZE && budget.spend(count * size + 8);
        if let Some(count) = [8, 4, 2].into_iter().filter(|&n| n < 8 || size <= 2).find(fits) {
            unroll(f, &mut copier, &nest, id, &test, count);
        }
    }
    copier.finish(f)
}

/// A loop that can be unrolled, with the size of one iteration less its test and counters.
fn candidate(f: &Function, nest: &Nest, id: Loop) -> Option<(Loop, Test, u32)> {
    let data = &nest.loops[id];
    let test = nest.test(f, id).filter(|test| test.cond == Cond::Ne && data.is_innermost())?;
    let step = f.as_int(test.counter.step)?.unsigned_abs();
    // A loop that may leave early often does, before unrolling has paid for its set-up.
    let plain = nest.loops.exits(f, id).len() == 1
        && !f[data.header].cold
        && nest.insts(f, id).all(|(_, inst)| !matches!(f[inst].op, Op::Call(_)));
    let addresses = nest.insts(f, id).filter(|&(_, v)| f.as_binary_int(v, BinOp::Add).is_some());
    let size = blocks_size(f, &data.blocks).saturating_sub(2 + addresses.count() as u32).max(1);
    (plain && step.is_power_of_two() && step < 1 << 12).then_some((id, test, size))
}

fn unroll(f: &mut Function, copier: &mut Copier, nest: &Nest, id: Loop, test: &Test, count: u32) {
    let (entry, back) = (nest.entry(id), nest.back_edge(id));
    let Test { counter, bound, exit, .. } = *test;
    let step = f.as_int(counter.step).expect("the step is constant");
    let loc = f[back.block].term.loc;
    let to_original = entry.edge(f).clone();
    copier.chain(f, nest, id, count, entry);
    let to_unrolled = entry.edge(f).clone();

    let mut at = Cursor::at_end(f, entry.block);
    let (from, to) = if step > 0 { (counter.start, bound) } else { (bound, counter.start) };
    let distance = at.binary(BinOp::Sub, to, from);
    let odd = at.binary_int(BinOp::And, distance, step.abs() * count as i32 - 1);
    let middle = at.binary(if step > 0 { BinOp::Add } else { BinOp::Sub }, counter.start, odd);
    let zero = f.int(0);
    let onward = Edge { to: to_unrolled.to, ..back.edge(f).clone() };
    f[entry.block].term =
        Terminator::branch(Cond::Eq, [odd, zero], [to_unrolled, to_original], loc);

    let between = f.split_edge(exit.block, exit.index);
    let done = Pred { block: between, index: 0 }.edge(f).clone();
    f[between].term = Terminator::branch(Cond::Ne, [counter.next, bound], [onward, done], loc);
    f[back.block].term.args = [counter.next, middle].into();
}
