//! The operand lists of instructions. The parser, the encoder, the decoder and the printer all read these.

/// A set of registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    Integer,
    Single,
    /// An even and odd pair of floating-point registers.
    Double,
    /// Registers of coprocessor 0, or the control registers of coprocessor 1.
    Control,
    /// The eight floating-point condition flags. One that is left out is flag 0.
    Flag,
}

/// Which member of an [`Inst`](super::Inst) holds a register's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    D,
    S,
    T,
    /// A third register that is read, held in `imm`.
    Addend,
}

/// One operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// A register, encoded at the given bit.
    Register(Bank, Role, u8),
    Signed,
    Unsigned,
    /// A shift amount, or the position of a bit field. It is the low byte of `imm`.
    Shift,
    /// The width of a bit field. It is the second byte of `imm`.
    Width,
    /// A number of the given width that only an exception handler reads. It may be left out.
    Code(u8),
    /// `offset(base)`.
    Address,
    /// `index(base)`.
    Indexed,
    /// A label, encoded as a distance.
    Branch,
    /// A label, encoded as an address.
    Jump,
}

impl Field {
    pub fn is_optional(self) -> bool {
        matches!(self, Self::Code(_) | Self::Register(Bank::Flag, ..))
    }
}

use Bank::{Control, Double, Flag, Integer, Single};
use Field::{Address, Branch, Code, Indexed, Jump, Register, Shift, Signed, Unsigned, Width};
use Role::{Addend, D, S, T};

pub type Form = &'static [Field];

const RD: Field = Register(Integer, D, 11);
const RS: Field = Register(Integer, S, 21);
const RT: Field = Register(Integer, T, 16);
/// The `rt` field as a result.
const RT_OUT: Field = Register(Integer, D, 16);
const TESTED_FLAG: Field = Register(Flag, T, 18);

pub const NONE: Form = &[];
pub const THREE: Form = &[RD, RS, RT];
pub const SHIFT: Form = &[RD, RT, Shift];
pub const SHIFT_BY: Form = &[RD, RT, RS];
pub const SIGNED: Form = &[RT_OUT, RS, Signed];
pub const UNSIGNED: Form = &[RT_OUT, RS, Unsigned];
pub const UPPER: Form = &[RT_OUT, Unsigned];
pub const PAIR: Form = &[RS, RT];
pub const RESULT: Form = &[RD];
pub const SOURCE: Form = &[RS];
pub const FROM_S: Form = &[RD, RS];
pub const FROM_T: Form = &[RD, RT];
pub const ON_FLAG: Form = &[RD, RS, TESTED_FLAG];
pub const BITS: Form = &[RT_OUT, RS, Shift, Width];
pub const LOAD: Form = &[RT_OUT, Address];
pub const STORE: Form = &[RT, Address];
pub const BRANCH_PAIR: Form = &[RS, RT, Branch];
pub const BRANCH_ZERO: Form = &[RS, Branch];
pub const BRANCH_FLAG: Form = &[TESTED_FLAG, Branch];
pub const JUMP: Form = &[Jump];
pub const CODE: Form = &[Code(20)];
pub const TRAP: Form = &[RS, RT, Code(10)];
pub const TRAP_SIGNED: Form = &[RS, Signed];
pub const FROM_CONTROL: Form = &[RT_OUT, Register(Control, S, 11)];
pub const TO_CONTROL: Form = &[RT, Register(Control, D, 11)];

const fn fd(bank: Bank) -> Field {
    Register(bank, D, 6)
}

const fn fs(bank: Bank) -> Field {
    Register(bank, S, 11)
}

const fn ft(bank: Bank) -> Field {
    Register(bank, T, 16)
}

pub const FROM_SINGLE: Form = &[RT_OUT, fs(Single)];
pub const FROM_DOUBLE: Form = &[RT_OUT, fs(Double)];
pub const TO_SINGLE: Form = &[RT, Register(Single, D, 11)];
pub const TO_DOUBLE: Form = &[RT, Register(Double, D, 11)];
pub const SS: Form = &[fd(Single), fs(Single)];
pub const SD: Form = &[fd(Single), fs(Double)];
pub const DS: Form = &[fd(Double), fs(Single)];
pub const DD: Form = &[fd(Double), fs(Double)];
pub const SSS: Form = &[fd(Single), fs(Single), ft(Single)];
pub const DDD: Form = &[fd(Double), fs(Double), ft(Double)];
pub const SSSS: Form = &[fd(Single), Register(Single, Addend, 21), fs(Single), ft(Single)];
pub const DDDD: Form = &[fd(Double), Register(Double, Addend, 21), fs(Double), ft(Double)];
pub const SS_INTEGER: Form = &[fd(Single), fs(Single), RT];
pub const DD_INTEGER: Form = &[fd(Double), fs(Double), RT];
pub const SS_FLAG: Form = &[fd(Single), fs(Single), TESTED_FLAG];
pub const DD_FLAG: Form = &[fd(Double), fs(Double), TESTED_FLAG];
pub const COMPARE_S: Form = &[Register(Flag, D, 8), fs(Single), ft(Single)];
pub const COMPARE_D: Form = &[Register(Flag, D, 8), fs(Double), ft(Double)];
pub const LOAD_S: Form = &[Register(Single, D, 16), Address];
pub const LOAD_D: Form = &[Register(Double, D, 16), Address];
pub const STORE_S: Form = &[ft(Single), Address];
pub const STORE_D: Form = &[ft(Double), Address];
pub const LOAD_INDEXED_S: Form = &[fd(Single), Indexed];
pub const LOAD_INDEXED_D: Form = &[fd(Double), Indexed];
pub const STORE_INDEXED_S: Form = &[Register(Single, T, 11), Indexed];
pub const STORE_INDEXED_D: Form = &[Register(Double, T, 11), Indexed];
