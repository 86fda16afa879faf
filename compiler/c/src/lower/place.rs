//! Lvalues: finding where an object is, and reading or writing it there.

use hirc_hir::{self as hir, BinOp, Const, InstKind, Operand, Var, Width};

use super::emit::Dest;
use super::{Home, Lowering};
use crate::tree::{EntityId, Expr, ExprKind};
use crate::types::{BitField, Length, Type};

#[derive(Clone, Copy)]
pub enum Place {
    Var(Var),
    /// An element of an HIR array.
    Element {
        array: Operand,
        index: Operand,
    },
    Memory(Location),
    Bits(Location, BitField),
}

#[derive(Clone, Copy)]
pub struct Location {
    pub address: Operand,
    pub offset: i32,
    /// It is inside a packed structure, where nothing can be assumed of the address.
    pub unaligned: bool,
    pub volatile: bool,
}

impl Location {
    pub fn at(address: Operand) -> Location {
        Location { address, offset: 0, unaligned: false, volatile: false }
    }

    /// A part of the object here.
    pub fn part(self, offset: u32, bits: Option<BitField>, unaligned: bool) -> Place {
        let offset = self.offset.wrapping_add(offset as i32);
        let location = Location { offset, unaligned: self.unaligned || unaligned, ..self };
        bits.map_or(Place::Memory(location), |bits| Place::Bits(location, bits))
    }
}

