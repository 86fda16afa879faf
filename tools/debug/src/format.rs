//! Values as text, in the manner of GDB.

use crate::command::{Format, Style};
use crate::error::Result;
use crate::evaluate::Context;
use crate::event::Reading;
use crate::syntax;
use crate::value::{Form, Type, Value, extend};
use crate::variables::Scope;

/// The most elements, fields or characters that one value shows.
const MAX_SHOWN: usize = 200;
/// A run of equal elements at least this long is shown once, with a count.
const MIN_REPEATS: usize = 10;
/// The most elements of one array that are looked at.
const MAX_READ: u32 = 1 << 16;

impl Context<'_> {
    /// The value of an expression that takes its names from `scope`.
    pub fn reading(&self, style: Style, text: &str, scope: Scope) -> Result<Reading> {
        let value = self.evaluate_sized(&syntax::parse(text, scope)?.expr, style)?;
        Ok(Reading { name: text.into(), value: Ok(self.show(&value, style.format)?) })
    }

    pub fn show(&self, value: &Value, format: Format) -> Result<String> {
        self.show_within(value, format, &mut { MAX_SHOWN })
    }

    /// A value for a list of arguments, where an array or a structure would take too much room.
    pub fn show_briefly(&self, value: &Value) -> Result<String> {
        match value.ty {
            Type::Array(_, Some(_)) | Type::Record { .. } => Ok("...".into()),
            _ => self.show(value, Format::Natural),
        }
    }

    fn show_within(&self, value: &Value, format: Format, budget: &mut usize) -> Result<String> {
        let is_text =
            |ty: &Type| matches!(ty, Type::Int { size: 1, .. }) && format == Format::Natural;
        match (&value.ty, value.form) {
            (Type::Array(element, Some(length)), Form::At(address)) if is_text(element) => {
                Ok(self.string(address, *length)?.0)
            }
            (Type::Array(element, Some(length)), Form::At(address)) if format != Format::String => {
                self.array(element, address, *length, format, budget)
            }
            (&Type::Record { id, .. }, Form::At(address)) => {
                // A member that is a reference may lead back here, so the budget is spent first.
                *budget = budget.saturating_sub(1);
                let mut parts = Vec::new();
                for field in self.fields(id) {
                    if *budget == 0 {
                        parts.push("...".to_owned());
                        break;
                    }
                    let shown = self.show_within(&self.field(address, field)?, format, budget)?;
                    parts.push(if field.name.is_empty() {
                        shown
                    } else {
                        format!("{} = {shown}", field.name)
                    });
                }
                Ok(format!("{{{}}}", parts.join(", ")))
            }
            (Type::Pointer(target) | Type::Array(target, None), _) if is_text(target) => {
                let address = self.address(value)?;
                let text = self.string(address, u32::MAX).map(|(text, _)| format!(" {text}"));
                Ok(format!("{address:#x}{}", text.unwrap_or_default()))
            }
            _ => {
                *budget = budget.saturating_sub(1);
                self.scalar(value, format)
            }
        }
    }

    fn array(
        &self,
        element: &Type,
        address: u32,
        length: u32,
        format: Format,
        budget: &mut usize,
    ) -> Result<String> {
        let size = element.size();
        let start = |index: u32| address.wrapping_add(index.wrapping_mul(size));
        let is_same = |a, b| {
            (0..size).all(|byte| {
                self.byte(start(a).wrapping_add(byte)) == self.byte(start(b).wrapping_add(byte))
            })
        };
        let readable = length.min((MAX_READ * 4 / size.max(1)).max(1));
        let (mut parts, mut index) = (Vec::new(), 0);
        while index < readable && *budget > 0 {
            let shown =
                self.show_within(&Value::at(element.clone(), start(index)), format, budget)?;
            let run = (index + 1..readable).take_while(|&other| is_same(index, other)).count() + 1;
            parts.push(if run < MIN_REPEATS {
                shown
            } else {
                format!("{shown} <repeats {run} times>")
            });
            index += if run < MIN_REPEATS { 1 } else { run as u32 };
        }
        *budget = budget.saturating_sub(1);
        parts.extend((index < length).then(|| "...".to_owned()));
        Ok(format!("{{{}}}", parts.join(", ")))
    }

    fn scalar(&self, value: &Value, format: Format) -> Result<String> {
        let (bits, size) = (self.bits(value)?, value.ty.size());
        let natural = match value.ty {
            Type::Int { size: 1, .. } => Format::Character,
            Type::Int { signed: false, .. } => Format::Unsigned,
            Type::Int { .. } | Type::Label => Format::Signed,
            Type::Float { .. } => Format::Float,
            _ => Format::Address,
        };
        Ok(match if format == Format::Natural { natural } else { format } {
            Format::Natural | Format::Signed => {
                extend(bits, 8 * size.max(u32::from(natural == Format::Address) * 4), true)
                    .to_string()
            }
            Format::Unsigned => bits.to_string(),
            Format::Hexadecimal => format!("{bits:#x}"),
            Format::Octal => format!("0{bits:o}"),
            Format::Binary => format!("{bits:b}"),
            Format::Character if size == 1 => {
                format!("{} '{}'", self.integer(value)?, (bits as u8).escape_ascii())
            }
            Format::Character => format!("{} '{}'", bits as i8, (bits as u8).escape_ascii()),
            Format::Float if size == 8 => format!("{:?}", f64::from_bits(bits)),
            Format::Float => format!("{:?}", f32::from_bits(bits as u32)),
            Format::Address => self.map.address(bits as u32).to_string(),
            Format::String => self.string(self.address(value)?, u32::MAX)?.0,
            Format::Instruction => self.map.instruction(self.address(value)?)?.text,
        }
        .replace("\\x00'", "\\0'"))
    }

    /// The quoted text at `address`, up to a NUL or `length` bytes, and how many bytes that is.
    pub fn string(&self, address: u32, length: u32) -> Result<(String, u32)> {
        self.byte(address)?;
        let offsets = 0..length.min(MAX_SHOWN as u32 + 1);
        let mut bytes: Vec<_> = offsets
            .map_while(|offset| {
                self.byte(address.wrapping_add(offset)).ok().filter(|&byte| byte != 0)
            })
            .collect();
        let is_cut = bytes.len() > MAX_SHOWN;
        bytes.truncate(MAX_SHOWN);
        let piece = |chunk: std::str::Utf8Chunk| {
            format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())
        };
        let text = bytes.utf8_chunks().map(piece).collect::<String>().replace("\\'", "'");
        Ok((
            format!("\"{text}\"{}", if is_cut { "..." } else { "" }),
            bytes.len() as u32 + u32::from(!is_cut),
        ))
    }
}
