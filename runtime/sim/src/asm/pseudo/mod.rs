//! Pseudo-instructions. By default each becomes the real instructions that it does in MARS, so that
//! counts and encodings agree; the other flavors use the shorter sequences of their own assemblers.

mod arithmetic;
mod branch;
mod memory;
mod names;

pub use names::all;

use super::Flavor;
use super::expr::{Expr, Part};
use super::instruction::match_real;
use super::operand::Operand;
use crate::isa::register::{AT, RA, ZERO};
use crate::isa::{Inst, Op};

/// An instruction whose constant may not be known yet.
pub struct Pending {
    pub inst: Inst,
    pub imm: Option<Expr>,
}

/// What an expansion depends on besides its operands.
#[derive(Clone, Copy)]
pub struct Style {
    pub flavor: Flavor,
    pub delayed: bool,
    /// The address of the first instruction.
    pub here: u32,
    /// Whether every label fits the constant of one instruction.
    pub is_compact: bool,
    /// Whether to copy even the real simulator's mistakes.
    pub is_strict: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// A family of pseudo-instructions. Where it holds `Op::Slt` or `Op::Sltu`, that gives the signedness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pseudo {
    /// A three-register operation, written with a constant or with two operands.
    Arithmetic(Op),
    /// A shift by a register, written either way.
    Shift(Op),
    RotateLeft,
    RotateRight,
    Set(Relation, Op),
    /// `mulu`.
    Product,
    /// `mulo` and `mulou`.
    CheckedProduct(Op),
    /// A division, then the move of its quotient or remainder.
    Divide(Op, Op),
    /// `op d, $zero, s`.
    FromZero(Op),
    Not,
    Abs,
    Nop,
    LoadImmediate,
    LoadSingle,
    LoadDouble,
    /// `mfc1` or `mtc1` of both words of a double.
    MovePair(Op),
    /// A conversion with the scratch register that old compilers name.
    Convert(Op),
    LoadAddress,
    /// A load or store of any address.
    Access(Op),
    /// `ld` and `sd`.
    AccessPair(Op),
    /// `ulw` and `usw`: the operations for the left and the right part.
    UnalignedWord(Op, Op),
    /// `ulh` and `ulhu`: the load for the upper byte.
    UnalignedLoad(Op),
    UnalignedStore,
    Branch(Relation, Op),
    /// A branch with `$zero` for the registers that are not written.
    BranchOnZero(Op),
    /// A jump or call, to a label or to the address in a register, under the name of either.
    JumpThrough(Op),
    /// `beql` or `bnel` with a constant.
    BranchLikely(Op),
    /// `mfc1` or `mtc1` with the floating-point register written as a number, like `$4`.
    MoveNumbered(Op),
    /// An instruction that only advises the memory system, and so does nothing here.
    Hint,
}

