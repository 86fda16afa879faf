//! Checks an allocation, sharing nothing with the allocator but the code before and after it.
//!
//! It runs the allocated code on symbols. For each register and spill area it keeps the set of the
//! original registers whose current value is sure to be there; where paths meet it keeps what is true of
//! all. The allocation is right if every original instruction is still there, in order, and finds each of
//! its operands in the place that it now names.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::code::{Block, Frame, Function, Holds, Inst, Location, Op, Operand, Reg};

/// Each location with each original register that it holds.
#[derive(Clone)]
struct State(Vec<(Location, Reg)>);

impl State {
    fn holds(&self, place: Location, reg: Reg) -> bool {
        self.0.contains(&(place, reg))
    }

    fn contents(&self, place: Location) -> Regs {
        self.0.iter().filter(|fact| fact.0 == place).map(|fact| fact.1).collect()
    }

    fn fill(&mut self, place: Location, regs: &[Reg]) {
        self.0.retain(|fact| fact.0 != place);
        self.0.extend(regs.iter().map(|&reg| (place, reg)));
    }

    /// An original register has a new value, so all copies of the old one are stale.
    fn forget(&mut self, reg: Reg) {
        self.0.retain(|fact| fact.1 != reg);
    }

    fn write(&mut self, place: Reg, reg: Reg) {
        self.forget(reg);
        self.fill(Location::Register(place), &[reg]);
    }

    /// After a move between two original registers, whatever holds `src` holds `dst` too.
    fn equate(&mut self, dst: Reg, src: Reg) {
        if dst == src {
            return;
        }
        self.forget(dst);
        let places = self.0.iter().filter(|fact| fact.1 == src);
        self.0.extend(places.map(|fact| (fact.0, dst)).collect::<Vec<_>>());
    }

    /// Keeps what is true of `other` too. Returns whether anything was lost.
    fn meet(&mut self, other: &State) -> bool {
        let (before, other) = (self.0.len(), FxHashSet::from_iter(&other.0));
        self.0.retain(|fact| other.contains(fact));
        self.0.len() < before
    }
}

type Regs = SmallVec<[Reg; 4]>;

struct Checker<'a> {
    before: &'a Function,
    after: &'a Function,
    /// The original registers that only ever hold one constant, by that constant.
    constants: FxHashMap<ConstantKey, Regs>,
}

pub(super) fn allocation(before: &Function, after: &Function) -> Result<(), String> {
    let checker = Checker { before, after, constants: constants(before) };
    let real = (0..Reg::REAL).map(Reg::new);
    let initial = State(real.map(|reg| (Location::Register(reg), reg)).collect());
    let mut states = SecondaryMap::<Block, Option<State>>::new();
    let mut stale = SecondaryMap::<Block, bool>::new();
    (states[before.order[0]], stale[before.order[0]]) = (Some(initial), true);
    // States only shrink, so a fault found on the way is a fault at the fixed point too.
    while before.order.iter().any(|&block| stale[block]) {
        for &block in &before.order {
            let is_stale = std::mem::take(&mut stale[block]);
            let Some(mut state) = states[block].as_ref().filter(|_| is_stale).cloned() else {
                continue;
            };
            checker.block(block, &mut state).map_err(|fault| format!("in {block:?}, {fault}"))?;
            for to in before[block].targets() {
                stale[to] |= states[to].as_mut().is_none_or(|known| known.meet(&state));
                states[to].get_or_insert_with(|| state.clone());
            }
        }
    }
    Ok(())
}

type ConstantKey = (std::mem::Discriminant<Op>, Operand);

fn constant_key(inst: &Inst) -> ConstantKey {
    (std::mem::discriminant(&inst.op), inst.operand)
}

fn constants(f: &Function) -> FxHashMap<ConstantKey, Regs> {
    let mut writers = FxHashMap::<Reg, Vec<&Inst>>::default();
    for inst in f.insts() {
        inst.dst
            .filter(|dst| dst.is_virtual())
            .into_iter()
            .for_each(|dst| writers.entry(dst).or_default().push(inst));
    }
    let mut constants = FxHashMap::<_, Regs>::default();
    for (reg, insts) in writers {
        if let [only] = insts[..]
            && only.is_constant()
        {
            constants.entry(constant_key(only)).or_default().push(reg);
        }
    }
    constants
}

