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

pub mod cli;
mod console;
mod disk;
mod engine;
mod error;
mod grade;
mod jit;
mod linux;
mod log;
mod mars;
mod output;
mod released;
mod stack;
mod terminal;
mod tools;

pub use engine::{Engine, Streams};
pub use error::{Error, Result};
pub use released::{
    Build, Ending, Executable, Language, Linked, Report, RunOptions, Settings, Stats, test,
};
