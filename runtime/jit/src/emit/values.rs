//! Small pieces of IR. Constants are folded here, since Cranelift's own optimiser takes too long.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, Inst, InstBuilder, InstructionData, MemFlags, Opcode, Type, Value,
};

use super::Emitter;

/// For an access that is aligned and cannot fail.
pub const CHECKED: MemFlags = MemFlags::trusted();

impl Emitter<'_> {
    pub(super) fn word(&mut self, value: u32) -> Value {
        self.ins().iconst(I32, i64::from(value))
    }

    pub(super) fn wide(&mut self, value: impl Into<i64>) -> Value {
        self.ins().iconst(I64, value.into())
    }

    pub(super) fn load_state(&mut self, ty: Type, offset: usize) -> Value {
        let state = self.state;
        self.ins().load(ty, CHECKED, state, offset as i32)
    }

    pub(super) fn store_state(&mut self, offset: usize, value: Value) {
        let state = self.state;
        self.ins().store(CHECKED, value, state, offset as i32);
    }

    fn definition(&self, value: Value) -> Option<InstructionData> {
        let dfg = &self.cursor.func.dfg;
        dfg.value_def(value).inst().map(|inst| dfg.insts[inst])
    }

    pub(super) fn constant(&self, value: Value) -> Option<u32> {
        match self.definition(value)? {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as u32),
            _ => None,
        }
    }

    /// The condition that `value` is the 1 or 0 of, if it is.
    pub(super) fn comparison(&self, value: Value) -> Option<Value> {
        let InstructionData::Unary { opcode: Opcode::Uextend, arg } = self.definition(value)?
        else {
            return None;
        };
        matches!(self.definition(arg)?, InstructionData::IntCompare { .. }).then_some(arg)
    }

    /// Works a comparison or a wide product out again. Often only exits need those, and if they
    /// have their own, the usual path need not have one.
    pub(super) fn recompute(&mut self, value: Value) -> Value {
        match self.definition(value) {
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                self.ins().icmp(cond, left, right)
            }
            Some(InstructionData::Unary { opcode: Opcode::Uextend, arg })
                if self.comparison(value).is_some() =>
            {
                let holds = self.recompute(arg);
                self.ins().uextend(I32, holds)
            }
            Some(InstructionData::Unary { opcode: Opcode::Sextend, arg })
                if self.is_wide(value) =>
            {
                self.ins().sextend(I64, arg)
            }
            Some(InstructionData::Binary { opcode: Opcode::Imul, args }) if self.is_wide(value) => {
                let [left, right] = args.map(|it| self.recompute(it));
                self.ins().imul(left, right)
            }
            _ => value,
        }
    }

    fn is_wide(&self, value: Value) -> bool {
        self.cursor.func.dfg.value_type(value) == I64
    }

    /// `value` as another one plus a constant.
    pub(super) fn as_sum(&self, value: Value) -> (Value, u32) {
        self.sums.get(&value).copied().unwrap_or((value, 0))
    }

    /// A sum that is used at once, and then no more.
    pub(super) fn offset(&mut self, value: Value, addend: u32) -> Value {
        let constant = self.word(addend);
        if addend == 0 { value } else { self.ins().iadd(value, constant) }
    }

    /// A sum for one of the program's registers.
    pub(super) fn plus(&mut self, value: Value, addend: u32) -> Value {
        match self.constant(value) {
            _ if addend == 0 => value,
            Some(known) => self.word(known.wrapping_add(addend)),
            None => {
                // Cranelift would fold a sum into the sums that use it, and so keep `value` in a register too.
                let (constant, (root, offset)) =
                    (self.word(addend.wrapping_neg()), self.as_sum(value));
                let sum = self.ins().isub(value, constant);
                self.sums.insert(sum, (root, offset.wrapping_add(addend)));
                sum
            }
        }
    }

    pub(super) fn masked(&mut self, value: Value, mask: u32) -> Value {
        let mask = self.word(mask);
        self.ins().band(value, mask)
    }

    pub(super) fn compare_with(&mut self, condition: IntCC, value: Value, constant: u32) -> Value {
        let constant = self.word(constant);
        self.ins().icmp(condition, value, constant)
    }

    /// Something that is zero just when `value` is, and as quick as can be to branch on.
    pub(super) fn truth(&self, value: Value) -> Value {
        self.comparison(value).unwrap_or(value)
    }

    /// Branches on `condition`. Cranelift lays the second target of a branch out next, and that is `next`.
    pub(super) fn branch_on(
        &mut self,
        condition: Value,
        if_true: Block,
        if_false: Block,
        next: Block,
    ) -> Inst {
        let opposite = match self.definition(condition) {
            _ if next == if_false => None,
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                Some(self.ins().icmp(cond.complement(), left, right))
            }
            Some(InstructionData::FloatCompare { .. }) => None,
            _ => Some(self.is_zero(condition)),
        };
        match opposite {
            Some(opposite) => self.ins().brif(opposite, if_false, &[], if_true, &[]),
            None => self.ins().brif(condition, if_true, &[], if_false, &[]),
        }
    }

    pub(super) fn is_zero(&mut self, value: Value) -> Value {
        let ty = self.cursor.func.dfg.value_type(value);
        let zero = self.ins().iconst(ty, 0);
        self.ins().icmp(IntCC::Equal, value, zero)
    }

    /// `old`, with the bits of `mask` taken from `new`.
    pub(super) fn merge(&mut self, old: Value, new: Value, mask: Value) -> Value {
        let (kept, taken) = (self.ins().band_not(old, mask), self.ins().band(new, mask));
        self.ins().bor(kept, taken)
    }

    /// The same bits as another type.
    pub(super) fn cast(&mut self, ty: Type, value: Value) -> Value {
        let source = match self.definition(value) {
            Some(InstructionData::LoadNoOffset { opcode: Opcode::Bitcast, arg, .. }) => arg,
            _ => value,
        };
        let fitting =
            [value, source].into_iter().find(|&it| self.cursor.func.dfg.value_type(it) == ty);
        fitting.unwrap_or_else(|| self.ins().bitcast(ty, MemFlags::new(), value))
    }
}
