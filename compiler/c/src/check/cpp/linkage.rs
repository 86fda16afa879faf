//! Gives each function that shares its name a name of its own.
//!
//! The first function to have a name keeps it, so that it links with C and assembly. A later one is
//! declared as `area(int, int)`, which no C can spell. At the end the listing's names are chosen:
//! `area` if only one is defined, and otherwise `area_double` and `area_int_int`.

use hirc_source::Span;
use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::build::Node;
use crate::check::scope::Binding;
use crate::context::Context;
use crate::limits;
use crate::names::Name;
use crate::parse::ast::{Declarator, Derivation};
use crate::report::Result;
use crate::tree::{Definition, EntityId, Program, Stmt};
use crate::types::Type;

/// What the units of a program share.
#[derive(Default)]
pub struct Shared<'a> {
    /// For each name, the parameter lists that it has had. They are compared as text, since each
    /// unit has types of its own for the structures in a header.
    lists: FxHashMap<Name, Vec<String>>,
    /// The user's functions, in order, each with its name and the position of its list.
    functions: Vec<(EntityId, Name, usize)>,
    /// The definition that each old-style declaration, `int f();`, turned out to mean.
    pub meant: FxHashMap<EntityId, EntityId>,
    /// The calls that initialise each unit's globals.
    pub(super) startup: Vec<Stmt<'a>>,
    /// Some unit changes the format of a stream, so `cout` must look at its flags.
    pub formats: bool,
}

/// One of the functions that a unit has declared with a name.
#[derive(Clone)]
pub struct Overload<'a> {
    /// The name that it is declared with.
    pub key: Name,
    position: usize,
    /// The default arguments, by the position of their parameters.
    pub defaults: Vec<Option<Node<'a>>>,
    /// A built-in header declared it first.
    pub from_library: bool,
}

impl<'a> Checker<'a, '_> {
    /// Notes a function's declaration, and gives the name that it is to be declared with.
    pub fn overload_key(&mut self, name: Name, ty: Type, written: &Declarator<'a>) -> Result<Name> {
        let span = written.span;
        if !self.is_cpp() || self.cx.report.is_builtin(span.file) || self.text(name) == "main" {
            return Ok(name);
        }
        self.check_operator(name, ty, span)?;
        // The library's functions are many, so each is noted only when its name is used again.
        if !self.cpp.overloads.contains_key(&name)
            && let Some(earlier) = self.names.outermost(name)
            && let Binding::Entity(_, library) = earlier.meaning
            && self.types().signature(library).is_some()
            && self.cx.report.is_builtin(earlier.span.file)
        {
            let at = self.note_overload(name, library, span)?;
            let overload = &mut self.overloads_mut(name)[at];
            (overload.key, overload.from_library) = (name, true);
        }
        let at = self.note_overload(name, ty, span)?;
        if let Some(Derivation::Function(params)) = written.derivations.last() {
            let mut defaults = std::mem::take(&mut self.overloads_mut(name)[at].defaults);
            let result = self.add_default_arguments(&mut defaults, ty, params);
            self.overloads_mut(name)[at].defaults = defaults;
            result?;
        }
        Ok(self.overloads_mut(name)[at].key)
    }

    fn overloads_mut(&mut self, name: Name) -> &mut Vec<Overload<'a>> {
        self.cpp.overloads.entry(name).or_default()
    }

    /// The position among the unit's overloads of the one with this type's parameters.
    fn note_overload(&mut self, name: Name, ty: Type, span: Span) -> Result<usize> {
        let (text, list) = (self.text(name), self.types().display_params(ty, &self.cx.names));
        let lists = self.program.cpp.lists.entry(name).or_default();
        let position = lists.iter().position(|known| *known == list).unwrap_or(lists.len());
        if position == limits::OVERLOADS {
            let message = format!("more than {} functions are named `{text}`", limits::OVERLOADS);
            return Err(self.error(span, message));
        }
        let key =
            if position == 0 { name } else { self.cx.names.intern(&format!("{text}({list})")) };
        if position == lists.len() {
            lists.push(list);
        }
        let overloads = self.overloads_mut(name);
        Ok(overloads.iter().position(|known| known.position == position).unwrap_or_else(|| {
            overloads.push(Overload { key, position, defaults: Vec::new(), from_library: false });
            overloads.len() - 1
        }))
    }

    /// Tells the program which of its entities this unit's overloads are.
    pub(super) fn share_overloads(&mut self) {
        for (&name, overloads) in &self.cpp.overloads {
            for overload in overloads {
                let id = self.linked.get(&overload.key).map(|linked| linked.id);
                self.program.cpp.functions.extend(id.map(|id| (id, name, overload.position)));
            }
        }
    }

    /// The function that an entity's name stands for when it is converted to the pointer `to`.
    pub fn overload_for(&mut self, value: Node<'a>, to: Type) -> Node<'a> {
        let named = value.named_function().and_then(|function| function.entity());
        let name = named.and_then(|id| self.program.entities[id].name);
        let (Some(name), Some(wanted)) = (name, self.types().pointee(to)) else { return value };
        let name = self.cx.names.intern(source_name(self.text(name)));
        let mut candidates = self.candidates(name, false).into_iter();
        match candidates.find(|each| self.types().compatible(each.ty, wanted)) {
            Some(found) => self.function_pointer(found.id, found.ty, value.span),
            None => value,
        }
    }
}

