//! Lifetimes: the ranges of positions at which each register holds a value that may still be read.
//!
//! ```text
//! 0  li   r1, 5         r1 starts after 0
//! 1  addu r2, r1, r1    r1 ends once it is read here, and r2 starts
//! ```
//!
//! Real registers have lifetimes too, where the code names them or a call changes them. That is how the
//! scan keeps other values out of them.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use super::liveness::LiveIn;
use crate::code::{Block, Function, Inst, Op, Position, Range, Reg, RegSet};

/// Comparing two lifetimes takes a step for each range, so longer ones are not coalesced with each other,
/// and the scan takes them in parts. More saves a few moves in huge functions, and takes longer.
pub(super) const MAX_RANGES: usize = 256;

/// A read or a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Use {
    pub at: Position,
    /// The value must be in a register. A move to or from a real register can be a load or store instead.
    pub needs_register: bool,
}

impl Use {
    pub fn is_read(self) -> bool {
        self.at.is_before()
    }
}

/// A stretch of a virtual register's lifetime that it spends in one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub of: Reg,
    pub span: Range,
    /// `None` for the stack.
    pub register: Option<Reg>,
}

/// The ranges and the uses are in order. A gap between two ranges is a *hole*.
#[derive(Clone, Debug, Default)]
pub(super) struct Lifetime {
    pub ranges: SmallVec<[Range; 2]>,
    pub uses: SmallVec<[Use; 3]>,
    /// The registers that it is moved to or from.
    pub hints: SmallVec<[Reg; 2]>,
    /// Its only definition, as a block and an index, if that is a constant.
    pub constant: Option<(Block, u32)>,
    /// It is a variable of `-O0`, which keeps one register throughout.
    pub pinned: bool,
    /// The scan works on its shares instead: see `plan`.
    pub is_shared_out: bool,
    /// How often it leaves its shares while the stack has a copy already.
    pub stored_already: f32,
}

pub(super) struct Lifetimes {
    /// By register number: the real ones, where the code names or clobbers them, and then the virtual.
    all: Vec<Lifetime>,
    /// The calls that clobber every caller-saved register, noted once for all of those.
    calls: Lifetime,
    /// The register that each has been coalesced into or is a share of, or itself.
    pub leaders: Vec<Reg>,
    pub spans: SecondaryMap<Block, Range>,
    /// The virtual registers that are live at the start of each block.
    pub live_in: LiveIn,
}

impl std::ops::Index<Reg> for Lifetimes {
    type Output = Lifetime;

    fn index(&self, reg: Reg) -> &Lifetime {
        &self.all[reg.number()]
    }
}

impl std::ops::IndexMut<Reg> for Lifetimes {
    fn index_mut(&mut self, reg: Reg) -> &mut Lifetime {
        &mut self.all[reg.number()]
    }
}

impl Lifetimes {
    pub fn of(f: &Function, live_in: LiveIn) -> Lifetimes {
        let count = Reg::REAL + f.regs.len();
        let mut this = Lifetimes {
            all: std::iter::repeat_with(Lifetime::default).take(count).collect(),
            calls: Lifetime::default(),
            leaders: (0..count).map(Reg::new).collect(),
            spans: SecondaryMap::new(),
            live_in,
        };
        let mut next = Position::START;
        for &block in &f.order {
            this.spans[block] = Range { start: next, end: next.skip(f[block].insts.len()) };
            next = this.spans[block].end;
        }
        f.order.iter().rev().for_each(|&block| this.walk_back(f, block));
        for (reg, data) in this.virtuals().zip(&f.regs) {
            this[reg].pinned = data.pinned;
        }
        for lifetime in this.all.iter_mut().chain([&mut this.calls]) {
            lifetime.ranges.reverse();
            lifetime.uses.reverse();

            if lifetime.pinned || lifetime.uses.iter().filter(|u| !u.is_read()).count() > 1 {
                lifetime.constant = None;
            }
            if lifetime.constant.is_some() {
                lifetime.uses.iter_mut().for_each(|u| u.needs_register &= u.is_read());
            }
        }
        this
    }

    pub fn virtuals(&self) -> impl Iterator<Item = Reg> + use<> {
        (0..self.all.len() - Reg::REAL).map(Reg::virtual_reg)
    }

    pub fn leader(&self, reg: Reg) -> Reg {
        self.leaders[reg.number()]
    }

    /// Makes a register for a share of another's lifetime.
    pub fn add_share(&mut self, whole: Reg, share: Lifetime) -> Reg {
        self[whole].is_shared_out = true;
        self.all.push(share);
        self.leaders.push(whole);
        Reg::new(self.all.len() - 1)
    }

    /// Lists are built backwards. A read opens a range from the block's start, which a write cuts short.
    fn walk_back(&mut self, f: &Function, block: Block) {
        let span = self.spans[block];
        for to in f[block].targets() {
            self.live_in[to]
                .iter()
                .for_each(|reg| self.all[reg.number()].live_before(span, span.end));
        }
        // The real registers that are read further down.
        let mut awaited = RegSet::EMPTY;
        for (index, inst) in f[block].insts.iter().enumerate().rev() {
            let at = span.start.skip(index);
            let mut clobbers = inst.clobbers;
            if clobbers == RegSet::CALLER_SAVED {
                self.calls.written_at(at.after());
                clobbers = clobbers & awaited;
            }
            inst.dst
                .into_iter()
                .chain(clobbers.iter())
                .for_each(|reg| self[reg].written_at(at.after()));
            for reg in inst.srcs.iter().copied().chain(inst.reads.iter()) {
                self[reg].live_before(span, at.after());
                awaited |= if reg.is_virtual() { RegSet::EMPTY } else { RegSet::of(reg) };
            }
            self.note_uses(inst, at, (block, index as u32));
        }
    }

