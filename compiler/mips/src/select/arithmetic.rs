//! Arithmetic, comparisons and conditional moves.

use hirc_ssa::analysis::is_immediate;
use hirc_ssa::{self as ssa, BinOp, Cond, FloatOp, Level, Type, Value};
use smallvec::smallvec;

use super::{Operands, Selector};
use crate::code::{FloatTest, Inst, Op, Operand, Reg};

fn is_unsigned_immediate(n: i32) -> bool {
    u16::try_from(n).is_ok()
}

impl Selector<'_> {
    pub(super) fn binary(&mut self, inst: Value, op: BinOp, a: Value, b: Value) {
        let dst = Some(self.def(inst));
        let constant = self.ssa.as_int(b);
        let immediate = constant.and_then(|n| match op {
            BinOp::Add if is_immediate(n) => Some((Op::Addiu, n)),
            BinOp::Sub if is_immediate(n.wrapping_neg()) => Some((Op::Addiu, -n)),
            BinOp::And if is_unsigned_immediate(n) => Some((Op::Andi, n)),
            BinOp::Or if is_unsigned_immediate(n) => Some((Op::Ori, n)),
            BinOp::Xor if is_unsigned_immediate(n) => Some((Op::Xori, n)),
            BinOp::Shl => Some((Op::Sll, n & 31)),
            BinOp::Shr => Some((Op::Sra, n & 31)),
            BinOp::ShrU => Some((Op::Srl, n & 31)),
            _ => None,
        });
        let a = self.reg(a);
        if let Some((op, n)) = immediate {
            return self.emit(op, dst, &[a], Operand::Int(n));
        }
        if op == BinOp::Xor && constant == Some(-1) {
            return self.emit(Op::Nor, dst, &[a, Reg::ZERO], Operand::None);
        }
        let always_fits = constant.is_some_and(|n| n != -1) || !self.unit.target.simulated;
        let op = match op {
            BinOp::Add => Op::Addu,
            BinOp::Sub => Op::Subu,
            BinOp::Mul => Op::Mul,
            BinOp::And => Op::And,
            BinOp::Or => Op::Or,
            BinOp::Xor => Op::Xor,
            BinOp::Shl => Op::Sllv,
            BinOp::Shr => Op::Srav,
            BinOp::ShrU => Op::Srlv,
            BinOp::Div if always_fits => Op::HiLo(BinOp::DivFit),
            BinOp::Rem if always_fits => Op::HiLo(BinOp::RemFit),
            BinOp::DivU if always_fits => Op::HiLo(BinOp::DivUFit),
            BinOp::RemU if always_fits => Op::HiLo(BinOp::RemUFit),
            _ => Op::HiLo(op),
        };
        let b = self.reg(b);
        self.emit(op, dst, &[a, b], Operand::None);
    }

    /// A register that is 0 or not according to a condition, and whether not 0 means that it holds. For
    /// an ordering the register is 0 or 1.
    pub(super) fn flag(&mut self, cond: Cond, a: Value, b: Value) -> (Reg, bool) {
        let constant = self.ssa.as_int(b);
        if matches!(cond, Cond::Eq | Cond::Ne) {
            let a = self.reg(a);
            let difference = match constant {
                Some(0) => a,
                Some(n) if is_unsigned_immediate(n) => {
                    self.temporary(Op::Xori, &[a], Operand::Int(n))
                }
                Some(n @ -32767..0) => self.temporary(Op::Addiu, &[a], Operand::Int(-n)),
                _ => {
                    let b = self.reg(b);
                    self.temporary(Op::Xor, &[a, b], Operand::None)
                }
            };
            return (difference, cond == Cond::Ne);
        }
        let (by_register, by_immediate) =
            if cond.is_unsigned() { (Op::Sltu, Op::Sltiu) } else { (Op::Slt, Op::Slti) };
        let below = matches!(cond, Cond::Lt | Cond::LtU | Cond::Le | Cond::LeU);
        // `a <= b` and `a > b` are decided by `b < a`, or by `a < b + 1`.
        let turned = matches!(cond, Cond::Le | Cond::LeU | Cond::Gt | Cond::GtU);
        let limit = match constant {
            Some(0 | -1) if turned => None,
            Some(n) => n.checked_add(turned.into()).filter(|&n| is_immediate(n)),
            None => None,
        };
        let a = self.reg(a);
        if let Some(limit) = limit {
            return (self.temporary(by_immediate, &[a], Operand::Int(limit)), below);
        }
        let b = self.reg(b);
        let srcs = if turned { [b, a] } else { [a, b] };
        (self.temporary(by_register, &srcs, Operand::None), below != turned)
    }

    pub(super) fn compare(&mut self, inst: Value, cond: Cond, a: Value, b: Value) {
        let (flag, holds) = self.flag(cond, a, b);
        self.flags[inst] = Some((self.block, flag, holds));
        let dst = Some(self.def(inst));
        match cond {
            Cond::Eq => self.emit(Op::Sltiu, dst, &[flag], Operand::Int(1)),
            Cond::Ne => self.emit(Op::Sltu, dst, &[Reg::ZERO, flag], Operand::None),
            _ if holds => {
                self.flags[inst] = None;
                self.out[self.block].insts.last_mut().expect("the comparison is there").dst = dst;
            }
            _ => self.emit(Op::Xori, dst, &[flag], Operand::Int(1)),
        }
    }

    /// Starts with one choice in the result's register, and moves the other in if need be.
    pub(super) fn select(&mut self, inst: Value, test: Value, a: Value, b: Value) {
        // A flag may be a variable's own register, which at -O0 can have changed since.
        let here =
            |&(block, ..): &(ssa::Block, Reg, bool)| block == self.block && self.level > Level::O0;
        let (test, holds) = match self.flags[test].filter(here) {
            Some((_, flag, holds)) => (flag, holds),
            None => (self.reg(test), true),
        };
        // The first move vanishes if it is of a value that is not needed afterwards.
        let fitness = |value: Value| match self.ssa[value].op {
            op if op.is_leaf() => 0,
            _ if self.uses[value] == 1 => 3,
            ssa::Op::Param => 2,
            _ => 1,
        };
        let (first, second, on_zero) =
            if fitness(a) > fitness(b) { (a, b, holds) } else { (b, a, !holds) };
        let (second, dst) = (self.reg(second), self.def(inst));
        self.put(dst, first);
        let op = Op::MoveIf { on_zero, ty: self.ssa.ty(inst) };
        self.emit(op, Some(dst), &[second, test, dst], Operand::None);
    }

    pub(super) fn float(&mut self, inst: Value, op: FloatOp, args: &[Value]) {
        let (from, to) = (self.ssa.ty(args[0]), self.ssa.ty(inst));
        if op == FloatOp::Bits
            && let Some(real) = self.without_sign(args[0], ssa::Op::Float(op))
        {
            return self.abs(inst, real);
        }
        let mut srcs: Vec<Reg> = args.iter().map(|&arg| self.reg(arg)).collect();
        let dst = self.def(inst);
        let mut stage = |this: &mut Self, op: Op| {
            let between = this.out.add_reg(Type::F32);
            this.push(Inst::new(op, Some(between), &srcs, Operand::None, this.loc));
            srcs[0] = between;
        };
        let fetch = Op::FromFloat { high: false };
        let last = match (op, from, to) {
            (FloatOp::Bits, Type::I32, _) => Op::ToFloat,
            (FloatOp::Bits, ..) => fetch,
            (FloatOp::Convert, Type::I32, _) => {
                stage(self, Op::ToFloat);
                Op::Convert { to, from }
            }
            (FloatOp::Convert, _, Type::I32) => {
                stage(self, Op::Convert { to, from });
                fetch
            }
            (FloatOp::Convert, ..) => Op::Convert { to, from },
            _ => Op::Float(op, to),
        };
        self.emit(last, Some(dst), &srcs, Operand::None);
    }

    /// The float that `take` has taken a word from, if `word` is that without its sign.
    pub(super) fn without_sign(&self, word: Value, take: ssa::Op) -> Option<Value> {
        let (taken, mask) = self.ssa.as_binary_int(word, BinOp::And)?;
        let matches = mask == i32::MAX && self.ssa[taken].op == take && self.level > Level::O0;
        matches.then(|| self.ssa[taken].args[0]).filter(|&real| self.ssa.ty(real).is_float())
    }

    pub(super) fn abs(&mut self, inst: Value, real: Value) {
        let (src, dst) = (self.reg(real), self.def(inst));
        self.emit(Op::Abs(self.ssa.ty(inst)), Some(dst), &[src], Operand::None);
    }

    /// The parts of a comparison of floats.
    pub(super) fn float_test(&mut self, inst: Value) -> (FloatTest, Operands) {
        let (ssa::Op::FloatCompare(cond), &[a, b]) = (self.ssa[inst].op, &self.ssa[inst].args[..])
        else {
            unreachable!("only comparisons of floats are asked about")
        };
        let doubtful = self.nans.get_or_insert_with(|| ssa::analysis::nans::doubtful(self.ssa));
        let test = FloatTest { cond, ty: self.ssa.ty(a), may_be_nan: [doubtful[a], doubtful[b]] };
        let mut srcs: Operands = smallvec![self.reg(a), self.reg(b)];
        // One test of the difference for NaN does for both. Equal infinities fail it too, rightly.
        let is_strict = matches!(cond, Cond::Lt | Cond::Gt) && test.may_be_nan == [true; 2];
        if is_strict && self.level == Level::O2 && self.unit.target.simulated {
            let difference = self.out.add_reg(test.ty);
            self.emit(Op::Float(FloatOp::Sub, test.ty), Some(difference), &srcs, Operand::None);
            srcs.push(difference);
        }
        (test, srcs)
    }
}
