//! Tail duplication of returns: each way into a small returning block gets its own copy.
//!
//! ```text
//! b1: jump b3(0)
//! b2: jump b3(v1)    =>    b1: return 0
//! b3(v2): return v2        b2: return v1
//! ```
//!
//! An early exit then shares no code with the rest, so the back end can let it leave without a frame.

use hirc_ssa::analysis::Flow;
use hirc_ssa::analysis::cost::block_size;
use hirc_ssa::edit::Copier;
use hirc_ssa::{Exit, Function};

use crate::context::Context;

const MAX_SIZE: u32 = 3;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    context.options.grow && copy_returns(f, MAX_SIZE)
}

pub(super) fn copy_returns(f: &mut Function, max_size: u32) -> bool {
    let flow = Flow::of(f);
    let mut copier = Copier::default();
    for &block in flow.order.iter().skip(1) {
        if f[block].term.exit == Exit::Return && block_size(f, block) <= max_size {
            for pred in &flow.preds(block)[1..] {
                pred.edge_mut(f).to = copier.copy_block(f, block);
            }
        }
    }
    copier.finish(f)
}
