//! Which of the program's registers are in the host's at the start of each block.
//!
//! Every register must be right wherever translated code may stop, so in the usual sense all are always
//! live, and the host has too few. Instead, the registers' home is memory, and the host's are a cache.
//! A slot is worth a place in it if it was used lately and will be used soon. "Soon" is a chance that
//! fades with distance, which works on any graph, with no need to find its loops.

use crate::graph::Graph;
use crate::slot::{Slot, Slots, Touches};
use crate::unit::Unit;

/// How many integer and floating-point slots are kept. The rest of the host's registers are for temporaries.
pub const ROOM: [usize; 2] = if cfg!(target_arch = "aarch64") { [19, 24] } else { [8, 12] };
/// A result is not stored if one of the next so many units replaces it.
const SOON: usize = 8;
/// A slot that none of the next so many units reads is among the first to go.
const HORIZON: usize = 24;
/// What is left of a chance after one more unit.
const FADE: f32 = 0.985;
/// A slot with a smaller chance than this to save a load or store is not kept.
const WORTHWHILE: f32 = 0.12;
/// A store costs less than a load, as nothing waits for it.
const STORE_WORTH: f32 = 0.5;
/// How often the chances are passed along every edge.
const ROUNDS: usize = 5;

/// What is in the cache at the start of a block.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub slots: Slots,
    /// Those of them that memory may be behind on.
    pub dirty: Slots,
}

type Chances = [f32; Slot::COUNT];

/// The chances for each block that a slot is read, and that it is written, nearby in one direction.
#[derive(Clone, Copy)]
struct Nearby {
    used: Chances,
    written: Chances,
}

impl Nearby {
    const NONE: Nearby = Nearby { used: [0.0; Slot::COUNT], written: [0.0; Slot::COUNT] };

    fn add(&mut self, other: &Nearby, weight: f32) {
        for (sum, part) in [(&mut self.used, &other.used), (&mut self.written, &other.written)] {
            sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += part * weight);
        }
    }

    /// Takes in a block that certainly uses and writes these.
    fn pass(&mut self, used: Slots, written: Slots) {
        for slot in written.iter().flat_map(|slot| slot.overlapping().iter()) {
            (self.used[slot.index()], self.written[slot.index()]) = (0.0, 0.0);
        }
        used.iter().for_each(|slot| self.used[slot.index()] = 1.0);
        written.iter().for_each(|slot| self.written[slot.index()] = 1.0);
    }
}

/// What each block starts with. The slots of `constant` need no register.
pub fn plan(graph: &Graph, constant: Slots) -> Vec<Held> {
    let blocks = &graph.blocks;
    let instructions =
        |block: usize| blocks[block].units.iter().flat_map(|unit| unit.instructions());
    let touches: Vec<_> = (0..blocks.len()).map(|block| Touches::of(instructions(block))).collect();
    let fade = |block: usize| FADE.powi(blocks[block].units.len() as i32);
    let mut sources = vec![Vec::new(); blocks.len()];
    for (from, block) in blocks.iter().enumerate() {
        block
            .edges
            .iter()
            .for_each(|edge| sources[edge.to].push((from, block.share * edge.chance)));
    }
    let [mut ahead, mut behind, mut at_end] = [(); 3].map(|()| vec![Nearby::NONE; blocks.len()]);
    for _ in 0..ROUNDS {
        for &block in graph.order.iter().rev() {
            let mut sum = Nearby::NONE;
            blocks[block]
                .edges
                .iter()
                .for_each(|edge| sum.add(&ahead[edge.to], edge.chance * fade(block)));
            sum.pass(touches[block].read, touches[block].written);
            ahead[block] = sum;
        }
        for &block in &graph.order {
            let total: f32 = sources[block].iter().map(|&(_, share)| share).sum();
            let (mut sum, mut faded) = (Nearby::NONE, Nearby::NONE);
            for &(from, share) in &sources[block] {
                sum.add(&at_end[from], share / total.max(f32::MIN_POSITIVE));
            }
            let Touches { read, written } = touches[block];
            faded.add(&sum, fade(block));
            faded.pass(read | written, written);
            (behind[block], at_end[block]) = (sum, faded);
        }
    }
    ahead.iter().zip(&behind).map(|(ahead, behind)| pick(ahead, behind, constant)).collect()
}

fn pick(ahead: &Nearby, behind: &Nearby, constant: Slots) -> Held {
    let saves_load = |slot: Slot| ahead.used[slot.index()] * behind.used[slot.index()];
    let saves_store = |slot: Slot| ahead.written[slot.index()] * behind.written[slot.index()];
    let worth = |slot: Slot| saves_load(slot) + STORE_WORTH * saves_store(slot);
    let mut wanted: Vec<_> =
        Slot::all().filter(|&it| worth(it) > WORTHWHILE && !constant.contains(it)).collect();
    wanted.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
    let (mut held, mut room) = (Held::default(), ROOM);
    for slot in wanted {
        let room = &mut room[usize::from(slot.ty().is_float())];
        if *room > 0 && (held.slots & slot.overlapping()).is_empty() {
            *room -= 1;
            held.slots |= slot.into();
            if saves_store(slot) > WORTHWHILE {
                held.dirty |= slot.into();
            }
        }
    }
    held
}

/// What comes after one unit of a block.
#[derive(Clone, Default)]
pub struct Outlook {
    /// The slots that are written again so soon that they need not be stored yet.
    pub replaced: Slots,
    /// The slots whose values are read, soonest first.
    pub reads: Vec<Slots>,
}

/// The outlook from each unit of a block, whose successors want the slots of `wanted`.
pub fn outlooks(units: &[Unit], wanted: Slots) -> Vec<Outlook> {
    let touches: Vec<_> = units.iter().map(|unit| Touches::of(unit.instructions())).collect();
    let written: Vec<Slots> = (touches.iter())
        .map(|it| {
            it.written.iter().filter_map(Slot::halves).flatten().chain(it.written.iter()).collect()
        })
        .collect();
    // Until the next guard an unstored value costs nothing, as nothing can ask for it.
    let (mut unguarded, mut live) = (Slots::default(), wanted);
    let mut outlooks = vec![Outlook::default(); units.len()];
    for (position, unit) in units.iter().enumerate().rev() {
        let next = written[position + 1..].iter().take(SOON);
        let near = touches[position + 1..].iter().take(HORIZON).map(|it| it.read & live);
        outlooks[position] = Outlook {
            replaced: next.fold(unguarded, |all, &slots| all | slots),
            reads: near.chain([live]).collect(),
        };
        unguarded =
            if unit.accesses_memory() { Slots::default() } else { unguarded | written[position] };
        live = (live - written[position]) | touches[position].read;
    }
    outlooks
}
