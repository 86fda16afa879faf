//! The instructions of the model machine, and an assembled program.

use std::collections::BTreeSet;

use hirc_hir::Cond;
use hirc_source::Loc;

use crate::shared::operator::Operator;
use crate::shared::spelling;

/// Where a program is loaded and starts. Lower addresses are forbidden.
pub const ORIGIN: i32 = 256;

pub const NEGATIVE_COUNT: &str = "negative count of words";
pub const UNKNOWN_INSTRUCTION: &str = "unknown instruction";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Binary(Operator),
    Neg,
    BitNot,
    Dup,
    Drop,
    Swap,
    Rot,
    Over,
    DropN,
    PushN,
    Load,
    Save,
    GetIp,
    Jmp,
    GetSp,
    SetSp,
    GetFp,
    SetFp,
    GetRv,
    SetRv,
    Cmp,
    /// Compares a value with 0. The condition is a signed one.
    JumpIf(Cond),
    Call,
    RetN,
    In,
    Out,
    Halt,
}

/// In the order of their codes: -1, -2 and so on. `JMP` is also called `SETIP`.
pub const OPS: &[(&str, Op)] = &[
    ("ADD", Op::Binary(Operator::Add)),
    ("SUB", Op::Binary(Operator::Sub)),
    ("MUL", Op::Binary(Operator::Mul)),
    ("DIV", Op::Binary(Operator::Div)),
    ("MOD", Op::Binary(Operator::Rem)),
    ("NEG", Op::Neg),
    ("BITAND", Op::Binary(Operator::BitAnd)),
    ("BITOR", Op::Binary(Operator::BitOr)),
    ("BITNOT", Op::BitNot),
    ("LSHIFT", Op::Binary(Operator::ShiftLeft)),
    ("RSHIFT", Op::Binary(Operator::ShiftRight)),
    ("DUP", Op::Dup),
    ("DROP", Op::Drop),
    ("SWAP", Op::Swap),
    ("ROT", Op::Rot),
    ("OVER", Op::Over),
    ("DROPN", Op::DropN),
    ("PUSHN", Op::PushN),
    ("LOAD", Op::Load),
    ("SAVE", Op::Save),
    ("GETIP", Op::GetIp),
    ("JMP", Op::Jmp),
    ("GETSP", Op::GetSp),
    ("SETSP", Op::SetSp),
    ("GETFP", Op::GetFp),
    ("SETFP", Op::SetFp),
    ("GETRV", Op::GetRv),
    ("SETRV", Op::SetRv),
    ("CMP", Op::Cmp),
    ("JLT", Op::JumpIf(Cond::Lt)),
    ("JGT", Op::JumpIf(Cond::Gt)),
    ("JEQ", Op::JumpIf(Cond::Eq)),
    ("JLE", Op::JumpIf(Cond::Le)),
    ("JGE", Op::JumpIf(Cond::Ge)),
    ("JNE", Op::JumpIf(Cond::Ne)),
    ("CALL", Op::Call),
    ("RETN", Op::RetN),
    ("IN", Op::In),
    ("OUT", Op::Out),
    ("HALT", Op::Halt),
];

impl Op {
    pub fn named(name: &str) -> Option<Op> {
        let name = if name == "SETIP" { "JMP" } else { name };
        OPS.iter().find(|(other, _)| *other == name).map(|&(_, op)| op)
    }

    pub fn mnemonic(self) -> &'static str {
        spelling(OPS, &self)
    }

    pub fn code(self) -> i32 {
        -1 - OPS.iter().take_while(|(_, op)| *op != self).count() as i32
    }
}

/// What a word does when it is run.
#[derive(Clone, Copy, PartialEq)]
pub enum Decoded {
    Push(i32),
    Op(&'static str, Op),
    Unknown,
}

pub fn decode(word: i32) -> Decoded {
    match OPS.get(!word as usize) {
        _ if word >= 0 => Decoded::Push(word),
        Some(&(mnemonic, op)) => Decoded::Op(mnemonic, op),
        None => Decoded::Unknown,
    }
}

#[derive(Clone, Copy)]
pub struct Word {
    pub value: i32,
    pub loc: Loc,
    /// Whether it was written as an instruction's name, which data never is.
    pub named: bool,
}

/// A program of at least one word, which fits its memory.
pub struct Image {
    /// From [`ORIGIN`] on.
    pub words: Vec<Word>,
    /// The addresses that have a label.
    pub labels: BTreeSet<i32>,
    pub memory: i32,
    /// The assembly that it was made from.
    pub text: String,
}

impl Image {
    /// The first address after the program.
    pub fn end(&self) -> i32 {
        ORIGIN + self.words.len() as i32
    }

    pub fn contains(&self, address: i32) -> bool {
        (ORIGIN..self.end()).contains(&address)
    }

    pub fn word(&self, address: i32) -> Word {
        self.words[(address - ORIGIN) as usize]
    }
}
