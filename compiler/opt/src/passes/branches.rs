//! Branch simplification: drops block parameters that have only one value, skips empty blocks, and joins
//! a block to its only predecessor.
//!
//! ```text
//! b1: jump b2(v0)
//! b2(v1): jump b3    =>    b1: return v0
//! b3: return v1
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, reverse_postorder};
use hirc_ssa::{Block, Edge, Exit, Function, Value};

use crate::context::Context;

/// Leading an edge past a block copies that block's own arguments. Were there no limit on how many an
/// edge may gain, many edges could each copy a long list.
pub(super) const MAX_GAINED_ARGS: usize = 32;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let flow = Flow::of(f);
    let skipped = skip_empty_blocks(f, &flow.order);
    if skipped {
        f.remove_unreachable();
    }
    skipped | drop_single_valued_params(f) | join_blocks(f)
}

fn skip_empty_blocks(f: &mut Function, order: &[Block]) -> bool {
    let is_empty = |f: &Function, b: Block| f[b].insts.is_empty() && f[b].term.exit == Exit::Jump;
    let needs_uses = order.iter().any(|&block| is_empty(f, block) && !f[block].params.is_empty());
    let mut uses = if needs_uses { f.use_counts() } else { Default::default() };
    // The position of each parameter of an empty block. What such a block passes on is not a use.
    let mut positions = SecondaryMap::<Value, Option<(Block, u32)>>::new();
    for &block in order.iter().filter(|&&block| is_empty(f, block)) {
        (0..).zip(&f[block].params).for_each(|(at, &param)| positions[param] = Some((block, at)));
        let own = |&value: &Value| positions[value].is_some_and(|(home, _)| home == block);
        f[block].term.uses().filter(own).for_each(|param| uses[param] -= 1);
    }
    // A block that heads a loop stays, or two nested loops would become one.
    let (mut seen, mut skippable) = (f.block_map::<bool>(), f.block_map::<bool>());
    for &block in order {
        seen[block] = true;
        skippable[block] = is_empty(f, block) && f[block].params.iter().all(|&p| uses[p] == 0);
        f[block].term.successors().filter(|&to| seen[to]).for_each(|to| skippable[to] = false);
    }
    let mut changed = false;
    for &block in order.iter().rev() {
        for index in 0..f[block].term.edges.len() {
            let edge = &f[block].term.edges[index];
            if skippable[edge.to]
                && f[edge.to].term.edges[0].args.len() <= edge.args.len() + MAX_GAINED_ARGS
            {
                f[block].term.edges[index] = through(f, edge, &positions);
                changed = true;
            }
        }
        if let [first, rest @ ..] = &f[block].term.edges[..]
            && f[block].term.exit != Exit::Jump
            && rest.iter().all(|edge| edge == first)
        {
            f.take_edge(block, 0);
            changed = true;
        }
    }
    changed
}

/// The edge that goes straight to where an empty block jumps.
fn through(
    f: &Function,
    edge: &Edge,
    positions: &SecondaryMap<Value, Option<(Block, u32)>>,
) -> Edge {
    let mut onward = f[edge.to].term.edges[0].clone();
    for arg in &mut onward.args {
        if let Some((_, position)) = positions[*arg].filter(|&(home, _)| home == edge.to) {
            *arg = edge.args[position as usize];
        }
    }
    onward
}

fn drop_single_valued_params(f: &mut Function) -> bool {
    let mut incoming = vec![];
    for (block, data) in f.blocks.iter() {
        let edges = data.term.edges.iter().enumerate().filter(|(_, edge)| !edge.args.is_empty());
        incoming.extend(edges.map(|(index, edge)| (edge.to, block, index)));
    }
    incoming.sort_unstable();
    let mut changed = false;
    // Dropping one parameter may leave another with a single value.
    for _ in 0..4 {
        let mut dropped = false;
        for edges in incoming.chunk_by(|a, b| a.0 == b.0) {
            for position in 0..f[edges[0].0].params.len() {
                let param = f[edges[0].0].params[position];
                if !f[param].op.is_param() {
                    continue;
                }
                let arg = |&(_, from, index): &(Block, Block, usize)| {
                    f.shorten(f[from].term.edges[index].args[position])
                };
                let mut values = edges.iter().map(arg).filter(|&value| value != param);
                if let Some(only) =
                    values.next().filter(|&first| values.all(|other| other == first))
                {
                    f.replace(param, only);
                    dropped = true;
                }
            }
        }
        changed |= dropped;
        if !dropped {
            break;
        }
    }
    if changed {
        f.drop_replaced_params();
    }
    changed
}

fn join_blocks(f: &mut Function) -> bool {
    let mut preds = f.block_map::<u32>();
    f.blocks.values().flat_map(|data| data.term.successors()).for_each(|to| preds[to] += 1);
    let joins = |f: &Function, block: Block| {
        let edge = f[block].term.edges.first().filter(|_| f[block].term.exit == Exit::Jump)?;
        (preds[edge.to] == 1 && edge.args.is_empty()).then_some(edge.to)
    };
    if !f.blocks.keys().any(|block| joins(f, block).is_some()) {
        return false;
    }
    for block in reverse_postorder(f) {
        while let Some(next) = joins(f, block) {
            let next = std::mem::take(&mut f[next]);
            f[block].insts.extend(next.insts);
            f[block].term = next.term;
        }
    }
    f.remove_unreachable();
    true
}
