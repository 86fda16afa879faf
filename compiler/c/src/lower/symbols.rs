//! Gives every entity its home, and every symbol a name of its own.

use std::fmt::Write;

use hirc_hir::{self as hir, Data, Extern, InstKind, Operand, Symbol, Var, VarInfo};
use rustc_hash::{FxHashMap, FxHashSet};

use super::emit::round_up;
use super::{Home, Lowering};
use crate::Options;
use crate::tree::{Class, Definition, Entity, EntityId};
use crate::types::BASIC_ALIGNMENT;

pub struct SymbolNames {
    /// Each with the last suffix that was tried after it.
    taken: FxHashMap<String, u32>,
    /// The names in assembly files, which only a public symbol may have too.
    shared: FxHashSet<String>,
}

impl SymbolNames {
    pub fn new(options: &Options) -> SymbolNames {
        let assembly =
            options.assembly.iter().flat_map(|files| files.defines.iter().chain(&files.needs));
        let shared: FxHashSet<_> = assembly.cloned().collect();
        SymbolNames { taken: shared.iter().map(|name| (name.clone(), 0)).collect(), shared }
    }

    /// `name` if it is free, and otherwise `name.1`, `name.2` and so on.
    pub fn unique(&mut self, name: &str) -> String {
        let mut candidate = name.to_string();
        while self.taken.contains_key(&candidate) {
            let suffix =
                self.taken.entry(name.to_string()).and_modify(|suffix| *suffix += 1).or_default();
            candidate = format!("{name}.{suffix}");
        }
        self.taken.insert(candidate.clone(), 0);
        candidate
    }
}

