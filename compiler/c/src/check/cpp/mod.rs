//! The meaning of C++, said in terms of C. The checker turns here at the few places where they differ.
//!
//! The checked tree has nothing of C++ in it. A reference is a pointer, each overload is a function
//! with a name of its own, and `new` and the streams are calls into the library.

mod call;
mod declaration;
mod defaults;
mod heap;
mod ios;
mod linkage;
mod name;
mod operator;
mod range;
mod rank;
mod reference;
mod startup;
mod stream;
mod template;

use hirc_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Node;
use super::{Checked, Checker};
use crate::context::Context;
use crate::names::Name;
use crate::parse::ast::{self, CppExpr, ExprKind as Syntax};
use crate::report::Result;
use crate::tree::{Program, Stmt};
use crate::types::Type;

pub use linkage::{Shared, source_name};

/// What is known while a unit of C++ is checked.
#[derive(Default)]
pub struct State<'a> {
    /// What each [`CppExpr::Checked`] stands for.
    checked: Vec<Node<'a>>,
    /// The functions that have been declared with each name.
    overloads: FxHashMap<Name, Vec<linkage::Overload<'a>>>,
    /// The structures in which some member has a default value, however deep inside.
    defaults: FxHashMap<Type, defaults::Members<'a>>,
    /// The assignments that give static objects the values that are not constant.
    startup: Vec<Stmt<'a>>,
    /// A `static` local is being initialised, so a temporary must last as long as it does.
    in_static: bool,
    templates: template::Templates<'a>,
    /// The types of `cin` and `cout` as objects, once the library has been asked for them.
    stream_types: Option<[Type; 2]>,
    /// The missing features that have been reported.
    refused: FxHashSet<&'static str>,
}

/// Does what needs all of the program's units.
pub fn finish_program<'a>(cx: &mut Context<'a>, program: &mut Program<'a>) {
    linkage::name_functions(cx, program);
    startup::call_from_main(cx, program);
}

impl<'a> Checker<'a, '_> {
    pub fn is_cpp(&self) -> bool {
        self.unit.cpp.is_some()
    }

    pub fn finish_cpp_unit(&mut self) {
        self.instantiate_templates();
        self.define_startup();
        self.share_overloads();
    }

    /// Checks an expression of C++. Most mean what they do in C.
    pub fn cpp_expr(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let span = expr.span;
        match expr.kind {
            Syntax::Binary(..) | Syntax::Unary(..) | Syntax::Step { .. } | Syntax::Assign(..) => {
                self.operator_expr(expr)
            }
            Syntax::Conditional(cond, Some(then), otherwise) => {
                self.cpp_conditional(cond, then, otherwise, span)
            }
            Syntax::Cast(name, operand) => {
                self.with_type(name, |checker, ty| checker.cpp_cast(ty, operand, false, span))
            }
            _ => self.expr_kind(expr),
        }
    }

    /// Checks an expression that C has no syntax for.
    pub fn cpp_only(&mut self, expr: CppExpr<'a>, span: Span) -> Checked<'a> {
        match expr {
            CppExpr::Checked(number) => Ok(self.cpp.checked[number]),
            CppExpr::Construct(name, init) => {
                self.with_type(name, |checker, ty| checker.construct(ty, *init, span))
            }
            CppExpr::Braced(_) => {
                let help = "name the type before it, as in `Point{1, 2}`";
                Err(self.error_with_help(span, "a list in braces has no type here", help))
            }
            CppExpr::Reinterpret(name, operand) => {
                self.with_type(name, |checker, ty| checker.cpp_cast(ty, operand, true, span))
            }
            CppExpr::New(new) => self.new_expression(new, span),
            CppExpr::Delete { pointer, array } => self.delete_expression(pointer, array, span),
            CppExpr::Limit(name, member) => {
                self.with_type(name, |checker, ty| checker.numeric_limit(ty, member, span))
            }
            CppExpr::Order(order, name) => {
                self.with_type(name, |checker, ty| checker.order(order, ty, span))
            }
        }
    }

    /// Syntax that stands for a checked expression, so that C's rules can be applied to that.
    fn as_syntax(&mut self, node: Node<'a>) -> &'a ast::Expr<'a> {
        self.cpp.checked.push(node);
        let kind = Syntax::Cpp(CppExpr::Checked(self.cpp.checked.len() - 1));
        self.cx.arena.alloc(ast::Expr { kind, span: node.span, parenthesised: true, in_std: false })
    }

    /// The same node with another type, which must hold its value as it is.
    fn retyped(&mut self, node: Node<'a>, ty: Type) -> Node<'a> {
        self.node(node.kind, ty, node.span)
    }

    /// Checks all of some expressions before it passes on any one's error.
    fn each<T>(
        &mut self,
        exprs: &[&ast::Expr<'a>],
        check: fn(&mut Self, &ast::Expr<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let checked: Vec<_> = exprs.iter().map(|expr| check(self, expr)).collect();
        checked.into_iter().collect()
    }
}
