//! Puts the chosen registers into the code, and joins the pieces of each interval.
//!
//! Where one piece ends and the next begins inside a block, the value is moved there. Between blocks the
//! line says nothing of how control flows, so each edge is looked at: whatever is in one place at its
//! start and another at its end is moved on the edge. This is *resolution*.
//!
//! A spilled value is stored either wherever it leaves a register, or just after each write, whichever
//! runs less often. A constant is never stored, but computed again.

use cranelift_entity::SecondaryMap;
use hirc_source::Loc;
use hirc_ssa::{Type, Variable};
use smallvec::SmallVec;

use super::lifetimes::{Lifetimes, Piece};
use super::line::Line;

use crate::code::{
    Area, AreaData, Block, BlockData, Frame, Function, Holds, Inst, Location, Op, Operand,
    Position, Range, Reg, RegSet,
};
use crate::moves;

/// A virtual register's change of place: to where, from where, and which. `None` is the stack.
type Change = (Option<Reg>, Option<Reg>, Reg);

/// Every place that each source variable is in at some time.
type Homes = Vec<(Variable, Location)>;

pub(super) fn run(
    f: &Function,
    lifetimes: &Lifetimes,
    line: &Line,
    pieces: &[Piece],
) -> (Function, Homes) {
    let mut by_reg = SecondaryMap::with_capacity(Reg::REAL + f.regs.len());
    pieces.chunk_by(|a, b| a.of == b.of).for_each(|group| by_reg[group[0].of] = group);
    let shell = |block: &BlockData| BlockData {
        insts: vec![],
        successors: block.successors.clone(),
        ..*block
    };
    let blocks = f.blocks.values().map(shell).collect();
    let mut this = Rewriter {
        f,
        lifetimes,
        pieces: by_reg,
        areas: SecondaryMap::new(),
        store_on_write: SecondaryMap::new(),
        out: Function {
            blocks,
            order: f.order.clone(),
            regs: vec![],
            areas: f.areas.clone(),
            tables: f.tables.clone(),
            ..*f
        },
    };
    let within = this.changes_within_blocks(pieces, line);
    let on_edges = this.changes_on_edges();
    let weighted_within = within.iter().map(|&(at, change)| (line.frequency(at), change));
    let weighted_edges =
        on_edges.iter().flat_map(|edge| edge.changes.iter().map(|&c| (edge.frequency, c)));
    this.place_stores(weighted_within.chain(weighted_edges), line);

    let mut within = &within[..];
    f.order.iter().for_each(|&block| this.block(block, &mut within));
    for edge in on_edges {
        let moves = this.moves(edge.changes, f[edge.from].terminator().loc);
        if f[edge.from].terminator().op == Op::Jump {
            this.out[edge.from].insert_at_end(moves);
        } else {
            this.out[edge.to].insts.splice(0..0, moves);
        }
    }
    let variables = this.variables();
    (this.out, variables)
}

struct EdgeChanges {
    from: Block,
    to: Block,
    frequency: f32,
    changes: Vec<Change>,
}

/// Its tables are indexed by leader.
struct Rewriter<'a> {
    f: &'a Function,
    lifetimes: &'a Lifetimes,
    pieces: SecondaryMap<Reg, &'a [Piece]>,
    areas: SecondaryMap<Reg, Option<Area>>,
    store_on_write: SecondaryMap<Reg, bool>,
    out: Function,
}

