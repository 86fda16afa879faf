//! Turns a file's bytes into text.
//!
//! A byte that is not UTF-8 becomes a private-use character, so that it is harmless in a comment
//! and comes out of a string literal as it went in.

use crate::Diagnostic;

/// The private-use character that stands for byte 0.
const RAW_BYTES: u32 = 0x10_FF00;

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|&b| char::from_u32(RAW_BYTES + b as u32)));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The byte that a character of source text stands for, if the file was not UTF-8 there.
pub fn raw_byte(c: char) -> Option<u8> {
    (c as u32).checked_sub(RAW_BYTES).map(|byte| byte as u8)
}

/// Appends the bytes that a character of source text means inside a string literal.
pub fn push_literal_char(out: &mut Vec<u8>, c: char) {
    match raw_byte(c) {
        Some(byte) => out.push(byte),
        None => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}
