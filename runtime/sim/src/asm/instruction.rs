//! Matches a mnemonic and its operands to a real instruction, or else hands them to [`pseudo`].

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::expr::{Expr, Part};
use super::lexer::{Kind, Span, Token};
use super::link::{Fixup, Target};
use super::operand::{Cursor, Operand};
use super::pseudo::{self, Pending, Pseudo};
use super::{Assembler, Flavor, Parsed, Problem, report};
use crate::isa::{Bank, CONDITIONS, Field, Inst, Op, Role, register};
use crate::written::Statement;

/// What a name means: a real instruction, a family of pseudo-instructions, or both.
#[derive(Clone, Copy, Default)]
pub struct Mnemonic {
    real: Option<Inst>,
    pseudo: Option<Pseudo>,
    /// The name, unless MARS counts its pseudo-instruction among the basic ones.
    pub pseudo_name: Option<&'static str>,
}

impl Mnemonic {
    pub fn is_real(self) -> bool {
        self.real.is_some()
    }

    /// Examples of its operands.
    pub fn forms(self) -> Vec<String> {
        let pseudo = self.pseudo.and_then(Pseudo::usage).map(String::from);
        let mut forms: Vec<_> =
            self.real.map(|inst| usage(inst.op)).into_iter().chain(pseudo).collect();
        forms.dedup();
        forms
    }
}

static COMPARISONS: LazyLock<Vec<(String, Inst)>> = LazyLock::new(|| {
    let each = |op: Op| {
        (0..).zip(CONDITIONS).map(move |(imm, name)| {
            (op.name().replace("cond", name), Inst { imm, ..Inst::new(op) })
        })
    };
    each(Op::CompareS).chain(each(Op::CompareD)).collect()
});

impl Mnemonic {
    /// The real instructions for these operands, if they fit.
    pub fn expand(self, operands: &[Operand], style: pseudo::Style) -> Option<Vec<Pending>> {
        let real = self.real.and_then(|inst| match_real(inst, operands));
        real.map(|real| vec![real]).or_else(|| self.pseudo?.expand(operands, style))
    }
}

pub struct Mnemonics(FxHashMap<&'static str, Mnemonic>);

impl Default for Mnemonics {
    fn default() -> Self {
        let mut table = FxHashMap::<_, Mnemonic>::default();
        let plain = Op::ALL
            .iter()
            .filter(|&&op| !op.compares() && op != Op::Illegal)
            .map(|&op| (op.name(), Inst::new(op)));
        for (name, inst) in
            plain.chain(COMPARISONS.iter().map(|(name, inst)| (name.as_str(), *inst)))
        {
            table.entry(name).or_default().real = Some(inst);
        }
        for (name, pseudo) in pseudo::all() {
            let mnemonic = table.entry(name).or_default();
            let is_basic = matches!(pseudo, Pseudo::Nop) || name == "jalr";
            (mnemonic.pseudo, mnemonic.pseudo_name) = (Some(pseudo), (!is_basic).then_some(name));
        }
        Self(table)
    }
}

/// The names of all the real instructions and pseudo-instructions.
pub fn mnemonics() -> Vec<&'static str> {
    Mnemonics::default().0.into_keys().chain(super::mipsy::NAMES).collect()
}

impl Mnemonics {
    pub fn get(&self, name: &str) -> Option<Mnemonic> {
        self.0.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().copied()
    }
}

