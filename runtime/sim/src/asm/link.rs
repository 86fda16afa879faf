//! Resolves the names that were unknown when their line was read, and builds the [`Program`].

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::expr::{Expr, Unknown, Value};
use super::lexer::{Kind, Name, Span, Token};
use super::operand::{fit, too_wide};
use super::symbols::{Binding, Key, Meaning, UNIQUE};
use super::{Assembler, Flavor, Parsed, Problem};
use crate::isa::{Field, Op};
use crate::program::Start;
use crate::{AssemblyError, Dialect, Program, Symbol, layout};

/// How long a chain of `a = b`, `b = c` may be when each name is defined after its use.
const MAX_FORWARD_CHAIN: usize = 64;

/// Help for an undefined name compares it with every label. None is given after this many comparisons.
pub(super) const MAX_COMPARISONS: usize = 100_000;

/// A value to work out once every label is known.
pub struct Fixup {
    pub target: Target,
    pub value: Expr,
    pub unit: usize,
    pub span: Span,
}

pub enum Target {
    /// The constant of the instruction at this address.
    Immediate(u32),
    /// `count` integers of `size` bytes.
    Data { address: u32, size: u32, count: u32 },
    /// The word at this address, in the global offset table.
    TableEntry(u32),
    /// Nowhere: the value should just turn out to be a number of 32 bits, and not an address.
    Number,
}

/// What resolving the fixups learned.
#[derive(Default)]
pub(super) struct Uses {
    pub undefined: BTreeSet<Key>,
    /// Addresses that are called.
    pub called: FxHashSet<u32>,
    /// Addresses that are loaded or stored as values.
    taken: FxHashSet<u32>,
}

