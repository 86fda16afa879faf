//! The scan itself.
//!
//! It works on *pieces* of intervals; at first each interval is one piece. For the piece that starts
//! next, it tries in turn:
//!
//! 1. a register that is free throughout, the hinted ones first, so that moves vanish;
//! 2. a callee-saved register not used so far, if that is worth saving and restoring it;
//! 3. a register whose holders can be spilled for less than this piece can;
//! 4. the register that is free for longest, splitting the piece where that ends;
//! 5. the stack, until just before the piece next needs a register.
//!
//! A call clobbers registers at one position, so a piece that is live across it is never given those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::lifetimes::{Lifetime, Lifetimes, MAX_RANGES, Position, Range, Use};
use super::line::Line;
use crate::code::{Function, Reg, RegSet};

/// A stretch of an interval that is in one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub of: Reg,
    pub span: Range,
    /// `None` for the stack.
    pub register: Option<Reg>,
}

/// Temporaries first, so that the registers for arguments and results stay free for those.
const INTEGER_ORDER: [u32; 25] =
    [8, 9, 10, 11, 12, 13, 14, 15, 24, 25, 3, 7, 6, 5, 2, 4, 16, 17, 18, 19, 20, 21, 22, 23, 30];
const FLOAT_ORDER: [u32; 16] = [4, 6, 8, 10, 16, 18, 2, 14, 12, 0, 20, 22, 24, 26, 28, 30];

const NEVER: Position = Position::MAX;
/// Loading a constant again costs this much of what a spill does.
const CONSTANT_WEIGHT: f32 = 0.5;
/// No decision looks at more uses or hints than this.
const LOOKAHEAD: usize = 32;
/// How many uses are searched for one that needs a register, before taking it that one does.
const HORIZON: usize = 256;
/// Each new piece is compared with all the holders of a register. Past this many, a piece keeps the
/// register only until its first hole.
const MAX_HOLDERS: usize = 16;

/// Returns the pieces of all intervals, sorted by register and position.
pub(super) fn run(
    f: &Function,
    lifetimes: &Lifetimes,
    line: &Line,
    reserved: RegSet,
    save_cost: f32,
) -> Vec<Piece> {
    let usable = |reg: &Reg| !reserved.contains(*reg);
    let orders: [Vec<Reg>; 2] = [
        INTEGER_ORDER.into_iter().map(Reg::integer).filter(usable).collect(),
        FLOAT_ORDER.into_iter().map(Reg::float).collect(),
    ];
    let mut scan = Scan {
        lifetimes,
        line,
        save_cost,
        allocatable: orders.iter().flatten().copied().collect(),
        unsaved: RegSet::CALLEE_SAVED,
        pieces: Vec::with_capacity(f.regs.len()),
        unhandled: BinaryHeap::with_capacity(f.regs.len()),
        holders: vec![SmallVec::new(); Reg::REAL],
        latest: vec![None; Reg::REAL + f.regs.len()],
        now: 0,
    };
    let order = |of: Reg| &orders[usize::from(f.reg(of).ty.is_float())];
    for of in lifetimes.virtuals() {
        for ranges in lifetimes[of].ranges.chunks(MAX_RANGES) {
            let span = Range { start: ranges[0].start, end: ranges[ranges.len() - 1].end };
            // The variables of -O0 cannot be split, so they choose first.
            if lifetimes[of].pinned {
                scan.pieces.push(Piece { of, span, register: None });
                scan.allocate(scan.pieces.len() - 1, order(of));
            } else {
                scan.enqueue(of, span, Wish::Register);
            }
        }
    }
    while let Some(Reverse((start, wish, id))) = scan.unhandled.pop() {
        scan.now = start;
        match wish {
            Wish::Register => scan.allocate(id, order(scan.pieces[id].of)),
            Wish::Stack => scan.spill(id),
        }
    }
    scan.pieces.sort_unstable_by_key(|piece| (piece.of, piece.span.start));
    scan.pieces
}

