//! C's types, with the sizes that they have under MIPS o32.
//!
//! A [`Type`] is a number. Equal types get equal numbers, and the basic types have fixed ones.

mod compatible;
mod display;
mod record;

use cranelift_entity::PrimaryMap;
use hirc_hir as hir;
use rustc_hash::FxHashMap;

use crate::names::Name;
use crate::tree::EntityId;
pub use record::{BitField, Field, Member, Record, RecordId};

/// Up to this size a structure is passed word by word, which lets the optimiser keep it in registers.
/// Beyond it, a loop that copies it is the shorter code.
const MOST_BYTES_AS_WORDS: u32 = 64;

/// The greatest alignment that a basic type needs, and so that the stack and the heap have.
pub const BASIC_ALIGNMENT: u32 = 8;

/// Where a [`Type`] keeps the logarithm of its own alignment, plus 1.
const ALIGNMENT_SHIFT: u32 = 27;

/// An index into [`Types`], with the qualifiers in its low bits. The second number tells which
/// enumeration it is, or is 0: in all but its identity, an enumeration is its integer type.
/// In the same way a reference of C++ is a pointer, with [`REFERENCE`] as its second number.
/// That number's top bits hold any alignment that a `typedef` has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32, u32);

const REFERENCE: u32 = (1 << ALIGNMENT_SHIFT) - 1;

/// A set of qualifiers. `restrict` is accepted and forgotten.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers(u32);

