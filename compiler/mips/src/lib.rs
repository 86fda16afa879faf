//! The MIPS back end of hirc.
