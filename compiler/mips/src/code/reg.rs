//! Registers, and sets of them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use cranelift_entity::entity_impl;

/// A register. Numbers 0 to 31 are the integer registers, and 32 to 63 those of coprocessor 1, where
/// only the even ones are allocated, each with its odd neighbour. Higher numbers are virtual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(u32);
entity_impl!(Reg);

const NAMES: [&str; 32] = [
    "$zero", "$at", "$v0", "$v1", "$a0", "$a1", "$a2", "$a3", "$t0", "$t1", "$t2", "$t3", "$t4",
    "$t5", "$t6", "$t7", "$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7", "$t8", "$t9",
    "$k0", "$k1", "$gp", "$sp", "$fp", "$ra",
];

impl Reg {
    pub(crate) const REAL: usize = 64;
    pub(crate) const ZERO: Reg = Reg(0);
    pub(crate) const V0: Reg = Reg(2);
    pub(crate) const A0: Reg = Reg(4);
    pub(crate) const A1: Reg = Reg(5);
    /// Set aside, in a function whose frame is too large for a 16-bit offset.
    pub(crate) const SCRATCH: Reg = Reg::t(8);
    /// Holds the address for a call through a pointer.
    pub(crate) const T9: Reg = Reg::t(9);
    pub(crate) const GP: Reg = Reg(28);
    pub(crate) const SP: Reg = Reg(29);
    pub(crate) const RA: Reg = Reg(31);

    pub fn number(self) -> usize {
        self.0 as usize
    }

    /// Whether o32 has a function keep the register for its caller.
    pub fn is_saved(self) -> bool {
        RegSet::CALLEE_SAVED.contains(self)
    }

    pub fn is_float(self) -> bool {
        (32..64).contains(&self.0)
    }

    /// `$tN`. The last two are apart from the rest.
    pub(crate) const fn t(n: u32) -> Reg {
        Reg(if n < 8 { 8 + n } else { 16 + n })
    }

    /// `$sN`, of which `$s8` is also called `$fp`.
    pub(crate) const fn s(n: u32) -> Reg {
        Reg(if n < 8 { 16 + n } else { 30 })
    }

    pub(crate) const fn float(number: u32) -> Reg {
        Reg(32 + number)
    }

    pub(crate) fn virtual_reg(index: usize) -> Reg {
        Reg((Reg::REAL + index) as u32)
    }

    /// Its place among the virtual registers, if it is one.
    pub(crate) fn virtual_index(self) -> Option<usize> {
        self.number().checked_sub(Reg::REAL)
    }

    pub(crate) fn is_virtual(self) -> bool {
        self.number() >= Reg::REAL
    }

    pub(crate) const fn plus(self, n: u32) -> Reg {
        Reg(self.0 + n)
    }

    pub(crate) fn named(name: &str) -> Option<Reg> {
        let integer =
            name.starts_with('$').then(|| NAMES.iter().position(|&known| known == name))?;
        integer.map(|number| Reg(number as u32))
    }

    pub(crate) fn write(self, out: &mut String) {
        match NAMES.get(self.number()) {
            Some(name) => out.push_str(name),
            None => out.push_str(&self.to_string()),
        }
    }
}

impl fmt::Display for Reg {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            0..32 => out.write_str(NAMES[self.number()]),
            32..64 => write!(out, "$f{}", self.0 - 32),
            _ => write!(out, "r{}", self.0 - 64),
        }
    }
}

/// A set of real registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RegSet(u64);

impl RegSet {
    pub const EMPTY: RegSet = RegSet(0);
    /// `$v0` to `$t7`, `$t8`, `$t9`, and `$f0` to `$f18`.
    pub const CALLER_SAVED: RegSet = RegSet(0x0005_5555_0300_FFFC);
    /// `$s0` to `$s7`, `$fp`, and `$f20` to `$f30`.
    pub const CALLEE_SAVED: RegSet = RegSet(0x5550_0000_40FF_0000);

    pub fn of(reg: Reg) -> RegSet {
        RegSet(1 << reg.0)
    }

    pub fn contains(self, reg: Reg) -> bool {
        self.0.checked_shr(reg.0).is_some_and(|bits| bits & 1 != 0)
    }

    pub fn iter(mut self) -> impl Iterator<Item = Reg> {
        std::iter::from_fn(move || {
            let lowest = (self.0 != 0).then(|| self.0.trailing_zeros())?;
            self.0 &= self.0 - 1;
            Some(Reg(lowest))
        })
    }
}

impl FromIterator<Reg> for RegSet {
    fn from_iter<I: IntoIterator<Item = Reg>>(regs: I) -> RegSet {
        regs.into_iter().fold(RegSet::EMPTY, |set, reg| set | RegSet::of(reg))
    }
}

impl BitOr for RegSet {
    type Output = RegSet;

    fn bitor(self, other: RegSet) -> RegSet {
        RegSet(self.0 | other.0)
    }
}

impl BitOrAssign for RegSet {
    fn bitor_assign(&mut self, other: RegSet) {
        self.0 |= other.0;
    }
}

impl BitAnd for RegSet {
    type Output = RegSet;

    fn bitand(self, other: RegSet) -> RegSet {
        RegSet(self.0 & other.0)
    }
}

impl Sub for RegSet {
    type Output = RegSet;

    fn sub(self, other: RegSet) -> RegSet {
        RegSet(self.0 & !other.0)
    }
}
