//! *Parking*: a value waits on the stack while a call or a crowded block has its register, and comes
//! back when it is wanted.
//!
//! ```text
//! if (full)                 if (full)
//!     grow();         =>        sw n;  grow();  lw n      (the other way never notices)
//! use(n);                   use(n);
//! ```
//!
//! Inside a block the value leaves after its last use before a call, and returns for its next use. What
//! is left to decide is where it is at the start of each block. To have it in the register there costs a
//! load on each edge that brings it parked. Not to have it costs a load whenever it is read before the
//! next call. Both chances are estimated, and the smaller wins.

use super::trail::{Event, Trail, Visit};
use crate::code::{Position, Range, RegSet};

/// Prices are in moves. A load or store is one instruction too, but a slower one.
pub(super) const MEMORY: f32 = 1.8;
/// The estimates go this many times round each loop.
const ROUNDS: usize = 2;
/// A store that is put off may never be needed, or may have been done already.
const STORE_SHARE: f32 = 0.5;
/// Chances that differ by less than this are equal, but for rounding.
const ROUNDING: f32 = 0.001;

pub(super) struct Parking {
    /// Where the value is on the stack, in order. These may take in holes of its lifetime.
    pub parked: Vec<Range>,
    /// The price of its loads, its stores, and its moves to and from real registers.
    pub cost: f32,
    /// How often it leaves a register while the stack has a copy already.
    pub stored_already: f32,
}

pub(super) struct Valet<'a> {
    pub trail: &'a Trail,
    /// If the value is a constant, the price of computing it again.
    pub constant: Option<f32>,
    /// The value is parked for the calls that change any of these.
    pub wanted: RegSet,
    /// The visits whose start and end it must be parked at, for want of registers.
    pub crowded: &'a [bool],
}

/// The odds of what happens to a value next. They need not add up to 1.
#[derive(Clone, Copy, Default)]
struct Future {
    read: f32,
    lost: f32,
    neither: f32,
}

/// How often a value comes in its register, and how often parked.
#[derive(Clone, Copy, Default)]
struct Past {
    held: f32,
    parked: f32,
}

impl Past {
    fn surely(held: bool) -> Past {
        Past { held: held.into(), parked: (!held).into() }
    }

    fn add(&mut self, other: Past, times: f32) {
        self.held += other.held * times;
        self.parked += other.parked * times;
    }

    fn share_parked(self) -> f32 {
        self.parked / (self.held + self.parked).max(f32::MIN_POSITIVE)
    }
}

/// Where a value is, on a walk through a block.
#[derive(Clone, Copy, Default)]
struct State {
    held: bool,
    /// The stack has no copy of it.
    dirty: bool,
}

/// How often each thing is done.
#[derive(Default)]
struct Counts {
    loads: f32,
    moves: f32,
    writes: f32,
    stores: f32,
    stored_already: f32,
}

impl Counts {
    fn leave(&mut self, state: State, frequency: f32) {
        *if state.dirty { &mut self.stores } else { &mut self.stored_already } += frequency;
    }
}

