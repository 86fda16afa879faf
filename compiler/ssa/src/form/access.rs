//! What is known of the memory that an instruction touches.

use std::ops::{BitOr, BitOrAssign};

use super::Op;

/// A set of fields and objects in memory, as bits. They may share a bit, which costs only precision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region([u64; 2]);

impl Region {
    pub const NONE: Region = Region([0; 2]);
    pub const ALL: Region = Region([!0; 2]);
    /// Memory that the analysis does not know, such as a device's, and the allocator's own.
    pub const UNKNOWN: Region = Region::bit(0);
    /// All that nothing in the program writes.
    pub const CONSTANT: Region = Region::bit(1);
    /// Input, output and the clock. A call that has to do with them counts as writing this.
    pub const WORLD: Region = Region::bit(2);
    /// The heap, as the allocator sees it.
    pub const RAW: Region = Region::bit(3);
    /// The bits that are left for the program's data.
    pub const FREE_BITS: std::ops::Range<u32> = 4..2 * u64::BITS - 1;
    /// Not memory, but a mark: the region holds only while an index is within its array. In code that
    /// never runs, the index may turn out to be a constant that names the field beside the array.
    pub const IF_IN_BOUNDS: Region = Region::bit(Region::FREE_BITS.end);

    pub const fn bit(number: u32) -> Region {
        let mut words = [0; 2];
        words[(number / u64::BITS) as usize] = 1 << (number % u64::BITS);
        Region(words)
    }

    pub fn meets(self, other: Region) -> bool {
        self.0[0] & other.0[0] | self.0[1] & other.0[1] & !Region::IF_IN_BOUNDS.0[1] != 0
    }

    /// Whether nothing in the program writes any of it.
    pub fn is_constant(self) -> bool {
        self | Region::IF_IN_BOUNDS == Region::CONSTANT | Region::IF_IN_BOUNDS
    }

    /// Whether it is right for an access even where the program would not have made that access.
    pub fn holds_anywhere(self) -> bool {
        self == Region::ALL || self | Region::IF_IN_BOUNDS != self
    }
}

impl BitOr for Region {
    type Output = Region;

    fn bitor(self, other: Region) -> Region {
        Region([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitOrAssign for Region {
    fn bitor_assign(&mut self, other: Region) {
        *self = *self | other;
    }
}

/// The memory that an instruction may touch. It starts as wide as the operation allows, and the
/// `alias` pass narrows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Access {
    pub reads: Region,
    pub writes: Region,
}

impl Access {
    pub const ALL: Access = Access { reads: Region::ALL, writes: Region::ALL };

    pub fn widest(op: Op) -> Access {
        let (reads, writes) = match op {
            Op::Load(_) | Op::LoadUnaligned | Op::VolatileLoad(_) => (Region::ALL, Region::NONE),
            Op::Store(_) | Op::VolatileStore(_) => (Region::NONE, Region::ALL),
            Op::Call(_) => (Region::ALL, Region::ALL),
            _ => (Region::NONE, Region::NONE),
        };
        Access { reads, writes }
    }

    pub fn touches(self) -> Region {
        self.reads | self.writes
    }
}

impl BitOrAssign for Access {
    fn bitor_assign(&mut self, other: Access) {
        self.reads |= other.reads;
        self.writes |= other.writes;
    }
}

/// A fact about an instruction's operands that the form itself does not show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Note {
    #[default]
    None,
    /// Of the sum that gives an element of an array: the second operand lies between 0 and this, or
    /// the program has an index out of bounds.
    Reach(u32),
    /// Of a load, a store or a call of a [`crate::Builtin`]: the addresses are multiples of this.
    Aligned(u32),
}