impl Assembler<'_> {
    pub(super) fn link(mut self) -> Result<Program, AssemblyError> {
        let (mut uses, mut missing) = (Uses::default(), Vec::new());
        // After giving up, the rest of the text is unread, and its labels would all seem undefined.
        if !self.report.has_given_up() {
            self.share_globals();
            self.resolve_assignments(&mut uses);
            for fixup in std::mem::take(&mut self.fixups) {
                if self.may_be_missing(&fixup) {
                    missing.push(fixup);
                } else {
                    self.apply(&fixup, &mut uses)
                        .unwrap_or_else(|problem| self.report.error(problem));
                }
            }
        }
        let start = self.start(&mut uses).unwrap_or_else(|problem| {
            self.report.error(problem);
            Start::default()
        });
        if !self.excuse(&missing, start) {
            for Fixup { value, unit, span, .. } in missing {
                self.evaluate(&value, unit, span, &mut uses);
            }
        }
        if self.report.has_errors() {
            // No other file could supply a local label or a misspelt register.
            let names = uses.undefined.iter().map(|&(_, name)| &self.names[name]);
            let undefined = names
                .filter(|name| !name.contains(UNIQUE) && !name.starts_with('$'))
                .map(String::from)
                .collect::<BTreeSet<_>>();
            let (diagnostics, undefined) =
                (self.report.into_diagnostics(), undefined.into_iter().collect());
            return Err(AssemblyError { diagnostics, undefined, sources: self.sources });
        }
        Ok(self.into_program(start, uses))
    }

    pub(super) fn into_program(self, start: Start, mut uses: Uses) -> Program {
        let layout = self.segments.layout();
        uses.called.extend([start.address, layout.text.start, layout.exception_handler]);
        let (symbols, functions) = self.symbol_table(&uses);
        let (dialect, data_end) = (self.options.dialect, self.segments.data_end);
        let heap = match dialect {
            _ if !layout.is_roomy() => layout.heap.start,
            Dialect::Spim => layout::SPIM.heap.start.max(data_end.next_multiple_of(8)),
            _ if self.flavors.contains(&Flavor::Gnu) => {
                layout.heap.start.max(data_end.next_multiple_of(8))
            }
            // MARS starts its heap here even if static data reaches further, and programs allow for that.
            Dialect::Mars => layout.heap.start,
        };
        Program {
            text: self.segments.text,
            data: self.segments.data,
            data_end,
            heap,
            start,
            dialect,
            rules: self.rules,
            traps: self.traps,
            readable_text: dialect == Dialect::Spim || self.segments.data_in_text > 0,
            symbols,
            functions,
            statements: self.statements,
            sources: self.sources,
            warnings: self.report.into_diagnostics(),
        }
    }

    pub(super) fn share_globals(&mut self) {
        for binding in [Binding::Global, Binding::Weak] {
            let keys: Vec<_> = self
                .symbols
                .order
                .iter()
                .copied()
                .filter(|&key| self.symbols.binding(key) == binding)
                .collect();
            for (unit, name) in keys {
                let first = *self.symbols.globals.entry(name).or_insert(unit);
                if first != unit && binding == Binding::Global {
                    let span = |unit| self.symbols.definitions[&(unit, name)].span;
                    self.report.error(self.redefinition(name, span(unit), span(first)));
                }
            }
        }
    }

    /// Gives values to the `name = expression` lines that looked ahead.
    fn resolve_assignments(&mut self, uses: &mut Uses) {
        let deferred = |&key: &Key| match &self.symbols.definitions[&key].meaning {
            Meaning::Deferred(value) => Some((key, value.clone())),
            _ => None,
        };
        let mut waiting: Vec<_> = self.symbols.order.iter().filter_map(deferred).collect();
        for _ in 0..MAX_FORWARD_CHAIN {
            waiting.retain(|(key, value)| {
                let value = value.evaluate(&|name| self.symbols.lookup(key.0, name));
                if let (Ok(value), Some(definition)) =
                    (value, self.symbols.definitions.get_mut(key))
                {
                    definition.meaning = Meaning::Known(value);
                }
                value.is_err()
            });
        }
        for (key, value) in waiting {
            let span = self.symbols.definitions[&key].span;
            self.evaluate(&value, key.0, span, uses);
        }
    }

    /// The value, or `None` after reporting why there is none. A name is reported once for each unit.
    fn evaluate(
        &mut self,
        value: &Expr,
        unit: usize,
        span: Span,
        uses: &mut Uses,
    ) -> Option<Value> {
        match value.evaluate(&|name| self.symbols.lookup(unit, name)) {
            Ok(value) => return Some(value),
            Err(Unknown::DivisionByZero) => {
                self.report.error(Problem::new(span, "division by zero"))
            }
            Err(Unknown::Undefined(name, span)) if self.symbols.provider(unit, name).is_some() => {
                self.report.error(Problem::new(
                    span,
                    format!("the value of `{}` cannot be worked out", self.spelling(name)),
                ));
            }
            Err(Unknown::Undefined(name, span)) => {
                if uses.undefined.insert((unit, name)) && !self.report.has_given_up() {
                    let compared = (uses.undefined.len() - 1) * self.symbols.order.len();
                    let problem =
                        Problem::new(span, format!("`{}` is not defined", self.quote(span)));
                    self.report.error(match compared < MAX_COMPARISONS {
                        true => self.explain_undefined(problem, unit, name),
                        false => problem,
                    });
                }
            }
        }
        None
    }

    pub(super) fn explain_undefined(&self, problem: Problem, unit: usize, name: Name) -> Problem {
        let token = Token { kind: Kind::Name(name), span: problem.span, spaced: false };
        let register = self.misspelt_register(&token);
        if &self.names[name] == "_gp_disp" {
            return problem.help(
                "Clang's position-independent code is not supported: compile with `-fno-pic`",
            );
        }
        if let Some(&(other, _)) = self.symbols.order.iter().find(|key| key.1 == name) {
            let (file, name) = (&self.sources[other].name, self.spelling(name));
            return problem
                .help(format!("{file} defines it, but needs `.globl {name}` to share it"));
        }
        let visible = self
            .symbols
            .order
            .iter()
            .filter(|&&(_, other)| self.symbols.provider(unit, other).is_some());
        register.unwrap_or_else(|| {
            problem.suggest(self.spelling(name), visible.map(|&(_, other)| self.spelling(other)))
        })
    }

    fn apply(&mut self, fixup: &Fixup, uses: &mut Uses) -> Parsed<()> {
        let &Fixup { unit, span, .. } = fixup;
        let Some(value) = self.evaluate(&fixup.value, unit, span, uses) else { return Ok(()) };
        match fixup.target {
            Target::Immediate(address) => {
                let op = self.segments.text.get(address).map_or(Op::Illegal, |word| word.inst.op);
                if op.links() {
                    uses.called.insert(value.number as u32);
                } else if let (Op::Lui, Expr::Part(_, whole)) = (op, &fixup.value) {
                    let whole = self.evaluate(whole, unit, span, uses);
                    uses.taken.extend(whole.map(|whole| whole.number as u32));
                }
                let is_data = self.segments.layout().data_room.contains(&(value.number as u32))
                    && !self.rules.self_modifying;
                if is_data && matches!(op.fields().last(), Some(Field::Branch | Field::Jump)) {
                    return Err(Problem::new(
                        span,
                        "the target is in a data segment, where nothing can run",
                    ));
                }
                self.set_immediate(address, value.number, span)?;
            }
            Target::Data { address, size, count } => {
                let bytes = self.integer_bytes(value.number, size, span)?;
                self.segments.patch(address, &bytes.repeat(count as usize));
            }
            Target::TableEntry(address) => {
                let contents = self.entry_contents(&fixup.value, unit, value.number as u32);
                self.segments.patch(address, &contents.to_le_bytes());
            }
            Target::Number if fit(value.number, 32).is_none() => {
                return Err(too_wide(value.number, 32, span));
            }
            Target::Number if value.addresses != 0 && self.flavors[unit] == Flavor::Mars => {
                let problem = Problem::new(
                    span,
                    "this uses a label's address as a number, which MARS refuses",
                );
                self.report.warn(
                    problem.help("load the address with `la`, or the word stored there with `lw`"),
                );
            }
            Target::Number => {}
        }
        Ok(())
    }

    /// The labels in order of address, and the indices of those that start functions.
    fn symbol_table(&self, uses: &Uses) -> (Vec<Symbol>, Vec<usize>) {
        let text = &self.segments.text;
        let follows_return = |address: u32| {
            let is_return =
                |back| text.get(address.wrapping_sub(back)).filter(|word| word.inst.op == Op::Jr);
            is_return(4).is_some() || is_return(8).is_some_and(|word| word.delayed)
        };
        let mut labels = Vec::new();
        for &key @ (unit, name) in &self.symbols.order {
            let definition = &self.symbols.definitions[&key];
            let Some(value) = self.symbols.local(unit, name).filter(|value| value.addresses == 1)
            else {
                continue;
            };
            if self.names[name].contains(UNIQUE) || self.symbols.provider(unit, name) != Some(unit)
            {
                continue;
            }
            let (address, global) =
                (value.number as u32, self.symbols.binding(key) != Binding::Local);
            let is_declared = global || self.symbols.functions.contains(&key);
            let is_used = uses.called.contains(&address)
                || uses.taken.contains(&address) && follows_return(address);
            let is_function = (is_declared || is_used) && text.get(address).is_some();
            let symbol = Symbol {
                name: self.names[name].to_owned(),
                address,
                global,
                file: definition.span.file as usize,
            };
            labels.push((symbol, is_function, is_declared));
        }
        labels.sort_by_key(|(symbol, _, is_declared)| (symbol.address, !is_declared));
        let mut functions: Vec<_> = (0..labels.len()).filter(|&index| labels[index].1).collect();
        functions.dedup_by_key(|index| labels[*index].0.address);
        (labels.into_iter().map(|(symbol, ..)| symbol).collect(), functions)
    }
}
