//! The order in which registers are tried.

use hirc_ssa::Type;

use crate::code::Reg;

/// Temporaries come first, so that the registers for arguments and results stay free for those. The
/// callee-saved ones come last, as each costs a store and a load.
#[rustfmt::skip]
pub(super) const INTEGERS: [Reg; 25] = [
    Reg::t(0), Reg::t(1), Reg::t(2), Reg::t(3), Reg::t(4),
    Reg::t(5), Reg::t(6), Reg::t(7), Reg::t(8), Reg::t(9),
    Reg::V0.plus(1), Reg::A0.plus(3), Reg::A0.plus(2), Reg::A0.plus(1), Reg::V0, Reg::A0,
    Reg::s(0), Reg::s(1), Reg::s(2), Reg::s(3), Reg::s(4), Reg::s(5), Reg::s(6), Reg::s(7), Reg::s(8),
];

/// In the same spirit: `$f0` takes results, `$f12` and `$f14` arguments, and `$f20` on are callee-saved.
#[rustfmt::skip]
pub(super) const FLOATS: [Reg; 16] = [
    Reg::float(4), Reg::float(6), Reg::float(8), Reg::float(10), Reg::float(16), Reg::float(18),
    Reg::float(2), Reg::float(14), Reg::float(12), Reg::float(0),
    Reg::float(20), Reg::float(22), Reg::float(24), Reg::float(26), Reg::float(28), Reg::float(30),
];

pub(super) fn of(ty: Type) -> &'static [Reg] {
    if ty.is_float() { &FLOATS } else { &INTEGERS }
}
