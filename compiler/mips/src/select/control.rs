//! Branches, checks, and the moves on edges.

use hirc_ssa::analysis::Pred;
use hirc_ssa::{self as ssa, Cond, Edge, Exit, Fault, Terminator, Type, Value, Width};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::values::Constant;
use super::{Operands, Selector};
use crate::code::{Block, Inst, Name, Op, Operand, Reg, Role, Table, Test};
use crate::moves;
use crate::pool::Dispatch;

impl Selector<'_> {
    pub(super) fn terminator(&mut self, term: &Terminator) {
        match term.exit {
            Exit::Jump => self.jump(&term.edges[0]),
            Exit::Branch(cond) => {
                let (test, srcs) = self.test(cond, term.args[0], term.args[1]);
                self.emit(Op::Branch(test), None, &srcs, Operand::None);
                let block = self.source;
                let edge = |index| self.edge(index, self.frequencies.edge(Pred { block, index }));
                self.out[block].successors = (0..2).map(edge).collect();
            }
            Exit::Table => self.table(term),
            Exit::Return => self.give_back(term.args.first().copied()),
            Exit::Unreachable => self.emit(Op::Stop, None, &[], Operand::None),
        }
    }

    /// A condition as the machine can branch on it.
    fn test(&mut self, cond: Cond, a: Value, b: Value) -> (Test, Operands) {
        let equality = matches!(cond, Cond::Eq | Cond::Ne);
        let against_zero = self.ssa.as_int(b) == Some(0);
        let of_floats = matches!(self.ssa[a].op, ssa::Op::FloatCompare(_));
        if equality && against_zero && of_floats && self.uses[a] == 1 && self.is_unchanged_since(a)
        {
            let (test, srcs) = self.float_test(a);
            return (Test::Float(test, cond == Cond::Ne), srcs);
        }
        if equality || against_zero && !cond.is_unsigned() {
            return (Test::Int(cond), smallvec![self.reg(a), self.reg(b)]);
        }
        if self.ssa.as_int(a) == Some(0) && !cond.is_unsigned() {
            return (Test::Int(cond.swapped()), smallvec![self.reg(b), Reg::ZERO]);
        }
        let (flag, holds) = self.flag(cond, a, b);
        (Test::Int(if holds { Cond::Ne } else { Cond::Eq }), smallvec![flag, Reg::ZERO])
    }

    pub(super) fn check(&mut self, inst: Value, cond: Cond, fault: Fault) {
        let args = &self.ssa[inst].args[..];
        let (a, b) = (args[0], args[1]);
        let (test, mut srcs) = match self.test(cond, a, b) {
            (test @ Test::Int(_), srcs) => (test, srcs),
            _ => (Test::Int(cond), smallvec![self.reg(a), self.reg(b)]),
        };
        let (routine, reported) = match fault {
            Fault::DivisionByZero => ("__division_by_zero", &args[..0]),
            Fault::NotArray => ("__not_array", &args[..0]),
            Fault::Index => ("__out_of_bounds", &args[args.len() - 2..]),
            Fault::MissingReturn => ("__missing_return", &args[..1]),
        };
        for &value in reported {
            // A constant that only the message needs is never loaded unless the check fails.
            let constant = self.as_constant(value);
            srcs.push(constant.map(|c| self.unshared(c)).unwrap_or_else(|| self.reg(value)));
        }
        // The allocator adds the moves of the reported values, to `$a1` and on.
        let error = self.add_block(0.0, (0, 0));
        let place = Inst::constant(Reg::A0, Operand::Int(self.unit.place(self.loc)), self.loc);
        let report = Inst::bare(Op::Jump, Operand::Name(Name::Runtime(routine), 0), self.loc);
        (self.out[error].insts, self.out[error].role) = (vec![place, report], Role::Error(fault));
        self.emit(Op::Guard(test.negated()), None, &srcs, Operand::Block(error));
        if self.ssa[inst].ty.is_some() {
            let dst = self.def(inst);
            self.put(dst, a);
        }
    }

    fn table(&mut self, term: &Terminator) {
        let planned = self.unit.pool.dispatches.get(&(self.id, self.source)).cloned();
        let Dispatch { index, mut entries, needs_test, near } =
            planned.unwrap_or_else(|| Dispatch::plain(term));
        let (source, index) = (self.source, self.reg(index));
        let frequency = self.out[source].frequency;
        if needs_test {
            self.test_range(index, entries.len());
            self.block = self.add_block(frequency, (self.ranks[source].0, 2));
        }
        let block = self.block;
        let offset = self.temporary(Op::Sll, &[index], Operand::Int(2));
        let (load, table) =
            (Op::Load(Width::Full, Type::I32), Operand::Name(Name::Table(block), 0));
        let base = match near {
            Some(distance) => Some((Reg::GP, distance.into())),
            None => (self.level == hirc_ssa::Level::O2 && self.loops.depth(source) > 0)
                .then(|| (self.constant(Constant::Word(table)), 0)),
        };
        let address = match base {
            Some((base, distance)) => {
                let entry = self.temporary(Op::Addu, &[base, offset], Operand::None);
                self.temporary(load, &[entry], Operand::Int(distance))
            }
            None => self.temporary(load, &[offset], table),
        };
        self.emit(Op::JumpTo, None, &[address], Operand::None);

        self.out[block].successors = self.cases(term, &mut entries).into();
        self.out.tables.push(Table { block, entries, near, line: self.loc.line });
        if needs_test {
            let last = Pred { block: source, index: term.edges.len() - 1 };
            let default = self.edge(last.index, self.frequencies.edge(last));
            self.out[source].successors = [(block, frequency), default].into();
        }
    }

    fn test_range(&mut self, index: Reg, count: usize) {
        let in_range = match i16::try_from(count) {
            Ok(count) => self.temporary(Op::Sltiu, &[index], Operand::Int(count.into())),
            Err(_) => {
                let count = self.constant(Constant::int(count as i32));
                self.temporary(Op::Sltu, &[index, count], Operand::None)
            }
        };
        self.emit(Op::Branch(Test::Int(Cond::Ne)), None, &[in_range, Reg::ZERO], Operand::None);
    }

    /// Gives one successor to each set of equal edges, and makes the entries count successors.
    fn cases(&mut self, term: &Terminator, entries: &mut [usize]) -> Vec<(Block, f32)> {
        let (mut numbers, mut cases) = (FxHashMap::default(), vec![]);
        let mut counted = vec![false; term.edges.len()];
        for entry in entries {
            let (index, Edge { to, args }) = (*entry, &term.edges[*entry]);
            *entry = *numbers.entry((to, args)).or_insert_with(|| {
                cases.push((index, 0.0));
                cases.len() - 1
            });
            if !std::mem::replace(&mut counted[index], true) {
                cases[*entry].1 += self.frequencies.edge(Pred { block: self.source, index });
            }
        }
        cases.into_iter().map(|(index, frequency)| self.edge(index, frequency)).collect()
    }

    /// The block that one of several edges leads to: the target if it has no other way in, or else a new
    /// block, which makes room for moves.
    fn edge(&mut self, index: usize, frequency: f32) -> (Block, f32) {
        let edge = Pred { block: self.source, index }.edge(self.ssa);
        if edge.args.is_empty() && self.flow.preds(edge.to).len() == 1 {
            return (edge.to, frequency);
        }
        let (from, to) = (self.ranks[self.source].0, self.ranks[edge.to].0);
        self.block = self.add_block(frequency, if to > from { (to, 0) } else { (from, 3) });
        self.jump(edge);
        (self.block, frequency)
    }

    fn jump(&mut self, edge: &Edge) {
        let ssa = self.ssa;
        let pairs = ssa[edge.to].params.iter().copied().zip(edge.args.iter().copied());
        let mut copies = vec![];
        for (param, arg) in pairs.clone().filter(|&(_, arg)| !ssa[arg].op.is_leaf()) {
            let (dst, src) = (self.def(param), self.reg(arg));
            match ssa.ty(param) {
                Type::I64 => copies.extend((0..2).map(|n| (dst.plus(n), src.plus(n), Type::I32))),
                ty => copies.push((dst, src, ty)),
            }
        }
        for (dst, src, ty) in moves::sequence(copies, |ty| self.out.add_reg(ty)) {
            self.push(Inst::moving(ty, dst, src, self.loc));
        }
        for (param, constant) in pairs.filter(|&(_, arg)| ssa[arg].op.is_leaf()) {
            let dst = self.def(param);
            match ssa.ty(param) {
                Type::I64 => (0..2).for_each(|n| self.put_word(dst.plus(n), constant, n == 1)),
                _ => self.put(dst, constant),
            }
        }
        self.emit(Op::Jump, None, &[], Operand::None);
        let frequency = self.out[self.block].frequency;
        self.out[self.block].successors.push((edge.to, frequency));
    }
}
