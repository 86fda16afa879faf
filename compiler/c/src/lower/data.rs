//! Static data.

use hirc_hir::{Data, DataId, DataItem, Operand, Symbol};

use super::expr::constant;
use super::{Home, Lowering};
use crate::limits;
use crate::tree::constant::Base;
use crate::tree::{Definition, EntityId, Init};
use crate::types::Type;

impl<'a> Lowering<'a, '_> {
    /// Fills in the block that `declare_symbols` made for a static object, if it made one.
    pub(super) fn static_object(&mut self, id: EntityId) {
        let entity = &self.program.entities[id];
        let mut size = self.types.size(entity.ty).unwrap_or(0);
        if let (Home::Symbol(Symbol::Data(data)), Definition::Object(inits)) =
            (self.home(id), entity.definition)
        {
            let items = self.at(entity.span, |lowering| lowering.data_items(inits));
            // The values of a flexible array member lie beyond the type's size.
            let last = inits.last().filter(|last| last.bits.is_none());
            size = size.max(last.map_or(0, |last| last.offset + last.value.ty.scalar_size()));
            let data = &mut self.out.data[data];
            (data.items, data.size) = (items, size);
        }
        self.static_bytes += u64::from(size);
        if (limits::OBJECT_BYTES + 1..=limits::OBJECT_BYTES + u64::from(size))
            .contains(&self.static_bytes)
        {
            let message =
                format!("the static variables together exceed {} MiB", limits::OBJECT_BYTES >> 20);
            self.report.error(entity.span, message);
        }
    }

    pub(super) fn data_items(&mut self, inits: &[Init<'a>]) -> Vec<DataItem> {
        let mut image = Image::default();
        for init in inits {
            match self.program.static_address(init.value).filter(|_| !init.value.is_constant()) {
                None => image.number(init, constant(init.value)),
                Some(address) => {
                    let symbol = self.base_symbol(address.base);
                    image.put(
                        init.offset,
                        symbol.map_or(DataItem::Word(address.offset), |symbol| {
                            DataItem::Address(symbol, address.offset)
                        }),
                    );
                }
            }
        }
        // So that `int a[1000] = {0}` is no different from `int a[1000]`.
        while matches!(
            image.items.last(),
            Some(DataItem::Word(0) | DataItem::Half(0) | DataItem::Zeros(_))
        ) {
            image.items.pop();
        }
        image.items
    }

    fn base_symbol(&mut self, base: Base<'a>) -> Option<Symbol> {
        match base {
            Base::Zero => None,
            Base::String(bytes, ty) => Some(self.literal(bytes, ty)),
            Base::Entity(id) => match self.home(id) {
                Home::Symbol(symbol) => Some(symbol),
                _ => unreachable!("what has an address is kept in memory"),
            },
        }
    }

    /// A string literal. A wide one is data, since it must be aligned.
    pub(super) fn literal(&mut self, bytes: &'a [u8], ty: Type) -> Symbol {
        if self.types.align(ty) == 1 {
            return Symbol::String(self.string(bytes));
        }
        let (size, items) =
            (self.types.size(ty).unwrap_or(0), vec![DataItem::Bytes(bytes.to_vec())]);
        Symbol::Data(self.constant_data("wide", Data { size, align: 4, items, ..Data::default() }))
    }

    pub(super) fn constant_data(&mut self, name: &str, data: Data) -> DataId {
        let (name, loc) = (self.symbol_names.unique(name), self.loc(self.span));
        let library = self.report.is_builtin(loc.file);
        self.out.data.push(Data { name, loc, constant: true, private: true, library, ..data })
    }
}

/// The items of a block, built in order of address.
#[derive(Default)]
struct Image {
    items: Vec<DataItem>,
    end: u32,
}

impl Image {
    fn put(&mut self, offset: u32, item: DataItem) {
        if offset > self.end {
            self.items.push(DataItem::Zeros(offset - self.end));
        }
        self.end = offset + item.size();
        self.items.push(item);
    }

    /// Bit-fields may share the last byte.
    fn byte(&mut self, offset: u32, byte: u8) {
        match self.items.last_mut() {
            Some(DataItem::Bytes(bytes)) if offset <= self.end => {
                let shared = if offset < self.end { bytes.pop() } else { None };
                bytes.push(shared.unwrap_or(0) | byte);
                self.end = offset + 1;
            }
            _ => self.put(offset, DataItem::Bytes(vec![byte])),
        }
    }

    fn number(&mut self, init: &Init, value: Operand) {
        let Operand::Const(constant) = value else {
            unreachable!("the checker allows only constants and addresses")
        };
        let bits = constant.bits();
        let (offset, size) = (init.offset, init.value.ty.scalar_size());
        match (init.bits, size) {
            (None, 2) if !init.unaligned => self.put(offset, DataItem::Half(bits as i16)),
            (None, 4 | 8) if !init.unaligned => {
                (0..size / 4).for_each(|word| {
                    self.put(offset + 4 * word, DataItem::Word((bits >> (32 * word)) as i32))
                });
            }
            (field, _) => {
                let (lowest, width) =
                    field.map_or((0, 8 * size), |field| (field.lowest.into(), field.width.into()));
                let bits = (bits & u64::MAX >> (64 - width)) << lowest;
                (lowest / 8..(lowest + width).div_ceil(8))
                    .for_each(|byte| self.byte(offset + byte, (bits >> (8 * byte)) as u8));
            }
        }
    }
}
