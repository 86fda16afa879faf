//! The data structures of the form.

mod access;
mod change;
mod function;
mod module;
mod op;

pub use access::{Access, Note, Region};
pub use function::{
    Block, BlockData, Edge, Exit, Function, Inst, Slot, SlotData, Terminator, Value, Variable,
    VariableData,
};
pub use module::{Anchor, Layout, Module};
pub use op::{BinOp, Callee, Copies, Fault, FloatOp, Op, Routine};

pub use hirc_hir::{
    ByValue, Cond, Const, Data, DataId, DataItem, FuncId, StringId, Symbol, Type, Width,
};
