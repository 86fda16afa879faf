//! The worked examples and errors of each language, and properties that all of them have.

mod agreement;
mod harness;
mod infix;
mod nuiyap;
mod robustness;
mod simple;
mod tinyc;
