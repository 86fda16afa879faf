//! Labels and named constants. Each unit has its own, and `.globl` shares one with the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Expr, Value};
use super::lexer::{Name, Span};
use super::{Assembler, Parsed, Problem};

/// Joins a numbered or macro label to the count that makes it unique. No identifier contains it.
pub const UNIQUE: char = '@';

/// A name in one unit.
pub type Key = (usize, Name);

#[derive(Clone, Debug)]
pub enum Meaning {
    Label(u32),
    /// Set by `=`.
    Known(Value),
    /// Set by `=` to something that is defined further on.
    Deferred(Expr),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub meaning: Meaning,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Local,
    Global,
    /// Global, unless another unit has a global of that name.
    Weak,
}

#[derive(Default)]
pub struct Symbols {
    pub definitions: FxHashMap<Key, Definition>,
    /// The keys of `definitions`, in source order.
    pub order: Vec<Key>,
    pub bindings: FxHashMap<Key, Binding>,
    /// The unit that provides each shared name. Linking fills it in.
    pub globals: FxHashMap<Name, usize>,
    /// Names declared with `.ent`.
    pub functions: FxHashSet<Key>,
    /// How often each numbered label has been defined.
    numbered: FxHashMap<(usize, i64), u32>,
    /// Labels with nothing after them yet. They move if what follows is aligned.
    fresh: Vec<Key>,
}

impl Symbols {
    /// The value of a name that `unit` itself defines.
    pub fn local(&self, unit: usize, name: Name) -> Option<Value> {
        match self.definitions.get(&(unit, name))?.meaning {
            Meaning::Label(address) => Some(Value::address(address)),
            Meaning::Known(value) => Some(value),
            Meaning::Deferred(_) => None,
        }
    }

    /// The value of a name as `unit` sees it after linking.
    pub fn lookup(&self, unit: usize, name: Name) -> Option<Value> {
        self.local(self.provider(unit, name)?, name)
    }

    pub fn provider(&self, unit: usize, name: Name) -> Option<usize> {
        let is_own = self.definitions.contains_key(&(unit, name))
            && self.binding((unit, name)) != Binding::Weak;
        if is_own { Some(unit) } else { self.globals.get(&name).copied() }
    }

    /// Whether the unit defines the name and keeps it to itself.
    pub fn is_private(&self, key: Key) -> bool {
        self.definitions.contains_key(&key) && self.binding(key) == Binding::Local
    }

    pub fn binding(&self, key: Key) -> Binding {
        self.bindings.get(&key).copied().unwrap_or(Binding::Local)
    }

    /// Moves the labels that have nothing after them yet from `old` to `new`.
    pub fn move_fresh(&mut self, old: u32, new: u32) {
        // One that is elsewhere has been left behind for good, and need not be looked at again.
        self.fresh.retain(|key| match self.definitions.get_mut(key) {
            Some(Definition { meaning: Meaning::Label(address), .. }) if *address == old => {
                *address = new;
                true
            }
            _ => false,
        });
    }

    pub fn settle(&mut self) {
        self.fresh.clear();
    }
}

impl Assembler<'_> {
    pub(super) fn define_label(&mut self, name: Name, span: Span) -> Parsed<()> {
        self.define(name, Meaning::Label(self.segments.here()), span)?;
        self.symbols.fresh.push((self.unit.index, name));
        let written = &self.sources[span.file as usize].text[span.range()];
        if str::from_utf8(written).is_err() {
            let problem = Problem::new(
                span,
                "this label is not UTF-8, so MARS takes it only on some systems",
            );
            self.report.warn(problem.help("spell it with the letters a to z"));
        }
        Ok(())
    }

    /// `name = value`. A name may be set again, and later lines see the new value.
    pub(super) fn assign(&mut self, name: Name, value: Expr, span: Span) -> Parsed<()> {
        let known = value.evaluate(&|name| self.symbols.local(self.unit.index, name));
        let meaning = known.map_or(Meaning::Deferred(value), Meaning::Known);
        match self.symbols.definitions.get_mut(&(self.unit.index, name)) {
            Some(Definition {
                meaning: old @ Meaning::Known(Value { addresses: 0, .. }), ..
            }) => *old = meaning,
            _ => self.define(name, meaning, span)?,
        }
        Ok(())
    }

    pub(super) fn define(&mut self, name: Name, meaning: Meaning, span: Span) -> Parsed<()> {
        let key = (self.unit.index, name);
        if let Some(first) = self.symbols.definitions.get(&key) {
            return Err(self.redefinition(name, span, first.span));
        }
        self.symbols.definitions.insert(key, Definition { meaning, span });
        self.symbols.order.push(key);
        Ok(())
    }

    pub(super) fn redefinition(&self, name: Name, span: Span, first: Span) -> Problem {
        let file = &self.sources[first.file as usize].name;
        Problem::new(span, format!("`{}` is defined twice", self.spelling(name)))
            .help(format!("the first definition is at {file}:{}", first.line))
    }

    /// A name as the source has it.
    pub(super) fn spelling(&self, name: Name) -> &str {
        self.names[name].split(UNIQUE).next().unwrap_or_default()
    }

    pub(super) fn define_numbered_label(&mut self, number: i64, span: Span) -> Parsed<()> {
        let name = self.numbered_label(number, true);
        *self.symbols.numbered.entry((self.unit.index, number)).or_default() += 1;
        self.define_label(name, span)
    }

    /// The name of the next or the previous `number:`.
    pub(super) fn numbered_label(&mut self, number: i64, forward: bool) -> Name {
        let seen = self.symbols.numbered.get(&(self.unit.index, number)).copied().unwrap_or(0);
        self.names.intern(&format!("{number}{UNIQUE}{}", seen + u32::from(forward)))
    }
}
