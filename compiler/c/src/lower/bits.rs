//! Bit-fields, read and written through the aligned unit of their type that holds them.
//!
//! In a packed structure there is no such unit, so the field's bytes are copied to one and back.

use hirc_hir::{BinOp, InstKind, Operand};

use super::Lowering;
use super::emit::{Dest, integer};
use super::place::Location;
use crate::types::{BitField, Type};

/// An integer in memory that holds a bit-field.
#[derive(Clone, Copy)]
struct Unit {
    location: Location,
    ty: Type,
}

impl Lowering<'_, '_> {
    pub(super) fn load_field(
        &mut self,
        location: Location,
        bits: BitField,
        ty: Type,
        dest: Dest,
    ) -> Operand {
        let unit = self.unit(location, bits, ty);
        let whole = self.load_bits(unit.location, unit.ty, dest.interim());
        if unit.ty.hir() == ty.hir() {
            return self.extract(whole, bits, ty, dest);
        }
        let wide = self.extract(whole, bits, ty, dest.interim());
        self.convert(wide, unit.ty, ty, dest)
    }

    /// If `used`, it gives the value cut to the field's width.
    pub(super) fn store_field(
        &mut self,
        location: Location,
        bits: BitField,
        value: Operand,
        ty: Type,
        used: bool,
    ) -> Operand {
        let unit = self.unit(location, bits, ty);
        let mask = (u64::MAX >> (64 - bits.width) << bits.lowest) as i64;
        let first = self.fresh();
        let new = self.convert(value, ty, unit.ty, first);
        let new = self.binary(BinOp::Shl, new, i32::from(bits.lowest).into(), first);
        let new = self.binary(BinOp::BitAnd, new, integer(mask, unit.ty.hir()), first);
        let second = self.fresh();
        let old = self.load_bits(unit.location, unit.ty, second);
        let others = self.binary(BinOp::BitAnd, old, integer(!mask, unit.ty.hir()), second);
        let whole = self.binary(BinOp::BitOr, others, new, first);
        self.store_bits(unit.location, whole, unit.ty);
        if location.unaligned {
            self.copy_field(location, unit.location, bits);
        }
        if used { self.extract(value, BitField { lowest: 0, ..bits }, ty, first) } else { value }
    }

    fn unit(&mut self, location: Location, bits: BitField, ty: Type) -> Unit {
        if !location.unaligned {
            return Unit { location, ty };
        }
        let ty =
            ty.promoted().max(if bits.lowest + bits.width > 32 { Type::LLONG } else { Type::INT });
        let aligned = Location::at(self.scratch(ty));
        self.store_bits(aligned, integer(0, ty.hir()), ty);
        self.copy_field(aligned, location, bits);
        Unit { location: aligned, ty }
    }

    fn copy_field(&mut self, to: Location, from: Location, bits: BitField) {
        let (to, from) = (self.address_of(to, self.fresh()), self.address_of(from, self.fresh()));
        let size = (bits.lowest + bits.width).div_ceil(8).into();
        self.emit(InstKind::Copy { to, from, size, align: 1 });
    }

    /// Shifts the field to the top of the register, and then down with or without its sign.
    fn extract(&mut self, unit: Operand, bits: BitField, ty: Type, dest: Dest) -> Operand {
        let spare = 8 * self.type_of(unit).size() as i32 - i32::from(bits.width);
        let top =
            self.binary(BinOp::Shl, unit, (spare - i32::from(bits.lowest)).into(), dest.interim());
        let down = if ty.is_unsigned() { BinOp::ShrU } else { BinOp::Shr };
        self.binary(down, top, spare.into(), dest)
    }
}