/// `area` for `area(int, int)`.
pub fn source_name(key: &str) -> &str {
    key.split('(').next().unwrap_or(key)
}

/// Gives the defined functions the names that the listing shows.
pub(super) fn name_functions<'a>(cx: &mut Context<'a>, program: &mut Program<'a>) {
    let mut functions = std::mem::take(&mut program.cpp.functions);
    functions.sort_by_key(|&(id, name, position)| (name, position, id));
    functions.dedup();
    for group in functions.chunk_by(|a, b| a.1 == b.1) {
        let (defined, undefined): (Vec<_>, Vec<_>) = group
            .iter()
            .copied()
            .partition(|&(id, ..)| !matches!(program.entities[id].definition, Definition::None));
        let is_overloaded = defined.first().map(|it| it.2) != defined.last().map(|it| it.2);
        for &(id, name, position) in &defined {
            let mut label = operator_label(cx.names.text(name));
            if is_overloaded {
                label = format!("{label}_{}", list_label(&program.cpp.lists[&name][position]));
            }
            program.entities[id].name = Some(cx.names.intern(&label));
        }
        for (id, ..) in undefined {
            let signature = program.types.signature(program.entities[id].ty);
            if let ([only], Some(None)) = (&defined[..], signature.map(|it| it.params)) {
                program.cpp.meant.insert(id, only.0);
            }
        }
    }
}

/// `operator_add` for `operator+`. Any other name stays as it is.
fn operator_label(name: &str) -> String {
    const WORDS: &str = "+ add - subtract * multiply / divide % remainder & and | or ^ xor ~ complement \
        ! not << output >> input == equal != unequal < less <= at_most > greater >= at_least \
        && both || either ++ increment -- decrement";
    let Some(symbol) = operator_symbol(name) else { return name.to_string() };
    let word = |symbol| WORDS.split(' ').skip_while(|&listed| listed != symbol).nth(1);
    match word(symbol) {
        Some(word) => format!("operator_{word}"),
        None => format!("operator_{}_assign", word(symbol.trim_end_matches('=')).unwrap_or("")),
    }
}

/// `+` for `operator+`.
pub(super) fn operator_symbol(name: &str) -> Option<&str> {
    let is_symbol = |c: char| c.is_ascii_punctuation() && c != '_' && c != '$';
    name.strip_prefix("operator").filter(|symbol| symbol.starts_with(is_symbol))
}

/// `Point_ref_int` for `struct Point &, int`.
pub(super) fn list_label(list: &str) -> String {
    let spelt = list.replace('*', " ptr ").replace('&', " ref ");
    let words = spelt.split(|c: char| !c.is_alphanumeric() && c != '_');
    let words: Vec<_> =
        words.filter(|word| !matches!(*word, "" | "struct" | "union" | "enum")).collect();
    if words.is_empty() { "void".to_string() } else { words.join("_") }
}