/// The first of some uses that needs a register.
fn next_need(uses: &[Use]) -> Option<Position> {
    uses.iter().take(HORIZON).find(|u| u.needs_register).or(uses.get(HORIZON)).map(|u| u.at)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wish {
    Register,
    Stack,
}

/// An index into `Scan::pieces`.
type PieceId = usize;

struct Scan<'a> {
    lifetimes: &'a Lifetimes,
    line: &'a Line,
    /// The cost of saving and restoring one more register.
    save_cost: f32,
    allocatable: RegSet,
    /// The callee-saved registers that have not been used.
    unsaved: RegSet,
    pieces: Vec<Piece>,
    unhandled: BinaryHeap<Reverse<(Position, Wish, PieceId)>>,
    /// For each real register, the pieces that have it and have not ended: one *active*, at most, and
    /// others that are *inactive*, in a hole.
    holders: Vec<SmallVec<[PieceId; 2]>>,
    /// The real register that each virtual one was last given.
    latest: Vec<Option<Reg>>,
    now: Position,
}

impl<'a> Scan<'a> {
    fn lifetime(&self, id: PieceId) -> &'a Lifetime {
        &self.lifetimes[self.pieces[id].of]
    }

    fn enqueue(&mut self, of: Reg, span: Range, wish: Wish) {
        self.pieces.push(Piece { of, span, register: None });
        self.unhandled.push(Reverse((span.start, wish, self.pieces.len() - 1)));
    }

    /// Ends a piece at a position. Returns the span of the rest, if it is live anywhere.
    fn split(&mut self, id: PieceId, at: Position) -> Option<Range> {
        let end = self.pieces[id].span.end;
        self.pieces[id].span.end = at.min(end);
        let start = self.lifetime(id).next_live(at).filter(|&start| start < end)?;
        Some(Range { start, end })
    }

    fn allocate(&mut self, id: PieceId, order: &[Reg]) {
        let (Piece { of, span, .. }, lifetime) = (self.pieces[id], self.lifetime(id));
        let uses = lifetime.uses_within(span);
        if lifetime.constant.is_some() && next_need(uses).is_none() {
            return;
        }
        let hinted =
            lifetime.hints.iter().take(LOOKAHEAD).filter_map(|&hint| match hint.is_virtual() {
                true => self.latest[self.lifetimes.leader(hint).number()],
                false => Some(hint),
            });
        let hints: SmallVec<[Reg; 4]> =
            self.latest[of.number()].into_iter().chain(hinted).collect();
        let (unsaved, mut longest) = (self.unsaved, (0, order[0]));
        let in_use = self.allocatable - unsaved;
        for &reg in hints.iter().chain(order).filter(|&&reg| in_use.contains(reg)) {
            let until = self.free_until(id, reg);
            if until == NEVER {
                return self.assign(id, reg);
            }
            longest = if until > longest.0 { (until, reg) } else { longest };
        }

        // A register that is lost before the next instruction is no use.
        let until = (longest.0 & !1).max(span.start);
        let needed_now = uses.iter().take_while(|u| u.at <= span.start).any(|u| u.needs_register);
        let stuck = lifetime.pinned || needed_now && until == span.start;
        let own_cost = if stuck { f32::INFINITY } else { self.spill_cost(id, until) };
        if let Some(&fresh) = order.iter().find(|&&reg| unsaved.contains(reg))
            && (stuck || self.is_worth_saving(id, own_cost))
        {
            return self.assign(id, fresh);
        }
        if let Some(reg) = self.cheapest_to_free(id, order, until, own_cost) {
            self.evict_from(reg, id);
            let until = self.fixed_until(id, reg);
            return self.assign_until(id, reg, until);
        }
        assert!(!stuck, "an instruction needs more registers than there are");
        // Nor is one that would only carry the value from one place on the stack to another.
        let useful =
            uses.iter().take_while(|u| u.at < until).any(|u| u.needs_register || u.at % 2 == 0);
        if useful { self.assign_until(id, longest.1, until) } else { self.spill(id) }
    }

    fn fixed_until(&self, id: PieceId, reg: Reg) -> Position {
        self.lifetimes.first_conflict(self.lifetime(id), reg, self.pieces[id].span).unwrap_or(NEVER)
    }

    /// Where a piece first meets another that has its register.
    fn meeting(&self, id: PieceId, holder: PieceId) -> Option<Position> {
        let (mine, theirs) = (self.pieces[id].span, self.pieces[holder].span);
        let common = Range { start: mine.start.max(theirs.start), end: mine.end.min(theirs.end) };
        self.lifetime(id).first_overlap(self.lifetime(holder), common)
    }

    /// The first position at which a piece cannot have a register.
    fn free_until(&mut self, id: PieceId, reg: Reg) -> Position {
        self.holders[reg.number()].retain(|holder| self.pieces[*holder].span.end > self.now);
        let meetings =
            self.holders[reg.number()].iter().filter_map(|&holder| self.meeting(id, holder));
        match meetings.min() {
            Some(at) if at == self.now => at,
            other => other.unwrap_or(NEVER).min(self.fixed_until(id, reg)),
        }
    }

    fn assign(&mut self, id: PieceId, reg: Reg) {
        if self.holders[reg.number()].len() >= MAX_HOLDERS {
            let (Piece { of, span, .. }, ranges) = (self.pieces[id], &self.lifetime(id).ranges);
            let hole = ranges[ranges.partition_point(|range| range.end <= span.start)].end;
            if let Some(rest) = self.split(id, hole) {
                self.enqueue(of, rest, Wish::Register);
            }
        }
        self.pieces[id].register = Some(reg);
        self.holders[reg.number()].push(id);
        self.latest[self.pieces[id].of.number()] = Some(reg);
        self.unsaved = self.unsaved - RegSet::of(reg);
    }

    fn assign_until(&mut self, id: PieceId, reg: Reg, until: Position) {
        if until != NEVER {
            let at = self.spill_position(id, until).0.max((self.now | 1) + 1);
            if let Some(rest) = self.split(id, at) {
                self.enqueue(self.pieces[id].of, rest, Wish::Register);
            }
        }
        self.assign(id, reg);
    }

    /// The best place to give up a register that is lost at `at`, with the cost of doing so there.
    fn spill_position(&self, id: PieceId, at: Position) -> (Position, f32) {
        let start = self.pieces[id].span.start;
        let before = self.lifetime(id).uses_within(Range { start, end: at & !1 });
        self.line.coldest(before.last().map_or(start, |u| u.at + 1), at)
    }

    /// What a piece loses by having no register at a position: the dearer of the store and the reload.
    fn spill_cost(&self, id: PieceId, at: Position) -> f32 {
        let lifetime = self.lifetime(id);
        let after = lifetime.uses_within(Range { start: at & !1, end: NEVER });
        let in_use = after.iter().take_while(|u| u.at <= self.now).any(|u| u.needs_register);
        if lifetime.pinned || in_use {
            return f32::INFINITY;
        }
        let store = self.spill_position(id, at).1;
        let reload = after.first().map_or(0.0, |next| self.line.coldest(at + 1, next.at).1);
        // Of two that cost the same, the one needed later goes.
        let urgency =
            after.first().map_or(1.0, |next| 1.0 + 1.0 / (next.at.abs_diff(at) + 4) as f32);
        store.max(reload)
            * urgency
            * if lifetime.constant.is_some() { CONSTANT_WEIGHT } else { 1.0 }
    }

    fn is_worth_saving(&self, id: PieceId, spill_cost: f32) -> bool {
        let (span, lifetime) = (self.pieces[id].span, self.lifetime(id));
        let reads = lifetime.uses_within(span).iter().filter(|u| u.at % 2 == 0).take(LOOKAHEAD);
        let reloads: f32 = reads.map(|u| self.line.frequency(u.at)).sum();
        let weight = if lifetime.constant.is_some() { CONSTANT_WEIGHT } else { 1.0 };
        let round_calls = weight * self.line.calls_within(span).min(reloads);
        spill_cost.max(round_calls) > 1.3 * self.save_cost
    }

    /// The register whose holders are cheapest to spill, if cheaper than `limit`, among those that the
    /// code itself leaves free past `beyond`.
    fn cheapest_to_free(
        &self,
        id: PieceId,
        order: &[Reg],
        beyond: Position,
        limit: f32,
    ) -> Option<Reg> {
        let usable =
            |&&reg: &&Reg| !self.unsaved.contains(reg) && self.fixed_until(id, reg) & !1 > beyond;
        let cost = |reg: Reg| -> f32 {
            let holders = self.holders[reg.number()].iter();
            holders
                .filter_map(|&holder| Some(self.spill_cost(holder, self.meeting(id, holder)?)))
                .sum()
        };
        // A register that a call will soon take away is only part of a solution.
        let end = self.pieces[id].span.end;
        let rest = |reg: Reg| match self.fixed_until(id, reg) {
            until if until >= end => 0.0,
            until => self.spill_cost(id, until),
        };
        let costs = order.iter().filter(usable).map(|&reg| (cost(reg) + rest(reg), reg));
        costs
            .filter(|&(cost, _)| cost < limit)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, reg)| reg)
    }

    /// Takes a register from the pieces that would meet `id` in it.
    fn evict_from(&mut self, reg: Reg, id: PieceId) {
        for holder in self.holders[reg.number()].clone() {
            let Some(meeting) = self.meeting(id, holder) else { continue };
            let (of, at) = (self.pieces[holder].of, self.spill_position(holder, meeting).0);
            if at <= self.pieces[holder].span.start {
                self.holders[reg.number()].retain(|other| *other != holder);
                self.pieces[holder].register = None;
                self.spill(holder);
            } else if let Some(rest) = self.split(holder, at) {
                if rest.start > self.now {
                    self.enqueue(of, rest, Wish::Register);
                } else {
                    self.pieces.push(Piece { of, span: rest, register: None });
                    self.spill(self.pieces.len() - 1);
                }
            }
        }
    }

    /// Where to reload a value for a read, with the cost, and the block or loop that it is reloaded for.
    fn reload_for(&self, earliest: Position, read: Position) -> (Position, f32, Range) {
        let (at, cost) = self.line.coldest(earliest, read);
        match self.line.coldest_loop(earliest, read) {
            Some((span, entered)) if entered < 0.9 * cost => (span.start, entered, span),
            _ => (at, cost, self.line.block(at)),
        }
    }

    /// Leaves a piece on the stack for as long as it can be, and queues the rest of it.
    fn spill(&mut self, id: PieceId) {
        let (Piece { of, span, .. }, lifetime) = (self.pieces[id], self.lifetime(id));
        let (block, bypass) = (self.line.block(self.now), self.line.bypass(self.now));
        let next = next_need(lifetime.uses_within(span));
        let (mut at, cost, stretch) = match next {
            Some(read) if read % 2 == 0 => self.reload_for(self.now + 1, read),
            // A write needs no reload.
            Some(write) => {
                (write, self.line.coldest(self.now + 1, write).1, self.line.block(write))
            }
            None => (span.end, f32::INFINITY, span),
        };
        // A value pushed out in a rarely run block comes back as that block ends, so that the paths
        // round the block never notice.
        let pushed_out_here = span.start > block.start && span.start % 2 == 0 && block.end < at;
        if pushed_out_here && self.line.frequency(self.now) < 0.3 * cost.min(bypass) {
            at = block.end;
        }
        if at <= span.start {
            return self.unhandled.push(Reverse((span.start, Wish::Register, id)));
        }
        let Some(mut rest) = self.split(id, at) else { return };

        // Likewise one that is fetched for such a block, or loop, goes back to the stack after it.
        let later = Range { start: stretch.end, end: rest.end };
        let reload =
            lifetime.uses_within(later).first().map(|u| self.reload_for(later.start, u.at).1);
        let fetched_for_it = span.start <= stretch.start
            && stretch.start <= rest.start
            && next.is_some_and(|at| at < stretch.end);
        if fetched_for_it
            && reload.unwrap_or(0.0) < 0.9 * self.line.bypass(stretch.start)
            && let Some(start) = lifetime.next_live(later.start).filter(|&start| start < later.end)
        {
            self.enqueue(of, Range { start, ..later }, Wish::Stack);
            rest.end = stretch.end;
        }
        self.enqueue(of, rest, Wish::Register);
    }
}
