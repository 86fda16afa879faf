//! For every byte of the registers and the stack, whether it has been set, and if not, why not.

use rustc_hash::FxHashMap;

use crate::{Register, layout};

/// A register that is tracked: the integer ones, then the floating-point ones, HI and LO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u8);

impl Slot {
    pub const COUNT: usize = 66;
    pub const HI: Self = Self(64);
    pub const LO: Self = Self(65);

    pub const fn float(number: u8) -> Self {
        Self(32 + number)
    }

    pub fn of(register: Register) -> Self {
        match register {
            Register::Integer(number) => Self(number),
            Register::Float(number) => Self::float(number),
            Register::Hi => Self::HI,
            _ => Self::LO,
        }
    }

    pub fn register(self) -> Register {
        match self {
            Self(number @ ..32) => Register::Integer(number),
            Self::HI => Register::Hi,
            Self::LO => Register::Lo,
            Self(number) => Register::Float(number - 32),
        }
    }

    /// This slot as a member of a set.
    pub fn bit(self) -> u128 {
        1 << self.0
    }
}

/// The instruction that first read an unset value. Every byte of the stack has one, so it is kept
/// small: the instructions are counted from 1, and those past 65,535 are unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reader(u16);

impl Reader {
    pub const UNKNOWN: Reader = Reader(0);

    pub fn at(pc: u32) -> Reader {
        (pc.wrapping_sub(layout::TEXT) / 4 + 1).try_into().map_or(Reader::UNKNOWN, Reader)
    }

    pub fn pc(self) -> Option<u32> {
        Some(layout::TEXT + 4 * u32::from(self.0.checked_sub(1)?))
    }
}

/// Where a byte's value came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Set,
    /// From a register that was never set.
    Register(Slot, Reader),
    /// From stack memory that was never set.
    Memory(Reader),
    /// From a register that a call was free to change.
    Clobbered(Slot, Reader),
}

const FRESH_STACK: Origin = Origin::Memory(Reader::UNKNOWN);

impl Origin {
    /// The origin once `reader` has taken the value from the register `from`, or else from memory.
    /// A register that was saved and restored is as unset as ever, so its latest reader counts.
    pub fn read(self, from: Option<Slot>, reader: Reader) -> Origin {
        match self {
            Origin::Register(slot, _) if from == Some(slot) => Origin::Register(slot, reader),
            Origin::Clobbered(slot, _) if from == Some(slot) => Origin::Clobbered(slot, reader),
            FRESH_STACK => Origin::Memory(reader),
            other => other,
        }
    }
}

/// The origins of a word's bytes, lowest first.
pub type Word = [Origin; 4];

pub const SET: Word = [Origin::Set; 4];

/// Static data and the heap start as zeros that a program may rely on. The stack does not.
#[derive(Clone, Default)]
pub struct Memory {
    /// The stack, from its top down as far as it has been written.
    stack: Vec<Origin>,
    /// The bytes elsewhere that an unset value was copied to.
    elsewhere: FxHashMap<u32, Origin>,
}

impl Memory {
    fn depth(address: u32) -> Option<usize> {
        (layout::DATA_END..layout::STACK_END)
            .contains(&address)
            .then(|| (layout::STACK_END - 1 - address) as usize)
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.stack[..]) + self.elsewhere.len() * size_of::<(u32, Origin)>()
    }

    pub fn get(&self, address: u32) -> Origin {
        match Self::depth(address) {
            Some(depth) => self.stack.get(depth).copied().unwrap_or(FRESH_STACK),
            None if self.elsewhere.is_empty() => Origin::Set,
            None => self.elsewhere.get(&address).copied().unwrap_or(Origin::Set),
        }
    }

    pub fn put(&mut self, address: u32, origin: Origin) {
        /// Past this many, bytes are taken to be set, so that checking needs bounded memory.
        const MAX_ELSEWHERE: usize = 1 << 22;
        match Self::depth(address) {
            Some(depth) => {
                if depth >= self.stack.len() {
                    self.stack.resize(depth + 1, FRESH_STACK);
                }
                self.stack[depth] = origin;
            }
            None if origin == Origin::Set && self.elsewhere.is_empty() => {}
            None if origin == Origin::Set || self.elsewhere.len() == MAX_ELSEWHERE => {
                self.elsewhere.remove(&address);
            }
            None => _ = self.elsewhere.insert(address, origin),
        }
    }

    /// Forgets what the stack held below `sp`.
    pub fn release(&mut self, sp: u32) {
        if let Some(depth) = Self::depth(sp) {
            self.stack.truncate(depth + 1);
        }
    }
}
