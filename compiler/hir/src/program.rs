//! Programs, functions and static data.

use cranelift_entity::{PrimaryMap, entity_impl};
use hirc_source::Loc;

use crate::{Inst, Operand, Type, Var, debug};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        entity_impl!($name);
    )*};
}

indices! {
    FuncId DataId ExternId StringId GlobalId LocalId TempId ParamId SlotId
    /// `~0`. Each function has its own labels, and their numbers need not be dense.
    Label
}

/// Something with a fixed address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Function(FuncId),
    Data(DataId),
    Extern(ExternId),
    /// A string's bytes, followed by a NUL. They must not be changed.
    String(StringId),
}

/// A whole program. Functions, data and externs share one space of names, made of ASCII letters,
/// digits, `_` and `.`, and starting with a letter or `_`.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub strings: PrimaryMap<StringId, Vec<u8>>,
    /// Where execution starts; its `retf` gives the exit status. Only an extension, a library of
    /// callable functions, has none.
    pub entry: Option<FuncId>,
    pub globals: PrimaryMap<GlobalId, VarInfo>,
    pub data: PrimaryMap<DataId, Data>,
    pub externs: PrimaryMap<ExternId, Extern>,
    pub functions: PrimaryMap<FuncId, Function>,
    pub debug: debug::Info,
}

impl Program {
    /// The name of a function, data block or extern. A string has none.
    pub fn symbol_name(&self, symbol: Symbol) -> Option<&str> {
        match symbol {
            Symbol::Function(id) => self.functions.get(id).map(|function| &*function.name),
            Symbol::Data(id) => self.data.get(id).map(|data| &*data.name),
            Symbol::Extern(id) => self.externs.get(id).map(|external| &*external.name),
            Symbol::String(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct VarInfo {
    /// The name in the source.
    pub name: Option<String>,
    /// Extension, declared by `var &0, f64` when it is not `I32`.
    pub ty: Type,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    /// The line of the function's heading.
    pub loc: Loc,
    /// The line of `efunc`, which returns no value.
    pub end: Loc,
    /// In text, as many as the highest `%n` needs. A call may pass more.
    pub params: PrimaryMap<ParamId, VarInfo>,
    pub locals: PrimaryMap<LocalId, VarInfo>,
    pub temps: PrimaryMap<TempId, VarInfo>,
    pub body: Vec<Inst>,
    /// Extension: memory in the frame. It holds unspecified bytes when the function starts.
    pub slots: PrimaryMap<SlotId, Slot>,
    /// Extension: the type of every `retf` value.
    pub returns: Type,
    /// Extension: further arguments are reached through `vastart`.
    pub variadic: bool,
    /// Extension: the parameters that hold the address of a block passed by value, in order.
    pub by_value: Vec<ByValue>,
    /// Extension: other files cannot call it (C's `static`).
    pub private: bool,
    /// Extension: part of the C library. It is always optimised, has no run-time checks, is
    /// emitted after the user's code and only if reached, and its faults are blamed on its caller.
    pub library: bool,
}

impl Function {
    /// The declaration of a variable of this function; `None` for a global.
    pub fn var(&self, var: Var) -> Option<&VarInfo> {
        match var {
            Var::Local(id) => Some(&self.locals[id]),
            Var::Temp(id) => Some(&self.temps[id]),
            Var::Param(id) => Some(&self.params[id]),
            Var::Global(_) => None,
        }
    }

    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Var(var) => self.var(var).map_or(Type::I32, |info| info.ty),
            Operand::Const(constant) => constant.ty(),
            Operand::Symbol(_) | Operand::Slot(_) => Type::I32,
        }
    }
}

/// Extension: an argument that is a whole block of memory, as a large structure is. The caller names
/// it by its address, and the callee gets the address of a copy of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByValue {
    /// The position among the arguments.
    pub index: u32,
    pub size: u32,
    /// 1, 2, 4 or 8.
    pub align: u32,
}

impl ByValue {
    /// The size and alignment of the copy. Like every argument, it takes whole words.
    pub fn room(self) -> (u32, u32) {
        (self.size.next_multiple_of(4), self.align.max(4))
    }
}

/// Extension: a block of a function's frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    pub name: Option<String>,
    pub size: u32,
    /// 1, 2, 4 or 8.
    pub align: u32,
}

/// Extension: a block of static memory.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Data {
    pub name: String,
    pub loc: Loc,
    pub size: u32,
    /// A power of two, up to [`Data::MAX_ALIGN`].
    pub align: u32,
    /// The first bytes, with no padding between items. The rest are 0.
    pub items: Vec<DataItem>,
    /// The word before the block holds `size / 4`, so that its address is an array value.
    pub array: bool,
    /// The program never changes it.
    pub constant: bool,
    /// Other files cannot name it.
    pub private: bool,
    /// Part of the C library: emitted only if reached.
    pub library: bool,
}

impl Data {
    /// A page. More would soon fill the 64 KiB of data that SPIM loads.
    pub const MAX_ALIGN: u32 = 4096;
}

#[derive(Clone, Debug, PartialEq)]
pub enum DataItem {
    Bytes(Vec<u8>),
    /// At an even offset.
    Half(i16),
    /// At a multiple of 4.
    Word(i32),
    /// A symbol's address plus an offset, at a multiple of 4.
    Address(Symbol, i32),
    Zeros(u32),
}

impl DataItem {
    pub fn size(&self) -> u32 {
        match self {
            DataItem::Bytes(bytes) => bytes.len() as u32,
            DataItem::Half(_) => 2,
            DataItem::Word(_) | DataItem::Address(..) => 4,
            DataItem::Zeros(count) => *count,
        }
    }
}

/// Extension: a function or data block that an assembly file defines.
#[derive(Clone, Debug, PartialEq)]
pub struct Extern {
    pub name: String,
    /// The first line that needs it.
    pub loc: Loc,
}
