//! SPIM's tokens.

use rustc_hash::FxHashMap;

use super::grammar;
use crate::asm::lexer::Span;
use crate::asm::report::excerpt;
use crate::asm::{Parsed, Problem};
use crate::isa::register;

pub type Constants<'t> = FxHashMap<&'t [u8], i32>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An instruction or a directive, whose name no label may have.
    Keyword,
    Name,
    Register(u8),
    Float,
    Integer(i32),
    Real,
    String,
    /// A character with a backslash, which SPIM 8 reads and then drops.
    Escape,
    Mark(u8),
}

#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t [u8],
    pub span: Span,
}

impl Token<'_> {
    pub fn shown(&self) -> String {
        excerpt(self.text)
    }
}

/// Takes the tokens up to a `;`, or to the end, from the start of `rest`.
pub fn statement<'t>(
    source: &'t [u8],
    rest: &mut Span,
    constants: &Constants,
) -> Parsed<Vec<Token<'t>>> {
    let mut tokens = Vec::new();
    while let text @ [first, ..] = &source[rest.range()] {
        let (length, kind) = match first {
            b'#' => (text.len(), None),
            b' ' | b'\t' | b',' | b';' => (1, None),
            _ => token(text, constants).map(|(length, kind)| (length, Some(kind))).map_err(
                |(message, help)| {
                    Problem::new(Span { end: rest.start + 1, ..*rest }, message).help(help)
                },
            )?,
        };
        let span = Span { end: rest.start + length, ..*rest };
        tokens.extend(kind.map(|kind| Token { kind, text: &text[..length], span }));
        rest.start += length;
        if *first == b';' {
            break;
        }
    }
    Ok(tokens)
}

/// A message and its help.
type Complaint = (String, &'static str);

/// The length and kind of the token that `text` starts with.
fn token(text: &[u8], constants: &Constants) -> Result<(usize, Kind), Complaint> {
    Ok(match *text {
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => real(text).unwrap_or_else(|| integer(text)),
        [b'+', ..] => real(text).unwrap_or((1, Kind::Mark(b'+'))),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | b'$', ..] => name(text, constants),
        [b'"', ..] => (string_length(text)?, Kind::String),
        [b'\'', b'\\', _, b'\'', ..] => (4, Kind::Escape),
        [b'\'', character, b'\'', ..] => (3, Kind::Integer(character.into())),
        [b'?', ..] => (1, Kind::Name),
        [mark @ (b':' | b'(' | b')' | b'-' | b'>' | b'='), ..] => (1, Kind::Mark(mark)),
        _ => {
            let message = format!("it does not know the character `{}`", text[0].escape_ascii());
            return Err((message, "write plain numbers and labels, and start a comment with `#`"));
        }
    })
}

/// Where the run of bytes that starts at `start` and passes `test` ends.
fn run_end(text: &[u8], start: usize, test: impl Fn(&u8) -> bool) -> usize {
    start + text[start..].iter().take_while(|byte| test(byte)).count()
}

fn integer(text: &[u8]) -> (usize, Kind) {
    let sign = usize::from(text[0] == b'-');
    let is_hex = matches!(text[sign..], [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit());
    let (start, radix) = if is_hex { (sign + 2, 16) } else { (sign, 10) };
    let digits = text[start..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (end, size) = digits.fold((start, 0_u32), |(end, size), digit| {
        (end + 1, size.wrapping_mul(radix).wrapping_add(digit))
    });
    (end, Kind::Integer(if sign == 1 { size.wrapping_neg() } else { size } as i32))
}

/// A real number needs a digit and then a point, and takes only a small `e`.
fn real(text: &[u8]) -> Option<(usize, Kind)> {
    let start = usize::from(!text[0].is_ascii_digit());
    let point = run_end(text, start, u8::is_ascii_digit);
    (point > start && text.get(point) == Some(&b'.')).then(|| {
        let mut end = run_end(text, point + 1, u8::is_ascii_digit);
        for optional in [&b"e"[..], b"+-"] {
            end += usize::from(text.get(end).is_some_and(|byte| optional.contains(byte)));
        }
        (run_end(text, end, u8::is_ascii_digit), Kind::Real)
    })
}

fn name(text: &[u8], constants: &Constants) -> (usize, Kind) {
    let length = run_end(text, 1, |byte| byte.is_ascii_alphanumeric() || b"_.".contains(byte));
    let word = str::from_utf8(&text[..length]).unwrap_or_default();
    let bare = word.strip_prefix('$').unwrap_or_default();
    let kind = match (register::integer(bare), constants.get(word.as_bytes())) {
        (Some(number), _) => Kind::Register(number),
        _ if register::float(bare).is_some() => Kind::Float,
        _ if grammar::is_keyword(word) => Kind::Keyword,
        (_, Some(&value)) => Kind::Integer(value),
        _ => Kind::Name,
    };
    (length, kind)
}

fn string_length(text: &[u8]) -> Result<usize, Complaint> {
    // SPIM takes the longest reading, in which every quote before the last follows a backslash.
    let quotes = || (1..text.len()).filter(|&at| text[at] == b'"');
    let end = quotes().find(|&at| text[at - 1] != b'\\').or_else(|| quotes().next_back());
    let end = end.ok_or(("this string has no closing quote".to_owned(), "end it with `\"`"))?;
    let is_short = |at: usize| match text[at..end] {
        [b'\\', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] => false,
        [b'\\', b'0'..=b'3', ..] => true,
        _ => false,
    };
    if (1..end).any(is_short) {
        return Err(("an octal escape needs three digits".into(), "write `\\000` for `\\0`"));
    }
    Ok(end + 1)
}
