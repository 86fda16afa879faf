//! The syntax tree of a TinyC program.

use hirc_source::Span;

use crate::shared::operator::Operator;

/// An identifier where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: Name,
    /// `int`, rather than `void`.
    pub returns_value: bool,
    pub params: Vec<Name>,
    pub body: Vec<Stmt>,
    /// The closing brace.
    pub end: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// Blocks are flattened, since a TinyC variable belongs to its whole function.
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// `int a, b;`. An initialiser becomes an `Assign` that follows.
    Declare(Vec<Name>),
    Assign(Name, Expr),
    /// An expression whose value is dropped, such as a call.
    Expr(Expr),
    If {
        cond: Expr,
        then: Vec<Stmt>,
        otherwise: Option<Vec<Stmt>>,
    },
    While {
        cond: Expr,
        body: Vec<Stmt>,
    },
    Break,
    Continue,
    Return(Option<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Int(i32),
    /// A string's bytes, with its escapes decoded.
    String(Vec<u8>),
    Var(Name),
    /// `print` and `readint` are calls too.
    Call(Name, Vec<Expr>),
    Neg(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}
