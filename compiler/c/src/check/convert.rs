//! The conversions that C makes by itself, and casts.

use hirc_source::{Diagnostic, Span};

use super::{Checked, Checker};
use crate::parse::ast;
use crate::report::Result;
use crate::tree::constant::{self, Base};
use crate::tree::{Expr, ExprKind};
use crate::types::{BitField, Shape, Type};

/// Why a value is being converted, for messages.
#[derive(Clone, Copy)]
pub enum Purpose {
    Assignment,
    Initializer,
    /// Counted from 1.
    Argument(usize),
    Return,
}

impl Purpose {
    pub(super) fn describe(self, from: &str, to: &str) -> String {
        match self {
            Purpose::Assignment => format!("{from} is assigned to {to}"),
            Purpose::Initializer => format!("{from} initialises {to}"),
            Purpose::Argument(number) => format!("argument {number} is {from}, but should be {to}"),
            Purpose::Return => format!("{from} is returned from a function that returns {to}"),
        }
    }
}

/// How well the targets of two pointers agree.
#[derive(PartialEq)]
pub enum Agreement {
    Good,
    /// Against the standard, but harmless on MIPS and common in old code.
    Loose,
    Bad,
}

impl<'a> Checker<'a, '_> {
    /// Checks an expression for its value.
    pub(super) fn value(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let checked = self.expr(expr)?;
        self.rvalue(checked)
    }

    /// The same, where `void` is welcome too, and `cout << x` counts as that.
    pub(super) fn value_or_void(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let checked = self.expr(expr)?;
        match checked.ty.unqualified() {
            Type::VOID => Ok(checked),
            Type::OSTREAM => Ok(self.convert(checked, Type::VOID)),
            _ => self.rvalue(checked),
        }
    }

    /// Arrays and functions become pointers, and `const` variables their values.
    pub(super) fn rvalue(&mut self, expr: &'a Expr<'a>) -> Checked<'a> {
        if expr.ty.is_const()
            && let Some(value) = expr.entity().and_then(|id| self.program.entities[id].constant)
            && value.ty.unqualified() == expr.ty.unqualified()
        {
            return Ok(self.node(value.kind, expr.ty.of_value(), expr.span));
        }
        match self.types().shape(expr.ty) {
            _ if self.is_stream(expr.ty) => self.stream_test(expr),
            Shape::Array(element, _) => Ok(self.address(expr, element, false)),
            Shape::Function(_) => Ok(self.address(expr, expr.ty, false)),
            Shape::Record(_) if !self.types().is_complete(expr.ty) => {
                Err(self.incomplete(expr.span, "this value", expr.ty))
            }
            _ => match expr.ty.unqualified() {
                Type::VOID => Err(self.error(expr.span, "this is `void`, so it has no value")),
                Type::OSTREAM => Err(self.misused_cout(expr.span)),
                Type::ISTREAM => self.input_test(expr),
                _ => Ok(expr),
            },
        }
    }

    /// Checks the test of an `if`, a loop or `?:`.
    pub(super) fn condition(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        if matches!(expr.kind, ast::ExprKind::Assign(None, ..)) && !expr.parenthesised {
            let help = "`==` compares; if assignment is meant, put it in parentheses";
            self.warning_with_help(expr.span, "this condition assigns", help);
        }
        self.truth_value(expr)
    }

    pub(super) fn truth_value(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let value = self.value(expr)?;
        if self.is_complex(value.ty) {
            return Ok(self.convert(value, Type::BOOL));
        } else if !self.types().is_scalar(value.ty) {
            let message = format!("{} is neither true nor false", self.show(value.ty));
            return Err(self.error(value.span, message));
        }
        Ok(value)
    }

    /// Checks an integer constant expression.
    pub(super) fn constant(&mut self, expr: &ast::Expr<'a>, what: &str) -> Result<i128> {
        let value = self.value(expr)?;
        match value.int() {
            Some(number) if value.ty.is_integer() => Ok(constant::exact(number, value.ty)),
            _ => Err(self.error(expr.span, format!("{what} must be an integer constant"))),
        }
    }

    /// The type of a value after the integer promotions, which depend on a bit-field's width.
    pub(super) fn promoted_type(&self, value: &Expr<'a>) -> Type {
        match source_bit_field(value) {
            Some(bits) if bits.width < 32 => Type::INT,
            Some(bits) if bits.width == 32 && value.ty.is_unsigned() => Type::UINT,
            Some(bits) if bits.width == 32 => Type::INT,
            _ if self.is_cpp()
                && value.ty.is_enumeration()
                && value.ty.unqualified() == Type::UINT =>
            {
                Type::INT
            }
            _ => value.ty.promoted(),
        }
    }

    pub(super) fn promote(&mut self, value: &'a Expr<'a>) -> &'a Expr<'a> {
        self.convert(value, self.promoted_type(value))
    }

    pub(super) fn is_null(&self, value: &Expr<'a>) -> bool {
        let untyped = value.ty.is_integer() || self.types().pointee(value.ty) == Some(Type::VOID);
        untyped && value.int() == Some(0)
    }

    /// Converts as assignment does.
    pub(super) fn coerce(
        &mut self,
        value: &'a Expr<'a>,
        to: Type,
        purpose: Purpose,
    ) -> Checked<'a> {
        let value = if self.is_cpp() { self.overload_for(value, to) } else { value };
        let (from, to) = (value.ty.unqualified(), to.unqualified());
        let pointees = (self.types().pointee(from), self.types().pointee(to));
        let plain = from == to
            || (from.is_arithmetic() && to.is_arithmetic())
            || self.common_complex(from, to).is_some()
            || (pointees.0.is_some() && to == Type::BOOL)
            || (pointees.1.is_some() && self.is_null(value));
        if plain {
            return Ok(self.convert(value, to));
        }
        let describe = |checker: &Self| purpose.describe(&checker.show(from), &checker.show(to));
        let (Some(source), Some(target)) = pointees else {
            let message = format!("mismatched types: {}", describe(self));
            let help = match pointees {
                (_, Some(target)) if target.unqualified() == from && value.is_lvalue() => {
                    Some("`&` takes its address")
                }
                (Some(_), _) if value.text().is_some() && to.is_character() => {
                    Some("a character is written in single quotes")
                }
                (Some(source), _) if source.unqualified() == to => {
                    Some("`*` gives what it points to")
                }
                _ => None,
            };
            if !(pointees.0.is_some() && to.is_integer()
                || pointees.1.is_some() && from.is_integer())
            {
                let error = Diagnostic::error(message).at(value.span);
                return Err(self
                    .cx
                    .report
                    .fail(Diagnostic { help: help.map(String::from), ..error }));
            }
            self.tolerate(value.span, message, help)?;
            return Ok(self.convert(value, to));
        };
        let mismatch = |checker: &Self| format!("mismatched pointers: {}", describe(checker));
        match self.agreement(source, target) {
            Agreement::Good if target.qualifiers().contains(source.qualifiers()) => {}
            Agreement::Good => {
                self.warning(value.span, format!("a qualifier is lost: {}", describe(self)))
            }
            Agreement::Loose => self.warning(value.span, mismatch(self)),
            Agreement::Bad => {
                self.tolerate(value.span, mismatch(self), Some("if this is meant, add a cast"))?
            }
        }
        Ok(self.convert(value, to))
    }

    pub(super) fn agreement(&self, a: Type, b: Type) -> Agreement {
        let (types, a, b) = (self.types(), a.unqualified(), b.unqualified());
        let similar = || types.similar(a, b);
        if a.is_void() || b.is_void() || types.compatible(a, b) {
            return Agreement::Good;
        }
        let loose = match (types.shape(a), types.shape(b)) {
            (Shape::Array(..), _) if similar() => return Agreement::Good,
            (Shape::Function(f), Shape::Function(g)) => {
                // Such as a comparison function for `qsort` that takes `int *`.
                let passed = |ty: Type| if types.is_pointer(ty) { Type::UINT } else { ty };
                let (f_params, g_params) =
                    (f.params.unwrap_or_default(), g.params.unwrap_or_default());
                (passed(f.result), f.variadic) == (passed(g.result), g.variadic)
                    && f_params
                        .iter()
                        .map(|&ty| passed(ty))
                        .eq(g_params.iter().map(|&ty| passed(ty)))
            }
            _ if a.is_character() && b.is_character() => true,
            _ => a.signed_twin() == b.signed_twin() || similar(),
        };
        if loose { Agreement::Loose } else { Agreement::Bad }
    }

    pub(super) fn cast(&mut self, to: Type, operand: &ast::Expr<'a>, span: Span) -> Checked<'a> {
        if to.is_void() {
            let effect = self.effect(operand)?;
            return Ok(self.rvalue_copy(effect, to, span));
        }
        let value = self.value(operand)?;
        if self.common_complex(value.ty, to).is_some() {
            return Ok(self.rvalue_copy(value, to, span));
        }
        let (types, from) = (self.types(), value.ty);
        let allowed = match types.is_pointer(from) || types.is_pointer(to) {
            _ if !types.is_scalar(from) || !types.is_scalar(to) => {
                from.unqualified() == to.unqualified()
            }
            true => !from.is_floating() && !to.is_floating(),
            false => true,
        };
        if !allowed {
            return Err(
                self.error(span, format!("cannot cast {} to {}", self.show(from), self.show(to)))
            );
        }
        if !types.is_scalar(to) {
            self.warning(span, "standard C cannot cast to a structure or union");
        }
        // The traditional `offsetof` takes an address within a structure at 0.
        if to.is_integer()
            && self.types().is_pointer(from)
            && starts_at_constant(value)
            && let Some(address) = self.program.static_address(value)
            && matches!(address.base, Base::Zero)
        {
            return Ok(self.int(address.offset.into(), to.unqualified(), span));
        }
        Ok(self.node(ExprKind::Convert(value), to.of_value(), span))
    }
}

/// Whether an address is reached from a constant by pointer arithmetic alone.
fn starts_at_constant(value: &Expr) -> bool {
    match value.kind {
        ExprKind::Convert(inner) => !inner.ty.is_integer() && starts_at_constant(inner),
        ExprKind::Address { of: inner, .. }
        | ExprKind::Offset { pointer: inner, .. }
        | ExprKind::Deref(inner)
        | ExprKind::Member(inner, _)
        | ExprKind::Index(inner, _) => starts_at_constant(inner),
        _ => value.is_constant(),
    }
}

/// The bit-field whose value an expression gives.
fn source_bit_field(value: &Expr) -> Option<BitField> {
    match value.kind {
        ExprKind::Assign(target, _) | ExprKind::Update { target, .. } => target.bit_field(),
        ExprKind::Comma(_, last) | ExprKind::Let(_, _, last) | ExprKind::Block(_, Some(last)) => {
            source_bit_field(last)
        }
        _ => value.bit_field(),
    }
}
