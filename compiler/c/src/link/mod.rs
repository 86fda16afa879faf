//! Joins the translation units, and brings in the parts of the C library that they reach.
//!
//! One walk over every reached definition resolves each name to the entity that defines it, and
//! records how each variable is used, which decides where lowering can keep it.

mod arrays;
mod headers;
mod loader;
mod special;
mod walk;

use cranelift_entity::SecondaryMap;
use hirc_source::{Diagnostic, Span};
use hirc_support::libc;

use crate::context::Context;
use crate::names::Name;
use crate::report::Result;
use crate::tree::{Class, Definition, EntityId, Input, Program, Visitor};
pub use headers::Headers;
pub use loader::Loader;
pub use special::{Redirection, Special};

/// If the user replaces these, the library must use the replacements too.
const ALLOCATOR: [&str; 4] = ["malloc", "calloc", "realloc", "free"];

pub struct Links {
    /// The functions and static objects to emit: the user's in their order, then the rest as reached.
    pub emitted: Vec<EntityId>,
    /// The names that assembly files define, with the first use of each.
    pub externs: Vec<(EntityId, Span)>,
    pub main: Option<EntityId>,
    pub special: Special,
    /// The C files are the whole program, so every use of everything has been seen.
    pub closed: bool,
    pub usage: SecondaryMap<EntityId, Usage>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    reached: bool,
    /// The library's definition of a name that the user only declared.
    alias: Option<EntityId>,
    /// Code or data names it.
    pub named: bool,
    /// An assembly file needs this part of the library.
    pub exported: bool,
    /// It must be in memory: its address is taken, or it is `volatile`.
    pub addressed: bool,
    assigned: bool,
    /// An array, or the pointer in a parameter, is used for more than indexing it.
    pub escapes: bool,
    /// An array is passed to a parameter that checks indices, or a parameter gets only such arrays.
    pub has_length: bool,
}

impl Links {
    /// The entity that defines what `id` declares.
    pub fn resolve(&self, id: EntityId) -> EntityId {
        self.usage[id].alias.unwrap_or(id)
    }
}

pub fn link<'a>(
    cx: &mut Context<'a>,
    program: &mut Program<'a>,
    loader: &mut Loader,
) -> Result<Links> {
    let errors = cx.report.error_count();
    loader.configure_library(cx, program);
    let main = program.user_names.get(&cx.names.intern("main")).copied();
    let main =
        main.filter(|&id| matches!(program.entities[id].definition, Definition::Function(_)));
    let closed = main.is_some() && cx.options.assembly.is_none();
    let usage = SecondaryMap::with_capacity(program.entities.len());
    let (emitted, externs, special) = Default::default();
    let links = Links { emitted, externs, main, special, closed, usage };
    program.features.classic_input = cx.options.classic_input && !program.features.lenient_input;
    // HIR's `read` knows only the console.
    let freopen = program.user_names.get(&cx.names.intern("freopen"));
    program.features.lenient_input |= freopen.is_some_and(|&id| program.entities[id].mentioned);
    let (flows, partial, classic, reads_characters, visited) = Default::default();
    let mut linker =
        Linker { cx, program, loader, links, flows, partial, classic, reads_characters, visited };
    linker.reach_roots();
    linker.visit_reached();
    linker.find_special_functions();
    linker.settle_input();
    linker.cx.report.clean_since(errors)?;
    if !linker.cx.options.checks_memory {
        linker.find_checked_arrays();
    }
    Ok(linker.links)
}

struct Linker<'a, 'l> {
    cx: &'l mut Context<'a>,
    program: &'l mut Program<'a>,
    loader: &'l mut Loader,
    links: Links,
    /// Each array or pointer variable that a call passes as it is, with the parameter that gets it.
    flows: Vec<(EntityId, EntityId)>,
    /// The parameters that get some other pointer.
    partial: Vec<EntityId>,
    /// The input that has so far been taken to be done as `--io classic` asks.
    classic: Vec<&'a Input<'a>>,
    reads_characters: bool,
    /// How many of the emitted definitions have been walked.
    visited: usize,
}

impl Linker<'_, '_> {
    fn visit_reached(&mut self) {
        while let Some(&id) = self.links.emitted.get(self.visited) {
            match self.program.entities[id].definition {
                Definition::Function(function) => {
                    self.stmts(function.body.iter().chain(function.on_exit))
                }
                Definition::Object(inits) => self.inits(inits),
                Definition::None | Definition::Tentative => {}
            }
            self.visited += 1;
        }
    }

