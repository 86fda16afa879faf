//! A MIPS32 assembler and simulator that runs programs written for MARS and SPIM, and those that GCC
//! and Clang emit.
//!
//! [`assemble`] turns texts into a [`Program`], and a [`Machine`] runs it:
//!
//! ```
//! use hirc_sim::{Config, Machine, Options, Outcome, Source, Streams, assemble};
//!
//! let text = "
//! main:   li   $v0, 5         # read an integer
//!         syscall
//!         mul  $a0, $v0, $v0
//!         li   $v0, 1         # print its square
//!         syscall
//!         jr   $ra
//! ";
//! let program = assemble(&[Source::new("square.s", text)], &Options::default())?;
//!
//! let (mut input, mut output, mut error) = (&b"12\n"[..], Vec::new(), Vec::new());
//! let streams = Streams { input: &mut input, output: &mut output, error: &mut error };
//! let mut machine = Machine::new(&program, Config::default(), streams);
//! assert_eq!(machine.run(), Outcome::Exit(0));
//! assert_eq!(machine.steps(), 6);
//! drop(machine);
//! assert_eq!(output, b"144");
//! # Ok::<(), hirc_sim::AssemblyError>(())
//! ```

#![warn(missing_docs)]

mod asm;
mod blocking;
#[allow(missing_docs, reason = "only an accelerator sees most of it")]
mod isa;
mod layout;
mod machine;
mod mistakes;
mod options;
mod program;
mod source;
mod written;

pub use asm::assemble;
pub use blocking::{Config, FileAccess, Limit, Limits, Machine, Outcome, Streams};
pub use isa::Class;
pub use machine::{Call, Profile, Register, Snapshot, Weights};
pub use mistakes::{Fault, FaultKind, Finding, FindingKind};
pub use options::{Dialect, Includer, Options};
pub use program::{Image, Program, Segment, Symbol};
pub use source::{AssemblyError, Diagnostic, Location, Severity, Source};

// For hirc's other crates, which each release pins together. These may change.
#[doc(hidden)]
pub use asm::vocabulary::{Term, TermKind, vocabulary};
#[doc(hidden)]
pub use machine::{Bitmap, Picture, accelerate, objects};
#[doc(hidden)]
pub use {asm::mnemonics, machine::Simulator, options::Setup, written::Instruction};
#[doc(hidden)]
pub use {
    asm::{assemble_by, mars},
    machine::MarsFault,
    options::{MemoryLayout, Rules},
};
