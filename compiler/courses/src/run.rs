//! What every machine shares: input and output, limits, counting and tracing.

use std::io::{self, BufRead, Write};
use std::time::Instant;

use hirc_source::Loc;

/// The surroundings of one run.
pub struct Run<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// Gets a line for each step, with the machine's state after it.
    pub trace: Option<&'a mut dyn Write>,
    pub max_steps: Option<u64>,
    pub deadline: Option<Instant>,
}

/// Why a machine stopped.
#[derive(Debug)]
pub enum End {
    Exit(i32),
    Error {
        loc: Loc,
        message: String,
    },
    StepLimit {
        loc: Loc,
    },
    TimeLimit {
        loc: Loc,
    },
    /// The input, output or trace failed.
    Io(io::Error),
}

#[derive(Debug)]
pub struct Outcome {
    pub end: End,
    /// The number of instructions run.
    pub steps: u64,
    /// How often each instruction ran, in alphabetical order.
    pub counts: Vec<(&'static str, u64)>,
}
