//! The pieces of the machine's state that translated code can keep in the host's registers.

use std::mem::offset_of;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use cranelift_codegen::ir::{Type, types};
use hirc_sim::accelerate::register::{RA, SP, ZERO};
use hirc_sim::accelerate::{Bank, Inst, Op, Role, SINK};

use crate::execute::State;

/// A register, or a pair of them that is used as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    pub const LO: Slot = Slot(32);
    pub const HI: Slot = Slot(33);
    pub const HI_LO: Slot = Slot(34);
    pub const FCSR: Slot = Slot(35);
    /// The host's address of the end of the calls in progress.
    pub const CALLS: Slot = Slot(36);
    const SINGLES: u8 = 37;
    const DOUBLES: u8 = Slot::SINGLES + 32;
    pub const COUNT: usize = Slot::DOUBLES as usize + 16;

    pub fn integer(number: u8) -> Slot {
        Slot(number % 32)
    }

    pub fn single(number: u8) -> Slot {
        Slot(Slot::SINGLES + number % 32)
    }

    pub fn double(number: u8) -> Slot {
        Slot(Slot::DOUBLES + number % 32 / 2)
    }

    pub fn all() -> impl Iterator<Item = Slot> {
        (0..Slot::COUNT as u8).map(Slot)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn ty(self) -> Type {
        match self {
            Slot::HI_LO | Slot::CALLS => types::I64,
            Slot(Slot::DOUBLES..) => types::F64,
            Slot(Slot::SINGLES..) => types::F32,
            _ => types::I32,
        }
    }

    /// Where it is in the [`State`].
    pub fn offset(self) -> usize {
        let float = |number: u8| offset_of!(State, float) + 4 * usize::from(number);
        match self {
            Slot::LO | Slot::HI_LO => offset_of!(State, hi_lo),
            Slot::HI => offset_of!(State, hi_lo) + 4,
            Slot::FCSR => offset_of!(State, fcsr),
            Slot::CALLS => offset_of!(State, calls_end),
            Slot(number @ Slot::DOUBLES..) => float(2 * (number - Slot::DOUBLES)),
            Slot(number @ Slot::SINGLES..) => float(number - Slot::SINGLES),
            _ => offset_of!(State, integer) + 4 * self.index(),
        }
    }

    /// The low and the high half of a pair.
    pub fn halves(self) -> Option<[Slot; 2]> {
        match self {
            Slot::HI_LO => Some([Slot::LO, Slot::HI]),
            Slot(number @ Slot::DOUBLES..) => {
                Some([0, 1].map(|half| Slot::single(2 * (number - Slot::DOUBLES) + half)))
            }
            _ => None,
        }
    }

    /// The pair that it is half of.
    pub fn pair(self) -> Option<Slot> {
        match self {
            Slot::LO | Slot::HI => Some(Slot::HI_LO),
            Slot(number @ Slot::SINGLES..Slot::DOUBLES) => {
                Some(Slot::double(number - Slot::SINGLES))
            }
            _ => None,
        }
    }

    /// It, and the slots that share bits with it.
    pub fn overlapping(self) -> Slots {
        self.halves().into_iter().flatten().chain(self.pair()).chain([self]).collect()
    }
}

/// A set of slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(u128);

impl Slots {
    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot.0 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(mut self) -> impl Iterator<Item = Slot> {
        std::iter::from_fn(move || {
            let first = (!self.is_empty()).then(|| Slot(self.0.trailing_zeros() as u8))?;
            self = self - first.into();
            Some(first)
        })
    }
}

impl From<Slot> for Slots {
    fn from(slot: Slot) -> Slots {
        Slots(1 << slot.0)
    }
}

impl FromIterator<Slot> for Slots {
    fn from_iter<I: IntoIterator<Item = Slot>>(slots: I) -> Slots {
        slots.into_iter().fold(Slots::default(), |all, slot| all | slot.into())
    }
}

impl BitOr for Slots {
    type Output = Slots;

    fn bitor(self, other: Slots) -> Slots {
        Slots(self.0 | other.0)
    }
}

impl BitOrAssign for Slots {
    fn bitor_assign(&mut self, other: Slots) {
        self.0 |= other.0;
    }
}

impl BitAnd for Slots {
    type Output = Slots;

    fn bitand(self, other: Slots) -> Slots {
        Slots(self.0 & other.0)
    }
}

impl Sub for Slots {
    type Output = Slots;

    fn sub(self, other: Slots) -> Slots {
        Slots(self.0 & !other.0)
    }
}

/// What some instructions read before they write it, and what they write. It is exact for the
/// integer registers; for the rest, only speed depends on it.
#[derive(Clone, Copy, Default)]
pub struct Touches {
    pub read: Slots,
    pub written: Slots,
}

impl Touches {
    pub fn of(instructions: impl Iterator<Item = Inst>) -> Touches {
        let (mut all, mut covered) = (Touches::default(), Slots::default());
        for Touches { read, written } in instructions.map(Touches::of_one) {
            all.read |= read - covered;
            for slot in written.iter() {
                all.written = (all.written - slot.overlapping()) | slot.into();
                covered |= slot.overlapping();
            }
        }
        all
    }

    fn of_one(inst: Inst) -> Touches {
        use Op::*;
        let (read, written): (&[Slot], &[Slot]) = match inst.op {
            Mul | Mult | Multu => (&[], &[Slot::HI_LO]),
            Madd | Maddu | Msub | Msubu => (&[Slot::HI_LO], &[Slot::HI_LO]),
            Div | Divu => (&[], &[Slot::HI, Slot::LO]),
            Mfhi => (&[Slot::HI], &[]),
            Mflo => (&[Slot::LO], &[]),
            Mthi => (&[], &[Slot::HI]),
            Mtlo => (&[], &[Slot::LO]),
            CompareS | CompareD => (&[Slot::FCSR], &[]),
            Jal => (&[Slot::CALLS, Slot(SP)], &[Slot::CALLS, Slot(RA)]),
            Jalr => (&[Slot::CALLS, Slot(SP)], &[Slot::CALLS]),
            Jr if inst.s == RA => (&[Slot::CALLS], &[Slot::CALLS]),
            _ => (&[], &[]),
        };
        let [mut read, mut written] =
            [read, written].map(|it| it.iter().copied().collect::<Slots>());
        let keeps_old = matches!(inst.op, Movz | Movn | Movf | Movt | Ins | Lwl | Lwr | Sc);
        for (bank, role, number) in inst.registers() {
            let slot = match bank {
                Bank::Integer if number != ZERO && number != SINK => Slot::integer(number),
                Bank::Single => Slot::single(number),
                Bank::Double => Slot::double(number),
                Bank::Flag => Slot::FCSR,
                _ => continue,
            };
            if role == Role::D {
                written |= slot.into();
            }
            if role != Role::D || keeps_old {
                read |= slot.into();
            }
        }
        Touches { read, written }
    }
}
