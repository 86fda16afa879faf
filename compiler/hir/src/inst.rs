//! Instructions and their operands.

use hirc_source::Loc;

use crate::{
    BinOp, ByValue, Cond, GlobalId, Label, LocalId, ParamId, SlotId, StringId, Symbol, TempId,
    Type, UnOp, Width,
};

/// A variable. Locals, temporaries and globals start at 0. None has an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    /// `@0_name`
    Local(LocalId),
    /// `&0`
    Temp(TempId),
    /// `%0_name`
    Param(ParamId),
    /// `$0_name`, always an `I32`.
    Global(GlobalId),
}

/// A constant. Floats are kept as their bits, so that constants can be compared and hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Const {
    /// `5`
    I32(i32),
    /// Extension: `5L`.
    I64(i64),
    /// Extension: `1.5f`.
    F32(u32),
    /// Extension: `1.5`.
    F64(u64),
}

impl Const {
    pub fn ty(self) -> Type {
        match self {
            Const::I32(_) => Type::I32,
            Const::I64(_) => Type::I64,
            Const::F32(_) => Type::F32,
            Const::F64(_) => Type::F64,
        }
    }

    /// The constant's bits, with zeros above them.
    pub fn bits(self) -> u64 {
        match self {
            Const::I32(n) => u64::from(n as u32),
            Const::I64(n) => n as u64,
            Const::F32(bits) => bits.into(),
            Const::F64(bits) => bits,
        }
    }

    /// The constant of a type that has these low bits.
    pub fn from_bits(ty: Type, bits: u64) -> Const {
        match ty {
            Type::I32 => Const::I32(bits as i32),
            Type::I64 => Const::I64(bits as i64),
            Type::F32 => Const::F32(bits as u32),
            Type::F64 => Const::F64(bits),
        }
    }

