//! Does without a branch whose sides are both common and short, since the host may well mispredict it.
//! Both sides are worked out, and the condition selects among their results.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use hirc_sim::accelerate::{Inst, Op};

use super::Emitter;
use crate::graph::Block;
use crate::slot::{Slots, Touches};
use crate::unit::{Flow, Unit};

/// The most steps on one side.
const LONGEST: u32 = 4;
/// A branch that goes one way less often than this is predicted well enough.
const RAREST: f32 = 0.2;

/// A branch whose sides meet again at once.
pub struct Fork {
    /// The block on each side, if it has one: first where the branch is taken, then where it is not.
    sides: [Option<usize>; 2],
    join: usize,
}

/// Whether it does nothing but set one integer register, and cannot fail.
fn is_harmless(inst: Inst) -> bool {
    use Op::*;
    matches!(
        inst.op,
        Sll | Srl | Sra | Sllv | Srlv | Srav | Addu | Addiu | Subu | And | Andi | Or | Ori
    ) || matches!(inst.op, Xor | Xori | Nor | Slt | Sltu | Slti | Sltiu | Movz | Movn)
}

impl Emitter<'_> {
    /// The fork that `unit`, the last of `block`, starts, if it is one.
    pub(super) fn fork(&self, unit: &Unit, target: u32, block: &Block) -> Option<Fork> {
        let (taken, untaken) = (self.graph.block_at(target)?, self.graph.block_at(unit.untaken())?);
        let (sides, join) = match (self.after_side(taken), self.after_side(untaken)) {
            (Some(one), Some(other)) if one == other => ([Some(taken), Some(untaken)], one),
            (Some(join), _) if join == untaken => ([Some(taken), None], join),
            (_, Some(join)) if join == taken => ([None, Some(untaken)], join),
            _ => return None,
        };
        // Going straight to the join has the join's share, so only the sides tell the real chances.
        let is_common = |&side: &usize| {
            (RAREST..1.0 - RAREST).contains(&(self.graph.blocks[side].share / block.share))
        };
        let is_even = sides.iter().flatten().all(is_common) || self.assumptions.is_blind;
        is_even.then_some(Fork { sides, join })
    }

    /// Where a block leads, if it could be one side of a fork.
    fn after_side(&self, side: usize) -> Option<usize> {
        let block = &self.graph.blocks[side];
        let mut instructions = block.units.iter().flat_map(Unit::instructions);
        let is_short =
            block.steps() <= LONGEST && instructions.all(|it| it.op == Op::J || is_harmless(it));
        let is_plain = is_short && !block.is_join && !block.is_checked;
        block.edges.first().filter(|_| is_plain).map(|edge| edge.to)
    }

    /// Writes both sides, and goes on to the join. The branch is taken if `condition` is `taken_if`.
    pub(super) fn select(
        &mut self,
        unit: &Unit,
        target: u32,
        fork: Fork,
        condition: Value,
        taken_if: bool,
    ) {
        let graph = self.graph;
        let sides = fork.sides.map(|side| side.map_or(&[][..], |side| &graph.blocks[side].units));
        let touches =
            |units: &[Unit]| Touches::of(units.iter().flat_map(Unit::instructions)).written;
        let written: Slots = touches(sides[0]) | touches(sides[1]);
        let choose = |this: &mut Self, [taken, untaken]: [Value; 2]| match taken_if {
            true => this.ins().select(condition, taken, untaken),
            false => this.ins().select(condition, untaken, taken),
        };
        let [if_taken, if_untaken] = sides.map(|units| {
            let before = self.cache.clone();
            let instructions = units.iter().flat_map(Unit::instructions);
            instructions.filter(|inst| inst.op != Op::J).for_each(|inst| self.operate(inst));
            let results: Vec<_> = written.iter().map(|slot| self.get(slot)).collect();
            self.cache = before;
            results
        });
        for (slot, (taken, untaken)) in written.iter().zip(if_taken.into_iter().zip(if_untaken)) {
            let value = choose(self, [taken, untaken]);
            self.set(slot, value);
        }
        let steps = sides.map(|units| self.wide(units.iter().map(Unit::steps).sum::<u32>()));
        let (budget, steps) = (self.cache.budget, choose(self, steps));
        self.cache.budget = self.ins().isub(budget, steps);

        let jumps =
            sides.into_iter().enumerate().filter_map(|(side, units)| match units.last()?.flow() {
                Flow::Jump(to) => Some((side, units.last()?.end(), to)),
                _ => None,
            });
        for (side, from, to) in jumps.chain([(0, unit.end(), target)]) {
            self.count_times(Some(from), Some(to), |this| {
                let times = [0, 1].map(|it| this.ins().iconst(I64, i64::from(it == side)));
                choose(this, times)
            });
        }
        fork.sides.into_iter().flatten().for_each(|side| self.is_absorbed[side] = true);
        self.enter(fork.join);
    }
}
