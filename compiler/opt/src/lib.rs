//! The SSA form and optimiser of hirc.
