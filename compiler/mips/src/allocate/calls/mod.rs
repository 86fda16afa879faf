//! Prepares for the scan the lifetimes that cross calls, at `-O2`.
//!
//! The scan sees a line, where the neighbours of a block may never run with it: think of the cases of a
//! `switch`. That is no place to decide who gets the nine callee-saved registers. So each value that
//! crosses a call, the one with most to lose first, picks the cheapest of these:
//!
//! | Way | It pays for |
//! |---|---|
//! | A register that the callees leave alone | nothing |
//! | A callee-saved register | saving and restoring it, unless another value has paid |
//! | The same, but only among its calls | that, on fewer paths; and a move on the way in and out |
//! | Another register, and `parking` round the calls that change it | stores and loads |
//!
//! Its lifetime is cut into *shares* accordingly, and each books a register. The scan then hands out all
//! the registers as usual, and [`rejoin`] makes one lifetime of the shares again.

mod bookings;
mod parking;
mod trail;

use cranelift_entity::SecondaryMap;

use super::lifetimes::{Lifetime, Lifetimes, Piece};
use super::line::Line;
use super::order;
use crate::code::{Block, Function, Inst, Op, Range, Reg, RegSet};
pub(super) use bookings::Bookings;
use parking::{MEMORY, Parking, Valet};
use trail::{Event, Tracker, Trail};

/// The trails of a function may be this long in all, and this much more for each instruction. The values
/// that find no room are left to the scan.
const BUDGET: (usize, usize) = (1 << 12, 24);
/// A path is common if it is taken in this share of a function's calls. Two values on common paths are
/// taken to share the saving of a register; on rare ones they would drag it onto the path between them.
const COMMON: f32 = 0.25;
/// Constants leave this many registers free, for those that the code names.
const HEADROOM: usize = 3;

/// A value that crosses calls.
struct Traveller {
    reg: Reg,
    trail: Trail,
    /// What it loses if it must be parked for every call.
    at_stake: f32,
}

/// One way to get a value past its calls.
struct Way {
    cost: f32,
    shares: Vec<Share>,
    stored_already: f32,
}

struct Share {
    lifetime: Lifetime,
    register: Option<Reg>,
    /// How often a callee-saved register would be saved for it.
    saves: f32,
}

struct Planner<'a> {
    f: &'a Function,
    line: &'a Line,
    lifetimes: &'a mut Lifetimes,
    bookings: Bookings,
    /// Whether callee-saved registers must be saved at all.
    must_save: bool,
    /// How often each is saved for the values that have it so far.
    saves: SecondaryMap<Reg, f32>,
    /// How many more integer constants each block has registers for.
    room: SecondaryMap<Block, usize>,
}

pub(super) fn plan(f: &Function, lifetimes: &mut Lifetimes, line: &Line, saves: bool) -> Bookings {
    let mut calls = vec![];
    for &block in &f.order {
        let insts = f[block].insts.iter().enumerate().filter(|(_, inst)| inst.op == Op::Call);
        calls.extend(insts.map(|(n, inst)| (lifetimes.spans[block].start.skip(n), inst.clobbers)));
    }
    if calls.is_empty() {
        return Bookings::default();
    }
    let mut tracker = Tracker::new(f, line, calls);
    let (mut room, spare) = (SecondaryMap::new(), order::INTEGERS.len() - HEADROOM);
    let live = lifetimes.pressure(f, |ty| (!ty.is_float()).into());
    for &block in &f.order {
        let span = lifetimes.spans[block];
        let most = live[span.start.number() as usize..span.end.number() as usize].iter().max();
        room[block] = spare.saturating_sub(most.map_or(0, |&most| most as usize));
    }
    let (bookings, must_save) = (Bookings::default(), saves);
    let mut planner =
        Planner { f, line, lifetimes, bookings, must_save, saves: SecondaryMap::new(), room };

    let (mut budget, mut travellers) = (BUDGET.0 + BUDGET.1 * live.len() / 2, vec![]);
    for reg in planner.lifetimes.virtuals() {
        let lifetime = &planner.lifetimes[reg];
        if budget > 0 && lifetime.ranges.iter().any(|&r| !tracker.calls_within(r).is_empty()) {
            let trail = tracker.trail(planner.lifetimes, lifetime);
            budget = budget.saturating_sub(trail.size());
            let cost = |wanted| planner.parking(reg, &trail, wanted).cost;
            let at_stake = cost(RegSet::CALLER_SAVED) - cost(RegSet::EMPTY);
            travellers.push(Traveller { reg, trail, at_stake });
        }
    }
    travellers.sort_by(|a, b| b.at_stake.total_cmp(&a.at_stake));
    for traveller in &travellers {
        let way = planner.cheapest_way(traveller);
        planner.take(traveller.reg, way);
    }
    planner.bookings
}

