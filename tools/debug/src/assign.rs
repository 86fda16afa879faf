//! Works out what an assignment writes, and where.

use hirc_sim::Register;

use crate::command::Style;
use crate::error::{Error, Result};
use crate::evaluate::{BitField, Context};
use crate::syntax::{self, Expr};
use crate::timeline::Change;
use crate::value::{Form, Type, Value};
use crate::variables::{Cell, Variable, Whereabouts};

const ZERO: Register = Register::Integer(0);

impl Context<'_> {
    /// The changes that make `target` hold `value`, which is converted as in C.
    pub fn assign(&self, style: Style, target: &str, value: &str) -> Result<Vec<Change>> {
        let target = syntax::parse(target, self.scope())?.expr;
        let old = self.evaluate_sized(&target, style)?;
        let bits = self.convert(&self.value_of(value)?, &old.ty)?;
        match (&target, old.form) {
            (_, Form::At(address)) => Ok(vec![self.store(address, old.ty.size(), bits)?]),
            (&Expr::Register(register), _)
            | (
                &Expr::Variable(Variable {
                    whereabouts: Whereabouts::In(Cell::Register(register)),
                    ..
                }),
                _,
            ) => {
                let mut changes = vec![self.load(register, bits as u32)?];
                if let (Register::Float(number), 8) = (register, old.ty.size()) {
                    changes.push(self.load(Register::Float(number | 1), (bits >> 32) as u32)?);
                }
                Ok(changes)
            }
            (&Expr::Variable(Variable { whereabouts: Whereabouts::Split(low, high), .. }), _) => {
                Ok(vec![
                    self.put_word(low, bits as u32)?,
                    self.put_word(high, (bits >> 32) as u32)?,
                ])
            }
            (Expr::Field(record, name), _) => {
                let (address, field) = self.find_field(self.evaluate(record)?, name)?;
                let BitField { address, size, shift, width } = BitField::of(address, field);
                let mask = u64::MAX >> (64 - width.clamp(1, 64)) << shift;
                let merged = self.read(address, size)? & !mask | bits << shift & mask;
                Ok(vec![self.store(address, size, merged)?])
            }
            _ => Err(Error::Operand("only a variable, a register or memory can be changed")),
        }
    }

    /// The bits of `value` as a `ty`. A small integer is extended, since a register holds it so.
    fn convert(&self, value: &Value, ty: &Type) -> Result<u64> {
        match ty {
            Type::Float { size } => self.bits(&Value::real(*size, self.real(value)?)),
            Type::Pointer(_) | Type::Reference(_) => self.address(value).map(u64::from),
            Type::Int { .. } | Type::Label => {
                Ok(self.integer(&Value::integer(ty.clone(), self.integer(value)?))? as u64)
            }
            Type::Array(..) | Type::Record { .. } => {
                Err(Error::Operand("change one element or field at a time"))
            }
            Type::Opaque => Err(Error::Operand("code cannot be changed")),
        }
    }

    fn put_word(&self, cell: Cell, word: u32) -> Result<Change> {
        match cell {
            Cell::Register(register) => self.load(register, word),
            _ => self.store(self.cell(cell, Type::INT)?.place()?, 4, word.into()),
        }
    }

    fn store(&self, address: u32, size: u32, bits: u64) -> Result<Change> {
        let mut addresses = (0..size).map(|offset| address.wrapping_add(offset));
        match addresses.find(|&address| !self.machine.can_store(address)) {
            Some(address) => Err(Error::ReadOnly(address)),
            None => Ok(Change::Memory(address, bits.to_le_bytes()[..size as usize].into())),
        }
    }

    fn load(&self, register: Register, bits: u32) -> Result<Change> {
        match register {
            ZERO => Err(Error::Operand("`$zero` is always 0")),
            Register::Pc if self.frame > 0 => {
                Err(Error::Operand("a caller's `$pc` cannot be changed"))
            }
            Register::Pc => self.map.instruction(bits).map(|_| Change::Register(register, bits)),
            Register::Integer(_) | Register::Float(_) if self.frame > 0 => {
                Ok(Change::CallersRegister(self.depth() + 1, register, bits))
            }
            _ => Ok(Change::Register(register, bits)),
        }
    }
}