impl Pseudo {
    /// The real instructions, or `None` if the operands do not fit.
    pub fn expand(self, operands: &[Operand], style: Style) -> Option<Vec<Pending>> {
        use Operand::{Float, Integer, Real, Value};
        let mut out = Expansion { style, insts: Vec::new() };
        match (self, operands) {
            (Self::Nop, []) => out.plain(Inst::NOP),
            (Self::FromZero(op), &[Integer(d), Integer(s)]) => out.registers(op, d, ZERO, s),
            (Self::Not, &[Integer(d), Integer(s)]) => out.registers(Op::Nor, d, s, ZERO),
            (Self::Abs, &[Integer(d), Integer(s)]) => out.absolute(d, s),
            (Self::LoadImmediate, [Integer(d), Value(value)]) => out.load_immediate(*d, value),
            (Self::LoadSingle, [d, Real(value)]) => {
                out.load_words(d, &[(*value as f32).to_bits()])?
            }
            (Self::LoadDouble, [d, Real(value)]) => {
                let bits = value.to_bits();
                out.load_words(d, &[bits as u32, (bits >> 32) as u32])?;
            }
            (Self::MovePair(op), &[Integer(integer @ ..31), Float(float @ ..31)]) => {
                for word in 0..2 {
                    out.real(op, &[Integer(integer + word), Float(float + word)])?;
                }
            }
            (Self::Convert(op), [real @ .., Integer(_)]) => out.real(op, real)?,
            (
                Self::Hint,
                [Value(_) | Operand::Based(..)] | [Value(_), Value(_) | Operand::Based(..)],
            ) => out.plain(Inst::NOP),
            (Self::MoveNumbered(op), &[Integer(integer), Integer(float)]) => {
                out.real(op, &[Integer(integer), Float(float)])?
            }
            (Self::BranchLikely(op), [left @ Integer(_), right, target]) => {
                let right = out.in_register(right)?;
                out.real(op, &[left.clone(), Integer(right), target.clone()])?;
            }
            (Self::JumpThrough(op), [Value(_)]) => {
                out.real(if op == Op::Jr { Op::J } else { Op::Jal }, operands)?
            }
            (Self::JumpThrough(Op::Jr), &[Integer(s)] | &[Integer(_), Integer(s)]) => {
                out.real(Op::Jr, &[Integer(s)])?
            }
            (Self::Access(op @ (Op::Swc1 | Op::Sdc1)), [Integer(float), address])
                if style.flavor == Flavor::Spim =>
            {
                out.memory(Self::Access(op), &Float(*float), address)?
            }
            (Self::JumpThrough(Op::Jalr), &[Integer(s)]) => out.registers(Op::Jalr, RA, s, 0),
            (Self::JumpThrough(Op::Jalr), &[Integer(d), Integer(s)]) => {
                out.registers(Op::Jalr, d, s, 0)
            }
            (Self::BranchOnZero(op), [registers @ .., target])
                if registers.len() + 2 == op.fields().len() =>
            {
                out.real(op, &[registers, &[Integer(ZERO), target.clone()]].concat())?;
            }
            (Self::Branch(relation, less), [Integer(left), right, target]) => {
                out.branch(relation, less, *left, right, target)?;
            }
            (_, [register, address]) if self.takes_address() => {
                out.memory(self, register, address)?
            }
            (_, [Integer(d), Integer(s), last]) => out.arithmetic(self, *d, *s, last)?,
            // With a register in the constant's place, the simulators take it that an operand was forgotten.
            (Self::Arithmetic(_) | Self::Shift(_), [Integer(d), last])
                if matches!(last, Value(_)) || style.flavor == Flavor::Gnu =>
            {
                out.arithmetic(self, *d, *d, last)?;
            }
            _ => return None,
        }
        Some(out.insts)
    }

    fn takes_address(self) -> bool {
        use Pseudo::*;
        matches!(
            self,
            LoadAddress
                | Access(_)
                | AccessPair(_)
                | UnalignedWord(..)
                | UnalignedLoad(_)
                | UnalignedStore
        )
    }

    /// Whether the first value among `operands` should be a number. A label there is usually a forgotten load.
    pub fn takes_number(self, operands: &[Operand]) -> bool {
        match self {
            Self::Branch(..) => {
                matches!(operands, [_, Operand::Value(value), _] if value.constant().is_none())
            }
            Self::BranchOnZero(_) | Self::BranchLikely(_) | Self::JumpThrough(_) | Self::Hint => {
                false
            }
            _ => !self.takes_address(),
        }
    }

