//! HIR, the three-address code that every front end produces and everything after them consumes.
//!
//! Standard HIR is the course's language: 32-bit integers, checked arrays, calls, and integer I/O.
//! What C needs beyond that is added in the same style, and marked *Extension* here.
//!
//! [`parse`] reads the text form, `Display` on [`Program`] prints it, and [`verify`] checks what
//! later stages rely on.

pub mod checked;
pub mod debug;
mod inst;
mod op;
mod operand;
pub mod parallel;
mod passed_on;
mod program;
mod service;
mod text;
mod verify;

pub use inst::{Callee, Inst, InstKind};
pub use op::{BinOp, Cond, Type, UnOp, Width};
pub use operand::{Const, Operand, Var};
pub use program::{
    ByValue, Data, DataId, DataItem, Extern, ExternId, FuncId, Function, GlobalId, Label, LocalId,
    ParamId, Program, Slot, SlotId, StringId, Symbol, TempId, VarInfo,
};
pub use service::Service;
pub use text::parse;
pub use verify::{VerifyError, Violation, verify};
