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
mod isa;
mod layout;
mod machine;
mod options;
mod outcome;
mod program;
mod source;

pub use asm::assemble;
pub use isa::Class;
pub use machine::{Call, Machine, Profile, Register, Snapshot, Weights};
pub use options::{Config, Dialect, FileAccess, Includer, Limits, Options, Streams};
pub use outcome::{Fault, FaultKind, Finding, FindingKind, Limit, Outcome};
pub use program::{Image, Program, Segment, Symbol};
pub use source::{AssemblyError, Diagnostic, Location, Severity, Source};
