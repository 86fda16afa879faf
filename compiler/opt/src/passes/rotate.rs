//! Loop rotation: moves a loop's test from the top to the bottom, which saves a jump on every iteration
//! and gives `hoist` a place that runs only if the body does.
//!
//! ```text
//! while (i < n) body    =>    if (i < n) do body while (i < n)
//! ```
//!
//! The header is copied for the way in. The original is then reached only from the loop's end.

use super::Context;
use crate::analysis::cost::block_size;
use crate::edit::{Copier, Nest};
use crate::ssa::{Block, Exit, Function};

const MAX_HEADER: u32 = 24;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let limit = if context.options.grow { MAX_HEADER } else { 4 };
    let mut copier = Copier::default();
    for id in nest.loops.ids() {
        let leaves = |f: &Function, block: Block| {
            matches!(f[block].term.exit, Exit::Branch(_))
                && f[block].term.successors().any(|to| !nest.loops.contains(id, to))
        };
        let header = nest.loops[id].header;
        if leaves(f, header)
            && !leaves(f, nest.back_edge(id).block)
            && block_size(f, header) <= limit
        {
            let guard = copier.copy_block(f, header);
            nest.entry(id).edge_mut(f).to = guard;
        }
    }
    copier.finish(f)
}
