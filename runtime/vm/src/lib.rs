//! The HIR virtual machine: the reference for what a program means.
//!
//! A [`Vm`] first translates each function into operations on numbered cells (`code`, `translate`),
//! and then interprets those (`machine`). It shares no code with the optimiser, whose judge it is.

mod arithmetic;
mod arrays;
mod code;
mod machine;
mod memory;
mod services;
mod stop;
mod translate;
mod watch;

pub use machine::Vm;
pub use watch::Setup;
