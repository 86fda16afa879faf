//! Operators: those that the program overloads, and the types that C++ gives the others.

use hirc_source::Span;

use super::call::Argument;
use super::linkage::operator_symbol;
use super::rank::Choice;
use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::{self, BinaryOp, CppExpr, ExprKind as Syntax, UnaryOp};
use crate::report::Result;
use crate::tree::ExprKind;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    pub(super) fn operator_expr(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        match expr.kind {
            Syntax::Binary(op @ (BinaryOp::Shl | BinaryOp::Shr), left, right) => {
                self.shift_expr(op, left, right, expr)
            }
            Syntax::Assign(
                None,
                target,
                list @ ast::Expr { kind: Syntax::Cpp(CppExpr::Braced(_)), .. },
            ) => {
                let (target, list) = (self.target(target)?, self.argument(list)?);
                let value = self.pass_argument(list, target.ty, Purpose::Assignment)?;
                Ok(self.assign(target, value, expr.span))
            }
            _ => match self.overloaded_name(expr) {
                Some(name) => self.overloaded_expr(name, expr),
                None => self.built_in(expr),
            },
        }
    }

    /// What the operator means in C, except that a truth is a `bool`.
    fn built_in(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        use BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
        let node = self.expr_kind(expr)?;
        Ok(match expr.kind {
            Syntax::Binary(Eq | Ne | Lt | Le | Gt | Ge | And | Or, ..)
            | Syntax::Unary(UnaryOp::Not, _) => self.retyped(node, Type::BOOL),
            _ => node,
        })
    }

    /// The name of an expression's operator, if the program has declared a function with it.
    fn overloaded_name(&mut self, expr: &ast::Expr<'a>) -> Option<Name> {
        let (symbol, suffix) = match expr.kind {
            Syntax::Binary(op, ..) => (op.spelling(), ""),
            Syntax::Assign(Some(op), ..) => (op.spelling(), "="),
            Syntax::Step { op, .. } => (op.spelling(), op.spelling()),
            Syntax::Unary(op, _) => (op.spelling(), ""),
            _ => return None,
        };
        let name = self.cx.names.intern(&["operator", symbol, suffix].concat());
        self.cpp.overloads.contains_key(&name).then_some(name)
    }

    fn overloaded_expr(&mut self, name: Name, expr: &ast::Expr<'a>) -> Checked<'a> {
        let mut operands = match expr.kind {
            Syntax::Binary(_, a, b) | Syntax::Assign(_, a, b) => self.each(&[a, b], Self::expr)?,
            Syntax::Unary(_, a) | Syntax::Step { target: a, .. } => vec![self.expr(a)?],
            _ => Vec::new(),
        };
        // The postfix form is told from the prefix one by an `int` that it does not use.
        if let Syntax::Step { postfix: true, .. } = expr.kind {
            operands.push(self.int(0, Type::INT, expr.span));
        }
        if let Some(call) = self.call_operator(name, &operands, expr) {
            return call;
        }
        let (a, b) = (self.as_syntax(operands[0]), self.as_syntax(operands[operands.len() - 1]));
        let kind = match expr.kind {
            Syntax::Binary(op, ..) => Syntax::Binary(op, a, b),
            Syntax::Assign(op, ..) => Syntax::Assign(op, a, b),
            Syntax::Unary(op, _) => Syntax::Unary(op, a),
            Syntax::Step { op, postfix, .. } => Syntax::Step { op, postfix, target: a },
            kind => kind,
        };
        self.built_in(&ast::Expr { kind, ..*expr })
    }

    /// `None` if no function of the program takes these operands.
    fn call_operator(
        &mut self,
        name: Name,
        operands: &[Node<'a>],
        expr: &ast::Expr<'a>,
    ) -> Option<Checked<'a>> {
        // A stream has operators of its own for every operand that is not of the program's types.
        operands.iter().find(|operand| self.is_user_type(operand.ty))?;
        let args: Vec<_> = operands.iter().copied().map(Argument::Value).collect();
        let candidates = self.candidates(name, false);
        match self.choose_candidate(&candidates, &args) {
            Choice::One(chosen) => Some(self.call_candidate(expr, &chosen, &args, expr.span, true)),
            Choice::None => None,
            failure => Some(Err(self.no_choice(name, failure, &candidates, &args, expr.span))),
        }
    }

    fn is_user_type(&self, ty: Type) -> bool {
        let ty = self.types().referred(ty).unwrap_or(ty);
        (ty.is_enumeration() || self.types().record(ty).is_some()) && !self.is_stream(ty)
    }

    /// Checks the declaration of a function, if it is an operator.
    pub(super) fn check_operator(&mut self, name: Name, ty: Type, span: Span) -> Result<()> {
        let Some(symbol) = operator_symbol(self.text(name)) else { return Ok(()) };
        let params = self.types().signature(ty).and_then(|it| it.params).unwrap_or_default();
        let counts = match symbol {
            "!" | "~" => 1..=1,
            "+" | "-" | "*" | "&" | "++" | "--" => 1..=2,
            _ => 2..=2,
        };
        if !counts.contains(&params.len()) {
            return Err(self.error(span, format!("`{symbol}` needs a parameter for each operand")));
        }
        if !params.iter().any(|&param| self.is_user_type(param)) {
            let message = "an operator can only be defined for a structure or an enumeration";
            return Err(self.error(span, message));
        }
        Ok(())
    }

    /// `<<` and `>>`, which may be those of a stream, of the program, or of integers.
    fn shift_expr(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr<'a>,
        right: &ast::Expr<'a>,
        expr: &ast::Expr<'a>,
    ) -> Checked<'a> {
        let left = self.expr(left);
        if left.map_or(true, |left| self.is_stream(left.ty))
            && let Some(manipulator) = self.manipulator(right)
        {
            self.check_direction(op, left?)?;
            return self.manipulate(left?, manipulator, right.span);
        }
        let right = self.expr(right);
        self.shift_operands(op, left?, right?, expr)
    }

    fn shift_operands(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        expr: &ast::Expr<'a>,
    ) -> Checked<'a> {
        if let Some(name) = self.overloaded_name(expr)
            && let Some(call) = self.call_operator(name, &[left, right], expr)
        {
            return call;
        }
        if self.is_stream(left.ty) {
            self.check_direction(op, left)?;
            let transfer = if op == BinaryOp::Shl { Self::insert } else { Self::extract_into };
            return transfer(self, left, right);
        }
        let (left, right) = (self.rvalue(left)?, self.rvalue(right)?);
        self.binary(op, left, right, expr.span)
    }

    /// Two arms of one type keep it, so `c ? 'a' : 'b'` is a `char`.
    pub(super) fn cpp_conditional(
        &mut self,
        cond: &ast::Expr<'a>,
        then: &ast::Expr<'a>,
        otherwise: &ast::Expr<'a>,
        span: Span,
    ) -> Checked<'a> {
        let (cond, then, otherwise) = (self.condition(cond), self.expr(then), self.expr(otherwise));
        let (cond, mut then, mut otherwise) = (cond?, then?, otherwise?);
        if self.is_stream(then.ty) && self.is_stream(otherwise.ty) {
            if then.ty != otherwise.ty {
                (then, otherwise) = (self.as_object(then), self.as_object(otherwise));
            }
            if then.ty == otherwise.ty {
                let choice = self.node(ExprKind::Conditional(cond, then, otherwise), then.ty, span);
                return Ok(if then.is_lvalue() { self.as_object(choice) } else { choice });
            }
        }
        let ty = then.ty.of_value();
        let is_object = self.types().is_scalar(ty) || self.types().record(ty).is_some();
        let arms = [then, otherwise].map(|arm| self.as_syntax(arm));
        let (a, b) = (self.value_or_void(arms[0])?, self.value_or_void(arms[1])?);
        match cond.truth() {
            _ if !is_object || ty != otherwise.ty.of_value() || a.ty.of_value() != ty => {
                self.choose(cond, a, b, span)
            }
            Some(truth) => Ok(if truth { a } else { b }),
            None => Ok(self.node(ExprKind::Conditional(cond, a, b), ty, span)),
        }
    }
}
