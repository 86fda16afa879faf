//! The values of numbers, characters and strings, which the three flavors read differently.

use super::Flavor;
use super::lexer::Kind;
use super::report::excerpt;

pub fn number(text: &str, flavor: Flavor) -> Result<Kind, String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', _, ..] => (2, &text[2..]),
        [b'0', ..] if flavor != Flavor::Spim && !text.contains(['8', '9']) => (8, text),
        _ => (10, text),
    };
    if let Ok(value) = u64::from_str_radix(digits, radix) {
        return Ok(Kind::Integer(value as i64));
    }
    let numbered = text.strip_suffix(['b', 'f']).filter(|number| is_digits(number));
    if let Some(number) = numbered.and_then(|number| number.parse().ok()) {
        return Ok(Kind::Numbered { number, forward: text.ends_with('f') });
    }
    text.parse()
        .map(Kind::Real)
        .map_err(|_| format!("`{}` is not a number", excerpt(text.as_bytes())))
}

/// The length of the quoted text that `text` starts with, both quotes included.
pub fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut index = 1;
    while *text.get(index)? != text[0] {
        index += if text[index] == b'\\' { 2 } else { 1 };
    }
    Some(index + 1)
}

/// The value of `'a'`, `'\n'` or `'\101'`.
pub fn character(quoted: &[u8]) -> Result<i64, String> {
    let bytes = if quoted.len() > 2 { string(quoted, Flavor::Gnu).0 } else { Vec::new() };
    let text = String::from_utf8_lossy(&bytes);
    match (&bytes[..], &text.chars().collect::<Vec<_>>()[..]) {
        (&[byte], _) => Ok(byte.into()),
        (_, &[character]) => Ok(u32::from(character).into()),
        _ => Err("single quotes must hold exactly one character".to_owned()),
    }
}

/// The bytes of a quoted string, and a warning if an escape does not mean what it would in C.
pub fn string(quoted: &[u8], flavor: Flavor) -> (Vec<u8>, Option<&'static str>) {
    let mut rest = &quoted[1..quoted.len() - 1];
    let (mut bytes, mut warning) = (Vec::with_capacity(rest.len()), None);
    while let [first, after @ ..] = rest {
        rest = after;
        if *first != b'\\' || rest.is_empty() {
            bytes.push(*first);
            continue;
        }
        if flavor == Flavor::Mars
            && matches!(rest, [b'0', b'0'..=b'7', ..] | [b'1'..=b'7' | b'x', ..])
        {
            warning =
                Some("MARS has no octal or hexadecimal escapes, so the digits are kept as text");
        }
        let (byte, length) = escape(rest, flavor);
        bytes.push(byte);
        rest = &rest[length..];
    }
    (bytes, warning)
}

/// The byte for an escape, and how much of `text`, which follows the backslash, it takes.
fn escape(text: &[u8], flavor: Flavor) -> (u8, usize) {
    let digits = |skip: usize, radix: u32, most: usize| {
        let values =
            text[skip..].iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        values.fold((0u8, skip), |(value, length), digit| {
            (value.wrapping_mul(radix as u8).wrapping_add(digit as u8), length + 1)
        })
    };
    match (text[0], flavor) {
        (b'n', _) => (b'\n', 1),
        (b't', _) => (b'\t', 1),
        (b'"', _) => (b'"', 1),
        (b'0'..=b'7', Flavor::Spim | Flavor::Gnu) => digits(0, 8, 3),
        (b'X', Flavor::Spim) | (b'x', Flavor::Gnu) => digits(1, 16, 2),
        // SPIM keeps the backslash of every other escape.
        (_, Flavor::Spim) => (b'\\', 0),
        (b'0', _) => (0, 1),
        (b'r', _) => (b'\r', 1),
        (b'b', _) => (8, 1),
        (b'f', _) => (12, 1),
        (other, _) => (other, 1),
    }
}
