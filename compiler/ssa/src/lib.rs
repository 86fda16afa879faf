//! The SSA form, which the optimiser improves and the back end reads.
//!
//! A function is a graph of basic blocks. Every [`Value`] is defined once: by an instruction, as a
//! parameter of a block, or as a *leaf* (a constant or an address), which belongs to no block.
//! Block parameters do the job of φ-functions: each edge passes one argument for each of them.
//!
//! ```text
//! b1(v1):                     ; v1 = φ(0 from b0, v2 from b1)
//!     v2 = add v1, 1
//!     if lt v2, v0 then b1(v2) else b2
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `form` | the data structures |
//! | [`analysis`] | finds facts, and changes nothing |
//! | [`edit`] | tools that change a function and keep it valid |
//! | `build` | [`translate`]s HIR into the form |

pub mod analysis;
mod build;
mod builtin;
pub mod edit;
mod form;
mod options;
mod print;
mod verify;

pub use build::translate;
pub use builtin::Builtin;
pub use form::*;
pub use hirc_hir::parallel;
pub use options::{Dump, Level, Options, Policy};
pub use print::{BlockText, Line, Snapshot};
pub use verify::verify;
