//! Gets each value past its calls, in the cheapest of these ways:
//!
//! | Way | It pays for |
//! |---|---|
//! | A register that the callees leave alone | nothing |
//! | A callee-saved register | saving and restoring it, unless another value has paid |
//! | The same, but only among its calls | that, on fewer paths; and a move on the way in and out |
//! | Another register, and `parking` round the calls that change it | stores and loads |
//!
//! The value with most to lose chooses first, and books the register that it has in mind.

use cranelift_entity::SecondaryMap;

use super::parking::{MEMORY, Parking};
use super::trail::{Event, Trail};
use super::{Bookings, Traveller};
use crate::allocate::costs::LOOKAHEAD;
use crate::allocate::lifetimes::{Lifetime, Lifetimes};
use crate::allocate::line::Line;
use crate::allocate::order;
use crate::code::{Function, Range, Reg, RegSet};

/// A path is common if it is taken in this share of a function's calls. Two values on common paths are
/// taken to share the saving of a register; on rare ones they would drag it onto the path between them.
const COMMON: f32 = 0.25;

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
}

/// Cuts the travellers' lifetimes into shares, and books registers for those that cross calls.
pub(super) fn run(
    f: &Function,
    lifetimes: &mut Lifetimes,
    line: &Line,
    travellers: &[Traveller],
    must_save: bool,
) -> Bookings {
    let (bookings, saves) = Default::default();
    let mut planner = Planner { f, line, lifetimes, bookings, must_save, saves };
    let (crossing, others): (Vec<_>, Vec<_>) = travellers.iter().partition(|it| it.crosses_calls);
    let extremes = |it: &Traveller| [RegSet::EMPTY, RegSet::CALLER_SAVED].map(|set| it.park(set));
    let mut crossing: Vec<_> = crossing.into_iter().map(|it| (it, extremes(it))).collect();
    let at_stake = |[never, always]: &[Parking; 2]| always.cost - never.cost;
    crossing.sort_by(|a, b| at_stake(&b.1).total_cmp(&at_stake(&a.1)));
    for (traveller, extremes) in crossing {
        let way = planner.cheapest_way(traveller, extremes);
        planner.take(traveller.reg, way);
    }
    for traveller in others.into_iter().filter(|it| it.crowded.contains(&true)) {
        let way = planner.unbooked(traveller, traveller.park(RegSet::EMPTY));
        planner.take(traveller.reg, way);
    }
    planner.bookings
}

impl Planner<'_> {
    /// `never` and `always` park the value for none of its calls, and for all.
    fn cheapest_way(&self, traveller: &Traveller, [never, always]: [Parking; 2]) -> Way {
        let Traveller { reg, trail, .. } = traveller;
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

        let (moves, is_whole) = (never.cost, never.parked.is_empty());
        let mut best =
            self.in_one_register(traveller, never, safe(RegSet::EMPTY) | RegSet::CALLEE_SAVED);
        // A way is worked out only if it could win, given a register that saves all its moves.
        let could_win =
            |best: &Option<Way>, cost: f32| best.as_ref().is_none_or(|it| cost - moves < it.cost);
        let cheaper = |best: Option<Way>, way: Option<Way>| {
            best.into_iter().chain(way).min_by(|a, b| a.cost.total_cmp(&b.cost))
        };
        if is_whole && trail.visits.len() > 1 && could_win(&best, moves) {
            best = cheaper(best, self.saved_among_calls(traveller, moves));
        }
        if let Some(wanted) = sturdiest.filter(|&it| safe(RegSet::EMPTY) & it == RegSet::EMPTY) {
            best = cheaper(
                best,
                self.in_one_register(traveller, traveller.park(wanted), safe(wanted)),
            );
        }
        if could_win(&best, always.cost) {
            best = cheaper(best, self.in_one_register(traveller, always, RegSet::CALLER_SAVED));
        }
        best.unwrap_or_else(|| {
            // With no register to be had throughout, a constant is loaded in each block that reads it.
            let everywhere = traveller.constant.map(|_| vec![true; trail.visits.len()]);
            let crowded = everywhere.as_ref().unwrap_or(&traveller.crowded);
            self.unbooked(traveller, traveller.park_for(RegSet::CALLER_SAVED, crowded))
        })
    }

    fn unbooked(&self, who: &Traveller, parking: Parking) -> Way {
        let lifetime = self.lifetimes[who.reg].without(&parking.parked);
        let shares = vec![Share { lifetime, register: None, saves: 0.0 }];
        Way { cost: parking.cost, shares, stored_already: parking.stored_already }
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
        let hinted = self.lifetimes[who.reg].hints.iter().take(LOOKAHEAD);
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
        for Share { lifetime, register, saves } in way.shares {
            if let Some(reg) = register.filter(|_| !lifetime.ranges.is_empty()) {
                self.bookings.book(reg, &lifetime.ranges);
                self.saves[reg] = self.saves[reg].max(saves);
                self.bookings.register[whole].get_or_insert(reg);
            }
            let share = self.lifetimes.add_share(whole, lifetime);
            self.bookings.register[share] = register;
        }
    }
}
