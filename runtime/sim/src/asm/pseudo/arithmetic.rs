//! Pseudo-instructions that compute: `op d, s, register-or-constant`.

use super::{Expansion, Pseudo, Relation};
use crate::asm::Flavor;
use crate::asm::expr::Expr;
use crate::asm::operand::Operand;
use crate::isa::register::{AT, ZERO};
use crate::isa::{Inst, Op};

impl Expansion {
    pub(super) fn arithmetic(
        &mut self,
        pseudo: Pseudo,
        d: u8,
        s: u8,
        last: &Operand,
    ) -> Option<()> {
        match (pseudo, last) {
            (Pseudo::Arithmetic(op), Operand::Value(value)) => self.with_constant(op, d, s, value),
            (Pseudo::Arithmetic(op), Operand::Half(_)) => {
                self.real(
                    immediate_form(op)?,
                    &[Operand::Integer(d), Operand::Integer(s), last.clone()],
                )?;
            }
            (Pseudo::Arithmetic(op), &Operand::Integer(t)) => self.registers(op, d, s, t),
            (Pseudo::Shift(op), &Operand::Integer(amount)) => self.registers(op, d, amount, s),
            (Pseudo::Shift(op), Operand::Value(amount)) => {
                self.shift(fixed_shift(op), d, s, shift_amount(amount)?)
            }
            (Pseudo::RotateLeft | Pseudo::RotateRight, _) => {
                self.rotate(pseudo == Pseudo::RotateLeft, d, s, last)?
            }
            (Pseudo::Set(relation, less), _) => {
                let t = self.in_register(last)?;
                self.set(relation, less, d, s, t);
            }
            (Pseudo::Product, _) => {
                let t = self.in_register(last)?;
                self.registers(Op::Multu, 0, s, t);
                self.registers(Op::Mflo, d, 0, 0);
            }
            (Pseudo::CheckedProduct(op), _) => {
                let t = self.in_register(last)?;
                self.checked_product(op, d, s, t);
            }
            // This is how compilers write the real instruction.
            (Pseudo::Divide(op, _), &Operand::Integer(t)) if d == ZERO && !self.is_mars() => {
                self.registers(op, 0, s, t)
            }
            (Pseudo::Divide(op, result), _) => {
                let t = self.in_register(last)?;
                if matches!(last, Operand::Integer(_)) {
                    self.break_unless(Op::Bne, t, ZERO);
                }
                self.registers(op, 0, s, t);
                self.registers(result, d, 0, 0);
            }
            _ => return None,
        }
        Some(())
    }

    fn with_constant(&mut self, op: Op, d: u8, s: u8, value: &Expr) {
        let negated = value
            .constant()
            .map(|number| Expr::Constant(-number))
            .filter(|negated| negated.signed().is_some());
        let fits = match op {
            Op::And | Op::Or | Op::Xor => value.unsigned().is_some(),
            // MARS has only a 32-bit form of `addu` with a constant.
            Op::Addu if self.is_mars() => false,
            _ => value.signed().is_some(),
        };
        match (op, immediate_form(op), negated) {
            (_, Some(short), _) if fits => return self.immediate(short, d, s, value.clone()),
            (Op::Sub, _, Some(negated)) if !self.is_mars() => {
                return self.immediate(Op::Addi, d, s, negated);
            }
            (Op::Subu, _, Some(negated)) if !self.is_mars() => {
                return self.immediate(Op::Addiu, d, s, negated);
            }
            _ if !self.is_mars() => self.load_immediate(AT, value),
            (Op::Sub | Op::Mul | Op::Nor, ..) if fits => {
                self.immediate(Op::Addi, AT, ZERO, value.clone())
            }
            _ => self.load_wide(AT, value),
        }
        self.registers(op, d, s, AT);
    }

    pub(super) fn absolute(&mut self, d: u8, s: u8) {
        self.shift(Op::Sra, AT, s, 31);
        self.registers(Op::Xor, d, AT, s);
        self.registers(Op::Subu, d, d, AT);
    }

    fn rotate(&mut self, left: bool, d: u8, s: u8, amount: &Operand) -> Option<()> {
        let (toward, back) = if left { (Op::Sllv, Op::Srlv) } else { (Op::Srlv, Op::Sllv) };
        // A compiler means the single instruction, and may put it in a delay slot.
        if !left && self.style.flavor == Flavor::Gnu {
            return self.arithmetic(Pseudo::Shift(Op::Rotrv), d, s, amount);
        }
        match amount {
            &Operand::Integer(amount) => {
                self.registers(Op::Subu, AT, ZERO, amount);
                self.registers(back, AT, AT, s);
                self.registers(toward, d, amount, s);
            }
            Operand::Value(amount) => {
                let amount = shift_amount(amount)?;
                self.shift(fixed_shift(back), AT, s, (32 - amount) % 32);
                self.shift(fixed_shift(toward), d, s, amount);
            }
            _ => return None,
        }
        self.registers(Op::Or, d, d, AT);
        Some(())
    }

    fn set(&mut self, relation: Relation, less: Op, d: u8, s: u8, t: u8) {
        match relation {
            Relation::Equal | Relation::NotEqual => self.registers(Op::Subu, d, s, t),
            Relation::Less | Relation::GreaterOrEqual => self.registers(less, d, s, t),
            Relation::Greater | Relation::LessOrEqual => self.registers(less, d, t, s),
        }
        match relation {
            Relation::Less | Relation::Greater => {}
            Relation::NotEqual => self.registers(Op::Sltu, d, ZERO, d),
            Relation::Equal => {
                self.immediate(Op::Ori, AT, ZERO, Expr::Constant(1));
                self.registers(Op::Sltu, d, d, AT);
            }
            Relation::LessOrEqual | Relation::GreaterOrEqual => {
                self.immediate(Op::Ori, AT, ZERO, Expr::Constant(1));
                self.registers(Op::Subu, d, AT, d);
            }
        }
    }

    /// The product fits if HI is only the extension of LO.
    fn checked_product(&mut self, op: Op, d: u8, s: u8, t: u8) {
        self.registers(op, 0, s, t);
        self.registers(Op::Mfhi, AT, 0, 0);
        if op == Op::Mult {
            self.registers(Op::Mflo, d, 0, 0);
            self.shift(Op::Sra, d, d, 31);
        }
        self.break_unless(Op::Beq, AT, if op == Op::Mult { d } else { ZERO });
        self.registers(Op::Mflo, d, 0, 0);
    }

    /// A branch over a `break`.
    fn break_unless(&mut self, op: Op, s: u8, t: u8) {
        let length = self.insts.len() as u32 + 2 + u32::from(self.style.delayed);
        self.plain(Inst { op, d: 0, s, t, imm: self.style.here + 4 * length });
        if self.style.delayed {
            self.plain(Inst::NOP);
        }
        self.plain(Inst::new(Op::Break));
    }
}

pub fn immediate_form(op: Op) -> Option<Op> {
    Some(match op {
        Op::Add => Op::Addi,
        Op::Addu => Op::Addiu,
        Op::And => Op::Andi,
        Op::Or => Op::Ori,
        Op::Xor => Op::Xori,
        Op::Slt => Op::Slti,
        Op::Sltu => Op::Sltiu,
        _ => return None,
    })
}

fn fixed_shift(variable: Op) -> Op {
    match variable {
        Op::Sllv => Op::Sll,
        Op::Srlv => Op::Srl,
        Op::Srav => Op::Sra,
        _ => Op::Rotr,
    }
}

fn shift_amount(amount: &Expr) -> Option<u32> {
    amount.unsigned().filter(|&amount| amount < 32).map(u32::from)
}
