//! Constants and strings, read and written so that every value survives the round trip.

use std::fmt::{self, Write};
use std::iter::Peekable;
use std::str::Chars;

use hirc_source::push_literal_char;

use super::lex::{Result, Token};
use crate::Const;

impl fmt::Display for Const {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Const::I32(value) => write!(f, "{value}"),
            Const::I64(value) => write!(f, "{value}L"),
            Const::F32(bits) if f32::from_bits(bits).is_nan() => write!(f, "nanf.{bits:x}"),
            Const::F64(bits) if f64::from_bits(bits).is_nan() => write!(f, "nan.{bits:x}"),
            // The debug form is the shortest that reads back exactly, and never looks like an integer.
            Const::F32(bits) => write!(f, "{:?}f", f32::from_bits(bits)),
            Const::F64(bits) => write!(f, "{:?}", f64::from_bits(bits)),
        }
    }
}

/// constant = integer | integer "L" | float | float "f" | "nan." hex | "nanf." hex
pub(super) fn constant(token: Token) -> Result<Const> {
    let text = token.text;
    let too_big = |bits| token.error(format!("`{text}` does not fit in {bits} bits"));
    if is_integer(text) {
        return Ok(Const::I32(text.parse().map_err(|_| too_big(32))?));
    }
    if let Some(digits) = text.strip_suffix('L').filter(|digits| is_integer(digits)) {
        return Ok(Const::I64(digits.parse().map_err(|_| too_big(64))?));
    }
    float(text).map_or_else(|| token.expected("a variable or a constant"), Ok)
}

fn is_integer(text: &str) -> bool {
    is_digits(text.strip_prefix(['-', '+']).unwrap_or(text))
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn float(text: &str) -> Option<Const> {
    if let Some(hex) = text.strip_prefix("nan.") {
        return u64::from_str_radix(hex, 16).ok().map(Const::F64);
    }
    if let Some(hex) = text.strip_prefix("nanf.") {
        return u32::from_str_radix(hex, 16).ok().map(Const::F32);
    }
    let double = text.parse::<f64>().ok().map(|value| Const::F64(value.to_bits()));
    double.or_else(|| Some(Const::F32(text.strip_suffix('f')?.parse::<f32>().ok()?.to_bits())))
}

const ESCAPES: [(char, u8); 9] = [
    ('n', b'\n'),
    ('t', b'\t'),
    ('r', b'\r'),
    ('"', b'"'),
    ('\\', b'\\'),
    ('a', 7),
    ('b', 8),
    ('v', 11),
    ('f', 12),
];

/// The bytes of a string with C's escapes.
pub(super) fn string(token: Token) -> Result<Vec<u8>> {
    let Some(text) = token.text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) else {
        return token.expected("a string in double quotes");
    };
    let mut bytes = Vec::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c != '\\' {
            push_literal_char(&mut bytes, c);
            continue;
        }
        let letter = chars.peek().copied().unwrap_or(c);
        let bad = || token.error(format!("invalid escape `\\{letter}` in the string"));
        bytes.push(escape(&mut chars).ok_or_else(bad)?);
    }
    Ok(bytes)
}

fn escape(chars: &mut Peekable<Chars>) -> Option<u8> {
    if chars.peek()?.is_digit(8) {
        return digits(chars, 8, 3);
    }
    match chars.next()? {
        'x' => digits(chars, 16, 2),
        c @ ('\'' | '?') => Some(c as u8),
        c => ESCAPES.iter().find(|(letter, _)| *letter == c).map(|(_, byte)| *byte),
    }
}

fn digits(chars: &mut Peekable<Chars>, radix: u32, most: usize) -> Option<u8> {
    let digits = std::iter::from_fn(|| chars.next_if(|c| c.is_digit(radix))).take(most);
    u8::from_str_radix(&digits.collect::<String>(), radix).ok()
}

/// Prints bytes as a string. Readable UTF-8 stays as it is.
pub(super) struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let octal = |f: &mut fmt::Formatter<'_>, bytes: &[u8]| {
            bytes.iter().try_for_each(|byte| write!(f, "\\{byte:03o}"))
        };
        f.write_char('"')?;
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match ESCAPES.iter().find(|(_, byte)| char::from(*byte) == c) {
                    Some((letter, _)) => write!(f, "\\{letter}")?,
                    None if c.is_control() || hirc_source::raw_byte(c).is_some() => {
                        octal(f, c.encode_utf8(&mut [0; 4]).as_bytes())?;
                    }
                    None => f.write_char(c)?,
                }
            }
            octal(f, chunk.invalid())?;
        }
        f.write_char('"')
    }
}
