//! Removes a call that repeats an earlier one, if the callee writes nothing, and nothing that it reads has
//! been written in between.
//!
//! ```text
//! v1 = call strlen(v0)           v1 = call strlen(v0)
//! loop: ...                =>    loop: ...
//!       v2 = call strlen(v0)           if lt v9, v1 ...
//!       if lt v9, v2 ...
//! ```
//!
//! Such a callee may fail, or never return. But then the first call did so.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Loop, Loops};
use hirc_ssa::{Block, Function, Op, Region, Value};
use smallvec::SmallVec;

use crate::context::Context;

/// How many calls are remembered, which keeps the time linear.
const MAX_KNOWN: usize = 8;

type Known = SmallVec<[Value; MAX_KNOWN]>;

pub(super) fn is_pure_call(f: &Function, inst: Value) -> bool {
    matches!(f[inst].op, Op::Call(_))
        && f[inst].ty.is_some()
        && f[inst].access.writes == Region::NONE
}

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    if f.insts().filter(|&inst| is_pure_call(f, inst)).nth(1).is_none() {
        return false;
    }
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
    let mut at_end: SecondaryMap<Block, Known> = f.block_map();
    let mut changed = false;
    for &block in &flow.order {
        let mut known = on_entry(f, &flow, &loops, block, &at_end);
        for index in 0..f[block].insts.len() {
            let inst = f[block].insts[index];
            known.retain(|call| !f[*call].access.reads.meets(f[inst].access.writes));
            if !is_pure_call(f, inst) {
                continue;
            }
            f.resolve_args(inst);
            let what = |call: Value| (f[call].op, f[call].ty, &f[call].args);
            if let Some(&earlier) = known.iter().find(|&&call| what(call) == what(inst)) {
                f.replace(inst, earlier);
                changed = true;
            } else {
                known.truncate(MAX_KNOWN - 1);
                known.insert(0, inst);
            }
        }
        at_end[block] = known;
    }
    if changed {
        f.resolve_aliases();
    }
    changed
}

fn on_entry(
    f: &Function,
    flow: &Flow,
    loops: &Loops,
    block: Block,
    at_end: &SecondaryMap<Block, Known>,
) -> Known {
    let sources = || flow.preds(block).iter().map(|pred| pred.block);
    let forward = || sources().filter(|&from| !flow.goes_back(from, block));
    let mut known = forward().next().map_or(Known::new(), |from| at_end[from].clone());
    known.retain(|call| forward().all(|from| at_end[from].contains(call)));
    if flow.heads_cycle(block) && !known.is_empty() {
        let mut back = sources().filter(|&from| flow.goes_back(from, block));
        let natural =
            |&id: &Loop| loops[id].is_listed() && back.all(|from| loops.contains(id, from));
        let Some(id) = loops.headed_by(block).filter(natural) else { return Known::new() };
        let insts = loops[id].blocks.iter().flat_map(|&block| &f[block].insts);
        let writes = insts.fold(Region::NONE, |all, &inst| all | f[inst].access.writes);
        known.retain(|call| !f[*call].access.reads.meets(writes));
    }
    known
}
