//! The registers of values, and constants.

use hirc_ssa::{self as ssa, Anchor, Const, Level, Slot, Symbol, Type, Value};

use super::Selector;
use crate::code::{AreaData, Block, Frame, Holds, Inst, Name, Op, Operand, Reg};

/// At `-O2` a constant is shared with up to this many of the blocks that are sure to have run before.
const MAX_DOMINATORS: usize = 8;

/// Something that takes no register to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Constant {
    Word(Operand),
    /// This far from `$gp`.
    Global(i16),
    Float(Const),
}

impl Constant {
    pub fn int(n: i32) -> Constant {
        Constant::Word(Operand::Int(n))
    }
}

impl Selector<'_> {
    /// The register that a value's definition writes.
    pub(super) fn def(&mut self, value: Value) -> Reg {
        if let Some(reg) = self.regs[value] {
            return reg;
        }
        let ty = self.ssa.ty(value);
        let first = self.out.add_reg(if ty == Type::I64 { Type::I32 } else { ty });
        self.out.regs.last_mut().expect("one was just added").variable = self.ssa[value].variable;
        if ty == Type::I64 {
            self.out.add_reg(Type::I32);
        }
        *self.regs[value].insert(first)
    }

    /// A register that holds a value.
    pub(super) fn reg(&mut self, value: Value) -> Reg {
        match self.as_constant(value) {
            Some(constant) => self.constant(constant),
            None => self.def(value),
        }
    }

    pub(super) fn as_constant(&mut self, value: Value) -> Option<Constant> {
        let layout = &self.unit.module.layout;
        let address = |symbol, offset| Constant::Word(Operand::Name(Name::Symbol(symbol), offset));
        Some(match self.ssa[value].op {
            ssa::Op::Const(Const::I32(n)) => Constant::int(n),
            ssa::Op::Const(float) => Constant::Float(float),
            ssa::Op::Address(symbol, offset) => match layout.near(symbol, offset) {
                Some((Anchor::GLOBAL, distance)) => Constant::Global(distance),
                _ => address(symbol, offset),
            },
            ssa::Op::Anchor(Anchor::GLOBAL) => Constant::Global(0),
            ssa::Op::Anchor(anchor) => {
                address(Symbol::Data(layout.anchors[anchor].0), layout.anchors[anchor].1)
            }
            ssa::Op::Slot(slot, offset) => Constant::Word(Operand::Frame(self.slot(slot), offset)),
            _ => return None,
        })
    }

    fn slot(&mut self, slot: Slot) -> Frame {
        let data = &self.ssa.slots[slot];
        let holds = Holds::Slot { slot, with_length: data.array };
        let area = AreaData { size: data.size, align: data.align, holds };
        Frame::Area(*self.slots[slot].get_or_insert_with(|| self.out.areas.push(area)))
    }

    /// A register that holds a constant. Within loops it is loaded once, before them; should registers
    /// run short, the allocator loads it again where it is needed.
    pub(super) fn constant(&mut self, constant: Constant) -> Reg {
        let ty = match constant {
            Constant::Word(Operand::Int(0)) => return Reg::ZERO,
            Constant::Global(0) => return Reg::GP,
            Constant::Float(float) => float.ty(),
            _ => Type::I32,
        };
        let home = self.coldest_dominator();
        let above = std::iter::successors(Some(self.source), |&block| {
            (block != Block::ENTRY).then(|| self.flow.idom(block))
        });
        let reach = if self.level == Level::O2 && home == self.block { MAX_DOMINATORS } else { 0 };
        let mut homes = [home].into_iter().chain(above.take(reach));
        if let Some(&reg) = homes.find_map(|block| self.constants.get(&(block, constant))) {
            return reg;
        }
        let reg = self.out.add_reg(ty);
        if home == self.block {
            self.put_constant(reg, constant);
            self.recent.extend((self.level < Level::O2).then_some((home, constant)));
        } else {
            let here = std::mem::replace(&mut self.block, home);
            let jump = self.out[home].insts.pop().expect("a preheader ends in a jump");
            let loc = std::mem::replace(&mut self.loc, jump.loc);
            self.put_constant(reg, constant);
            self.push(jump);
            (self.block, self.loc) = (here, loc);
        }
        if self.level > Level::O0 {
            self.constants.insert((home, constant), reg);
        }
        reg
    }

    pub(super) fn forget_local_constants(&mut self) {
        for key in self.recent.drain(..) {
            self.constants.remove(&key);
        }
    }

    /// The preheader, of those around this block, that runs least often; or the block itself.
    fn coldest_dominator(&self) -> Block {
        let around = self.loops.innermost(self.source).and_then(|id| self.coldest_preheaders[id]);
        self.colder(self.block, around)
    }

    /// Of two that run as often, the first.
    fn colder(&self, first: Block, second: Option<Block>) -> Block {
        second
            .filter(|&block| self.out[block].frequency < self.out[first].frequency)
            .unwrap_or(first)
    }

    /// Goes from the outer loops to the inner, so that each needs only its parent's answer.
    pub(super) fn find_coldest_preheaders(&mut self) {
        for id in self.loops.ids().rev().filter(|_| self.level > Level::O0) {
            let outer = self.loops[id].parent.and_then(|parent| self.coldest_preheaders[parent]);
            let own = self.flow.idom(self.loops[id].header);
            self.coldest_preheaders[id] = Some(self.colder(own, outer));
        }
    }

    pub(super) fn put_constant(&mut self, dst: Reg, constant: Constant) {
        match constant {
            Constant::Word(operand) => self.push(Inst::constant(dst, operand, self.loc)),
            Constant::Global(distance) => {
                self.emit(Op::Addiu, Some(dst), &[Reg::GP], Operand::Int(distance.into()));
            }
            Constant::Float(real) if let Some(&distance) = self.unit.pool.literals.get(&real) => {
                self.emit(Op::Literal(real), Some(dst), &[Reg::GP], Operand::Int(distance.into()));
            }
            Constant::Float(float) => {
                let words = words(float).into_iter().take(float.ty().size() as usize / 4);
                let srcs: Vec<Reg> = words.map(|word| self.unshared(Constant::int(word))).collect();
                self.emit(Op::ToFloat, Some(dst), &srcs, Operand::None);
            }
        }
    }

    /// A register that holds an integer constant, loaded here and for one use.
    pub(super) fn unshared(&mut self, constant: Constant) -> Reg {
        if constant == Constant::int(0) {
            return Reg::ZERO;
        }
        let reg = self.out.add_reg(Type::I32);
        self.put_constant(reg, constant);
        reg
    }

    /// Puts a value that fits one register in that register.
    pub(super) fn put(&mut self, dst: Reg, value: Value) {
        match self.as_constant(value) {
            Some(constant) => self.put_constant(dst, constant),
            None => {
                let src = self.reg(value);
                self.push(Inst::moving(self.ssa.ty(value), dst, src, self.loc));
            }
        }
    }

    /// Puts one word of a value of any type in an integer register.
    pub(super) fn put_word(&mut self, dst: Reg, value: Value, high: bool) {
        match (self.ssa[value].op, self.ssa.ty(value)) {
            (_, Type::I32) => self.put(dst, value),
            (ssa::Op::Const(constant), _) => {
                self.put_constant(dst, Constant::int(words(constant)[usize::from(high)]));
            }
            (_, Type::I64) => {
                let src = self.reg(value).plus(high.into());
                self.push(Inst::moving(Type::I32, dst, src, self.loc));
            }
            _ => {
                let src = self.reg(value);
                self.emit(Op::FromFloat { high }, Some(dst), &[src], Operand::None);
            }
        }
    }

    pub(super) fn pair(&mut self, inst: Value, low: Value, high: Value) {
        let dst = self.def(inst);
        if self.ssa.ty(inst) == Type::I64 {
            self.put(dst, low);
            self.put(dst.plus(1), high);
        } else if let Some(real) = self.without_sign(high, ssa::Op::High)
            && self.ssa[low].op == ssa::Op::Low
            && self.ssa[low].args[0] == real
        {
            self.abs(inst, real);
        } else {
            let srcs = [self.reg(low), self.reg(high)];
            self.emit(Op::ToFloat, Some(dst), &srcs, Operand::None);
        }
    }
}

/// The low word and the high word.
fn words(constant: Const) -> [i32; 2] {
    let bits = constant.bits();
    [bits as i32, (bits >> 32) as i32]
}
