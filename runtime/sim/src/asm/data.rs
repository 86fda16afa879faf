//! The directives that lay down values: `.word`, `.float`, `.asciiz` and their kin.

use super::expr::Expr;
use super::lexer::{Kind, Span};
use super::link::{Fixup, Target};
use super::operand::{self, Cursor};
use super::{Assembler, Flavor, Parsed, Problem, literal};

/// The most copies that `value : count` makes.
const MAX_REPETITIONS: u32 = 1 << 24;

/// What each value of a list is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Integer { size: u32, aligned: bool },
    Float,
    Double,
    String { terminated: bool },
}

impl Item {
    /// Whether a line that starts with a name can continue the list.
    pub fn takes_names(self) -> bool {
        matches!(self, Self::Integer { .. })
    }

    fn alignment(self) -> u32 {
        match self {
            Self::Integer { size, aligned: true } => size,
            Self::Float => 4,
            Self::Double => 8,
            _ => 1,
        }
    }
}

impl Assembler<'_> {
    /// list = { value [":" count] }
    pub(super) fn data_list(&mut self, item: Item, cursor: &mut Cursor) -> Parsed<()> {
        (self.unit.list, self.unit.last_list) = (Some(item), Some(item));
        if self.segments.self_aligning {
            self.align(item.alignment(), cursor.last)?;
        }
        while cursor.has_more() {
            let start = cursor.here();
            let bytes = match item {
                Item::Integer { size, .. } => {
                    let value = self.expression(cursor)?;
                    let Some(number) = value.constant() else {
                        self.deferred_integer(value, size, start.to(cursor.last), cursor)?;
                        continue;
                    };
                    self.integer_bytes(number, size, start.to(cursor.last))?
                }
                Item::Float => self.float_value(cursor)?.to_le_bytes().to_vec(),
                Item::Double => self.real_value(cursor)?.to_le_bytes().to_vec(),
                Item::String { terminated } => self.string_bytes(terminated, cursor)?,
            };
            let count = self.repetitions(cursor)?;
            if bytes.len() as u64 * u64::from(count) > 8 * u64::from(MAX_REPETITIONS) {
                return Err(Problem::new(start, "a repeated string may fill 128 MiB at most"));
            }
            if count > 1 && bytes.iter().all(|&byte| byte == 0) {
                self.space(bytes.len() as u64 * u64::from(count), start)?;
            } else {
                self.append(&bytes.repeat(count as usize), start)?;
            }
        }
        self.check_spim_data(cursor.last)
    }

    /// Values with no directive. MARS stores them as the last list's were, or as words.
    pub(super) fn bare_data(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let item = self.unit.last_list.unwrap_or(Item::Integer { size: 4, aligned: true });
        let problem = Problem::new(
            cursor.here(),
            "these values have no directive, so they are stored as MARS would",
        );
        self.report.warn(problem.help("put `.word`, `.byte` or `.asciiz` before them"));
        self.data_list(item, cursor)
    }

    fn repetitions(&mut self, cursor: &mut Cursor) -> Parsed<u32> {
        if cursor.eat(b':') { self.constant(cursor, 1..=MAX_REPETITIONS) } else { Ok(1) }
    }

    pub(super) fn deferred_integer(
        &mut self,
        value: Expr,
        size: u32,
        span: Span,
        cursor: &mut Cursor,
    ) -> Parsed<()> {
        let count = self.repetitions(cursor)?;
        let address = self.append(&vec![0; (size * count) as usize], span)?;
        self.fixups.push(Fixup {
            target: Target::Data { address, size, count },
            value,
            unit: self.unit.index,
            span,
        });
        Ok(())
    }

    /// As in MARS, a value too wide for a byte or a half is cut, with a warning.
    pub(super) fn integer_bytes(&mut self, number: i64, size: u32, span: Span) -> Parsed<Vec<u8>> {
        let bits = size * 8;
        let word = operand::fit(number, bits.max(32))
            .ok_or_else(|| operand::too_wide(number, bits, span))?;
        if operand::fit((word as i32).into(), bits).is_none() {
            self.report
                .warn(operand::too_wide(number, bits, span).help("only its low bits are kept"));
        }
        Ok(number.to_le_bytes()[..size as usize].to_vec())
    }

    fn float_value(&mut self, cursor: &mut Cursor) -> Parsed<f32> {
        let (start, value) = (cursor.here(), self.real_value(cursor)?);
        if value.is_finite() && (value as f32).is_infinite() {
            let problem = Problem::new(start.to(cursor.last), "this is too large for a float");
            self.report.warn(problem.help("it becomes infinity; use `.double`"));
        }
        Ok(value as f32)
    }

    pub(super) fn real_value(&mut self, cursor: &mut Cursor) -> Parsed<f64> {
        if let Some(value) = operand::real(cursor) {
            return Ok(value);
        }
        let is_negative = cursor.peek(0) == Some(Kind::Mark(b'-'));
        if let Some(Kind::Name(name)) = cursor.peek(is_negative.into())
            && let Ok(special) = self.names[name].parse::<f64>()
        {
            cursor.eat(b'-');
            cursor.advance();
            return Ok(if is_negative { -special } else { special });
        }
        let start = cursor.here();
        let integer = self.expression(cursor)?.constant();
        let span = start.to(cursor.last);
        let integer = integer.ok_or_else(|| Problem::new(span, "expected a number"))?;
        // A zero in front makes an integer octal, but not a real number.
        let written = self.sources[span.file as usize].text.get(span.range());
        let decimal = written.and_then(|text| str::from_utf8(text).ok()?.parse::<i64>().ok());
        Ok(decimal.unwrap_or(integer) as f64)
    }

    fn string_bytes(&mut self, terminated: bool, cursor: &mut Cursor) -> Parsed<Vec<u8>> {
        let Some(Kind::String) = cursor.peek(0) else {
            return Err(cursor.expected("a string in double quotes"));
        };
        cursor.advance();
        let quoted = &self.sources[cursor.last.file as usize].text[cursor.last.range()];
        let (mut bytes, warning) = literal::string(quoted, self.unit.flavor);
        if literal::quoted_length(quoted).is_none() {
            let message =
                "this string has no closing quote, so its last character is lost, as in MARS";
            self.report.warn(Problem::new(cursor.last, message).help("end it with `\"`"));
        }
        if let Some(warning) = warning {
            self.report
                .warn(Problem::new(cursor.last, warning).help("use `.byte`, or the SPIM dialect"));
        }
        bytes.extend(terminated.then_some(0));
        Ok(bytes)
    }

    /// `.space size [, fill]`
    pub(super) fn space_directive(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let span = cursor.last;
        let size = self.constant(cursor, 0..=u32::MAX)?;
        let fill = if self.unit.flavor == Flavor::Gnu && cursor.has_more() {
            self.constant(cursor, 0..=255)?
        } else {
            0
        };
        match fill {
            0 => self.space(size.into(), span),
            _ if size > MAX_REPETITIONS => {
                Err(Problem::new(span, "a filled space may be 16 MiB at most"))
            }
            _ => self.append(&vec![fill as u8; size as usize], span),
        }?;
        Ok(())
    }
}
