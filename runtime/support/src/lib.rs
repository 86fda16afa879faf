//! The run-time routines and C library of hirc, as source text.
