//! Pcode's instructions, and their printed form.

use std::fmt;

use cranelift_entity::{EntityRef, entity_impl};
use hirc_source::Loc;

use crate::shared::names::Names;
use crate::shared::operator::Operator;
use crate::shared::quoted::quote;
use crate::shared::spelling;

/// A variable of one function. The arguments come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VarId(u32);
entity_impl!(VarId);

/// A label of one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelId(u32);
entity_impl!(LabelId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CalleeId(u32);
entity_impl!(CalleeId);

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Number(i32),
    Var(VarId),
    /// `~`, for `ret` and `exit`.
    Top,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// Takes no step.
    Label(LabelId),
    Var(Vec<VarId>),
    Push(Value),
    Pop(Option<VarId>),
    Binary(Operator),
    Neg,
    Not,
    /// The text around each `%d`.
    Print(Vec<Vec<u8>>),
    ReadInt(Vec<u8>),
    Jmp(LabelId),
    Jz(LabelId),
    Call(CalleeId),
    Ret(Option<Value>),
    Exit(Value),
}

pub const OPERATORS: &[(&str, Operator)] = &[
    ("add", Operator::Add),
    ("sub", Operator::Sub),
    ("mul", Operator::Mul),
    ("div", Operator::Div),
    ("mod", Operator::Rem),
    ("cmpeq", Operator::Eq),
    ("cmpne", Operator::Ne),
    ("cmpgt", Operator::Gt),
    ("cmplt", Operator::Lt),
    ("cmpge", Operator::Ge),
    ("cmple", Operator::Le),
    ("and", Operator::And),
    ("or", Operator::Or),
];

impl Op {
    pub fn mnemonic(&self) -> &'static str {
        match self {
            Op::Label(_) => "label",
            Op::Var(_) => "var",
            Op::Push(_) => "push",
            Op::Pop(_) => "pop",
            Op::Binary(operator) => spelling(OPERATORS, operator),
            Op::Neg => "neg",
            Op::Not => "not",
            Op::Print(_) => "print",
            Op::ReadInt(_) => "readint",
            Op::Jmp(_) => "jmp",
            Op::Jz(_) => "jz",
            Op::Call(_) => "call",
            Op::Ret(_) => "ret",
            Op::Exit(_) => "exit",
        }
    }
}

/// A function, or all the code outside functions.
pub struct Function {
    pub name: Option<String>,
    pub loc: Loc,
    pub arg_count: usize,
    pub variables: Names<VarId>,
    /// The position of each label.
    pub labels: Names<LabelId, usize>,
    /// The last is the `ret` of `ENDFUNC`, or the `exit 0` of the end of the file.
    pub ops: Vec<(Op, Loc)>,
}

impl Function {
    pub fn is_arg(&self, var: VarId) -> bool {
        var.index() < self.arg_count
    }

    fn list(&self, vars: impl Iterator<Item = VarId>) -> String {
        vars.map(|var| self.variables.text(var)).collect::<Vec<_>>().join(", ")
    }

    /// The run-time error for a misused variable.
    pub fn misuse(&self, var: VarId, misuse: Misuse) -> String {
        let what = match misuse {
            Misuse::Unset => "is read before it is set",
            Misuse::Undeclared => "is used before its `var`",
            Misuse::Redeclared => "is declared again",
            Misuse::Popped => "has been popped off the stack",
        };
        format!("variable `{}` {what}", self.variables.text(var))
    }
}

#[derive(Clone, Copy)]
pub enum Misuse {
    Unset,
    Undeclared,
    Redeclared,
    Popped,
}

/// The run-time error for using what `var` or a function without a result left on the stack.
pub const UNSET_CELL: &str = "the top of the stack is read before it is set";

pub struct Pcode {
    /// In the order written, with the code outside functions last.
    pub functions: Vec<Function>,
    /// The position of each named function.
    pub callees: Names<CalleeId, usize>,
    pub entry: usize,
}

impl Pcode {
    pub fn callee(&self, callee: CalleeId) -> &Function {
        &self.functions[self.callees[callee]]
    }

    pub fn show(&self, function: &Function, op: &Op) -> String {
        let operand = match op {
            Op::Label(label) => return format!("{}:", function.labels.text(*label)),
            Op::Call(callee) => return format!("${}", self.callees.text(*callee)),
            Op::Binary(_) | Op::Neg | Op::Not | Op::Pop(None) | Op::Ret(None) => {
                return op.mnemonic().to_string();
            }
            Op::Var(vars) => function.list(vars.iter().copied()),
            Op::Pop(Some(var)) => function.variables.text(*var).to_string(),
            Op::Push(value) | Op::Ret(Some(value)) | Op::Exit(value) => match value {
                Value::Number(number) => number.to_string(),
                Value::Var(var) => function.variables.text(*var).to_string(),
                Value::Top => "~".to_string(),
            },
            Op::Print(pieces) => {
                let pieces = pieces.iter().map(|piece| quote(piece).replace('%', "%%"));
                let inner = pieces.map(|piece| piece[1..piece.len() - 1].to_string());
                format!("\"{}\"", inner.collect::<Vec<_>>().join("%d"))
            }
            Op::ReadInt(prompt) => quote(prompt),
            Op::Jmp(label) | Op::Jz(label) => function.labels.text(*label).to_string(),
        };
        format!("{} {operand}", op.mnemonic())
    }

    fn write_function(&self, f: &mut fmt::Formatter, function: &Function) -> fmt::Result {
        if let Some(name) = &function.name {
            writeln!(f, "FUNC @{name}:")?;
        }
        if function.arg_count > 0 {
            let args = function.variables.ids().take(function.arg_count);
            writeln!(f, "\targ {}", function.list(args))?;
        }
        let written = &function.ops[..function.ops.len() - 1];
        for (op, _) in written {
            let indent = if matches!(op, Op::Label(_)) { "" } else { "\t" };
            writeln!(f, "{indent}{}", self.show(function, op))?;
        }
        let exits = matches!(written.last(), Some((Op::Exit(_), _)));
        match function.name {
            Some(_) => writeln!(f, "ENDFUNC"),
            // The book's own machine would run on into the first function.
            None if self.functions.len() > 1 && !exits => writeln!(f, "\texit 0"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Pcode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (named, outside): (Vec<_>, Vec<_>) =
            self.functions.iter().partition(|function| function.name.is_some());
        for (index, function) in outside.into_iter().chain(named).enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            self.write_function(f, function)?;
        }
        Ok(())
    }
}
