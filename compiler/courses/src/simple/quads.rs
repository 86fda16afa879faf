//! Quadruples, SIMPLE's intermediate code: their form, constant folding, and printing.

use std::fmt;

use cranelift_entity::{PrimaryMap, entity_impl};
use hirc_source::Loc;

use crate::shared::operator::Operator;
use crate::shared::spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Char,
    Bool,
}

pub const TYPES: &[(&str, Type)] =
    &[("int", Type::Int), ("char", Type::Char), ("bool", Type::Bool)];

impl Type {
    /// The cells that a variable takes up, of which it uses the first.
    pub fn size(self) -> i32 {
        if self == Type::Int { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(u32);
entity_impl!(VarId);

pub struct Variable {
    pub name: String,
    /// From the start of the frame. Blocks that follow each other share their cells.
    pub offset: i32,
}

/// `L1`, which is always `main`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

pub const MAIN: Label = Label(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Const(i32),
    Var(VarId),
    /// `T1` and so on, in each procedure. It is assigned once and used once.
    Temp(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Addr {
    pub place: Place,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quad {
    Binary { operator: Operator, left: Addr, right: Addr, result: Addr },
    Assign { value: Addr, result: Addr },
    Read(Addr),
    Write(Addr),
    Label(Label),
    Jump(Label),
    JumpIfFalse(Addr, Label),
    Call(Label),
    Return,
}

const OPERATORS: &[(&str, Operator)] = &[
    ("ADD", Operator::Add),
    ("MUL", Operator::Mul),
    ("EQC", Operator::Eq),
    ("LTC", Operator::Lt),
    ("GTC", Operator::Gt),
];

/// What an `ENTRY` says, and the quadruples after it, which end with a `RET`.
pub struct Procedure {
    pub name: String,
    pub loc: Loc,
    pub label: Label,
    pub temp_size: i32,
    pub var_size: i32,
    pub variables: PrimaryMap<VarId, Variable>,
    pub quads: Vec<(Quad, Loc)>,
}

pub struct Quads {
    /// The last is `main`.
    pub procedures: Vec<Procedure>,
}

impl Quads {
    /// Turns `(MUL,6,3,T3)` into `(ASS,18,-,T3)`. As in the course, the result goes no further.
    pub fn fold_constants(&mut self) {
        for (quad, _) in self.procedures.iter_mut().flat_map(|procedure| &mut procedure.quads) {
            if let Quad::Binary { operator, left, right, result } = *quad
                && let (Place::Const(left), Place::Const(right)) = (left.place, right.place)
                && let Ok(value) = operator.apply(left, right)
            {
                let value = Addr { place: Place::Const(value), ty: result.ty };
                *quad = Quad::Assign { value, result };
            }
        }
    }
}

impl Procedure {
    fn addr(&self, addr: Addr) -> String {
        match (addr.place, addr.ty) {
            (Place::Const(value), Type::Int) => value.to_string(),
            (Place::Const(value), Type::Char) => format!("'{}'", value as u8 as char),
            (Place::Const(value), Type::Bool) => (value != 0).to_string(),
            (Place::Var(var), _) => self.variables[var].name.clone(),
            (Place::Temp(number), _) => format!("T{number}"),
        }
    }

    fn show(&self, quad: Quad) -> String {
        match quad {
            Quad::Binary { operator, left, right, result } => {
                let addrs = [left, right, result].map(|addr| self.addr(addr));
                format!("{},{}", spelling(OPERATORS, &operator), addrs.join(","))
            }
            Quad::Assign { value, result } => {
                format!("ASS,{},-,{}", self.addr(value), self.addr(result))
            }
            Quad::Read(var) => format!("READ,-,-,{}", self.addr(var)),
            Quad::Write(value) => format!("WRITE,-,-,{}", self.addr(value)),
            Quad::Label(label) => format!("LAB,-,-,{label}"),
            Quad::Jump(label) => format!("JUMP,-,-,{label}"),
            Quad::JumpIfFalse(value, label) => format!("JPC,{},-,{label}", self.addr(value)),
            Quad::Call(label) => format!("CALL,-,-,{label}"),
            Quad::Return => "RET,-,-,-".to_string(),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

impl fmt::Display for Quads {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = vec![format!("JUMP,-,-,{MAIN}")];
        for procedure @ Procedure { temp_size, var_size, label, quads, .. } in &self.procedures {
            lines.push(format!("ENTRY,{temp_size},{var_size},{label}"));
            lines.extend(quads.iter().map(|&(quad, _)| procedure.show(quad)));
        }
        lines.iter().enumerate().try_for_each(|(index, line)| writeln!(f, "[{index}] ({line})"))
    }
}
