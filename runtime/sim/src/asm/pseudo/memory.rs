//! Pseudo-instructions that take an address in any form: `label`, `label+4($t0)`, `100000($t0)`, `($t0)`.

use super::{Expansion, Pseudo};
use crate::asm::expr::{Expr, Part};
use crate::asm::operand::Operand;
use crate::isa::Op;
use crate::isa::register::{AT, ZERO};

#[derive(Clone, Copy)]
enum Address<'a> {
    Register(u8),
    Offset(&'a Expr, Option<u8>),
    /// `%lo(x)(base)`, which one instruction always holds.
    Half(&'a Operand),
}

impl Expansion {
    pub(super) fn memory(
        &mut self,
        pseudo: Pseudo,
        register: &Operand,
        operand: &Operand,
    ) -> Option<()> {
        let address = match operand {
            Operand::Value(offset) => Address::Offset(offset, None),
            Operand::Based(None, base) => Address::Register(*base),
            Operand::Based(Some(offset), base) => match &**offset {
                Operand::Value(offset) => Address::Offset(offset, Some(*base)),
                _ => Address::Half(operand),
            },
            _ => return None,
        };
        match (pseudo, register) {
            (Pseudo::Access(op), _) => self.whole_access(op, register, address),
            (Pseudo::LoadAddress, &Operand::Integer(d)) => self.load_address(d, address),
            (Pseudo::AccessPair(op), &Operand::Integer(first @ ..31)) => {
                self.access(op, register, address, 0)?;
                self.access(op, &Operand::Integer(first + 1), address, 4)
            }
            (Pseudo::UnalignedWord(left, right), _) => {
                self.access(left, register, address, 3)?;
                self.access(right, register, address, 0)
            }
            (Pseudo::UnalignedLoad(upper), &Operand::Integer(d)) => {
                self.access(upper, register, address, 1)?;
                self.access(Op::Lbu, &Operand::Integer(AT), address, 0)?;
                self.shift(Op::Sll, d, d, 8);
                self.registers(Op::Or, d, d, AT);
                Some(())
            }
            (Pseudo::UnalignedStore, &Operand::Integer(value)) => {
                // Each byte is stored from the bottom of the register, which is rotated there and back.
                for (byte, wrapped, kept) in [(0, Op::Sll, Op::Srl), (1, Op::Srl, Op::Sll)] {
                    self.access(Op::Sb, register, address, byte)?;
                    self.shift(wrapped, AT, value, 24);
                    self.shift(kept, value, value, 8);
                    self.registers(Op::Or, value, value, AT);
                }
                Some(())
            }
            _ => None,
        }
    }

    fn is_short_label(&self, offset: &Expr) -> bool {
        self.style.is_compact && matches!(offset, Expr::Symbol(..) | Expr::Address(_))
    }

    /// A plain load or store, which has short forms that the parts of a compound one lack.
    fn whole_access(&mut self, op: Op, register: &Operand, address: Address) -> Option<()> {
        match (address, register) {
            (Address::Offset(label, base), _) if self.is_short_label(label) => {
                self.direct(op, register, label.clone(), base.unwrap_or(ZERO))
            }
            // Only `l.s` and its kin get here with a short offset and a base, and MARS has no short form of those.
            (Address::Offset(offset, base @ Some(_)), Operand::Float(_)) if self.is_mars() => {
                self.through_at(op, register, offset, base)
            }
            (Address::Offset(offset, base), _) if offset.signed().is_some() => {
                self.direct(op, register, offset.clone(), base.unwrap_or(ZERO))
            }
            (Address::Offset(offset, base), Operand::Integer(_)) if offset.unsigned().is_some() => {
                self.immediate(Op::Ori, AT, ZERO, offset.clone());
                self.add_base(base);
                self.direct(op, register, Expr::Constant(0), AT)
            }
            _ => self.access(op, register, address, 0),
        }
    }

    /// A load or store `distance` bytes past `address`.
    fn access(
        &mut self,
        op: Op,
        register: &Operand,
        address: Address,
        distance: i64,
    ) -> Option<()> {
        match address {
            Address::Register(base) => self.direct(op, register, Expr::Constant(distance), base),
            Address::Half(operand) if distance == 0 => {
                self.real(op, &[register.clone(), operand.clone()])
            }
            Address::Half(_) => None,
            Address::Offset(offset, base) => {
                let offset = offset.plus(distance);
                // MARS does not look at whether the sum still fits.
                let is_short = offset.signed().is_some() && (distance == 0 || !self.is_mars());
                match base.filter(|_| is_short) {
                    Some(base) => self.direct(op, register, offset, base),
                    None => self.through_at(op, register, &offset, base),
                }
            }
        }
    }

    fn through_at(
        &mut self,
        op: Op,
        register: &Operand,
        offset: &Expr,
        base: Option<u8>,
    ) -> Option<()> {
        self.immediate(Op::Lui, AT, ZERO, offset.part(Part::High));
        self.add_base(base);
        self.direct(op, register, offset.part(Part::Low), AT)
    }

    fn direct(&mut self, op: Op, register: &Operand, offset: Expr, base: u8) -> Option<()> {
        self.real(
            op,
            &[register.clone(), Operand::Based(Some(Box::new(Operand::Half(offset))), base)],
        )
    }

    fn add_base(&mut self, base: Option<u8>) {
        if let Some(base) = base {
            self.registers(Op::Addu, AT, AT, base);
        }
    }

    fn load_address(&mut self, d: u8, address: Address) -> Option<()> {
        match address {
            Address::Register(base) => self.immediate(Op::Addi, d, base, Expr::Constant(0)),
            Address::Offset(label, base) if self.is_short_label(label) => {
                self.immediate(Op::Addi, d, base.unwrap_or(ZERO), label.part(Part::Low))
            }
            Address::Offset(value, None) => self.load_immediate(d, value),
            Address::Offset(offset, Some(base)) if !self.is_mars() => {
                self.arithmetic(
                    Pseudo::Arithmetic(Op::Addu),
                    d,
                    base,
                    &Operand::Value(offset.clone()),
                )?;
            }
            Address::Offset(offset, Some(base)) => {
                match offset.unsigned() {
                    Some(_) => self.immediate(Op::Ori, AT, ZERO, offset.clone()),
                    None => self.load_wide(AT, offset),
                }
                self.registers(Op::Add, d, base, AT);
            }
            Address::Half(_) => return None,
        }
        Some(())
    }
}
