//! One lifetime as a graph: the blocks that it is live in, what happens to it in each, and the edges
//! between them.

use std::ops;

use cranelift_entity::SecondaryMap;

use crate::allocate::lifetimes::{Lifetime, Lifetimes};
use crate::allocate::line::Line;
use crate::code::{Block, Function, Op, Position, Range, Reg, RegSet};

#[derive(Clone, Copy)]
pub(super) enum Event {
    Read,
    Write,
    /// A move to this real register, which a load can replace.
    Pass(Reg),
    /// A move from this real register, which a store can replace.
    Receive(Reg),
    /// A call that the value must survive, with the registers that it changes.
    Call(RegSet),
}

/// A block in which the value is live somewhere.
pub(super) struct Visit {
    pub block: Block,
    pub span: Range,
    pub frequency: f32,
    pub live_in: bool,
    live_out: bool,
    events: ops::Range<usize>,
    links: ops::Range<usize>,
}

/// An edge out of a block at whose end the value is live.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The visit that it leads to, unless the value is dead there.
    pub to: Option<usize>,
    pub frequency: f32,
}

#[derive(Default)]
pub(super) struct Trail {
    /// In the order of the line.
    pub visits: Vec<Visit>,
    events: Vec<(Position, Event)>,
    links: Vec<Link>,
}

/// Makes the trails of one function.
pub(super) struct Tracker<'a> {
    f: &'a Function,
    line: &'a Line,
    /// Every call, in order.
    calls: Vec<(Position, RegSet)>,
    /// For the lifetime in hand, the visit of each block that it is live into.
    entered: SecondaryMap<Block, Option<u32>>,
}

impl<'a> Tracker<'a> {
    pub fn new(f: &'a Function, lifetimes: &Lifetimes, line: &'a Line) -> Tracker<'a> {
        let mut calls = vec![];
        for &block in &f.order {
            let start = lifetimes.spans[block].start;
            let insts = f[block].insts.iter().enumerate().filter(|(_, inst)| inst.op == Op::Call);
            calls.extend(insts.map(|(index, inst)| (start.skip(index), inst.clobbers)));
        }
        Tracker { f, line, calls, entered: SecondaryMap::new() }
    }

    /// The calls that a value must survive if it is live in this range.
    pub fn calls_within(&self, range: Range) -> &[(Position, RegSet)] {
        let later = &self.calls[self.calls.partition_point(|call| call.0 < range.start)..];
        &later[..later.partition_point(|call| call.0.after() < range.end)]
    }

    pub fn trail(&mut self, lifetimes: &Lifetimes, lifetime: &Lifetime) -> Trail {
        let mut trail = Trail::default();
        for &range in &lifetime.ranges {
            let blocks = self.line.index(range.start)..=self.line.index(range.last());
            for &block in &self.f.order[blocks] {
                self.visit(&mut trail, block, lifetimes.spans[block], lifetime, range);
            }
        }
        for (index, visit) in (0..).zip(&trail.visits).filter(|(_, visit)| visit.live_in) {
            self.entered[visit.block] = Some(index);
        }
        for visit in trail.visits.iter_mut().filter(|visit| visit.live_out) {
            let first = trail.links.len();
            trail.links.extend(self.f[visit.block].successors.iter().map(|&(to, frequency)| {
                Link { to: self.entered[to].map(|index| index as usize), frequency }
            }));
            visit.links = first..trail.links.len();
        }
        trail.visits.iter().for_each(|visit| self.entered[visit.block] = None);
        trail
    }

    /// Adds the part of a range that lies in one block.
    fn visit(&self, trail: &mut Trail, block: Block, span: Range, of: &Lifetime, range: Range) {
        let (range, first) = (range.within(span), trail.events.len());
        for u in of.uses_within(range) {
            let inst = &self.f[block].insts[u.at.instruction() - span.start.instruction()];
            let event = match (u.is_read(), inst.as_move()) {
                (true, Some((dst, _))) if !dst.is_virtual() => Event::Pass(dst),
                (false, Some((_, src))) if !src.is_virtual() => Event::Receive(src),
                // Only an error's message wants it.
                (true, _) if !u.needs_register => continue,
                (true, _) => Event::Read,
                (false, _) => Event::Write,
            };
            trail.events.push((u.at, event));
        }
        let calls = self.calls_within(range).iter();
        trail.events.extend(calls.map(|&(at, clobbers)| (at, Event::Call(clobbers))));
        trail.events[first..].sort_by_key(|&(at, _)| at);

        let (end, live_out) = (trail.events.len(), range.end == span.end);
        match trail.visits.last_mut().filter(|visit| visit.block == block) {
            Some(visit) => (visit.events.end, visit.live_out) = (end, live_out),
            None => trail.visits.push(Visit {
                block,
                span,
                frequency: self.f[block].frequency,
                live_in: range.start == span.start,
                live_out,
                events: first..end,
                links: 0..0,
            }),
        }
    }
}

impl Trail {
    pub fn events(&self, visit: &Visit) -> &[(Position, Event)] {
        &self.events[visit.events.clone()]
    }

    pub fn links(&self, visit: &Visit) -> &[Link] {
        &self.links[visit.links.clone()]
    }

    /// Whether the value is live through a visit, and neither read nor written there.
    pub fn only_passes(&self, visit: &Visit) -> bool {
        visit.live_in && self.events(visit).iter().all(|(_, event)| matches!(event, Event::Call(_)))
    }

    /// For each visit, the last that leads back to it.
    pub fn latches(&self) -> Vec<Option<usize>> {
        let mut latches = vec![None; self.visits.len()];
        for (index, visit) in self.visits.iter().enumerate() {
            let back =
                self.links(visit).iter().filter_map(|link| link.to).filter(|&to| to <= index);
            back.for_each(|to| latches[to] = Some(index));
        }
        latches
    }

    /// Every event, with how often it happens.
    pub fn all_events(&self) -> impl Iterator<Item = (Position, Event, f32)> {
        self.visits.iter().flat_map(|visit| {
            self.events(visit).iter().map(|&(at, event)| (at, event, visit.frequency))
        })
    }

    /// A measure of the time that one walk over it takes.
    pub fn size(&self) -> usize {
        self.visits.len() + self.events.len() + self.links.len()
    }

    /// Marks the visits from a value's first call to its last, and those that only lead to these or only
    /// follow them.
    pub fn among_calls(&self) -> Vec<bool> {
        let is_call = |&(_, event): &(Position, Event)| matches!(event, Event::Call(_));
        let calling: Vec<bool> =
            self.visits.iter().map(|visit| self.events(visit).iter().any(is_call)).collect();
        let onward = |index: usize| self.links(&self.visits[index]).iter().map(|link| link.to);
        let (mut after, mut before) = (calling.clone(), calling);
        // The second round carries the marks over back edges.
        for _ in 0..2 {
            for (early, late) in (0..after.len()).zip((0..after.len()).rev()) {
                onward(early).flatten().for_each(|to| after[to] |= after[early]);
                before[late] |= onward(late).flatten().any(|to| before[to]);
            }
        }
        let mut inside: Vec<bool> = after.iter().zip(before).map(|(&a, b)| a && b).collect();
        for index in (0..inside.len()).rev() {
            inside[index] |=
                onward(index).len() > 0 && onward(index).all(|to| to.is_some_and(|to| inside[to]));
        }
        let mut from_outside = vec![false; inside.len()];
        for (index, visit) in self.visits.iter().enumerate() {
            inside[index] |= visit.live_in && !from_outside[index];
            onward(index).flatten().for_each(|to| from_outside[to] |= !inside[index]);
        }
        inside
    }
}