    /// An example of the operands, unless it adds nothing to the real instruction's.
    pub fn usage(self) -> Option<&'static str> {
        Some(match self {
            Self::Shift(_) | Self::Convert(_) | Self::JumpThrough(_) => return None,
            Self::BranchLikely(_) | Self::MoveNumbered(_) => return None,
            Self::Hint => "0, 8($t1)",
            Self::Nop => "",
            Self::FromZero(_) | Self::Not | Self::Abs => "$t0, $t1",
            Self::LoadImmediate => "$t0, 100",
            Self::LoadSingle | Self::LoadDouble => "$f0, 1.5",
            Self::MovePair(_) => "$t0, $f2",
            Self::Access(Op::Lwc1 | Op::Ldc1 | Op::Swc1 | Op::Sdc1) => "$f0, label",
            Self::Branch(..) => "$t0, $t1, label",
            Self::BranchOnZero(Op::Bgez | Op::Bgezal) => "label",
            Self::BranchOnZero(_) => "$t0, label",
            _ if self.takes_address() => "$t0, label",
            _ => "$t0, $t1, 10",
        })
    }
}

/// The instructions of one expansion so far.
struct Expansion {
    style: Style,
    insts: Vec<Pending>,
}

impl Expansion {
    fn is_mars(&self) -> bool {
        self.style.flavor == Flavor::Mars
    }

    fn plain(&mut self, inst: Inst) {
        self.insts.push(Pending { inst, imm: None });
    }

    fn real(&mut self, op: Op, operands: &[Operand]) -> Option<()> {
        self.insts.push(match_real(Inst::new(op), operands)?);
        Some(())
    }

    fn registers(&mut self, op: Op, d: u8, s: u8, t: u8) {
        self.plain(Inst { op, d, s, t, imm: 0 });
    }

    fn immediate(&mut self, op: Op, d: u8, s: u8, imm: Expr) {
        self.insts.push(Pending { inst: Inst { d, s, ..Inst::new(op) }, imm: Some(imm) });
    }

    fn shift(&mut self, op: Op, d: u8, t: u8, amount: u32) {
        self.plain(Inst { op, d, s: 0, t, imm: amount });
    }

    /// `lui` and `ori`, whatever the value.
    fn load_wide(&mut self, d: u8, value: &Expr) {
        // A compiler may be using `$at` itself.
        let scratch = if self.style.flavor == Flavor::Gnu { d } else { AT };
        self.immediate(Op::Lui, scratch, ZERO, value.part(Part::Upper));
        self.immediate(Op::Ori, d, scratch, value.part(Part::Lower));
    }

    fn load_immediate(&mut self, d: u8, value: &Expr) {
        if value.signed().is_some() && self.style.flavor != Flavor::Spim {
            self.immediate(Op::Addiu, d, ZERO, value.clone());
        } else if value.unsigned().is_some() {
            self.immediate(Op::Ori, d, ZERO, value.clone());
        } else if !self.is_mars() && value.part(Part::Lower).constant() == Some(0) {
            self.immediate(Op::Lui, d, ZERO, value.part(Part::Upper));
        } else {
            self.load_wide(d, value);
        }
    }

    /// `li.s` and `li.d`, into floating-point or integer registers.
    fn load_words(&mut self, first: &Operand, words: &[u32]) -> Option<()> {
        for (index, &word) in (0..).zip(words) {
            let word = Expr::Constant((word as i32).into());
            match *first {
                Operand::Integer(d) if d + index < 32 => self.load_immediate(d + index, &word),
                Operand::Float(d) if usize::from(d).is_multiple_of(words.len()) => {
                    self.load_immediate(AT, &word);
                    self.registers(Op::Mtc1, d + index, 0, AT);
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// The register that holds `operand`: itself, or `$at` after loading a constant there.
    fn in_register(&mut self, operand: &Operand) -> Option<u8> {
        match operand {
            Operand::Integer(register) => return Some(*register),
            Operand::Value(Expr::Constant(0)) if !self.is_mars() => return Some(ZERO),
            Operand::Value(value) if !self.is_mars() => self.load_immediate(AT, value),
            Operand::Value(value) if value.signed().is_some() => {
                self.immediate(Op::Addi, AT, ZERO, value.clone())
            }
            Operand::Value(value) => self.load_wide(AT, value),
            _ => return None,
        }
        Some(AT)
    }
}
