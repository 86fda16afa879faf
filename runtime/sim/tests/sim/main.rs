//! The simulator's tests, in one binary. Expected values come from the MIPS32 manual, or from MARS, SPIM,
//! qemu-user or the GNU assembler, which some tests also ask again if they are installed.

mod check;
mod devices;
mod diagnostics;
mod encodings;
mod faults;
mod inspection;
mod random;
mod robustness;
mod support;
mod syntax;
mod system_calls;
