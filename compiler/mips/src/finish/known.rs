//! Follows what the registers are known to hold, and drops the moves, constants, reloads and spills that
//! are in place already.
//!
//! ```text
//! sw $t0, 8($sp)          sw   $t0, 8($sp)
//! lw $t1, 8($sp)    =>    move $t1, $t0
//! sw $t1, 8($sp)
//! ```
//!
//! It takes one walk. Where paths meet, what is true of all is kept; a loop starts with nothing.

use cranelift_entity::SecondaryMap;
use hirc_ssa::Const;

use super::live;
use crate::code::{Area, Block, Frame, Function, Holds, Inst, Op, Operand, Reg, place_areas};

/// The oldest facts are forgotten beyond this many.
const MAX_FACTS: usize = 40;

/// What a register is known to hold.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Constant(Operand),
    Literal(Const),
    SameAs(Reg),
    /// What is in a spill area, which is at this offset. Other areas may take the place over.
    Spilled(Area, i32),
}

#[derive(Clone, Default)]
struct Facts(Vec<(Reg, Known)>);

/// With `rename`, operands are also read from the source of a move, which may leave the move dead.
pub(super) fn run(f: &mut Function, rename: bool) {
    let (preds, (offsets, _)) = (live::predecessors(f), place_areas(&f.areas, f.outgoing));
    let spill = |inst: &Inst| match inst.operand {
        Operand::Frame(Frame::Area(area), _) if matches!(f.areas[area].holds, Holds::Spill(_)) => {
            Some(Known::Spilled(area, offsets[area]))
        }
        _ => None,
    };
    // What the edges so far agree on, and how many they are.
    let mut arriving = SecondaryMap::<Block, (Facts, usize)>::new();
    for &block in &f.order {
        let (facts, edges) = std::mem::take(&mut arriving[block]);
        let mut facts = if edges == preds[block].len() { facts } else { Facts::default() };
        f.blocks[block].insts.retain_mut(|inst| facts.keeps(inst, spill(inst), rename));
        for to in f.blocks[block].targets() {
            match &mut arriving[to] {
                (agreed, 0) => *agreed = facts.clone(),
                (agreed, _) => agreed.0.retain(|fact| facts.0.contains(fact)),
            }
            arriving[to].1 += 1;
        }
    }
}

impl Facts {
    fn holder(&self, known: Known) -> Option<Reg> {
        self.0.iter().find(|fact| fact.1 == known).map(|fact| fact.0)
    }

    fn about(&self, reg: Reg) -> impl Iterator<Item = Known> {
        self.0.iter().filter(move |fact| fact.0 == reg).map(|fact| fact.1)
    }

    /// Learns from an instruction, and says whether it is needed. `spill` is the area that it names.
    fn keeps(&mut self, inst: &mut Inst, spill: Option<Known>, rename: bool) -> bool {
        let renamable = match inst.op {
            Op::Call | Op::TailCall => 0,
            Op::MoveIf { .. } => 2,
            Op::LoadLeft => 1,
            _ => inst.srcs.len(),
        };
        for src in inst.srcs[..renamable].iter_mut().filter(|_| rename) {
            let original = |known| if let Known::SameAs(reg) = known { Some(reg) } else { None };
            *src = self.about(*src).find_map(original).unwrap_or(*src);
        }
        let (reg, mut known) = match (inst.op, inst.dst, spill) {
            (Op::Move(_), Some(dst), _) => (dst, Known::SameAs(inst.srcs[0])),
            (Op::Constant, Some(dst), _) => (dst, Known::Constant(inst.operand)),
            (Op::Literal(real), Some(dst), _) => (dst, Known::Literal(real)),
            (Op::Load(..), Some(dst), Some(area)) => (dst, area),
            (Op::Store(..), _, Some(area)) => (inst.srcs[0], area),
            _ => {
                self.forget(inst);
                return true;
            }
        };
        let is_mirrored = |src| src == reg || self.0.contains(&(src, Known::SameAs(reg)));
        if self.0.contains(&(reg, known)) || matches!(known, Known::SameAs(src) if is_mirrored(src))
        {
            return false;
        }
        let mut learnt = vec![];
        match (inst.op, known, self.holder(known)) {
            (Op::Store(..), Known::Spilled(_, at), _) => {
                self.0.retain(|fact| !matches!(fact.1, Known::Spilled(_, other) if other == at));
            }
            (Op::Load(_, ty), _, Some(holder)) => {
                *inst = Inst { part: inst.part, ..Inst::moving(ty, reg, holder, inst.loc) };
                known = Known::SameAs(holder);
            }
            (Op::Constant | Op::Literal(_), _, Some(holder)) if rename => {
                learnt.push(Known::SameAs(holder))
            }
            _ => {}
        }
        if let Known::SameAs(src) = known {
            learnt.extend(self.about(src).filter(|known| matches!(known, Known::Spilled(..))));
        }
        self.forget(inst);
        self.0.extend(learnt.into_iter().chain([known]).map(|known| (reg, known)));
        self.0.drain(..self.0.len().saturating_sub(MAX_FACTS));
        true
    }

    fn forget(&mut self, inst: &Inst) {
        let written = inst.all_writes();
        self.0.retain(|&(reg, known)| {
            !written.contains(reg) && !matches!(known, Known::SameAs(src) if written.contains(src))
        });
    }
}
