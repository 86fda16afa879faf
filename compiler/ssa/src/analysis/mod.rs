//! Facts about a function or a program. Analyses change nothing.
//!
//! A pass computes those it needs when it starts, so none is ever out of date between passes.
//! [`Flow::of`] hands out its last result again if the edges are still the same.

pub mod bits;
mod calls;
pub mod cost;
pub mod demand;
mod dominators;
mod flow;
mod frequency;
pub mod frontiers;
pub mod interval;
mod loops;
pub mod nans;
pub mod network;
mod odds;
pub mod orders;
pub mod place;
pub mod ranges;
#[cfg(test)]
mod tests;
mod tree;
pub mod writes;

pub use calls::CallGraph;
pub use cost::is_immediate;
pub use flow::reverse_postorder;
pub use flow::{Flow, Pred};
pub use frequency::Frequencies;
pub use loops::{Loop, Loops};
