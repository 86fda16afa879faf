//! Loads and stores, and their addressing modes.

use hirc_ssa::analysis::is_immediate;
use hirc_ssa::{BinOp, Level, Value, Width};

use super::Selector;
use super::values::Constant;
use crate::code::{Inst, Op, Operand, Reg};

impl Selector<'_> {
    pub(super) fn load(&mut self, inst: Value, width: Width, address: Value, offset: i32) {
        let (base, operand) = self.address(address, offset);
        let dst = self.def(inst);
        let op = Op::Load(width, self.ssa.ty(inst));
        let load = Inst::new(op, Some(dst), base.as_slice(), operand, self.loc);
        self.push(Inst { volatile: self.ssa[inst].op.has_effect(), ..load });
    }

    pub(super) fn load_unaligned(&mut self, inst: Value, address: Value) {
        let fits = |&(_, offset): &(Value, i32)| is_immediate(offset) && is_immediate(offset + 3);
        let (base, offset) =
            Some(self.ssa.split_offset(address)).filter(fits).unwrap_or((address, 0));
        let (base, dst) = (self.reg(base), self.def(inst));
        self.emit(Op::LoadRight, Some(dst), &[base], Operand::Int(offset));
        self.emit(Op::LoadLeft, Some(dst), &[base, dst], Operand::Int(offset + 3));
    }

    pub(super) fn store(&mut self, width: Width, address: Value, value: Value) {
        let (base, operand) = self.address(address, 0);
        let srcs: smallvec::SmallVec<[Reg; 2]> =
            [self.reg(value)].into_iter().chain(base).collect();
        self.emit(Op::Store(width, self.ssa.ty(value)), None, &srcs, operand);
    }

    /// `address + extra` as a base register, if it needs one, and the rest.
    fn address(&mut self, address: Value, extra: i32) -> (Option<Reg>, Operand) {
        let (base, offset) = self.ssa.split_offset(address);
        let offset = offset.wrapping_add(extra);
        if !self.is_unchanged_since(address) {
            return (Some(self.reg(address)), Operand::Int(extra));
        }
        match self.as_constant(base) {
            Some(Constant::Global(at)) if is_immediate(offset.wrapping_add(at.into())) => {
                return (Some(Reg::GP), Operand::Int(offset + i32::from(at)));
            }
            Some(Constant::Word(Operand::Name(name, at))) => {
                return (None, Operand::Name(name, at.wrapping_add(offset)));
            }
            Some(Constant::Word(Operand::Frame(frame, at)))
                if is_immediate(offset) && is_immediate(at) =>
            {
                return (None, Operand::Frame(frame, at + offset));
            }
            _ => {}
        }
        // `lw $t0, table($t1)` reads well, and is short too unless a loop could hold the address.
        let once =
            self.level == Level::O0 || self.loops.depth(self.source) == 0 && self.uses[base] == 1;
        if let Some((a, b)) = self.ssa.as_binary(base, BinOp::Add).filter(|_| once) {
            for (object, index) in [(a, b), (b, a)] {
                if let Some(Constant::Word(Operand::Name(name, at))) = self.as_constant(object)
                    && self.is_unchanged_since(base)
                {
                    return (Some(self.reg(index)), Operand::Name(name, at.wrapping_add(offset)));
                }
            }
        }
        let (base, offset) = if is_immediate(offset) { (base, offset) } else { (address, extra) };
        (Some(self.reg(base)), Operand::Int(offset))
    }
}
