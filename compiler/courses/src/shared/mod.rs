//! What the languages have in common.

pub mod builder;
pub mod fault;
pub mod lexer;
pub mod names;
pub mod operator;
pub mod program;
pub mod quoted;
pub mod run;
pub mod stack;
pub mod tokens;

pub type Result<T> = std::result::Result<T, hirc_source::Diagnostic>;

/// The first column of a table of mnemonics, for the row whose second column is `value`.
pub fn spelling<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> &'static str {
    table.iter().find(|(_, other)| other == value).map_or("?", |(name, _)| name)
}

/// The second column of a table of mnemonics, for the row that `name` spells in either case.
pub fn meaning<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
}
