//! Floating point. The simulator's `float.rs` says what each instruction means.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I32};
use cranelift_codegen::ir::{InstBuilder, Value};
use hirc_sim::accelerate::{Bank, FCSR, Inst, Op, Role, flag_bit};

use super::Emitter;
use crate::slot::Slot;

/// The floating-point register that `inst` names in `role`.
fn slot(inst: Inst, role: Role) -> Slot {
    match inst.registers().find(|&(_, it, _)| it == role) {
        Some((Bank::Double, _, number)) => Slot::double(number),
        _ => Slot::single(inst.get(role)),
    }
}

impl Emitter<'_> {
    pub(super) fn float_operation(&mut self, inst: Inst) {
        use Op::*;
        let Inst { op, d, s, t, .. } = inst;
        match op {
            Mfc1 | Mfhc1 => {
                let value = self.get(Slot::single(s | u8::from(op == Mfhc1)));
                let bits = self.cast(I32, value);
                self.set_integer(d, bits);
            }
            Mtc1 | Mthc1 => {
                let bits = self.integer(t);
                let value = self.cast(F32, bits);
                self.set(Slot::single(d | u8::from(op == Mthc1)), value);
            }
            Cfc1 => {
                let bits = if s == FCSR { self.get(Slot::FCSR) } else { self.word(0) };
                self.set_integer(d, bits);
            }
            Ctc1 if d == FCSR => {
                let bits = self.integer(t);
                self.set(Slot::FCSR, bits);
                self.cache.flag = None;
            }
            Ctc1 => {}
            CompareS | CompareD => self.compare(inst),
            _ => {
                let result = self.compute(inst);
                self.set(slot(inst, Role::D), result);
            }
        }
    }

    fn compute(&mut self, inst: Inst) -> Value {
        use Op::*;
        let s = self.get(slot(inst, Role::S));
        match inst.op {
            AddS | AddD | SubS | SubD | MulS | MulD | DivS | DivD => {
                let t = self.get(slot(inst, Role::T));
                self.arithmetic(inst.op, s, t)
            }
            MaddS | MaddD | MsubS | MsubD | NmaddS | NmaddD | NmsubS | NmsubD => {
                let (t, addend) =
                    (self.get(slot(inst, Role::T)), self.get(slot(inst, Role::Addend)));
                let product = self.arithmetic(MulS, s, t);
                let adds = matches!(inst.op, MaddS | MaddD | NmaddS | NmaddD);
                let sum = self.arithmetic(if adds { AddS } else { SubS }, product, addend);
                if matches!(inst.op, MaddS | MaddD | MsubS | MsubD) {
                    sum
                } else {
                    self.ins().fneg(sum)
                }
            }
            SqrtS | SqrtD => self.ins().sqrt(s),
            AbsS | AbsD => self.ins().fabs(s),
            NegS | NegD => self.ins().fneg(s),
            MovS | MovD => s,
            MovfS | MovfD | MovtS | MovtD | MovzS | MovzD | MovnS | MovnD => {
                let old = self.get(slot(inst, Role::D));
                self.choose(inst, s, old)
            }
            CvtSD => self.ins().fdemote(F32, s),
            CvtDS => self.ins().fpromote(F64, s),
            CvtSW | CvtDW => {
                let whole = self.cast(I32, s);
                self.ins().fcvt_from_sint(if inst.op == CvtSW { F32 } else { F64 }, whole)
            }
            CvtWS | CvtWD => {
                let whole = self.ins().fcvt_to_sint_sat(I32, s);
                self.cast(F32, whole)
            }
            RoundWS | TruncWS | CeilWS | FloorWS => {
                let double = self.ins().fpromote(F64, s);
                self.round(inst.op, double)
            }
            RoundWD | TruncWD | CeilWD | FloorWD => self.round(inst.op, s),
            op => unreachable!("`{}` is left to the interpreter", op.name()),
        }
    }

    fn arithmetic(&mut self, op: Op, left: Value, mut right: Value) -> Value {
        use Op::*;
        if matches!(op, AddS | AddD | MulS | MulD) && left != right {
            // Of two NaNs the result is the left one, whichever way round Cranelift takes them.
            let is_nan = self.ins().fcmp(FloatCC::Unordered, left, left);
            right = self.ins().select(is_nan, left, right);
        }
        match op {
            AddS | AddD => self.ins().fadd(left, right),
            SubS | SubD => self.ins().fsub(left, right),
            MulS | MulD => self.ins().fmul(left, right),
            _ => self.ins().fdiv(left, right),
        }
    }

    /// What does not fit in a word becomes the largest one, whatever its sign.
    fn round(&mut self, op: Op, double: Value) -> Value {
        let whole = match op {
            Op::RoundWS | Op::RoundWD => self.ins().nearest(double),
            Op::CeilWS | Op::CeilWD => self.ins().ceil(double),
            Op::FloorWS | Op::FloorWD => self.ins().floor(double),
            _ => double,
        };
        let too_low = self.ins().f64const(f64::from(i32::MIN) - 1.0);
        let is_high_enough = self.ins().fcmp(FloatCC::GreaterThan, whole, too_low);
        let (clamped, largest) =
            (self.ins().fcvt_to_sint_sat(I32, whole), self.word(i32::MAX as u32));
        let word = self.ins().select(is_high_enough, clamped, largest);
        self.cast(F32, word)
    }

    fn compare(&mut self, inst: Inst) {
        let (left, right) = (self.get(slot(inst, Role::S)), self.get(slot(inst, Role::T)));
        // Bit 0 of the condition admits unordered operands, bit 1 equal ones, and bit 2 a lesser left one.
        let mut holds = match inst.imm >> 1 & 3 {
            0 => self.ins().iconst(I8, 0),
            1 => self.ins().fcmp(FloatCC::Equal, left, right),
            2 => self.ins().fcmp(FloatCC::LessThan, left, right),
            _ => self.ins().fcmp(FloatCC::LessThanOrEqual, left, right),
        };
        if inst.imm & 1 == 1 {
            let is_unordered = self.ins().fcmp(FloatCC::Unordered, left, right);
            holds = self.ins().bor(holds, is_unordered);
        }
        let (old, bit) = (self.get(Slot::FCSR), flag_bit(inst.d));
        let (others, flag) = (self.masked(old, !bit), self.ins().uextend(I32, holds));
        let flag = self.ins().ishl_imm(flag, i64::from(bit.trailing_zeros()));
        let new = self.ins().bor(others, flag);
        self.set(Slot::FCSR, new);
        self.cache.flag = Some((inst.d, holds));
    }

    /// A value that is zero just when a condition flag is clear.
    pub(super) fn flag(&mut self, number: u8) -> Value {
        match self.cache.flag {
            Some((last, holds)) if last == number => holds,
            _ => {
                let flags = self.get(Slot::FCSR);
                self.masked(flags, flag_bit(number))
            }
        }
    }
}
