//! The names and numbers of the integer registers.

/// The conventional name of each register, without its `$`.
pub const NAMES: [&str; 32] = [
    "zero", "at", "v0", "v1", "a0", "a1", "a2", "a3", "t0", "t1", "t2", "t3", "t4", "t5", "t6",
    "t7", "s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "t8", "t9", "k0", "k1", "gp", "sp", "fp",
    "ra",
];

pub const ZERO: u8 = 0;
pub const AT: u8 = 1;
pub const V0: u8 = 2;
pub const V1: u8 = 3;
pub const A0: u8 = 4;
pub const A1: u8 = 5;
pub const A2: u8 = 6;
pub const A3: u8 = 7;
pub const GP: u8 = 28;
pub const SP: u8 = 29;
pub const FP: u8 = 30;
pub const RA: u8 = 31;

/// The integer register called `name`, which has no `$`: `t0`, `8` or `s8`.
pub fn integer(name: &str) -> Option<u8> {
    match name {
        "s8" => Some(FP),
        "kt0" | "kt1" => integer(&name.replace('t', "")),
        _ => numbered(name)
            .or_else(|| NAMES.iter().position(|known| *known == name).map(|number| number as u8)),
    }
}

/// The floating-point register called `name`, which has no `$`.
pub fn float(name: &str) -> Option<u8> {
    numbered(name.strip_prefix('f')?)
}

/// The condition flag called `name`, which has no `$`.
pub fn flag(name: &str) -> Option<u8> {
    numbered(name.strip_prefix("fcc")?).filter(|&number| number < 8)
}

fn numbered(digits: &str) -> Option<u8> {
    digits.parse().ok().filter(|&number| number < 32 && !digits.starts_with('+'))
}
