//! What an instruction does.

use hirc_hir::Service;

use super::{Anchor, Cond, Const, Slot, StringId, Symbol, Variable, Width};

/// An operation. Its operands are the instruction's `args`.
///
/// Arithmetic is on 32-bit integers and floats. 64-bit integers are computed in halves, and exist
/// as values only to be passed and returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Leaf: a constant.
    Const(Const),
    /// Leaf: a symbol's address plus an offset.
    Address(Symbol, i32),
    /// Leaf: a frame slot's address plus an offset.
    Slot(Slot, i32),
    /// Leaf: an address from which several data blocks are a short offset away.
    Anchor(Anchor),
    /// A parameter of a block. Those of the entry block are the function's.
    Param,

    Binary(BinOp),
    /// 1 if the integers satisfy the condition, else 0.
    Compare(Cond),
    /// `test, a, b`: `a` if `test` is not 0, else `b`.
    Select,
    Float(FloatOp),
    FloatCompare(Cond),
    /// `low, high`: the `I64` or `F64` made of two words.
    Pair,
    /// The low word of an `I64` or `F64`.
    Low,
    /// The high word.
    High,
    /// The length of an array, which never changes.
    Length,
    /// The address of the variadic arguments.
    VaStart,

    /// `address`
    Load(Width),
    /// `address, value`
    Store(Width),
    /// `address`: a word that may start at any byte. Only the last passes meet one.
    LoadUnaligned,
    /// A load that the world can see, such as one from a device.
    VolatileLoad(Width),
    VolatileStore(Width),
    /// `a, b, ...`: stops the program unless the condition holds for `a` and `b`.
    ///
    /// A check for [`Fault::NotArray`] also yields `a`, so that nothing that needs the array can be
    /// moved above it.
    Check(Cond, Fault),
    Call(Callee),
    /// `length`. `build/arrays.rs` decides where each one lives, and leaves none for the passes.
    NewArray {
        scoped: bool,
    },

    /// Reads a variable. Variables survive only at `-O0`; elsewhere they are scaffolding, which
    /// SSA construction removes before a pass ends.
    Get(Variable),
    /// `value`
    Set(Variable),
    /// `value`: stands for it until `Function::resolve_aliases`.
    Alias,
}

impl Op {
    pub fn is_leaf(self) -> bool {
        matches!(self, Op::Const(_) | Op::Address(..) | Op::Slot(..) | Op::Anchor(_))
    }

    pub fn is_param(self) -> bool {
        matches!(self, Op::Param)
    }

    pub fn is_alias(self) -> bool {
        matches!(self, Op::Alias)
    }

    /// Whether the result depends on the operands alone and nothing can go wrong, so that the
    /// instruction may be moved, merged or run needlessly. Division qualifies: MIPS does not trap on
    /// a zero divisor, and the exception is a separate [`Op::Check`].
    pub fn is_pure(self) -> bool {
        use Op::*;
        matches!(
            self,
            Binary(_) | Compare(_) | Select | Float(_) | FloatCompare(_) | Pair | Low | High
        ) || matches!(self, Length | VaStart)
    }

    /// Whether the instruction must stay even if its result is unused.
    pub fn has_effect(self) -> bool {
        matches!(self, Op::Store(_) | Op::Set(_)) || self.is_observable()
    }

    /// Whether the instruction may print, read or stop the program. These keep their order.
    pub fn is_observable(self) -> bool {
        use Op::*;
        matches!(self, Check(..) | Call(_) | NewArray { .. } | VolatileLoad(_) | VolatileStore(_))
    }
}

/// An operator on 32-bit integers. All wrap, and shift counts are taken modulo 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinOp {
    Add,
    Sub,
    Mul,
    /// The upper word of the signed product.
    MulHigh,
    MulHighU,
    Div,
    Rem,
    /// `Div` of operands known not to be `MIN` and -1, which SPIM gets wrong.
    DivFit,
    /// `Rem`, likewise.
    RemFit,
    DivU,
    RemU,
    /// `DivU` and `RemU` of operands known not to have the bits of `MIN` and -1.
    DivUFit,
    RemUFit,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    ShrU,
}

impl BinOp {
    pub fn commutes(self) -> bool {
        use BinOp::*;
        matches!(self, Add | Mul | MulHigh | MulHighU | And | Or | Xor)
    }

    pub fn divides(self) -> bool {
        use BinOp::*;
        matches!(self, Div | Rem | DivFit | RemFit | DivU | RemU | DivUFit | RemUFit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Sqrt,
    /// Between any two of `I32`, `F32` and `F64`.
    Convert,
    /// Between `I32` and `F32`, keeping the bits.
    Bits,
}

/// The run-time error that a check raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    DivisionByZero,
    /// The check's last two operands are the index and the length.
    Index,
    NotArray,
    /// The check's first operand is the address of the function's name.
    MissingReturn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A function or an extern.
    Direct {
        symbol: Symbol,
        variadic: bool,
        copies: Copies,
    },
    /// The function's address is the last operand.
    Indirect {
        variadic: bool,
        copies: Copies,
    },
    Routine(Routine),
}

/// Which arguments of a call are blocks passed by value: a position in `Module::copies`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Copies(pub u32);

impl Copies {
    pub const NONE: Copies = Copies(0);
}

/// A job for the run-time system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Service(Service),
    /// HIR's `read`. With a result of a floating type it reads a real number.
    ReadInt,
    WriteInt,
    WriteString(StringId),
    /// `message`: stops the program with a run-time error.
    Fail,
    /// `length`: a zeroed array on the heap. The word 8 bytes before it is 0, and free for linking
    /// arrays into a list.
    NewArray,
    /// `list`: gives back each array of a list, which may be empty.
    FreeArrays,
    /// `to, from, size`
    Copy,
    /// `address, size`
    Clear,
    /// `low, high, low, high`: the quotient or remainder of two 64-bit integers.
    WideDivide {
        signed: bool,
        remainder: bool,
    },
}

impl Routine {
    /// Whether the program may end inside it.
    pub fn may_stop(self) -> bool {
        use Routine::*;
        matches!(self, ReadInt | Fail | NewArray | Service(hirc_hir::Service::Exit))
    }
}
