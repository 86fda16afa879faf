//! The whole program.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hirc_hir::{ExternId, GlobalId};

use super::{ByValue, Callee, Data, DataId, DataItem, FuncId, Function, Op, StringId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Anchor(u32);
entity_impl!(Anchor);

impl Anchor {
    /// The anchor of the most used data, which stays in a register throughout the program.
    pub const GLOBAL: Anchor = Anchor(0);
}

/// Functions, data and strings keep the numbers that they have in HIR.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub functions: PrimaryMap<FuncId, Function>,
    /// HIR's data, and a block for each of its global variables.
    pub data: PrimaryMap<DataId, Data>,
    pub strings: PrimaryMap<StringId, Vec<u8>>,
    pub externs: PrimaryMap<ExternId, String>,
    /// Nothing calls the entry, and it ends the program instead of returning.
    pub entry: Option<FuncId>,
    /// The block that holds each HIR global; for one that always holds the same array, the array.
    pub globals: PrimaryMap<GlobalId, (DataId, bool)>,
    pub layout: Layout,
    /// Whether this is all of the program, and nothing outside it depends on its shape.
    pub whole: bool,
    /// Whether some load may be of the word before an array, which holds its length.
    pub loads_lengths: bool,
    /// Each list of blocks that some call passes by value, sorted. The empty list is first.
    pub copies: Vec<Vec<ByValue>>,
    /// The offset of each item of each block of data, so that a load can find its item by bisection.
    pub item_offsets: SecondaryMap<DataId, Vec<u32>>,
}

/// Where static data lies.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The blocks to emit, in order, each with its offset from the first.
    pub blocks: Vec<(DataId, u32)>,
    /// Each anchor, as a block's address plus an offset.
    pub anchors: PrimaryMap<Anchor, (DataId, i32)>,
    /// The blocks that have an anchor, with their distance from it.
    pub anchored: SecondaryMap<DataId, Option<(Anchor, i32)>>,
}

impl Layout {
    /// A zeroed block larger than this shares no anchor with the blocks before it, so that a target
    /// may start a section there that takes no room in the executable.
    pub const HUGE: u32 = 1 << 20;

    /// Up to this many bytes of jump tables and real constants go just before the first block, within
    /// reach of its anchor.
    pub const POOL: u32 = 8 << 10;
    /// The most entries that a jump table is padded to, so as to do without its range test.
    pub const PADDED_TABLE: usize = 256;

    /// An address as a 16-bit offset from an anchor, if it is near one.
    pub fn near(&self, symbol: Symbol, offset: i32) -> Option<(Anchor, i16)> {
        let Symbol::Data(id) = symbol else { return None };
        let (anchor, distance) = self.anchored[id]?;
        Some((anchor, distance.checked_add(offset)?.try_into().ok()?))
    }

    /// Whether a block holds nothing but zeros.
    pub fn is_zeroed(data: &Data) -> bool {
        data.items.iter().all(|item| match item {
            DataItem::Bytes(bytes) => bytes.iter().all(|&byte| byte == 0),
            DataItem::Half(0) | DataItem::Word(0) | DataItem::Zeros(_) => true,
            _ => false,
        })
    }
}

impl Module {
    /// The arguments of a call that are blocks passed by value, in order.
    pub fn copied_by(&self, callee: Callee) -> &[ByValue] {
        match callee {
            Callee::Direct { copies, .. } | Callee::Indirect { copies, .. } => {
                &self.copies[copies.0 as usize]
            }
            Callee::Routine(_) => &[],
        }
    }

    /// The functions that have not been removed.
    pub fn live_functions(&self) -> impl Iterator<Item = (FuncId, &Function)> {
        self.functions.iter().filter(|(_, f)| !f.is_removed())
    }

    pub fn live_functions_mut(&mut self) -> impl Iterator<Item = (FuncId, &mut Function)> {
        self.functions.iter_mut().filter(|(_, f)| !f.is_removed())
    }

    /// The symbols whose addresses a block of data holds.
    pub fn addresses_in(data: &Data) -> impl Iterator<Item = Symbol> {
        data.items.iter().filter_map(|item| match item {
            DataItem::Address(symbol, _) => Some(*symbol),
            _ => None,
        })
    }
}

impl Function {
    /// The symbols whose addresses the function uses, once for each use.
    pub fn addresses(&self) -> impl Iterator<Item = Symbol> {
        self.uses().filter_map(|value| match self[value].op {
            Op::Address(symbol, _) => Some(symbol),
            _ => None,
        })
    }
}
