//! The results of a test run, for people and for other programs.

#[cfg(feature = "csv-and-junit")]
mod grade_book;
mod gradescope;
mod json;
#[cfg(feature = "csv-and-junit")]
mod junit;
mod text;

#[cfg(feature = "csv-and-junit")]
pub use grade_book::csv;
pub use gradescope::gradescope;
pub use json::json;
#[cfg(feature = "csv-and-junit")]
pub use junit::junit;
pub use text::text;

/// A submission chooses this text, so it must not steer a terminal or break XML.
pub(crate) fn printable(text: &str) -> String {
    let turns_the_line = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let is_no_xml = |c| matches!(c, '\u{FFFE}' | '\u{FFFF}');
    hirc_source::printable(text.chars()).replace(|c| turns_the_line(c) || is_no_xml(c), "\u{FFFD}")
}

pub(crate) fn one_line(text: &str) -> String {
    printable(text).replace(['\n', '\t'], " ")
}
