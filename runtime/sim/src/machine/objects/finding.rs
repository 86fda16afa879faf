//! The mistakes with objects, as values. Whoever knows the program's source puts them into words.

/// A mistake, and where it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryFinding {
    /// What was done.
    pub mistake: Mistake,
    /// Who did it.
    pub blame: Blame,
    /// The constant in the address of that instruction, if it is a load or a store.
    pub offset: Option<i32>,
    /// The user's calls that led there, innermost first. The outer ones of many are left out.
    pub calls: Vec<u32>,
}

/// The instruction in the user's code that answers for something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blame {
    /// Its address.
    pub pc: u32,
    /// If it is a call of the library, an address in the function that it called.
    pub callee: Option<u32>,
}

/// What can be done wrong with an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// An access that is not wholly inside the object that its pointer came from.
    Outside(Access, Object),
    /// An access to an object whose life is over.
    Dangling(Access, Object),
    /// A store to a constant.
    ReadOnly(Access, Object),
    /// An access through a null pointer, or one that belongs to no object.
    Wild(Access),
    /// The program's own test of an index failed.
    Index {
        /// The site that names the array.
        site: usize,
        /// What was used.
        index: i32,
        /// In elements.
        length: u32,
    },
    /// A value was used that came from this object, at this offset if that is known, and was never set.
    Unset(Object, Option<u32>),
    /// What was released is not the start of a live block of the right family.
    BadRelease(Release, Option<Object>),
    /// A copy's source and destination overlap.
    Overlap(Option<Object>),
    /// Blocks from one place can no longer be reached at the end of the run.
    Leak {
        /// How many there are.
        blocks: u32,
        /// Their sizes together.
        bytes: u64,
    },
}

/// The groups of mistakes that can be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// [`Mistake::Outside`] and [`Mistake::Index`].
    Bounds,
    /// [`Mistake::Dangling`].
    Dangling,
    /// [`Mistake::Wild`] and [`Mistake::ReadOnly`].
    BadPointer,
    /// [`Mistake::Unset`].
    Unset,
    /// [`Mistake::BadRelease`].
    BadFree,
    /// [`Mistake::Overlap`].
    Overlap,
    /// [`Mistake::Leak`].
    Leak,
}

impl Mistake {
    /// The group that it belongs to.
    pub fn kind(self) -> Kind {
        match self {
            Mistake::Outside(..) | Mistake::Index { .. } => Kind::Bounds,
            Mistake::Dangling(..) => Kind::Dangling,
            Mistake::Wild(_) | Mistake::ReadOnly(..) => Kind::BadPointer,
            Mistake::Unset(..) => Kind::Unset,
            Mistake::BadRelease(..) => Kind::BadFree,
            Mistake::Overlap(_) => Kind::Overlap,
            Mistake::Leak { .. } => Kind::Leak,
        }
    }
}

/// A load or a store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    /// Its first byte.
    pub address: u32,
    /// In bytes.
    pub size: u32,
    /// Whether it is a store.
    pub is_write: bool,
}

/// An attempt to give a block back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Release {
    /// The pointer that was given.
    pub address: u32,
    /// The family of the function that was used.
    pub family: Family,
}

/// A variable, a constant or a block of the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    /// Its address.
    pub start: u32,
    /// In bytes.
    pub size: u32,
    /// What it is.
    pub origin: Origin,
    /// How its life ended, if it has.
    pub end: Option<End>,
}

/// Where an object comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The static data.
    Static {
        /// Its place among the plan's.
        index: usize,
        /// Nothing may be stored in it.
        is_constant: bool,
    },
    /// A variable of a function, which this site declared.
    Local(usize),
    /// A part of another object, to which this site has confined a pointer for a while.
    Part(usize),
    /// An argument that a grader has put in memory.
    Given,
    /// A block of the heap.
    Heap(Family, Blame),
}

/// How an object's life ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Its block of code was left.
    OutOfScope,
    /// Its function returned.
    Returned,
    /// It was freed or resized.
    Freed(Blame),
}

/// A way to allocate, with the way to release that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// `malloc` and `free`.
    Malloc,
    /// `new` and `delete`.
    New,
    /// `new[]` and `delete[]`.
    NewArray,
}
