//! Nested scopes of names.

use hirc_source::Span;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::names::Name;
use crate::tree::{Class, EntityId};
use crate::types::Type;

/// What an ordinary name means.
#[derive(Clone, Copy)]
pub enum Binding {
    /// The type is the one that this declaration gave it.
    Entity(EntityId, Type),
    Typedef(Type),
    Enumerator(i64, Type),
    /// Its declaration had an error, so its uses get none.
    Poisoned,
}

/// What the name after `struct`, `union` or `enum` means.
#[derive(Clone, Copy)]
pub struct Tag {
    pub keyword: &'static str,
    pub ty: Type,
    pub defined: bool,
}

#[derive(Clone, Copy)]
pub struct Entry<T> {
    pub meaning: T,
    pub span: Span,
    depth: usize,
}

/// One table of what is visible now, and a log from which leaving a scope restores the rest.
#[derive(Clone)]
pub struct Scopes<T> {
    visible: FxHashMap<Name, Entry<T>>,
    hidden: Vec<(Name, Option<Entry<T>>)>,
    starts: Vec<usize>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Scopes<T> {
        Scopes { visible: FxHashMap::default(), hidden: Vec::new(), starts: Vec::new() }
    }
}

impl<T: Copy> Scopes<T> {
    pub fn get(&self, name: Name) -> Option<Entry<T>> {
        self.visible.get(&name).copied()
    }

    /// The entry for a name, if it is from the innermost scope.
    pub fn get_here(&self, name: Name) -> Option<Entry<T>> {
        self.get(name).filter(|entry| entry.depth == self.starts.len())
    }

    /// The entry for a name at file scope, even if a block hides it.
    pub fn outermost(&self, name: Name) -> Option<Entry<T>> {
        let visible = self.get(name)?;
        if visible.depth == 0 {
            return Some(visible);
        }
        self.hidden.iter().find(|&&(hidden, _)| hidden == name)?.1
    }

    pub fn declare(&mut self, name: Name, meaning: T, span: Span) {
        let depth = self.starts.len();
        let old = self.visible.insert(name, Entry { meaning, span, depth });
        if depth > 0 && old.is_none_or(|old| old.depth < depth) {
            self.hidden.push((name, old));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, T)> {
        self.visible.iter().map(|(&name, entry)| (name, entry.meaning))
    }

    pub fn at_file_scope(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn enter(&mut self) {
        self.starts.push(self.hidden.len());
    }

    /// Leaves the innermost scope, and gives what it declared.
    pub fn leave(&mut self) -> Vec<(Name, Entry<T>)> {
        let start = self.starts.pop().unwrap_or(0);
        let restore = |(name, old)| match old {
            Some(old) => Some((name, self.visible.insert(name, old)?)),
            None => Some((name, self.visible.remove(&name)?)),
        };
        self.hidden.drain(start..).filter_map(restore).collect()
    }

    /// Enters again a scope that `leave` gave.
    pub fn resume(&mut self, entries: &[(Name, Entry<T>)]) {
        self.enter();
        entries.iter().for_each(|&(name, entry)| self.declare(name, entry.meaning, entry.span));
    }
}

impl Checker<'_, '_> {
    /// Checks something in a block scope of its own, which ends at `end`.
    pub(super) fn scoped<T>(&mut self, end: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        self.names.enter();
        self.tags.enter();
        let barrier = self.function.as_ref().map(|function| function.jumps.barrier);
        let result = check(self);
        if let (Some(function), Some(barrier)) = (&mut self.function, barrier) {
            function.jumps.lower_barriers(barrier);
        }
        self.leave_block(end);
        result
    }

    pub(super) fn leave_block(&mut self, end: Span) {
        self.tags.leave();
        for (name, entry) in self.names.leave() {
            let Binding::Entity(id, ty) = entry.meaning else { continue };
            let entity = &mut self.program.entities[id];
            if entity.owner.is_none() || entity.class == Class::External {
                continue;
            }
            entity.scope_end = end;
            let unused = !entity.mentioned && !entity.attributes.unused;
            if unused && self.types().signature(ty).is_none() && self.wants_flow_warnings() {
                self.warning(entry.span, format!("unused variable `{}`", self.text(name)));
            }
        }
    }
}
