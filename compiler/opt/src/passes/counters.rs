//! Finds the counters that a loop's text hides, so that `induction` can work on them.
//!
//! ```text
//! if (c) { ...; k++; } else { ...; k++; }    =>    if (c) ... else ...;  k++;
//! loop(j = 0, k = 1): ... again(k, k + 1)    =>    loop(k = 1): j = k - 1 ... again(k + 1)
//! ```
//!
//! The second shape is what rotation makes of a test such as `j + 1 < n`.

use hirc_ssa::analysis::Loop;
use hirc_ssa::edit::Nest;
use hirc_ssa::edit::algebra::distance;
use hirc_ssa::edit::induction::Induction;
use hirc_ssa::{BinOp, Block, Function, Op, Value};

use crate::context::Context;

/// More counters than this are not compared with each other.
const MAX_COUNTERS: usize = 8;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    // Each parameter that is another value plus a constant.
    let mut sums: Vec<(Block, Value, (Value, i32))> = vec![];
    for &block in nest.flow.order.iter().filter(|&&block| nest.loops.depth(block) > 0) {
        let header_of = nest.loops.headed_by(block);
        let mut counters = header_of.map_or(vec![], |id| nest.inductions(f, id));
        counters.truncate(MAX_COUNTERS);
        for (index, &param) in f[block].params.iter().enumerate() {
            let sum = match header_of {
                Some(id) => counters.iter().find_map(|&other| in_step(f, &nest, id, index, other)),
                None => same_on_every_edge(f, &nest, block, index),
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
    f.retain_params(|param, _| param.op.is_param());
    f.resolve_aliases();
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
