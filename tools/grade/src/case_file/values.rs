//! The right-hand sides in `NAME.toml`.

use hirc_source::raw_byte;
use toml::de::{DeTable, DeValue};

use super::{Item, Parsed, Reader};
use crate::{Kind, Number, Shape, Value};

/// The most that `space` may ask for.
const MAX_SPACE: i64 = 16 << 20;

impl Reader<'_> {
    /// value = number | string | array | "{" [ kind "=" value ] [ "space" "=" integer ] "}"
    pub(super) fn value(&self, item: &Item) -> Parsed<Value> {
        let DeValue::Table(table) = item.get_ref() else { return self.plain_value(item, None) };
        let (mut value, mut space) = (None, None);
        for (key, inner) in table {
            let name = &**key.get_ref();
            let kind = Kind::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind);
            match name {
                "space" => match self.integer(inner)? {
                    bytes @ 1..=MAX_SPACE => space = Some(bytes as usize),
                    _ => return Err(self.expected(inner, &format!("1 to {MAX_SPACE} bytes"))),
                },
                _ if kind.is_none() && name != "string" => {
                    let known =
                        [&Kind::NAMES.map(|(name, _)| name)[..], &["string", "space"]].concat();
                    return Err(self.unknown(key.span(), "key", name, &known));
                }
                _ if value.is_some() => {
                    return Err(self.error(key.span(), "a value has only one type"));
                }
                "string" if !inner.get_ref().is_str() => {
                    return Err(self.expected(inner, "a string"));
                }
                _ => value = Some(self.plain_value(inner, kind)?),
            }
        }
        match (value, space) {
            (None, None) => Err(self.expected(item, "a type, as in `{ byte = [1, 2] }`")),
            (None, Some(space)) => Ok(Value { space, ..Value::new(Shape::Many(Vec::new())) }),
            (Some(value), Some(_)) if !value.is_in_memory() => {
                Err(self.error(item.span(), "`space` goes with an array or a string"))
            }
            (Some(value), _) => Ok(Value { space: space.unwrap_or(0), ..value }),
        }
    }

    /// A value to compare with, for which `space` would mean nothing.
    pub(super) fn expected_value(&self, item: &Item) -> Parsed<Value> {
        match self.value(item)? {
            Value { space: 1.., .. } => {
                Err(self.error(item.span(), "`space` cannot be expected: give the contents"))
            }
            value => Ok(value),
        }
    }

    fn plain_value(&self, item: &Item, kind: Option<Kind>) -> Parsed<Value> {
        let shape = match item.get_ref() {
            DeValue::String(text) if text.chars().any(|c| raw_byte(c).is_some()) => {
                let mistake = self.error(item.span(), "this string is not UTF-8");
                return Err(
                    mistake.help("save the file as UTF-8, or give the bytes as `{ byte = [...] }`")
                );
            }
            DeValue::String(text) if kind.is_none() => Shape::Text(text.as_bytes().into()),
            DeValue::Array(items) => Shape::Many(
                items.iter().map(|item| self.fitting(item, kind)).collect::<Parsed<_>>()?,
            ),
            _ => Shape::One(self.fitting(item, kind)?),
        };
        Ok(Value { kind, ..Value::new(shape) })
    }

    fn fitting(&self, item: &Item, kind: Option<Kind>) -> Parsed<Number> {
        // With a type, `{ byte = 'a' }` is a character's code rather than a string.
        let number = match (item.get_ref().as_str().map(str::as_bytes), kind) {
            (Some(&[code]), Some(_)) => Number::Integer(code.into()),
            _ => self.number(item)?,
        };
        match (number, kind) {
            (Number::Real(_), None) => Ok(number),
            _ if kind.unwrap_or(Kind::Word).holds(number) => Ok(number),
            (Number::Real(_), _) => Err(self.expected(item, "a whole number")),
            (_, Some(kind)) => Err(self
                .error(item.span(), format!("{number} does not fit in {} bits", 8 * kind.size()))),
            (_, None) => Err(self
                .error(item.span(), format!("{number} does not fit in 32 bits"))
                .help("for 64 bits, write `{ long = ... }`")),
        }
    }

    fn number(&self, item: &Item) -> Parsed<Number> {
        match item.get_ref() {
            DeValue::Integer(_) => self.integer(item).map(Number::Integer),
            &DeValue::Boolean(truth) => Ok(Number::Integer(truth.into())),
            DeValue::Float(real) => {
                real.as_str().parse().map(Number::Real).map_err(|_| self.expected(item, "a number"))
            }
            DeValue::Array(_) => Err(self
                .error(item.span(), "an array of arrays is not supported")
                .help("write a matrix as one array, row after row")),
            _ => Err(self.expected(item, "a number")),
        }
    }

    /// A number that is not negative.
    pub(super) fn amount(&self, item: &Item) -> Parsed<f64> {
        match self.number(item) {
            Ok(Number::Integer(integer @ 0..)) if !item.get_ref().is_bool() => Ok(integer as f64),
            Ok(Number::Real(real)) if (0.0..=i64::MAX as f64).contains(&real) => Ok(real),
            _ => Err(self.expected(item, "a number, 0 or more")),
        }
    }

    pub(super) fn integer(&self, item: &Item) -> Parsed<i64> {
        let digits =
            item.get_ref().as_integer().ok_or_else(|| self.expected(item, "a whole number"))?;
        let too_large = |_| self.error(item.span(), "this number does not fit in 64 bits");
        i64::from_str_radix(digits.as_str(), digits.radix()).map_err(too_large)
    }

    pub(super) fn string<'a>(&self, item: &'a Item, what: &str) -> Parsed<&'a str> {
        item.get_ref().as_str().ok_or_else(|| self.expected(item, what))
    }

    pub(super) fn array<'a, 'i>(&self, item: &'a Item<'i>, what: &str) -> Parsed<&'a [Item<'i>]> {
        item.get_ref().as_array().map(|items| &items[..]).ok_or_else(|| self.expected(item, what))
    }

    pub(super) fn table<'a, 'i>(&self, item: &'a Item<'i>, what: &str) -> Parsed<&'a DeTable<'i>> {
        item.get_ref().as_table().ok_or_else(|| self.expected(item, what))
    }
}