impl<'a> Lowering<'a, '_> {
    /// The entity's name in HIR, which allows only ASCII letters, digits and `_`.
    pub(super) fn plain_name(&self, entity: &Entity<'a>) -> Option<String> {
        let mut plain = String::new();
        for c in self.names.text(entity.name?).chars() {
            match c.is_ascii_alphanumeric() || c == '_' {
                true => plain.push(c),
                false => _ = write!(plain, "_u{:04X}", u32::from(c)),
            }
        }
        Some(plain)
    }

    fn is_public(&self, id: EntityId) -> bool {
        let entity = &self.program.entities[id];
        (entity.class == Class::External && !entity.library) || self.links.usage[id].exported
    }

    /// Declares the functions and static objects, which code may name before they are lowered.
    pub(super) fn declare_symbols(&mut self) {
        let (program, links) = (self.program, self.links);
        for &(id, span) in &links.externs {
            let (name, loc) =
                (self.plain_name(&program.entities[id]).unwrap_or_default(), self.loc(span));
            self.homes[id] =
                Some(Home::Symbol(Symbol::Extern(self.out.externs.push(Extern { name, loc }))));
        }
        // Other files know the public names, so those are chosen first.
        let mut names = FxHashMap::default();
        for public in [true, false] {
            for &id in &links.emitted {
                if self.is_public(id) == public {
                    names.insert(id, self.symbol_name(id));
                }
            }
        }
        for &id in &links.emitted {
            let home = self.static_home(id, names.remove(&id).unwrap_or_default());
            self.homes[id] = Some(home);
        }
        for &id in &links.emitted {
            self.describe(id);
        }
    }

    fn symbol_name(&mut self, id: EntityId) -> String {
        let entity = &self.program.entities[id];
        let own = self.plain_name(entity).unwrap_or_else(|| "literal".to_string());
        match entity.owner.and_then(|owner| self.plain_name(&self.program.entities[owner])) {
            Some(function) => self.symbol_names.unique(&format!("{function}.{own}")),
            None if self.is_public(id) && self.symbol_names.shared.remove(&own) => own,
            None => self.symbol_names.unique(&own),
        }
    }

    fn static_home(&mut self, id: EntityId, name: String) -> Home {
        let (entity, usage) = (&self.program.entities[id], self.links.usage[id]);
        let (loc, private, library) = (self.loc(entity.span), !self.is_public(id), entity.library);
        if let Definition::Function(_) = entity.definition {
            let function =
                hir::Function { name, loc, private, library, ..hir::Function::default() };
            return Home::Symbol(Symbol::Function(self.out.functions.push(function)));
        }
        if self.links.closed && !library && self.initial_word(entity).is_some() {
            let is_array = self.suits_hir_array(entity) && !usage.escapes;
            let is_scalar = self.types.is_scalar(entity.ty)
                && entity.ty.hir() == hir::Type::I32
                && !usage.addressed;
            if is_array || is_scalar {
                let info = VarInfo { name: self.plain_name(entity), ty: hir::Type::I32 };
                let var = Var::Global(self.out.globals.push(info));
                return if is_array { Home::Array(var) } else { Home::Var(var) };
            }
        }
        // Programs cast an object's address to wider types, as an allocator does with its pool.
        // Even a packed structure starts on a word, since it may hold an address.
        let least =
            if self.types.record(self.types.innermost(entity.ty)).is_some() { 4 } else { 1 };
        let least = if usage.addressed && !library { BASIC_ALIGNMENT } else { least };
        let align = self.alignment(id).max(least);
        let (size, array) = (self.types.size(entity.ty).unwrap_or(0), usage.has_length);
        let innermost = self.types.innermost(entity.ty);
        let constant = innermost.is_const() && !innermost.is_volatile() && !entity.set_at_run_time;
        let data =
            Data { name, loc, size, align, items: Vec::new(), array, constant, private, library };
        Home::Symbol(Symbol::Data(self.out.data.push(data)))
    }

    pub(super) fn alignment(&self, id: EntityId) -> u32 {
        let Entity { ty, align, .. } = self.program.entities[id];
        align.max(self.types.align(ty)).max(self.types.machine_align(ty))
    }

    /// The simulator cannot tell an `arra` array's zeros from values, so a checked build has none.
    fn suits_hir_array(&self, entity: &Entity<'a>) -> bool {
        self.checked.is_none() && self.types.is_word_array(entity.ty)
    }

    /// What a static object starts as, if one `move` or `arra` can set it.
    pub(super) fn initial_word(&self, entity: &Entity<'a>) -> Option<i32> {
        match entity.definition {
            Definition::Object([only]) if self.types.is_scalar(entity.ty) => {
                Some(only.value.int()? as i32)
            }
            Definition::Object(inits) => {
                inits.iter().all(|init| init.value.int() == Some(0)).then_some(0)
            }
            _ => Some(0),
        }
    }

    /// A local gets its home when it is first met.
    pub(super) fn home(&mut self, id: EntityId) -> Home {
        let id = self.links.resolve(id);
        self.homes[id].unwrap_or_else(|| {
            let home = self.local_home(id);
            self.settle(id, home);
            home
        })
    }

    pub(super) fn settle(&mut self, id: EntityId, home: Home) {
        self.homes[id] = Some(home);
        self.describe(id);
        self.note_local(id);
    }

    fn local_home(&mut self, id: EntityId) -> Home {
        let (entity, usage) = (&self.program.entities[id], self.links.usage[id]);
        let (name, ty, align) = (self.plain_name(entity), entity.ty, self.alignment(id));
        let is_words = self.suits_hir_array(entity);
        let mut local =
            |name| Var::Local(self.frame.function.locals.push(VarInfo { name, ty: ty.hir() }));
        match self.types.size(ty) {
            None => Home::Behind(local(name)),
            Some(_) if self.types.is_scalar(ty) && !usage.addressed => Home::Var(local(name)),
            Some(_) if is_words && !usage.escapes && !entity.skippable && !entity.library => {
                Home::Array(local(name))
            }
            Some(size) if usage.has_length => {
                let (dst, length) = (local(name), (size as i32 / 4).into());
                self.frame.hoisted.push(InstKind::NewArray { dst, length, scoped: true });
                Home::Behind(dst)
            }
            // The stack is not aligned so far, so the object lies somewhere inside a larger slot.
            Some(size) if align > BASIC_ALIGNMENT => {
                let var = Var::Local(
                    self.frame.function.locals.push(VarInfo { name, ty: hir::Type::I32 }),
                );
                let slot = self.new_slot(None, size + align, BASIC_ALIGNMENT);
                self.frame.hoisted.extend(round_up(var, Operand::Slot(slot), align));
                Home::Behind(var)
            }
            Some(size) => Home::Slot(self.new_slot(name, size, align)),
        }
    }
}
