//! The scan itself.
//!
//! It works on *pieces* of lifetimes; at first each lifetime is one piece. Pieces wait in a queue, in order
//! of their starts, and `now` is the start of the one in hand. For that piece the scan tries in turn:
//!
//! 1. a register that is free throughout, the hinted ones first, so that moves vanish, and those that
//!    others have booked last;
//! 2. a callee-saved register not used so far, if that is worth saving and restoring it;
//! 3. a register whose holders can be spilled for less than this piece can;
//! 4. the register that is free for longest, splitting the piece where that ends;
//! 5. the stack, until just before the piece next needs a register.
//!
//! Whatever is split off a piece goes back in the queue. Here `c` finds the only two registers taken, and
//! by rule 3 takes that of `a`, which is needed last:
//!
//! ```text
//! a   w===============r          a   $t0=--------$t0=r      w a write    r a read
//! b     w=======r         =>     b     $t1=====r            - on the stack
//! c       w===r                  c       $t0=r
//! ```
//!
//! A call clobbers registers at one position, so a piece that is live across it is never given those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hirc_ssa::Type;
use smallvec::SmallVec;

use super::costs::{Costs, LOOKAHEAD, Reload};
use super::lifetimes::{Lifetime, MAX_RANGES, Piece, Use};
use super::line::Site;
use super::order;
use super::plan::Bookings;
use crate::code::{Function, Position, Range, Reg, RegSet};

/// How many uses are searched for one that needs a register, before taking it that one does.
const HORIZON: usize = 256;
/// Each new piece is compared with all the holders of a register. Past this many, a piece keeps the
/// register only until its first hole.
const MAX_HOLDERS: usize = 16;

