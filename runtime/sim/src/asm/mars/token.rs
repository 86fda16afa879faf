//! MARS's tokens. It cuts a line into words first, and then asks what each word is.

use super::forms;
use super::lines::Origin;
use crate::Register;
use crate::asm::lexer::spelling;
use crate::isa::register::NAMES;

pub const DIRECTIVES: &str = ".data .text .word .ascii .asciiz .byte .align .half .space .double \
    .float .extern .kdata .ktext .globl .set .eqv .macro .end_macro .include";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Comment,
    /// One of `( ) : + -`.
    Mark(u8),
    /// A macro's `%name`.
    Parameter,
    Register(u8),
    Float(u8),
    Integer(i32),
    Real,
    /// The name of an instruction.
    Operator,
    Directive,
    String,
    Identifier,
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Vec<u8>,
    /// From 1, in the line as it is after any substitution.
    pub column: usize,
    pub origin: Origin,
}

impl Token {
    pub fn shown(&self) -> String {
        String::from_utf8_lossy(&self.text).into_owned()
    }

    pub fn lower_case(&self) -> String {
        self.shown().to_ascii_lowercase()
    }

    /// An instruction's name will do for a label.
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Identifier | Kind::Operator)
    }
}

pub fn tokenize(line: &[u8], origin: Origin) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::<Token>::new(), 0);
    while let Some(&first) = line.get(start) {
        let rest = &line[start..];
        // After a label, as in `table+4`, a sign is a token of its own.
        let is_sign = rest.get(1).is_some_and(u8::is_ascii_digit)
            && tokens.last().is_none_or(|last| last.kind != Kind::Identifier);
        let length = match first {
            b' ' | b'\t' | b',' => {
                start += 1;
                continue;
            }
            b'#' => rest.len(),
            b'+' | b'-' if is_sign => word_length(rest, 1),
            b'+' | b'-' | b':' | b'(' | b')' => 1,
            b'"' => {
                let closing = rest.windows(2).position(|pair| pair[0] != b'\\' && pair[1] == b'"');
                closing.map_or(rest.len(), |before| before + 2)
            }
            b'\'' => character_length(rest),
            _ => word_length(rest, 1),
        };
        let word = &rest[..length];
        let text = character(word).map_or_else(|| word.to_vec(), |code| code.to_string().into());
        tokens.push(Token { kind: classify(&text), text, column: start + 1, origin });
        start += length;
    }
    tokens
}

/// The length of the word that `text` starts with, whose first `known` bytes belong to it.
fn word_length(text: &[u8], known: usize) -> usize {
    let ends = |&at: &usize| match text[at - 1..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => false,
        _ => b"# \t,+-:()\"'".contains(&text[at]),
    };
    (known..text.len()).find(ends).unwrap_or(text.len())
}

/// The length of what MARS takes for a character in quotes, rightly written or not.
fn character_length(text: &[u8]) -> usize {
    match text {
        [_] | [_, _] => word_length(text, 1),
        [_, b'\'', ..] => word_length(text, 2),
        [_, plain, b'\'', ..] if *plain != b'\\' => 3,
        [_, _, _] => 3,
        [_, _, _, b'\'', ..] | [_, _, _, _] | [_, _, _, _, _] => 4,
        [_, _, _, _, b'\'', ..] => 5,
        _ => 6,
    }
}

/// The byte that a backslash and `letter` stand for.
pub fn escape(letter: u8) -> Option<u8> {
    b"'\"\\ntbrf0".iter().position(|&known| known == letter).map(|at| b"'\"\\\n\t\x08\r\x0c\0"[at])
}

fn character(word: &[u8]) -> Option<u8> {
    match *word.strip_prefix(b"'")?.strip_suffix(b"'")? {
        [b'\\', letter] => escape(letter),
        [b'\\', a, b, c] => u8::from_str_radix(str::from_utf8(&[a, b, c]).ok()?, 8).ok(),
        [plain] if plain != b'\\' => Some(plain),
        _ => None,
    }
}

fn classify(text: &[u8]) -> Kind {
    match *text {
        [b'#', ..] => return Kind::Comment,
        [b'"', ..] => return Kind::String,
        [b'%', _, ..] => return Kind::Parameter,
        [mark @ (b'(' | b')' | b':' | b'+' | b'-')] => return Kind::Mark(mark),
        _ => {}
    }
    let word = spelling(text);
    let is_part = |letter: char| letter.is_alphabetic() || "_.$".contains(letter);
    match (register(&word), integer(&word)) {
        (Some(Register::Integer(number)), _) => Kind::Register(number),
        (Some(Register::Float(number)), _) => Kind::Float(number),
        (_, Some(value)) => Kind::Integer(value),
        _ if real(&word).is_some() => Kind::Real,
        _ if forms::of(&word.to_ascii_lowercase()).is_some() => Kind::Operator,
        _ if DIRECTIVES.split(' ').any(|known| known.eq_ignore_ascii_case(&word)) => {
            Kind::Directive
        }
        _ if word.starts_with(is_part)
            && word.chars().all(|c| is_part(c) || c.is_ascii_digit()) =>
        {
            Kind::Identifier
        }
        _ => Kind::Invalid,
    }
}

/// The register that MARS takes `name` for. Its number may be written in any base.
pub fn register(name: &str) -> Option<Register> {
    let numbered = |digits| u8::try_from(integer(digits)?).ok().filter(|&number| number < 32);
    let bare = name.strip_prefix('$')?;
    let named = NAMES.iter().position(|known| *known == bare).map(|number| number as u8);
    let float = || numbered(bare.strip_prefix('f')?).map(Register::Float);
    numbered(bare).or(named).map(Register::Integer).or_else(float)
}

/// A signed integer as Java writes one: in decimal, in hexadecimal or, after a 0, in octal.
pub fn decode(text: &str) -> Option<i32> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'#', ..] => (16, &unsigned[1..]),
        [b'0', _, ..] => (8, &unsigned[1..]),
        _ => (10, unsigned),
    };
    let size =
        i64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with(['+', '-']))?;
    (if text.starts_with('-') { -size } else { size }).try_into().ok()
}

/// An integer as MARS reads one: also eight hexadecimal digits, and decimal digits that wrap around.
pub fn integer(text: &str) -> Option<i32> {
    decode(text).or_else(|| match text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] if digits.len() == 8 && digits[0] != b'+' => {
            u32::from_str_radix(&text[2..], 16).ok().map(|word| word as i32)
        }
        digits => digits.iter().try_fold(0_i32, |value, digit| {
            Some(value.wrapping_mul(10).wrapping_add(char::from(*digit).to_digit(10)? as i32))
        }),
    })
}

/// A real number as Java writes one.
pub fn real(text: &str) -> Option<f64> {
    let digits = text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text);
    let is_number = digits.bytes().all(|byte| byte.is_ascii_digit() || b".eE+-".contains(&byte));
    digits.parse().ok().filter(|_| is_number || matches!(text, "NaN" | "Infinity"))
}