impl Assembler<'_> {
    pub(super) fn instruction(&mut self, mnemonic: Mnemonic, cursor: &mut Cursor) -> Parsed<()> {
        let (name, tokens) = (cursor.last, cursor.rest);
        if self.may_skip && !self.segments.section.is_text() && self.unit.flavor != Flavor::Gnu {
            self.skip_instruction(name);
            return Ok(());
        }
        self.begin_instruction(name)?;
        let mut operands = Vec::with_capacity(3);
        let loads_real = matches!(mnemonic.pseudo, Some(Pseudo::LoadSingle | Pseudo::LoadDouble));
        while cursor.has_more() {
            // As an ordinary operand, 3000000000 would be a word, and so negative.
            let is_real = loads_real && !operands.is_empty();
            operands.push(match is_real {
                true => Operand::Real(self.real_value(cursor)?),
                false => self.operand(cursor)?,
            });
        }
        let span = name.to(cursor.last);
        if let Some(real) = mnemonic.real.and_then(|inst| match_real(inst, &operands)) {
            self.note_statement(1, None, name);
            return self.emit(real, span);
        }
        let style = self.style(self.segments.here());
        let expansion = mnemonic.pseudo.and_then(|pseudo| pseudo.expand(&operands, style));
        let expansion = expansion.ok_or_else(|| self.mismatch(mnemonic, name, tokens, span))?;
        if let (Some(pseudo), Some(value)) =
            (mnemonic.pseudo, operands.iter().find_map(deferred_value))
            && pseudo.takes_number(&operands)
        {
            self.fixups.push(Fixup {
                target: Target::Number,
                value: value.clone(),
                unit: self.unit.index,
                span,
            });
        }
        self.note_statement(expansion.len(), mnemonic.pseudo_name, name);
        expansion.into_iter().try_for_each(|pending| self.emit(pending, span))
    }

    /// Keeps what the next `count` instructions will not tell of how they were written.
    pub(super) fn note_statement(
        &mut self,
        count: usize,
        pseudo: Option<&'static str>,
        name: Span,
    ) {
        if pseudo.is_some() || self.unit.call.is_some() {
            let addresses = self.segments.here()..self.segments.here() + 4 * count as u32;
            self.statements.push(Statement { addresses, pseudo, file: name.file as usize });
        }
    }

    pub(super) fn style(&self, here: u32) -> pseudo::Style {
        pseudo::Style {
            flavor: self.unit.flavor,
            delayed: self.has_delay_slots(),
            here,
            is_compact: self.segments.layout().is_compact(),
            is_strict: self.rules.strict,
        }
    }

    /// Neither simulator minds an instruction among the data, and neither runs it.
    fn skip_instruction(&mut self, name: Span) {
        self.skipped.get_or_insert(name);
        if !std::mem::replace(&mut self.unit.is_skipping, true) {
            let problem = Problem::new(
                name,
                "the instructions from here on are in a data segment, so they are skipped",
            );
            self.report.warn(problem.help("put `.text` before the code"));
        }
    }

    /// Makes sure that an instruction can stand at the current address.
    pub(super) fn begin_instruction(&mut self, name: Span) -> Parsed<()> {
        if !self.segments.section.is_text() {
            let problem = Problem::new(name, "an instruction cannot be in a data segment");
            // One error is enough for a missing `.text`.
            self.segments.switch(super::segments::Section::Text);
            return Err(problem.help("put `.text` before the code"));
        }
        self.align(4, name)
    }

    /// Whether a branch assembled now has a delay slot.
    pub(super) fn has_delay_slots(&self) -> bool {
        self.options.delay_slots || self.unit.noreorder && self.unit.flavor != Flavor::Spim
    }

    pub(super) fn emit(&mut self, Pending { inst, imm }: Pending, span: Span) -> Parsed<()> {
        if let Some(cause) = odd_double(inst) {
            if !self.rules.strict {
                return Err(Problem::new(span, cause));
            }
            let address = self.space(4, span)?;
            self.set_trap(address, cause);
            return Ok(());
        }
        let address = self.space(4, span)?;
        if let Some(word) = self.segments.text.entry(address) {
            word.inst = inst;
        }
        if let Some(value) = imm {
            match value.constant() {
                Some(number) => self.set_immediate(address, number, span)?,
                None => self.fixups.push(Fixup {
                    target: Target::Immediate(address),
                    value,
                    unit: self.unit.index,
                    span,
                }),
            }
        }
        // Outside `.set noreorder`, a compiler leaves the delay slot for the assembler to fill.
        let is_unfilled =
            self.options.delay_slots && self.unit.flavor == Flavor::Gnu && !self.unit.noreorder;
        if is_unfilled && inst.op.transfers_control() {
            self.space(4, span)?;
        }
        Ok(())
    }

    /// Makes the instruction at `address` a fault.
    pub(super) fn set_trap(&mut self, address: u32, cause: String) {
        if let Some(word) = self.segments.text.entry(address) {
            word.inst = Inst { imm: word.inst.encode(address), ..Inst::new(Op::Illegal) };
            self.traps.insert(address, cause);
        }
    }

    /// Puts `number` in the instruction at `address`, if its field holds it.
    pub(super) fn set_immediate(&mut self, address: u32, number: i64, span: Span) -> Parsed<()> {
        let Some(word) = self.segments.text.entry(address) else { return Ok(()) };
        let imm = number as u32;
        word.inst.imm = imm;
        match word.inst.op.fields().last() {
            Some(Field::Branch | Field::Jump) if !imm.is_multiple_of(4) => Err(Problem::new(
                span,
                format!("the target {imm:#010x} is not the address of an instruction"),
            )),
            Some(Field::Branch | Field::Jump) if !word.inst.reaches_target(address) => {
                // MARS runs such an instruction, so it is no error here either.
                let problem = Problem::new(
                    span,
                    format!("a real processor cannot reach {imm:#010x} from here"),
                );
                self.report.warn(problem.help("load the address with `la`, and use `jr`"));
                Ok(())
            }
            Some(Field::Signed | Field::Address) if i16::try_from(number).is_err() => {
                Err(super::operand::too_wide(number, 16, span))
            }
            Some(Field::Shift) if imm > 31 => {
                Err(Problem::new(span, format!("{number} is not in the range 0 to 31")))
            }
            _ => Ok(()),
        }
    }

    fn mismatch(&self, mnemonic: Mnemonic, name: Span, tokens: &[Token], span: Span) -> Problem {
        if let Some(problem) = tokens.iter().find_map(|token| self.misspelt_register(token)) {
            return problem;
        }
        let name = self.quote(name);
        let forms = mnemonic.forms();
        let forms: Vec<_> =
            forms.iter().map(|form| format!("`{}`", format!("{name} {form}").trim_end())).collect();
        Problem::new(span, format!("these operands do not fit `{name}`"))
            .help(format!("write {}", forms.join(" or ")))
    }

    /// The error for `token`, if it is a name that was meant to be a register.
    pub(super) fn misspelt_register(&self, token: &Token) -> Option<Problem> {
        let Kind::Name(name) = token.kind else { return None };
        let name = &self.names[name];
        let Some(bare) = name.strip_prefix('$') else {
            register::integer(name).or(register::float(name))?;
            let problem = Problem::new(token.span, format!("`{name}` is not a register"));
            return Some(problem.help(format!("did you mean `${name}`?")));
        };
        let problem =
            Problem::new(token.span, format!("unknown register `{}`", self.quote(token.span)));
        let family = bare.trim_end_matches(|last: char| last.is_ascii_digit());
        let last = match family {
            "" | "f" => Some(31),
            "t" => Some(9),
            "s" => Some(7),
            "a" => Some(3),
            "v" | "k" => Some(1),
            _ => None,
        };
        if let Some(last) = last {
            return Some(problem.help(format!("there are only `${family}0` to `${family}{last}`")));
        }
        let lookalike = bare.to_ascii_lowercase().replace('o', "0").replace('l', "1");
        let near = register::NAMES.into_iter().find(|known| *known == lookalike);
        match near.or_else(|| report::nearest(bare, register::NAMES)) {
            Some(near) => Some(problem.help(format!("did you mean `${near}`?"))),
            None => (self.unit.flavor != Flavor::Gnu).then_some(problem),
        }
    }
}

