//! Branches on a comparison: `blt left, register-or-constant, label` and its kin.

use super::arithmetic::immediate_form;
use super::{Expansion, Relation};
use crate::asm::expr::Expr;
use crate::asm::operand::Operand;
use crate::isa::Op;
use crate::isa::register::{AT, ZERO};

impl Expansion {
    pub(super) fn branch(
        &mut self,
        relation: Relation,
        less: Op,
        left: u8,
        right: &Operand,
        target: &Operand,
    ) -> Option<()> {
        use Relation::*;
        let (holds, s, t) = match relation {
            Equal | NotEqual => (relation == Equal, self.in_register(right)?, left),
            Less | GreaterOrEqual => {
                self.less_than(less, left, right)?;
                (relation == GreaterOrEqual, AT, ZERO)
            }
            Greater | LessOrEqual => {
                let set_when_greater = self.order(relation, less, left, right)?;
                (set_when_greater == (relation == LessOrEqual), AT, ZERO)
            }
        };
        self.real(
            if holds { Op::Beq } else { Op::Bne },
            &[Operand::Integer(s), Operand::Integer(t), target.clone()],
        )
    }

    /// Sets `$at` if `left < right`.
    fn less_than(&mut self, less: Op, left: u8, right: &Operand) -> Option<()> {
        match right {
            Operand::Value(value) if value.signed().is_some() => {
                self.immediate(immediate_form(less)?, AT, left, value.clone())
            }
            _ => {
                let right = self.in_register(right)?;
                self.registers(less, AT, left, right);
            }
        }
        Some(())
    }

    /// Sets `$at` either if `left > right`, and returns true, or if `left <= right`, and returns false.
    fn order(&mut self, relation: Relation, less: Op, left: u8, right: &Operand) -> Option<bool> {
        // The largest value has no successor to compare with; both simulators get that case wrong.
        let bound = match right {
            Operand::Value(value) if less == Op::Slt => {
                value.constant().filter(|&bound| bound < i32::MAX.into() || self.style.is_strict)
            }
            _ => None,
        };
        match bound.map(Expr::Constant) {
            Some(bound) if !self.is_mars() => {
                self.less_than(less, left, &Operand::Value(bound.plus(1)))?
            }
            Some(bound) if bound.signed().is_none() => {
                self.load_wide(AT, &bound.plus(1));
                self.registers(less, AT, left, AT);
            }
            Some(bound) if relation == Relation::LessOrEqual => {
                self.immediate(Op::Addi, AT, left, Expr::Constant(-1));
                self.immediate(Op::Slti, AT, AT, bound);
            }
            _ => {
                let right = self.in_register(right)?;
                self.registers(less, AT, right, left);
                return Some(true);
            }
        }
        Some(false)
    }
}
