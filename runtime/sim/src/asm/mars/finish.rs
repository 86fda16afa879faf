//! MARS's last stage: with every label known, makes the real instructions and puts them in memory.

use super::lines::Origin;
use super::read::{Context, Statement};
use super::token::{Kind, Token};
use super::{Assembly, Listed, Reader};
use crate::asm::Problem;
use crate::asm::expr::{Binary, Expr};
use crate::asm::instruction::odd_double;
use crate::asm::lexer::spelling;
use crate::asm::link::Uses;
use crate::asm::operand::Operand;
use crate::asm::symbols::{Binding, Meaning};
use crate::isa::{Bank, Field, Inst, Op};
use crate::program::{Start, Word};
use crate::written;

/// A jump keeps these bits of its own address.
const REGION: u32 = 0xf000_0000;

impl Reader<'_> {
    /// The real instructions of a statement whose operands fit one of its forms.
    pub(super) fn expand(
        &self,
        statement: &Statement,
        address_of: impl Fn(&Token) -> u32,
    ) -> Option<Vec<Inst>> {
        let name = statement.name.lower_case();
        let takes_flag =
            ["c.", "bc1", "movf", "movt"].iter().any(|family| name.starts_with(family));
        let (mut operands, mut rest) = (Vec::new(), &statement.operands[..]);
        while let [token, after @ ..] = rest {
            let mut operand = match token.kind {
                Kind::Register(number) => Some(Operand::Integer(number)),
                Kind::Float(number) => Some(Operand::Float(number)),
                // There are eight flags, and MARS drops the higher bits of the number.
                Kind::Integer(flag) if takes_flag => Some(Operand::Flag(flag as u8 % 8)),
                Kind::Integer(value) => Some(Operand::Value(Expr::Constant(value.into()))),
                Kind::Mark(_) => None,
                _ => Some(Operand::Value(Expr::Address(address_of(token)))),
            };
            rest = if operand.is_some() { after } else { rest };
            if let Some(Operand::Value(offset)) = &mut operand
                && let [
                    Token { kind: Kind::Mark(b'+'), .. },
                    Token { kind: Kind::Integer(more), .. },
                    after @ ..,
                ] = rest
            {
                *offset = Expr::binary(Binary::Add, offset.clone(), Expr::Constant((*more).into()));
                rest = after;
            }
            if let None | Some(Operand::Value(_)) = operand
                && let [
                    Token { kind: Kind::Mark(b'('), .. },
                    Token { kind: Kind::Register(base), .. },
                    _,
                ] = rest
            {
                (operand, rest) = (Some(Operand::Based(operand.map(Box::new), *base)), &[]);
            }
            operands.push(operand?);
        }
        let mnemonic = self.assembler.mnemonics.get(&name)?;
        let expansion = mnemonic.expand(&operands, self.assembler.style(statement.address))?;
        let complete = expansion.into_iter().map(|pending| match pending.imm {
            Some(imm) => {
                Some(Inst { imm: imm.evaluate(&|_| None).ok()?.number as u32, ..pending.inst })
            }
            None => Some(pending.inst),
        });
        complete.collect()
    }

    pub(super) fn place_instructions(&mut self) {
        let statements = std::mem::take(&mut self.statements);
        for Statement { unit, operands, .. } in &statements {
            let is_undefined =
                |token: &&Token| token.is_name() && self.address_of(*unit, &token.text).is_none();
            if let Some(name) = operands.iter().find(is_undefined) {
                return self.report_undefined(*unit, name);
            }
        }
        let mut doubled = Vec::new();
        for statement in &statements {
            let address_of =
                |name: &Token| self.address_of(statement.unit, &name.text).unwrap_or(0);
            let insts = self.expand(statement, address_of).unwrap_or_default();
            self.note_written(statement, insts.len() as u32);
            for (index, inst) in (0..).zip(insts) {
                let address = statement.address.wrapping_add(4 * index);
                if let Some(old) = self.place(statement, address, inst) {
                    doubled.push((address, statement, old));
                }
            }
        }
        doubled.sort_by_key(|&(address, ..)| address);
        for (address, statement, Listed { unit, line, .. }) in doubled {
            let file = &self.assembler.sources[unit].name;
            let is_kernel = self.assembler.segments.layout().is_kernel(address);
            let text = format!(
                "Duplicate text segment address: {address:#010x} already occupied by {file} line {line} (caused by use of {} operand)",
                if is_kernel { ".ktext" } else { ".text" }
            );
            self.messages.add(self.about_line(self.blamed_line(statement), text));
        }
    }

    /// Keeps how a statement of `count` instructions was written, for a course that forbids some.
    fn note_written(&mut self, statement: &Statement, count: u32) {
        let mnemonic = self.assembler.mnemonics.get(&statement.name.lower_case());
        self.assembler.statements.push(written::Statement {
            addresses: statement.address..statement.address.saturating_add(4 * count),
            pseudo: mnemonic
                .and_then(|mnemonic| mnemonic.pseudo_name)
                .filter(|_| !statement.is_basic),
            file: statement.name.origin.span.file as usize,
        });
    }

    /// In this stage MARS looks a line's number up as if it counted the lines of included files.
    fn blamed_line(&self, statement: &Statement) -> Origin {
        let origin = statement.context.outermost;
        let lines = &self.units[statement.unit].lines;
        lines.get(origin.span.line as usize - 1).map_or(origin, |line| line.origin)
    }

    /// Puts one instruction in memory, and gives back the one that was there.
    fn place(&mut self, statement: &Statement, address: u32, inst: Inst) -> Option<Listed> {
        let Context { outermost, macro_line } = statement.context;
        let layout = self.assembler.segments.layout();
        if inst.op.fields().last() == Some(&Field::Jump) && inst.imm & REGION != address & REGION {
            let text = "Jump target word address beyond 26-bit range";
            let help = "jump to a label in the same segment, or use `la` and `jr`";
            self.messages.add(self.about_line(self.blamed_line(statement), text).help(help));
        }
        if !layout.is_text(address) || !address.is_multiple_of(4) {
            let text = format!("Invalid address for text segment: {}", address as i32);
            let (start, end) = (layout.text.start, layout.text.end);
            let mut message = self.about(&statement.first, text).help(format!(
                "keep code between {start:#010x} and {end:#010x}, or choose another `--layout`"
            ));
            if !statement.is_basic {
                (message.file, message.lines, message.column) =
                    (String::new(), vec![outermost.span.line], 1);
            }
            self.messages.add(message);
            return None;
        }
        let (delayed, location) = (self.assembler.options.delay_slots, outermost.span.location());
        *self.assembler.segments.text.entry(address) = Some(Word { inst, delayed, location });
        if let Some(cause) = odd_double(inst) {
            self.assembler.set_trap(address, cause);
        }
        let is_first = address == statement.address;
        let listed = Listed {
            basic: if statement.is_basic {
                self.as_written(statement, inst)
            } else {
                as_generated(inst, address)
            },
            source: is_first.then(|| statement.source.clone()),
            unit: statement.unit,
            line: outermost.span.line,
            macro_line: macro_line.filter(|_| is_first),
        };
        self.listing.insert(address, listed)
    }

    /// A real instruction that the program wrote, as MARS lists it.
    fn as_written(&self, statement: &Statement, inst: Inst) -> String {
        let operands = statement.operands.iter().map(|token| match token.kind {
            Kind::Register(number) => format!("${number}"),
            Kind::Float(number) => format!("$f{number}"),
            Kind::Integer(value) => format!("{value:#010x}"),
            Kind::Mark(_) => token.shown(),
            _ => target(inst, statement.address),
        });
        let list = operands.collect::<Vec<_>>().join(",").replace(",(,", "(").replace(",)", ")");
        format!("{} {list}", statement.name.shown())
    }

    pub(super) fn into_assembly(mut self) -> Assembly {
        let has_warnings = !self.messages.list.is_empty();
        let is_refused =
            self.messages.has_errors() || has_warnings && self.switches.warnings_are_errors;
        let layout = self.assembler.segments.layout();
        let main = self.globals.get(&b"main"[..]).filter(|&&main| layout.is_text(main));
        let address =
            main.copied().filter(|_| self.switches.start_at_main).unwrap_or(layout.text.start);
        self.export_labels(address);
        let mut uses = Uses::default();
        let calls = self.assembler.segments.text.iter().filter(|(_, word)| word.inst.op == Op::Jal);
        uses.called.extend(calls.map(|(_, word)| word.inst.imm));
        let program = self.assembler.into_program(Start { address, ..Start::default() }, uses);
        Assembly {
            program,
            is_refused,
            messages: self.messages.list,
            listing: self.listing,
            blocks: self.blocks,
        }
    }

    /// Hands the labels to the ordinary assembler, which makes the program's table of symbols.
    fn export_labels(&mut self, start: u32) {
        for unit in 0..self.units.len() {
            let mut labels: Vec<_> =
                std::mem::take(&mut self.units[unit].labels).into_values().collect();
            labels.sort_by_key(|label| label.token.origin.index);
            self.assembler.unit.index = unit;
            for label in labels {
                let span = self.span_of(&label.token);
                let assembler = &mut self.assembler;
                let name = assembler.names.intern(&spelling(&label.token.text));
                // Two spellings of one name would be the only error, and the first will do.
                _ = assembler.define(name, Meaning::Label(label.address), span);
                if label.is_global {
                    assembler.symbols.bindings.insert((unit, name), Binding::Global);
                }
                let first = assembler.segments.text.get(start).map(|word| word.inst);
                let jumps_there = first.is_some_and(|first| {
                    first.op.transfers_control() && first.imm == label.address
                });
                if label.token.text == b"main" && label.address != start && !jumps_there {
                    let problem = Problem::new(
                        span,
                        "MARS starts at the first instruction, and not at `main`",
                    );
                    assembler.report.warn(problem.help("put `main` first, or `j main` at the top"));
                }
            }
        }
        self.assembler.share_globals();
    }
}

