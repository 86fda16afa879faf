//! Finds the `int a[]` parameters whose indices can be checked.
//!
//! An HIR array keeps its length in the word before it. So a parameter can be indexed by `arrg`
//! if every call passes it a whole array, or another such parameter. That is a greatest fixpoint:
//! assume it of every parameter, and strike out those that can get anything else.

use rustc_hash::FxHashMap;

use super::Linker;
use crate::tree::{Class, Definition, EntityId};
use crate::types::BASIC_ALIGNMENT;

impl Linker<'_, '_> {
    pub(super) fn find_checked_arrays(&mut self) {
        let flows = std::mem::take(&mut self.flows);
        self.assume_lengths();
        let mut struck = std::mem::take(&mut self.partial);
        let unknown = |&&(source, _): &&(EntityId, _)| {
            !self.is_array(source) && !self.links.usage[source].has_length
        };
        struck.extend(flows.iter().filter(unknown).map(|&(_, param)| param));
        for param in reachable(struck, flows.iter().copied()) {
            self.links.usage[param].has_length = false;
        }

        // An array escapes if it gets as far as a parameter that uses it as a plain pointer.
        let usage = &self.links.usage;
        let plain = flows
            .iter()
            .map(|&(_, param)| param)
            .filter(|&id| usage[id].escapes || !usage[id].has_length);
        for id in reachable(plain.collect(), flows.iter().map(|&(source, param)| (param, source))) {
            self.links.usage[id].escapes = true;
        }
        for (source, param) in flows {
            let needed = self.links.usage[param].has_length;
            self.links.usage[source].has_length |= needed;
        }
    }

    /// Marks the parameters that keep their value, of the functions whose callers are all known.
    fn assume_lengths(&mut self) {
        for &id in &self.links.emitted {
            let entity = &self.program.entities[id];
            let Definition::Function(function) = entity.definition else { continue };
            let hidden = self.links.closed || entity.class == Class::Private;
            if !hidden
                || entity.library
                || self.links.usage[id].addressed
                || self.links.main == Some(id)
            {
                continue;
            }
            for param in function.params.iter().map(|param| param.entity) {
                let usage = self.links.usage[param];
                self.links.usage[param].has_length =
                    self.points_to_words(param) && !usage.assigned && !usage.addressed;
            }
        }
    }

    /// Whether it is an array that this program lays out, and so can give a length.
    fn is_array(&self, id: EntityId) -> bool {
        let entity = &self.program.entities[id];
        let is_ours = entity.class == Class::Automatic || self.is_defined(id);
        let is_plain = entity.align.max(self.program.types.align(entity.ty)) <= BASIC_ALIGNMENT;
        is_ours && is_plain && self.program.types.is_word_array(entity.ty)
    }
}

/// The starting nodes, and all that the edges lead to from them.
fn reachable(
    mut found: Vec<EntityId>,
    edges: impl Iterator<Item = (EntityId, EntityId)>,
) -> Vec<EntityId> {
    let mut successors = FxHashMap::<_, Vec<_>>::default();
    edges.for_each(|(from, to)| successors.entry(from).or_default().push(to));
    let mut next = 0;
    while let Some(node) = found.get(next) {
        found.extend(successors.remove(node).unwrap_or_default());
        next += 1;
    }
    found
}
