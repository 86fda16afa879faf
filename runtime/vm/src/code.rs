//! The form in which the machine runs a program: every operand is a cell of the current frame.
//!
//! ```text
//! | parameters | locals | temporaries | slot addresses | special | constants | arguments |
//! ```
//!
//! A callee's frame starts at its caller's arguments, so nothing is copied to pass them. Globals
//! go through the special cells.

use cranelift_entity::PrimaryMap;
use hirc_hir::{
    BinOp, ByValue, Cond, ExternId, FuncId, GlobalId, Service, StringId, Type, UnOp, Width,
};

/// The position of a 64-bit cell in a frame. A 32-bit value lies in the low half.
pub type Cell = u32;

/// The position of an operation in [`Code::ops`].
pub type Pc = u32;

/// Results come first. The commonest operations on `i32` have variants of their own, for speed.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move(Cell, Cell),
    GetGlobal(Cell, GlobalId),
    SetGlobal(GlobalId, Cell),
    Add(Cell, Cell, Cell),
    Sub(Cell, Cell, Cell),
    Mul(Cell, Cell, Cell),
    Binary32(BinOp, Cell, Cell, Cell),
    Binary(BinOp, Type, Cell, Cell, Cell),
    /// The types are the result's and the operand's.
    Unary(UnOp, Type, Type, Cell, Cell),
    Compare(Cond, Type, Cell, Cell, Cell),

    Jump(Pc),
    JumpEq(Cell, Cell, Pc),
    JumpNe(Cell, Cell, Pc),
    JumpLt(Cell, Cell, Pc),
    JumpLe(Cell, Cell, Pc),
    JumpCompare(Cond, Type, Cell, Cell, Pc),
    /// Is followed by `length` jumps, and one more for the default.
    JumpTable {
        index: Cell,
        length: u32,
    },

    Read(Cell),
    ReadReal(Cell, Type),
    Write(Cell),
    WriteString(StringId),
    Fail(StringId),

    NewArray(Cell, Cell),
    ArrayGet(Cell, Cell, Cell),
    ArraySet(Cell, Cell, Cell),
    Bound {
        index: Cell,
        length: Cell,
        inclusive: bool,
    },
    Load {
        width: Width,
        ty: Type,
        dst: Cell,
        address: Cell,
        offset: i32,
    },
    Store {
        size: u8,
        address: Cell,
        offset: i32,
        value: Cell,
    },
    Copy {
        to: Cell,
        from: Cell,
        size: u32,
        align: u8,
    },
    Clear {
        address: Cell,
        size: u32,
        align: u8,
    },

    /// The call is described by [`Code::calls`] at this index.
    Call(u32),
    Service(Service, Cell),
    CallExtern(ExternId),
    Return(Option<Cell>),
}

#[derive(Debug)]
pub struct Call {
    pub target: Target,
    pub dst: Option<Cell>,
    /// The caller only returns the result, so it need not exist.
    pub passes_on: bool,
    pub args: Vec<Arg>,
}

/// What the cell of an argument holds.
#[derive(Clone, Copy, Debug)]
pub enum Arg {
    Value(Type),
    /// The address of a block to copy.
    Block(ByValue),
}

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Direct(FuncId),
    Indirect(Cell),
}

/// What the machine needs to enter a function.
#[derive(Debug)]
pub struct Routine {
    pub start: Pc,
    pub params: usize,
    /// The starting values of the cells between the parameters and the arguments.
    pub template: Vec<u64>,
    /// The number of cells, arguments included.
    pub cells: usize,
    /// The cell of each slot's address, and the slot's offset in the frame's memory.
    pub slots: Vec<(Cell, u32)>,
    pub slot_bytes: u32,
    /// For a variadic function, the cell that `vastart` reads.
    pub va_cell: Option<Cell>,
    /// It is variadic or takes a block by value, so its arguments must lie in memory.
    pub spills: bool,
}

impl Routine {
    /// The cell of the first argument.
    pub fn args(&self) -> usize {
        self.params + self.template.len()
    }
}

/// The HIR instruction that an operation is part of.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub function: FuncId,
    /// The position in the function's body. One past its end is `efunc`.
    pub inst: u32,
    /// Whether this is the instruction's first operation, which counts as the step.
    pub first: bool,
}

#[derive(Debug, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// One for each operation.
    pub origins: Vec<Origin>,
    pub calls: Vec<Call>,
    pub routines: PrimaryMap<FuncId, Routine>,
}
