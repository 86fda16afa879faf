//! Loop unrolling: a counted loop does several iterations for each test and each step of its counters.
//!
//! ```text
//! do body while (++i != n)    =>    while ((n - i) % 4 != 0) { body; i++ }
//!                                   while (i != n) { body; body; body; body; i += 4 }
//! ```
//!
//! The original loop stays, and runs the odd iterations first. `open.rs` unrolls the loops that
//! cannot be counted.

mod open;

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
    let is_plain = |&id: &Loop| {
        nest.loops[id].is_innermost()
            && !f[nest.loops[id].header].cold
            && nest.insts(f, id).all(|(_, inst)| !matches!(f[inst].op, Op::Call(_)))
    };
    let plan = |id: Loop| match counted(f, &nest, id) {
        Some((test, size)) => Some((id, size, Plan::Counted(test))),
        None => open::plan(f, &nest, id).map(|(count, size)| (id, size, Plan::Open(count))),
    };
    let mut candidates: Vec<_> = nest.loops.ids().filter(is_plain).filter_map(plan).collect();
    if candidates.is_empty() {
        return false;
    }
    // Those that save the most for their size come first.
    let frequencies = nest.frequencies(f);
    let worth =
        |&(id, size, _): &(Loop, u32, Plan)| frequencies[nest.loops[id].header] / size as f32;
    candidates.sort_by(|a, b| worth(b).total_cmp(&worth(a)));

    let mut budget = context.budget(f, 100, 80);
    let mut copier = Copier::default();
    for (id, size, plan) in candidates {
        match plan {
            Plan::Counted(test) => {
                let fits =
                    |&count: &u32| count * size <= MAX_SIZE && budget.spend(count * size + 8);
                if let Some(count) =
                    [8, 4, 2].into_iter().filter(|&n| n < 8 || size <= 2).find(fits)
                {
                    unroll(f, &mut copier, &nest, id, &test, count);
                }
            }
            Plan::Open(count) if budget.spend((count - 1) * size) => {
                open::unroll(f, &mut copier, &nest, id, count);
            }
            Plan::Open(_) => {}
        }
    }
    copier.finish(f)
}

enum Plan {
    Counted(Test),
    /// With so many copies.
    Open(u32),
}

/// The test of a loop that can be counted, with the size of one iteration less its test and counters.
fn counted(f: &Function, nest: &Nest, id: Loop) -> Option<(Test, u32)> {
    let test = nest.test(f, id).filter(|test| test.cond == Cond::Ne)?;
    let step = f.as_int(test.counter.step)?.unsigned_abs();
    let addresses = nest.insts(f, id).filter(|&(_, v)| f.as_binary_int(v, BinOp::Add).is_some());
    let size = blocks_size(f, &nest.loops[id].blocks).saturating_sub(2 + addresses.count() as u32);
    // A loop that may leave early often does, before unrolling has paid for its set-up.
    ((1..1 << 12).contains(&step) && nest.loops.exits(f, id).len() == 1)
        .then_some((test, size.max(1)))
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
    // An odd number is its own inverse modulo 8, so multiplying by the step's odd factor divides by it.
    let (power, factor) = (1 << step.trailing_zeros(), step.abs() >> step.trailing_zeros());
    let divided = at.binary_int(BinOp::Mul, distance, factor % count as i32);
    let odd = at.binary_int(BinOp::And, divided, power * count as i32 - 1);
    let odd = at.binary_int(BinOp::Mul, odd, factor);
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
