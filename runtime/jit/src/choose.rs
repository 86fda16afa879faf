//! Picks the regions to translate.
//!
//! Nobody knows how much longer a program will run, so the rule is that of renting skis: pay for a
//! translation once the lack of it has cost as much. Costs are in the time of one interpreted instruction.
//! A region grows from a hot seed, along jumps, calls and returns. It may swallow earlier regions.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hirc_sim::accelerate::Core;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::heat::Heat;
use crate::regions::{RegionId, Regions};
use crate::unit::Unit;

/// The cost of going from one region to another. It is set low, as joining two regions saves only a part.
pub const CROSSING: u64 = 3;
/// The cost of going from translated code to the interpreter and back.
pub const HAND_OVER: u64 = 16;
/// A region costs as much to translate as this many more units.
const OVERHEAD: u64 = 8;
/// A seed has paid for itself this many times, which leaves some over for the cooler code around it.
const SEED_FACTOR: u64 = 3;
/// Code that is this many times cooler than the seed is left out.
const COOLEST: u64 = 1024;

/// What a region grows by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Piece {
    Unit(u32),
    Region(RegionId),
}

/// One look at the heat.
pub struct Chooser<'a> {
    core: &'a Core<'a>,
    heat: &'a Heat,
    regions: &'a Regions,
    /// The cost of translating one unit.
    price: u64,
    /// For each region, what crossing to and from each other one has cost. Its cost with itself is
    /// what a second translation of it would save.
    traffic: FxHashMap<RegionId, FxHashMap<RegionId, u64>>,
    /// The pieces that some region has taken, or has been offered.
    taken: FxHashSet<Piece>,
}

impl<'a> Chooser<'a> {
    pub fn new(core: &'a Core, heat: &'a Heat, regions: &'a Regions, price: u64) -> Self {
        let mut traffic = FxHashMap::<_, FxHashMap<_, _>>::default();
        let mut add = |from, to, cost| {
            if let (Some(from), Some(to)) = (regions.owner(from), regions.owner(to)) {
                *traffic.entry(from).or_default().entry(to).or_default() += cost;
                if from != to {
                    *traffic.entry(to).or_default().entry(from).or_default() += cost;
                }
            }
        };
        heat.crossings.iter().for_each(|(&(from, to), times)| add(from, to, times * CROSSING));
        for (&index, times) in &heat.stumbles {
            if !regions.is_wary(index)
                && Unit::at(core, index).is_some_and(|it| it.accesses_memory())
            {
                add(index, index, times * HAND_OVER);
            }
        }
        Chooser { core, heat, regions, price, traffic, taken: FxHashSet::default() }
    }

    /// The regions that are due, as the indices of their units. Together they have at most `most` units.
    pub fn choose(mut self, mut most: usize) -> Vec<Vec<u32>> {
        let is_in_slot = |index: u32| {
            let before = index.checked_sub(1).and_then(|before| self.core.prepared(before));
            before.is_some_and(|(_, is_delayed)| is_delayed)
        };
        let units = (0..self.core.text_length())
            .filter(|&index| self.heat.runs(index) >= SEED_FACTOR * self.price)
            .filter(|&index| self.regions.owner(index).is_none() && !is_in_slot(index))
            .map(|index| (self.heat.runs(index), Piece::Unit(index)));
        let regions = self.traffic.iter().filter_map(|(&id, costs)| {
            let heat = costs.values().sum::<u64>() / self.size(Piece::Region(id)) as u64;
            (heat >= self.price).then_some((heat, Piece::Region(id)))
        });
        let mut seeds: Vec<_> = units.chain(regions).collect();
        seeds.sort_unstable_by_key(|&(heat, piece)| (Reverse(heat), piece));
        let mut chosen = Vec::new();
        for (heat, seed) in seeds {
            let indices = self.grow(seed, (heat / COOLEST).max(1), most);
            most -= indices.len();
            chosen.extend((!indices.is_empty()).then_some(indices));
        }
        chosen
    }

