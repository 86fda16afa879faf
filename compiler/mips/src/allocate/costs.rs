//! What the scan's choices cost, in loads and stores for one call of the function.
//!
//! The figures come from guessed frequencies, so the factors below lean each close call towards the
//! simpler code. They affect only how fast the code is, and `scripts/bench.py` shows by how much.

use super::lifetimes::{Lifetimes, Piece};
use super::line::{Line, Site};
use crate::code::{Position, Range};

/// No decision looks at more uses or hints than this. More would cost time and seldom change one.
pub(super) const LOOKAHEAD: usize = 32;
/// Loading a constant again costs this much of what a spill does, as it needs no store. A higher figure
/// keeps more constants in registers, and fewer variables.
const CONSTANT_WEIGHT: f32 = 0.5;
/// A register is saved in the prologue only to avoid spills that cost this many times as much. The save
/// runs on every call, while the spills may lie on a path that is never taken.
const SAVING_MARGIN: f32 = 1.3;
/// A reload moves to another place only if that costs less than this share. Nearer to 1, values take up
/// registers for longer to save almost nothing.
const WORTH_MOVING: f32 = 0.9;
/// A block is rare if it runs less than this share of the times that another place does. A higher figure
/// hides more spills in side branches, and reloads more values that are then not needed.
const RARE: f32 = 0.3;
/// Added to the distance to a value's next use, so that urgency adds at most a quarter to a cost, and
/// never outweighs a level of loop.
const URGENCY_DAMPING: u32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Costs<'a> {
    pub lifetimes: &'a Lifetimes,
    pub line: &'a Line,
    /// Whether saving and restoring one more register counts as a cost.
    pub counts_saves: bool,
}

/// Where a value comes back from the stack, and the block or loop that it comes back for.
pub(super) struct Reload {
    pub site: Site,
    pub region: Range,
}

impl Costs<'_> {
    fn weight(&self, piece: Piece) -> f32 {
        if self.lifetimes[piece.of].constant.is_some() { CONSTANT_WEIGHT } else { 1.0 }
    }

    /// The best place to give up a register that is lost at `lost`: the coldest since the last use.
    pub fn store(&self, piece: Piece, lost: Position) -> Site {
        let earlier =
            self.lifetimes[piece.of].uses_within(Range { end: lost.before(), ..piece.span });
        self.line.coldest(earlier.last().map_or(piece.span.start, |u| u.at.next()), lost)
    }

    /// What a piece loses by having no register at `lost`: the dearer of the store and the reload. It
    /// cannot give up a register that the scan has already let an instruction use, up to `now`.
    pub fn spill(&self, piece: Piece, lost: Position, now: Position) -> f32 {
        let lifetime = &self.lifetimes[piece.of];
        let later = lifetime.uses_within(Range { start: lost.before(), end: Position::NEVER });
        if lifetime.pinned || later.iter().take_while(|u| u.at <= now).any(|u| u.needs_register) {
            return f32::INFINITY;
        }
        let store = self.store(piece, lost).cost;
        let Some(next) = later.first() else { return store * self.weight(piece) };
        let reload = self.line.coldest(lost.next(), next.at).cost;
        // Of two that cost the same, the one needed later goes.
        let distance = next.at.number().abs_diff(lost.number());
        let urgency = 1.0 + 1.0 / (distance + URGENCY_DAMPING) as f32;
        store.max(reload) * urgency * self.weight(piece)
    }

    /// Whether a piece should have a callee-saved register that nothing has used yet. Without one it is
    /// reloaded after each call, or for each read if those are fewer.
    pub fn is_worth_saving(&self, piece: Piece, spill_cost: f32) -> bool {
        let reads = self.lifetimes[piece.of].uses_within(piece.span).iter().filter(|u| u.is_read());
        let reloads: f32 = reads.take(LOOKAHEAD).map(|u| self.line.frequency(u.at)).sum();
        let round_calls = self.weight(piece) * self.line.calls_within(piece.span).min(reloads);
        let start = piece.span.start;
        let saves = self.line.nest_entered(start).unwrap_or(self.line.frequency(start)).min(1.0);
        spill_cost.max(round_calls) > if self.counts_saves { SAVING_MARGIN * saves } else { 0.0 }
    }

    /// The best place from `earliest` on to reload a value for a read, which may be on entering a loop.
    pub fn reload(&self, earliest: Position, read: Position) -> Reload {
        let site = self.line.coldest(earliest, read);
        match self.line.coldest_loop(earliest, read) {
            Some((region, cost)) if cost < WORTH_MOVING * site.cost => {
                Reload { site: Site { at: region.start, cost }, region }
            }
            _ => Reload { region: self.line.block(site.at), site },
        }
    }

    /// Whether the block at `at` runs much less often than both the paths round it and a reload that
    /// costs `reload`.
    pub fn is_rare(&self, at: Position, reload: f32) -> bool {
        self.line.frequency(at) < RARE * reload.min(self.line.bypass(at))
    }

    /// Whether a value that is reloaded for `region` should go back to the stack after it. If it stayed in
    /// its register, the paths round the region would have to reload it too.
    pub fn should_put_back(&self, piece: Piece, region: Range) -> bool {
        let later = Range { start: region.end, ..piece.span };
        let next = self.lifetimes[piece.of].uses_within(later).first();
        let reload = next.map_or(0.0, |u| self.reload(later.start, u.at).site.cost);
        reload < WORTH_MOVING * self.line.bypass(region.start)
    }
}
