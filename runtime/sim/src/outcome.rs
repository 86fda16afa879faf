//! The ways in which a run ends.

use std::fmt;
use std::io;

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
        match self {
            Self::Steps(steps) => write!(f, "the limit of {steps} steps was reached"),
            Self::Memory(bytes) => write!(f, "the limit of {bytes} bytes of memory was reached"),
            Self::Output(bytes) => write!(f, "the limit of {bytes} bytes of output was reached"),
            Self::Time(time) => write!(f, "the time limit of {time:?} was reached"),
        }
    }
}

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The kind of error.
    pub kind: FaultKind,
    /// The cause in plain words.
    pub message: String,
    /// The address of the instruction to blame; see [`Program::location`](crate::Program::location).
    pub pc: u32,
    /// The addresses of the call instructions that led there, innermost first; at most [`Fault::MAX_CALLS`].
    pub calls: Vec<u32>,
    /// How many calls were in progress.
    pub depth: usize,
}

impl Fault {
    /// The most calls that a fault lists.
    pub const MAX_CALLS: usize = 256;
}

/// The kinds of run-time error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A load, store or call at or near address zero.
    NullPointer,
    /// A load or store where there is no memory.
    BadAddress,
    /// A load or store at an address that is not a multiple of its size.
    Unaligned,
    /// The stack grew past its limit.
    StackOverflow,
    /// A jump to where there is no instruction.
    BadJump,
    /// Execution went past the last instruction.
    RanOffEnd,
    /// `add`, `addi` or `sub` overflowed.
    Overflow,
    /// The check that an assembler or compiler puts beside a division found a zero divisor.
    DivisionByZero,
    /// A trap instruction's condition held.
    Trap,
    /// A `break` instruction.
    Break,
    /// A word that is no instruction.
    IllegalInstruction,
    /// An unknown system call, or one with impossible arguments.
    BadSystemCall,
    /// A system call could not read the number or character that it was asked for.
    BadInput,
}

/// A mistake that [`Config::check`](crate::Config::check) found. The run goes on after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The kind of mistake.
    pub kind: FindingKind,
    /// The mistake in plain words.
    pub message: String,
    /// The address of the instruction that made it. Each is reported once.
    pub pc: u32,
}

/// The kinds of mistake that checking finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FindingKind {
    /// A value was used that came from a register that nothing had set.
    UnsetRegister,
    /// A value was used that came from memory that nothing had set.
    UnsetMemory,
    /// A function returned with `$sp` or a callee-saved register changed.
    NotRestored,
    /// A caller-saved register was relied on after a call.
    ClobberedByCall,
}
