//! A MIPS32 assembler and simulator that runs programs written for MARS and SPIM.

mod options;
mod outcome;
mod source;

pub use options::{Config, Dialect, FileAccess, Includer, Limits, Options, Streams};
pub use outcome::{Fault, FaultKind, Finding, FindingKind, Limit, Outcome};
pub use source::{AssemblyError, Diagnostic, Location, Severity, Source};
