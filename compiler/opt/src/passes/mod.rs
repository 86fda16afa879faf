//! The passes, one to a file. `pipeline.rs` gives their order.
//!
//! No pass may lose or invent a run-time error, or move one past output or past another error.

pub(crate) mod addresses;
pub(crate) mod alias;
pub(crate) mod arguments;
pub(crate) mod bits;
pub(crate) mod branches;
pub(crate) mod builtins;
pub(crate) mod callees;
pub(crate) mod combine;
pub(crate) mod conditions;
pub(crate) mod counters;
pub(crate) mod dead_code;
pub(crate) mod endings;
pub(crate) mod exits;
pub(crate) mod finals;
pub(crate) mod flatten;
pub(crate) mod heap;
pub(crate) mod hoist;
pub(crate) mod induction;
pub(crate) mod inline;
pub(crate) mod layout;
pub(crate) mod loads;
pub(crate) mod numbering;
pub(crate) mod partial;
pub(crate) mod promote;
pub(crate) mod pure_calls;
pub(crate) mod ranges;
pub(crate) mod returns;
pub(crate) mod rotate;
pub(crate) mod scalars;
pub(crate) mod select;
pub(crate) mod simplify;
pub(crate) mod sink;
pub(crate) mod spares;
pub(crate) mod specialise;
pub(crate) mod states;
pub(crate) mod stores;
pub(crate) mod strength;
pub(crate) mod tail_calls;
pub(crate) mod thread;
pub(crate) mod unfold;
pub(crate) mod unroll;
pub(crate) mod unswitch;
pub(crate) mod version;
pub(crate) mod wide;
