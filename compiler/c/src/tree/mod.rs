//! The checked program: names resolved, every expression typed, every conversion explicit.
//!
//! Operators are already HIR's, so `a / b` has become `Div` or `DivU`. An lvalue that stands
//! where a value is needed is read.

pub mod constant;
mod walk;

use cranelift_entity::{PrimaryMap, entity_impl};
use hirc_hir::{BinOp, Cond, Service, UnOp};
use hirc_source::Span;
use rustc_hash::FxHashMap;

use crate::names::Name;
use crate::parse::ast::Attributes;
use crate::types::{BitField, Field, Type, Types};
pub use walk::{Visitor, walk_expr, walk_stmt};

/// A variable or function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntityId(u32);
entity_impl!(EntityId);

/// A value that is computed once and used through [`ExprKind::Held`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HoldId(u32);
entity_impl!(HoldId);

pub use hirc_hir::Label;

/// All the translation units together.
pub struct Program<'a> {
    pub types: Types<'a>,
    pub entities: PrimaryMap<EntityId, Entity<'a>>,
    /// External names. The library has its own, so that a user's `strlen` cannot upset `printf`.
    pub user_names: FxHashMap<Name, EntityId>,
    pub library_names: FxHashMap<Name, EntityId>,
    /// What the user's files define at file scope, in order.
    pub definitions: Vec<EntityId>,
    pub features: Features,
    pub cpp: crate::check::cpp::Shared<'a>,
}

/// What the user's code needs of the library.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub floating_point: bool,
    pub long_long: bool,
    /// `cin` reads more than integers, or is tested, so it cannot be HIR's `read`.
    pub lenient_input: bool,
    /// `--io classic` was asked for, and the linker has found that only numbers are read.
    pub classic_input: bool,
}

impl Features {
    pub fn reads_directly(self, input: &Input) -> bool {
        if input.classic { self.classic_input } else { !self.lenient_input }
    }
}

impl Program<'_> {
    pub fn new() -> Self {
        let (entities, user_names, library_names, definitions, features, cpp) = Default::default();
        Program {
            types: Types::new(),
            entities,
            user_names,
            library_names,
            definitions,
            features,
            cpp,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    /// `None` for what the compiler made up, such as a compound literal.
    pub name: Option<Name>,
    pub ty: Type,
    pub span: Span,
    pub class: Class,
    pub definition: Definition<'a>,
    /// The value of a `const` variable with a constant initialiser.
    pub constant: Option<&'a Expr<'a>>,
    /// The function that it is local to.
    pub owner: Option<EntityId>,
    /// The end of the block that it is local to.
    pub scope_end: Span,
    pub attributes: Attributes<'a>,
    /// The alignment that its declarations ask for. Its type may need more.
    pub align: u32,
    pub library: bool,
    pub mentioned: bool,
    /// A `goto` or `switch` may enter its scope without running its declaration.
    pub skippable: bool,
    /// It is static, but part of its initial value is assigned at run time, even if it is `const`.
    pub set_at_run_time: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Automatic,
    /// Static, and unknown to other files.
    Private,
    External,
}

#[derive(Clone, Copy)]
pub enum Definition<'a> {
    None,
    /// A static object without an initialiser.
    Tentative,
    Object(&'a [Init<'a>]),
    Function(&'a Function<'a>),
}

pub struct Function<'a> {
    pub params: &'a [Param],
    pub result: Type,
    pub variadic: bool,
    pub body: &'a [Stmt<'a>],
    /// What must run on every way out, after the result has been computed.
    pub on_exit: &'a [Stmt<'a>],
    /// Its labels are numbered from 0 up to this.
    pub label_count: usize,
    pub end: Span,
}

#[derive(Clone, Copy)]
pub struct Param {
    pub entity: EntityId,
    /// In an old-style definition, it arrives promoted.
    pub passed_as: Type,
}

/// One part of an initialiser. The parts are in order of address, and all the rest is zero.
#[derive(Clone, Copy)]
pub struct Init<'a> {
    pub offset: u32,
    pub bits: Option<BitField>,
    pub unaligned: bool,
    /// A scalar, or a whole structure.
    pub value: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Expr(&'a Expr<'a>),
    Declare(EntityId, Option<&'a [Init<'a>]>),
    Block(&'a [Stmt<'a>]),
    If(&'a Expr<'a>, &'a Stmt<'a>, Option<&'a Stmt<'a>>),
    Loop(&'a Loop<'a>),
    Switch(&'a Switch<'a>),
    Label(Label),
    /// Also `break` and `continue`.
    Goto(Label),
    Return(Option<&'a Expr<'a>>),
}

pub struct Loop<'a> {
    pub cond: Option<&'a Expr<'a>>,
    /// False for `do`.
    pub tests_first: bool,
    pub body: Stmt<'a>,
    pub step: Option<&'a Expr<'a>>,
    /// Where `continue` and `break` go.
    pub next: Label,
    pub exit: Label,
}

pub struct Switch<'a> {
    pub value: &'a Expr<'a>,
    /// In increasing order, and disjoint.
    pub cases: &'a [Case],
    pub default: Label,
    pub body: Stmt<'a>,
    pub exit: Label,
}

