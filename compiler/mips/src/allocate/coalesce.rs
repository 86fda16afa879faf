//! Coalescing: where the two sides of a move are never live at once, they become one interval, and the
//! move does nothing. Most moves come from block parameters. The most often run are tried first.

use super::lifetimes::{Lifetime, Lifetimes, MAX_RANGES};
use crate::code::{Function, Range, Reg};

/// A single range joins a lifetime by a search and a shift of its list, which stays quick up to this
/// length. That covers a variable at `-O0` that is set on every line of a function that fills SPIM.
const MAX_SHIFTED: usize = 1 << 14;

/// How many ranges of long lifetimes may be gone through in a function. A large interpreter's loop has
/// a few variables with a range in each of its cases, and they are the ones that matter.
const BUDGET: usize = 1 << 18;

pub(super) fn run(f: &Function, lifetimes: &mut Lifetimes) {
    let mut moves: Vec<(f32, Reg, Reg)> = vec![];
    for &block in &f.order {
        let between_virtuals = |&(dst, src): &(Reg, Reg)| dst.is_virtual() && src.is_virtual();
        let pairs =
            f[block].insts.iter().filter_map(|inst| inst.as_move()).filter(between_virtuals);
        moves.extend(pairs.map(|(dst, src)| (f[block].frequency, dst, src)));
    }
    moves.sort_by(|a, b| b.0.total_cmp(&a.0));

    let (mut grown, mut budget) = (vec![], BUDGET);
    for (_, dst, src) in moves {
        let (mut large, mut small) = (find(lifetimes, dst), find(lifetimes, src));
        if lifetimes[large].uses.len() < lifetimes[small].uses.len() {
            (large, small) = (small, large);
        }
        if large != small
            && !(lifetimes[large].pinned && lifetimes[small].pinned)
            && is_affordable(&lifetimes[large], &lifetimes[small], &mut budget)
            && lifetimes[small].first_overlap(&lifetimes[large], Range::ALL).is_none()
        {
            let absorbed = std::mem::take(&mut lifetimes[small]);
            lifetimes[large].absorb(absorbed);
            lifetimes.leaders[small.number()] = large;
            grown.push(large);
        }
    }
    for reg in lifetimes.virtuals() {
        find(lifetimes, reg);
    }
    grown.sort_unstable();
    grown.dedup();
    // A move within one lifetime neither reads nor writes it.
    let mut is_idle = vec![];
    for inst in f.insts() {
        is_idle
            .push(inst.as_move().is_some_and(|(a, b)| lifetimes.leader(a) == lifetimes.leader(b)));
    }
    for reg in grown {
        lifetimes[reg].uses.retain(|u| !is_idle[u.at.instruction()]);
        lifetimes[reg].uses.sort_unstable();
        let mut hints = std::mem::take(&mut lifetimes[reg].hints);
        hints.retain(|hint| lifetimes.leader(*hint) != reg);
        lifetimes[reg].hints = hints;
    }
}

/// Whether two lifetimes can be compared and joined in a time that does not grow with the function, or
/// else within the budget.
fn is_affordable(large: &Lifetime, small: &Lifetime, budget: &mut usize) -> bool {
    let most = if small.ranges.len() == 1 { MAX_SHIFTED } else { MAX_RANGES };
    let ranges = large.ranges.len() + small.ranges.len();
    ranges <= most
        || ranges <= MAX_SHIFTED && budget.checked_sub(ranges).map(|left| *budget = left).is_some()
}

/// The leader of a register's group, which the register is made to point at directly.
fn find(lifetimes: &mut Lifetimes, reg: Reg) -> Reg {
    let mut leader = reg;
    while lifetimes.leader(leader) != leader {
        leader = lifetimes.leader(leader);
    }
    lifetimes.leaders[reg.number()] = leader;
    leader
}

impl Lifetime {
    /// Leaves the uses unsorted.
    fn absorb(&mut self, mut other: Lifetime) {
        self.stop_being_constant();
        other.stop_being_constant();
        for mut range in other.ranges {
            let mut index = self.ranges.partition_point(|mine| mine.start < range.start);
            if self.ranges.get(index).is_some_and(|next| next.start == range.end) {
                range.end = self.ranges.remove(index).end;
            }
            if index > 0 && self.ranges[index - 1].end == range.start {
                index -= 1;
                range.start = self.ranges.remove(index).start;
            }
            self.ranges.insert(index, range);
        }
        self.uses.extend(other.uses);
        self.hints.extend(other.hints);
        self.pinned |= other.pinned;
    }

    /// A constant's definition can do without a register, but not once it has a value to deliver.
    fn stop_being_constant(&mut self) {
        if self.constant.take().is_some() {
            self.uses.iter_mut().for_each(|u| u.needs_register |= !u.is_read());
        }
    }
}
