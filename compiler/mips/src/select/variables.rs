//! The variables that survive at `-O0`. Each has one home: a register for the most used, and a place in
//! the frame for the rest.

use cranelift_entity::SecondaryMap;
use hirc_ssa::{self as ssa, Level, Value, Variable};

use super::Selector;
use crate::code::{Area, AreaData, Frame, Holds, Inst, Operand, Part, Reg};

/// No more than there are saved registers, so that each is sure of one even across calls.
const INTEGER_REGISTERS: usize = 8;
const FLOAT_REGISTERS: usize = 6;

#[derive(Clone, Copy)]
enum Home {
    Register(Reg),
    Frame(Area),
}

#[derive(Default)]
pub(super) struct Homes {
    homes: SecondaryMap<Variable, Option<Home>>,
    /// The reads whose value is still needed after the variable may have changed.
    outlived: SecondaryMap<Value, bool>,
    /// How many assignments have been translated, and how many had been when each variable was read.
    assignments: u32,
    read_after: SecondaryMap<Value, Option<(ssa::Block, u32)>>,
}

impl Selector<'_> {
    pub(super) fn house_variables(&mut self) {
        if self.level > Level::O0 {
            return;
        }
        let ssa = self.ssa;
        let mut weights = SecondaryMap::<Variable, f32>::new();
        let mut unread = self.uses.clone();
        let mut reads = SecondaryMap::<Variable, Vec<Value>>::new();
        for (block, data) in ssa.blocks.iter() {
            for &inst in &data.insts {
                ssa[inst].args.iter().for_each(|&arg| unread[arg] -= 1);
                match ssa[inst].op {
                    ssa::Op::Get(variable) => reads[variable].push(inst),
                    ssa::Op::Set(variable) => {
                        let earlier = reads[variable].drain(..);
                        earlier.for_each(|read| self.variables.outlived[read] |= unread[read] > 0);
                    }
                    _ => continue,
                }
                if let ssa::Op::Get(variable) | ssa::Op::Set(variable) = ssa[inst].op {
                    weights[variable] += self.frequencies[block];
                }
            }
            data.term.uses().for_each(|value| unread[value] -= 1);
        }
        let homes = ssa.homes();
        for block in ssa.blocks.keys() {
            let foreign =
                ssa.uses_in(block).filter(|&value| homes[value].is_some_and(|b| b != block));
            foreign.for_each(|value| self.variables.outlived[value] = true);
        }

        let mut order: Vec<Variable> = weights.keys().filter(|&id| weights[id] > 0.0).collect();
        order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        let mut free = [INTEGER_REGISTERS, FLOAT_REGISTERS];
        for variable in order {
            let ty = ssa.variables[variable].ty;
            let left = &mut free[usize::from(ty.is_float())];
            self.variables.homes[variable] = Some(if *left > 0 {
                *left -= 1;
                let reg = self.out.add_reg(ty);
                let data = self.out.regs.last_mut().expect("one was just added");
                (data.variable, data.pinned) = (Some(variable), true);
                Home::Register(reg)
            } else {
                let (size, holds) = (ty.size(), Holds::Variable(variable));
                Home::Frame(self.out.areas.push(AreaData { size, align: size, holds }))
            });
        }
    }

    fn home(&self, variable: Variable) -> Home {
        self.variables.homes[variable].expect("every variable in use has a home")
    }

    pub(super) fn get(&mut self, inst: Value, variable: Variable) {
        let ty = self.ssa.ty(inst);
        match self.home(variable) {
            Home::Register(reg) if !self.variables.outlived[inst] => {
                self.regs[inst] = Some(reg);
                self.variables.read_after[inst] = Some((self.source, self.variables.assignments));
            }
            Home::Register(reg) => {
                let dst = self.def(inst);
                self.push(Inst::moving(ty, dst, reg, self.loc));
            }
            Home::Frame(area) => {
                let dst = self.def(inst);
                self.push(Inst::load(ty, dst, Operand::Frame(Frame::Area(area), 0), self.loc));
            }
        }
    }

    pub(super) fn set(&mut self, variable: Variable, value: Value) {
        if self.source == ssa::Block::ENTRY && self.ssa[value].op == ssa::Op::Param {
            self.part = Part::Prologue;
        }
        match self.home(variable) {
            Home::Register(reg) => self.put(reg, value),
            Home::Frame(area) => {
                let (src, place) = (self.reg(value), Operand::Frame(Frame::Area(area), 0));
                self.push(Inst::store(self.ssa.ty(value), src, place, self.loc));
            }
        }
        self.part = Part::Body;
        self.variables.assignments += 1;
    }

    /// Whether an instruction's operands are still in their registers, so that a user may absorb it.
    pub(super) fn is_unchanged_since(&self, inst: Value) -> bool {
        let now = (self.source, self.variables.assignments);
        let args = self.ssa[inst].args.iter();
        args.filter_map(|&arg| self.variables.read_after[arg]).all(|then| then == now)
    }
}
