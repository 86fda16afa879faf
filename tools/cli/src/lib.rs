//! hirc as a library: load source files into a [`Build`], and then print it or run it.
//!
//! ```
//! use hirc::{Build, Engine, Executable, RunOptions, Settings, Streams};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("double.hir");
//! # let text = "entry f, 0\nfunc f\nfunci 1, 0\nread @0\nadd @0, @0, @0\nwrite @0\nefunc f";
//! # std::fs::write(&path, text)?;
//! let (mut output, mut messages) = (Vec::new(), Vec::new());
//! let build = Build::load(&[path], Settings::default(), &mut messages)?;
//! let executable = Executable::new(build, Engine::Vm, &mut messages)?;
//! let streams = Streams { input: Box::new(&b"21"[..]), output: &mut output, error: &mut messages };
//! let report = executable.run(&RunOptions::default(), streams)?;
//! assert_eq!((report.ending.status(), &output[..]), (0, &b"42"[..]));
//! # Ok::<(), hirc::Error>(())
//! ```
//!
//! Only [`cli`] touches the terminal.

mod build;
pub mod cli;
#[doc(hidden)] // Public only for the fuzzer.
pub mod debug;
mod engine;
mod error;
mod explore;
mod language;
mod link;
mod linux;
mod output;
mod settings;
pub mod test;
mod tools;

pub use build::Build;
pub use engine::{Ending, Engine, Executable, Report, RunOptions, Stats, Streams};
pub use error::{Error, Result};
pub use language::Language;
pub use link::Linked;
pub use settings::Settings;

/// The stack of a thread that compiles. All of it counts against a grader's `ulimit -v`.
const STACK_SIZE: usize = if cfg!(debug_assertions) { 128 << 20 } else { 32 << 20 };
