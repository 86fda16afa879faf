//! The commands that look at the stopped program.

use hirc_sim::Register;

use super::evaluate::Context;
use super::format::{Format, Style};
use super::map::Line;
use super::points::number;
use super::value::{Type, Value};
use super::variables::{Cell, Declared, Scope};
use super::{Answer, Session, syntax};

const LISTED_LINES: u32 = 10;
const DEFAULT_FRAMES: usize = 50;
/// The most frames, instructions or items of memory that one command shows.
const MAX_ITEMS: usize = 10_000;

impl<'a> Session<'a, '_> {
    pub(super) fn context(&self) -> Context<'_, 'a> {
        Context { map: self.map, timeline: &self.timeline, frame: self.frame }
    }

    /// Where the selected frame is.
    pub(super) fn pc(&self) -> u32 {
        self.timeline.pc(self.frame).unwrap_or_default()
    }

    pub(super) fn scope(&self) -> Scope<'_> {
        Scope { map: self.map, pc: self.pc() }
    }

    pub(super) fn evaluate(&self, text: &str) -> Answer<Value> {
        self.context().evaluate(&syntax::parse(text, self.scope())?.expr)
    }

    /// The value of `[/FORMAT] EXPRESSION`.
    pub(super) fn shown(&self, text: &str) -> Answer<String> {
        let (style, expression) = Style::split(text)?;
        let value = match syntax::parse(expression, self.scope())?.expr {
            // The size `g` asks for the pair of registers.
            syntax::Expr::Register(register @ Register::Float(_)) if style.size == Some(8) => {
                self.context().cell(Cell::Register(register), Type::Float { size: 8 })
            }
            expr => self.context().evaluate(&expr),
        };
        self.context().show(&value?, style.format)
    }

    pub(super) fn print(&self, text: &str) -> Answer<()> {
        self.say(format!("{} = {}", Style::split(text)?.1, self.shown(text)?));
        Ok(())
    }

    /// `x/NFS ADDRESS`
    pub(super) fn examine(&self, text: &str) -> Answer<()> {
        let (context, (style, expression)) = (self.context(), Style::split(text)?);
        let mut address = context.address(&self.evaluate(expression)?)?;
        let size = style.size.unwrap_or(if style.format == Format::Character { 1 } else { 4 });
        let per_row = match style.format {
            Format::String | Format::Instruction => 1,
            _ if size < 4 => 8,
            _ => 16 / size as usize,
        };
        let count = (style.count.unwrap_or(1) as usize).min(MAX_ITEMS);
        for first in (0..count).step_by(per_row) {
            let mut row = format!("{}:", context.show_address(address));
            for _ in first..count.min(first + per_row) {
                let value = Value::at(Type::Int { size, signed: true }, address);
                let (shown, length) = match style.format {
                    Format::String => context.string(address, u32::MAX)?,
                    Format::Instruction => (context.instruction(address)?, 4),
                    Format::Natural | Format::Hexadecimal => {
                        (format!("0x{:01$x}", context.bits(&value)?, 2 * size as usize), size)
                    }
                    format => (context.show(&value, format)?, size),
                };
                row += &format!("\t{shown}");
                address = address.wrapping_add(length);
            }
            self.say(row);
        }
        Ok(())
    }

    /// `fact (n=3) at fact.c:6`
    fn describe_frame(&self, frame: usize, pc: u32) -> String {
        let (context, scope, spot) =
            (Context { frame, ..self.context() }, Scope { map: self.map, pc }, self.map.spot(pc));
        let name = self.map.function_name(pc);
        let Some(line) = spot.line else { return format!("{name} in the library") };
        let argument = |declared: &Declared| {
            let shown = scope
                .resolve(declared)
                .and_then(|variable| context.show_briefly(&context.variable(&variable)?));
            format!("{}={}", declared.name, shown.unwrap_or("?".into()))
        };
        let arguments: Vec<_> =
            scope.locals().iter().filter(|declared| declared.is_parameter).map(argument).collect();
        let arguments = spot.function.map(|_| format!(" ({})", arguments.join(", ")));
        format!("{name}{} at {}", arguments.unwrap_or_default(), self.map.place(line))
    }

    /// Shows the selected frame's line, with its function if `in_full`, and its instruction if asked or if that is all there is.
    pub(super) fn show_position(&self, in_full: bool, with_instruction: bool) {
        let (pc, line) = (self.pc(), self.map.spot(self.pc()).line);
        if in_full {
            self.say(format!("#{}  {}", self.frame, self.describe_frame(self.frame, pc)));
        }
        line.and_then(|line| self.map.quote(line)).into_iter().for_each(|text| self.say(text));
        if with_instruction || line.is_none() {
            self.show_instruction(pc);
        }
    }

    fn show_instruction(&self, pc: u32) {
        let mark = if pc == self.pc() { "=>" } else { "  " };
        if let Ok(text) = self.context().instruction(pc) {
            self.say(format!("{mark} {}:\t{text}", self.context().show_address(pc)));
        }
    }

    /// Shows what the function that holds `pc` has just returned.
    pub(super) fn show_result(&self, pc: u32) {
        let compiled = self.map.hir().zip(self.map.spot(pc).function);
        let returns = compiled
            .and_then(|(hir, function)| hir.functions.get(function.id))
            .map(|function| function.returns);
        let (register, expression) = match returns.unwrap_or_default() {
            hirc_hir::Type::I32 => ("$v0", "$v0"),
            hirc_hir::Type::I64 => ("$v1:$v0", "(long long)$v1 << 32 | (unsigned)$v0"),
            hirc_hir::Type::F32 => ("$f0", "$f0"),
            hirc_hir::Type::F64 => ("$f0", "/g $f0"),
        };
        self.shown(expression)
            .into_iter()
            .for_each(|shown| self.say(format!("Returned with {register} = {shown}")));
    }

    pub(super) fn backtrace(&self, text: &str) -> Answer<()> {
        let most = if text.is_empty() { DEFAULT_FRAMES } else { number(text)?.min(MAX_ITEMS) };
        let machine = self.timeline.machine();
        let pcs = self.timeline.pc(0).into_iter().chain(machine.calls().map(|call| call.site));
        pcs.take(most).enumerate().for_each(|(frame, pc)| {
            self.say(format!("#{frame}  {}", self.describe_frame(frame, pc)))
        });
        if machine.depth() >= most {
            self.say(format!("({} more)", machine.depth() + 1 - most));
        }
        Ok(())
    }

    pub(super) fn select(&mut self, frame: Option<usize>) -> Answer<()> {
        self.frame = frame
            .filter(|&frame| self.timeline.pc(frame).is_some())
            .ok_or("there is no such frame")?;
        self.listed = None;
        self.show_position(true, false);
        Ok(())
    }

    /// `list [LOCATION]` or `list FIRST,LAST`
    pub(super) fn list(&mut self, text: &str) -> Answer<()> {
        let current = self.map.spot(self.pc()).line;
        let find = |text: &str| {
            let at_code = || {
                self.map
                    .spot(self.locate(text)?)
                    .line
                    .ok_or_else(|| "the library has no source to list".to_owned())
            };
            self.map.line_named(text, current).unwrap_or_else(at_code)
        };
        let (first, last) = match (text.split_once(','), self.listed) {
            (Some((first, last)), _) => (find(first.trim())?, Some(number(last.trim())? as u32)),
            (None, Some(next)) if text.is_empty() => (next, None),
            (None, _) => find(text).map(|middle| {
                (Line { number: middle.number.saturating_sub(LISTED_LINES / 2), ..middle }, None)
            })?,
        };
        let start = first.number.max(1);
        let lines = (start..=last.unwrap_or(start.saturating_add(LISTED_LINES - 1)))
            .map(|number| Line { number, ..first });
        let quoted: Vec<_> = lines.map_while(|line| Some((line, self.map.quote(line)?))).collect();
        let (end, _) =
            quoted.last().ok_or_else(|| format!("there is no line {}", self.map.place(first)))?;
        quoted.iter().for_each(|(line, text)| {
            self.say(format!("{} {text}", if Some(*line) == current { "=>" } else { "  " }))
        });
        self.listed = Some(Line { number: end.number + 1, ..*end });
        Ok(())
    }

    /// Lists a function's real instructions under their lines.
    pub(super) fn disassemble(&self, text: &str) -> Answer<()> {
        let function = self.map.program.function_at(self.locate(text)?);
        let mut last = None;
        for (pc, spot) in self
            .map
            .instructions()
            .filter(|&(pc, _)| self.map.program.function_at(pc) == function)
            .take(MAX_ITEMS)
        {
            if std::mem::replace(&mut last, spot.line) != spot.line {
                spot.line
                    .and_then(|line| self.map.quote(line))
                    .into_iter()
                    .for_each(|text| self.say(text));
            }
            self.show_instruction(pc);
        }
        Ok(())
    }

    pub(super) fn list_variables(&self, variables: Vec<Declared>, what: &str) {
        if variables.is_empty() {
            self.say(format!("There are no {what} here."));
        }
        for declared in variables {
            let value = self
                .scope()
                .resolve(&declared)
                .and_then(|variable| self.context().variable(&variable));
            let shown = value.and_then(|value| self.context().show(&value, Format::Natural));
            self.say(format!(
                "{} = {}",
                declared.name,
                shown.unwrap_or_else(|why| format!("<{why}>"))
            ));
        }
    }

    /// Shows the registers that `text` names, or by default those that are `wanted`.
    pub(super) fn list_registers(&self, text: &str, wanted: fn(Register) -> bool) -> Answer<()> {
        let context = self.context();
        let named = |name: &str| {
            Register::named(name.trim_start_matches('$'))
                .ok_or_else(|| format!("there is no register `{name}`"))
        };
        let mut registers = text.split_whitespace().map(named).collect::<Answer<Vec<_>>>()?;
        if registers.is_empty() {
            registers.extend(Register::all().filter(|&register| wanted(register)));
        }
        for register in registers {
            let mut natural = context.show(&context.register_value(register)?, Format::Natural)?;
            if matches!(register, Register::Float(number) if number % 2 == 0) {
                let double = context.cell(Cell::Register(register), Type::Float { size: 8 })?;
                natural =
                    format!("{natural:<16} double {}", context.show(&double, Format::Natural)?);
            }
            self.say(format!("{register:<7} {:#010x}  {natural}", context.register(register)?));
        }
        Ok(())
    }
}