impl Planner<'_> {
    fn takes_room(&self, reg: Reg) -> bool {
        self.lifetimes[reg].constant.is_some() && !self.f.reg(reg).ty.is_float()
    }

    fn parking(&self, reg: Reg, trail: &Trail, wanted: RegSet) -> Parking {
        let takes_room = self.takes_room(reg);
        self.parking_with(reg, trail, wanted, |block| takes_room && self.room[block] == 0)
    }

    fn parking_with(
        &self,
        reg: Reg,
        trail: &Trail,
        wanted: RegSet,
        is_crowded: impl Fn(Block) -> bool,
    ) -> Parking {
        let constant = self.lifetimes[reg].constant;
        let constant = constant.map(|(block, index)| match &self.f[block].insts[index as usize] {
            Inst { op: Op::Literal(_), .. } => MEMORY,
            inst => inst.size() as f32,
        });
        let crowded: Vec<bool> = trail.visits.iter().map(|visit| is_crowded(visit.block)).collect();
        Valet { trail, constant, wanted, crowded: &crowded }.park()
    }

    fn cheapest_way(&self, traveller @ Traveller { reg, trail, .. }: &Traveller) -> Way {
        let calls = || {
            trail.all_events().filter_map(|(_, event, frequency)| match event {
                Event::Call(clobbers) => Some((clobbers, frequency)),
                _ => None,
            })
        };
        // The registers that survive all the calls that the value is not parked for.
        let safe = |wanted: RegSet| {
            let unparked = calls().filter(|call| call.0 & wanted == RegSet::EMPTY);
            unparked.fold(RegSet::CALLER_SAVED, |safe, (clobbers, _)| safe - clobbers)
        };
        let mut lost = [0.0f32; Reg::REAL];
        for (clobbers, frequency) in calls() {
            (RegSet::CALLER_SAVED - clobbers).iter().for_each(|r| lost[r.number()] -= frequency);
        }
        let order = order::of(self.f.reg(*reg).ty).iter().copied();
        let sturdiest = order.min_by(|a, b| lost[a.number()].total_cmp(&lost[b.number()]));
        let sturdiest = sturdiest.filter(|reg| lost[reg.number()] < 0.0).map(RegSet::of);

        let mut best: Option<Way> = None;
        for wanted in [Some(RegSet::EMPTY), sturdiest, Some(RegSet::CALLER_SAVED)] {
            let Some(wanted) = wanted else { continue };
            let parking = self.parking(*reg, trail, wanted);
            let (allowed, whole) = match wanted {
                RegSet::EMPTY => (safe(wanted) | RegSet::CALLEE_SAVED, parking.parked.is_empty()),
                _ => (safe(wanted), false),
            };
            let divided = whole.then(|| self.saved_among_calls(traveller, parking.cost)).flatten();
            for way in self.in_one_register(traveller, parking, allowed).into_iter().chain(divided)
            {
                best = Some(best.filter(|best| best.cost <= way.cost).unwrap_or(way));
            }
        }
        best.unwrap_or_else(|| {
            // With no register to be had throughout, a constant is loaded in each block that reads it.
            let is_constant = self.lifetimes[*reg].constant.is_some();
            let parking = self.parking_with(*reg, trail, RegSet::CALLER_SAVED, |_| is_constant);
            let lifetime = self.lifetimes[*reg].without(&parking.parked);
            let shares = vec![Share { lifetime, register: None, saves: 0.0 }];
            Way { cost: parking.cost, shares, stored_already: parking.stored_already }
        })
    }

    fn in_one_register(&self, who: &Traveller, parking: Parking, allowed: RegSet) -> Option<Way> {
        let lifetime = self.lifetimes[who.reg].without(&parking.parked);
        let saves = self.saves_for(&who.trail, &vec![true; who.trail.visits.len()]);
        let (share, cost) = self.best_register(who, lifetime, allowed, saves)?;
        let Parking { stored_already, .. } = parking;
        Some(Way { cost: parking.cost + cost, shares: vec![share], stored_already })
    }

    /// A callee-saved register among the calls, and another on the paths that avoid them.
    fn saved_among_calls(&self, who: &Traveller, moves: f32) -> Option<Way> {
        let Traveller { reg, trail, .. } = who;
        let inside = Some(trail.among_calls()).filter(|inside| inside.contains(&false))?;
        let mut way = Way { cost: moves, shares: vec![], stored_already: 0.0 };
        for (visit, &from) in trail.visits.iter().zip(&inside) {
            let links = trail.links(visit).iter();
            let crossing = links.filter(|link| link.to.is_some_and(|to| inside[to] != from));
            way.cost += crossing.map(|link| link.frequency).sum::<f32>();
        }
        for (side, allowed) in [(true, RegSet::CALLEE_SAVED), (false, RegSet::CALLER_SAVED)] {
            let others = trail.visits.iter().zip(&inside).filter(|&(_, &it)| it != side);
            let others: Vec<Range> = others.map(|(visit, _)| visit.span).collect();
            let (lifetime, saves) =
                (self.lifetimes[*reg].without(&others), self.saves_for(trail, &inside));
            let (share, cost) = self.best_register(who, lifetime, allowed, saves)?;
            way.cost += cost;
            way.shares.push(share);
        }
        Some(way)
    }

    /// How often a register must be saved, for a value to have it in the visits that are `inside`.
    fn saves_for(&self, trail: &Trail, inside: &[bool]) -> f32 {
        let (mut straight, mut in_loops) = (0.0, 0.0f32);
        let mut enter = |index: usize, frequency: f32| {
            match self.line.nest_entered(trail.visits[index].span.start) {
                Some(entered) => in_loops = in_loops.max(entered),
                None => straight += frequency,
            };
        };
        for (index, visit) in trail.visits.iter().enumerate() {
            if inside[index] && !visit.live_in {
                enter(index, visit.frequency);
            }
            for link in trail.links(visit).iter().filter(|_| !inside[index]) {
                link.to
                    .filter(|&to| inside[to])
                    .into_iter()
                    .for_each(|to| enter(to, link.frequency));
            }
        }
        in_loops.max(straight).min(1.0)
    }

    /// The cheapest register that is free for all of a share, with its price: that of saving it, less the
    /// moves that it makes needless.
    fn best_register(
        &self,
        who: &Traveller,
        lifetime: Lifetime,
        allowed: RegSet,
        saves: f32,
    ) -> Option<(Share, f32)> {
        let mut prices = [0.0; Reg::REAL];
        for (at, event, frequency) in who.trail.all_events() {
            let is_held = || lifetime.next_live(at) == Some(at);
            match event {
                Event::Pass(real) if is_held() => prices[real.number()] -= frequency,
                // The parking's cost leaves these moves out.
                Event::Receive(real) if is_held() => {
                    prices.iter_mut().for_each(|price| *price += frequency);
                    prices[real.number()] -= frequency;
                }
                _ => {}
            }
        }
        for reg in RegSet::CALLEE_SAVED.iter().filter(|_| self.must_save) {
            let paid = self.saves[reg];
            let shared = if saves >= COMMON || paid > 1.0 - COMMON { paid } else { 0.0 };
            prices[reg.number()] += 2.0 * MEMORY * (saves - shared).max(0.0);
        }
        let booked = |&hint: &Reg| self.bookings.register[self.lifetimes.leader(hint)];
        let hinted = self.lifetimes[who.reg].hints.iter().take(super::costs::LOOKAHEAD);
        let order = order::of(self.f.reg(who.reg).ty).iter().copied();
        let mut candidates: Vec<Reg> =
            hinted.filter_map(booked).chain(order).filter(|&reg| allowed.contains(reg)).collect();
        candidates.sort_by(|a, b| prices[a.number()].total_cmp(&prices[b.number()]));
        let reg = candidates.into_iter().find(|&reg| {
            !self.bookings.is_booked(reg, lifetime.ranges.iter().copied())
                && self.lifetimes.first_conflict(&lifetime, reg, Range::ALL).is_none()
        })?;
        Some((Share { lifetime, register: Some(reg), saves }, prices[reg.number()]))
    }

    fn take(&mut self, whole: Reg, way: Way) {
        self.lifetimes[whole].stored_already = way.stored_already;
        let takes_room = self.takes_room(whole);
        for Share { lifetime, register, saves } in way.shares {
            if let Some(reg) = register.filter(|_| !lifetime.ranges.is_empty()) {
                self.bookings.book(reg, &lifetime.ranges);
                self.saves[reg] = self.saves[reg].max(saves);
                self.bookings.register[whole].get_or_insert(reg);
            }
            for range in lifetime.ranges.iter().filter(|_| takes_room) {
                let blocks = self.line.index(range.start)..=self.line.index(range.last());
                for &block in &self.f.order[blocks] {
                    self.room[block] = self.room[block].saturating_sub(1);
                }
            }
            let share = self.lifetimes.add_share(whole, lifetime);
            self.bookings.register[share] = register;
        }
    }
}

