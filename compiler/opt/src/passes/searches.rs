//! Makes an inner loop of a search: the short way round a large loop, which skips an element that does
//! not match.
//!
//! ```text
//! do { if (a[i + best] != x) continue;    =>    do { while (a[i + best] != x) { if (!next(i)) goto out; }
//!      ...; best = ...;                              ...; best = ...;
//! } while (next(i));                            } while (next(i));
//! ```
//!
//! What only a match changes is then fixed in the inner loop, so that its part in an address can be
//! hoisted, and the inner loop is small enough to unroll.

use hirc_ssa::analysis::cost::{block_size, blocks_size};
use hirc_ssa::analysis::{Loop, Pred};
use hirc_ssa::edit::{Copier, Nest};
use hirc_ssa::{BinOp, Block, Cond, Exit, Function, Op, Value};

use crate::context::Context;

/// The most instructions on the short way round, and the most blocks after the header.
const MAX_SIZE: u32 = 20;
const MAX_BLOCKS: usize = 3;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f).filter(|_| context.options.grow) else { return false };
    let found: Vec<_> =
        nest.loops.ids().filter_map(|id| Some((id, search(f, &nest, id)?))).collect();
    let mut copier = Copier::default();
    for (id, (skip, tail)) in found {
        skip.edge_mut(f).to = copier.copy(f, &tail)[0];
        Nest::funnel(f, skip.block, &[nest.entry(id), nest.back_edge(id)]);
    }
    copier.finish(f)
}

/// The edge from the header that skips the body, and the blocks from there to the latch.
fn search(f: &Function, nest: &Nest, id: Loop) -> Option<(Pred, Vec<Block>)> {
    let (header, back) = (nest.loops[id].header, nest.back_edge(id));
    // Two values are more often different than equal.
    let skip = match f[header].term.exit {
        Exit::Branch(Cond::Ne) => Pred { block: header, index: 0 },
        Exit::Branch(Cond::Eq) => Pred { block: header, index: 1 },
        _ => return None,
    };
    let join = skip.edge(f).to;
    let mut tail = vec![back.block];
    while tail[0] != join {
        let &[only] = nest.flow.preds(tail[0]) else { return None };
        if tail.len() == MAX_BLOCKS || only.block == header {
            return None;
        }
        tail.insert(0, only.block);
    }
    let is_own = |&block: &Block| nest.loops.innermost(block) == Some(id);
    let stays_on = |to: Block| to == header || tail.contains(&to) || !nest.loops.contains(id, to);
    // A parameter that the short way hands back as it was.
    let is_kept = |value: &Value| {
        let position =
            |block: Block, value: Value| f[block].params.iter().position(|&p| p == value);
        let merged = position(header, *value).and_then(|at| position(join, back.edge(f).args[at]));
        merged.is_some_and(|at| skip.edge(f).args[at] == *value)
    };
    let adds_kept = |&inst: &Value| {
        matches!(f[inst].op, Op::Binary(BinOp::Add | BinOp::Shl))
            && f[inst].args.iter().any(is_kept)
    };
    let size = block_size(f, header) + blocks_size(f, &tail);
    let pays = !f[header].cold
        && size <= MAX_SIZE
        && tail.iter().all(|block| is_own(block) && f[*block].term.successors().all(stays_on))
        && f[header].insts.iter().any(adds_kept)
        && blocks_size(f, &nest.loops[id].blocks) >= 2 * size;
    pays.then_some((skip, tail))
}