    pub fn zero(ty: Type) -> Const {
        Const::from_bits(ty, 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    Const(Const),
    /// Extension: the address of a symbol, `^name`, or of a string, `?0`.
    Symbol(Symbol),
    /// Extension: the address of a frame slot, `!0_name`.
    Slot(SlotId),
}

impl From<Var> for Operand {
    fn from(var: Var) -> Operand {
        Operand::Var(var)
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Operand {
        Operand::Const(Const::I32(value))
    }
}

/// Extension: a service of the run-time system, called like a function named `.putchar` and so on.
/// Arguments and results are `I32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Service {
    /// `.putchar(c)` writes the low byte to standard output.
    PutChar,
    /// `.putstr(address)` writes the bytes before the first NUL to standard output.
    PutStr,
    /// `.getchar()` gives the next byte of the input that `read` also takes from, or -1 at its end.
    GetChar,
    /// `.ungetchar(c)` puts back one byte, after a `.getchar` or `read`. -1 puts back nothing.
    UngetChar,
    /// `.open(path, mode)` gives a descriptor, or a negative number. Mode 0 reads, 1 writes afresh
    /// and 2 appends.
    Open,
    /// `.read(descriptor, address, length)` reads from an opened file. It gives the number of bytes
    /// read, which is 0 or less at the end.
    Read,
    /// `.write(descriptor, address, length)` writes to an opened file, standard output (1) or
    /// standard error (2). It gives `length`, or less if the write failed.
    Write,
    /// `.close(descriptor)`
    Close,
    /// `.sbrk(size)` gives fresh zeroed memory, aligned to 8. `size` is a multiple of 8. A block
    /// usually, but not always, follows the one before.
    Sbrk,
    /// `.exit(status)` ends the program.
    Exit,
    /// `.seconds()` gives the seconds since 1970, or -1 where there is no clock.
    Seconds,
    /// `.milliseconds()` gives the low 31 bits of the milliseconds since 1970, or -1.
    Milliseconds,
    /// `.sleep(milliseconds)` gives 0, or -1 where there is no clock.
    Sleep,
    /// `.note(pitch, milliseconds, instrument, volume)` starts a note, where there is sound.
    Note,
    /// `.key()` gives the key pressed on the memory-mapped keyboard, -1 if none has been, or -2 where
    /// there is no such keyboard.
    Key,
    /// `.argument(n)` gives the address of word `n` of the command line, with a NUL after it, or 0 if
    /// there is no such word. The first after the program's name is 1.
    Argument,
    /// `.guard(landing, function)` gives an address to call in place of the function, by the very next
    /// call. `landing` is [`Service::LANDING_BYTES`] of memory, aligned to 8, where that call is noted.
    Guard,
    /// `.unwind(landing, value)` makes the call that is noted in `landing` return `value` at once. It
    /// must be under way still. The calls inside it are abandoned, so this does not return, and what
    /// runs next may read any memory.
    Unwind,
}

impl Service {
    /// The room that [`Service::Guard`] needs.
    pub const LANDING_BYTES: u32 = 96;

    pub fn param_count(self) -> usize {
        match self {
            Service::GetChar | Service::Seconds | Service::Milliseconds | Service::Key => 0,
            Service::PutChar | Service::PutStr | Service::UngetChar | Service::Argument => 1,
            Service::Close | Service::Sbrk | Service::Exit | Service::Sleep => 1,
            Service::Open | Service::Guard | Service::Unwind => 2,
            Service::Read | Service::Write => 3,
            Service::Note => 4,
        }
    }

    pub fn returns_value(self) -> bool {
        use Service::*;
        matches!(self, GetChar | Open | Read | Write | Sbrk | Seconds | Milliseconds | Sleep | Key)
            || matches!(self, Argument | Guard)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A function of the program, or (extension) an `extern` one.
    Direct(Symbol),
    /// Extension: the function whose address a variable holds.
    Indirect(Var),
    Service(Service),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inst {
    pub kind: InstKind,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InstKind {
    /// `~0:`
    Label(Label),
    Move {
        dst: Var,
        src: Operand,
    },
    Unary {
        op: UnOp,
        dst: Var,
        src: Operand,
    },
    Binary {
        op: BinOp,
        dst: Var,
        left: Operand,
        right: Operand,
    },
    /// `eq`, `neq`, `lt`, `lte`, `gt`, `gte`, and `ltu` and so on. `dst` is an `I32`.
    Compare {
        cond: Cond,
        dst: Var,
        left: Operand,
        right: Operand,
    },

    Jump(Label),
    /// `jt` (when `on` is true) and `jf` test an `I32`.
    JumpIf {
        on: bool,
        value: Operand,
        target: Label,
    },
    /// `jeq`, `jneq`, `jlt`, `jlte`, and the extensions `jltu` and `jlteu`. There are no other
    /// conditions: exchange the operands for "greater".
    JumpCompare {
        cond: Cond,
        left: Operand,
        right: Operand,
        target: Label,
    },
    /// Extension: `jtab index, default, first, second, ...`.
    JumpTable {
        index: Operand,
        default: Label,
        targets: Vec<Label>,
    },

    /// `read` takes an `I32` from the input, or (extension) a real number.
    Read(Var),
    /// `write` of an `I32`.
    Write(Operand),
    /// `write ?0` writes every byte of the string, NULs too.
    WriteString(StringId),

    /// `arra` allocates zeroed words. The value is the address of element 0, a multiple of 8 unless
    /// the array is of constant length, and a load at offset -4 from it gives the length.
    ///
    /// An `arra` array lives while `arrg` and `arrs` can reach it. The extension `arrl` (`scoped`)
    /// promises that the array is dead once the function returns or the instruction runs again, so
    /// its address may be used freely, as C's local arrays need. It is always aligned to 8.
    NewArray {
        dst: Var,
        length: Operand,
        scoped: bool,
    },
    /// `arrg`
    ArrayGet {
        dst: Var,
        array: Operand,
        index: Operand,
    },
    /// `arrs`
    ArraySet {
        array: Operand,
        index: Operand,
        value: Operand,
    },
    /// `reca`. A record is laid out and checked like an array.
    NewRecord {
        dst: Var,
        fields: Operand,
    },
    /// `recg`
    RecordGet {
        dst: Var,
        record: Operand,
        field: i32,
    },
    /// `recs`
    RecordSet {
        record: Operand,
        field: i32,
        value: Operand,
    },

    /// Extension: `load dst, address, offset`. Memory is little-endian. A `volatile` access is never
    /// dropped, merged with another, or moved past another.
    Load {
        width: Width,
        dst: Var,
        address: Operand,
        offset: i32,
        volatile: bool,
    },
    /// Extension: `store address, offset, value`.
    Store {
        width: Width,
        address: Operand,
        offset: i32,
        value: Operand,
        volatile: bool,
    },
    /// Extension: `copy to, from, size, align`. The blocks are the same, or do not overlap.
    Copy {
        to: Operand,
        from: Operand,
        size: u32,
        align: u32,
    },
    /// Extension: `clear address, size, align` stores zeros.
    Clear {
        address: Operand,
        size: u32,
        align: u32,
    },
    /// Extension: `bound index, length` raises the array exception unless `0 <= index < length`.
    /// `bounde` (`inclusive`) lets the index equal the length, as `&a[n]` may.
    Bound {
        index: Operand,
        length: Operand,
        inclusive: bool,
    },
    /// Extension: `fail ?0` stops the program with a run-time error that has this message.
    Fail(StringId),

    /// `arg` takes the operand's value now, for the next call in the same basic block.
    Arg {
        value: Operand,
        index: u32,
    },
    /// Extension: `argb address, index, size, align` passes a block, which the call copies.
    ArgBlock(Operand, ByValue),
    /// `call`, or `callf` when there is a `dst`. `variadic` is an extension, set when an indirect
    /// or `extern` callee is declared with `...`, which moves floats to the integer registers.
    Call {
        dst: Option<Var>,
        callee: Callee,
        arg_count: u32,
        variadic: bool,
    },
    /// `ret` or `retf`.
    Return(Option<Operand>),
    /// Extension: `vastart dst` gives the address just after the last named parameter. Arguments
    /// lie there as under o32: in order, each aligned to its size.
    VaStart(Var),
}

impl InstKind {
    /// A jump on any comparison. HIR has no `jgt`, so the operands may change places.
    pub fn jump_if(left: Operand, cond: Cond, right: Operand, target: Label) -> InstKind {
        match cond {
            Cond::Gt | Cond::Ge | Cond::GtU | Cond::GeU => {
                InstKind::JumpCompare { cond: cond.swapped(), left: right, right: left, target }
            }
            _ => InstKind::JumpCompare { cond, left, right, target },
        }
    }

    /// The variable that the instruction assigns.
    pub fn dst(&self) -> Option<Var> {
        use InstKind::*;
        match *self {
            Move { dst, .. } | Unary { dst, .. } | Binary { dst, .. } | Compare { dst, .. } => {
                Some(dst)
            }
            NewArray { dst, .. } | ArrayGet { dst, .. } | Load { dst, .. } => Some(dst),
            NewRecord { dst, .. } | RecordGet { dst, .. } | Read(dst) | VaStart(dst) => Some(dst),
            Call { dst, .. } => dst,
            _ => None,
        }
    }

    /// The operands that the instruction reads, in the order written.
    pub fn operands(&self) -> impl Iterator<Item = Operand> + use<> {
        use InstKind::*;
        let list = match *self {
            Move { src: a, .. } | Unary { src: a, .. } | JumpIf { value: a, .. } | Write(a) => {
                [Some(a), None, None]
            }
            JumpTable { index: a, .. } | NewArray { length: a, .. } | Arg { value: a, .. } => {
                [Some(a), None, None]
            }
            NewRecord { fields: a, .. } | RecordGet { record: a, .. } => [Some(a), None, None],
            Load { address: a, .. } | Clear { address: a, .. } | ArgBlock(a, _) => {
                [Some(a), None, None]
            }
            Binary { left: a, right: b, .. }
            | Compare { left: a, right: b, .. }
            | JumpCompare { left: a, right: b, .. }
            | ArrayGet { array: a, index: b, .. }
            | RecordSet { record: a, value: b, .. }
            | Store { address: a, value: b, .. }
            | Copy { to: a, from: b, .. }
            | Bound { index: a, length: b, .. } => [Some(a), Some(b), None],
            ArraySet { array, index, value } => [Some(array), Some(index), Some(value)],
            Call { callee: Callee::Indirect(var), .. } => [Some(var.into()), None, None],
            Return(value) => [value, None, None],
            Label(_) | Jump(_) | Read(_) | WriteString(_) | Fail(_) | Call { .. } | VaStart(_) => {
                [None; 3]
            }
        };
        list.into_iter().flatten()
    }

    /// The labels that the instruction may jump to.
    pub fn targets(&self) -> impl Iterator<Item = Label> {
        let (first, rest) = match self {
            InstKind::Jump(target)
            | InstKind::JumpIf { target, .. }
            | InstKind::JumpCompare { target, .. } => (Some(*target), &[][..]),
            InstKind::JumpTable { default, targets, .. } => (Some(*default), &targets[..]),
            _ => (None, &[][..]),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// Whether control can go on to the next instruction.
    pub fn falls_through(&self) -> bool {
        use InstKind::*;
        !matches!(
            self,
            Jump(_)
                | JumpTable { .. }
                | Return(_)
                | Fail(_)
                | Call { callee: Callee::Service(Service::Exit), .. }
        )
    }
}
