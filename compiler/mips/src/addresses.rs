//! The addresses in static data that are not plain labels. SPIM and MARS do not take `.word x+4`.
//!
//! So an address inside an object gets a label of its own there. Any other, such as `month - 1`, is
//! stored by the entry function.

use hirc_ssa::{Data, DataId, DataItem, Symbol};
use rustc_hash::FxHashSet;

use crate::unit::Unit;

/// The word at `position` in `holder` starts as `symbol + offset`.
pub(crate) struct Address {
    pub holder: DataId,
    pub position: u32,
    pub symbol: Symbol,
    pub offset: i32,
    pub has_label: bool,
}

/// Those with an offset, if the target is a simulator.
pub(crate) fn inner(unit: &Unit) -> Vec<Address> {
    let module = unit.module;
    let blocks = module.layout.blocks.iter().filter(|_| unit.target.simulated);
    let all = blocks.flat_map(|&(holder, _)| addresses_in(holder, &module.data[holder]));
    let mut all: Vec<Address> = all.collect();
    let words: FxHashSet<_> = all.iter().map(|it| (it.holder, it.position)).collect();
    all.retain(|address| address.offset != 0);
    for address in &mut all {
        let offset = address.offset as u32;
        address.has_label = match address.symbol {
            // A label cannot cut an address in two.
            Symbol::Data(id)
                if !offset.is_multiple_of(4) && words.contains(&(id, offset / 4 * 4)) =>
            {
                false
            }
            Symbol::Data(id) => offset <= module.data[id].size,
            Symbol::String(id) => offset as usize <= module.strings[id].len() + 1,
            _ => false,
        };
    }
    all
}

fn addresses_in(holder: DataId, data: &Data) -> impl Iterator<Item = Address> {
    let mut end = 0;
    data.items.iter().filter_map(move |item| {
        let position = end;
        end += item.size();
        let &DataItem::Address(symbol, offset) = item else { return None };
        Some(Address { holder, position, symbol, offset, has_label: false })
    })
}
