//! What a debugger needs to show variables as the source declared them.
//!
//! It is optional, has no text form, and does not change what a program means. A named HIR
//! variable that is not described here is shown as an integer.

use std::ops::RangeInclusive;

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::{DataId, FuncId, SlotId, Var};

#[derive(Clone, Debug, Default)]
pub struct Info {
    pub types: PrimaryMap<TypeId, SourceType>,
    pub variables: Vec<Variable>,
    /// Present in a program that was compiled to have its use of memory checked.
    pub checked: Option<crate::checked::Info>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);
entity_impl!(TypeId);

#[derive(Clone, Debug, PartialEq)]
pub enum SourceType {
    /// An integer; one of size 1 is also a character.
    Int {
        size: u32,
        signed: bool,
    },
    Float {
        size: u32,
    },
    Pointer(TypeId),
    /// C++'s: it is stored as a pointer, and stands for what that points to.
    Reference(TypeId),
    /// The length is unknown for a parameter or a variable-length array.
    Array {
        element: TypeId,
        length: Option<u32>,
    },
    /// A structure or union.
    Record {
        size: u32,
        fields: Vec<Field>,
    },
    /// `void`, or a function.
    Opaque,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub ty: TypeId,
    pub offset: u32,
    /// For a bit-field, its lowest bit and its width.
    pub bits: Option<(u8, u8)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub ty: TypeId,
    pub storage: Storage,
    /// The function and lines in which it is visible; `None` for everywhere.
    pub scope: Option<(FuncId, RangeInclusive<u32>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Storage {
    /// The HIR variable holds the value.
    Value(Var),
    /// The HIR variable holds the object's address, as it does for an `arra` array.
    Behind(Var),
    Slot(SlotId),
    Data(DataId),
}
