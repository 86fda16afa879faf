//! A block is *crowded* if more values are live in it than there are registers. Some of those that only
//! pass through it are then parked, the cheapest first, until it has room.

use super::Traveller;
use super::trail::Visit;
use crate::allocate::lifetimes::{Lifetime, Lifetimes};
use crate::allocate::line::Line;
use crate::allocate::order;
use crate::code::{Function, Range, Reg, RegSet};

/// This many registers are left over, for the code that names its own.
const HEADROOM: usize = 1;

pub(super) struct Crowds<'a> {
    f: &'a Function,
    line: &'a Line,
    /// For integers and for floats, how many values too many each block of the line has.
    excess: [Vec<u32>; 2],
    /// How many blocks before each are crowded.
    crowded_before: [Vec<u32>; 2],
}

impl<'a> Crowds<'a> {
    pub fn of(f: &'a Function, lifetimes: &Lifetimes, line: &'a Line) -> Crowds<'a> {
        let excess = [&order::INTEGERS[..], &order::FLOATS].map(|regs| {
            let is_of_class = |reg: Reg| f.reg(reg).ty.is_float() == regs[0].is_float();
            if f.regs.iter().filter(|it| it.ty.is_float() == regs[0].is_float()).count()
                < regs.len()
            {
                return vec![0; f.order.len()];
            }
            let live = lifetimes.pressure(f, |reg| is_of_class(reg).into());
            let excess = f.order.iter().map(|&block| {
                let Range { start, end } = lifetimes.spans[block];
                let most = live[start.number() as usize..end.number() as usize].iter().max();
                most.map_or(0, |most| most.saturating_sub((regs.len() - HEADROOM) as u32))
            });
            excess.collect::<Vec<u32>>()
        });
        let crowded_before = excess.each_ref().map(|excess| {
            let mut counts = vec![0];
            excess.iter().for_each(|&n| counts.push(counts[counts.len() - 1] + n.min(1)));
            counts
        });
        Crowds { f, line, excess, crowded_before }
    }

    fn class(&self, reg: Reg) -> usize {
        self.f.reg(reg).ty.is_float().into()
    }

    /// Whether a value is live at the start of a crowded block.
    pub fn are_met_by(&self, reg: Reg, lifetime: &Lifetime) -> bool {
        let before = &self.crowded_before[self.class(reg)];
        before[before.len() - 1] > 0
            && lifetime.ranges.iter().any(|range| {
                let starts_inside = self.line.block(range.start).start < range.start;
                let first = self.line.index(range.start) + usize::from(starts_inside);
                before[first] < before[self.line.index(range.last()) + 1]
            })
    }

    /// The visits in which a value would make room that is wanted, were it parked.
    fn in_the_way(&self, traveller: &Traveller) -> Vec<bool> {
        let excess = &self.excess[self.class(traveller.reg)];
        let is_in_the_way = |visit: &Visit| {
            excess[self.line.index(visit.span.start)] > 0 && traveller.trail.only_passes(visit)
        };
        traveller.trail.visits.iter().map(is_in_the_way).collect()
    }

    /// Marks the visits that each traveller must spend on the stack.
    pub fn thin(mut self, travellers: &mut [Traveller]) {
        let mut candidates = vec![];
        for traveller in travellers {
            let crowded = self.in_the_way(traveller);
            let visits = traveller.trail.visits.iter().zip(&crowded);
            let relief: f32 = visits.filter(|it| *it.1).map(|(visit, _)| visit.frequency).sum();
            if relief > 0.0 {
                let cost = traveller.park_for(RegSet::EMPTY, &crowded).cost;
                candidates.push(((cost - traveller.park(RegSet::EMPTY).cost) / relief, traveller));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, traveller) in candidates {
            traveller.crowded = self.in_the_way(traveller);
            let class = self.class(traveller.reg);
            for (visit, &parked) in traveller.trail.visits.iter().zip(&traveller.crowded) {
                self.excess[class][self.line.index(visit.span.start)] -= u32::from(parked);
            }
        }
    }
}
