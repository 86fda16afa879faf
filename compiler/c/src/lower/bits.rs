//! Bit-fields, read and written through the aligned unit of their type that holds them.

use hirc_hir::{BinOp, Operand};

use super::Lowering;
use super::emit::{Dest, integer};
use super::place::{Location, Place};
use crate::types::{BitField, Type};

impl Lowering<'_, '_> {
    pub(super) fn load_field(
        &mut self,
        location: Location,
        bits: BitField,
        ty: Type,
        dest: Dest,
    ) -> Operand {
        let unit = self.load(Place::Memory(location), ty, dest.interim());
        self.extract(unit, bits, ty, dest)
    }

    /// Shifts the field to the top of the register, and then down with or without its sign.
    fn extract(&mut self, unit: Operand, bits: BitField, ty: Type, dest: Dest) -> Operand {
        let spare = 8 * ty.hir().size() as i32 - i32::from(bits.width);
        let top =
            self.binary(BinOp::Shl, unit, (spare - i32::from(bits.lowest)).into(), dest.interim());
        self.binary(
            if ty.is_unsigned() { BinOp::ShrU } else { BinOp::Shr },
            top,
            spare.into(),
            dest,
        )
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
        let mask = (u64::MAX >> (64 - bits.width) << bits.lowest) as i64;
        let first = self.fresh();
        let moved = self.binary(BinOp::Shl, value, i32::from(bits.lowest).into(), first);
        let new = self.binary(BinOp::BitAnd, moved, integer(mask, ty.hir()), first);
        let second = self.fresh();
        let unit = self.load(Place::Memory(location), ty, second);
        let others = self.binary(BinOp::BitAnd, unit, integer(!mask, ty.hir()), second);
        let unit = self.binary(BinOp::BitOr, others, new, first);
        self.store(Place::Memory(location), unit, ty, false);
        if used { self.extract(value, BitField { lowest: 0, ..bits }, ty, first) } else { value }
    }
}
