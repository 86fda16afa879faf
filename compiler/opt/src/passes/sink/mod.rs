//! Code sinking: moves a pure instruction down to the branch that uses it or out of a loop, and the step
//! of a counter down to its first use.
//!
//! ```text
//! v2 = add v1, 1                  store v1, v9
//! store v1, v9              =>    v2 = add v1, 1      (v1 and v2 can now share a register)
//! jump b1(v2)                     jump b1(v2)
//! ```

mod spread;
mod steps;

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::edit::sweep;
use hirc_ssa::{Block, Function, Level, Value};

use crate::context::Context;

/// Reports no change, as the tidying passes would undo some of it.
pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let analyse = |f: &Function| {
        let flow = Flow::of(f);
        (Loops::of(f, &flow), flow)
    };
    let (mut loops, mut flow) = analyse(f);
    let out_of_loops = context.options.level == Level::O2 && loops.all().next().is_some();
    if out_of_loops {
        if context.options.grow && spread::run(f, &flow, &loops) {
            (loops, flow) = analyse(f);
        }
        if split_exits(f, &flow, &loops) {
            (loops, flow) = analyse(f);
        }
        steps::repeat_outside(f, &loops);
    }
    into_branches(f, &flow, &loops, out_of_loops);
    if out_of_loops {
        steps::rebase(f, &flow);
    }
    let mut waiting = f.value_map();
    for block in f.blocks.keys() {
        steps::delay(f, block, &mut waiting);
    }
    sweep(f);
    false
}

/// Puts a block on each way out of a loop that passes a computed value. `branches` takes away those that
/// stay empty.
fn split_exits(f: &mut Function, flow: &Flow, loops: &Loops) -> bool {
    let before = f.blocks.len();
    for &block in &flow.order {
        let Some(id) = loops.innermost(block) else { continue };
        for index in 0..f[block].term.edges.len() {
            let edge = &f[block].term.edges[index];
            if !loops.contains(id, edge.to) && edge.args.iter().any(|&arg| f[arg].op.is_pure()) {
                f.split_edge(block, index);
            }
        }
    }
    f.blocks.len() > before
}

fn into_branches(f: &mut Function, flow: &Flow, loops: &Loops, out_of_loops: bool) {
    // The lowest block that dominates every use. Uses come first, as the walk is backwards.
    let mut needed: SecondaryMap<Value, Option<Block>> = f.value_map();
    let mut arriving: SecondaryMap<Block, Vec<Value>> = f.block_map();
    let need =
        |needed: &mut SecondaryMap<Value, Option<Block>>, f: &Function, value: Value, block| {
            if f[value].op.is_pure() {
                needed[value] =
                    Some(needed[value].map_or(block, |b| flow.common_dominator(b, block)));
            }
        };
    for &block in flow.order.iter().rev() {
        f[block].term.uses().for_each(|value| need(&mut needed, f, value, block));
        let mut insts = std::mem::take(&mut f[block].insts);
        insts.reverse();
        insts.retain(|&inst| {
            // Only into one side of a branch: past a join nothing is saved, and operands live longer.
            let fits = |&to: &Block| {
                let outside = loops.innermost(to).is_none_or(|id| loops.contains(id, block));
                let level = loops.innermost(to) == loops.innermost(block);
                flow.preds(to).len() == 1 && (level || outside && out_of_loops)
            };
            let above = |&to: &Block| (to != block).then(|| flow.idom(to));
            let mut candidates = std::iter::successors(needed[inst], above).take(8);
            let target = candidates.find(|to| *to == block || fits(to)).unwrap_or(block);
            f[inst].args.iter().for_each(|&arg| need(&mut needed, f, arg, target));
            if target != block {
                arriving[target].push(inst);
            }
            target == block
        });
        insts.reverse();
        f[block].insts = insts;
    }
    for block in f.blocks.keys() {
        f[block].insts.splice(0..0, arriving[block].iter().rev().copied());
    }
}
