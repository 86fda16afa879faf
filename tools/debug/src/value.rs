//! The types and values of expressions.

use std::rc::Rc;

use hirc_hir::debug::{Info, SourceType, TypeId};

use crate::error::{Error, Result};

#[derive(Clone, PartialEq)]
pub enum Type {
    Int {
        size: u32,
        signed: bool,
    },
    Float {
        size: u32,
    },
    Pointer(Rc<Type>),
    /// Only a variable or field has this type. Its value is the object that it refers to.
    Reference(Rc<Type>),
    Array(Rc<Type>, Option<u32>),
    /// Its fields are looked up when needed, because they may lead back to it.
    Record {
        id: TypeId,
        size: u32,
    },
    /// A label in a data segment. It reads as the word there, and can be indexed as an array of words.
    Label,
    /// Code, or `void`: only its address means anything.
    Opaque,
}

impl Type {
    pub const INT: Self = Self::Int { size: 4, signed: true };
    pub const DOUBLE: Self = Self::Float { size: 8 };

    pub fn of(info: &Info, id: TypeId) -> Self {
        match info.types[id] {
            SourceType::Int { size, signed } => Self::Int { size, signed },
            SourceType::Float { size } => Self::Float { size },
            SourceType::Pointer(target) => Self::Pointer(Self::of(info, target).into()),
            SourceType::Reference(target) => Self::Reference(Self::of(info, target).into()),
            SourceType::Array { element, length } => {
                Self::Array(Self::of(info, element).into(), length)
            }
            SourceType::Record { size, .. } => Self::Record { id, size },
            SourceType::Opaque => Self::Opaque,
        }
    }

    pub fn size(&self) -> u32 {
        match self {
            Self::Int { size, .. } | Self::Float { size } | Self::Record { size, .. } => *size,
            Self::Array(element, Some(length)) => element.size().saturating_mul(*length),
            Self::Pointer(_) | Self::Reference(_) | Self::Label | Self::Array(_, None) => 4,
            Self::Opaque => 1,
        }
    }

    /// What the type points at, when it is used as a pointer.
    pub fn target(&self) -> Option<Self> {
        match self {
            Self::Pointer(target) | Self::Array(target, _) => Some((**target).clone()),
            Self::Opaque => Some(Self::Opaque),
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Value {
    pub ty: Type,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// An object in memory, not read yet.
    At(u32),
    Bits(u64),
}

impl Value {
    pub fn integer(ty: Type, value: i64) -> Self {
        Self { ty, form: Form::Bits(value as u64) }
    }

    pub fn real(size: u32, value: f64) -> Self {
        let bits = if size == 4 { (value as f32).to_bits().into() } else { value.to_bits() };
        Self { ty: Type::Float { size }, form: Form::Bits(bits) }
    }

    pub fn at(ty: Type, address: u32) -> Self {
        Self { ty, form: Form::At(address) }
    }

    pub fn place(&self) -> Result<u32> {
        if let Form::At(address) = self.form {
            Ok(address)
        } else {
            Err(Error::Operand("that value is not in memory, so it has no address"))
        }
    }
}

/// The low `width` bits, extended to 64.
pub fn extend(bits: u64, width: u32, signed: bool) -> i64 {
    let unused = 64 - width.clamp(1, 64);
    if signed { (bits << unused) as i64 >> unused } else { (bits << unused >> unused) as i64 }
}
