//! The virtual machine that defines what HIR means.
