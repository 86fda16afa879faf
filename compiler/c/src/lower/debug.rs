//! Describes the user's variables for the debugger.

use hirc_hir::Symbol;
use hirc_hir::debug::{Field, SourceType, Storage, TypeId, Variable};

use super::{Home, Lowering};
use crate::tree::EntityId;
use crate::types::{Length, Record, Shape, Type};

impl Lowering<'_, '_> {
    pub(super) fn describe(&mut self, id: EntityId) {
        let entity = &self.program.entities[id];
        let Some(name) = entity.name.filter(|_| !entity.library) else { return };
        let storage = match self.homes[id] {
            Some(Home::Var(var)) => Storage::Value(var),
            Some(Home::Array(var) | Home::Behind(var)) => Storage::Behind(var),
            Some(Home::Slot(slot)) => Storage::Slot(slot),
            Some(Home::Symbol(Symbol::Data(data))) => Storage::Data(data),
            _ => return,
        };
        let scope = entity.owner.filter(|&owner| self.homes[owner].is_some()).map(|owner| {
            (
                self.function_id(owner),
                self.loc(entity.span).line..=self.sources.loc(entity.scope_end).line,
            )
        });
        let (name, ty) = (self.names.text(name).to_string(), self.debug_type(entity.ty));
        self.out.debug.variables.push(Variable { name, ty, storage, scope });
    }

    /// Types can refer to one another in long chains and in cycles, so a list replaces recursion.
    pub(super) fn debug_type(&mut self, ty: Type) -> TypeId {
        let mut waiting = Vec::new();
        let id = self.type_id(ty, &mut waiting);
        while let Some((ty, id)) = waiting.pop() {
            self.out.debug.types[id] = self.source_type(ty, &mut waiting);
        }
        id
    }

    fn type_id(&mut self, ty: Type, waiting: &mut Vec<(Type, TypeId)>) -> TypeId {
        let key = if ty.is_reference() { ty } else { ty.unqualified() };
        *self.debug_types.entry(key).or_insert_with(|| {
            let id = self.out.debug.types.push(SourceType::Opaque);
            waiting.push((ty, id));
            id
        })
    }

    fn source_type(&mut self, ty: Type, waiting: &mut Vec<(Type, TypeId)>) -> SourceType {
        let types = self.types;
        match (types.shape(ty), types.size(ty)) {
            (Shape::Basic, Some(size)) if ty.is_floating() => SourceType::Float { size },
            (Shape::Basic, Some(size)) => SourceType::Int { size, signed: !ty.is_unsigned() },
            (Shape::Pointer(target), _) if ty.is_reference() => {
                SourceType::Reference(self.type_id(target, waiting))
            }
            (Shape::Pointer(target), _) => SourceType::Pointer(self.type_id(target, waiting)),
            (Shape::Array(element, length), _) => {
                let length = if let Length::Known(length) = length { Some(length) } else { None };
                SourceType::Array { element: self.type_id(element, waiting), length }
            }
            (Shape::Record(id), Some(size)) => {
                SourceType::Record { size, fields: self.fields(&types.records[id], 0, waiting) }
            }
            _ => SourceType::Opaque,
        }
    }

    /// The fields of anonymous members count as the record's own.
    fn fields(
        &mut self,
        record: &Record,
        start: u32,
        waiting: &mut Vec<(Type, TypeId)>,
    ) -> Vec<Field> {
        let mut fields = Vec::new();
        for field in &record.fields {
            let offset = start + field.offset;
            match (field.name, self.types.record(field.ty)) {
                (None, Some(inner)) => fields.extend(self.fields(inner, offset, waiting)),
                (name, _) => fields.push(Field {
                    name: name.map_or("", |name| self.names.text(name)).to_string(),
                    ty: self.type_id(field.ty, waiting),
                    offset,
                    bits: field.bits.map(|bits| (bits.lowest, bits.width)),
                }),
            }
        }
        fields
    }
}
