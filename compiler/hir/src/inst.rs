//! Instructions.

use hirc_source::Loc;

use crate::{BinOp, ByValue, Cond, Label, Operand, Service, StringId, Symbol, UnOp, Var, Width};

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
