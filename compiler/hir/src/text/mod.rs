//! The text form of HIR: one declaration or instruction on each line.

mod instructions;
mod lex;
mod literal;
mod operands;
mod parse;
mod print;
mod spelling;

pub use parse::parse;
pub(crate) use spelling::Spelling;
