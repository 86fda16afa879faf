//! Dead-store elimination: drops a store that is overwritten on every path before anything can read it,
//! one to the frame that nothing reads before the return, and one to a field that the whole program
//! never reads.
//!
//! ```text
//! store &x, v1
//! v2 = add v1, 1    =>    v2 = add v1, 1
//! store &x, v2            store &x, v2
//! ```
//!
//! It is a backward data-flow analysis, in one sweep that assumes the worst of each edge that goes back.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::place::Place;
use hirc_ssa::analysis::reverse_postorder;
use hirc_ssa::{BinOp, Block, Callee, Function, Module, Op, Options, Region, Routine, Value};

use crate::context::Context;
use crate::tidy::each_function;

const MAX_PENDING: usize = 24;

/// What happens to memory from some point of a function on.
#[derive(Clone, Default)]
struct Future {
    /// The places that are stored to, with nothing before that which may read them.
    pending: Vec<(Place, Region)>,
    read: Region,
}

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut read = if module.whole { Region::UNKNOWN | Region::RAW } else { Region::ALL };
    module.live_functions().for_each(|(_, f)| read |= reads(f));
    each_function(module, options, |_, f, context| {
        let unknown = Future { pending: vec![], read: reads(f) };
        let mut at_start: SecondaryMap<Block, Option<Future>> = f.block_map();
        let mut changed = false;
        for block in reverse_postorder(f).into_iter().rev() {
            let mut futures = f[block].term.successors().map(|to| at_start[to].as_ref());
            let mut future =
                futures.next().map_or(Future::default(), |first| first.unwrap_or(&unknown).clone());
            for other in futures.map(|other| other.unwrap_or(&unknown)) {
                future.pending.retain(|entry| other.pending.contains(entry));
                future.read |= other.read;
            }
            changed |= sweep(f, block, &mut future, read, context);
            at_start[block] = Some(future);
        }
        changed
    })
}

fn reads(f: &Function) -> Region {
    f.insts().fold(Region::NONE, |all, inst| all | f[inst].access.reads)
}

/// Which memory may still be read, of that which an address can lead to.
fn readable(f: &Function, address: Value, future: &Future, ever_read: Region) -> Region {
    let base = f.split_offset(address).0;
    let (object, index) = match f.as_binary(base, BinOp::Add) {
        Some((a, b)) if matches!(f[b].op, Op::Slot(..) | Op::Address(..)) => (b, Some(a)),
        Some((a, b)) => (a, Some(b)),
        None => (base, None),
    };
    // An index that is not scaled may hold the real pointer: `p[buffer - q]` is regrouped as
    // `buffer + (p - q)`.
    let is_scaled = |index: Value| matches!(f[index].op, Op::Binary(BinOp::Shl | BinOp::Mul));
    match f[object].op {
        Op::Slot(..) if index.is_none_or(is_scaled) => future.read,
        Op::Slot(..) | Op::Address(..) => ever_read,
        // The pointer may be null, and the store is then needed for its fault.
        _ => Region::ALL,
    }
}

fn sweep(
    f: &mut Function,
    block: Block,
    future: &mut Future,
    ever_read: Region,
    context: &Context,
) -> bool {
    let mut insts = std::mem::take(&mut f[block].insts);
    let before = insts.len();
    insts.reverse();
    insts.retain(|&inst| {
        let (op, access, place) = (f[inst].op, f[inst].access, Place::of(f, inst));
        if matches!(op, Op::Store(_) | Op::Call(Callee::Routine(Routine::Clear | Routine::Copy)))
            && !access.writes.meets(readable(f, f[inst].args[0], future, ever_read))
        {
            return false;
        }
        future.read |= access.reads;
        let pending = &mut future.pending;
        match (op, place) {
            (Op::Store(_), Some(place)) => {
                if pending.iter().any(|&(other, _)| other == place) {
                    return false;
                }
                if pending.len() == MAX_PENDING {
                    pending.remove(0);
                }
                pending.push((place, access.writes));
            }
            (_, Some(place)) => {
                pending.retain(|&(p, region)| !p.may_overlap(region, place, access.reads))
            }
            // A store through a bad pointer must fault before the output that follows it.
            (op, None) if op.is_observable() => pending.retain(|&(place, region)| {
                place.is_safe(f, context.data) && !region.meets(access.reads)
            }),
            _ => {}
        }
        true
    });
    insts.reverse();
    f[block].insts = insts;
    f[block].insts.len() < before
}
