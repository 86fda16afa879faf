//! The commands that look at the stopped program.

use super::Debugger;
use crate::command::{Command, Format, Location, Style};
use crate::error::{Error, Result};
use crate::event::{Event, Reading};
use crate::map::Line;
use crate::parse::{COMMANDS, Entry, find_command};
use crate::value::{Type, Value};

const LISTED_LINES: u32 = 10;
/// The most frames, instructions or items of memory that one command shows.
const MAX_ITEMS: usize = 10_000;

impl Debugger {
    /// Those that mean nothing here are passed over.
    pub(super) fn show_displays(&mut self) {
        for (number, style, text) in &self.displays {
            let reading = self.read(*style, text);
            self.events.extend(reading.map(|reading| Event::Displayed(*number, reading)));
        }
    }

    pub(super) fn examine(&mut self, style: Style, text: &str) -> Result<()> {
        let mut address = self.context().address(&self.context().value_of(text)?)?;
        let size = style.size.unwrap_or(if style.format == Format::Character { 1 } else { 4 });
        let per_row = match style.format {
            Format::String | Format::Instruction => 1,
            _ if size < 4 => 8,
            _ => 16 / size as usize,
        };
        let count = (style.count.unwrap_or(1) as usize).min(MAX_ITEMS);
        for first in (0..count).step_by(per_row) {
            let (context, start, mut row) = (self.context(), self.map().address(address), vec![]);
            for _ in first..count.min(first + per_row) {
                let value = Value::at(Type::Int { size, signed: true }, address);
                let (shown, length) = match style.format {
                    Format::String => context.string(address, u32::MAX)?,
                    Format::Instruction => (self.map().instruction(address)?.text, 4),
                    Format::Natural | Format::Hexadecimal => {
                        (format!("0x{:01$x}", context.bits(&value)?, 2 * size as usize), size)
                    }
                    format => (context.show(&value, format)?, size),
                };
                row.push(shown);
                address = address.wrapping_add(length);
            }
            self.tell(Event::Memory(start, row));
        }
        Ok(())
    }

    /// Shows the selected frame's line, with its function if `in_full`, and its instruction if asked or if that is all there is.
    pub(super) fn show_position(&mut self, in_full: bool, with_instruction: bool) {
        let line = self.map().place(self.pc()).line;
        let instruction = self.map().instruction(self.pc()).ok();
        let instruction = instruction.filter(|_| with_instruction || line.is_none());
        self.events.extend(self.frame(self.frame).filter(|_| in_full).map(Event::Frame));
        self.events.extend(line.map(Event::Line));
        self.events.extend(instruction.map(|instruction| Event::Instruction(instruction, true)));
    }

    /// Shows what the function that holds `pc` has just returned.
    pub(super) fn show_result(&mut self, pc: u32) {
        let compiled = self.map().hir().zip(self.map().function(pc));
        let function = compiled.and_then(|(hir, function)| hir.functions.get(function.id));
        let (name, size, text) = match function.map(|it| it.returns).unwrap_or_default() {
            hirc_hir::Type::I32 => ("$v0", None, "$v0"),
            hirc_hir::Type::I64 => ("$v1:$v0", None, "(long long)$v1 << 32 | (unsigned)$v0"),
            hirc_hir::Type::F32 => ("$f0", None, "$f0"),
            hirc_hir::Type::F64 => ("$f0", Some(8), "$f0"),
        };
        let reading = self.read(Style { size, ..Style::default() }, text);
        self.events.extend(reading.map(|it| Event::Returned(Reading { name: name.into(), ..it })));
    }

    pub(super) fn backtrace(&mut self, most: usize) {
        let (most, all) = (most.min(MAX_ITEMS), self.debuggee.position().depth + 1);
        for number in 0..most.min(all) {
            self.events.extend(self.frame(number).map(Event::Frame));
        }
        self.events.extend((all > most).then(|| Event::MoreFrames(all - most)));
    }

    pub(super) fn select(&mut self, frame: Option<usize>) -> Result<()> {
        self.frame = frame.and_then(|number| self.frame(number)).ok_or(Error::NoFrame)?.number;
        self.listed = None;
        self.show_position(true, false);
        Ok(())
    }

    pub(super) fn list(&mut self, location: &Location, last: Option<u32>) -> Result<()> {
        let (map, current) = (&self.debuggee.map, self.map().spot(self.pc()).line);
        let no_source = Error::NotFound("the library has no source to list".into());
        let line = match location {
            Location::Line { file, number } => map.line_in(file.as_deref(), *number, current),
            _ => map.spot(self.locate(location)?).line.ok_or(no_source),
        };
        let first = match (last, self.listed) {
            (Some(_), _) => line?,
            (None, Some(next)) if *location == Location::Here => next,
            _ => {
                line.map(|it| Line { number: it.number.saturating_sub(LISTED_LINES / 2), ..it })?
            }
        };
        let start = first.number.max(1);
        let numbers = start..=last.unwrap_or(start.saturating_add(LISTED_LINES - 1));
        let lines = numbers.map(|number| Line { number, ..first });
        let lines: Vec<_> = lines.take_while(|&line| map.source(line).text.is_some()).collect();
        let missing = Error::NotFound(format!("there is no line {}", map.source(first)));
        self.listed = Some(Line { number: lines.last().ok_or(missing)?.number + 1, ..first });
        self.repeat = Some(Command::List(Location::Here, None));
        self.events
            .extend(lines.iter().map(|&it| Event::Listed(map.source(it), Some(it) == current)));
        Ok(())
    }

    /// Lists the real instructions of the function that holds `pc`, under their lines.
    pub(super) fn disassemble(&mut self, pc: u32) {
        let (map, here, mut last) = (&self.debuggee.map, self.pc(), None);
        let function = map.program().function_at(pc);
        let own = map.instructions().filter(|&(pc, _)| map.program().function_at(pc) == function);
        for (pc, spot) in own.take(MAX_ITEMS) {
            if std::mem::replace(&mut last, spot.line) != spot.line {
                self.events.extend(spot.line.map(|line| Event::Line(map.source(line))));
            }
            self.events.extend(map.instruction(pc).map(|it| Event::Instruction(it, pc == here)));
        }
    }

    pub(super) fn help(&mut self, name: &str) -> Result<()> {
        let all =
            if name.is_empty() { COMMANDS } else { std::slice::from_ref(find_command(name)?) };
        for Entry { names, arguments, help: meaning, .. } in all {
            self.tell(Event::Help { usage: format!("{} {arguments}", names.join(", ")), meaning });
        }
        Ok(())
    }
}