impl Valet<'_> {
    pub fn park(&self) -> Parking {
        let latches = self.trail.latches();
        let held = self.held_at_starts(&latches);
        let (mut parked, mut counts) = (vec![], Counts::default());
        // Nothing later finds out that a store in a loop is needless, so none is counted as such.
        let mut dirty: Vec<bool> = latches.iter().map(Option::is_some).collect();
        for (index, visit) in self.trail.visits.iter().enumerate() {
            let start = State { held: held[index], dirty: dirty[index] };
            let end = self.walk(index, start, &mut parked, &mut counts);
            for link in self.trail.links(visit) {
                let Some(to) = link.to else { continue };
                match (end.held, held[to]) {
                    (true, true) => dirty[to] |= end.dirty,
                    (true, false) => counts.leave(end, link.frequency),
                    (false, true) => counts.loads += link.frequency,
                    (false, false) => {}
                }
            }
        }
        let traffic = match self.constant {
            Some(price) => price * counts.loads,
            None => MEMORY * (counts.loads + counts.stores.min(counts.writes)),
        };
        Parking { parked, cost: traffic + counts.moves, stored_already: counts.stored_already }
    }

    /// Whether an event leaves the value in its register, or parked. `None` if it changes nothing.
    fn effect(&self, event: Event) -> Option<bool> {
        match event {
            Event::Read => Some(true),
            Event::Write | Event::Receive(_) => Some(self.constant.is_none()),
            Event::Call(clobbers) => (clobbers & self.wanted != RegSet::EMPTY).then_some(false),
            Event::Pass(_) => None,
        }
    }

    /// Goes through one block. Returns the state at its end.
    fn walk(
        &self,
        index: usize,
        mut state: State,
        out: &mut Vec<Range>,
        sum: &mut Counts,
    ) -> State {
        let visit @ &Visit { span, frequency, .. } = &self.trail.visits[index];
        // Where the value was parked, or where it could be at the earliest.
        let mut since = span.start;
        let mut fetch = |state: State, since: Position, end: Position| {
            out.extend((!state.held && since < end).then_some(Range { start: since, end }));
        };
        for &(at, event) in self.trail.events(visit) {
            match (event, self.effect(event)) {
                (Event::Call(_), Some(_)) if state.held => {
                    sum.leave(state, frequency);
                    state.held = false;
                }
                (Event::Call(_), _) => {}
                (Event::Pass(_), _) if state.held => {
                    sum.moves += frequency;
                    since = at.after();
                }
                (Event::Pass(_), _) => sum.loads += frequency,
                (Event::Read, _) => {
                    fetch(state, since, at);
                    if !state.held {
                        sum.loads += frequency;
                        state = State { held: true, dirty: false };
                    }
                    since = at.after();
                }
                (Event::Write | Event::Receive(_), held) => {
                    fetch(state, since, at);
                    sum.writes += frequency;
                    state = State { held: held == Some(true), dirty: true };
                    let may_store_instead = !state.held || matches!(event, Event::Receive(_));
                    since = if may_store_instead { at } else { at.next() };
                }
            }
        }
        state.held &= !self.crowded[index];
        fetch(state, since, span.end);
        state
    }

    /// Decides for each visit whether the value is in its register at the start.
    fn held_at_starts(&self, latches: &[Option<usize>]) -> Vec<bool> {
        let visits = &self.trail.visits;
        if self.constant.is_none() && self.wanted == RegSet::EMPTY && !self.crowded.contains(&true)
        {
            return visits.iter().map(|visit| visit.live_in).collect();
        }
        if visits.iter().all(|visit| !visit.live_in) {
            return vec![false; visits.len()];
        }
        let futures = self.futures();
        let mut held = vec![false; visits.len()];
        // What the back edges bring is known from the round before. The last round decides.
        let mut arriving = vec![Past::default(); visits.len()];
        // The last visit of the loops that it enters in its register. It is not given up for nothing there,
        // or the back edge would have to fetch it.
        let mut kept_until = None;
        for round in 0..=ROUNDS {
            for (index, visit) in visits.iter().enumerate() {
                let mut past = Past::default();
                past.add(std::mem::take(&mut arriving[index]), 1.0 / visit.frequency);
                if round == ROUNDS {
                    let is_kept =
                        Some(index) <= kept_until && past.parked == 0.0 && !self.crowded[index];
                    held[index] =
                        visit.live_in && (is_kept || self.is_better_held(past, futures[index]));
                    kept_until = kept_until.max(latches[index].filter(|_| held[index]));
                    past = Past::surely(held[index]);
                }
                let last = self.trail.events(visit).iter().rev().find_map(|e| self.effect(e.1));
                let last = if self.crowded[index] { Some(false) } else { last };
                let mut past = last.map_or(past, Past::surely);
                if round + 1 == ROUNDS && past.held + past.parked > 0.0 {
                    past = Past { held: 1.0 - past.share_parked(), parked: past.share_parked() };
                }
                for link in self.trail.links(visit) {
                    link.to.into_iter().for_each(|to| arriving[to].add(past, link.frequency));
                }
            }
        }
        held
    }

    fn is_better_held(&self, past: Past, future: Future) -> bool {
        let total = future.read + future.lost + future.neither;
        if total == 0.0 {
            // The rounds have not carried any news this deep into a nest of loops.
            return past.share_parked() < 0.5;
        }
        let (parked, read, lost) = (past.share_parked(), future.read / total, future.lost / total);
        let stores_saved = if self.constant.is_some() { 0.0 } else { 1.0 - parked - lost };
        parked + ROUNDING < read + STORE_SHARE * stores_saved.max(0.0)
    }

    fn futures(&self) -> Vec<Future> {
        let mut futures = vec![Future::default(); self.trail.visits.len()];
        let (none, end) = (Future::default(), Future { neither: 1.0, ..Future::default() });
        let outcome = |&(_, event): &(Position, Event)| match event {
            Event::Read => Some(Future { read: 1.0, ..none }),
            Event::Call(_) => self.effect(event).map(|_| Future { lost: 1.0, ..none }),
            _ => Some(end),
        };
        for _ in 0..ROUNDS {
            for (index, visit) in self.trail.visits.iter().enumerate().rev() {
                let links = self.trail.links(visit);
                futures[index] = match self.trail.events(visit).iter().find_map(outcome) {
                    _ if self.crowded[index] => Future { lost: 1.0, ..none },
                    Some(first) => first,
                    None if links.is_empty() => end,
                    None => links.iter().fold(none, |sum, link| {
                        let next = link.to.map_or(end, |to| futures[to]);
                        let odds = (link.frequency / visit.frequency).min(1.0);
                        Future {
                            read: sum.read + odds * next.read,
                            lost: sum.lost + odds * next.lost,
                            neither: sum.neither + odds * next.neither,
                        }
                    }),
                };
            }
        }
        futures
    }
}
