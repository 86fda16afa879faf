//! Runs many programs against expected output, on several engines and at several levels.
//!
//! [`find`] collects the programs and their cases, and [`Plan::run`] gives a [`Run`] for each
//! combination. Both `hirc test` and the project's own tests work so.

mod cases;
mod compare;
mod plan;
mod report;

pub use cases::{Case, Program, find};
pub use plan::Plan;
pub use report::{Cause, Run, Summary, Verdict, json, junit, text};
