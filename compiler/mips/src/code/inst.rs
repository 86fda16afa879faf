//! Instructions.

use hirc_source::Loc;
use hirc_ssa::{BinOp, Block, Cond, Const, FloatOp, Symbol, Type, Width};
use smallvec::SmallVec;

use super::areas::Area;
use super::reg::{Reg, RegSet};
use super::system_call::SystemCall;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    // dst = a op b
    Addu,
    Subu,
    Mul,
    And,
    Or,
    Xor,
    Nor,
    Slt,
    Sltu,
    Sllv,
    Srlv,
    Srav,
    // dst = a op integer
    Addiu,
    Andi,
    Ori,
    Xori,
    Slti,
    Sltiu,
    Sll,
    Srl,
    Sra,
    /// `dst` = an integer, or the address of a name or of a part of the frame.
    Constant,
    /// `[$gp]`: `dst` = a real constant from the pool.
    Literal(Const),
    Move(Type),
    /// `a, test, dst`: `dst = a` if `test` is 0 (when `on_zero`) or is not.
    MoveIf {
        on_zero: bool,
        ty: Type,
    },
    /// `[base]`
    Load(Width, Type),
    /// `base`: the low bytes of a word that may not be aligned.
    LoadRight,
    /// `base, dst`: the rest of them.
    LoadLeft,
    /// `value, [base]`
    Store(Width, Type),
    Float(FloatOp, Type),
    Abs(Type),
    /// Between two formats, both in float registers.
    Convert {
        to: Type,
        from: Type,
    },

    // These stand for short sequences, which `finish::expand` writes out.
    /// A multiplication or division whose result is fetched from `hi` or `lo`.
    HiLo(BinOp),
    /// `dst` = whether two floats satisfy the condition.
    FloatTest(FloatTest),
    /// `dst` = one word of a float register.
    FromFloat {
        high: bool,
    },
    /// `dst` = the float with these one or two words.
    ToFloat,
    /// An instruction of such a sequence, which must stay where it is.
    Step(Step),

    /// Of a name, or through a register.
    Call,
    Syscall(SystemCall),
    /// A jump, from the middle of a block, to a routine that does not return.
    Leave,
    /// Fills a delay slot.
    Nop,
    /// `a, b, ...`: goes to an error block if the test holds, and on otherwise. Further operands are for
    /// the error's message.
    Guard(Test),

    // Terminators.
    /// To the successor, or to a routine that does not return.
    Jump,
    /// `a, b`
    Branch(Test),
    /// `address`, taken from a table of the successors.
    JumpTo,
    Return,
    /// Like [`Op::Call`], but the callee returns in this function's place.
    TailCall,
    /// Nothing: the program has ended.
    Stop,
}

/// The instructions that use `hi`, `lo` or the float flag, or cross between the two sets of registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Mult,
    Multu,
    Madd,
    Msub,
    Div,
    Divu,
    Mfhi,
    Mflo,
    Mthi,
    Mtlo,
    Mfc1,
    Mtc1,
    Movf,
    Movt,
    /// `Eq`, `Lt` or `Le` of two floats.
    Compare(Cond, Type),
}

impl Op {
    /// How many of a guard's operands it tests. The rest are for the error's message.
    pub const TESTED: usize = 2;

    pub fn accesses_memory(self) -> bool {
        matches!(self, Op::Load(..) | Op::LoadRight | Op::LoadLeft | Op::Store(..))
    }

    /// Whether control goes back to the function's caller, at once or by way of a callee.
    pub fn returns(self) -> bool {
        matches!(self, Op::Return | Op::TailCall)
    }
}

/// What a branch tests. Those against zero ignore their second operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    /// `Eq` or `Ne` of two registers, or any signed condition against zero.
    Int(Cond),
    /// Whether a comparison of floats holds, or fails. A third operand is their difference.
    Float(FloatTest, bool),
    /// Whether the flag of coprocessor 1 is set, or clear.
    Flag(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FloatTest {
    pub cond: Cond,
    pub ty: Type,
    /// For each of the two operands.
    pub may_be_nan: [bool; 2],
}

impl Test {
    pub fn negated(self) -> Test {
        match self {
            Test::Int(cond) => Test::Int(cond.negated()),
            Test::Float(test, holds) => Test::Float(test, !holds),
            Test::Flag(set) => Test::Flag(!set),
        }
    }
}

/// Something with a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    Symbol(Symbol),
    Runtime(&'static str),
    /// The table of the successors of a block of this function.
    Table(Block),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    Area(Area),
    /// The stack arguments of the calls that this function makes.
    Outgoing,
    /// Those of this function itself.
    Incoming,
}

/// The operand that is not a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    #[default]
    None,
    Int(i32),
    Name(Name, i32),
    Frame(Frame, i32),
    Block(Block),
    /// The flag of coprocessor 1.
    Flag,
}

