//! The instructions of the abstract stack machine, and their two printed forms.

use cranelift_entity::entity_impl;
use hirc_source::{Loc, Span};

use crate::shared::names::Names;
use crate::shared::operator::Operator;
use crate::shared::{Result, spelling};

/// A variable. Its index is its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VarId(u32);
entity_impl!(VarId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelId(u32);
entity_impl!(LabelId);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Push(i32),
    Rvalue(VarId),
    Lvalue(VarId),
    Pop,
    Assign,
    Copy,
    Binary(Operator),
    /// `div`, which differs from `/` only in how it is printed.
    Div,
    Not,
    Label(LabelId),
    Goto(LabelId),
    GoFalse(LabelId),
    GoTrue(LabelId),
    Print,
    Halt,
}

/// The instructions that have no operand.
pub const PLAIN: &[(&str, Op)] = &[
    ("pop", Op::Pop),
    (":=", Op::Assign),
    ("copy", Op::Copy),
    ("+", Op::Binary(Operator::Add)),
    ("-", Op::Binary(Operator::Sub)),
    ("*", Op::Binary(Operator::Mul)),
    ("/", Op::Binary(Operator::Div)),
    ("div", Op::Div),
    ("mod", Op::Binary(Operator::Rem)),
    ("=", Op::Binary(Operator::Eq)),
    ("<>", Op::Binary(Operator::Ne)),
    ("<", Op::Binary(Operator::Lt)),
    ("<=", Op::Binary(Operator::Le)),
    (">", Op::Binary(Operator::Gt)),
    (">=", Op::Binary(Operator::Ge)),
    ("and", Op::Binary(Operator::And)),
    ("or", Op::Binary(Operator::Or)),
    ("not", Op::Not),
    ("print", Op::Print),
    ("halt", Op::Halt),
];

pub const LONG_SYMBOLS: &[&str] = &[":=", "<>", "<=", ">="];

impl Op {
    pub fn mnemonic(self) -> &'static str {
        match self {
            Op::Push(_) => "push",
            Op::Rvalue(_) => "rvalue",
            Op::Lvalue(_) => "lvalue",
            Op::Label(_) => "label",
            Op::Goto(_) => "goto",
            Op::GoFalse(_) => "gofalse",
            Op::GoTrue(_) => "gotrue",
            _ => spelling(PLAIN, &self),
        }
    }
}

pub struct Code {
    /// The last is a `halt` that stands for the end of the file, and is not printed.
    pub ops: Vec<(Op, Loc)>,
    pub variables: Names<VarId>,
    /// The position of each `label` instruction.
    pub labels: Names<LabelId, usize>,
}

impl Code {
    pub fn new() -> Code {
        Code { ops: Vec::new(), variables: Names::new("variable"), labels: Names::new("label") }
    }

    /// Defines a label at the next position.
    pub fn define_label(&mut self, name: &str, span: Span) -> Result<Op> {
        self.labels.define(name, span, self.ops.len()).map(Op::Label)
    }

    fn operand(&self, op: Op) -> Option<String> {
        match op {
            Op::Push(value) => Some(value.to_string()),
            Op::Rvalue(var) | Op::Lvalue(var) => Some(self.variables.text(var).to_string()),
            Op::Label(label) | Op::Goto(label) | Op::GoFalse(label) | Op::GoTrue(label) => {
                Some(self.labels.text(label).to_string())
            }
            _ => None,
        }
    }

    pub fn show(&self, op: Op) -> String {
        let mnemonic = op.mnemonic();
        self.operand(op).map_or(mnemonic.to_string(), |operand| format!("{mnemonic} {operand}"))
    }

    fn printed(&self) -> impl Iterator<Item = Op> {
        self.ops[..self.ops.len() - 1].iter().map(|&(op, _)| op)
    }

    pub fn stack_code(&self) -> String {
        self.printed().map(|op| self.show(op) + "\n").collect()
    }

    /// The stack code with bare operands, and a line for each statement, jump and label.
    pub fn postfix(&self) -> String {
        let mut lines = vec![Vec::new()];
        for op in self.printed() {
            let word = match op {
                Op::Push(_) | Op::Rvalue(_) | Op::Lvalue(_) => self.operand(op),
                Op::Div | Op::Binary(Operator::Rem) => Some(op.mnemonic().to_uppercase()),
                Op::Print => None,
                _ => Some(self.show(op)),
            };
            let last = lines.len() - 1;
            lines[last].extend(word);
            let operand = matches!(op, Op::Push(_) | Op::Rvalue(_) | Op::Lvalue(_) | Op::Copy);
            if !operand && !matches!(op, Op::Binary(_) | Op::Div | Op::Not) {
                lines.push(Vec::new());
            }
        }
        lines.iter().filter(|line| !line.is_empty()).map(|line| line.join(" ") + "\n").collect()
    }
}
