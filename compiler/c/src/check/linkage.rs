//! Names with linkage: which declarations mean one thing, and which of them defines it.

use hirc_source::{Diagnostic, Span};

use super::Checker;
use super::scope::Binding;
use crate::names::Name;
use crate::parse::ast::{Initializer, Storage};
use crate::report::{Reported, Result};
use crate::tree::{Class, Definition, EntityId};
use crate::types::{Length, Type};

/// A name with linkage, as one translation unit sees it.
#[derive(Clone, Copy)]
pub struct Linked {
    pub id: EntityId,
    pub ty: Type,
    span: Span,
    /// The unit has defined it, if only tentatively.
    pub defined: bool,
}

impl<'a> Checker<'a, '_> {
    /// The entity that a declaration with linkage refers to, and its type with all that is known.
    pub(super) fn link(
        &mut self,
        name: Name,
        ty: Type,
        storage: Option<Storage>,
        span: Span,
    ) -> Result<(EntityId, Type)> {
        let class = if storage == Some(Storage::Static) { Class::Private } else { Class::External };
        self.make_way(name, ty, class, span);
        let Some(old) = self.linked.get(&name).copied() else {
            let id = self.first_link(name, ty, class, span);
            self.linked.insert(name, Linked { id, ty, span, defined: false });
            return Ok((id, ty));
        };
        if !self.types().compatible(old.ty, ty) {
            let (text, now, before) = (self.text(name), self.show(ty), self.show(old.ty));
            let error =
                Diagnostic::error(format!("`{text}` is declared as {now}, but was {before}"));
            let error = error.at(span).note(old.span, "the earlier one");
            return Err(self.cx.report.fail(match self.cx.report.is_builtin(old.span.file) {
                true => error.help("the C library has this name; choose another"),
                false if now == before => {
                    error.help("a structure first named in a parameter list is local to it")
                }
                false => error,
            }));
        }
        if storage != Some(Storage::Extern) && self.program.entities[old.id].class != class {
            let message =
                format!("`{}` is `static` in only one of its declarations", self.text(name));
            return Err(self.clash(span, message, old.span));
        }
        let ty = self.types().composite(ty, old.ty);
        self.linked.insert(name, Linked { ty, ..old });
        Ok((old.id, ty))
    }

    /// Forgets what a built-in header said of a name, if the program defines it as something else.
    fn make_way(&mut self, name: Name, ty: Type, class: Class, span: Span) {
        let Some(&old) = self.linked.get(&name) else { return };
        let is_builtin = |span: Span| self.cx.report.is_builtin(span.file);
        if is_builtin(old.span)
            && !is_builtin(span)
            && !self.program.entities[old.id].mentioned
            && !old.defined
            && self.loader.user_defines(name)
            && (class == Class::Private || !self.types().compatible(old.ty, ty))
        {
            let message = format!("this takes the place of the C library's `{}`", self.text(name));
            self.warning_with_help(
                span,
                message,
                "other compilers may refuse it; choose another name",
            );
            self.linked.remove(&name);
            self.names.declare(name, Binding::Poisoned, span);
        }
    }

    fn first_link(&mut self, name: Name, ty: Type, class: Class, span: Span) -> EntityId {
        let program = &*self.program;
        let externals = if self.library { &program.library_names } else { &program.user_names };
        if let (Class::External, Some(&id)) = (class, externals.get(&name)) {
            return id;
        }
        let id = self.new_entity(Some(name), ty, span, class);
        let program = &mut *self.program;
        program.entities[id].owner = None;
        if class == Class::External {
            let externals =
                if self.library { &mut program.library_names } else { &mut program.user_names };
            externals.insert(name, id);
        }
        id
    }

    /// Makes a declaration the defining one. Its caller then sets the definition.
    pub(super) fn claim(&mut self, name: Name, id: EntityId, ty: Type, span: Span) {
        let library = self.library || self.cx.report.is_builtin(span.file);
        let entity = &mut self.program.entities[id];
        if matches!(entity.definition, Definition::None) && !library {
            self.program.definitions.push(id);
        }
        (entity.ty, entity.span, entity.library) = (ty, span, library);
        self.linked.entry(name).and_modify(|linked| linked.defined = true);
    }

    pub(super) fn defined_twice(&mut self, name: Name, id: EntityId, span: Span) -> Reported {
        let message = format!("`{}` is defined twice", self.text(name));
        self.clash(span, message, self.program.entities[id].span)
    }

    /// Like the linkers that old code was written for, it merges definitions without initialisers.
    pub(super) fn define_global(
        &mut self,
        name: Name,
        id: EntityId,
        ty: Type,
        init: Option<Initializer<'a>>,
        span: Span,
    ) -> Result<()> {
        let old = self.program.entities[id];
        let elsewhere = !self.linked[&name].defined;
        let sizes = (self.types().size(old.ty), self.types().size(ty));
        let fits = !elsewhere || sizes.1.is_none() || sizes.0 == sizes.1;
        match (old.definition, init) {
            (Definition::None, _) => {}
            (Definition::Tentative, _) if fits => {}
            (Definition::Object(_), None) if fits => return Ok(()),
            _ => return Err(self.defined_twice(name, id, span)),
        }
        if init.is_some() || sizes.1.is_some() || matches!(old.definition, Definition::None) {
            self.claim(name, id, ty, span);
        }
        self.program.entities[id].definition = Definition::Tentative;
        if let Some(init) = init {
            self.initialize(id, init)?;
            let ty = self.program.entities[id].ty;
            self.linked.entry(name).and_modify(|linked| linked.ty = ty);
            self.names.declare(name, Binding::Entity(id, ty), span);
        }
        Ok(())
    }

    /// Completes the tentative definitions, and points out what was never used.
    pub(super) fn finish_unit(&mut self) {
        let mut defined: Vec<_> = self
            .linked
            .iter()
            .filter(|(_, linked)| linked.defined)
            .map(|(&name, &linked)| (name, linked))
            .collect();
        defined.sort_by_key(|(_, linked)| linked.id);
        for (name, linked) in defined {
            let (entity, text) = (self.program.entities[linked.id], self.text(name));
            if matches!(entity.definition, Definition::Tentative)
                && !self.types().is_complete(entity.ty)
            {
                _ = self.complete_tentative(text, linked);
            }
            let excused = entity.mentioned || entity.attributes.unused || entity.attributes.inline;
            if entity.class == Class::Private
                && !excused
                && !entity.ty.is_const()
                && self.wants_flow_warnings()
            {
                self.cx.report.remark(entity.span, format!("`{text}` is never used"));
            }
        }
    }

    fn complete_tentative(
        &mut self,
        name: &str,
        Linked { id, ty, span, .. }: Linked,
    ) -> Result<()> {
        self.program.entities[id].ty = match self.types().element(ty) {
            _ if self.cx.report.error_count() > 0 => return Err(Reported),
            Some(element) if self.types().length(ty) == Some(Length::Unknown) => {
                self.warning(span, format!("`{name}` has no length, so it gets one element"));
                self.fixed_array(element, 1, span)?
            }
            Some(_) => ty,
            None => return Err(self.incomplete(span, &format!("`{name}`"), ty)),
        };
        Ok(())
    }
}
