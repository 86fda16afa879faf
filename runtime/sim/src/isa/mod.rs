//! The MIPS32 instruction set as data: what each instruction is called, how it is written and how it is encoded.

mod encoding;
mod form;
pub mod register;
mod system_call;
mod table;
mod text;

pub use form::{Bank, Field, Role};
pub use system_call::SystemCall;
pub use table::Op;

/// One real instruction. Its operands are held by role, whatever their place in the text or the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inst {
    pub op: Op,
    /// The register that is written.
    pub d: u8,
    /// The first register that is read; the base of an address.
    pub s: u8,
    /// The second register that is read; the value of a store.
    pub t: u8,
    /// The constant, extended to 32 bits; the absolute target of a branch or jump.
    pub imm: u32,
}

impl Inst {
    pub const NOP: Self = Self::new(Op::Sll);

    /// `op` with every operand zero.
    pub const fn new(op: Op) -> Self {
        Self { op, d: 0, s: 0, t: 0, imm: 0 }
    }

    pub fn get(self, role: Role) -> u8 {
        match role {
            Role::D => self.d,
            Role::S => self.s,
            Role::T => self.t,
            Role::Addend => self.imm as u8,
        }
    }

    pub fn set(&mut self, role: Role, number: u8) {
        match role {
            Role::D => self.d = number,
            Role::S => self.s = number,
            Role::T => self.t = number,
            Role::Addend => self.imm = number.into(),
        }
    }

    /// The registers that the instruction names, with their roles.
    pub fn registers(self) -> impl Iterator<Item = (Bank, Role, u8)> {
        let fields = self.op.fields();
        let named = fields.iter().filter_map(|field| match *field {
            Field::Register(bank, role, _) => Some((bank, role)),
            Field::Address | Field::Indexed => Some((Bank::Integer, Role::S)),
            _ => None,
        });
        let index =
            (fields.last() == Some(&Field::Indexed)).then_some((Bank::Integer, Role::Addend));
        named.chain(index).map(move |(bank, role)| (bank, role, self.get(role)))
    }

    /// The register that the instruction names as its result.
    pub fn destination(self) -> Option<(Bank, u8)> {
        self.registers()
            .find(|&(_, role, _)| role == Role::D)
            .map(|(bank, _, number)| (bank, number))
    }
}

/// The classes that statistics count instructions by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Division and square root.
    Divide,
    /// Multiplication, with or without accumulation.
    Multiply,
    /// A read of memory.
    Load,
    /// A write to memory.
    Store,
    /// A branch, taken or not.
    Branch,
    /// A jump, call or return.
    Jump,
    /// All the rest.
    Other,
}

impl Class {
    /// Every class.
    pub const ALL: [Self; 7] = [
        Self::Divide,
        Self::Multiply,
        Self::Load,
        Self::Store,
        Self::Branch,
        Self::Jump,
        Self::Other,
    ];

    /// The class's name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Divide => "divide",
            Self::Multiply => "multiply",
            Self::Load => "load",
            Self::Store => "store",
            Self::Branch => "branch",
            Self::Jump => "jump",
            Self::Other => "other",
        }
    }
}

/// The conditions of `c.cond.s` and `c.cond.d`, by number. Bit 0 admits unordered operands, bit 1 equal, bit 2 less.
pub const CONDITIONS: [&str; 16] = [
    "f", "un", "eq", "ueq", "olt", "ult", "ole", "ule", "sf", "ngle", "seq", "ngl", "lt", "nge",
    "le", "ngt",
];
