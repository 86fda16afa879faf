//! The global offset table. GCC calls through it unless it is given `-mno-abicalls`, even with `-fno-pic`.
//!
//! A program here is one piece at a fixed address, so `$gp` never changes, and the table is just words of
//! small data.

use super::expr::{Binary, Expr, Part, Value};
use super::lexer::Span;
use super::link::{Fixup, Target};
use super::operand::Cursor;
use super::pseudo::Pending;
use super::segments::Section;
use super::symbols::Meaning;
use super::{Assembler, Parsed};
use crate::isa::register::{GP, SP};
use crate::isa::{Inst, Op};
use crate::layout;

impl Assembler<'_> {
    /// Defines the name that GCC loads `$gp` from.
    pub(super) fn define_global_pointer(&mut self) {
        let (name, value) =
            (self.names.intern("__gnu_local_gp"), Value::plain(layout::GLOBAL_POINTER.into()));
        // The unit is still empty, so the name is free.
        _ = self.define(
            name,
            Meaning::Known(value),
            Span { file: self.unit.index as u32, line: 1, ..Span::default() },
        );
    }

    /// `%got(value)` or `%call16(value)`: the distance from `$gp` to the entry for `value`.
    pub(super) fn table_entry(&mut self, value: Expr, is_call: bool, span: Span) -> Parsed<Expr> {
        let key = if let Expr::Symbol(name, _) = value { Some((name, is_call)) } else { None };
        let address = match key.and_then(|key| self.unit.table.get(&key)) {
            Some(&address) => address,
            None => {
                let address = self.segments.reserve(Section::SmallData, 4, 4, span)?;
                let target = if is_call {
                    Target::Data { address, size: 4, count: 1 }
                } else {
                    Target::TableEntry(address)
                };
                self.fixups.push(Fixup { target, value, unit: self.unit.index, span });
                self.unit.table.extend(key.map(|key| (key, address)));
                address
            }
        };
        Ok(Expr::Constant(address.into()).part(Part::FromGp))
    }

    /// What the entry for `%got(expr)` holds. For a local label it is only the upper part, and the code adds `%lo`.
    pub(super) fn entry_contents(&self, expr: &Expr, unit: usize, value: u32) -> u32 {
        let mut label = expr;
        while let Expr::Binary(_, sides) = label {
            label = &sides.0;
        }
        let is_local =
            matches!(*label, Expr::Symbol(name, _) if self.symbols.is_private((unit, name)));
        if is_local { value.wrapping_add(0x8000) & !0xffff } else { value }
    }

    /// `.cprestore offset` saves `$gp` in the frame, from where the code reloads it after each call.
    pub(super) fn save_global_pointer(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let span = cursor.last;
        self.begin_instruction(span)?;
        let imm = Some(Expr::Constant(self.constant(cursor, 0..=u32::MAX)?.into()));
        self.emit(Pending { inst: Inst { s: SP, t: GP, ..Inst::new(Op::Sw) }, imm }, span)
    }

    /// `.gpword label`, an entry of a jump table: the label's distance from `$gp`.
    pub(super) fn relative_word(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let span = cursor.last;
        let value = Expr::binary(
            Binary::Subtract,
            self.expression(cursor)?,
            Expr::Address(layout::GLOBAL_POINTER),
        );
        self.deferred_integer(value, 4, span, cursor)
    }
}
