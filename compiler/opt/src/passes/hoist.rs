//! Loop-invariant code motion: what a loop computes the same way each time moves to its preheader.
//!
//! ```text
//! b1(v1): v2 = mul v8, v9             v2 = mul v8, v9
//!         v3 = add v1, v2    =>    b1(v1): v3 = add v1, v2
//! ```
//!
//! A pure instruction may always move. A load may if nothing in the loop can change its memory, and it
//! cannot fault. A check, or a load that might fault, moves only if the first iteration is sure to reach
//! it before anything else can be observed.

use hirc_ssa::analysis::place::Place;
use hirc_ssa::analysis::writes::Writes;
use hirc_ssa::analysis::{Frequencies, Loop};
use hirc_ssa::edit::Nest;
use hirc_ssa::{Function, Op, Value};

use super::pure_calls::is_pure_call;
use crate::context::Context;

/// `finals` runs this pass too.
pub(crate) const NAME: &str = "hoist";

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(mut nest) = Nest::of(f) else { return false };
    let (mut frequencies, mut changed) = (None, false);
    for id in nest.loops.ids() {
        if nest.insts(f, id).any(|(_, inst)| has_invariant_operands(f, &nest, id, inst)) {
            let often = frequencies.get_or_insert_with(|| nest.frequencies(f));
            changed |= hoist(f, &mut nest, id, often, context);
        }
    }
    changed
}

fn has_invariant_operands(f: &Function, nest: &Nest, id: Loop, inst: Value) -> bool {
    f[inst].args.iter().all(|&arg| nest.is_invariant(id, arg))
}

fn hoist(
    f: &mut Function,
    nest: &mut Nest,
    id: Loop,
    often: &Frequencies,
    context: &Context,
) -> bool {
    let (preheader, latch) = (nest.entry(id).block, nest.back_edge(id).block);
    let writes = Writes::of(f, nest.insts(f, id).map(|(_, inst)| inst));
    let before = f[preheader].insts.len();
    // Whether the first iteration has so far neither been observable, nor left, nor entered a cycle.
    let mut quiet = true;
    for block in nest.loops[id].blocks.clone() {
        quiet &= !nest.flow.heads_cycle(block) || block == nest.loops[id].header;
        let pays = often[block] >= often[preheader];
        let mut insts = std::mem::take(&mut f[block].insts);
        insts.retain(|&inst| {
            let sure = quiet && nest.flow.dominates(block, latch);
            let moves = has_invariant_operands(f, nest, id, inst)
                && match (f[inst].op, Place::of(f, inst)) {
                    (Op::Load(_), Some(place)) => {
                        let region = f[inst].access.reads;
                        (sure || pays && place.is_safe(f, context.data) && region.holds_anywhere())
                            && !writes.may_change(place, region)
                    }
                    (Op::Check(..), _) => sure,
                    _ if is_pure_call(f, inst) => sure && !writes.meet(f[inst].access.reads),
                    (op, _) => op.is_pure() && pays,
                };
            if moves {
                f[preheader].insts.push(inst);
                nest.homes[inst] = Some(preheader);
            }
            quiet &= moves || !f[inst].op.is_observable();
            !moves
        });
        f[block].insts = insts;
        quiet &= f[block].term.successors().all(|to| nest.loops.contains(id, to));
    }
    f[preheader].insts.len() > before
}
