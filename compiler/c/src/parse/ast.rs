//! The syntax tree: the program as written, with no name resolved. Nodes live in the arena.

use hirc_source::Span;

pub use super::cpp::ast::{CppExpr, EnumHead, New, RangeFor};
use crate::names::Name;
use crate::types::{Qualifiers, Type};

#[derive(Clone, Copy)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Declaration(&'a Declaration<'a>),
    Function(&'a Function<'a>),
    Assertion(&'a Assertion<'a>),
}

pub struct Function<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
    pub body: Block<'a>,
}

pub struct Declaration<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarators: &'a [InitDeclarator<'a>],
}

#[derive(Clone, Copy)]
pub struct InitDeclarator<'a> {
    pub declarator: Declarator<'a>,
    pub init: Option<Initializer<'a>>,
}

/// `_Static_assert`
pub struct Assertion<'a> {
    pub cond: &'a Expr<'a>,
    pub message: &'a [u8],
}

#[derive(Clone, Copy)]
pub struct Specifiers<'a> {
    pub storage: Option<Storage>,
    pub base: BaseType<'a>,
    pub qualifiers: Qualifiers,
    pub attributes: Attributes<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Typedef,
    Extern,
    Static,
    Auto,
    Register,
}

/// The function specifiers, and the GNU attributes that have an effect.
#[derive(Clone, Copy, Default)]
pub struct Attributes<'a> {
    pub inline: bool,
    pub noreturn: bool,
    pub unused: bool,
    pub packed: bool,
    pub aligned: Option<&'a Alignment<'a>>,
}

/// `_Alignas`, or the attribute `aligned`.
pub struct Alignment<'a> {
    /// With none, it is the greatest that any basic type needs.
    pub operand: Option<TypeOrExpr<'a>>,
    /// Only the attribute may be put on a type, or ask for less than a type needs.
    pub is_keyword: bool,
    pub span: Span,
    /// The one before it in the same declaration.
    pub earlier: Option<&'a Alignment<'a>>,
}

#[derive(Clone, Copy)]
pub enum BaseType<'a> {
    /// Implicit `int`.
    Missing,
    Basic(Type),
    /// With the type of its two parts.
    Complex(Type),
    Named(Ident),
    Record(&'a Record<'a>),
    Enum(&'a Enum<'a>),
    TypeOf(TypeOrExpr<'a>),
    /// C++'s `auto`.
    Auto,
    Decltype(&'a Expr<'a>),
}

/// The operand of `sizeof`, `_Alignof` or `typeof`.
#[derive(Clone, Copy)]
pub enum TypeOrExpr<'a> {
    Type(&'a TypeName<'a>),
    Expr(&'a Expr<'a>),
}

pub struct Record<'a> {
    pub is_union: bool,
    pub tag: Option<Ident>,
    pub members: Option<&'a [Members<'a>]>,
    pub attributes: Attributes<'a>,
    /// The greatest alignment of a member, if `#pragma pack` sets one.
    pub packing: Option<u32>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Members<'a> {
    /// With no declarator it is an anonymous member.
    Declared(Specifiers<'a>, &'a [MemberDeclarator<'a>]),
    Assertion(&'a Assertion<'a>),
}

#[derive(Clone, Copy)]
pub struct MemberDeclarator<'a> {
    pub declarator: Declarator<'a>,
    pub width: Option<&'a Expr<'a>>,
    pub default: Option<Initializer<'a>>,
}

pub struct Enum<'a> {
    /// It is to be as small as its constants allow.
    pub packed: bool,
    pub head: EnumHead<'a>,
    pub tag: Option<Ident>,
    pub constants: Option<&'a [(Ident, Option<&'a Expr<'a>>)]>,
}

#[derive(Clone, Copy)]
pub struct Declarator<'a> {
    pub name: Option<Name>,
    /// The name, or where it would be.
    pub span: Span,
    /// In the order in which they apply to the base type: `int *a[3]` is a pointer, then an array.
    pub derivations: &'a [Derivation<'a>],
    pub attributes: Attributes<'a>,
}

#[derive(Clone, Copy)]
pub enum Derivation<'a> {
    Pointer(Qualifiers),
    Reference,
    /// The qualifiers are those of the pointer that a parameter becomes.
    Array(ArrayLength<'a>, Qualifiers),
    Function(Params<'a>),
}

#[derive(Clone, Copy)]
pub enum ArrayLength<'a> {
    Missing,
    /// `[*]`
    Unspecified,
    Given(&'a Expr<'a>),
}

#[derive(Clone, Copy)]
pub struct Params<'a> {
    pub list: &'a [TypeName<'a>],
    /// The default argument of each, if it has one.
    pub defaults: &'a [Option<Initializer<'a>>],
    pub variadic: bool,
    /// False for `()` and for the names of an old-style definition.
    pub prototype: bool,
}