impl Checker<'_> {
    fn block(&self, block: Block, state: &mut State) -> Result<(), String> {
        let mut originals = self.before[block].insts.iter().enumerate();
        for inst in &self.after[block].insts {
            let Some(origin) = inst.origin else {
                self.transfer(inst, state)?;
                continue;
            };
            let original = loop {
                match originals.next() {
                    Some((index, original)) if index == origin as usize => break original,
                    Some((_, skipped)) if self.is_sole_constant(skipped) => {}
                    // A move may be left out if the two sides are in one place, which their uses will show.
                    Some((_, skipped)) if let Some((dst, src)) = skipped.as_move() => {
                        state.equate(dst, src)
                    }
                    other => return Err(format!("{other:?} is missing or out of order")),
                }
            };
            self.inst(original, inst, state).map_err(|fault| format!("{fault} at {original:?}"))?;
        }
        originals.next().map_or(Ok(()), |(_, missing)| Err(format!("{missing:?} is missing")))
    }

    fn is_sole_constant(&self, inst: &Inst) -> bool {
        let regs = self.constants.get(&constant_key(inst)).filter(|_| inst.is_constant());
        regs.zip(inst.dst).is_some_and(|(regs, dst)| regs.contains(&dst))
    }

    /// Runs a move, spill, reload or constant. Returns the place written.
    fn transfer(&self, inst: &Inst, state: &mut State) -> Result<Location, String> {
        let area = match inst.operand {
            Operand::Frame(Frame::Area(area), 0)
                if matches!(self.after.areas[area].holds, Holds::Spill(..)) =>
            {
                Some(Location::Frame(area))
            }
            _ => None,
        };
        let (to, regs) = match (inst.op, inst.dst.map(Location::Register), area) {
            (Op::Move(_), Some(to), _) => (to, state.contents(Location::Register(inst.srcs[0]))),
            (Op::Load(..), Some(to), Some(from)) => (to, state.contents(from)),
            (Op::Store(..), _, Some(to)) => (to, state.contents(Location::Register(inst.srcs[0]))),
            (_, Some(to), _) if inst.is_constant() => {
                (to, self.constants.get(&constant_key(inst)).cloned().unwrap_or_default())
            }
            _ => return Err(format!("{inst:?} is no move")),
        };
        state.fill(to, &regs);
        Ok(to)
    }

    fn inst(&self, original: &Inst, inst: &Inst, state: &mut State) -> Result<(), String> {
        let expect = |state: &State, place: Location, reg: Reg| match state.holds(place, reg) {
            true => Ok(()),
            false => Err(format!("{place:?} does not hold {reg}")),
        };
        if let Some((dst, src)) = original.as_move() {
            let place = self.transfer(inst, state)?;
            expect(state, place, src)?;
            state.equate(dst, src);
            return Ok(());
        }
        if (inst.op, inst.operand, inst.clobbers)
            != (original.op, original.operand, original.clobbers)
        {
            return Err(format!("{inst:?} is a different instruction"));
        }
        let implicit = original.reads.iter().map(|reg| (reg, reg));
        for (place, reg) in
            inst.srcs.iter().copied().zip(original.srcs.iter().copied()).chain(implicit)
        {
            expect(state, Location::Register(place), reg)?;
        }
        if let (Op::Guard(_), Operand::Block(error)) = (inst.op, inst.operand) {
            let (mut failed, insts) = (state.clone(), &self.after[error].insts);
            insts[..insts.len() - 1]
                .iter()
                .try_for_each(|inst| self.transfer(inst, &mut failed).map(drop))?;
            for (n, &reg) in (1..).zip(&original.srcs[Op::TESTED..]) {
                expect(&failed, Location::Register(Reg::A0.plus(n)), reg)?;
            }
        }
        if matches!(inst.op, Op::MoveIf { .. } | Op::LoadLeft)
            && inst.dst != inst.srcs.last().copied()
        {
            return Err("a conditional move has two destinations".into());
        }
        inst.clobbers.iter().for_each(|reg| state.write(reg, reg));
        if let Some((place, reg)) = inst.dst.zip(original.dst) {
            state.write(place, reg);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use hirc_source::Loc;
    use hirc_ssa::Type;

    use super::*;
    use crate::code::{BlockData, RegSet};

    /// `a = $a0; call; $v0 = a; return`, with `a` in the given register.
    fn keeping_in(reg: Option<Reg>) -> Function {
        let mut f = Function::default();
        let (a, loc) = (reg.unwrap_or_else(|| f.add_reg(Type::I32)), Loc::default());
        let mut insts = vec![
            Inst::moving(Type::I32, a, Reg::A0, loc),
            Inst { clobbers: RegSet::CALLER_SAVED, ..Inst::bare(Op::Call, Operand::None, loc) },
            Inst::moving(Type::I32, Reg::V0, a, loc),
            Inst { reads: RegSet::of(Reg::V0), ..Inst::bare(Op::Return, Operand::None, loc) },
        ];
        (0..).zip(&mut insts).for_each(|(index, inst)| inst.origin = Some(index));
        f.order = vec![f.blocks.push(BlockData { insts, ..Default::default() })];
        f
    }

    #[test]
    fn a_saved_register_survives_a_call() {
        assert_eq!(allocation(&keeping_in(None), &keeping_in(Reg::named("$s0"))), Ok(()));
    }

    #[test]
    fn a_temporary_does_not() {
        let fault = allocation(&keeping_in(None), &keeping_in(Reg::named("$t0"))).unwrap_err();
        assert!(fault.contains("does not hold r0"), "{fault}");
    }

    #[test]
    fn a_lost_instruction_is_noticed() {
        let mut after = keeping_in(Reg::named("$s0"));
        after.blocks[after.order[0]].insts.remove(1);
        assert!(allocation(&keeping_in(None), &after).unwrap_err().contains("missing"));
    }
}
