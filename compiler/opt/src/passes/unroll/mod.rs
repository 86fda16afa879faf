//! Loop unrolling: a counted loop does several iterations for each test and each step of its counters.
//!
//! ```text
//! do body while (++i != n)    =>    while (n - i >= 4) { body; body; body; body; i += 4 }
//!                                   while (i != n) { body; i++ }
//! ```
//!
//! The original loop stays, and runs the odd iterations last. `open.rs` unrolls the loops that cannot be
//! counted.

mod open;

use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::analysis::{Loop, Pred};
use hirc_ssa::edit::algebra::distance;
use hirc_ssa::edit::induction::Test;
use hirc_ssa::edit::{Copier, Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Edge, Function, Op, Terminator, Value};

use crate::context::Context;

/// The most instructions in the unrolled body.
const MAX_SIZE: u32 = 72;
/// The most in one iteration of a loop that has other ways out.
const MAX_SEARCH: u32 = 16;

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
                let most = (MAX_SIZE / size).min(if size <= 2 { 8 } else { 5 });
                // A count that divides the number of iterations leaves no odd ones.
                let exact = iterations(f, &test).and_then(|all| (3..=most).rfind(|n| all % n == 0));
                let mut counts = exact.into_iter().chain([8, 4, 2]).filter(|&count| count <= most);
                if let Some(count) = counts.find(|&count| budget.spend(count * size + 8)) {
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
    // A loop that may leave early often does, and then its copies are only of use if they are short.
    let pays = size <= MAX_SEARCH || nest.loops.exits(f, id).len() == 1;
    (pays && (1..1 << 12).contains(&step)).then_some((test, size.max(1)))
}

/// How often a counted loop runs, if that is a constant.
fn iterations(f: &Function, test: &Test) -> Option<u32> {
    let (way, step) = (distance(f, test.bound, test.counter.start)?, f.as_int(test.counter.step)?);
    u32::try_from(way.checked_div(step)?).ok().filter(|&count| count > 0 && way % step == 0)
}

fn unroll(f: &mut Function, copier: &mut Copier, nest: &Nest, id: Loop, test: &Test, count: u32) {
    let (entry, Test { counter, bound, exit, .. }) = (nest.entry(id), *test);
    let (to_original, loc) = (entry.edge(f).clone(), f[exit.block].term.loc);
    let odd = odd_distance(&mut Cursor::at_end(f, entry.block), test, count);
    let middle = Cursor::at_end(f, entry.block).binary(BinOp::Sub, bound, odd);

    let back = copier.chain(f, nest, id, count, entry);
    let edges = [entry.edge(f).clone(), to_original.clone()];
    f[entry.block].term = Terminator::branch(Cond::Ne, [middle, counter.start], edges, loc);

    let last = Pred { block: back.block, ..exit };
    let onward = Edge { to: to_original.to, ..back.edge(f).clone() };
    let between = f.split_edge(last.block, last.index);
    let done = f[between].term.edges[0].clone();
    f[between].term = Terminator::branch(Cond::Ne, [middle, bound], [onward, done], loc);
    let next = f[back.block].term.args.iter().copied().find(|&arg| arg != bound);
    Test { exit: last, ..*test }.rewrite(
        f,
        Cond::Ne,
        next.expect("the test is of the counter"),
        middle,
    );
}

/// How far the counter goes in the iterations that do not fill a round of `count`.
fn odd_distance(at: &mut Cursor, test: &Test, count: u32) -> Value {
    let step = at.f.as_int(test.counter.step).expect("the step is constant");
    if let Some(all) = iterations(at.f, test) {
        return at.f.int((all % count) as i32 * step);
    }
    let (from, to) = (test.counter.start, test.bound);
    let way =
        if step > 0 { at.binary(BinOp::Sub, to, from) } else { at.binary(BinOp::Sub, from, to) };
    // An odd number is its own inverse modulo 8, so multiplying by the step's odd factor divides by it.
    let (power, factor) = (1 << step.trailing_zeros(), step >> step.trailing_zeros());
    let divided = at.binary_int(BinOp::Mul, way, factor.abs() % count as i32);
    let odd = at.binary_int(BinOp::And, divided, power * count as i32 - 1);
    at.binary_int(BinOp::Mul, odd, factor)
}
