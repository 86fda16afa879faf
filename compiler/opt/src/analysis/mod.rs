//! Facts about a function or a program. Analyses change nothing.
//!
//! A pass computes those it needs when it starts, so none is ever out of date between passes.

mod calls;
pub(crate) mod cost;
mod dominators;
mod flow;
mod frequency;
pub(crate) mod frontiers;
pub(crate) mod induction;
pub(crate) mod interval;
pub(crate) mod linear;
mod loops;
pub(crate) mod network;
pub(crate) mod place;
pub(crate) mod ranges;
#[cfg(test)]
mod tests;
mod tree;
pub(crate) mod writes;

pub use calls::CallGraph;
pub use cost::is_immediate;
pub(crate) use flow::reverse_postorder;
pub use flow::{Flow, Pred};
pub use frequency::Frequencies;
pub use loops::{Loop, Loops};
