//! Dead-code elimination, by mark and sweep: whatever no effect or branch depends on is removed, even
//! a cycle of values that only feed each other round a loop.
//!
//! ```text
//! v1 = mul v0, v0
//! v2 = add v1, 1     =>    return v0
//! return v0
//! ```

use hirc_ssa::Function;
use hirc_ssa::edit::sweep;

use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    sweep(f)
}
