//! Where each real register has been promised to a value. A booking is only a strong hint: the scan
//! keeps other values away from it as long as there is another register for them.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use crate::code::{Position, Range, Reg, RegSet};

#[derive(Default)]
pub(in crate::allocate) struct Bookings {
    /// For each real register, the end of each booked range by its start.
    ranges: SecondaryMap<Reg, BTreeMap<Position, Position>>,
    /// The real register that each virtual one has booked.
    pub register: SecondaryMap<Reg, Option<Reg>>,
    /// The registers that are booked anywhere.
    pub all: RegSet,
}

impl Bookings {
    pub(super) fn book(&mut self, reg: Reg, ranges: &[Range]) {
        self.ranges[reg].extend(ranges.iter().map(|range| (range.start, range.end)));
        self.all |= RegSet::of(reg);
    }

    pub fn is_booked(&self, reg: Reg, mut ranges: impl Iterator<Item = Range>) -> bool {
        self.all.contains(reg)
            && ranges.any(|range| {
                let last = self.ranges[reg].range(..range.end).next_back();
                last.is_some_and(|(_, &end)| end > range.start)
            })
    }
}
