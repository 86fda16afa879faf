//! Finds the counters that a loop's text hides, so that `induction` can work on them.
//!
//! ```text
//! if (c) { ...; k++; } else { ...; k++; }    =>    if (c) ... else ...;  k++;
//! loop(j = 0, k = 1): ... again(k, k + 1)    =>    loop(k = 1): j = k - 1 ... again(k + 1)
//! for (k = 0; ...; k++) a[k * n]             =>    for (k = 0, kn = 0; ...; k++, kn += n) a[kn]
//! ```
//!
//! The second shape is what rotation makes of a test such as `j + 1 < n`.

use hirc_ssa::analysis::Loop;
use hirc_ssa::edit::algebra::distance;
use hirc_ssa::edit::induction::Induction;
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Block, Function, Op, Value};

use crate::context::Context;

/// More counters than this are not compared with each other.
const MAX_COUNTERS: usize = 8;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let Some(mut nest) = Nest::of(f) else { return false };
    let multiplied = products(f, &mut nest);
    if multiplied {
        f.resolve_aliases();
    }
    sums(f, &nest) || multiplied
}

/// Gives a counter of its own to each product of a counter and something fixed, in an innermost loop.
fn products(f: &mut Function, nest: &mut Nest) -> bool {
    let mut changed = false;
    for id in nest.loops.ids() {
        let (entry, back) = (nest.entry(id), nest.back_edge(id));
        let factors = |(block, inst): (Block, Value)| {
            let (a, b) = f.as_binary(inst, BinOp::Mul).filter(|&(_, b)| f.as_int(b).is_none())?;
            let (moving, fixed) = if nest.is_invariant(id, a) { (b, a) } else { (a, b) };
            (nest.is_invariant(id, fixed) && nest.flow.dominates(block, back.block))
                .then_some((inst, moving, fixed))
        };
        if !nest.loops[id].is_innermost() {
            continue;
        }
        let found: Vec<_> = nest.insts(f, id).filter_map(factors).take(MAX_COUNTERS).collect();
        for (inst, moving, fixed) in found {
            let counters = nest.inductions(f, id).into_iter().take(MAX_COUNTERS);
            let mut forms =
                counters.filter_map(|c| Some((c, nest.follows(f, id, moving, c.param)?)));
            let Some((counter, (factor, mut first))) = forms.next() else { continue };
            let mut at = Cursor::at_end(f, entry.block);
            first.add(counter.start, factor);
            let (first, step) =
                (first.emit(&mut at, |_| 0), at.binary_int(BinOp::Mul, counter.step, factor));
            let [start, step] = [first, step].map(|value| at.binary(BinOp::Mul, value, fixed));
            let product = nest.add_counter(f, id, start, step);
            f.replace(inst, product.param);
            changed = true;
        }
    }
    changed
}

/// Replaces the parameters that are another value plus a constant.
fn sums(f: &mut Function, nest: &Nest) -> bool {
    // Each parameter that is another value plus a constant.
    let mut sums: Vec<(Block, Value, (Value, i32))> = vec![];
    for &block in nest.flow.order.iter().filter(|&&block| nest.loops.depth(block) > 0) {
        let header_of = nest.loops.headed_by(block);
        let mut counters = header_of.map_or(vec![], |id| nest.inductions(f, id));
        counters.truncate(MAX_COUNTERS);
        for (index, &param) in f[block].params.iter().enumerate() {
            let sum = match header_of {
                Some(id) => counters.iter().find_map(|&other| in_step(f, nest, id, index, other)),
                None => same_on_every_edge(f, nest, block, index),
            };
            if let Some(sum) = sum {
                counters.retain(|counter| counter.param != param);
                sums.push((block, param, sum));
            }
        }
    }
    // A sum may be of a parameter that a later one replaces, so each goes before those made so far.
    for of_block in sums.chunk_by(|a, b| a.0 == b.0) {
        let block = of_block[0].0;
        let loc = f[block].insts.first().map_or(f[block].term.loc, |&inst| f[inst].loc);
        let mut made = vec![];
        for &(_, param, (base, offset)) in of_block {
            let args = [base, f.int(offset)];
            let sum = f.make(Op::Binary(BinOp::Add), f[param].ty, &args, loc);
            f.replace(param, sum);
            made.push(sum);
        }
        f[block].insts.splice(0..0, made.into_iter().rev());
    }
    if !sums.is_empty() {
        f.drop_replaced_params();
    }
    !sums.is_empty()
}

/// `x + c`, if every edge passes that to a parameter, each having computed it for itself.
fn same_on_every_edge(
    f: &Function,
    nest: &Nest,
    block: Block,
    index: usize,
) -> Option<(Value, i32)> {
    let preds = nest.flow.preds(block);
    let mut sums = preds.iter().map(|pred| f.as_binary_int(pred.edge(f).args[index], BinOp::Add));
    let first = sums.next()??;
    (!nest.flow.heads_cycle(block) && sums.all(|sum| sum == Some(first))).then_some(first)
}

/// A counter and a constant, if a parameter of the loop's header is always their sum.
fn in_step(
    f: &Function,
    nest: &Nest,
    id: Loop,
    index: usize,
    other: Induction,
) -> Option<(Value, i32)> {
    let param =
        Some(f[nest.loops[id].header].params[index]).filter(|&param| param != other.param)?;
    let offset = distance(f, nest.entry(id).edge(f).args[index], other.start)?;
    let step = f.as_int(other.step)?;
    let next = f.split_offset(nest.back_edge(id).edge(f).args[index]);
    let keeps_step = next == (param, step) || next == (other.param, offset.wrapping_add(step));
    keeps_step.then_some((other.param, offset))
}
