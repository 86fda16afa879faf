//! The parts of a frame, and how they are packed into it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hirc_ssa::{Slot, Variable};

use super::position::Range;
use super::reg::Reg;

/// A part of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Area(u32);
entity_impl!(Area);

#[derive(Clone, Debug)]
pub(crate) struct AreaData {
    pub size: u32,
    pub align: u32,
    pub holds: Holds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// A slot, and the word before it too if it is an array with its length.
    Slot {
        slot: Slot,
        with_length: bool,
    },
    Variable(Variable),
    /// A value with no name, which has the area to itself.
    Temporary,
    /// A virtual register that is live only between these positions, so that others may share the area.
    Spill(Range),
}

/// Somewhere that a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Location {
    Register(Reg),
    Frame(Area),
}

/// Gives each area its offset, from `first` on. Returns them, and where the last ends.
pub(crate) fn place_areas(
    areas: &PrimaryMap<Area, AreaData>,
    first: u32,
) -> (SecondaryMap<Area, i32>, u32) {
    let mut order: Vec<Area> = areas.keys().collect();
    let start = |area: Area| {
        if let Holds::Spill(live) = areas[area].holds { Some(live.start) } else { None }
    };
    order.sort_by_key(|&area| (areas[area].size, start(area).unwrap_or_default()));
    let (mut offsets, mut end) = (SecondaryMap::new(), first);
    // The spill areas of each of the two sizes, by when they fall free.
    let mut spills = [BinaryHeap::new(), BinaryHeap::new()];
    for area in order {
        let data = &areas[area];
        let mut fresh = |before: u32, align: u32| {
            let offset = (end + before).next_multiple_of(align);
            end = offset.saturating_add(data.size).min(1 << 30);
            offset as i32
        };
        offsets[area] = match data.holds {
            Holds::Slot { with_length: true, .. } => fresh(4, data.align.max(4)),
            Holds::Spill(live) => {
                let pool = &mut spills[data.size as usize / 8];
                let free = pool.peek().is_some_and(|&Reverse((until, _))| until < live.start);
                let reused = free.then(|| pool.pop()).flatten().map(|Reverse((_, offset))| offset);
                let offset = reused.unwrap_or_else(|| fresh(0, data.align));
                pool.push(Reverse((live.end, offset)));
                offset
            }
            _ => fresh(0, data.align),
        };
    }
    (offsets, end)
}
