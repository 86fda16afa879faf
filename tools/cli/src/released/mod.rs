//! The library's released interface, as a thin layer over the crates that do the work.
//!
//! These types are released with all their fields and variants, so they can never gain one. Each
//! converts to the type that the command itself uses, which is free to grow.

mod build;
mod run;
mod settings;
pub mod test;

pub use build::{Build, Linked};
pub use run::{Ending, Executable, Report, RunOptions, Stats};
pub use settings::{Language, Settings};
