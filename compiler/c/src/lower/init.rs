//! What the declaration of a local variable does when it is reached.

use hirc_hir::{BinOp, Const, Data, InstKind, Operand, Symbol};

use super::emit::round_up;
use super::place::{Location, Place};
use super::{Home, Lowering};
use crate::tree::{EntityId, Init};
use crate::types::{BASIC_ALIGNMENT, Type};

/// More constants than this are copied from static data, unless they are scattered thinly.
const MOST_STORES: usize = 12;

impl<'a> Lowering<'a, '_> {
    pub(super) fn declare(&mut self, id: EntityId, inits: Option<&[Init<'a>]>) {
        let ty = self.program.entities[id].ty;
        match (self.home(id), self.types.size(ty)) {
            (Home::Array(dst), size) => {
                let length = (size.unwrap_or(0) as i32 / 4).into();
                self.emit(InstKind::NewArray { dst, length, scoped: false });
            }
            (Home::Behind(dst), None) => {
                let mut length = self.words_in(ty);
                let align = self.alignment(id);
                if align > BASIC_ALIGNMENT {
                    length =
                        self.binary(BinOp::Add, length, (align as i32 / 4).into(), self.fresh());
                }
                self.emit(InstKind::NewArray { dst, length, scoped: true });
                if align > BASIC_ALIGNMENT {
                    round_up(dst, dst.into(), align).into_iter().for_each(|inst| self.emit(inst));
                }
            }
            _ => {}
        }
        self.check_declaration(id, inits.is_some());
        if let Some(inits) = inits {
            self.initialize(id, inits);
        }
    }

    /// The words that a variable-length array takes.
    fn words_in(&mut self, ty: Type) -> Operand {
        let dest = self.fresh();
        if self.types.is_word_array(ty)
            && let Some(length) = self.types.length(ty).and_then(|length| self.length(length))
        {
            return length;
        }
        let bytes = self.scaled(1.into(), ty);
        // A shift rounds down, which keeps a negative size negative for `arrl` to refuse.
        let words = self.binary(BinOp::Shr, bytes, 2.into(), dest);
        let whole = self.types.size(self.types.innermost(ty)).is_some_and(|size| size % 4 == 0);
        if whole { words } else { self.binary(BinOp::Add, words, 1.into(), dest) }
    }

    pub(super) fn initialize(&mut self, id: EntityId, inits: &[Init<'a>]) {
        let ty = self.program.entities[id].ty;
        if let [only] = inits {
            self.note_holder(Err(id), only.value);
        }
        match (self.home(id), self.entity_place(id), inits) {
            (_, Place::Var(var), [init]) => self.value_into(var, init.value),
            (_, Place::Var(var), _) => self.move_to(var, Operand::Const(Const::zero(ty.hir()))),
            // A new array is all zeros.
            (Home::Array(array), ..) => {
                for init in inits.iter().filter(|init| init.value.int() != Some(0)) {
                    let index = (init.offset as i32 / 4).into();
                    self.store_init(Place::Element { array: array.into(), index }, init);
                }
            }
            (_, Place::Memory(location), _) => self.initialize_memory(location, ty, inits),
            _ => unreachable!("a whole variable is not an element or a bit-field"),
        }
    }

    fn initialize_memory(&mut self, location: Location, ty: Type, inits: &[Init<'a>]) {
        let (size, align) = (self.types.size(ty).unwrap_or(0), self.types.machine_align(ty).max(4));
        // The block itself is whole words, whatever the type's size and alignment.
        let words = size.next_multiple_of(4);
        let size_of = |init: &Init| {
            if init.bits.is_some() { 0 } else { self.types.size(init.value.ty).unwrap_or(0) }
        };
        let covered: u32 = inits.iter().map(size_of).sum();
        let constants = inits.iter().filter(|init| init.value.is_constant()).count();
        let done: fn(&Init) -> bool = if constants > MOST_STORES && size as usize <= 16 * constants
        {
            let constants: Vec<_> =
                inits.iter().copied().filter(|init| init.value.is_constant()).collect();
            let template =
                Data { size: words, align, items: self.data_items(&constants), ..Data::default() };
            let from = Operand::Symbol(Symbol::Data(self.constant_data("initial", template)));
            self.emit(InstKind::Copy { to: location.address, from, size: words, align });
            |init| init.value.is_constant()
        } else if covered < size {
            self.emit(InstKind::Clear { address: location.address, size: words, align });
            |init| init.value.int() == Some(0)
        } else {
            |_| false
        };
        for init in inits.iter().filter(|init| !done(init)) {
            self.store_init(location.part(init.offset, init.bits, init.unaligned), init);
        }
    }

    fn store_init(&mut self, place: Place, init: &Init<'a>) {
        let mark = self.mark();
        let value = self.value(init.value);
        self.store(place, value, init.value.ty, false);
        self.release(mark);
    }
}
