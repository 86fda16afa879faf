//! When two types count as the same (C99 6.2.7).

use rustc_hash::FxHashSet;

use super::{Length, Shape, Signature, Type, Types};

impl<'a> Types<'a> {
    pub fn compatible(&self, a: Type, b: Type) -> bool {
        a == b || Comparison { types: self, strict: true, seen: FxHashSet::default() }.same(a, b)
    }

    /// Whether the types differ at most in their qualifiers, at any depth.
    pub fn similar(&self, a: Type, b: Type) -> bool {
        Comparison { types: self, strict: false, seen: FxHashSet::default() }.same(a, b)
    }

    /// Of two compatible types, the one that says more: it has the length, or the prototype.
    pub fn composite(&self, a: Type, b: Type) -> Type {
        if self.says_less(a, b) { b } else { a }
    }

    fn says_less(&self, a: Type, b: Type) -> bool {
        match (self.shape(a), self.shape(b)) {
            (Shape::Array(_, Length::Unknown), _) => true,
            (_, Shape::Array(_, Length::Unknown)) => false,
            (Shape::Function(a), Shape::Function(_)) => a.params.is_none(),
            (Shape::Pointer(a), Shape::Pointer(b)) | (Shape::Array(a, _), Shape::Array(b, _)) => {
                self.says_less(a, b)
            }
            _ => false,
        }
    }
}

struct Comparison<'t, 'a> {
    types: &'t Types<'a>,
    strict: bool,
    /// Function types compared already. Through typedefs they can share parts exponentially.
    seen: FxHashSet<(Type, Type)>,
}

impl Comparison<'_, '_> {
    fn same(&mut self, a: Type, b: Type) -> bool {
        // An enumeration is compatible with its integer type, but not with another enumeration.
        let two_enumerations = a.enumeration().zip(b.enumeration()).is_some_and(|(a, b)| a != b);
        let one_reference = a.is_reference() != b.is_reference();
        if self.strict && (a.qualifiers() != b.qualifiers() || two_enumerations || one_reference) {
            return false;
        }
        match (self.types.shape(a), self.types.shape(b)) {
            _ if a.unqualified() == b.unqualified() => true,
            (Shape::Pointer(a), Shape::Pointer(b)) => self.same(a, b),
            (Shape::Array(_, Length::Known(m)), Shape::Array(_, Length::Known(n))) if m != n => {
                false
            }
            (Shape::Array(a, _), Shape::Array(b, _)) => self.same(a, b),
            (Shape::Function(f), Shape::Function(g)) => {
                !self.seen.insert((a, b)) || self.same_signature(f, g)
            }
            _ => false,
        }
    }

    fn same_signature(&mut self, f: Signature, g: Signature) -> bool {
        let params = match (f.params, g.params) {
            (Some(a), Some(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.same(a, b))
            }
            (Some(list), None) | (None, Some(list)) => {
                list.iter().all(|&param| param.unqualified() == param.argument_promoted())
            }
            (None, None) => true,
        };
        params && f.variadic == g.variadic && self.same(f.result, g.result)
    }
}
