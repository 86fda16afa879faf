//! The values of numbers, character constants and strings.

use std::iter::Peekable;
use std::str::Chars;

use hirc_source::push_literal_char;

use super::Parser;
use super::ast::ExprKind;
use crate::preprocess::token::{Kind, Token};
use crate::report::Result;
use crate::types::Type;

impl<'a> Parser<'a, '_> {
    pub(super) fn number(&mut self) -> Result<ExprKind<'a>> {
        let token = self.advance();
        let text = self.text(token);
        let (radix, digits) = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &text[2..]),
            [b'0', b'b' | b'B', ..] => (2, &text[2..]),
            [b'0', ..] => (8, text),
            _ => (10, text),
        };
        let exponent = if radix == 16 { b'p' } else { b'e' };
        let floating = digits.bytes().any(|c| c == b'.' || c.to_ascii_lowercase() == exponent);
        let value = if floating { float(text, radix) } else { integer(digits, radix) };
        value.map_err(|fault| self.report.error(token.span, format!("`{text}` {fault}")))
    }

    pub(super) fn character(&mut self) -> Result<ExprKind<'a>> {
        let token = self.advance();
        let ty = character_type(self.text(token));
        let mut bytes = Vec::new();
        self.decode(token, ty, &mut bytes)?;
        let size = ty.scalar_size() as usize;
        let fold = |value: i32, &byte: &u8| value << 8 | i32::from(byte);
        match bytes.len() {
            0 => Err(self.report.error(token.span, "a character constant cannot be empty")),
            1 if self.is_cpp() => Ok(ExprKind::Character((bytes[0] as i8).into(), Type::CHAR)),
            1 => Ok(ExprKind::Character((bytes[0] as i8).into(), Type::INT)),
            length if length == size => {
                Ok(ExprKind::Character(bytes.iter().rev().fold(0, fold).into(), ty))
            }
            length if size == 1 && length <= 4 => {
                let message = "this constant has several bytes; a string needs double quotes";
                self.report.warning(token.span, message);
                Ok(ExprKind::Character(bytes.iter().fold(0, fold).into(), Type::INT))
            }
            _ => {
                let message = "too many characters in a constant; a string needs double quotes";
                Err(self.report.error(token.span, message))
            }
        }
    }

    /// Adjacent strings are one, which is wide if any of them is.
    pub(super) fn string(&mut self) -> Result<ExprKind<'a>> {
        let start = self.at;
        while self.eat(Kind::String) {}
        let types = self.tokens[start..self.at].iter().map(|&t| character_type(self.text(t)));
        let ty = types.max().unwrap_or(Type::CHAR);
        let mut bytes = Vec::new();
        for position in start..self.at {
            self.decode(self.tokens[position], ty, &mut bytes)?;
        }
        Ok(ExprKind::String(self.arena.alloc_slice_copy(&bytes), ty))
    }

    /// Appends the characters between a token's quotes, as units of type `ty`.
    fn decode(&mut self, token: Token, ty: Type, bytes: &mut Vec<u8>) -> Result<()> {
        let text = self.text(token).trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let size = ty.scalar_size() as usize;
        let mut chars = text[1..text.len().max(2) - 1].chars().peekable();
        while let Some(c) = chars.next() {
            let unit = if c == '\\' { escape(&mut chars) } else { Unit::Character(c) };
            let fault = match unit {
                Unit::Unknown(c) => {
                    let message = format!("unknown escape `\\{c}`; a backslash is written `\\\\`");
                    self.report.warning(token.span, message);
                    encode(c, size, bytes);
                    continue;
                }
                Unit::Character(c) => {
                    encode(c, size, bytes);
                    continue;
                }
                Unit::Code(code) if code >> (8 * size) == 0 => {
                    bytes.extend(&code.to_le_bytes()[..size]);
                    continue;
                }
                Unit::Code(_) => "an escape here is too large for one character",
                Unit::Malformed => "an escape here lacks its hexadecimal digits",
            };
            return Err(self.report.error(token.span, fault));
        }
        Ok(())
    }
}

fn character_type(literal: &str) -> Type {
    match literal.as_bytes() {
        [b'L', ..] => Type::INT,
        [b'U', ..] => Type::UINT,
        [b'u', b'"' | b'\'', ..] => Type::USHORT,
        _ => Type::CHAR,
    }
}

fn encode(c: char, size: usize, bytes: &mut Vec<u8>) {
    match size {
        1 => push_literal_char(bytes, c),
        2 => bytes.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| unit.to_le_bytes())),
        _ => bytes.extend(u32::from(c).to_le_bytes()),
    }
}

enum Unit {
    /// Takes as many units as its encoding needs.
    Character(char),
    /// `\x41` or `\101`: exactly one unit.
    Code(u64),
    Unknown(char),
    Malformed,
}