    /// The system calls for numbers cannot share the input with a reader of characters. So if the
    /// program has one, the library does all of its input.
    fn settle_input(&mut self) {
        let inputs = std::mem::take(&mut self.classic);
        if self.reads_characters {
            self.program.features.classic_input = false;
            self.exprs(inputs.iter().map(|input| input.by_library));
            return self.visit_reached();
        }
        for input in inputs.iter().filter(|input| input.ends_loop) {
            let message = "with `--io classic`, `scanf` never reports the end of the input";
            let warning = Diagnostic::warning(message).at(input.direct.span);
            self.cx.report.advise(warning.help("end the loop by a count, or by a special value"));
        }
    }

    fn reach_roots(&mut self) {
        for id in std::mem::take(&mut self.program.definitions) {
            // The uses of a named constant are folded, so it needs storage only for its address.
            if !self.links.closed || self.program.entities[id].constant.is_none() {
                self.emit(id);
            }
        }
        let options = self.cx.options;
        for text in options.assembly.iter().flat_map(|assembly| &assembly.needs) {
            let name = self.cx.names.intern(text);
            let user = self.program.user_names.get(&name).is_some_and(|&id| self.is_defined(id));
            if !user && let Some(id) = self.library_definition(name) {
                self.links.usage[id].exported = true;
                self.emit(id);
            }
        }
    }

    fn is_defined(&self, id: EntityId) -> bool {
        !matches!(self.program.entities[id].definition, Definition::None)
    }

    fn emit(&mut self, id: EntityId) {
        if !std::mem::replace(&mut self.links.usage[id].reached, true) {
            self.links.emitted.push(id);
        }
    }

    /// Notes a use of an entity, and gives the one that defines it.
    fn reach(&mut self, id: EntityId, span: Span) -> EntityId {
        if self.program.entities[id].class == Class::Automatic {
            return id;
        }
        if !self.links.usage[id].named {
            self.links.usage[id].named = true;
            match self.replacement(id).or_else(|| self.definition(id, span)) {
                Some(definition) => {
                    self.links.usage[id].alias = Some(definition);
                    self.links.usage[definition].named = true;
                    self.emit(definition);
                }
                None => self.links.externs.push((id, span)),
            }
        }
        self.links.resolve(id)
    }

    /// The user's own version of one of the library's allocation functions.
    fn replacement(&self, id: EntityId) -> Option<EntityId> {
        let entity = &self.program.entities[id];
        let name = entity.name.filter(|&name| ALLOCATOR.contains(&self.cx.names.text(name)))?;
        let user = *self.program.user_names.get(&name)?;
        let same = self.program.types.compatible(entity.ty, self.program.entities[user].ty);
        (entity.library && same && self.is_defined(user)).then_some(user)
    }

    /// `None` for a name that assembly defines, or that nothing does.
    fn definition(&mut self, id: EntityId, span: Span) -> Option<EntityId> {
        if self.is_defined(id) {
            return Some(id);
        }
        if let Some(&meant) = self.program.cpp.meant.get(&id) {
            return Some(meant);
        }
        let entity = self.program.entities[id];
        let (name, external) = (entity.name?, entity.class == Class::External);
        let of_user = self.program.user_names.get(&name) == Some(&id);
        if of_user && self.loader.assembly_defines(name) {
            return None;
        }
        let in_library = if of_user { self.checked_name(name) } else { name };
        let found = external.then(|| self.library_definition(in_library)).flatten();
        if found.is_none() && !self.cx.report.is_full() {
            let text = self.cx.names.text(name);
            let error = Diagnostic::error(format!("`{text}` is declared, but never defined"));
            let error = error.at(span).note(entity.span, "it is declared here");
            let error = error.help("if another file defines it, give hirc that file too");
            let defined =
                self.links.emitted.iter().filter_map(|&id| self.program.entities[id].name);
            self.cx.report.fail(error.suggest(text, defined.map(|name| self.cx.names.text(name))));
        }
        found
    }

    /// In a checked build, the user's calls of some functions go to others that look at the arguments first.
    fn checked_name(&mut self, name: Name) -> Name {
        let checked = format!("{}{}", libc::CHECKED_PREFIX, self.cx.names.text(name));
        let is_wanted = self.cx.options.checks_memory && libc::unit_defining(&checked).is_some();
        if is_wanted { self.cx.names.intern(&checked) } else { name }
    }

    fn library_definition(&mut self, name: Name) -> Option<EntityId> {
        let unit = libc::unit_defining(self.cx.names.text(name))?;
        self.loader.declaration(self.cx, self.program, unit, name).filter(|&id| self.is_defined(id))
    }
}