/// What an instruction does for its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// It makes the frame, saves a register or puts an argument in its home.
    Prologue,
    Body,
    /// It restores a register, releases the frame or returns.
    Epilogue,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inst {
    pub op: Op,
    pub dst: Option<Reg>,
    pub srcs: SmallVec<[Reg; 4]>,
    pub operand: Operand,
    /// The real registers that it also reads, as a call does its arguments.
    pub reads: RegSet,
    /// Those that it may change, a call's results among them.
    pub clobbers: RegSet,
    /// It must run even if nothing reads its result.
    pub volatile: bool,
    pub loc: Loc,
    pub part: Part,
    /// After allocation, its index in the block as it was before; `None` if the allocator added it.
    pub origin: Option<u32>,
}

impl Inst {
    pub fn new(op: Op, dst: Option<Reg>, srcs: &[Reg], operand: Operand, loc: Loc) -> Inst {
        let (reads, clobbers) = (RegSet::EMPTY, RegSet::EMPTY);
        Inst {
            op,
            dst,
            srcs: SmallVec::from_slice(srcs),
            operand,
            reads,
            clobbers,
            volatile: false,
            loc,
            part: Part::Body,
            origin: None,
        }
    }

    pub fn constant(dst: Reg, operand: Operand, loc: Loc) -> Inst {
        Inst::new(Op::Constant, Some(dst), &[], operand, loc)
    }

    pub fn moving(ty: Type, dst: Reg, src: Reg, loc: Loc) -> Inst {
        Inst::new(Op::Move(ty), Some(dst), &[src], Operand::None, loc)
    }

    /// Loads from a place that needs no base register.
    pub fn load(ty: Type, dst: Reg, place: Operand, loc: Loc) -> Inst {
        Inst::new(Op::Load(Width::Full, ty), Some(dst), &[], place, loc)
    }

    pub fn store(ty: Type, src: Reg, place: Operand, loc: Loc) -> Inst {
        Inst::new(Op::Store(Width::Full, ty), None, &[src], place, loc)
    }

    pub fn bare(op: Op, operand: Operand, loc: Loc) -> Inst {
        Inst::new(op, None, &[], operand, loc)
    }

    /// An instruction for the same line, and the same part of the function.
    pub fn beside(&self, op: Op, srcs: &[Reg], operand: Operand) -> Inst {
        Inst { part: self.part, ..Inst::new(op, None, srcs, operand, self.loc) }
    }

    /// The destination and source of a move.
    pub fn as_move(&self) -> Option<(Reg, Reg)> {
        matches!(self.op, Op::Move(_)).then(|| self.dst.zip(Some(self.srcs[0])))?
    }

    /// Where a guard goes if its test holds.
    pub fn error_block(&self) -> Option<Block> {
        match (self.op, self.operand) {
            (Op::Guard(_), Operand::Block(error)) => Some(error),
            _ => None,
        }
    }

    /// Whether it always gives the same value, which can then be computed again instead of spilled.
    pub fn is_constant(&self) -> bool {
        matches!(self.op, Op::Constant | Op::Literal(_))
            || self.op == Op::Addiu && self.srcs[0] == Reg::GP
    }

    /// Every register read, once all are real.
    pub fn all_reads(&self) -> RegSet {
        self.srcs.iter().copied().collect::<RegSet>() | self.reads
    }

    /// Every register that may change, once all are real.
    pub fn all_writes(&self) -> RegSet {
        self.dst.into_iter().collect::<RegSet>() | self.clobbers
    }

    /// How many real instructions SPIM makes of it, once it is expanded.
    pub fn size(&self) -> u32 {
        match (self.op, self.operand) {
            (Op::Stop, _) => 0,
            (Op::Constant, Operand::Int(n)) => 2 - u32::from(n >> 16 == 0 || n << 16 == 0),
            (Op::Constant, Operand::Name(..)) => 2,
            (Op::Load(..), Operand::Name(..)) => 2 + self.srcs.len() as u32,
            (Op::Store(..), Operand::Name(..)) => 1 + self.srcs.len() as u32,
            _ => 1,
        }
    }
}