impl Rewriter<'_> {
    /// Where a register's value is at a position.
    fn place(&self, reg: Reg, at: Position) -> Option<Reg> {
        if !reg.is_virtual() {
            return Some(reg);
        }
        let pieces = self.pieces[self.lifetimes.leader(reg)];
        pieces[pieces.partition_point(|piece| piece.span.end <= at)].register
    }

    fn ty(&self, reg: Reg) -> Type {
        self.f.reg(reg).ty
    }

    /// The place on the stack for a virtual register.
    fn spill_place(&mut self, reg: Reg) -> Operand {
        let reg = self.lifetimes.leader(reg);
        let (ranges, size) = (&self.lifetimes[reg].ranges, self.ty(reg).size());
        let holds = Holds::Spill(Range { end: ranges[ranges.len() - 1].end, ..ranges[0] });
        let area = self.areas[reg]
            .get_or_insert_with(|| self.out.areas.push(AreaData { size, align: size, holds }));
        Operand::Frame(Frame::Area(*area), 0)
    }

    fn reload(&mut self, dst: Reg, reg: Reg, loc: Loc) -> Inst {
        match self.lifetimes[self.lifetimes.leader(reg)].constant {
            Some((block, index)) => {
                Inst { dst: Some(dst), loc, ..self.f[block].insts[index as usize].clone() }
            }
            None => Inst::load(self.ty(reg), dst, self.spill_place(reg), loc),
        }
    }

    fn changes_within_blocks(&self, pieces: &[Piece], line: &Line) -> Vec<(Position, Change)> {
        let mut changes = vec![];
        for pair in pieces.windows(2) {
            let (before, after, at) = (pair[0], pair[1], pair[1].span.start);
            // A value may also leave its register as an instruction reads it.
            let is_live = || self.lifetimes[after.of].next_live(at.before()) == Some(at.before());
            let joined = before.of == after.of
                && line.block(at).start != at
                && (at.is_before() || after.register.is_none() && is_live());
            if joined && before.register != after.register {
                changes.push((at, (after.register, before.register, after.of)));
            }
        }
        changes.sort_by_key(|&(at, _)| at);
        changes
    }

    fn changes_on_edges(&self) -> Vec<EdgeChanges> {
        let (spans, mut edges) = (&self.lifetimes.spans, vec![]);
        for &from in &self.f.order {
            for &(to, frequency) in &self.f[from].successors {
                let live = self.lifetimes.live_in[to].iter().map(|&reg| self.lifetimes.leader(reg));
                let (leaving, entering) = (spans[from].last(), spans[to].start);
                let changes: Vec<Change> = live
                    .filter(|&reg| self.pieces[reg].len() > 1)
                    .map(|reg| (self.place(reg, entering), self.place(reg, leaving), reg))
                    .filter(|(to, from, _)| to != from)
                    .collect();
                if !changes.is_empty() {
                    edges.push(EdgeChanges { from, to, frequency, changes });
                }
            }
        }
        edges
    }

    fn place_stores(&mut self, changes: impl Iterator<Item = (f32, Change)>, line: &Line) {
        let mut leaving = SecondaryMap::<Reg, f32>::new();
        for (frequency, (to, _, reg)) in changes {
            leaving[reg] += if to.is_none() { frequency } else { 0.0 };
        }
        for reg in self.lifetimes.virtuals().filter(|&reg| leaving[reg] > 0.0) {
            let lifetime = &self.lifetimes[reg];
            let writes = lifetime.uses.iter().filter(|u| !u.is_read());
            let cost: f32 = writes.map(|u| line.frequency(u.at)).sum();
            self.store_on_write[reg] =
                lifetime.constant.is_none() && cost <= leaving[reg] - lifetime.stored_already;
        }
    }

    /// Whether it is a move that was coalesced away.
    fn is_idle(&self, inst: &Inst) -> bool {
        inst.as_move()
            .is_some_and(|(dst, src)| self.lifetimes.leader(dst) == self.lifetimes.leader(src))
    }

    /// The instructions for some changes that happen at once: stores, then moves, then loads.
    fn moves(&mut self, changes: Vec<Change>, loc: Loc) -> Vec<Inst> {
        let mut insts = vec![];
        for &(to, from, reg) in &changes {
            let stored = self.store_on_write[reg] || self.lifetimes[reg].constant.is_some();
            if let (None, Some(from), false) = (to, from, stored) {
                insts.push(Inst::store(self.ty(reg), from, self.spill_place(reg), loc));
            }
        }
        // A cycle is broken through the stack.
        let between_registers =
            changes.iter().filter(|(to, from, _)| to.is_some() && from.is_some());
        for (to, from, reg) in moves::sequence(between_registers.copied().collect(), |_| None) {
            insts.extend(match (to, from) {
                (Some(to), Some(from)) => Some(Inst::moving(self.ty(reg), to, from, loc)),
                (Some(to), None) => Some(self.reload(to, reg, loc)),
                (None, from) => {
                    from.map(|from| Inst::store(self.ty(reg), from, self.spill_place(reg), loc))
                }
            });
        }
        for (to, from, reg) in changes {
            insts.extend(to.filter(|_| from.is_none()).map(|to| self.reload(to, reg, loc)));
        }
        insts
    }

    fn block(&mut self, block: Block, within: &mut &[(Position, Change)]) {
        let mut insts = Vec::with_capacity(self.f[block].insts.len());
        for (index, inst) in self.f[block].insts.iter().enumerate() {
            let at = self.lifetimes.spans[block].start.skip(index);
            for at in [at, at.after()] {
                let here = within.iter().take_while(|&&(position, _)| position == at).count();
                if let Some(changes) = within.split_off(..here).filter(|_| here > 0) {
                    let changes = changes.iter().map(|&(_, change)| change).collect();
                    insts.extend(self.moves(changes, inst.loc));
                }
            }
            if self.is_idle(inst) {
                continue;
            }
            let Some(new) = self.inst(inst, at) else { continue };
            let written = inst.dst.zip(new.dst);
            insts.push(Inst { origin: Some(index as u32), part: inst.part, ..new });
            if let Some((reg, real)) = written
                && self.store_on_write[self.lifetimes.leader(reg)]
            {
                let store = Inst::store(self.ty(reg), real, self.spill_place(reg), inst.loc);
                insts.push(Inst { part: inst.part, ..store });
            }
        }
        self.out[block].insts = insts;
    }

    /// `None` for the definition of a constant that has no register there.
    fn inst(&mut self, inst: &Inst, at: Position) -> Option<Inst> {
        let mut new = Inst { srcs: SmallVec::from_slice(&inst.srcs), ..*inst };
        if let (Op::Guard(_), Operand::Block(error)) = (inst.op, inst.operand) {
            let reported: Vec<Reg> = new.srcs.drain(Op::TESTED..).collect();
            new.reads = reported.iter().filter_map(|&reg| self.place(reg, at)).collect();
            self.out[error].insts = self.report(&reported, at, inst.loc);
            self.out[error].insts.extend(self.f[error].insts.iter().cloned());
        }
        if let Some((dst, src)) = inst.as_move() {
            match (self.place(dst, at.after()), self.place(src, at)) {
                (Some(to), None) => return Some(self.reload(to, src, inst.loc)),
                (None, Some(from)) => {
                    return Some(Inst::store(self.ty(dst), from, self.spill_place(dst), inst.loc));
                }
                _ => {}
            }
        }
        for src in &mut new.srcs {
            *src = self.place(*src, at).expect("an operand that needs a register has one");
        }
        if let Some(dst) = &mut new.dst {
            *dst = self.place(*dst, at.after())?;
        }
        Some(new)
    }

    /// Puts the values for an error's message in `$a1` and on. Nothing else need survive.
    fn report(&mut self, reported: &[Reg], at: Position, loc: Loc) -> Vec<Inst> {
        let wanted = (1..).map(|n| Reg::A0.plus(n)).zip(reported.iter().copied());
        let from_registers =
            wanted.clone().filter_map(|(to, reg)| Some((to, self.place(reg, at)?, ())));
        let moves = moves::sequence(from_registers.collect(), |()| Reg::A0);
        let mut insts: Vec<Inst> = moves
            .into_iter()
            .map(|(to, from, ())| Inst::moving(Type::I32, to, from, loc))
            .collect();
        for (to, reg) in wanted {
            insts.extend(self.place(reg, at).is_none().then(|| self.reload(to, reg, loc)));
        }
        insts
    }

    fn variables(&self) -> Homes {
        // The real registers that each leader is ever in, in the order that it comes to them.
        let registers = |pieces: &&[Piece]| {
            let mut seen = RegSet::EMPTY;
            let is_new = |&reg: &Reg| {
                let before = seen;
                seen |= RegSet::of(reg);
                seen != before
            };
            pieces.iter().filter_map(|piece| piece.register).filter(is_new).collect()
        };
        let mut known = rustc_hash::FxHashMap::<Reg, SmallVec<[Reg; 4]>>::default();
        let (mut found, mut seen) = (vec![], rustc_hash::FxHashSet::default());
        for (reg, data) in self.lifetimes.virtuals().zip(&self.f.regs) {
            let leader = self.lifetimes.leader(reg);
            let Some(variable) = data.variable.filter(|&id| seen.insert((id, leader))) else {
                continue;
            };
            let registers = known.entry(leader).or_insert_with(|| registers(&self.pieces[leader]));
            let places = registers.iter().copied().map(Location::Register);
            let places = places.chain(self.areas[leader].map(Location::Frame));
            found.extend(places.map(|place| (variable, place)));
        }
        found
    }
}