    /// The first position within `span` at which a lifetime cannot have a real register, because the code
    /// itself uses or clobbers that register there.
    pub fn first_conflict(&self, lifetime: &Lifetime, reg: Reg, span: Range) -> Option<Position> {
        let call =
            RegSet::CALLER_SAVED.contains(reg).then(|| lifetime.first_overlap(&self.calls, span));
        let before_call = Range { end: call.flatten().unwrap_or(span.end), ..span };
        lifetime.first_overlap(&self[reg], before_call).or(call.flatten())
    }

    fn note_uses(&mut self, inst: &Inst, at: Position, place: (Block, u32)) {
        let moved = inst.as_move();
        let with_real = moved.is_some_and(|(dst, src)| !dst.is_virtual() || !src.is_virtual());
        if let Some(dst) = inst.dst.filter(|dst| dst.is_virtual()) {
            self[dst].uses.push(Use { at: at.after(), needs_register: !with_real });
            self[dst].constant = inst.is_constant().then_some(place);
        }
        for (index, &src) in inst.srcs.iter().enumerate().filter(|(_, src)| src.is_virtual()) {
            let only_reported = matches!(inst.op, Op::Guard(_)) && index >= Op::TESTED;
            self[src].uses.push(Use { at, needs_register: !with_real && !only_reported });
        }
        if let Some((dst, src)) = moved {
            for (reg, hint) in
                [(dst, src), (src, dst)].into_iter().filter(|pair| pair.0.is_virtual())
            {
                self[reg].hints.push(hint);
            }
        }
    }

    /// For each position, the total `weight` of the values that are live there. A constant counts from
    /// its first read, or from the end of its block, as it need not be loaded sooner.
    pub fn pressure(&self, f: &Function, weight: impl Fn(Reg) -> u32) -> Vec<u32> {
        let mut changes = vec![0; self.spans[f.order[f.order.len() - 1]].end.number() as usize + 1];
        for reg in self.virtuals() {
            let (lifetime, weight) = (&self[reg], weight(reg) as i32);
            let wanted = lifetime.constant.map_or(Position::START, |(block, _)| {
                let read = lifetime.uses.iter().find(|u| u.is_read());
                read.map_or(Position::NEVER, |u| u.at).min(self.spans[block].end)
            });
            for range in lifetime.ranges.iter().filter(|range| weight > 0 && range.end > wanted) {
                changes[range.start.max(wanted).number() as usize] += weight;
                changes[range.end.number() as usize] -= weight;
            }
        }
        let totals = changes.into_iter().scan(0, |live, change| {
            *live += change;
            Some(*live as u32)
        });
        totals.collect()
    }

    /// Stretches each variable of `-O0` to the function's end, and back to its start unless it is set in
    /// the first block, so that a debugger always finds it.
    pub fn pin_variables(&mut self, f: &Function) {
        let (first, end) = (self.spans[f.order[0]], self.spans[f.order[f.order.len() - 1]].end);
        for lifetime in self.all.iter_mut().filter(|l| l.pinned && !l.ranges.is_empty()) {
            let start = lifetime.ranges[0].start.min(first.last().before());
            lifetime.ranges = smallvec::smallvec![Range { start, end }];
        }
    }
}

impl Lifetime {
    fn written_at(&mut self, at: Position) {
        match self.ranges.last_mut() {
            Some(range) if range.start <= at => range.start = at,
            _ => self.ranges.push(Range { start: at, end: at.next() }),
        }
    }

    fn live_before(&mut self, block: Range, end: Position) {
        match self.ranges.last_mut() {
            Some(range) if range.start <= end => range.start = range.start.min(block.start),
            _ => self.ranges.push(Range { start: block.start, end }),
        }
    }

    /// The first position from `from` on at which it is live.
    pub fn next_live(&self, from: Position) -> Option<Position> {
        let index = self.ranges.partition_point(|range| range.end <= from);
        self.ranges.get(index).map(|range| range.start.max(from))
    }

    /// The first position within `span` at which both are live.
    pub fn first_overlap(&self, other: &Lifetime, span: Range) -> Option<Position> {
        let mut at = span.start;
        loop {
            let mine = self.next_live(at).filter(|&at| at < span.end)?;
            at = other.next_live(mine)?;
            if at == mine {
                return Some(at);
            }
        }
    }

    pub fn ranges_within(&self, span: Range) -> impl Iterator<Item = Range> {
        let first = self.ranges.partition_point(|range| range.end <= span.start);
        let ranges = self.ranges[first..].iter().take_while(move |range| range.start < span.end);
        ranges.map(move |range| range.within(span)).filter(|range| range.start < range.end)
    }

    /// What is left when some ranges, which are in order, are cut out.
    pub fn without(&self, cuts: &[Range]) -> Lifetime {
        let (hints, constant) = (self.hints.clone(), self.constant);
        let mut rest = Lifetime { hints, constant, ..Lifetime::default() };
        let starts = [Position::START].into_iter().chain(cuts.iter().map(|cut| cut.end));
        let ends = cuts.iter().map(|cut| cut.start).chain([Position::NEVER]);
        for kept in starts.zip(ends).map(|(start, end)| Range { start, end }) {
            rest.ranges.extend(self.ranges_within(kept));
            rest.uses.extend_from_slice(self.uses_within(kept));
        }
        rest
    }

    pub fn uses_within(&self, span: Range) -> &[Use] {
        let first = self.uses.partition_point(|u| u.at < span.start);
        &self.uses[first..first + self.uses[first..].partition_point(|u| u.at < span.end)]
    }
}
