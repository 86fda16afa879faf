//! The SSA form and the optimiser of hirc.
//!
//! [`optimise`] translates HIR into the [`ssa`] form and runs the passes of one level on it. Start
//! reading at `pipeline.rs`, which lists them in order.

pub mod analysis;
mod build;
mod edit;
mod options;
pub mod parallel;
mod passes;
mod pipeline;
pub mod ssa;

pub use options::{Dump, Level, Options};
pub use pipeline::{Optimised, Snapshot, optimise, passes};
