//! What each instruction does. This is the only definition: single steps call it with the operation as a
//! variable, and [`fast`](super::fast) inlines it with the operation as a constant.

use super::cpu::{Cpu, EXCEPTION_LEVEL, Registers, STATUS};
use super::float;
use crate::isa::register::RA;
use crate::isa::{Inst, Op};

/// Why an instruction was not carried out. It has changed nothing, so it can be tried again.
#[derive(Clone, Copy, Debug)]
pub enum Trap {
    /// The address is unaligned, or its page does not exist yet.
    Memory {
        address: u32,
        size: u32,
    },
    Overflow,
    /// The instruction is one that only the whole machine can deal with.
    Machine,
}

impl Cpu {
    #[inline(always)]
    pub fn bytes<const N: usize>(&mut self, address: u32) -> Result<&mut [u8; N], Trap> {
        self.memory.get(address).ok_or(Trap::Memory { address, size: N as u32 })
    }
}

/// Carries out any instruction but a branch or jump. It may leave something in `$zero`.
#[inline(always)]
pub fn execute(cpu: &mut Cpu, op: Op, inst: &Inst) -> Result<(), Trap> {
    use Op::*;
    let registers = &mut cpu.registers;
    let (s, t, imm) = (registers.integer[inst.s], registers.integer[inst.t], inst.imm);
    let address = s.wrapping_add(imm);
    let signed_product = (i64::from(s as i32) * i64::from(t as i32)) as u64;
    let unsigned_product = u64::from(s) * u64::from(t);
    let old = registers.integer[inst.d];
    // How many bits of the addressed word lie below the addressed byte.
    let below = address % 4 * 8;
    cpu.registers.integer[inst.d] = match op {
        Sll => t.wrapping_shl(imm),
        Srl => t.wrapping_shr(imm),
        Sra => (t as i32).wrapping_shr(imm) as u32,
        Rotr => t.rotate_right(imm),
        Sllv => t.wrapping_shl(s),
        Srlv => t.wrapping_shr(s),
        Srav => (t as i32).wrapping_shr(s) as u32,
        Rotrv => t.rotate_right(s),
        Add => (s as i32).checked_add(t as i32).ok_or(Trap::Overflow)? as u32,
        Addi => (s as i32).checked_add(imm as i32).ok_or(Trap::Overflow)? as u32,
        Sub => (s as i32).checked_sub(t as i32).ok_or(Trap::Overflow)? as u32,
        Addu => s.wrapping_add(t),
        Addiu => s.wrapping_add(imm),
        Subu => s.wrapping_sub(t),
        And => s & t,
        Andi => s & imm,
        Or => s | t,
        Ori => s | imm,
        Xor => s ^ t,
        Xori => s ^ imm,
        Nor => !(s | t),
        Slt => ((s as i32) < t as i32).into(),
        Slti => ((s as i32) < imm as i32).into(),
        Sltu => (s < t).into(),
        Sltiu => (s < imm).into(),
        Lui => imm << 16,
        Movz => std::hint::select_unpredictable(t == 0, s, old),
        Movn => std::hint::select_unpredictable(t != 0, s, old),
        Movf => std::hint::select_unpredictable(registers.flag(inst.t), old, s),
        Movt => std::hint::select_unpredictable(registers.flag(inst.t), s, old),
        Clz => s.leading_zeros(),
        Clo => s.leading_ones(),
        Seb => t as i8 as u32,
        Seh => t as i16 as u32,
        Wsbh => t.swap_bytes().rotate_right(16),
        Ext => s >> inst.bit_field().0 & low_bits(inst.bit_field().1),
        Ins => {
            merge(old, s << inst.bit_field().0, low_bits(inst.bit_field().1) << inst.bit_field().0)
        }
        Mul => {
            registers.set_hi_lo(signed_product);
            signed_product as u32
        }
        Mfhi => registers.hi,
        Mflo => registers.lo,
        Mfc0 => registers.system[inst.s],
        Mfc1 => registers.float[inst.s],
        Mfhc1 => registers.float[inst.s | 1],
        Cfc1 if inst.s == float::FCSR => registers.fcsr,
        Cfc1 => 0,
        Lb => i8::from_le_bytes(*cpu.bytes(address)?) as u32,
        Lbu => u8::from_le_bytes(*cpu.bytes(address)?).into(),
        Lh => i16::from_le_bytes(*cpu.bytes(address)?) as u32,
        Lhu => u16::from_le_bytes(*cpu.bytes(address)?).into(),
        Lw | Ll => u32::from_le_bytes(*cpu.bytes(address)?),
        Lwl => merge(
            old,
            u32::from_le_bytes(*cpu.bytes(address & !3)?) << (24 - below),
            !0 << (24 - below),
        ),
        Lwr => merge(old, u32::from_le_bytes(*cpu.bytes(address & !3)?) >> below, !0 >> below),
        // There is one processor, so the store always succeeds.
        Sc => {
            *cpu.bytes(address)? = old.to_le_bytes();
            1
        }
        _ => {
            match op {
                Sb => *cpu.bytes(address)? = [t as u8],
                Sh => *cpu.bytes(address)? = (t as u16).to_le_bytes(),
                Sw => *cpu.bytes(address)? = t.to_le_bytes(),
                Swl => store_part(cpu.bytes(address & !3)?, t >> (24 - below), !0 >> (24 - below)),
                Swr => store_part(cpu.bytes(address & !3)?, t << below, !0 << below),
                Mult => registers.set_hi_lo(signed_product),
                Multu => registers.set_hi_lo(unsigned_product),
                Madd => registers.set_hi_lo(registers.hi_lo().wrapping_add(signed_product)),
                Maddu => registers.set_hi_lo(registers.hi_lo().wrapping_add(unsigned_product)),
                Msub => registers.set_hi_lo(registers.hi_lo().wrapping_sub(signed_product)),
                Msubu => registers.set_hi_lo(registers.hi_lo().wrapping_sub(unsigned_product)),
                // Dividing by zero is no fault, and leaves HI and LO as they were.
                Div | Divu if t == 0 => {}
                Div => {
                    registers.lo = (s as i32).wrapping_div(t as i32) as u32;
                    registers.hi = (s as i32).wrapping_rem(t as i32) as u32;
                }
                Divu => (registers.hi, registers.lo) = (s % t, s / t),
                Mthi => registers.hi = s,
                Mtlo => registers.lo = s,
                Mtc0 => registers.system[inst.d] = t,
                Rfe => registers.system[STATUS] &= !EXCEPTION_LEVEL,
                Sync => {}
                Teq | Tne | Tge | Tgeu | Tlt | Tltu if !traps(op, s, t) => {}
                Teqi | Tnei | Tgei | Tgeiu | Tlti | Tltiu if !traps(op, s, imm) => {}
                _ => float::execute(cpu, op, inst)?,
            }
            return Ok(());
        }
    };
    Ok(())
}

