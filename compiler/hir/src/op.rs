//! Types and operators.

/// The type of a variable or constant. Standard HIR has only `I32`, which addresses have too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    #[default]
    I32,
    I64,
    F32,
    F64,
}

impl Type {
    /// The size in bytes, which is also the alignment.
    pub fn size(self) -> u32 {
        match self {
            Type::I32 | Type::F32 => 4,
            Type::I64 | Type::F64 => 8,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Type::F32 | Type::F64)
    }
}

/// An operator whose operands and result have one type. Integers wrap; floats follow IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BinOp {
    Add,
    Sub,
    /// `mult`
    Mul,
    /// Truncates. For integers a zero divisor is an exception, and `MIN / -1` is `MIN`.
    Div,
    /// `mod`: integers only, with the sign of the dividend.
    Rem,
    /// Logical `and` of two `I32`: non-zero is true, and the result is 0 or 1.
    And,
    /// Logical `or`, likewise.
    Or,
    /// Extension: `divu`.
    DivU,
    /// Extension: `modu`.
    RemU,
    /// Extension: `band`.
    BitAnd,
    /// Extension: `bor`.
    BitOr,
    /// Extension: `bxor`.
    BitXor,
    /// Extension: `shl`. The count of every shift is an `I32`, taken modulo the width.
    Shl,
    /// Extension: `shr`, arithmetic.
    Shr,
    /// Extension: `shru`, logical.
    ShrU,
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum UnOp {
    /// `comp`. On a float it flips the sign bit.
    Neg,
    /// Logical `not` of an `I32`.
    Not,
    /// Extension: `bnot`.
    BitNot,
    /// Extension: `sextb` keeps the low 8 bits of an `I32`, with their sign.
    SignExtend8,
    /// Extension: `sexth` keeps the low 16 bits of an `I32`, with their sign.
    SignExtend16,
    /// Extension: `conv` converts the value to the result's type, taking integers as signed.
    /// Floats truncate towards zero; outside the integer's range the result is unspecified.
    Convert,
    /// Extension: `convu` does the same, taking integers as unsigned.
    ConvertU,
    /// Extension: `bits` reads the operand's bits as another type of the same size.
    Bits,
    /// Extension: `sqrt` of a float.
    Sqrt,
}

/// A comparison of two operands of one type. With a NaN only `Ne` holds.
///
/// The unsigned ones are extensions, and take integers only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cond {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    LtU,
    LeU,
    GtU,
    GeU,
}

impl Cond {
    /// The condition that holds for integers exactly when this one does not.
    pub fn negated(self) -> Cond {
        match self {
            Cond::Eq => Cond::Ne,
            Cond::Ne => Cond::Eq,
            Cond::Lt => Cond::Ge,
            Cond::Le => Cond::Gt,
            Cond::Gt => Cond::Le,
            Cond::Ge => Cond::Lt,
            Cond::LtU => Cond::GeU,
            Cond::LeU => Cond::GtU,
            Cond::GtU => Cond::LeU,
            Cond::GeU => Cond::LtU,
        }
    }

    /// The same condition with its operands exchanged.
    pub fn swapped(self) -> Cond {
        match self {
            Cond::Eq | Cond::Ne => self,
            Cond::Lt => Cond::Gt,
            Cond::Le => Cond::Ge,
            Cond::Gt => Cond::Lt,
            Cond::Ge => Cond::Le,
            Cond::LtU => Cond::GtU,
            Cond::LeU => Cond::GeU,
            Cond::GtU => Cond::LtU,
            Cond::GeU => Cond::LeU,
        }
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Cond::LtU | Cond::LeU | Cond::GtU | Cond::GeU)
    }
}

/// How much memory a load or store touches. The address must be a multiple of the size.
///
/// The narrow widths go with `I32` values, and a store ignores their signedness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Width {
    /// `loadb`, `storeb`
    Byte,
    /// `loadbu`
    ByteU,
    /// `loadh`, `storeh`
    Half,
    /// `loadhu`
    HalfU,
    /// `load`, `store`: the whole of the value's type.
    Full,
}

impl Width {
    /// The number of bytes touched when the value has type `ty`.
    pub fn size(self, ty: Type) -> u32 {
        match self {
            Width::Byte | Width::ByteU => 1,
            Width::Half | Width::HalfU => 2,
            Width::Full => ty.size(),
        }
    }
}
