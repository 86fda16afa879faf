//! What the floating-point instructions do. Arithmetic rounds to nearest and never traps.

use std::ops::{Add, Mul};

use super::cpu::Cpu;
use super::execute::Trap;
use crate::isa::{Inst, Op};

/// The number of the control and status register, for `cfc1` and `ctc1`.
pub const FCSR: u8 = 31;

#[inline(always)]
pub fn execute(cpu: &mut Cpu, op: Op, inst: &Inst) -> Result<(), Trap> {
    use Op::*;
    let &Inst { d, s, t, imm, .. } = inst;
    let r = &mut cpu.registers;
    let addend = imm as u8;
    let address = r.address(op, inst);
    match op {
        Lwc1 | Lwxc1 => cpu.registers.float[d] = u32::from_le_bytes(*cpu.bytes(address)?),
        Swc1 | Swxc1 => *cpu.bytes(address)? = r.float[t].to_le_bytes(),
        Ldc1 | Ldxc1 => {
            let value = f64::from_le_bytes(*cpu.bytes(address)?);
            cpu.registers.set_double(d, value);
        }
        Sdc1 | Sdxc1 => *cpu.bytes(address)? = r.double(t).to_le_bytes(),
        Mtc1 => r.float[d] = r.integer[t],
        Mthc1 => r.float[d | 1] = r.integer[t],
        Ctc1 if d == FCSR => r.fcsr = r.integer[t],
        Ctc1 => {}

        AddS => r.set_single(d, add(r.single(s), r.single(t))),
        SubS => r.set_single(d, r.single(s) - r.single(t)),
        MulS => r.set_single(d, multiply(r.single(s), r.single(t))),
        DivS => r.set_single(d, r.single(s) / r.single(t)),
        SqrtS => r.set_single(d, r.single(s).sqrt()),
        AbsS => r.set_single(d, r.single(s).abs()),
        NegS => r.set_single(d, -r.single(s)),
        MaddS => r.set_single(d, add(multiply(r.single(s), r.single(t)), r.single(addend))),
        MsubS => r.set_single(d, multiply(r.single(s), r.single(t)) - r.single(addend)),
        NmaddS => r.set_single(d, -add(multiply(r.single(s), r.single(t)), r.single(addend))),
        NmsubS => r.set_single(d, -(multiply(r.single(s), r.single(t)) - r.single(addend))),
        CompareS => r.set_flag(d, holds(imm, r.single(s).into(), r.single(t).into())),

        AddD => r.set_double(d, add(r.double(s), r.double(t))),
        SubD => r.set_double(d, r.double(s) - r.double(t)),
        MulD => r.set_double(d, multiply(r.double(s), r.double(t))),
        DivD => r.set_double(d, r.double(s) / r.double(t)),
        SqrtD => r.set_double(d, r.double(s).sqrt()),
        AbsD => r.set_double(d, r.double(s).abs()),
        NegD => r.set_double(d, -r.double(s)),
        MaddD => r.set_double(d, add(multiply(r.double(s), r.double(t)), r.double(addend))),
        MsubD => r.set_double(d, multiply(r.double(s), r.double(t)) - r.double(addend)),
        NmaddD => r.set_double(d, -add(multiply(r.double(s), r.double(t)), r.double(addend))),
        NmsubD => r.set_double(d, -(multiply(r.double(s), r.double(t)) - r.double(addend))),
        CompareD => r.set_flag(d, holds(imm, r.double(s), r.double(t))),

        MovfS | MovfD if r.flag(t) => {}
        MovtS | MovtD if !r.flag(t) => {}
        MovzS | MovzD if r.integer[t] != 0 => {}
        MovnS | MovnD if r.integer[t] == 0 => {}
        MovS | MovfS | MovtS | MovzS | MovnS => r.float[d] = r.float[s],
        MovD | MovfD | MovtD | MovzD | MovnD => r.set_double(d, r.double(s)),

        CvtSD => r.set_single(d, r.double(s) as f32),
        CvtSW => r.set_single(d, r.float[s] as i32 as f32),
        CvtDS => r.set_double(d, r.single(s).into()),
        CvtDW => r.set_double(d, (r.float[s] as i32).into()),
        // MARS and SPIM both truncate here, where a real processor follows its rounding mode.
        CvtWS => r.float[d] = r.single(s) as i32 as u32,
        CvtWD => r.float[d] = r.double(s) as i32 as u32,
        RoundWS | TruncWS | CeilWS | FloorWS => r.float[d] = to_word(op, r.single(s).into()),
        RoundWD | TruncWD | CeilWD | FloorWD => r.float[d] = to_word(op, r.double(s)),

        _ => return Err(Trap::Machine),
    }
    Ok(())
}

/// The right operand, or the left one again if that is a NaN. Of two NaNs a processor passes on the first,
/// and compilers swap the operands of sums and products as they please. This way the order does not matter.
#[inline(always)]
fn partner<F: Copy + PartialOrd>(left: F, right: F) -> F {
    if left.partial_cmp(&left).is_none() { left } else { right }
}

#[inline(always)]
fn add<F: Copy + PartialOrd + Add<Output = F>>(left: F, right: F) -> F {
    left + partner(left, right)
}

#[inline(always)]
fn multiply<F: Copy + PartialOrd + Mul<Output = F>>(left: F, right: F) -> F {
    left * partner(left, right)
}

#[inline(always)]
fn holds(condition: u32, left: f64, right: f64) -> bool {
    let relation = u32::from(left.is_nan() || right.is_nan())
        | u32::from(left == right) << 1
        | u32::from(left < right) << 2;
    condition & relation != 0
}

/// What does not fit in a word becomes the largest one, whatever its sign.
fn to_word(op: Op, value: f64) -> u32 {
    let whole = match op {
        Op::RoundWS | Op::RoundWD => value.round_ties_even(),
        Op::CeilWS | Op::CeilWD => value.ceil(),
        Op::FloorWS | Op::FloorWD => value.floor(),
        _ => value,
    };
    let fits = whole > f64::from(i32::MIN) - 1.0 && whole < f64::from(i32::MAX) + 1.0;
    (if fits { whole as i32 } else { i32::MAX }) as u32
}