/// A branch's distance in instructions, or a jump's address.
fn target(inst: Inst, address: u32) -> String {
    let distance = inst.imm.wrapping_sub(address).wrapping_sub(4) as i32 >> 2;
    let is_jump = inst.op.fields().last() == Some(&Field::Jump);
    format!("{:#010x}", if is_jump { inst.imm } else { distance as u32 })
}

/// An instruction that a run has written, as MARS lists it.
pub fn disassemble(encoding: u32, address: u32) -> String {
    match Inst::decode(encoding, address) {
        Inst { op: Op::Illegal, .. } => "<INVALID>".into(),
        inst => as_generated(inst, address),
    }
}

/// One instruction of an expansion, as MARS lists it.
fn as_generated(inst: Inst, address: u32) -> String {
    if inst == Inst::NOP {
        return "nop ".into();
    }
    let operand = |field: &Field| match *field {
        Field::Register(Bank::Integer, role, _) => format!("${}", inst.get(role)),
        Field::Register(_, role, _) => format!("$f{}", inst.get(role)),
        Field::Address => format!("{:#010x}(${})", inst.imm, inst.s),
        Field::Branch | Field::Jump => target(inst, address),
        _ if inst.op == Op::Lui => format!("{:#010x}", i32::from(inst.imm as i16)),
        _ => format!("{:#010x}", inst.imm),
    };
    let fields = inst.op.fields().iter().filter(|field| !field.is_optional());
    format!("{} {}", inst.op.name(), fields.map(operand).collect::<Vec<_>>().join(","))
}
