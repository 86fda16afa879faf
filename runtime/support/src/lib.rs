//! The run-time routines and the C library of hirc, as source text.

pub mod asm;
pub mod libc;
