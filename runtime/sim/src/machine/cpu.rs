//! The state that instructions work on.

use std::ops::{Index, IndexMut};

use super::Register;
use super::accelerate::Jumps;
use super::callers::Callers;
use super::calls::Calls;
use super::memory::Memory;
use crate::isa::{Inst, Op};

/// A register file. It has room for every `u8`, so that indexing needs no check.
#[derive(Clone)]
pub struct File([u32; 256]);

impl File {
    /// The 32 registers that the machine really has.
    #[inline(always)]
    pub fn real(&self) -> [u32; 32] {
        self.0.as_chunks().0[0]
    }

    /// Sets them all.
    #[inline(always)]
    pub fn set_real(&mut self, values: [u32; 32]) {
        self.0.as_chunks_mut().0[0] = values;
    }
}

impl Index<u8> for File {
    type Output = u32;

    #[inline(always)]
    fn index(&self, number: u8) -> &u32 {
        &self.0[usize::from(number)]
    }
}

impl IndexMut<u8> for File {
    #[inline(always)]
    fn index_mut(&mut self, number: u8) -> &mut u32 {
        &mut self.0[usize::from(number)]
    }
}

/// Registers of coprocessor 0.
pub const BAD_ADDRESS: u8 = 8;
pub const COUNT: u8 = 9;
pub const COMPARE: u8 = 11;
pub const STATUS: u8 = 12;
pub const CAUSE: u8 = 13;
pub const EPC: u8 = 14;

/// The bit of the status register that allows interrupts.
pub const INTERRUPTS_ENABLED: u32 = 1;
/// The bit of the status register that is set inside a handler.
pub const EXCEPTION_LEVEL: u32 = 2;

#[derive(Clone)]
pub struct Registers {
    pub integer: File,
    pub float: File,
    pub system: File,
    pub hi: u32,
    pub lo: u32,
    /// The floating-point control and status register, which holds the condition flags.
    pub fcsr: u32,
}

impl Default for Registers {
    fn default() -> Self {
        let zeros = || File([0; 256]);
        let mut system = zeros();
        // User mode, with every interrupt enabled.
        system[STATUS] = 0xff11;
        Self { integer: zeros(), float: zeros(), system, hi: 0, lo: 0, fcsr: 0 }
    }
}

impl Registers {
    /// The bits of any register but the program counter, which is not held here.
    pub fn get(&self, register: Register) -> Option<u32> {
        Some(match register {
            Register::Integer(number) => self.integer[number],
            Register::Float(number) => self.float[number],
            Register::System(number) => self.system[number],
            Register::Hi => self.hi,
            Register::Lo => self.lo,
            Register::Pc => return None,
        })
    }

    /// The address that a load or store names.
    #[inline(always)]
    pub fn address(&self, op: Op, inst: &Inst) -> u32 {
        let is_indexed = matches!(op, Op::Lwxc1 | Op::Ldxc1 | Op::Swxc1 | Op::Sdxc1);
        self.integer[inst.s].wrapping_add(if is_indexed {
            self.integer[inst.imm as u8]
        } else {
            inst.imm
        })
    }

    #[inline(always)]
    pub fn single(&self, number: u8) -> f32 {
        f32::from_bits(self.float[number])
    }

    #[inline(always)]
    pub fn set_single(&mut self, number: u8, value: f32) {
        self.float[number] = value.to_bits();
    }

    #[inline(always)]
    pub fn double(&self, number: u8) -> f64 {
        f64::from_bits(u64::from(self.float[number | 1]) << 32 | u64::from(self.float[number]))
    }

    #[inline(always)]
    pub fn set_double(&mut self, number: u8, value: f64) {
        self.float[number] = value.to_bits() as u32;
        self.float[number | 1] = (value.to_bits() >> 32) as u32;
    }

    #[inline(always)]
    pub fn hi_lo(&self) -> u64 {
        u64::from(self.hi) << 32 | u64::from(self.lo)
    }

    #[inline(always)]
    pub fn set_hi_lo(&mut self, value: u64) {
        (self.hi, self.lo) = ((value >> 32) as u32, value as u32);
    }

    #[inline(always)]
    pub fn flag(&self, number: u8) -> bool {
        self.fcsr & flag_bit(number) != 0
    }

    #[inline(always)]
    pub fn set_flag(&mut self, number: u8, value: bool) {
        self.fcsr = self.fcsr & !flag_bit(number) | if value { flag_bit(number) } else { 0 };
    }
}

/// Flag 0 is bit 23, and the rest are bits 25 to 31.
#[inline(always)]
pub fn flag_bit(number: u8) -> u32 {
    if number == 0 { 1 << 23 } else { 1 << (24 + number % 8) }
}

pub struct Cpu {
    pub registers: Registers,
    pub memory: Memory,
    pub calls: Calls,
    pub callers: Callers,
    /// A return that leaves fewer calls than this in progress must be a single step.
    pub floor: usize,
    /// Where to go after the instruction at the program counter, which is in a delay slot.
    pub pending: Option<u32>,
    /// For profiling: how many more times each instruction of the user's text ran than the one before it.
    /// Straight-line code changes nothing here, so only jumps pay for counting.
    pub count_changes: Vec<i64>,
    /// For an accelerator: where counted code's indirect jumps went.
    pub jumps: Option<Jumps>,
}

/// No more different jumps are noted, so that no program can fill the host's memory with them.
const MAX_JUMPS: usize = 1 << 14;

impl Cpu {
    #[inline(never)]
    pub fn note_jump(&mut self, from: u32, to: u32) {
        if let Some(jumps) = self.jumps.as_mut().filter(|jumps| jumps.len() < MAX_JUMPS) {
            *jumps.entry((from, to)).or_default() += 1;
        }
    }
}
