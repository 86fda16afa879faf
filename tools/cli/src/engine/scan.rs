//! Reads just enough of a line of assembly to adapt it for SPIM or MARS.

use std::ops::Range;

/// The words, quoted texts and marks of a line, up to its comment.
pub fn tokens(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + line[end..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        let rest = &line[start..];
        let length = match rest[0] {
            b'#' => return None,
            b'"' | b'\'' => quoted_length(rest),
            _ => rest.iter().take_while(|&&byte| is_in_word(byte)).count().max(1),
        };
        end = start + length;
        Some(start..end)
    })
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.$".contains(&byte)
}

fn quoted_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// The line up to the end of its last token.
pub fn without_comment(line: &[u8]) -> &[u8] {
    &line[..tokens(line).last().map_or(0, |last| last.end)]
}
