//! Loop rotation: moves a loop's test from the top to the bottom, which saves a jump on every iteration
//! and gives `hoist` a place that runs only if the body does.
//!
//! ```text
//! while (i < n) body    =>    if (i < n) do body while (i < n)
//! ```
//!
//! The header is copied for the way in. The original is then reached only from the loop's end.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::cost::block_size;
use hirc_ssa::edit::{Copier, Cursor, Nest};
use hirc_ssa::{BinOp, Block, Exit, Function, Op, Value};

use crate::context::Context;

const MAX_HEADER: u32 = 24;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let limit = if context.options.grow { MAX_HEADER } else { 4 };
    let rotates = |&id: &Loop| {
        let leaves = |block: Block| {
            matches!(f[block].term.exit, Exit::Branch(_))
                && f[block].term.successors().any(|to| !nest.loops.contains(id, to))
        };
        let header = nest.loops[id].header;
        leaves(header) && !leaves(nest.back_edge(id).block) && block_size(f, header) <= limit
    };
    let chosen: Vec<Loop> = nest.loops.all().filter(rotates).collect();
    if chosen.is_empty() {
        return false;
    }
    let mut copied = f.block_map::<bool>();
    chosen.iter().for_each(|&id| copied[nest.loops[id].header] = true);
    for block in f.blocks.keys() {
        let from_header =
            |value: Value| nest.homes[value].is_some_and(|home| home != block && copied[home]);
        Cursor::rewrite(f, block, |at, inst| {
            if matches!(at.f[inst].op, Op::Load(_) | Op::Store(_)) {
                at.f[inst].args[0] = recompute(at, at.f[inst].args[0], &from_header, 4);
            }
            true
        });
    }
    let mut copier = Copier::default();
    for id in chosen {
        let guard = copier.copy_block(f, nest.loops[id].header);
        nest.entry(id).edge_mut(f).to = guard;
    }
    copier.finish(f)
}

/// Computes an address again where it is used. Taken from a header, it would become a block parameter,
/// and no later pass could tell how it follows from the loop's counter.
fn recompute(
    at: &mut Cursor,
    value: Value,
    from_header: &impl Fn(Value) -> bool,
    depth: u32,
) -> Value {
    match at.f[value].op {
        Op::Binary(op @ (BinOp::Add | BinOp::Sub | BinOp::Shl))
            if depth > 0 && from_header(value) =>
        {
            let [a, b] = [0, 1].map(|i| recompute(at, at.f[value].args[i], from_header, depth - 1));
            at.binary(op, a, b)
        }
        _ => value,
    }
}
