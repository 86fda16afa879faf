//! What can go wrong in a run: faults, which end it, and findings, which do not.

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
