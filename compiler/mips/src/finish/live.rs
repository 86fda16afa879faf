//! Which real registers, and which spill areas, hold something that may still be read.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use crate::code::{Area, Block, Frame, Function, Holds, Inst, Op, Operand, Reg, RegSet};

pub(super) type Preds = SecondaryMap<Block, SmallVec<[Block; 4]>>;

/// A set for each block.
pub(super) type Sets = SecondaryMap<Block, RegSet>;

pub(super) fn predecessors(f: &Function) -> Preds {
    let mut preds = Preds::new();
    f.order.iter().for_each(|&block| f[block].targets().for_each(|to| preds[to].push(block)));
    preds
}

/// Passes each block's `own` set on to its `next` blocks, and from there on, less what each `stops`.
pub(super) fn spread<I: Iterator<Item = Block>>(
    f: &Function,
    own: impl Fn(Block) -> RegSet,
    next: impl Fn(Block) -> I,
    stops: impl Fn(Block) -> RegSet,
) -> Sets {
    // Only what is new to a block is passed on, so each edge is followed at most once for each member.
    let mut sets = Sets::new();
    let mut work: Vec<(Block, RegSet)> = f.order.iter().map(|&block| (block, own(block))).collect();
    while let Some((block, members)) = work.pop() {
        let new = members - sets[block];
        if new != RegSet::EMPTY {
            sets[block] |= new;
            work.extend(next(block).map(|other| (other, new - stops(other))));
        }
    }
    sets
}

/// What is live at the start of each block. `effect` gives what an instruction reads and writes.
fn live_in(f: &Function, effect: impl Fn(&Inst) -> (RegSet, RegSet)) -> Sets {
    // What each block reads before it writes it, and what it writes.
    let mut effects = SecondaryMap::<Block, (RegSet, RegSet)>::new();
    for &block in &f.order {
        let each = f[block].insts.iter().map(&effect);
        effects[block] = each.rfold(effects[block], |(reads, writes), (read, written)| {
            ((reads - written) | read, writes | written)
        });
    }
    let preds = predecessors(f);
    spread(f, |b| effects[b].0, |b| preds[b].iter().copied(), |b| effects[b].1)
}

pub(super) fn live_out(f: &Function, live_in: &Sets, block: Block) -> RegSet {
    f[block].targets().fold(RegSet::EMPTY, |set, to| set | live_in[to])
}

pub(super) fn registers(f: &Function) -> Sets {
    live_in(f, |inst| (inst.all_reads(), inst.all_writes()))
}

/// Marks the blocks from which the function may return.
pub(super) fn returning(f: &Function) -> SecondaryMap<Block, bool> {
    let (preds, mut marks) = (predecessors(f), SecondaryMap::<Block, bool>::new());
    let mut work = f.order.clone();
    work.retain(|&block| f[block].terminator().op.returns());
    while let Some(block) = work.pop() {
        if !std::mem::replace(&mut marks[block], true) {
            work.extend(&preds[block]);
        }
    }
    marks
}

/// Follows as many spill areas as a [`RegSet`] has room for, by letting each stand for a register.
pub(super) struct Spills {
    first: Option<Area>,
}

impl Spills {
    pub fn of(f: &Function) -> Spills {
        let spill = f.areas.iter().find(|(_, data)| matches!(data.holds, Holds::Spill(_)));
        Spills { first: spill.map(|(area, _)| area) }
    }

    /// Whether the frame has no areas but those that are followed.
    pub fn are_all(&self, f: &Function) -> bool {
        let unfollowed = self.first.map_or(f.areas.len(), Area::index);
        unfollowed == 0 && f.areas.len() <= Reg::REAL
    }

    /// The area that an instruction names, if it is one of those followed.
    pub fn named(&self, inst: &Inst) -> RegSet {
        let (Operand::Frame(Frame::Area(area), _), Some(first)) = (inst.operand, self.first) else {
            return RegSet::EMPTY;
        };
        // The allocator's areas come after all others.
        let number = area.index().checked_sub(first.index()).filter(|&n| n < Reg::REAL);
        number.map(Reg::new).into_iter().collect()
    }

    /// What an instruction reads, and what it writes.
    pub fn effect(&self, f: &Function, inst: &Inst) -> (RegSet, RegSet) {
        match (inst.op, inst.operand) {
            (Op::Store(..), _) => (RegSet::EMPTY, self.named(inst)),
            (Op::Guard(_), Operand::Block(error)) => {
                let reported = f[error].insts.iter().map(|inst| self.named(inst));
                (reported.fold(RegSet::EMPTY, |all, one| all | one), RegSet::EMPTY)
            }
            _ => (self.named(inst), RegSet::EMPTY),
        }
    }

    pub fn live_in(&self, f: &Function) -> Sets {
        self.first.map_or_else(Sets::new, |_| live_in(f, |inst| self.effect(f, inst)))
    }
}
