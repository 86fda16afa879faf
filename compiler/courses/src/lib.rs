//! The course languages. Each is a front end, the listings that its course prints, the machine that
//! its course runs, and a lowering to HIR that agrees with that machine.
//!
//! Start at [`LANGUAGES`].

mod language;
mod run;

pub use language::{LANGUAGES, Language, Options, Program};
pub use run::{End, Outcome, Run};
