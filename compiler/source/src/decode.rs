//! Turns a file's bytes into text whose lines end in `\n`.
//!
//! A byte that is not UTF-8 becomes a private-use character, so that it is harmless in a comment
//! and comes out of a string literal as it went in.

use std::str::FromStr;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Diagnostic;

/// The largest source file, in bytes.
pub const MAX_FILE_SIZE: usize = 64 << 20;

/// The private-use character that stands for byte 0.
const RAW_BYTES: u32 = 0x10_FF00;

/// Files that are handed in by mistake, by their first bytes.
const SIGNATURES: [(&[u8], &str); 6] = [
    (b"\x7FELF", "a compiled program"),
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive or Word document"),
    (b"\xD0\xCF\x11\xE0", "a Word document"),
    (b"{\\rtf", "a rich-text document"),
    (b"\x1F\x8B", "a gzip archive"),
];

/// An encoding that the user named, such as `windows-1258` or `Shift_JIS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let label = match &*name.to_ascii_lowercase() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            _ => name,
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(Charset).ok_or_else(|| {
            format!("unknown encoding `{name}`; try windows-1258, windows-1251, gbk or shift_jis")
        })
    }
}

pub(crate) fn decode(
    name: &str,
    bytes: &[u8],
    charset: Option<Charset>,
) -> Result<String, Diagnostic> {
    let refuse = |what: &str| Err(Diagnostic::error(format!("{name} is {what}")));
    if bytes.len() > MAX_FILE_SIZE {
        return refuse(&format!("larger than the limit of {} MiB", MAX_FILE_SIZE >> 20));
    }
    if let Some((_, what)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return refuse(&format!("a binary file ({what}), not source text"));
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return refuse("in UTF-32: save it as UTF-8");
    }
    let (encoding, mark) = detect(bytes).unwrap_or((charset.map_or(UTF_8, |charset| charset.0), 0));
    let text = if encoding == UTF_8 {
        text_from_bytes(&bytes[mark..])
    } else {
        match convert(encoding, &bytes[mark..]) {
            Ok(text) => text_from_bytes(text.as_bytes()),
            Err(line) => return refuse(&format!("not valid {} on line {line}", encoding.name())),
        }
    };
    // DOS editors end a file with Ctrl-Z, and an interrupted save can pad it with NULs.
    let trimmed = text.trim_end_matches(['\x1A', '\0']);
    if trimmed.contains('\0') || (trimmed.is_empty() && text.contains('\0')) {
        return refuse("a binary file, not source text");
    }
    Ok(trimmed.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
pub(crate) fn detect(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match bytes {
        [a, 0, b, 0, ..] if is_text(a) && is_text(b) => Some((UTF_16LE, 0)),
        [0, a, 0, b, ..] if is_text(a) && is_text(b) => Some((UTF_16BE, 0)),
        _ => Encoding::for_bom(bytes),
    }
}

/// The error is the number of the first line that is not in this encoding.
fn convert(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, usize> {
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(text.split('\n').count()),
    }
}

/// Text that stands for exactly these bytes. [`bytes_from_text`] is its inverse.
pub fn text_from_bytes(bytes: &[u8]) -> String {
    let raw = |byte: u8| char::from_u32(RAW_BYTES + u32::from(byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        if chunk.valid().is_ascii() {
            text.push_str(chunk.valid());
        } else {
            for c in chunk.valid().chars() {
                match raw_byte(c) {
                    Some(_) => text.extend(c.encode_utf8(&mut [0; 4]).bytes().filter_map(raw)),
                    None => text.push(c),
                }
            }
        }
        text.extend(chunk.invalid().iter().copied().filter_map(raw));
    }
    text
}

/// The bytes that source text stands for.
pub fn bytes_from_text(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    text.chars().for_each(|c| push_literal_char(&mut bytes, c));
    bytes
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