impl<'a> Lowering<'a, '_> {
    /// The HIR variable that an expression names, if it does.
    pub(super) fn variable(&mut self, expr: &Expr<'a>) -> Option<Var> {
        if let Home::Var(var) = self.home(expr.entity()?) { Some(var) } else { None }
    }

    pub(super) fn entity_place(&mut self, id: EntityId) -> Place {
        Place::Memory(Location::at(match self.home(id) {
            Home::Var(var) => return Place::Var(var),
            Home::Array(var) | Home::Behind(var) => var.into(),
            Home::Slot(slot) => Operand::Slot(slot),
            Home::Symbol(symbol) => Operand::Symbol(symbol),
        }))
    }

    /// `may_be_end` lets the last index equal its array's length.
    pub(super) fn place(&mut self, expr: &Expr<'a>, may_be_end: bool) -> Place {
        let mut place = self.at(expr.span, |lowering| match expr.kind {
            ExprKind::Entity(id) => lowering.entity_place(id),
            ExprKind::String(bytes) => {
                Place::Memory(Location::at(Operand::Symbol(lowering.literal(bytes, expr.ty))))
            }
            ExprKind::Deref(pointer) => Place::Memory(Location::at(lowering.value(pointer))),
            ExprKind::Member(record, field) => {
                lowering.location(record, false).part(field.offset, field.bits, field.unaligned)
            }
            ExprKind::Index(base, index) => lowering.element(base, index, expr.ty, may_be_end),
            ExprKind::Literal(id, inits) => {
                lowering.initialize(id, inits);
                lowering.entity_place(id)
            }
            // A structure that a call or an operator gave.
            _ => Place::Memory(Location::at(lowering.value(expr))),
        });
        if let Place::Memory(location) | Place::Bits(location, _) = &mut place {
            location.volatile |= expr.ty.is_volatile();
            location.unaligned |= self.types.is_misaligned(expr.ty);
        }
        place
    }

    /// Where an array or structure is.
    fn location(&mut self, expr: &Expr<'a>, may_be_end: bool) -> Location {
        match self.place(expr, may_be_end) {
            Place::Memory(location) => location,
            _ => unreachable!("only scalars are kept outside memory"),
        }
    }

    fn element(&mut self, base: &Expr<'a>, index: &Expr<'a>, ty: Type, may_be_end: bool) -> Place {
        if let Some(array) = self.hir_array(base) {
            return Place::Element { array: array.into(), index: self.value(index) };
        }
        let mark = self.mark();
        // `&a[n][0]` is the end of `a`.
        let mut location = match self.types.is_pointer(base.ty) {
            true => Location::at(self.value(base)),
            false => self.location(base, may_be_end && index.int() == Some(0)),
        };
        let index = self.value(index);
        self.check_index(base, index, may_be_end);
        match self.scaled(index, ty) {
            Operand::Const(Const::I32(bytes)) => {
                location.offset = location.offset.wrapping_add(bytes)
            }
            bytes => {
                location.address =
                    self.binary(BinOp::Add, location.address, bytes, Dest { mark, hint: None })
            }
        }
        Place::Memory(location)
    }

    /// The variable that holds `base` as an HIR array, whose length `arrg` and `arrs` check.
    fn hir_array(&mut self, base: &Expr<'a>) -> Option<Var> {
        let id = base.entity()?;
        match self.home(id) {
            Home::Array(var) => Some(var),
            Home::Var(var) => self.links.usage[id].has_length.then_some(var),
            _ => None,
        }
    }

    fn check_index(&mut self, array: &Expr<'a>, index: Operand, inclusive: bool) {
        let length = match (self.types.length(array.ty), array.kind) {
            _ if self.frame.function.library => return,
            // An old way to write a flexible array member.
            (Some(Length::Known(0 | 1)), ExprKind::Member(_, field)) if field.is_last => return,
            // The definition in another file may know what `extern int a[];` does not.
            (Some(Length::Unknown), ExprKind::Entity(id)) => self.defined_length(id, array.ty),
            (length, _) => length,
        };
        let Some(length) = length.and_then(|length| self.length(length)) else { return };
        if let (Operand::Const(Const::I32(index)), Operand::Const(Const::I32(length))) =
            (index, length)
            && (0..length + i32::from(inclusive)).contains(&index)
        {
            return;
        }
        self.bound(array, index, length, inclusive);
    }

    fn defined_length(&self, id: EntityId, declared: Type) -> Option<Length> {
        let defined = self.program.entities[self.links.resolve(id)].ty;
        let element_size = |array| self.types.size(self.types.element(array)?);
        self.types.length(defined).filter(|_| element_size(defined) == element_size(declared))
    }

    pub(super) fn address(&mut self, place: Place, dest: Dest) -> Operand {
        self.address_up_to(place, true, dest)
    }

    /// `inclusive` lets an element of an HIR array be the one just past its end.
    pub(super) fn address_up_to(&mut self, place: Place, inclusive: bool, dest: Dest) -> Operand {
        match place {
            Place::Memory(location) => self.address_of(location, dest),
            Place::Element { array, index } => {
                let header = Location { offset: -4, ..Location::at(array) };
                let length = self.load_bits(header, Type::INT, self.fresh());
                self.emit(InstKind::Bound { index, length, inclusive });
                let bytes = self.scaled(index, Type::INT);
                self.binary(BinOp::Add, array, bytes, dest)
            }
            Place::Var(_) | Place::Bits(..) => {
                unreachable!("what has an address is kept in memory")
            }
        }
    }

    pub(super) fn address_of(&mut self, location: Location, dest: Dest) -> Operand {
        match location.offset {
            0 => location.address,
            offset => self.binary(BinOp::Add, location.address, offset.into(), dest),
        }
    }

    pub(super) fn load(&mut self, place: Place, ty: Type, dest: Dest) -> Operand {
        match place {
            Place::Var(var) => var.into(),
            Place::Element { array, index } => {
                self.compute(dest, hir::Type::I32, |dst| InstKind::ArrayGet { dst, array, index })
            }
            Place::Bits(location, bits) => self.load_field(location, bits, ty, dest),
            Place::Memory(location) if location.unaligned && self.types.size(ty).is_some() => {
                let (from, aligned) = (self.address(place, self.fresh()), self.scratch(ty));
                self.copy(aligned, from, ty, true);
                self.load(Place::Memory(Location::at(aligned)), ty, dest)
            }
            Place::Memory(location) if self.types.is_scalar(ty) => {
                self.load_bits(location, ty, dest)
            }
            Place::Memory(_) => self.address(place, dest),
        }
    }

    pub(super) fn load_bits(
        &mut self,
        Location { address, offset, volatile, .. }: Location,
        ty: Type,
        dest: Dest,
    ) -> Operand {
        let width = width(ty);
        self.compute(dest, ty.hir(), |dst| InstKind::Load { width, dst, address, offset, volatile })
    }

    /// If `used`, it gives the value that the place now has.
    pub(super) fn store(&mut self, place: Place, value: Operand, ty: Type, used: bool) -> Operand {
        match place {
            Place::Var(var) => self.move_to(var, value),
            Place::Element { array, index } => {
                self.emit(InstKind::ArraySet { array, index, value })
            }
            Place::Bits(location, bits) => {
                return self.store_field(location, bits, value, ty, used);
            }
            Place::Memory(location) if !self.types.is_scalar(ty) => {
                let to = self.address(place, self.fresh());
                self.copy(to, value, ty, location.unaligned);
            }
            Place::Memory(location) if location.unaligned => {
                let (to, aligned) = (self.address(place, self.fresh()), self.scratch(ty));
                self.store_bits(Location::at(aligned), value, ty);
                self.copy(to, aligned, ty, true);
            }
            Place::Memory(location) => self.store_bits(location, value, ty),
        }
        value
    }

    pub(super) fn store_bits(
        &mut self,
        Location { address, offset, volatile, .. }: Location,
        value: Operand,
        ty: Type,
    ) {
        let width = width(ty.signed_twin().max(Type::CHAR));
        self.emit(InstKind::Store { width, address, offset, value, volatile });
    }

    /// Stores a value whole, in memory that only the compiler's own code names.
    pub(super) fn store_word(&mut self, address: Operand, offset: i32, value: Operand) {
        self.emit(InstKind::Store { width: Width::Full, address, offset, value, volatile: false });
    }

    pub(super) fn copy(&mut self, to: Operand, from: Operand, ty: Type, unaligned: bool) {
        let align = if unaligned { 1 } else { self.types.machine_align(ty) };
        if let Some(size @ 1..) = self.types.size(ty) {
            self.emit(InstKind::Copy { to, from, size, align });
        }
    }

    /// The address of a new slot for one value.
    pub(super) fn scratch(&mut self, ty: Type) -> Operand {
        let (size, align) = (self.types.size(ty).unwrap_or(0), self.types.machine_align(ty));
        Operand::Slot(self.new_slot(None, size, align))
    }
}

fn width(ty: Type) -> Width {
    match (ty.scalar_size(), ty.is_unsigned()) {
        (1, false) => Width::Byte,
        (1, true) => Width::ByteU,
        (2, false) => Width::Half,
        (2, true) => Width::HalfU,
        _ => Width::Full,
    }
}
