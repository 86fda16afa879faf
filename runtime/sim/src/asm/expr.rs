//! Expressions, folded as they are built so that only those that name a label stay trees.

use std::rc::Rc;

use super::lexer::{Name, Span};
use crate::layout;

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(i64),
    /// An address that is known already: the value of `.`.
    Address(u32),
    Symbol(Name, Span),
    Part(Part, Rc<Expr>),
    Binary(Binary, Rc<(Expr, Expr)>),
}

/// A 16-bit piece of a 32-bit value.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// For `lui` before an `ori` of `Lower`.
    Upper,
    Lower,
    /// For `lui` before the addition of `Low`, which is signed.
    High,
    Low,
    /// The distance from `$gp`.
    FromGp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

/// A value, and how many addresses were added to make it, less those subtracted. It is a plain number if
/// that is zero.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub number: i64,
    pub addresses: i32,
}

impl Value {
    pub fn plain(number: i64) -> Self {
        Self { number, addresses: 0 }
    }

    pub fn address(address: u32) -> Self {
        Self { number: address.into(), addresses: 1 }
    }
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    Undefined(Name, Span),
    DivisionByZero,
}

impl Part {
    fn of(self, value: i64) -> i64 {
        match self {
            Self::Upper => value >> 16 & 0xffff,
            Self::Lower => value & 0xffff,
            Self::High => value.wrapping_add(0x8000) >> 16 & 0xffff,
            Self::Low => (value as i16).into(),
            Self::FromGp => value.wrapping_sub(layout::GLOBAL_POINTER.into()),
        }
    }
}

impl Binary {
    /// The operator for a mark, and how tightly it binds, as in C.
    pub fn of_mark(mark: u8) -> Option<(Self, u8)> {
        Some(match mark {
            b'|' => (Self::Or, 1),
            b'^' => (Self::Xor, 2),
            b'&' => (Self::And, 3),
            b'<' => (Self::ShiftLeft, 4),
            b'>' => (Self::ShiftRight, 4),
            b'+' => (Self::Add, 5),
            b'-' => (Self::Subtract, 5),
            b'*' => (Self::Multiply, 6),
            b'/' => (Self::Divide, 6),
            b'%' => (Self::Remainder, 6),
            _ => return None,
        })
    }

    fn apply(self, left: i64, right: i64) -> Option<i64> {
        let distance = u32::try_from(right).unwrap_or(u32::MAX);
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::ShiftLeft => left.unbounded_shl(distance),
            Self::ShiftRight => left.unbounded_shr(distance),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        })
    }
}

impl Expr {
    pub fn binary(op: Binary, left: Self, right: Self) -> Self {
        let folded =
            left.constant().zip(right.constant()).and_then(|(left, right)| op.apply(left, right));
        folded.map_or_else(|| Self::Binary(op, Rc::new((left, right))), Self::Constant)
    }

    pub fn plus(&self, amount: i64) -> Self {
        if amount == 0 {
            self.clone()
        } else {
            Self::binary(Binary::Add, self.clone(), Self::Constant(amount))
        }
    }

    pub fn part(&self, part: Part) -> Self {
        self.constant().map_or_else(
            || Self::Part(part, Rc::new(self.clone())),
            |value| Self::Constant(part.of(value)),
        )
    }

    pub fn constant(&self) -> Option<i64> {
        if let Self::Constant(value) = *self { Some(value) } else { None }
    }

    /// The constant, if it is one that a sign-extended 16-bit field holds.
    pub fn signed(&self) -> Option<i16> {
        self.constant()?.try_into().ok()
    }

    /// The constant, if it is one that a zero-extended 16-bit field holds.
    pub fn unsigned(&self) -> Option<u16> {
        self.constant()?.try_into().ok()
    }

    /// The same with a constant for each name that `lookup` knows as a plain number.
    pub fn with_numbers(&self, lookup: &impl Fn(Name) -> Option<Value>) -> Self {
        match self {
            Self::Symbol(name, _) if let Some(Value { number, addresses: 0 }) = lookup(*name) => {
                Self::Constant(number)
            }
            Self::Binary(op, sides) => {
                Self::binary(*op, sides.0.with_numbers(lookup), sides.1.with_numbers(lookup))
            }
            _ => self.clone(),
        }
    }

    pub fn evaluate(&self, lookup: &impl Fn(Name) -> Option<Value>) -> Result<Value, Unknown> {
        Ok(match self {
            Self::Constant(number) => Value::plain(*number),
            Self::Address(address) => Value::address(*address),
            Self::Symbol(name, span) => lookup(*name).ok_or(Unknown::Undefined(*name, *span))?,
            Self::Part(part, whole) => Value::plain(part.of(whole.evaluate(lookup)?.number)),
            Self::Binary(op, sides) => {
                let (left, right) = (sides.0.evaluate(lookup)?, sides.1.evaluate(lookup)?);
                let number = op.apply(left.number, right.number).ok_or(Unknown::DivisionByZero)?;
                let addresses = match op {
                    Binary::Add => left.addresses.saturating_add(right.addresses),
                    Binary::Subtract => left.addresses.saturating_sub(right.addresses),
                    _ => i32::from(left.addresses != 0 || right.addresses != 0),
                };
                Value { number, addresses }
            }
        })
    }
}
