//! Gives each compound condition the number and order of branches that suits the machine.
//!
//! ```text
//! if (a == b | c == d)                   =>    if (a == b || c == d)
//! if (c >= '0' && c <= '9')                    if (c - '0' <u 10)
//! if (c == ',') break;                         if (c - '0' <u 10) continue;
//! if (c - '0' <u 10) continue;                 if (c == ',') break;
//! ```

mod pairs;
mod split;

use hirc_ssa::Function;

use crate::context::Context;

/// `states` runs this pass too.
pub(crate) const NAME: &str = "conditions";

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    split::run(f) | pairs::run(f)
}
