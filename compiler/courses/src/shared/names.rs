//! A table of names that may be used before they are defined, as labels are.

use std::ops::Index;

use cranelift_entity::{EntityRef, PrimaryMap};
use hirc_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Result;

/// How many unknown names one table reports, since each is compared with all the known ones.
const MAX_REPORTED: usize = 20;

#[derive(Debug)]
pub struct Names<Id: EntityRef, Value = ()> {
    /// What the names are, for errors: "label".
    noun: &'static str,
    entries: PrimaryMap<Id, Entry<Value>>,
    ids: FxHashMap<String, Id>,
}

#[derive(Debug)]
struct Entry<Value> {
    text: String,
    /// The definition, or until then the first use.
    span: Span,
    value: Option<Value>,
}

impl<Id: EntityRef, Value> Names<Id, Value> {
    pub fn new(noun: &'static str) -> Self {
        Names { noun, entries: PrimaryMap::new(), ids: FxHashMap::default() }
    }

    /// Records a use.
    pub fn mention(&mut self, text: &str, span: Span) -> Id {
        self.find(text).unwrap_or_else(|| {
            let id = self.entries.push(Entry { text: text.to_string(), span, value: None });
            self.ids.insert(text.to_string(), id);
            id
        })
    }

    pub fn define(&mut self, text: &str, span: Span, value: Value) -> Result<Id> {
        let id = self.mention(text, span);
        let entry = &mut self.entries[id];
        if entry.value.is_some() {
            let error = Diagnostic::error(format!("{} `{text}` is defined twice", self.noun));
            return Err(error.at(span).note(entry.span, "first defined here"));
        }
        (entry.span, entry.value) = (span, Some(value));
        Ok(id)
    }

    pub fn find(&self, text: &str) -> Option<Id> {
        self.ids.get(text).copied()
    }

    /// The value of a name, if it has been defined.
    pub fn get(&self, id: Id) -> Option<&Value> {
        self.entries[id].value.as_ref()
    }

    pub fn lookup(&self, text: &str) -> Option<&Value> {
        self.get(self.find(text)?)
    }

    pub fn text(&self, id: Id) -> &str {
        &self.entries[id].text
    }

    pub fn span(&self, id: Id) -> Span {
        self.entries[id].span
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// All the names, in the order first seen.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<Id, Value> {
        self.entries.keys()
    }

    pub fn defined(&self) -> impl Iterator<Item = &str> {
        self.entries.values().filter(|entry| entry.value.is_some()).map(|entry| &*entry.text)
    }

    /// Errors for the names that were used and never defined. They may be misspelt `others`.
    pub fn undefined(&self, others: &[&str]) -> Vec<Diagnostic> {
        let entries = self.entries.values().filter(|entry| entry.value.is_none());
        let errors = entries.map(|Entry { text, span, .. }| {
            let error = Diagnostic::error(format!("unknown {} `{text}`", self.noun)).at(*span);
            error.suggest(text, self.defined().chain(others.iter().copied()))
        });
        errors.take(MAX_REPORTED).collect()
    }
}

impl<Id: EntityRef, Value> Index<Id> for Names<Id, Value> {
    type Output = Value;

    fn index(&self, id: Id) -> &Value {
        self.get(id).expect("a program with an undefined name is refused")
    }
}