#[inline(always)]
fn low_bits(count: u32) -> u32 {
    ((1u64 << count) - 1) as u32
}

/// `old`, with the bits of `mask` taken from `new`.
#[inline(always)]
fn merge(old: u32, new: u32, mask: u32) -> u32 {
    old & !mask | new & mask
}

#[inline(always)]
fn store_part(word: &mut [u8; 4], value: u32, mask: u32) {
    *word = merge(u32::from_le_bytes(*word), value, mask).to_le_bytes();
}

#[inline(always)]
fn traps(op: Op, left: u32, right: u32) -> bool {
    match op {
        Op::Teq | Op::Teqi => left == right,
        Op::Tne | Op::Tnei => left != right,
        Op::Tge | Op::Tgei => left as i32 >= right as i32,
        Op::Tgeu | Op::Tgeiu => left >= right,
        Op::Tlt | Op::Tlti => (left as i32) < right as i32,
        _ => left < right,
    }
}

/// Where a branch or jump goes, if it is taken.
#[inline(always)]
pub fn target(registers: &Registers, op: Op, inst: &Inst) -> Option<u32> {
    use Op::*;
    let (s, t) = (registers.integer[inst.s] as i32, registers.integer[inst.t] as i32);
    let is_taken = match op {
        Jr | Jalr => return Some(s as u32),
        Beq | Beql => s == t,
        Bne | Bnel => s != t,
        Blez | Blezl => s <= 0,
        Bgtz | Bgtzl => s > 0,
        Bltz | Bltzl | Bltzal | Bltzall => s < 0,
        Bgez | Bgezl | Bgezal | Bgezall => s >= 0,
        Bc1f | Bc1fl => !registers.flag(inst.t),
        Bc1t | Bc1tl => registers.flag(inst.t),
        _ => true,
    };
    is_taken.then_some(inst.imm)
}

/// The register that a call leaves its return address in. As in MARS, a branch that is not taken leaves none.
#[inline(always)]
pub fn link_register(op: Op, inst: &Inst) -> Option<u8> {
    op.links().then_some(if op == Op::Jalr { inst.d } else { RA })
}