/// What is wrong, if `inst` names an odd register for a double. The real simulators find out as it runs.
pub fn odd_double(inst: Inst) -> Option<String> {
    let (.., odd) =
        inst.registers().find(|&(bank, _, number)| bank == Bank::Double && number % 2 == 1)?;
    Some(format!("a double needs an even-numbered register, not `$f{odd}`"))
}

fn deferred_value(operand: &Operand) -> Option<&Expr> {
    match operand {
        Operand::Value(value) if value.constant().is_none() => Some(value),
        _ => None,
    }
}

/// `inst` with `operands` filled in, if they are what the real instruction takes.
pub fn match_real(mut inst: Inst, operands: &[Operand]) -> Option<Pending> {
    let fields = inst.op.fields();
    let is_short = operands.len() < fields.len();
    let given = || fields.iter().filter(|field| !(is_short && field.is_optional()));
    if given().count() != operands.len() {
        return None;
    }
    let mut imm = None;
    for (&field, operand) in given().zip(operands) {
        let below = |limit: i64| match operand {
            Operand::Value(value) => value
                .constant()
                .filter(|number| (0..limit).contains(number))
                .map(|number| number as u32),
            _ => None,
        };
        match (field, operand) {
            (
                Field::Register(Bank::Integer | Bank::Control, role, _),
                &Operand::Integer(number),
            )
            | (Field::Register(Bank::Single | Bank::Double, role, _), &Operand::Float(number))
            | (Field::Register(Bank::Flag, role, _), &Operand::Flag(number)) => {
                inst.set(role, number)
            }
            (Field::Register(Bank::Flag, role, _), _) => inst.set(role, below(8)? as u8),
            (Field::Signed, _) => imm = Some(signed(operand)?),
            (Field::Unsigned, Operand::Half(half)) => imm = Some(half.part(Part::Lower)),
            (Field::Unsigned, _) => inst.imm = below(1 << 16)?,
            (Field::Shift, _) => inst.imm = below(32)?,
            (Field::Width, _) => {
                inst.imm |= below(33 - i64::from(inst.imm)).filter(|&width| width > 0)? << 8
            }
            (Field::Code(width), _) => inst.imm = below(1 << width)?,
            (Field::Address, Operand::Based(offset, base)) => {
                inst.s = *base;
                imm = Some(offset.as_deref().map_or(Some(Expr::Constant(0)), signed)?);
            }
            (Field::Indexed, Operand::Based(Some(index), base)) => {
                let Operand::Integer(index) = **index else { return None };
                inst.s = *base;
                inst.set(Role::Addend, index);
            }
            (Field::Branch | Field::Jump, Operand::Value(target)) if !is_small(target) => {
                imm = Some(target.clone())
            }
            _ => return None,
        }
    }
    Some(Pending { inst, imm })
}