/// What follows a backslash.
fn escape(chars: &mut Peekable<Chars>) -> Unit {
    if chars.peek().is_some_and(|c| c.is_digit(8)) {
        return Unit::Code(take_digits(chars, 8, 3).0);
    }
    let Some(c) = chars.next() else { return Unit::Malformed };
    Unit::Character(match c {
        'a' => '\x07',
        'b' => '\x08',
        'e' | 'E' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        '\\' | '\'' | '"' | '?' => c,
        'x' => {
            let (code, count) = take_digits(chars, 16, usize::MAX);
            return if count > 0 { Unit::Code(code) } else { Unit::Malformed };
        }
        'u' | 'U' => {
            let wanted = if c == 'u' { 4 } else { 8 };
            let (code, count) = take_digits(chars, 16, wanted);
            let named = char::from_u32(code as u32).filter(|_| count == wanted);
            return named.map_or(Unit::Malformed, Unit::Character);
        }
        _ => return Unit::Unknown(c),
    })
}

/// The value of up to `most` digits, and how many there were.
fn take_digits(chars: &mut Peekable<Chars>, radix: u32, most: usize) -> (u64, usize) {
    let digits = std::iter::from_fn(|| chars.next_if(|c| c.is_digit(radix))?.to_digit(radix));
    digits.take(most).fold((0, 0), |(value, count): (u64, usize), digit| {
        (value.saturating_mul(radix.into()).saturating_add(digit.into()), count + 1)
    })
}

type Number<'a> = std::result::Result<ExprKind<'a>, &'static str>;

const MALFORMED: &str = "is not a valid number";

/// An integer has the first type that its suffix allows and that holds it (C99 6.4.4.1).
fn integer<'a>(text: &str, radix: u32) -> Number<'a> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let suffix = &text[digits.len()..];
    let longs = suffix.strip_prefix(['u', 'U']).or(suffix.strip_suffix(['u', 'U']));
    let suffixed_unsigned = longs.is_some();
    let least = match longs.unwrap_or(suffix) {
        "" => Type::INT,
        "l" | "L" => Type::LONG,
        "ll" | "LL" => Type::LLONG,
        _ => return Err(MALFORMED),
    };
    let value = u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "is too large for any integer type",
        _ if radix == 8 && digits.bytes().all(|c| c.is_ascii_digit()) => {
            "starts with 0, so it is octal, and can have only the digits 0 to 7"
        }
        _ => MALFORMED,
    })?;
    let holds = |ty: &Type| {
        let allowed =
            if ty.is_unsigned() { suffixed_unsigned || radix != 10 } else { !suffixed_unsigned };
        let bits = ty.scalar_size() * 8 - u32::from(!ty.is_unsigned());
        *ty >= least && allowed && u128::from(value) >> bits == 0
    };
    let types = [Type::INT, Type::UINT, Type::LONG, Type::ULONG, Type::LLONG];
    let ty = types.into_iter().find(holds).unwrap_or(Type::ULLONG);
    Ok(ExprKind::Int { value, ty, suffixed_unsigned })
}

fn float<'a>(text: &str, radix: u32) -> Number<'a> {
    let (digits, ty) = match text.as_bytes()[text.len() - 1] {
        b'f' | b'F' => (&text[..text.len() - 1], Type::FLOAT),
        b'l' | b'L' => (&text[..text.len() - 1], Type::LDOUBLE),
        _ => (text, Type::DOUBLE),
    };
    // A `float` is rounded once, not by way of `double`.
    let value = match (radix, ty) {
        (16, Type::FLOAT) => hexadecimal(&digits[2..], 24, -149).map(|value| (value as f32).into()),
        (16, _) => hexadecimal(&digits[2..], 53, -1074),
        (_, Type::FLOAT) => digits.parse::<f32>().ok().map(f64::from),
        _ => digits.parse().ok(),
    };
    value.map(|value| ExprKind::Float(value, ty)).ok_or(MALFORMED)
}

/// `1.8p3`, rounded to `precision` bits and to a multiple of two to the power `tiniest`.
fn hexadecimal(text: &str, precision: i64, tiniest: i64) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = 0_u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if mantissa >> 80 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits this far down only break ties.
            (mantissa, exponent) = (mantissa | digit.min(1), exponent + 4);
        }
    }
    let excess = i64::from(128 - mantissa.leading_zeros()) - precision;
    let dropped = excess.max(tiniest - exponent).clamp(0, 100);
    if dropped > 0 {
        let odd = mantissa >> dropped & 1;
        mantissa = (mantissa + (1 << (dropped - 1)) - 1 + odd) >> dropped;
    }
    // Two steps, since the whole power of two may be out of range.
    let exponent = (exponent + dropped).clamp(-2000, 2000) as i32;
    let value = mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2);
    (!whole.is_empty() || !fraction.is_empty()).then_some(value)
}
