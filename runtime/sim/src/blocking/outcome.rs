//! How the run of a [`Machine`](crate::Machine) ends.

use std::{fmt, io};

use crate::Fault;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The program exited with this status.
    Exit(u8),
    /// The program did something that the machine cannot do, and had no handler for it.
    Fault(Fault),
    /// The program reached one of the [`Limits`](crate::Limits).
    Limit(Limit),
    /// Standard output or error could not be written, for instance because a pipe was closed.
    OutputFailed(io::ErrorKind),
}

/// The limit that a run reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Instructions.
    Steps(u64),
    /// Bytes of memory.
    Memory(u64),
    /// Bytes of output.
    Output(u64),
    /// Wall-clock time.
    Time(std::time::Duration),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        hirc_host::Limit::from(*self).fmt(f)
    }
}

impl From<Limit> for hirc_host::Limit {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Steps(steps) => Self::Steps(steps),
            Limit::Memory(bytes) => Self::Memory(bytes),
            Limit::Output(bytes) => Self::Output(bytes),
            Limit::Time(time) => Self::Time(time),
        }
    }
}

impl From<hirc_host::Limit> for Limit {
    fn from(limit: hirc_host::Limit) -> Self {
        match limit {
            hirc_host::Limit::Steps(steps) => Self::Steps(steps),
            hirc_host::Limit::Memory(bytes) => Self::Memory(bytes),
            hirc_host::Limit::Output(bytes) => Self::Output(bytes),
            hirc_host::Limit::Time(time) => Self::Time(time),
        }
    }
}
