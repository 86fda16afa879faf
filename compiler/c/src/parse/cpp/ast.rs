//! The nodes of the syntax tree that only C++ has.

use crate::parse::ast::{Declarator, Expr, Ident, Initializer, Specifiers, Stmt, TypeName};

#[derive(Clone, Copy)]
pub enum CppExpr<'a> {
    /// `Type{...}` or `Type()`.
    Construct(&'a TypeName<'a>, &'a Initializer<'a>),
    /// A list in braces, which takes its type from where it stands: `return {1, 2};`.
    Braced(&'a Initializer<'a>),
    /// `reinterpret_cast`, which differs from C's cast when it gives a reference.
    Reinterpret(&'a TypeName<'a>, &'a Expr<'a>),
    New(&'a New<'a>),
    Delete {
        pointer: &'a Expr<'a>,
        array: bool,
    },
    /// `numeric_limits<Type>::member()`
    Limit(&'a TypeName<'a>, Ident),
    /// `less<Type>()` or `greater<Type>()`
    Order(&'static str, &'a TypeName<'a>),
    /// The number of an expression that is checked already. Only the checker makes these, when it
    /// says a form of C++ in terms of C.
    Checked(usize),
}

pub struct New<'a> {
    /// Its last derivation holds the length, if it is an array.
    pub ty: TypeName<'a>,
    pub init: Option<Initializer<'a>>,
    /// `new (nothrow)`
    pub nothrow: bool,
}

/// `for (specifiers declarator : range) body`
#[derive(Clone, Copy)]
pub struct RangeFor<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
    pub range: &'a Expr<'a>,
    pub body: &'a Stmt<'a>,
    /// The last token of the body.
    pub end: hirc_source::Span,
}

/// What may stand between `enum` and its `{`, beside the name.
#[derive(Clone, Copy, Default)]
pub struct EnumHead<'a> {
    /// `enum class`
    pub scoped: bool,
    /// The type after `:`.
    pub underlying: Option<&'a Specifiers<'a>>,
}
