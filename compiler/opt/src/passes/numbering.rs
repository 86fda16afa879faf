//! Value numbering over the dominator tree: an instruction that repeats one which dominates it is
//! replaced by that one.
//!
//! ```text
//! v2 = add v0, v1          v2 = add v0, v1
//! v3 = add v1, v0    =>    v4 = mul v2, v2
//! v4 = mul v2, v3
//! ```
//!
//! A repeated check goes too: had it been going to fail, the first would have stopped the program.

use hirc_ssa::analysis::Flow;
use hirc_ssa::{Block, Function, Op, Type, Value};
use rustc_hash::FxHashMap;

use crate::context::Context;

type Key = (Op, Option<Type>, [Option<Value>; 3]);

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let flow = Flow::of(f);
    let count = f.blocks.values().map(|block| block.insts.len()).sum();
    let mut seen: FxHashMap<Key, (Value, Block)> =
        FxHashMap::with_capacity_and_hasher(count, Default::default());
    let mut changed = false;
    for &block in flow.dominator_order() {
        for index in 0..f[block].insts.len() {
            let inst = f[block].insts[index];
            let Some(key) = key(f, inst) else { continue };
            let entry = seen.entry(key).or_insert((inst, block));
            // In this order, a block that does not dominate this one dominates no later one either.
            if !flow.dominates(entry.1, block) {
                *entry = (inst, block);
            } else if entry.0 != inst {
                f.replace(inst, entry.0);
                changed = true;
            }
        }
    }
    if changed {
        f.resolve_aliases();
    }
    changed
}

fn key(f: &Function, inst: Value) -> Option<Key> {
    let op = f[inst].op;
    let compared = if let Op::Check(..) = op { 2 } else { op.is_pure().then_some(3)? };
    let mut args = [None; 3];
    for (slot, &arg) in args.iter_mut().zip(&f[inst].args).take(compared) {
        *slot = Some(f.resolve(arg));
    }
    if matches!(op, Op::Binary(op) if op.commutes()) {
        args[..2].sort();
    }
    Some((op, f[inst].ty, args))
}