/// A small number where a label belongs is a slip, never an address.
pub fn is_small(target: &Expr) -> bool {
    target.signed().is_some()
}

fn signed(operand: &Operand) -> Option<Expr> {
    match operand {
        Operand::Value(value) => value.signed().map(|_| value.clone()),
        // `%hi` is unsigned, and `%gp_rel` must not be cut.
        Operand::Half(half @ Expr::Part(Part::FromGp, _)) => Some(half.clone()),
        Operand::Half(half) => Some(half.part(Part::Low)),
        _ => None,
    }
}

/// An example of the operands of `op`.
fn usage(op: Op) -> String {
    let fields = op.fields().iter().filter(|field| !field.is_optional());
    let example = |(index, field): (usize, &Field)| match field {
        Field::Register(Bank::Integer, ..) => format!("$t{index}"),
        Field::Register(Bank::Control, ..) => "$12".to_owned(),
        Field::Register(..) => format!("$f{}", 2 * index),
        Field::Signed => "-32768..32767".to_owned(),
        Field::Unsigned => "0..65535".to_owned(),
        Field::Shift | Field::Code(_) => "0..31".to_owned(),
        Field::Width => "1..32".to_owned(),
        Field::Address => "8($t1)".to_owned(),
        Field::Indexed => "$t0($t1)".to_owned(),
        Field::Branch | Field::Jump => "label".to_owned(),
    };
    fields.enumerate().map(example).collect::<Vec<_>>().join(", ")
}
