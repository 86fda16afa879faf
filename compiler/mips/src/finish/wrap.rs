//! Shrink-wrapping: makes the frame, and saves each register, only on the paths that need it.
//!
//! ```text
//! if (n < 2) return n;      <- no frame
//! save $ra and $s0          <- on the edge into the region that needs them
//! return f(n - 1) + n;
//! ```
//!
//! Each register has a *region* of blocks. It is saved on the edges into that, and restored on the edges
//! out. `$sp` stands for the frame itself. Any region will do that takes in the blocks that need the
//! register, so the cheapest of three is used: just those, those and all between, or the whole function.

use super::live::{self, Preds, Sets, Spills};
use crate::code::{Block, Frame, Function, Inst, Op, Operand, Reg, RegSet};

/// The price of the code on one more edge, as a share of a save that runs on every call.
pub(super) const EDGE_PRICE: f32 = 0.015;
/// The same, for a program that is short of room.
pub(super) const TIGHT_EDGE_PRICE: f32 = 0.2;
/// Code on an edge may need a jump, which several registers share.
const JUMP_SHARE: f32 = 0.15;

/// For each block, those of `saved` and `$sp` whose region it is in.
pub(super) fn regions(f: &Function, saved: RegSet, edge_price: f32) -> Sets {
    let wrap = Wrap { f, preds: live::predecessors(f), edge_price };
    // `$ra` holds no value of the function's own.
    let live =
        if saved - RegSet::of(Reg::RA) == RegSet::EMPTY { Sets::new() } else { live::registers(f) };
    let mut needs = Sets::new();
    for &block in &f.order {
        let named = |inst: &Inst| match inst.op {
            Op::Call => RegSet::of(Reg::RA),
            _ => inst.all_reads() | inst.all_writes(),
        };
        needs[block] = f[block].insts.iter().fold(live[block], |all, i| all | named(i)) & saved;
    }
    let mut regions = wrap.cheapest(&needs, saved);

    let (frame, spills) = (RegSet::of(Reg::SP), Spills::of(f));
    let lasting =
        if spills.are_all(f) { Sets::new() } else { wrap.between(&wrap.lasting_needs(&spills)) };
    let live = spills.live_in(f);
    for &block in &f.order {
        let is_needed = |inst: &Inst| {
            matches!(inst.operand, Operand::Frame(Frame::Area(_) | Frame::Outgoing, _))
        };
        let needed = regions[block] | live[block] | lasting[block] != RegSet::EMPTY
            || wrap.insts(block).any(is_needed);
        needs[block] = if needed { frame } else { RegSet::EMPTY };
    }
    let framed = wrap.cheapest(&needs, frame);
    f.order.iter().for_each(|&block| regions[block] |= framed[block]);
    regions
}

struct Wrap<'a> {
    f: &'a Function,
    preds: Preds,
    edge_price: f32,
}

impl Wrap<'_> {
    /// Those of a block, and of the blocks that report its errors.
    fn insts(&self, block: Block) -> impl Iterator<Item = &Inst> {
        self.f[block].insts.iter().flat_map(|inst| {
            inst.error_block().into_iter().flat_map(|error| &self.f[error].insts).chain([inst])
        })
    }

    /// Marks the blocks that may touch a part of the frame whose liveness is not known.
    fn lasting_needs(&self, spills: &Spills) -> Sets {
        let f = self.f;
        let mark = |marked: bool| if marked { RegSet::of(Reg::SP) } else { RegSet::EMPTY };
        let is_unknown = |inst: &Inst| {
            matches!(inst.operand, Operand::Frame(Frame::Area(_), _))
                && spills.named(inst) == RegSet::EMPTY
        };
        // Once an address has been taken, any access may go through it.
        let takes_address =
            |block| mark(self.insts(block).any(|i| i.op == Op::Constant && is_unknown(i)));
        let exposed = live::spread(f, takes_address, |b| f[b].targets(), |_| RegSet::EMPTY);
        let accesses = |inst: &Inst| {
            inst.op.accesses_memory() || matches!(inst.op, Op::Call | Op::Syscall(_) | Op::Leave)
        };
        let mut needs = Sets::new();
        for &block in &f.order {
            needs[block] = mark(self.insts(block).any(is_unknown))
                | exposed[block] & mark(f[block].insts.iter().any(accesses));
        }
        needs
    }

    /// The regions that take in every path from one need to another.
    fn between(&self, needs: &Sets) -> Sets {
        let (f, own, none) = (self.f, |block| needs[block], |_| RegSet::EMPTY);
        let before = live::spread(f, own, |block| self.preds[block].iter().copied(), none);
        let mut regions = live::spread(f, own, |block| f[block].targets(), none);
        f.order.iter().for_each(|&block| regions[block] = regions[block] & before[block]);
        regions
    }

    /// Adds the blocks that lead only into a region, or follow only from it. That costs nothing, and lets
    /// several edges share their code.
    fn rounded(&self, mut regions: Sets) -> Sets {
        for &block in self.f.order.iter().rev() {
            let ahead = self.f[block].targets().map(|to| regions[to]).reduce(|a, b| a & b);
            regions[block] |= ahead.unwrap_or_default();
        }
        for &block in &self.f.order {
            let behind = self.preds[block].iter().map(|&from| regions[from]).reduce(|a, b| a & b);
            regions[block] |= behind.unwrap_or_default();
        }
        regions
    }

    /// How often each register is saved, plus the price of its edges.
    fn costs(&self, regions: &Sets) -> [f32; Reg::REAL] {
        let (f, mut costs) = (self.f, [0.0; Reg::REAL]);
        regions[f.order[0]].iter().for_each(|reg| costs[reg.number()] = 1.0);
        for &from in &f.order {
            for &(to, frequency) in &f[from].successors {
                let is_critical = f[from].successors.len() > 1 && self.preds[to].len() > 1;
                let price =
                    self.edge_price + if is_critical { JUMP_SHARE * frequency } else { 0.0 };
                for reg in (regions[to] - regions[from]).iter() {
                    costs[reg.number()] += frequency + price;
                }
                (regions[from] - regions[to]).iter().for_each(|reg| costs[reg.number()] += price);
            }
        }
        costs
    }

    fn cheapest(&self, needs: &Sets, all: RegSet) -> Sets {
        let tight = self.rounded(needs.clone());
        if self.f.order.iter().all(|&block| tight[block] == all) {
            return tight;
        }
        let wide = self.rounded(self.between(needs));
        let (tight_costs, wide_costs) = (self.costs(&tight), self.costs(&wide));
        let is_tight = |reg: &Reg| tight_costs[reg.number()] < wide_costs[reg.number()].min(1.0);
        let are_tight: RegSet = all.iter().filter(is_tight).collect();
        let are_wide = (all - are_tight).iter().filter(|reg| wide_costs[reg.number()] < 1.0);
        let are_wide: RegSet = are_wide.collect();
        let mut regions = Sets::new();
        for &block in &self.f.order {
            regions[block] =
                tight[block] & are_tight | wide[block] & are_wide | (all - are_tight - are_wide);
        }
        regions
    }
}
