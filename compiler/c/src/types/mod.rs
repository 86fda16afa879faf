//! C's types, with the sizes that they have under MIPS o32.
//!
//! A [`Type`] is a number. Equal types get equal numbers, and the basic types have fixed ones.

mod basic;
mod compatible;
mod display;
mod record;

use cranelift_entity::PrimaryMap;
use hirc_hir as hir;
use rustc_hash::FxHashMap;

use crate::names::Name;
use crate::tree::EntityId;
use basic::{ALIGNMENT_SHIFT, BASIC, REFERENCE};
pub use basic::{CUSTOMARY_TYPES, Qualifiers, Type};
pub use record::{BitField, Field, Member, Record, RecordId};

/// Up to this size a structure is passed word by word, which lets the optimiser keep it in registers.
/// Beyond it, a loop that copies it is the shorter code.
const MOST_BYTES_AS_WORDS: u32 = 64;

/// The greatest alignment that a basic type needs, and so that the stack and the heap have.
pub const BASIC_ALIGNMENT: u32 = 8;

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
