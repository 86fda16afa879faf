//! Structures and unions, laid out as GCC does for little-endian MIPS.

use cranelift_entity::entity_impl;
use smallvec::SmallVec;

use super::{Shape, Type, Types};
use crate::names::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordId(u32);
entity_impl!(RecordId);

#[derive(Debug)]
pub struct Record {
    pub tag: Option<Name>,
    pub is_union: bool,
    /// Unnamed bit-fields are left out, so a field without a name is an anonymous member.
    pub fields: Vec<Field>,
    /// `None` until the definition is complete.
    pub size: Option<u32>,
    pub align: u32,
    /// It stands for a complex number, and its two fields are the parts.
    pub is_complex: bool,
    /// Some member is `const`, so the whole cannot be assigned.
    pub has_const: bool,
    /// Its definition had an error, so it stays incomplete and its uses get none.
    pub faulty: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: Option<Name>,
    pub ty: Type,
    /// For a bit-field, the offset of the unit of its type that holds it, or if it is packed, of
    /// its first byte.
    pub offset: u32,
    pub bits: Option<BitField>,
    /// Packing may have left it at an address that its type cannot be loaded from.
    pub unaligned: bool,
    pub align: u32,
    pub is_last: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct BitField {
    pub lowest: u8,
    pub width: u8,
}

/// A member as declared.
pub struct Member {
    pub name: Option<Name>,
    pub ty: Type,
    pub width: Option<u8>,
    /// If it is packed, the greatest alignment that it may have.
    pub packing: Option<u32>,
    /// The least alignment that its declaration asks for.
    pub aligned: Option<u32>,
}

impl Types<'_> {
    pub fn new_record(&mut self, tag: Option<Name>, is_union: bool) -> Type {
        let (fields, size, is_complex, has_const, faulty) = Default::default();
        let record =
            Record { tag, is_union, fields, size, align: 1, is_complex, has_const, faulty };
        let id = self.records.push(record);
        self.intern(Shape::Record(id))
    }

    /// Places the members and gives the size, which the caller must check against its limit.
    /// `align` is the least alignment for the whole.
    pub fn complete_record(&mut self, id: RecordId, members: &[Member], mut align: u32) -> u64 {
        let mut end_bit = 0_u64;
        let mut fields = Vec::with_capacity(members.len());
        for (position, member) in members.iter().enumerate() {
            let natural = self.align(member.ty);
            let allowed = natural.min(member.packing.unwrap_or(natural));
            let allowed = allowed.max(member.aligned.unwrap_or(1));
            let size = u64::from(self.size(member.ty).unwrap_or(0)) * 8;
            let width = member.width.map_or(size, u64::from);
            let free = if self.records[id].is_union { 0 } else { end_bit };
            let free =
                free.next_multiple_of(member.aligned.map_or(1, |bytes| u64::from(bytes) * 8));
            // A bit-field goes on from the last one, unless it would straddle two units of its
            // type and is not packed.
            let (unit, goes_on) = match (member.width, member.packing) {
                (None, _) => (u64::from(allowed) * 8, false),
                (Some(1..), Some(_)) => (8, true),
                (Some(_), _) => (size, width > 0 && free % size + width <= size),
            };
            let start = if goes_on { free } else { free.next_multiple_of(unit) };
            end_bit = end_bit.max(start + width);
            if member.name.is_some() || member.width.is_none() {
                align = align.max(allowed);
                fields.push(Field {
                    name: member.name,
                    ty: member.ty,
                    offset: ((start - start % unit) / 8) as u32,
                    bits: member
                        .width
                        .map(|width| BitField { lowest: (start % unit) as u8, width }),
                    // Even a `char` bit-field can lie in two bytes when it is packed.
                    unaligned: unit < u64::from(self.machine_align(member.ty)) * 8
                        || start % unit + width > size,
                    align: allowed,
                    is_last: position + 1 == members.len() || self.records[id].is_union,
                });
            }
        }
        let size = end_bit.div_ceil(8).next_multiple_of(align.into());
        let has_const = fields.iter().any(|field| self.is_read_only(field.ty));
        let depth = fields.iter().map(|field| self.value_depth(field.ty)).max().unwrap_or(0);
        let ty = self.intern(Shape::Record(id));
        self.shapes[ty.index()].1 = depth + 1;
        for (position, field) in fields.iter().enumerate() {
            for name in self.names_of(field.name, field.ty) {
                self.field_index.insert((id, name), position);
            }
        }
        let record = &mut self.records[id];
        (record.fields, record.size) = (fields, Some(size as u32));
        (record.align, record.has_const) = (align, has_const);
        size
    }

    /// The complex type with parts of this type. It is laid out, copied and passed as a structure is.
    pub fn complex(&mut self, part: Type, names: [Name; 2]) -> Type {
        if let Some(&known) = self.complexes.get(&part) {
            return known;
        }
        let ty = self.new_record(None, false);
        let Shape::Record(id) = self.shape(ty) else { unreachable!("it was made a record") };
        let member =
            |name| Member { name: Some(name), ty: part, width: None, packing: None, aligned: None };
        self.complete_record(id, &names.map(member), 1);
        self.records[id].is_complex = true;
        self.complexes.insert(part, ty);
        ty
    }

    /// The type of the parts of a complex number.
    pub fn complex_part(&self, ty: Type) -> Option<Type> {
        self.record(ty).filter(|record| record.is_complex).map(|record| record.fields[0].ty)
    }

    /// How deeply a type nests, without following pointers.
    fn value_depth(&self, ty: Type) -> u32 {
        if self.is_pointer(ty) { 0 } else { self.depth(ty) }
    }

    pub fn is_read_only(&self, ty: Type) -> bool {
        let ty = self.innermost(ty);
        ty.is_const() || ty.is_reference() || self.record(ty).is_some_and(|record| record.has_const)
    }

    /// The names that a member brings into its record: its own, or those inside it if it has none.
    pub fn names_of(&self, name: Option<Name>, ty: Type) -> SmallVec<[Name; 1]> {
        let mut names = SmallVec::new();
        self.add_names(name, ty, &mut names);
        names
    }

    fn add_names(&self, name: Option<Name>, ty: Type, names: &mut SmallVec<[Name; 1]>) {
        match (name, self.record(ty)) {
            (None, Some(record)) => {
                record.fields.iter().for_each(|field| self.add_names(field.name, field.ty, names))
            }
            _ => names.extend(name),
        }
    }

    /// The position and field that has the name, or the anonymous member inside which it is.
    pub fn field(&self, record: Type, name: Name) -> Option<(usize, Field)> {
        let Shape::Record(id) = self.shape(record) else { return None };
        let position = *self.field_index.get(&(id, name))?;
        Some((position, self.records[id].fields[position]))
    }
}
