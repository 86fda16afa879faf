//! [`Type`], the basic types, and all that can be told of a type without the table of types.

use hirc_hir as hir;

/// Where a [`Type`] keeps the logarithm of its own alignment, plus 1.
pub(super) const ALIGNMENT_SHIFT: u32 = 27;

/// An index into [`Types`](super::Types), with the qualifiers in its low bits. The second number tells which
/// enumeration it is, or is 0: in all but its identity, an enumeration is its integer type.
/// In the same way a reference of C++ is a pointer, with [`REFERENCE`] as its second number.
/// That number's top bits hold any alignment that a `typedef` has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(pub(super) u32, pub(super) u32);

pub(super) const REFERENCE: u32 = (1 << ALIGNMENT_SHIFT) - 1;

/// A set of qualifiers. `restrict` is accepted and forgotten.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers(pub(super) u32);

impl Qualifiers {
    pub const CONST: Qualifiers = Qualifiers(1);
    pub const VOLATILE: Qualifiers = Qualifiers(2);
    pub(super) const BITS: u32 = 2;

    pub fn union(self, other: Qualifiers) -> Qualifiers {
        Qualifiers(self.0 | other.0)
    }

    pub fn contains(self, other: Qualifiers) -> bool {
        self.union(other) == self
    }
}

macro_rules! basic_types {
    ($($name:ident $spelling:literal $size:literal,)*) => {
        #[allow(clippy::upper_case_acronyms)]
        enum Basic { $($name),* }

        impl Type {
            $(pub const $name: Type = Type((Basic::$name as u32) << Qualifiers::BITS, 0);)*
        }

        /// The spelling and size of each basic type.
        pub(super) const BASIC: &[(&str, u32)] = &[$(($spelling, $size)),*];
    };
}

// The arithmetic types are in order of rank, each unsigned type after its signed one.
basic_types! {
    BOOL "bool" 1,
    CHAR "char" 1,
    SCHAR "signed char" 1,
    UCHAR "unsigned char" 1,
    SHORT "short" 2,
    USHORT "unsigned short" 2,
    INT "int" 4,
    UINT "unsigned int" 4,
    LONG "long" 4,
    ULONG "unsigned long" 4,
    LLONG "long long" 8,
    ULLONG "unsigned long long" 8,
    FLOAT "float" 4,
    DOUBLE "double" 8,
    LDOUBLE "long double" 8,
    VOID "void" 0,
    OSTREAM "ostream" 0,
    ISTREAM "istream" 0,
}

impl Type {
    pub(super) fn index(self) -> usize {
        (self.0 >> Qualifiers::BITS) as usize
    }

    pub fn qualifiers(self) -> Qualifiers {
        Qualifiers(self.0 & ((1 << Qualifiers::BITS) - 1))
    }

    /// Without its qualifiers, and for an enumeration its integer type.
    pub fn unqualified(self) -> Type {
        Type(self.0 ^ self.qualifiers().0, 0)
    }

    /// The type of the value in an object of this type: unqualified, but the same enumeration.
    pub fn of_value(self) -> Type {
        Type(self.unqualified().0, self.unaligned().1)
    }

    /// The same type with another alignment, which is a power of two.
    pub fn aligned(self, align: u32) -> Type {
        Type(self.0, self.unaligned().1 | (align.ilog2() + 1) << ALIGNMENT_SHIFT)
    }

    pub(super) fn unaligned(self) -> Type {
        Type(self.0, self.1 % (1 << ALIGNMENT_SHIFT))
    }

    pub(super) fn enumeration(self) -> Option<usize> {
        (self.unaligned().1 as usize).checked_sub(1).filter(|_| !self.is_reference())
    }

    pub fn is_enumeration(self) -> bool {
        self.enumeration().is_some()
    }

    pub fn is_reference(self) -> bool {
        self.unaligned().1 == REFERENCE
    }

    pub fn is_const(self) -> bool {
        self.qualifiers().contains(Qualifiers::CONST)
    }

    pub fn is_volatile(self) -> bool {
        self.qualifiers().contains(Qualifiers::VOLATILE)
    }

    pub fn is_void(self) -> bool {
        self.unqualified() == Type::VOID
    }

    pub fn is_integer(self) -> bool {
        self < Type::FLOAT
    }

    pub fn is_floating(self) -> bool {
        self.is_arithmetic() && !self.is_integer()
    }

    pub fn is_arithmetic(self) -> bool {
        self < Type::VOID
    }

    pub fn is_character(self) -> bool {
        (Type::CHAR..Type::SHORT).contains(&self)
    }

    /// An integer that fills one word.
    pub fn is_word(self) -> bool {
        (Type::INT..Type::LLONG).contains(&self)
    }

    /// Whether the elements of an HIR array can stand for objects of this type.
    pub fn suits_hir_array(self) -> bool {
        self.is_word() && !self.is_volatile() && self == self.unaligned()
    }

    /// Whether its values compare, divide and widen without a sign, as addresses do too.
    pub fn is_unsigned(self) -> bool {
        let signed = [Type::CHAR, Type::SCHAR, Type::SHORT, Type::INT, Type::LONG, Type::LLONG];
        !self.is_floating() && !signed.contains(&self.unqualified())
    }

    /// `int` for `unsigned int`, and so on. Other types stay as they are.
    pub fn signed_twin(self) -> Type {
        let has_twin = self.is_integer() && self.is_unsigned() && self.unqualified() != Type::BOOL;
        if has_twin { Type(self.0 - (1 << Qualifiers::BITS), 0) } else { self }
    }

    /// The size of a scalar.
    pub fn scalar_size(self) -> u32 {
        BASIC.get(self.index()).map_or(4, |&(_, size)| size)
    }

    /// The HIR type that holds a scalar, or the address of anything else.
    pub fn hir(self) -> hir::Type {
        match self.unqualified() {
            Type::LLONG | Type::ULLONG => hir::Type::I64,
            Type::FLOAT => hir::Type::F32,
            Type::DOUBLE | Type::LDOUBLE => hir::Type::F64,
            _ => hir::Type::I32,
        }
    }

    /// The integer promotions.
    pub fn promoted(self) -> Type {
        self.unqualified().max(Type::INT)
    }

    /// The promotions of an argument that no prototype describes.
    pub fn argument_promoted(self) -> Type {
        if self.unqualified() == Type::FLOAT { Type::DOUBLE } else { self.promoted() }
    }

    /// The usual arithmetic conversions of two promoted types.
    pub fn common(self, other: Type) -> Type {
        match (self.min(other), self.max(other)) {
            (Type::UINT, Type::LONG) => Type::ULONG,
            (_, higher) => higher,
        }
    }
}

/// Types that glibc's `<stdio.h>` and `<stdlib.h>` bring along. Here no header declares them, so that
/// a program may have the names for itself.
pub const CUSTOMARY_TYPES: [(&str, Type); 15] = [
    ("ssize_t", Type::INT),
    ("off_t", Type::LONG),
    ("time_t", Type::LONG),
    ("clock_t", Type::LONG),
    ("int8_t", Type::SCHAR),
    ("int16_t", Type::SHORT),
    ("int32_t", Type::INT),
    ("int64_t", Type::LLONG),
    ("u_int8_t", Type::UCHAR),
    ("u_int16_t", Type::USHORT),
    ("u_int32_t", Type::UINT),
    ("u_int64_t", Type::ULLONG),
    ("ushort", Type::USHORT),
    ("uint", Type::UINT),
    ("ulong", Type::ULONG),
];
