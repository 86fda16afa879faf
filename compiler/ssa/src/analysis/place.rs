//! The bytes that a load or store touches, and whether two accesses can meet.

use cranelift_entity::PrimaryMap;

use crate::form::{Data, DataId, Function, Op, Region, Slot, Symbol, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Symbol(Symbol),
    Slot(Slot),
    Pointer(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub base: Base,
    pub offset: i32,
    pub size: u32,
}

impl Place {
    /// The place of a load or store; `None` for any other instruction.
    pub fn of(f: &Function, inst: Value) -> Option<Place> {
        let (Op::Load(width) | Op::Store(width)) = f[inst].op else { return None };
        let size = width.size(f.moved_type(inst));
        let (pointer, offset) = f.split_offset(f.resolve(f[inst].args[0]));
        let (base, start) = match f[pointer].op {
            Op::Address(symbol, start) => (Base::Symbol(symbol), start),
            Op::Slot(slot, start) => (Base::Slot(slot), start),
            _ => (Base::Pointer(pointer), 0),
        };
        Some(Place { base, offset: start.wrapping_add(offset), size })
    }

    /// Whether two places with the same base share a byte.
    pub fn overlaps(self, other: Place) -> bool {
        (other.offset.wrapping_sub(self.offset) as u32) < self.size
            || (self.offset.wrapping_sub(other.offset) as u32) < other.size
    }

    /// Whether two places, each known to lie in a region, may share a byte.
    pub fn may_overlap(self, region: Region, other: Place, other_region: Region) -> bool {
        match (self.base, other.base) {
            (a, b) if a == b => self.overlaps(other),
            (Base::Pointer(_), _) | (_, Base::Pointer(_)) => region.meets(other_region),
            _ => false,
        }
    }

    /// Whether the place lies aligned inside a known object, so that touching it cannot fault.
    pub fn is_safe(self, f: &Function, data: &PrimaryMap<DataId, Data>) -> bool {
        let (size, align) = match self.base {
            Base::Symbol(Symbol::Data(id)) => (data[id].size, data[id].align),
            Base::Slot(slot) => (f.slots[slot].size, f.slots[slot].align),
            _ => return false,
        };
        u32::try_from(self.offset).is_ok_and(|offset| {
            offset + self.size <= size && self.size <= align && offset % self.size == 0
        })
    }
}
