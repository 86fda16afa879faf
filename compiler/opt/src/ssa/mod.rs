//! The SSA form.
//!
//! A function is a graph of basic blocks. Every [`Value`] is defined once: by an instruction, as a
//! parameter of a block, or as a *leaf* (a constant or an address), which belongs to no block.
//! Block parameters do the job of φ-functions: each edge passes one argument for each of them.
//!
//! ```text
//! b1(v1):                     ; v1 = φ(0 from b0, v2 from b1)
//!     v2 = add v1, 1
//!     if lt v2, v0 then b1(v2) else b2
//! ```

mod change;
mod function;
mod module;
mod op;
mod print;
mod verify;

pub use function::{
    Block, BlockData, Edge, Exit, Function, Inst, Slot, SlotData, Terminator, Value, Variable,
    VariableData,
};
pub use module::{Anchor, Layout, Module};
pub use op::{Access, BinOp, Callee, Copies, Fault, FloatOp, Op, Region, Routine};
pub use print::{BlockText, Line};
pub(crate) use verify::verify;

pub use hirc_hir::{
    ByValue, Cond, Const, Data, DataId, DataItem, FuncId, StringId, Symbol, Type, Width,
};
