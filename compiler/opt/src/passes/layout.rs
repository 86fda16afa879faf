//! Lays out static data, and groups it around *anchors*.
//!
//! ```text
//! v1 = load &seed          v1 = load &anchor0 - 32760     (one instruction, not two)
//! v2 = add &a, v0    =>    v2 = add &anchor0, v0
//! v3 = add &b, v0          (a and b are now two offsets from v2)
//! ```
//!
//! Blocks with initial values come first, because SPIM loads only 64 KiB of those. Within each kind
//! the small come first, so that as many as possible start within reach of one anchor. The `addresses`
//! pass and the back end make use of the result.

use hirc_ssa::edit::prune;
use hirc_ssa::{DataId, Exit, Function, Layout, Module, Op, Options, Symbol};

/// How far from its anchor a block may start. The rest of an offset's 16 bits is for fields and indices.
const REACH: u32 = 31 << 10;

pub(crate) fn anchor(module: &mut Module, _: &Options) -> bool {
    // Code in other files would not have the first anchor in its register.
    if !module.whole {
        return false;
    }
    arrange(module);
    let mut room = pool_size(module);
    let layout = &mut module.layout;
    let mut current: Option<(_, u32)> = None;
    for &(id, offset) in &layout.blocks {
        let data = &module.data[id];
        let apart = data.size > Layout::HUGE && Layout::is_zeroed(data);
        let (anchor, position) = match current {
            Some((anchor, position)) if offset <= position + REACH && !apart => (anchor, position),
            _ => {
                let ahead = REACH - std::mem::take(&mut room);
                *current.insert((layout.anchors.push((id, ahead as i32)), offset + ahead))
            }
        };
        layout.anchored[id] = Some((anchor, offset.wrapping_sub(position) as i32));
    }
    true
}

/// The room to leave before the first block: see [`Layout::POOL`].
fn pool_size(module: &Module) -> u32 {
    let size = |f: &Function| {
        let tables = f.blocks.values().filter(|block| block.term.exit == Exit::Table);
        let entries = tables.map(|block| block.term.edges.len().max(Layout::PADDED_TABLE));
        let is_real = |op| matches!(op, Op::Const(constant) if constant.ty().is_float());
        4 * entries.sum::<usize>() + 8 * f.values.values().filter(|it| is_real(it.op)).count()
    };
    module.functions.values().map(size).sum::<usize>().min(Layout::POOL as usize) as u32
}

/// Lays the data out, unless [`anchor`] has.
pub(crate) fn finish(module: &mut Module) {
    if module.layout.anchors.is_empty() {
        arrange(module);
    }
}

fn arrange(module: &mut Module) {
    let reached = prune::run(module);
    // An array needs its length in memory only if some code still asks for a length.
    let has_arrays = module.data.values().any(|data| data.array)
        || module.functions.values().flat_map(|f| f.slots.values()).any(|slot| slot.array);
    if has_arrays
        && !module.loads_lengths
        && !module
            .live_functions()
            .any(|(_, f)| f.insts().any(|inst| matches!(f[inst].op, Op::Length)))
    {
        module.data.values_mut().for_each(|data| data.array = false);
        let slots = module.functions.values_mut().flat_map(|f| f.slots.values_mut());
        slots.for_each(|slot| slot.array = false);
    }
    let mut order: Vec<DataId> =
        module.data.keys().filter(|&id| reached.contains(&Symbol::Data(id))).collect();
    // Small blocks keep the order of the source.
    order.sort_by_cached_key(|&id| {
        let data = &module.data[id];
        let small = data.size <= 8;
        (!small && Layout::is_zeroed(data), if small { 0 } else { data.size })
    });
    let mut end = 0u32;
    let blocks = order.into_iter().map(|id| {
        let data = &module.data[id];
        let start = end.saturating_add(if data.array { 4 } else { 0 }).min(1 << 31);
        let start = start.next_multiple_of(if data.array { data.align.max(4) } else { data.align });
        end = start.saturating_add(data.size);
        (id, start)
    });
    module.layout.blocks = blocks.collect();
}
