//! C's operators, on the values of expressions.

use crate::error::{Error, Result};
use crate::evaluate::Context;
use crate::syntax::{Binary, Unary};
use crate::value::{Type, Value, extend};

impl Context<'_> {
    pub fn unary(&self, op: Unary, operand: Value) -> Result<Value> {
        let promoted = common_type(&operand.ty, &Type::INT);
        Ok(match (op, &operand.ty) {
            (Unary::Negate, &Type::Float { size }) => Value::real(size, -self.real(&operand)?),
            (Unary::Negate, _) => Value::integer(promoted, self.integer(&operand)?.wrapping_neg()),
            (Unary::Complement, _) => Value::integer(promoted, !self.integer(&operand)?),
            (Unary::Not, _) => Value::integer(Type::INT, (self.real(&operand)? == 0.0).into()),
            // In assembly any number may be an address, and then it is that of a word.
            (Unary::Contents, ty) => Value::at(
                ty.target().filter(|ty| *ty != Type::Opaque).unwrap_or(Type::INT),
                self.address(&operand)?,
            ),
            (Unary::Address, Type::Label) => {
                Value::integer(Type::Pointer(Type::Opaque.into()), operand.place()?.into())
            }
            (Unary::Address, ty) => {
                Value::integer(Type::Pointer(ty.clone().into()), operand.place()?.into())
            }
        })
    }

    pub fn binary(&self, op: Binary, left: Value, right: Value) -> Result<Value> {
        match (op, left.ty.target(), right.ty.target()) {
            (Binary::Repeat, ..) => {
                let count = u32::try_from(self.integer(&right)?)
                    .map_err(|_| Error::Arithmetic("the count after `@` cannot be negative"))?;
                Ok(Value::at(Type::Array(left.ty.clone().into(), Some(count)), left.place()?))
            }
            (Binary::Add, None, Some(_)) => self.binary(op, right, left),
            (Binary::Add | Binary::Subtract, Some(target), None) => {
                let distance = self.integer(&right)?.wrapping_mul(target.size().into());
                let address = integer_operation(op, self.integer(&left)?, distance)?;
                Ok(Value::integer(Type::Pointer(target.into()), address))
            }
            (Binary::Subtract, Some(target), Some(_)) => Ok(Value::integer(
                Type::INT,
                (self.integer(&left)? - self.integer(&right)?) / i64::from(target.size().max(1)),
            )),
            _ => self.arithmetic(op, &left, &right),
        }
    }

    fn arithmetic(&self, op: Binary, left: &Value, right: &Value) -> Result<Value> {
        let is_shift = matches!(op, Binary::ShiftLeft | Binary::ShiftRight);
        let ty = common_type(&left.ty, if is_shift { &Type::INT } else { &right.ty });
        let Type::Int { size, signed } = ty else {
            let (left, right) = (self.real(left)?, self.real(right)?);
            return match (op, compare(op, left, right)) {
                (_, Some(truth)) => Ok(truth),
                (Binary::Add, _) => Ok(Value::real(8, left + right)),
                (Binary::Subtract, _) => Ok(Value::real(8, left - right)),
                (Binary::Multiply, _) => Ok(Value::real(8, left * right)),
                (Binary::Divide, _) => Ok(Value::real(8, left / right)),
                _ => Err(Error::Operand("that operator needs integers")),
            };
        };
        let widen = |value| {
            self.integer(value)
                .map(|value| extend(value as u64, 8 * size, signed))
                .map(|value| if signed { value.into() } else { i128::from(value as u64) })
        };
        let (left, right): (i128, i128) = (widen(left)?, widen(right)?);
        compare(op, left, right)
            .map_or_else(|| Ok(Value::integer(ty, integer_operation(op, left, right)?)), Ok)
    }
}

/// C's usual arithmetic conversions, with every floating type taken as `double`.
fn common_type(left: &Type, right: &Type) -> Type {
    let rank = |ty: &Type| match *ty {
        Type::Float { .. } => None,
        Type::Int { size: size @ 4.., signed } => Some((size, !signed)),
        Type::Int { .. } | Type::Label => Some((4, false)),
        _ => Some((4, true)),
    };
    let both = rank(left).zip(rank(right)).map(|(left, right)| left.max(right));
    both.map_or(Type::DOUBLE, |(size, unsigned)| Type::Int { size, signed: !unsigned })
}

fn compare<T: PartialOrd>(op: Binary, left: T, right: T) -> Option<Value> {
    let truth = match op {
        Binary::Equal => left == right,
        Binary::NotEqual => left != right,
        Binary::Less => left < right,
        Binary::LessOrEqual => left <= right,
        Binary::Greater => left > right,
        Binary::GreaterOrEqual => left >= right,
        _ => return None,
    };
    Some(Value::integer(Type::INT, truth.into()))
}

fn integer_operation(op: Binary, left: impl Into<i128>, right: impl Into<i128>) -> Result<i64> {
    let (left, right) = (left.into(), right.into());
    Ok(match op {
        Binary::Divide | Binary::Remainder if right == 0 => {
            return Err(Error::Arithmetic("division by zero"));
        }
        Binary::Divide => left / right,
        Binary::Remainder => left % right,
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left.wrapping_mul(right),
        Binary::ShiftLeft => left.unbounded_shl(right as u32),
        Binary::ShiftRight => left.unbounded_shr(right as u32),
        Binary::And => left & right,
        Binary::Or => left | right,
        _ => left ^ right,
    } as i64)
}