/// Returns the pieces of all lifetimes, sorted by register and position.
pub(super) fn run(f: &Function, costs: Costs, bookings: &Bookings, reserved: RegSet) -> Vec<Piece> {
    let usable = |ty| order::of(ty).iter().copied().filter(|&reg| !reserved.contains(reg));
    let [integers, floats]: [Vec<Reg>; 2] = [Type::I32, Type::F64].map(|ty| usable(ty).collect());
    let is_float = |of: Reg| f.reg(costs.lifetimes.leader(of)).ty.is_float();
    let order = |of: Reg| if is_float(of) { &floats } else { &integers };
    let mut scan = Scan {
        costs,
        bookings,
        allocatable: integers.iter().chain(&floats).copied().collect(),
        unsaved: RegSet::CALLEE_SAVED - bookings.all,
        pieces: PrimaryMap::with_capacity(f.regs.len()),
        unhandled: BinaryHeap::with_capacity(f.regs.len()),
        holders: SecondaryMap::with_capacity(Reg::REAL),
        latest: bookings.register.clone(),
        now: Position::START,
    };
    for of in costs.lifetimes.virtuals().filter(|&of| !costs.lifetimes[of].is_shared_out) {
        for ranges in costs.lifetimes[of].ranges.chunks(MAX_RANGES) {
            let span = Range { start: ranges[0].start, end: ranges[ranges.len() - 1].end };
            // The variables of -O0 cannot be split, so they choose first.
            if costs.lifetimes[of].pinned {
                let id = scan.add(of, span);
                scan.allocate(id, order(of));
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
    let mut pieces: Vec<Piece> = scan.pieces.values().copied().collect();
    pieces.sort_unstable_by_key(|piece| (piece.of, piece.span.start));
    pieces
}

/// The first of some uses that needs a register.
fn next_need(uses: &[Use]) -> Option<Use> {
    uses.iter().take(HORIZON).find(|u| u.needs_register).or(uses.get(HORIZON)).copied()
}

/// Where a piece in the queue is meant to go.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wish {
    Register,
    Stack,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PieceId(u32);
entity_impl!(PieceId);

struct Scan<'a> {
    costs: Costs<'a>,
    bookings: &'a Bookings,
    allocatable: RegSet,
    /// The callee-saved registers that have not been used.
    unsaved: RegSet,
    pieces: PrimaryMap<PieceId, Piece>,
    unhandled: BinaryHeap<Reverse<(Position, Wish, PieceId)>>,
    /// For each real register, the pieces that have it and have not ended: one *active*, at most, and
    /// others that are *inactive*, in a hole.
    holders: SecondaryMap<Reg, SmallVec<[PieceId; 4]>>,
    /// The real register that each virtual one was last given.
    latest: SecondaryMap<Reg, Option<Reg>>,
    now: Position,
}

impl<'a> Scan<'a> {
    fn lifetime(&self, id: PieceId) -> &'a Lifetime {
        &self.costs.lifetimes[self.pieces[id].of]
    }

    fn add(&mut self, of: Reg, span: Range) -> PieceId {
        self.pieces.push(Piece { of, span, register: None })
    }

    fn enqueue(&mut self, of: Reg, span: Range, wish: Wish) {
        let id = self.add(of, span);
        self.unhandled.push(Reverse((span.start, wish, id)));
    }

    /// Ends a piece at a position. Returns the span of the rest, if it is live anywhere.
    fn split(&mut self, id: PieceId, at: Position) -> Option<Range> {
        let end = self.pieces[id].span.end;
        self.pieces[id].span.end = at.min(end);
        let start = self.lifetime(id).next_live(at).filter(|&start| start < end)?;
        Some(Range { start, end })
    }

    /// Ends a piece at a position, and lets the rest look for a register when its turn comes.
    fn put_off(&mut self, id: PieceId, at: Position) {
        if let Some(rest) = self.split(id, at) {
            self.enqueue(self.pieces[id].of, rest, Wish::Register);
        }
    }

    /// Follows the five rules above.
    fn allocate(&mut self, id: PieceId, order: &[Reg]) {
        let (piece, lifetime) = (self.pieces[id], self.lifetime(id));
        let (start, uses) = (piece.span.start, lifetime.uses_within(piece.span));
        if lifetime.constant.is_some() && next_need(uses).is_none() {
            return;
        }
        let (mut roomiest, mut longest) = (order[0], Position::START);
        let in_use = self.allocatable - self.unsaved;
        let mut promised = None;
        for &reg in self.hints(id).iter().chain(order).filter(|&&reg| in_use.contains(reg)) {
            match self.free_until(id, reg) {
                Position::NEVER if self.is_promised_away(id, reg) => {
                    promised = promised.or(Some(reg))
                }
                Position::NEVER => return self.assign(id, reg),
                until if until > longest => (roomiest, longest) = (reg, until),
                _ => {}
            }
        }

        if let Some(reg) = promised {
            return self.assign(id, reg);
        }

        // A register that is lost before the next instruction is no use.
        let until = longest.before().max(start);
        let needed_now = uses.iter().take_while(|u| u.at <= start).any(|u| u.needs_register);
        let stuck = lifetime.pinned || needed_now && until == start;
        let own_cost = if stuck { f32::INFINITY } else { self.spill_cost(id, until) };
        if let Some(&fresh) = order.iter().find(|&&reg| self.unsaved.contains(reg))
            && (stuck || self.costs.is_worth_saving(piece, own_cost))
        {
            return self.assign(id, fresh);
        }
        if let Some(reg) = self.cheapest_to_free(id, order, until, own_cost) {
            self.evict_from(reg, id);
            return self.assign_until(id, reg, self.fixed_until(id, reg));
        }
        assert!(!stuck, "an instruction needs more registers than there are");
        // Nor is one that would only carry the value from one place on the stack to another.
        let useful =
            uses.iter().take_while(|u| u.at < until).any(|u| u.needs_register || u.is_read());
        if useful { self.assign_until(id, roomiest, until) } else { self.spill(id) }
    }

    /// Whether another value has booked a register for some of a piece.
    fn is_promised_away(&self, id: PieceId, reg: Reg) -> bool {
        let Piece { of, span, .. } = self.pieces[id];
        self.bookings.register[of] != Some(reg)
            && self.bookings.is_booked(reg, self.lifetime(id).ranges_within(span))
    }

    /// The register that it has booked, and those that would save a move: its last, and those that it is
    /// moved to or from.
    fn hints(&self, id: PieceId) -> SmallVec<[Reg; 4]> {
        let real = |&hint: &Reg| match hint.is_virtual() {
            true => self.latest[self.costs.lifetimes.leader(hint)],
            false => Some(hint),
        };
        let hinted = self.lifetime(id).hints.iter().take(LOOKAHEAD).filter_map(real);
        let of = self.pieces[id].of;
        [self.bookings.register[of], self.latest[of]].into_iter().flatten().chain(hinted).collect()
    }

    fn spill_cost(&self, id: PieceId, lost: Position) -> f32 {
        self.costs.spill(self.pieces[id], lost, self.now)
    }

    /// The first position at which the code itself takes a register away from a piece.
    fn fixed_until(&self, id: PieceId, reg: Reg) -> Position {
        let span = self.pieces[id].span;
        self.costs.lifetimes.first_conflict(self.lifetime(id), reg, span).unwrap_or(Position::NEVER)
    }

    /// The first position at which two pieces are both live.
    fn meeting(&self, id: PieceId, holder: PieceId) -> Option<Position> {
        let common = self.pieces[id].span.within(self.pieces[holder].span);
        self.lifetime(id).first_overlap(self.lifetime(holder), common)
    }

    /// The first position at which a piece cannot have a register, for either reason.
    fn free_until(&mut self, id: PieceId, reg: Reg) -> Position {
        self.holders[reg].retain(|holder| self.pieces[*holder].span.end > self.now);
        match self.holders[reg].iter().filter_map(|&holder| self.meeting(id, holder)).min() {
            Some(at) if at == self.now => at,
            other => other.unwrap_or(Position::NEVER).min(self.fixed_until(id, reg)),
        }
    }

    fn assign(&mut self, id: PieceId, reg: Reg) {
        let Piece { of, span, .. } = self.pieces[id];
        if self.holders[reg].len() >= MAX_HOLDERS {
            let ranges = &self.lifetime(id).ranges;
            self.put_off(id, ranges[ranges.partition_point(|range| range.end <= span.start)].end);
        }
        self.pieces[id].register = Some(reg);
        self.holders[reg].push(id);
        self.latest[of] = Some(reg);
        self.unsaved = self.unsaved - RegSet::of(reg);
    }

    /// The piece keeps the register for one instruction at least, or the scan would never move on.
    fn assign_until(&mut self, id: PieceId, reg: Reg, until: Position) {
        if until != Position::NEVER {
            self.put_off(id, self.costs.store(self.pieces[id], until).at.max(self.now.skip(1)));
        }
        self.assign(id, reg);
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
        let cost = |reg: Reg| {
            let until = Some(self.fixed_until(id, reg)).filter(|until| until.before() > beyond)?;
            let evict =
                |&holder: &PieceId| Some(self.spill_cost(holder, self.meeting(id, holder)?));
            let evictions: f32 = self.holders[reg].iter().filter_map(evict).sum();
            // A register that a call will soon take away is only part of a solution.
            let rest =
                if until < self.pieces[id].span.end { self.spill_cost(id, until) } else { 0.0 };
            Some((evictions + rest, reg)).filter(|&(cost, _)| cost < limit)
        };
        let in_use = order.iter().copied().filter(|&reg| !self.unsaved.contains(reg));
        in_use.filter_map(cost).min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, reg)| reg)
    }

    /// Takes a register from the pieces that would meet `id` in it.
    fn evict_from(&mut self, reg: Reg, id: PieceId) {
        for holder in self.holders[reg].clone() {
            let Some(meeting) = self.meeting(id, holder) else { continue };
            let piece = self.pieces[holder];
            let at = self.costs.store(piece, meeting).at;
            if at <= piece.span.start {
                self.holders[reg].retain(|other| *other != holder);
                self.pieces[holder].register = None;
                self.spill(holder);
            } else if let Some(rest) = self.split(holder, at) {
                // The scan never goes back, so a rest that has already started cannot wait in the queue.
                if rest.start > self.now {
                    self.enqueue(piece.of, rest, Wish::Register);
                } else {
                    let rest = self.add(piece.of, rest);
                    self.spill(rest);
                }
            }
        }
    }

    /// Leaves a piece on the stack for as long as it can be, and queues the rest of it.
    fn spill(&mut self, id: PieceId) {
        let (piece @ Piece { of, span, .. }, lifetime) = (self.pieces[id], self.lifetime(id));
        let (line, earliest) = (self.costs.line, self.now.next());
        let next = next_need(lifetime.uses_within(span));
        let Reload { site: Site { mut at, cost }, region } = match next {
            Some(read) if read.is_read() => self.costs.reload(earliest, read.at),
            // A write needs no reload.
            Some(Use { at, .. }) => {
                Reload { site: Site { at, ..line.coldest(earliest, at) }, region: line.block(at) }
            }
            None => Reload { site: Site { at: span.end, cost: f32::INFINITY }, region: span },
        };
        // A value pushed out in a rarely run block comes back as that block ends, so that the paths
        // round the block never notice.
        let block = line.block(self.now);
        let pushed_out_here = span.start > block.start && span.start.is_before() && block.end < at;
        if pushed_out_here && self.costs.is_rare(self.now, cost) {
            at = block.end;
        }
        if at <= span.start {
            return self.unhandled.push(Reverse((span.start, Wish::Register, id)));
        }
        let Some(mut rest) = self.split(id, at) else { return };

        // Likewise one that is fetched for such a block, or loop, goes back to the stack after it.
        let fetched_for_it = (span.start..=rest.start).contains(&region.start)
            && next.is_some_and(|u| u.at < region.end);
        if fetched_for_it
            && self.costs.should_put_back(piece, region)
            && let Some(start) = lifetime.next_live(region.end).filter(|&start| start < rest.end)
        {
            self.enqueue(of, Range { start, ..rest }, Wish::Stack);
            rest.end = region.end;
        }
        self.enqueue(of, rest, Wish::Register);
    }
}
