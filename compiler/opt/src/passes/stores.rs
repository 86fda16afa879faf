//! Dead-store elimination: drops a store that is overwritten later in its block before anything can read
//! it, and a store to an object that the whole program never reads.
//!
//! ```text
//! store &x, v1
//! v2 = add v1, 1    =>    v2 = add v1, 1
//! store &x, v2            store &x, v2
//! ```

use hirc_ssa::analysis::place::Place;
use hirc_ssa::{Block, Function, Module, Op, Options, Region};

use crate::tidy::each_function;

const MAX_PENDING: usize = 24;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut read = if module.whole { Region::UNKNOWN | Region::RAW } else { Region::ALL };
    for (_, f) in module.live_functions() {
        f.insts().for_each(|inst| read |= f[inst].access.reads);
    }
    each_function(module, options, |_, f, context| {
        let mut changed = false;
        for block in f.blocks.keys() {
            changed |= sweep(f, block, read, |f, place| place.is_safe(f, context.data));
        }
        changed
    })
}

fn sweep(
    f: &mut Function,
    block: Block,
    ever_read: Region,
    is_safe: impl Fn(&Function, Place) -> bool,
) -> bool {
    // The places that are stored to further down, with nothing in between that may read them.
    let mut pending: Vec<(Place, Region)> = vec![];
    let mut insts = std::mem::take(&mut f[block].insts);
    let before = insts.len();
    insts.reverse();
    insts.retain(|&inst| {
        let access = f[inst].access;
        match (f[inst].op, Place::of(f, inst)) {
            (Op::Store(_), Some(place)) => {
                if !access.writes.meets(ever_read) || pending.iter().any(|&(p, _)| p == place) {
                    return false;
                }
                if pending.len() < MAX_PENDING {
                    pending.push((place, access.writes));
                }
            }
            (_, Some(place)) => {
                pending.retain(|&(p, region)| !p.may_overlap(region, place, access.reads))
            }
            // A store through a bad pointer must fault before the output that follows it.
            (op, None) if op.is_observable() => {
                pending.retain(|&(place, region)| is_safe(f, place) && !region.meets(access.reads));
            }
            _ => {}
        }
        true
    });
    insts.reverse();
    f[block].insts = insts;
    f[block].insts.len() < before
}
