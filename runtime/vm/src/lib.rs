//! The HIR virtual machine: the reference for what a program means.
//!
//! [`run`] first translates each function into operations on numbered cells (`code`, `translate`),
//! and then interprets those (`machine`). It shares no code with the optimiser, whose judge it is.

mod arithmetic;
mod arrays;
mod code;
mod io;
mod machine;
mod memory;
mod outcome;
mod translate;
mod watch;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use hirc_hir::Program;

pub use outcome::{End, Limit, Outcome, Stats};

/// Gives the file that a program means by a name, or `None` if it may not open it.
pub type Resolver<'a> = &'a dyn Fn(&Path) -> Option<PathBuf>;

/// How to run. By default nothing is limited but memory, and no file can be opened.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The most instructions to execute.
    pub max_steps: Option<u64>,
    /// The most bytes of static data, heap and arrays. The stack may take half as much again.
    pub max_memory: u64,
    /// The most bytes to write to the standard streams and to files.
    pub max_output: Option<u64>,
    pub max_time: Option<Duration>,
    pub files: Resolver<'a>,
    /// Counts the instructions executed, for [`Outcome::stats`].
    pub stats: bool,
    /// Writes each instruction and the values that it reads to standard error.
    pub trace: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options {
            max_steps: None,
            max_memory: 512 << 20,
            max_output: None,
            max_time: None,
            files: &|_| None,
            stats: false,
            trace: false,
        }
    }
}

/// The program's standard streams. The machine buffers them.
pub struct Streams<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    pub error: &'a mut dyn Write,
}

/// Runs a program that [`hirc_hir::verify`] accepts.
pub fn run(program: &Program, options: &Options, streams: Streams) -> Outcome {
    let (layout, memory) = match memory::load(program, options.max_memory) {
        Ok(loaded) => loaded,
        Err(limit) => return Outcome { end: End::Limit(limit, Default::default()), stats: None },
    };
    let code = translate::translate(program, &layout);
    let io = io::Io::new(streams, options);
    machine::Machine::new(program, &code, memory, io, options).run(options)
}
