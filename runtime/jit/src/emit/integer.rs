//! Integer arithmetic. The simulator's `execute.rs` says what each instruction means.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use hirc_sim::accelerate::{Inst, Op};

use super::Emitter;
use crate::slot::Slot;

impl Emitter<'_> {
    /// Writes `inst` if it is an integer instruction, and returns whether it is.
    pub(super) fn integer_operation(&mut self, inst: Inst) -> bool {
        use Op::*;
        let Inst { op, d, s, t, imm } = inst;
        let result = match op {
            Sll | Srl | Sra | Rotr => {
                let (value, amount) = (self.integer(t), self.word(imm % 32));
                if imm % 32 == 0 { value } else { self.shift(op, value, amount) }
            }
            Sllv | Srlv | Srav | Rotrv => {
                let (value, amount) = (self.integer(t), self.integer(s));
                self.shift(op, value, amount)
            }
            Add | Addu | Sub | Subu | And | Or | Xor | Nor | Slt | Sltu | Mul => {
                let (left, right) = (self.integer(s), self.integer(t));
                self.binary(op, left, right)
            }
            Addi | Addiu | Andi | Ori | Xori | Slti | Sltiu => {
                let (left, right) = (self.integer(s), self.word(imm));
                self.binary(op, left, right)
            }
            Lui => self.word(imm << 16),
            Movz | Movn | Movf | Movt => {
                let (new, old) = (self.integer(s), self.integer(d));
                self.choose(inst, new, old)
            }
            Clz | Clo | Seb | Seh | Wsbh | Ext | Ins => self.bit_operation(inst),
            Mfhi => self.get(Slot::HI),
            Mflo => self.get(Slot::LO),
            _ => return self.effect(inst),
        };
        self.set_integer(d, result);
        true
    }

    /// The same for the instructions with no ordinary result.
    fn effect(&mut self, Inst { op, s, t, imm, .. }: Inst) -> bool {
        use Op::*;
        match op {
            Mthi | Mtlo => {
                let value = self.integer(s);
                self.set(if op == Mthi { Slot::HI } else { Slot::LO }, value);
            }
            Mult | Multu | Madd | Maddu | Msub | Msubu => {
                let (left, right) = (self.integer(s), self.integer(t));
                self.multiply(op, left, right);
            }
            Div | Divu => {
                let (left, right) = (self.integer(s), self.integer(t));
                self.divide(op, left, right);
            }
            Teq | Tne | Tge | Tgeu | Tlt | Tltu | Teqi | Tnei | Tgei | Tgeiu | Tlti | Tltiu => {
                let is_pair = matches!(op, Teq | Tne | Tge | Tgeu | Tlt | Tltu);
                let (left, right) =
                    (self.integer(s), if is_pair { self.integer(t) } else { self.word(imm) });
                let condition = match op {
                    Teq | Teqi => IntCC::Equal,
                    Tne | Tnei => IntCC::NotEqual,
                    Tge | Tgei => IntCC::SignedGreaterThanOrEqual,
                    Tgeu | Tgeiu => IntCC::UnsignedGreaterThanOrEqual,
                    Tlt | Tlti => IntCC::SignedLessThan,
                    _ => IntCC::UnsignedLessThan,
                };
                let traps = self.ins().icmp(condition, left, right);
                self.guard(traps);
            }
            _ => return false,
        }
        true
    }

    fn shift(&mut self, op: Op, value: Value, amount: Value) -> Value {
        match op {
            Op::Sll | Op::Sllv => self.ins().ishl(value, amount),
            Op::Srl | Op::Srlv => self.ins().ushr(value, amount),
            Op::Sra | Op::Srav => self.ins().sshr(value, amount),
            _ => self.ins().rotr(value, amount),
        }
    }

    fn binary(&mut self, op: Op, left: Value, right: Value) -> Value {
        use Op::*;
        match (op, self.constant(left), self.constant(right)) {
            (Add | Addi, _, Some(addend)) => self.checked_plus(left, addend),
            (Add, Some(addend), _) => self.checked_plus(right, addend),
            (Addu | Addiu, _, Some(addend)) => self.plus(left, addend),
            (Addu, Some(addend), _) => self.plus(right, addend),
            (Or | Ori, Some(left), Some(right)) => self.word(left | right),
            (Add | Sub, ..) => {
                let (result, overflows) = match op {
                    Add => self.ins().sadd_overflow(left, right),
                    _ => self.ins().ssub_overflow(left, right),
                };
                self.guard(overflows);
                result
            }
            (Addu, ..) => self.ins().iadd(left, right),
            (Subu, ..) => self.ins().isub(left, right),
            (And | Andi, ..) => self.ins().band(left, right),
            (Or | Ori, ..) => self.ins().bor(left, right),
            (Xor | Xori, ..) => self.ins().bxor(left, right),
            (Nor, ..) => {
                let either = self.ins().bor(left, right);
                self.ins().bnot(either)
            }
            (Mul, ..) => {
                self.multiply(Mult, left, right);
                // If HI and LO are to be replaced, the wide product may never be needed.
                if self.replaced.contains(Slot::LO) {
                    self.ins().imul(left, right)
                } else {
                    self.get(Slot::LO)
                }
            }
            _ => {
                let is_signed = matches!(op, Slt | Slti);
                let condition =
                    if is_signed { IntCC::SignedLessThan } else { IntCC::UnsignedLessThan };
                let holds = self.ins().icmp(condition, left, right);
                self.ins().uextend(I32, holds)
            }
        }
    }

    /// With a constant, a signed sum overflows just when the other operand is past a bound.
    fn checked_plus(&mut self, value: Value, addend: u32) -> Value {
        let known =
            self.constant(value).and_then(|known| (known as i32).checked_add(addend as i32));
        if addend != 0 && known.is_none() {
            let (condition, bound) = match addend as i32 {
                ..0 => (IntCC::SignedLessThan, i32::MIN),
                _ => (IntCC::SignedGreaterThan, i32::MAX),
            };
            let overflows =
                self.compare_with(condition, value, (bound as u32).wrapping_sub(addend));
            self.guard(overflows);
        }
        self.plus(value, addend)
    }

    fn multiply(&mut self, op: Op, left: Value, right: Value) {
        let [left, right] = [left, right].map(|value| match op {
            Op::Mult | Op::Madd | Op::Msub => self.ins().sextend(I64, value),
            _ => self.ins().uextend(I64, value),
        });
        let mut result = self.ins().imul(left, right);
        if !matches!(op, Op::Mult | Op::Multu) {
            let old = self.get(Slot::HI_LO);
            result = match op {
                Op::Madd | Op::Maddu => self.ins().iadd(old, result),
                _ => self.ins().isub(old, result),
            };
        }
        self.set(Slot::HI_LO, result);
    }

    /// The host traps on a divisor of 0, and may on one of -1, so those are left to the interpreter.
    fn divide(&mut self, op: Op, left: Value, right: Value) {
        let is_signed = op == Op::Div;
        if self.constant(right).is_none_or(|divisor| divisor == 0 || divisor == u32::MAX) {
            let shifted = self.offset(right, is_signed.into());
            let is_awkward =
                self.compare_with(IntCC::UnsignedLessThanOrEqual, shifted, is_signed.into());
            self.guard(is_awkward);
        }
        let quotient =
            if is_signed { self.ins().sdiv(left, right) } else { self.ins().udiv(left, right) };
        let whole = self.ins().imul(quotient, right);
        let remainder = self.ins().isub(left, whole);
        self.set(Slot::LO, quotient);
        self.set(Slot::HI, remainder);
    }

    fn bit_operation(&mut self, inst: Inst) -> Value {
        let value = self.integer(if matches!(inst.op, Op::Seb | Op::Seh | Op::Wsbh) {
            inst.t
        } else {
            inst.s
        });
        let (position, width) = inst.bit_field();
        let ones = ((1u64 << width) - 1) as u32;
        match inst.op {
            Op::Clz => self.ins().clz(value),
            Op::Clo => {
                let inverse = self.ins().bnot(value);
                self.ins().clz(inverse)
            }
            Op::Seb | Op::Seh => {
                let narrow = self.ins().ireduce(if inst.op == Op::Seb { I8 } else { I16 }, value);
                self.ins().sextend(I32, narrow)
            }
            Op::Wsbh => {
                let reversed = self.ins().bswap(value);
                self.ins().rotr_imm(reversed, 16)
            }
            Op::Ext => {
                let lowered = self.ins().ushr_imm(value, i64::from(position));
                self.masked(lowered, ones)
            }
            _ => {
                let (old, mask) = (self.integer(inst.d), self.word(ones << position));
                let raised = self.ins().ishl_imm(value, i64::from(position));
                self.merge(old, raised, mask)
            }
        }
    }

    /// The result of any conditional move.
    pub(super) fn choose(&mut self, inst: Inst, new: Value, old: Value) -> Value {
        use Op::*;
        let condition = if matches!(inst.op, Movf | MovfS | MovfD | Movt | MovtS | MovtD) {
            self.flag(inst.t)
        } else {
            let tested = self.integer(inst.t);
            self.truth(tested)
        };
        match inst.op {
            Movn | MovnS | MovnD | Movt | MovtS | MovtD => self.ins().select(condition, new, old),
            _ => self.ins().select(condition, old, new),
        }
    }
}