impl<'a> Params<'a> {
    /// The specifiers of a list like `(void)`, which has one type and nothing else.
    pub fn only_bare_type(&self) -> Option<&'a Specifiers<'a>> {
        match self.list {
            [
                TypeName { specifiers, declarator: Declarator { name: None, derivations: [], .. } },
            ] if !self.variadic => Some(specifiers),
            _ => None,
        }
    }
}

/// A type name, or a parameter, whose declarator may have a name.
#[derive(Clone, Copy)]
pub struct TypeName<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
}

#[derive(Clone, Copy)]
pub enum Initializer<'a> {
    Expr(&'a Expr<'a>),
    List(&'a [Designated<'a>], Span),
}

impl Initializer<'_> {
    pub fn span(self) -> Span {
        match self {
            Initializer::Expr(expr) => expr.span,
            Initializer::List(_, span) => span,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Designated<'a> {
    pub designators: &'a [Designator<'a>],
    pub value: Initializer<'a>,
}

#[derive(Clone, Copy)]
pub enum Designator<'a> {
    Field(Ident),
    Index(Range<'a>),
}

/// `first`, or GNU C's `first ... last`.
#[derive(Clone, Copy)]
pub struct Range<'a> {
    pub first: &'a Expr<'a>,
    pub last: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub items: &'a [&'a Stmt<'a>],
    /// The closing brace.
    pub end: Span,
}

pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// The first token.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Empty,
    Declaration(&'a Declaration<'a>),
    /// GNU C's nested function.
    Function(&'a Function<'a>),
    Assertion(&'a Assertion<'a>),
    Expr(&'a Expr<'a>),
    Block(Block<'a>),
    If(&'a Expr<'a>, &'a Stmt<'a>, Option<&'a Stmt<'a>>),
    Switch(&'a Expr<'a>, &'a Stmt<'a>),
    While(&'a Expr<'a>, &'a Stmt<'a>),
    DoWhile(&'a Stmt<'a>, &'a Expr<'a>),
    For(&'a For<'a>),
    RangeFor(&'a RangeFor<'a>),
    /// `default` has no range.
    Case(Option<Range<'a>>, &'a Stmt<'a>),
    Label(Ident, &'a Stmt<'a>),
    Goto(Ident),
    Break,
    Continue,
    Return(Option<&'a Expr<'a>>),
}

pub struct For<'a> {
    pub init: &'a Stmt<'a>,
    pub cond: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub body: &'a Stmt<'a>,
    /// The last token of the body.
    pub end: Span,
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
    pub parenthesised: bool,
    /// It is a name that `std::` or a `using` lets mean C++'s function.
    pub in_std: bool,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Int {
        value: u64,
        ty: Type,
        suffixed_unsigned: bool,
    },
    Float(f64, Type),
    Character(i64, Type),
    /// The little-endian bytes without the final NUL, and the type of one character.
    String(&'a [u8], Type),
    Name(Name),
    Unary(UnaryOp, &'a Expr<'a>),
    /// `++` adds and `--` subtracts.
    Step {
        op: BinaryOp,
        postfix: bool,
        target: &'a Expr<'a>,
    },
    Binary(BinaryOp, &'a Expr<'a>, &'a Expr<'a>),
    Assign(Option<BinaryOp>, &'a Expr<'a>, &'a Expr<'a>),
    /// GNU C lets the middle be left out.
    Conditional(&'a Expr<'a>, Option<&'a Expr<'a>>, &'a Expr<'a>),
    Cast(&'a TypeName<'a>, &'a Expr<'a>),
    CompoundLiteral(&'a TypeName<'a>, &'a Initializer<'a>),
    SizeOf(TypeOrExpr<'a>),
    AlignOf(TypeOrExpr<'a>),
    Call(&'a Expr<'a>, &'a [&'a Expr<'a>]),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    Member {
        record: &'a Expr<'a>,
        field: Ident,
        arrow: bool,
    },
    Generic(&'a Expr<'a>, &'a [(Option<&'a TypeName<'a>>, &'a Expr<'a>)]),
    /// GNU C's `({ ... })`.
    Block(&'a Block<'a>),
    VaArg(&'a Expr<'a>, &'a TypeName<'a>),
    OffsetOf(&'a TypeName<'a>, &'a [Designator<'a>]),
    TypesCompatible(&'a TypeName<'a>, &'a TypeName<'a>),
    Cpp(CppExpr<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Neg,
    Not,
    BitNot,
    Deref,
    Address,
}

impl UnaryOp {
    pub fn spelling(self) -> &'static str {
        ["+", "-", "!", "~", "*", "&"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Comma,
}

impl BinaryOp {
    pub fn spelling(self) -> &'static str {
        const SPELLINGS: [&str; 19] = [
            "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", ">=",
            "&&", "||", ",",
        ];
        SPELLINGS[self as usize]
    }
}
