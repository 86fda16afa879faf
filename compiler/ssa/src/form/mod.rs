//! The data structures of the form.

mod change;
mod function;
mod module;
mod op;

pub use function::{
    Block, BlockData, Edge, Exit, Function, Inst, Slot, SlotData, Terminator, Value, Variable,
    VariableData,
};
pub use module::{Anchor, Layout, Module};
pub use op::{Access, BinOp, Callee, Copies, Fault, FloatOp, Op, Region, Routine};

pub use hirc_hir::{
    ByValue, Cond, Const, Data, DataId, DataItem, FuncId, StringId, Symbol, Type, Width,
};
