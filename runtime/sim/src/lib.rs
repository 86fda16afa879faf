//! A MIPS32 assembler and simulator that runs programs written for MARS and SPIM.
