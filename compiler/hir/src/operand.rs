//! Variables, constants and the other things that an instruction can read.

use crate::{GlobalId, LocalId, ParamId, SlotId, Symbol, TempId, Type};

/// A variable. Locals, temporaries and globals start at 0. None has an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    /// `@0_name`
    Local(LocalId),
    /// `&0`
    Temp(TempId),
    /// `%0_name`
    Param(ParamId),
    /// `$0_name`, always an `I32`.
    Global(GlobalId),
}

/// A constant. Floats are kept as their bits, so that constants can be compared and hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Const {
    /// `5`
    I32(i32),
    /// Extension: `5L`.
    I64(i64),
    /// Extension: `1.5f`.
    F32(u32),
    /// Extension: `1.5`.
    F64(u64),
}

impl Const {
    pub fn ty(self) -> Type {
        match self {
            Const::I32(_) => Type::I32,
            Const::I64(_) => Type::I64,
            Const::F32(_) => Type::F32,
            Const::F64(_) => Type::F64,
        }
    }

    /// The constant's bits, with zeros above them.
    pub fn bits(self) -> u64 {
        match self {
            Const::I32(n) => u64::from(n as u32),
            Const::I64(n) => n as u64,
            Const::F32(bits) => bits.into(),
            Const::F64(bits) => bits,
        }
    }

    /// The constant of a type that has these low bits.
    pub fn from_bits(ty: Type, bits: u64) -> Const {
        match ty {
            Type::I32 => Const::I32(bits as i32),
            Type::I64 => Const::I64(bits as i64),
            Type::F32 => Const::F32(bits as u32),
            Type::F64 => Const::F64(bits),
        }
    }

    pub fn zero(ty: Type) -> Const {
        Const::from_bits(ty, 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    Const(Const),
    /// Extension: the address of a symbol, `^name`, or of a string, `?0`.
    Symbol(Symbol),
    /// Extension: the address of a frame slot, `!0_name`.
    Slot(SlotId),
}

impl From<Var> for Operand {
    fn from(var: Var) -> Operand {
        Operand::Var(var)
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Operand {
        Operand::Const(Const::I32(value))
    }
}
