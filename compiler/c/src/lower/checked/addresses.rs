//! Makes code take each address from a pointer whose object the simulator knows: that of a slot from
//! the answer to its declaration, and that of static data from a table, as the simulator is told of every
//! pointer in the data.
//!
//! ```text
//! add &0, ^total, &1      =>      load &2, ^__objects, 8
//!                                 add &0, &2, &1
//! ```
//!
//! An access at a constant place inside its object is right as it stands, and is left alone.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hirc_hir::{
    Data, DataId, DataItem, FuncId, Function, Inst, InstKind, Operand, Program, SlotId, StringId,
    Symbol, Var, VarInfo, Width,
};
use rustc_hash::FxHashMap;

use super::request::{NO_SITE, Request};

/// The most operands of one instruction.
const OPERANDS: usize = 3;

/// `pointers` has the variables that point to slots, and `name` is for the table.
pub fn redirect(
    program: &mut Program,
    pointers: &SecondaryMap<FuncId, FxHashMap<SlotId, Var>>,
    name: String,
) {
    let Program { functions, data, strings, entry, .. } = program;
    let mut table = Table { id: data.next_key(), data, strings, rows: FxHashMap::default() };
    for (id, function) in functions.iter_mut() {
        table.rewrite(function, &pointers[id], *entry == Some(id));
    }
    let mut rows: Vec<_> = table.rows.into_iter().collect();
    rows.sort_by_key(|&(_, offset)| offset);
    let items: Vec<_> = rows.into_iter().map(|(symbol, _)| DataItem::Address(symbol, 0)).collect();
    let size = 4 * items.len() as u32;
    data.push(Data {
        name,
        size,
        align: 4,
        items,
        private: true,
        library: true,
        ..Data::default()
    });
}

struct Table<'p> {
    id: DataId,
    data: &'p PrimaryMap<DataId, Data>,
    strings: &'p PrimaryMap<StringId, Vec<u8>>,
    /// The offset of each symbol's pointer.
    rows: FxHashMap<Symbol, i32>,
}

/// The bytes that an instruction touches through one of its operands.
#[derive(Clone, Copy)]
struct Reach {
    offset: i32,
    size: u32,
    is_write: bool,
}

impl Table<'_> {
    fn rewrite(&mut self, function: &mut Function, slots: &FxHashMap<SlotId, Var>, is_entry: bool) {
        let temps = [(); OPERANDS].map(|()| Var::Temp(function.temps.push(VarInfo::default())));
        let mut body = std::mem::take(&mut function.body);
        if is_entry && body.last().is_none_or(|last| last.kind.falls_through()) {
            body.push(Inst { kind: InstKind::Return(None), loc: function.end });
        }
        for Inst { mut kind, loc } in body {
            let mut before = Vec::new();
            let own = kind.dst();
            for ((operand, reach), temp) in operands(&mut kind, function).into_iter().zip(temps) {
                match *operand {
                    _ if reach.is_some_and(|reach| self.is_inside(*operand, reach, function)) => {}
                    // The declaration itself starts from the slot's own address.
                    Operand::Slot(slot) if let Some(&pointer) = slots.get(&slot) => {
                        *operand = if own == Some(pointer) { *operand } else { pointer.into() };
                    }
                    Operand::Symbol(symbol @ (Symbol::Data(_) | Symbol::String(_))) => {
                        before.push(self.load(symbol, temp));
                        *operand = temp.into();
                    }
                    _ => {}
                }
            }
            // A load whose value is not needed can still be a mistake.
            if let InstKind::Load { address: Operand::Var(_), volatile, .. } = &mut kind {
                *volatile = true;
            }
            // As an argument the status is used here, where there is still a line to blame.
            if is_entry && let InstKind::Return(status) = kind {
                before.extend(Request::Finish.code(
                    NO_SITE,
                    status.as_slice(),
                    temps[OPERANDS - 1],
                ));
            }
            function.body.extend(before.into_iter().chain([kind]).map(|kind| Inst { kind, loc }));
        }
    }

    fn is_inside(&self, address: Operand, reach: Reach, function: &Function) -> bool {
        let (size, is_constant) = match address {
            Operand::Slot(slot) => (function.slots[slot].size, false),
            Operand::Symbol(Symbol::Data(id)) => (self.data[id].size, self.data[id].constant),
            Operand::Symbol(Symbol::String(id)) => (self.strings[id].len() as u32 + 1, true),
            _ => return false,
        };
        let end = u64::from(reach.offset as u32) + u64::from(reach.size);
        end <= size.into() && !(reach.is_write && is_constant)
    }

    /// It is volatile so that no later stage takes the address from the table's first contents.
    fn load(&mut self, symbol: Symbol, dst: Var) -> InstKind {
        let next = 4 * self.rows.len() as i32;
        let (address, offset) =
            (Operand::Symbol(Symbol::Data(self.id)), *self.rows.entry(symbol).or_insert(next));
        InstKind::Load { width: Width::Full, dst, address, offset, volatile: true }
    }
}

/// The operands that may be addresses, each with what is touched through it, if anything is.
fn operands<'i>(
    kind: &'i mut InstKind,
    function: &Function,
) -> Vec<(&'i mut Operand, Option<Reach>)> {
    let reach = |offset, size, is_write| Some(Reach { offset, size, is_write });
    match kind {
        InstKind::Load { width, dst, address, offset, .. } => {
            vec![(address, reach(*offset, width.size(function.type_of((*dst).into())), false))]
        }
        InstKind::Store { width, address, offset, value, .. } => {
            let size = width.size(function.type_of(*value));
            vec![(address, reach(*offset, size, true)), (value, None)]
        }
        InstKind::Copy { to, from, size, .. } => {
            vec![(to, reach(0, *size, true)), (from, reach(0, *size, false))]
        }
        InstKind::Clear { address, size, .. } => vec![(address, reach(0, *size, true))],
        InstKind::ArgBlock(address, block) => vec![(address, reach(0, block.size, false))],
        InstKind::Binary { left, right, .. } => vec![(left, None), (right, None)],
        InstKind::Move { src: value, .. }
        | InstKind::Arg { value, .. }
        | InstKind::Return(Some(value)) => vec![(value, None)],
        _ => Vec::new(),
    }
}
