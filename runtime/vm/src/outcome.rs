//! The ways in which a run ends.

use std::collections::BTreeMap;
use std::io;

use hirc_source::Loc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub end: End,
    /// Present if [`Options::stats`](crate::Options::stats) was set and the program started.
    pub stats: Option<Stats>,
}

/// A place is the line being run or, inside the C library, the line that called it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Exit(u8),
    /// A run-time error.
    Error(String, Loc),
    Limit(Limit, Loc),
    /// Standard output or error could not be written, for instance because a pipe was closed.
    OutputFailed(io::ErrorKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Memory,
    Output,
    Time,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// HIR instructions executed. `efunc` is one; a label is not.
    pub instructions: u64,
    /// The same, by the instruction's name.
    pub counts: BTreeMap<String, u64>,
}

/// An [`End`] that does not yet know its place.
#[derive(Debug)]
pub(crate) enum Stop {
    Exit(u8),
    Error(String),
    Limit(Limit),
    OutputFailed(io::ErrorKind),
}

/// The error is boxed so that a result fits in registers.
pub(crate) type Result<T> = std::result::Result<T, Box<Stop>>;

#[cold]
pub(crate) fn error<T>(message: impl ToString) -> Result<T> {
    Err(Stop::Error(message.to_string()).into())
}

impl From<Limit> for Box<Stop> {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit).into()
    }
}

impl From<io::Error> for Box<Stop> {
    fn from(error: io::Error) -> Self {
        Stop::OutputFailed(error.kind()).into()
    }
}

impl Stop {
    pub fn at(self, loc: Loc) -> End {
        match self {
            Stop::Exit(status) => End::Exit(status),
            Stop::Error(message) => End::Error(message, loc),
            Stop::Limit(limit) => End::Limit(limit, loc),
            Stop::OutputFailed(kind) => End::OutputFailed(kind),
        }
    }
}