impl Qualifiers {
    pub const CONST: Qualifiers = Qualifiers(1);
    pub const VOLATILE: Qualifiers = Qualifiers(2);
    const BITS: u32 = 2;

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
        const BASIC: &[(&str, u32)] = &[$(($spelling, $size)),*];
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
    fn index(self) -> usize {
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

    fn unaligned(self) -> Type {
        Type(self.0, self.1 % (1 << ALIGNMENT_SHIFT))
    }

    fn enumeration(self) -> Option<usize> {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape<'a> {
    Basic,
    Pointer(Type),
    /// The qualifiers of an array are those of its elements.
    Array(Type, Length),
    Function(Signature<'a>),
    Record(RecordId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    Known(u32),
    /// `[]`
    Unknown,
    /// Kept in a hidden local variable.
    Variable(EntityId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    pub result: Type,
    /// `None` without a prototype.
    pub params: Option<&'a [Type]>,
    pub variadic: bool,
}

/// Every type of the program.
pub struct Types<'a> {
    /// Each shape, and how deeply it nests.
    shapes: Vec<(Shape<'a>, u32)>,
    index: FxHashMap<Shape<'a>, Type>,
    pub records: PrimaryMap<RecordId, Record>,
    /// The complex types so far, by the type of their parts.
    complexes: FxHashMap<Type, Type>,
    /// The tag of each enumeration.
    enumerations: Vec<Option<Name>>,
    /// For each name in a record, the field that has it or the anonymous member that holds it.
    field_index: FxHashMap<(RecordId, Name), usize>,
}

impl<'a> Types<'a> {
    pub fn new() -> Types<'a> {
        Types {
            shapes: vec![(Shape::Basic, 0); BASIC.len()],
            index: FxHashMap::default(),
            records: PrimaryMap::new(),
            complexes: FxHashMap::default(),
            enumerations: Vec::new(),
            field_index: FxHashMap::default(),
        }
    }

    pub fn shape(&self, ty: Type) -> Shape<'a> {
        self.shapes[ty.index()].0
    }

    pub fn depth(&self, ty: Type) -> u32 {
        self.shapes[ty.index()].1
    }

    pub fn intern(&mut self, shape: Shape<'a>) -> Type {
        if let Some(&ty) = self.index.get(&shape) {
            return ty;
        }
        let inner = match shape {
            Shape::Basic | Shape::Record(_) => 0,
            Shape::Pointer(inner) | Shape::Array(inner, _) => self.depth(inner),
            Shape::Function(Signature { result, params, .. }) => {
                let params = params.unwrap_or_default().iter();
                params.map(|&param| self.depth(param)).fold(self.depth(result), u32::max)
            }
        };
        let ty = Type((self.shapes.len() as u32) << Qualifiers::BITS, 0);
        self.shapes.push((shape, inner + 1));
        self.index.insert(shape, ty);
        ty
    }

    pub fn new_enumeration(&mut self, tag: Option<Name>, integer: Type) -> Type {
        self.enumerations.push(tag);
        Type(integer.0, self.enumerations.len() as u32)
    }

    pub fn pointer_to(&mut self, target: Type) -> Type {
        self.intern(Shape::Pointer(target))
    }

    /// The type of a function with the same result, and nothing said of its parameters.
    pub fn without_prototype(&mut self, function: Type) -> Type {
        let Some(Signature { result, .. }) = self.signature(function) else { return function };
        self.intern(Shape::Function(Signature { result, params: None, variadic: false }))
    }

    pub fn reference_to(&mut self, target: Type) -> Type {
        Type(self.pointer_to(target).0, REFERENCE)
    }

    pub fn referred(&self, ty: Type) -> Option<Type> {
        ty.is_reference().then(|| self.pointee(ty))?
    }

    pub fn enumeration_tag(&self, ty: Type) -> Option<Name> {
        self.enumerations[ty.enumeration()?]
    }

    /// In C++ a structure or enumeration without a tag is known by its first `typedef`.
    pub fn name_if_anonymous(&mut self, ty: Type, name: Name) {
        match (self.shape(ty), ty.enumeration()) {
            (Shape::Record(id), _) => _ = self.records[id].tag.get_or_insert(name),
            (_, Some(at)) => _ = self.enumerations[at].get_or_insert(name),
            _ => {}
        }
    }

    pub fn qualified(&mut self, ty: Type, qualifiers: Qualifiers) -> Type {
        match self.shape(ty) {
            _ if qualifiers == Qualifiers::default() => ty,
            Shape::Array(element, length) => {
                let element = self.qualified(element, qualifiers);
                Type(self.intern(Shape::Array(element, length)).0, ty.1)
            }
            Shape::Function(_) => ty,
            _ => Type(ty.0 | qualifiers.0, ty.1),
        }
    }

    pub fn pointee(&self, ty: Type) -> Option<Type> {
        if let Shape::Pointer(target) = self.shape(ty) { Some(target) } else { None }
    }

    pub fn element(&self, ty: Type) -> Option<Type> {
        if let Shape::Array(element, _) = self.shape(ty) { Some(element) } else { None }
    }

    /// Whether it is an array that could be one of HIR's.
    pub fn is_word_array(&self, ty: Type) -> bool {
        self.element(ty).is_some_and(Type::suits_hir_array)
    }

    pub fn length(&self, ty: Type) -> Option<Length> {
        if let Shape::Array(_, length) = self.shape(ty) { Some(length) } else { None }
    }

    pub fn signature(&self, ty: Type) -> Option<Signature<'a>> {
        if let Shape::Function(signature) = self.shape(ty) { Some(signature) } else { None }
    }

    pub fn record(&self, ty: Type) -> Option<&Record> {
        if let Shape::Record(id) = self.shape(ty) { Some(&self.records[id]) } else { None }
    }

    /// What is left of a type inside all its array dimensions.
    pub fn innermost(&self, ty: Type) -> Type {
        self.element(ty).map_or(ty, |element| self.innermost(element))
    }

    pub fn is_pointer(&self, ty: Type) -> bool {
        self.pointee(ty).is_some()
    }

    pub fn is_scalar(&self, ty: Type) -> bool {
        ty.is_arithmetic() || self.is_pointer(ty)
    }

    /// Whether objects of the type can exist.
    pub fn is_complete(&self, ty: Type) -> bool {
        self.size(ty).is_some() || self.is_variable(ty)
    }

    /// Whether it is an array whose size is known only at run time.
    pub fn is_variable(&self, ty: Type) -> bool {
        match self.shape(ty) {
            Shape::Array(_, Length::Variable(_)) => true,
            Shape::Array(element, Length::Known(_)) => self.is_variable(element),
            _ => false,
        }
    }

    /// Whether it is, or leads to, an array whose size is known only at run time.
    pub fn is_variably_modified(&self, ty: Type) -> bool {
        match self.shape(ty) {
            Shape::Array(_, Length::Variable(_)) => true,
            Shape::Array(inner, _) | Shape::Pointer(inner) => self.is_variably_modified(inner),
            Shape::Function(signature) => self.is_variably_modified(signature.result),
            Shape::Basic | Shape::Record(_) => false,
        }
    }

    /// The size in bytes, if it is a constant.
    pub fn size(&self, ty: Type) -> Option<u32> {
        match self.shape(ty) {
            Shape::Basic => ty.is_arithmetic().then(|| ty.scalar_size()),
            Shape::Pointer(_) => Some(4),
            Shape::Array(element, Length::Known(length)) => self.size(element)?.checked_mul(length),
            Shape::Array(..) | Shape::Function(_) => None,
            Shape::Record(id) => self.records[id].size,
        }
    }

    /// The size and alignment of a structure that is so large that it is passed as one block.
    pub fn argument_block(&self, ty: Type) -> Option<(u32, u32)> {
        let record = self.record(ty)?;
        Some((record.size.filter(|&size| size > MOST_BYTES_AS_WORDS)?, self.machine_align(ty)))
    }

    /// The HIR arguments that carry any other value under o32. A structure goes as its words, and one
    /// that is aligned to 8 starts with a double word, which puts it in an even register.
    pub fn argument_words(&self, ty: Type) -> impl Iterator<Item = hir::Type> + use<> {
        let (first, size) = match self.record(ty) {
            Some(record) if record.align >= 8 => (hir::Type::I64, record.size.unwrap_or(0)),
            Some(record) => (hir::Type::I32, record.size.unwrap_or(0)),
            None => (ty.hir(), 1),
        };
        let rest = size.saturating_sub(first.size()).div_ceil(4) as usize;
        (size > 0).then_some(first).into_iter().chain(std::iter::repeat_n(hir::Type::I32, rest))
    }

    /// What `_Alignof` gives.
    pub fn align(&self, ty: Type) -> u32 {
        match (ty.1 >> ALIGNMENT_SHIFT, self.shape(ty)) {
            (asked @ 1.., _) => 1 << (asked - 1),
            (_, Shape::Array(element, _)) => self.align(element),
            (_, Shape::Record(id)) => self.records[id].align,
            _ => ty.scalar_size().max(1),
        }
    }

    /// The alignment that loads, stores and copies of the type rely on, whatever a `typedef` asks for.
    pub fn machine_align(&self, ty: Type) -> u32 {
        self.align(self.innermost(ty).unaligned()).min(BASIC_ALIGNMENT)
    }

    /// Whether a `typedef` lets it lie where it cannot be loaded in one piece.
    pub fn is_misaligned(&self, ty: Type) -> bool {
        ty.1 >> ALIGNMENT_SHIFT != 0 && self.align(ty) < self.machine_align(ty)
    }
}
