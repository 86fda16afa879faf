//! The course languages. Each is a front end, the listings that its course prints, the machine that
//! its course runs, and a lowering to HIR that agrees with that machine.
//!
//! Start at [`LANGUAGES`]. Every language's folder has the same files:
//!
//! | File | Job |
//! |---|---|
//! | `source.rs` | translates the source language |
//! | `code.rs` | defines the machine's instructions, and prints them |
//! | `listing.rs` | reads them back |
//! | `machine.rs` | runs them |
//! | `lower.rs` | turns them into HIR |

mod infix;
mod language;
mod nuiyap;
mod shared;
mod simple;
mod tinyc;

pub use language::{LANGUAGES, Language};
pub use shared::program::{Options, Program};
pub use shared::run::{Machine, Setup};
