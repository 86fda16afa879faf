//! Cuts up some lifetimes before the scan, at `-O2`.
//!
//! The scan sees a line, where the neighbours of a block may never run with it: think of the cases of a
//! `switch`. What it decides in one block lasts into the next, and the edges pay. That is tolerable for a
//! short lifetime, but not for a long one that meets calls or a shortage of registers. Such a *traveller*
//! is looked at on the flow graph first:
//!
//! | Module | Step |
//! |---|---|
//! | `trail` | follows it through the graph |
//! | `crowds` | chooses the blocks that it should pass by on the stack, as they need too many registers |
//! | `calls` | chooses how it gets past calls |
//! | `parking` | places the stores and loads for both, and prices them |
//!
//! What is left of its lifetime makes one or two *shares*. The scan hands out registers to those like any
//! other lifetime, and [`rejoin`] puts them together again.

mod bookings;
mod calls;
mod crowds;
mod parking;
mod trail;

use cranelift_entity::SecondaryMap;

use super::lifetimes::{Lifetimes, Piece};
use super::line::Line;
use crate::code::{Function, Inst, Op, Range, Reg, RegSet};
pub(super) use bookings::Bookings;
use crowds::Crowds;
use parking::{MEMORY, Parking, Valet};
use trail::{Tracker, Trail};

/// The trails of a function may be this long in all, and this much more for each instruction. The values
/// that find no room are left to the scan.
const BUDGET: (usize, usize) = (1 << 12, 32);

struct Traveller {
    reg: Reg,
    trail: Trail,
    crosses_calls: bool,
    /// If it is a constant, the price of computing it again.
    constant: Option<f32>,
    /// The visits that it must spend on the stack.
    crowded: Vec<bool>,
}

impl Traveller {
    /// Parks it in its crowded blocks, and for the calls that change any of `wanted`.
    fn park(&self, wanted: RegSet) -> Parking {
        self.park_for(wanted, &self.crowded)
    }

    fn park_for(&self, wanted: RegSet, crowded: &[bool]) -> Parking {
        Valet { trail: &self.trail, constant: self.constant, wanted, crowded }.park()
    }
}

/// `saves` says whether callee-saved registers must be saved at all.
pub(super) fn run(f: &Function, lifetimes: &mut Lifetimes, line: &Line, saves: bool) -> Bookings {
    let (mut tracker, crowds) = (Tracker::new(f, lifetimes, line), Crowds::of(f, lifetimes, line));
    let (mut budget, mut travellers) = (BUDGET.0 + BUDGET.1 * f.insts().count(), vec![]);
    // Variables come first, should the budget run out.
    let (constants, variables): (Vec<Reg>, Vec<Reg>) =
        lifetimes.virtuals().partition(|&reg| lifetimes[reg].constant.is_some());
    for reg in variables.into_iter().chain(constants) {
        let lifetime = &lifetimes[reg];
        let crosses_calls = lifetime.ranges.iter().any(|&r| !tracker.calls_within(r).is_empty());
        if budget > 0 && (crosses_calls || crowds.are_met_by(reg, lifetime)) {
            let trail = tracker.trail(lifetimes, lifetime);
            budget = budget.saturating_sub(trail.size());
            let constant =
                lifetime.constant.map(|(block, at)| match &f[block].insts[at as usize] {
                    Inst { op: Op::Literal(_), .. } => MEMORY,
                    inst => inst.size() as f32,
                });
            let crowded = vec![false; trail.visits.len()];
            travellers.push(Traveller { reg, trail, crosses_calls, constant, crowded });
        }
    }
    crowds.thin(&mut travellers);
    calls::run(f, lifetimes, line, &travellers, saves)
}

/// Turns the pieces of shares into pieces of their whole lifetimes, which are on the stack wherever no
/// share is. Both lists are sorted by register and position.
pub(super) fn rejoin(lifetimes: &Lifetimes, mut pieces: Vec<Piece>) -> Vec<Piece> {
    let first_share = pieces.partition_point(|piece| lifetimes.leader(piece.of) == piece.of);
    if lifetimes.virtuals().all(|reg| !lifetimes[reg].is_shared_out) {
        return pieces;
    }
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