pub struct Input<'a> {
    /// By HIR's `read`.
    pub direct: &'a Expr<'a>,
    pub by_library: &'a Expr<'a>,
    /// The direct way needs `--io classic`.
    pub classic: bool,
    /// It is a `scanf` in the condition of a loop.
    pub ends_loop: bool,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub first: i128,
    pub last: i128,
    pub label: Label,
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    /// An integer or pointer, wrapped to its type.
    Int(i64),
    /// Rounded to its type.
    Float(f64),

    /// The bytes of an array, without its final NUL.
    String(&'a [u8]),
    Entity(EntityId),
    Deref(&'a Expr<'a>),
    Member(&'a Expr<'a>, &'a Field),
    /// The base is an array, so that its length is still known, or a pointer.
    Index(&'a Expr<'a>, &'a Expr<'a>),
    /// A compound literal, initialised each time it is reached.
    Literal(EntityId, &'a [Init<'a>]),

    /// `&a[n]` may be just past the end. A row that decays to a pointer may not.
    Address {
        of: &'a Expr<'a>,
        may_be_end: bool,
    },
    /// A pointer plus or minus a number of elements.
    Offset {
        pointer: &'a Expr<'a>,
        count: &'a Expr<'a>,
        backwards: bool,
    },
    /// The size of a variable-length array.
    SizeOf(Type),
    Convert(&'a Expr<'a>),
    Unary(UnOp, &'a Expr<'a>),
    Binary(BinOp, &'a Expr<'a>, &'a Expr<'a>),
    Compare(Cond, &'a Expr<'a>, &'a Expr<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Comma(&'a Expr<'a>, &'a Expr<'a>),
    /// Statements, and then the value unless the type is `void`.
    Block(&'a [Stmt<'a>], Option<&'a Expr<'a>>),

    Assign(&'a Expr<'a>, &'a Expr<'a>),
    /// `+=`, `++` and the like: `value` is computed from the target's value, held as `old`.
    Update {
        target: &'a Expr<'a>,
        old: HoldId,
        value: &'a Expr<'a>,
        postfix: bool,
    },
    /// Holds the first value while the second is computed.
    Let(HoldId, &'a Expr<'a>, &'a Expr<'a>),
    Held(HoldId),

    /// The callee is a pointer to a function.
    Call(&'a Expr<'a>, &'a [&'a Expr<'a>]),
    Service(Service, &'a [&'a Expr<'a>]),
    Write(&'a Expr<'a>),
    WriteText(&'a [u8]),
    /// HIR's `read`, of an `int` or a real number.
    Read,
    /// Two ways to do some input. The whole program decides which: see [`Features::reads_directly`].
    Input(&'a Input<'a>),
    Fail(&'a [u8]),
    VaStart,
}

impl<'a> Expr<'a> {
    pub fn int(&self) -> Option<i64> {
        if let ExprKind::Int(value) = self.kind { Some(value) } else { None }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.kind, ExprKind::Int(_) | ExprKind::Float(_))
    }

    /// Whether a constant counts as true.
    pub fn truth(&self) -> Option<bool> {
        match self.kind {
            ExprKind::Int(value) => Some(value != 0),
            ExprKind::Float(value) => Some(value != 0.0),
            _ => None,
        }
    }

    pub fn is_lvalue(&self) -> bool {
        use ExprKind::*;
        match self.kind {
            Member(record, _) => record.is_lvalue(),
            _ => matches!(self.kind, String(_) | Entity(_) | Deref(_) | Index(..) | Literal(..)),
        }
    }

    pub fn bit_field(&self) -> Option<BitField> {
        if let ExprKind::Member(_, field) = self.kind { field.bits } else { None }
    }

    /// The expression under any conversions between types of one word.
    pub fn unconverted(&self) -> &Expr<'a> {
        let is_word = |ty: Type| !ty.is_floating() && ty.scalar_size() == 4;
        match self.kind {
            ExprKind::Convert(inner) if is_word(self.ty) && is_word(inner.ty) => {
                inner.unconverted()
            }
            _ => self,
        }
    }

    /// The operand of `&`, or the array or function that has decayed to this pointer.
    pub fn addressed(&self) -> Option<&'a Expr<'a>> {
        if let ExprKind::Address { of, .. } = self.unconverted().kind { Some(of) } else { None }
    }

    /// The function that a callee names outright, as `f`, `&f` and `*f` do.
    pub fn named_function(&self) -> Option<&'a Expr<'a>> {
        let ExprKind::Address { of, .. } = self.kind else { return None };
        match of.kind {
            ExprKind::Entity(_) => Some(of),
            ExprKind::Deref(pointer) => pointer.named_function(),
            _ => None,
        }
    }

    pub fn entity(&self) -> Option<EntityId> {
        if let ExprKind::Entity(id) = self.kind { Some(id) } else { None }
    }

    /// The text of a pointer to a narrow string literal, up to its first NUL.
    pub fn text(&self) -> Option<&'a [u8]> {
        let literal = self.addressed()?;
        let ExprKind::String(bytes) = literal.kind else { return None };
        bytes.split(|&byte| byte == 0).next()
    }
}
