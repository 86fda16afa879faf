//! Code sinking: moves a pure instruction down to the branch that uses it, and the step of a counter
//! down to its first use.
//!
//! ```text
//! v2 = add v1, 1                  store v1, v9
//! store v1, v9              =>    v2 = add v1, 1      (v1 and v2 can now share a register)
//! jump b1(v2)                     jump b1(v2)
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::edit::sweep;
use hirc_ssa::{BinOp, Block, Function, Op, Value};

use crate::context::Context;

/// Reports no change, as the tidying passes would undo some of it.
pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    into_branches(f);
    let mut waiting = f.value_map();
    for block in f.blocks.keys() {
        delay_steps(f, block, &mut waiting);
    }
    sweep(f);
    false
}

fn into_branches(f: &mut Function) {
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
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
                flow.preds(to).len() == 1 && loops.innermost(to) == loops.innermost(block)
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

/// Delays each `x + constant` until something in the block needs it in a register.
fn delay_steps(f: &mut Function, block: Block, waiting: &mut SecondaryMap<Value, bool>) {
    let insts = std::mem::take(&mut f[block].insts);
    let mut order = Vec::with_capacity(insts.len());
    for &inst in &insts {
        let is_step = f.as_binary_int(inst, BinOp::Add).is_some();
        for index in 0..f[inst].args.len() {
            let arg = f[inst].args[index];
            if index == 0 && waiting[arg] && matches!(f[inst].op, Op::Load(_) | Op::Store(_)) {
                // As an address it is no instruction at all, so the access gets a copy to itself.
                f[inst].args[0] = f.values.push(f[arg].clone());
                order.push(f[inst].args[0]);
            } else if std::mem::take(&mut waiting[arg]) {
                order.push(arg);
            }
        }
        if !is_step {
            order.push(inst);
        } else {
            waiting[inst] = true;
        }
    }
    order.extend(insts.into_iter().filter(|&inst| std::mem::take(&mut waiting[inst])));
    f[block].insts = order;
}
