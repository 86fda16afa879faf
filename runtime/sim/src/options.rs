//! The choices that a caller makes for assembly and for a run.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use crate::Source;

/// Which simulator to follow where the two disagree. The syntax of both is always accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// MARS 4.5.
    #[default]
    Mars,
    /// SPIM 8.
    Spim,
}

/// Finds the text for `.include`, given the name of the including file and the name in quotes.
/// The error is shown to the user as the cause.
pub type Includer<'a> = &'a dyn Fn(&str, &str) -> Result<Source, String>;

/// How to assemble.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// Which simulator to follow.
    pub dialect: Dialect,
    /// Gives every branch and jump a delay slot, as MARS's `db` does.
    pub delay_slots: bool,
    /// The label to start at. By default `main`, or else the first instruction.
    pub entry: Option<&'a str>,
    /// Without one, `.include` is an error.
    pub include: Option<Includer<'a>>,
}

/// Bounds on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Instructions executed.
    pub steps: Option<u64>,
    /// Bytes of memory touched, and also the size that the heap may grow to.
    pub memory: u64,
    /// Bytes of stack. Going further is a fault, not a limit.
    pub stack: u32,
    /// Bytes written to the standard streams and to files.
    pub output: Option<u64>,
    /// Wall-clock time since the machine was made.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: None, memory: 512 << 20, stack: 64 << 20, output: None, time: None }
    }
}

/// Which files the program may open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FileAccess {
    /// None.
    #[default]
    Denied,
    /// Those in this folder and below it. Relative names start here.
    Within(PathBuf),
    /// Any that the process may.
    Anywhere,
}

/// How to run.
#[derive(Clone, Debug, Default)]
pub struct Config {
    /// Bounds on the run.
    pub limits: Limits,
    /// Which files the program may open.
    pub files: FileAccess,
    /// The program's arguments, without its own name.
    pub arguments: Vec<String>,
    /// Counts each instruction's executions, for [`Machine::profile`](crate::Machine::profile).
    pub profile: bool,
    /// Looks for unset values and broken calling conventions, for
    /// [`Machine::findings`](crate::Machine::findings).
    pub check: bool,
}

/// The program's standard streams.
pub struct Streams<'a> {
    /// Standard input.
    pub input: &'a mut dyn Read,
    /// Standard output. The machine buffers it, and flushes before it reads, writes to `error`, or stops.
    pub output: &'a mut dyn Write,
    /// Standard error.
    pub error: &'a mut dyn Write,
}
