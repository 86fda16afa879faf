//! Numbers and characters in expressions, with the values and types that C gives them.
//!
//! Each reader takes a constant from the start of a text, and also gives what is left.

use crate::error::{Error, Result};
use crate::value::{Type, Value};

/// The letters that can follow a backslash, and the characters that they stand for.
const ESCAPES: [(&str, u8); 11] = [
    ("a", 7),
    ("b", 8),
    ("t", b'\t'),
    ("n", b'\n'),
    ("v", 11),
    ("f", 12),
    ("r", b'\r'),
    ("\\", b'\\'),
    ("'", b'\''),
    ("\"", b'"'),
    ("?", b'?'),
];

pub fn starts_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
}

pub fn number(text: &str) -> Result<(Value, &str)> {
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let is_part = |&(at, c): &(usize, char)| match c {
        // The sign in `1e-3` belongs to the number, and that in `0x1e-3` does not.
        '+' | '-' => !is_hexadecimal && text[..at].ends_with(['e', 'E']),
        _ => c.is_alphanumeric() || c == '_' || c == '.',
    };
    let end = text.char_indices().find(|it| !is_part(it)).map_or(text.len(), |(at, _)| at);
    let (word, rest) = text.split_at(end);
    let lower = word.to_ascii_lowercase();
    let is_real = !is_hexadecimal && lower.contains(['.', 'e']);
    let value = if is_real { real(&lower) } else { integer(&lower) };
    Ok((value.ok_or_else(|| Error::Syntax(format!("`{word}` is not a number")))?, rest))
}

fn real(word: &str) -> Option<Value> {
    match word.strip_suffix('f') {
        Some(digits) => Some(Value::real(4, digits.parse::<f32>().ok()?.into())),
        None => Some(Value::real(8, word.strip_suffix('l').unwrap_or(word).parse().ok()?)),
    }
}

/// Its type is the first that holds it, of those that its base and its suffix allow.
fn integer(word: &str) -> Option<Value> {
    let (digits, suffix) = word.split_at(word.trim_end_matches(['u', 'l']).len());
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, &digits[2..]),
        [b'0', b'b', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let value = u64::from_str_radix(digits, radix).ok()?;
    let (is_unsigned, is_long) = (suffix.contains('u'), suffix.contains("ll"));
    let (size, signed) = if !is_long && !is_unsigned && i32::try_from(value).is_ok() {
        (4, true)
    } else if !is_long && (is_unsigned || radix != 10) && u32::try_from(value).is_ok() {
        (4, false)
    } else {
        (8, !is_unsigned && i64::try_from(value).is_ok())
    };
    Some(Value::integer(Type::Int { size, signed }, value as i64))
}

/// `text` starts with the opening quote.
pub fn character(text: &str) -> Result<(Value, &str)> {
    let wrong = || Error::Syntax("expected one character in quotes, such as 'a' or '\\n'".into());
    // The first character may be a quote itself.
    let first = if text[1..].starts_with('\\') { 3 } else { 2 };
    let end = first + text.get(first..).and_then(|rest| rest.find('\'')).ok_or_else(wrong)?;
    let code = match &text[1..end] {
        plain if plain.len() == 1 => plain.bytes().next(),
        other => other.strip_prefix('\\').and_then(escape),
    };
    // A `char` has a sign, so '\xff' is -1.
    let code = code.ok_or_else(wrong)? as i8;
    Ok((Value::integer(Type::INT, code.into()), &text[end + 1..]))
}

/// The character that `text` stands for after a backslash.
fn escape(text: &str) -> Option<u8> {
    let named = ESCAPES.iter().find(|&&(name, _)| name == text).map(|&(_, code)| code);
    let (digits, radix) = text.strip_prefix('x').map_or((text, 8), |digits| (digits, 16));
    named.or(u8::from_str_radix(digits, radix).ok())
}