    /// Adds the hottest neighbour again and again, and keeps as much as has paid for itself.
    fn grow(&mut self, seed: Piece, coolest: u64, most: usize) -> Vec<u32> {
        let mut waiting = BinaryHeap::from([(0, Reverse(seed))]);
        // What joining each neighbour would save in crossings.
        let mut savings = FxHashMap::<Piece, u64>::default();
        let (mut pieces, mut size, mut saved, mut paid) = (Vec::new(), 0, 0i64, 0);
        while let Some((_, Reverse(piece))) = waiting.pop() {
            if size + self.size(piece) > most || self.taken.contains(&piece) {
                continue;
            }
            let Some((own_saving, neighbours)) = self.survey(piece) else { continue };
            self.taken.insert(piece);
            pieces.push(piece);
            size += self.size(piece);
            saved += own_saving + savings.get(&piece).map_or(0, |&saving| saving as i64);
            if saved >= (self.price * (size as u64 + OVERHEAD)) as i64 {
                paid = pieces.len();
            }
            for (neighbour, saving) in neighbours {
                let heat = match neighbour {
                    Piece::Unit(index) => self.heat.runs(index),
                    Piece::Region(_) => {
                        let total = savings.entry(neighbour).or_default();
                        *total += saving;
                        *total / self.size(neighbour) as u64
                    }
                };
                waiting.extend((heat >= coolest).then_some((heat, Reverse(neighbour))));
            }
        }
        let mut indices = Vec::new();
        for piece in &pieces[..paid] {
            match *piece {
                Piece::Unit(index) => indices.push(index),
                Piece::Region(id) => indices.extend(self.regions.indices(id)),
            }
        }
        indices
    }

    fn size(&self, piece: Piece) -> usize {
        match piece {
            Piece::Unit(_) => 1,
            Piece::Region(id) => self.regions.indices(id).len(),
        }
    }

    /// What translating a piece would have saved, and its neighbours, each with what joining them would.
    fn survey(&self, piece: Piece) -> Option<(i64, Vec<(Piece, u64)>)> {
        match piece {
            Piece::Unit(index) => {
                let (unit, runs) = (Unit::at(self.core, index)?, self.heat.runs(index));
                let mut saving = (runs * u64::from(unit.steps())) as i64;
                let mut neighbours = Vec::new();
                for next in self.followers(unit) {
                    let times = runs
                        .min((self.heat.share(next) / self.heat.share(index) * runs as f32) as u64);
                    match self.regions.owner(next) {
                        Some(id) => neighbours.push((Piece::Region(id), times * CROSSING)),
                        None if Unit::at(self.core, next).is_some() => {
                            neighbours.push((Piece::Unit(next), 0))
                        }
                        None => saving -= (times * HAND_OVER) as i64,
                    }
                }
                Some((saving, neighbours))
            }
            Piece::Region(id) => {
                let traffic = self.traffic.get(&id);
                let units =
                    self.regions.indices(id).iter().filter_map(|&it| Unit::at(self.core, it));
                let untranslated = (units.flat_map(|unit| self.followers(unit)))
                    .filter(|&next| self.regions.owner(next).is_none())
                    .map(|next| (Piece::Unit(next), 0));
                let others =
                    traffic.into_iter().flatten().map(|(&it, &cost)| (Piece::Region(it), cost));
                let saving =
                    traffic.and_then(|costs| costs.get(&id)).map_or(0, |&cost| cost as i64);
                Some((saving, untranslated.chain(others).collect()))
            }
        }
    }

    fn followers(&self, unit: Unit) -> impl Iterator<Item = u32> {
        neighbours(unit).chain(self.heat.targets(unit.index).map(|(to, _)| to))
    }
}

/// The places that a unit may go to, and the one that it returns to if it is a call.
fn neighbours(unit: Unit) -> impl Iterator<Item = u32> {
    unit.successors().chain(unit.inst.op.links().then_some(unit.end()))
}

/// The first `most` untranslated units that can be reached from `start`, whether or not they have run.
pub fn reachable(core: &Core, regions: &Regions, start: u32, most: usize) -> Vec<u32> {
    let (mut waiting, mut seen, mut indices) =
        (VecDeque::from([start]), FxHashSet::default(), Vec::new());
    while let Some(index) = waiting.pop_front().filter(|_| indices.len() < most) {
        if regions.owner(index).is_none()
            && seen.insert(index)
            && let Some(unit) = Unit::at(core, index)
        {
            indices.push(index);
            waiting.extend(neighbours(unit));
        }
    }
    indices
}
