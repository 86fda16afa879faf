//! The instructions of SIMPLE's register machine, and their printed form.

use std::fmt;

use hirc_source::Loc;

use crate::shared::operator::Operator;
use crate::shared::spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reg {
    Ax,
    Bx,
    Cx,
    Dx,
    Top,
    Bp,
    Flag,
    Pc,
}

/// In the order of [`Reg`].
pub const REGISTERS: [(&str, Reg); 8] = [
    ("ax", Reg::Ax),
    ("bx", Reg::Bx),
    ("cx", Reg::Cx),
    ("dx", Reg::Dx),
    ("top", Reg::Top),
    ("bp", Reg::Bp),
    ("flag", Reg::Flag),
    ("pc", Reg::Pc),
];

impl Reg {
    /// Whether an address made from it that lies past the memory means that the stack is full.
    pub fn points_into_stack(self) -> bool {
        matches!(self, Reg::Top | Reg::Bp)
    }
}

/// How `IN` and `OUT` take a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Int = 0,
    Char = 1,
}

/// When a jump is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    NotLess,
    NotGreater,
    NotEqual,
    Always,
}

pub const JUMPS: &[(&str, When)] = &[
    ("JNL", When::NotLess),
    ("JNG", When::NotGreater),
    ("JNE", When::NotEqual),
    ("JUMP", When::Always),
];

pub const OPERATORS: &[(&str, Operator)] = &[
    ("ADD", Operator::Add),
    ("SUB", Operator::Sub),
    ("MUL", Operator::Mul),
    ("DIV", Operator::Div),
];

/// Operands are in the order written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inst {
    In(Reg, Format),
    Out(Reg, Format),
    /// `SUB flag` saturates, so that its sign compares any two integers.
    Binary(Operator, Reg, Reg, Reg),
    Ld(Reg, i32, Reg),
    St(Reg, i32, Reg),
    Lda(Reg, i32, Reg),
    Ldc(Reg, i32),
    Mov(Reg, Reg),
    Push(Reg),
    Pop(Reg),
    Jump(When, i32),
}

impl Inst {
    pub fn mnemonic(self) -> &'static str {
        match self {
            Inst::In(..) => "IN",
            Inst::Out(..) => "OUT",
            Inst::Binary(operator, ..) => spelling(OPERATORS, &operator),
            Inst::Ld(..) => "LD",
            Inst::St(..) => "ST",
            Inst::Lda(..) => "LDA",
            Inst::Ldc(..) => "LDC",
            Inst::Mov(..) => "MOV",
            Inst::Push(_) => "PUSH",
            Inst::Pop(_) => "POP",
            Inst::Jump(when, _) => spelling(JUMPS, &when),
        }
    }
}

/// At least one instruction.
pub struct Object {
    pub insts: Vec<(Inst, Loc)>,
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(spelling(&REGISTERS, self))
    }
}

impl fmt::Display for Inst {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ", self.mnemonic())?;
        match *self {
            Inst::In(r, format) | Inst::Out(r, format) => write!(f, "{r} {}", format as u8),
            Inst::Binary(_, r, d, s) => write!(f, "{r} {d} {s}"),
            Inst::Ld(r, d, s) | Inst::St(r, d, s) | Inst::Lda(r, d, s) => write!(f, "{r} {d} {s}"),
            Inst::Ldc(r, d) => write!(f, "{r} {d}"),
            Inst::Mov(r, d) => write!(f, "{r} {d}"),
            Inst::Push(r) | Inst::Pop(r) => write!(f, "{r}"),
            Inst::Jump(_, target) => write!(f, "{target}"),
        }
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (0..).zip(&self.insts).try_for_each(|(index, (inst, _))| writeln!(f, "[{index}] {inst}"))
    }
}