/// Turns the pieces of shares into pieces of their whole lifetimes, which are on the stack wherever no
/// share is. Both lists are sorted by register and position.
pub(super) fn rejoin(lifetimes: &Lifetimes, mut pieces: Vec<Piece>) -> Vec<Piece> {
    let first_share = pieces.partition_point(|piece| lifetimes.leader(piece.of) == piece.of);
    let mut held = SecondaryMap::<Reg, Vec<(Range, Reg)>>::new();
    for Piece { of, span, register } in pieces.split_off(first_share) {
        let ranges = lifetimes[of].ranges_within(span).filter_map(|range| Some((range, register?)));
        held[lifetimes.leader(of)].extend(ranges);
    }
    for of in lifetimes.virtuals().filter(|&of| lifetimes[of].is_shared_out) {
        let mut add = |span: Range, register| match pieces.last_mut() {
            _ if span.start == span.end => {}
            Some(last) if (last.of, last.register) == (of, register) => last.span.end = span.end,
            _ => pieces.push(Piece { of, span, register }),
        };
        held[of].sort_unstable();
        let mut held = held[of].iter().peekable();
        for &(mut rest) in &lifetimes[of].ranges {
            while let Some(&(span, reg)) = held.next_if(|(span, _)| span.start < rest.end) {
                add(Range { end: span.start, ..rest }, None);
                add(span, Some(reg));
                rest.start = span.end;
            }
            add(rest, None);
        }
    }
    pieces.sort_by_key(|piece| piece.of);
    pieces
}
