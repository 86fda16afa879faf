//! The optimiser of hirc.
//!
//! [`optimise`] translates HIR into the SSA form and runs the passes of one level on it. Start reading
//! at `pipeline.rs`, which lists them in order.

mod context;
mod pass;
mod passes;
mod pipeline;
mod tidy;

pub use hirc_ssa::{Dump, Level, Options, Snapshot};
pub use pipeline::{Optimised, optimise, passes};
