//! Expressions: the dispatch, and those that name or measure objects.

use hirc_source::{Diagnostic, Span};

use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, ExprKind as Syntax, Ident, TypeOrExpr, UnaryOp};
use crate::report::{Reported, Result};
use crate::tree::{Class, Expr, ExprKind};
use crate::types::{Field, Length, Shape, Type};

impl<'a> Checker<'a, '_> {
    /// Checks an expression as it stands: an array is still an array, and an lvalue an lvalue.
    pub(super) fn expr(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        self.nested(expr.span, |checker| checker.expr_in_language(expr))
    }

    fn expr_in_language(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        if self.is_cpp() { self.cpp_expr(expr) } else { self.expr_kind(expr) }
    }

    pub(super) fn expr_kind(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let span = expr.span;
        match expr.kind {
            Syntax::Int { value, ty, .. } => Ok(self.int(value as i64, ty, span)),
            Syntax::Character(value, ty) => Ok(self.int(value, ty, span)),
            Syntax::Float(value, ty) => Ok(self.node(ExprKind::Float(value), ty, span)),
            Syntax::String(bytes, ty) => Ok(self.string(bytes, ty, span)),
            Syntax::Name(name) => self.name(name, span),
            Syntax::Unary(UnaryOp::Address, operand) => self.address_of(operand, span),
            Syntax::Unary(UnaryOp::Deref, operand) => self.deref(operand, span),
            Syntax::Unary(op, operand) => self.unary(op, operand, span),
            Syntax::Step { op, postfix, target } => self.step(op, postfix, target, span),
            Syntax::Binary(op, left, right) => self.binary_expr(op, left, right, span),
            Syntax::Assign(op, target, value) => self.assignment(op, target, value, span),
            Syntax::Conditional(cond, then, otherwise) => {
                self.conditional(cond, then, otherwise, span)
            }
            Syntax::Cast(name, operand) => {
                self.with_type(name, |checker, ty| checker.cast(ty, operand, span))
            }
            Syntax::CompoundLiteral(name, init) => self.compound_literal(name, *init, span),
            Syntax::SizeOf(operand) => self.size_of(operand, span),
            Syntax::AlignOf(operand) => self.align_of(operand, span),
            Syntax::Call(callee, args) => self.call(callee, args, span, true),
            Syntax::Index(base, index) => self.index(base, index, span),
            Syntax::Member { record, field, arrow } => self.member(record, field, arrow, span),
            Syntax::Generic(control, choices) => self.generic(control, choices),
            Syntax::Block(block) => self.statement_expression(block, span),
            Syntax::VaArg(list, name) => {
                self.with_type(name, |checker, ty| checker.va_arg(list, ty, span))
            }
            Syntax::OffsetOf(name, path) => self.offset_of(name, path, span),
            Syntax::TypesCompatible(a, b) => self.types_compatible(a, b, span),
            Syntax::Cpp(expr) => self.cpp_only(expr, span),
        }
    }

    /// Checks an expression whose value is not needed.
    pub(super) fn effect(&mut self, expr: &ast::Expr<'a>) -> Checked<'a> {
        let checked = self.nested(expr.span, |checker| match expr.kind {
            Syntax::Call(callee, args) => checker.call(callee, args, expr.span, false),
            Syntax::Binary(BinaryOp::Comma, left, right) => {
                let (left, right) = (checker.effect(left), checker.effect(right));
                Ok(checker.comma(left?, right?))
            }
            _ => checker.expr_in_language(expr),
        })?;
        match checked.ty.unqualified() {
            Type::VOID | Type::OSTREAM => Ok(checked),
            _ if self.is_stream(checked.ty) => Ok(checked),
            Type::ISTREAM => self.input_statement(checked),
            _ => self.rvalue(checked),
        }
    }

    pub(super) fn string(&mut self, bytes: &'a [u8], element: Type, span: Span) -> &'a Expr<'a> {
        let length = Length::Known(bytes.len() as u32 / element.scalar_size() + 1);
        let ty = self.program.types.intern(Shape::Array(element, length));
        self.node(ExprKind::String(bytes), ty, span)
    }

    fn address_of(&mut self, operand: &ast::Expr<'a>, span: Span) -> Checked<'a> {
        let place = self.expr(operand).map(|place| self.as_object(place))?;
        if place.bit_field().is_some() {
            return Err(self.error(span, "a bit-field has no address"));
        }
        if !place.is_lvalue() {
            return Err(self.error(span, "`&` needs a variable, an element or a member"));
        }
        if matches!(place.kind, ExprKind::Member(_, field) if field.unaligned) {
            self.warning(span, "this member is packed, so a pointer to it may be misaligned");
        }
        let ty = self.program.types.pointer_to(place.ty);
        Ok(self.node(ExprKind::Address { of: place, may_be_end: true }, ty, span))
    }

    fn deref(&mut self, operand: &ast::Expr<'a>, span: Span) -> Checked<'a> {
        let pointer = self.value(operand)?;
        match self.types().pointee(pointer.ty) {
            Some(target) => Ok(self.node(ExprKind::Deref(pointer), target, span)),
            None => {
                Err(self.error(span, format!("`*` needs a pointer, not {}", self.show(pointer.ty))))
            }
        }
    }

    fn index(&mut self, base: &ast::Expr<'a>, index: &ast::Expr<'a>, span: Span) -> Checked<'a> {
        let (base, index) = (self.expr(base), self.expr(index));
        let (mut base, mut index) = (base?, index?);
        if base.ty.is_integer() && !index.ty.is_arithmetic() {
            (base, index) = (index, base);
        }
        let types = self.types();
        let Some(element) = types.element(base.ty).or(types.pointee(base.ty)) else {
            let message =
                format!("only an array or pointer can be indexed, not {}", self.show(base.ty));
            return Err(self.error(base.span, message));
        };
        let index = self.rvalue(index)?;
        if !index.ty.is_integer() {
            let message = format!("an index must be an integer, not {}", self.show(index.ty));
            return Err(self.error(index.span, message));
        }
        self.require_complete(span, "the element", element)?;
        let index = self.convert(index, Type::INT);
        Ok(self.node(ExprKind::Index(base, index), element, span))
    }

    fn member(
        &mut self,
        record: &ast::Expr<'a>,
        field: Ident,
        arrow: bool,
        span: Span,
    ) -> Checked<'a> {
        let mut record = if arrow { self.value(record)? } else { self.expr(record)? };
        if self.is_stream(record.ty) {
            return Err(
                self.error(field.span, "a member function of a stream must be called, with `()`")
            );
        }
        if matches!(record.ty, Type::ISTREAM | Type::OSTREAM) {
            let word = format!(".{}", self.text(field.name));
            return Err(self.cx.report.fail(crate::parse::cpp::library::in_c(&word, field.span)));
        }
        let pointee = self.types().pointee(record.ty);
        let ty = pointee.unwrap_or(record.ty);
        if self.types().record(ty).is_none() {
            let message = format!("{} has no members", self.show(record.ty));
            return Err(self.error(field.span, message));
        }
        if arrow != pointee.is_some() {
            let (is, operator) = if arrow { ("is not", ".") } else { ("is", "->") };
            let message = format!("{} {is} a pointer", self.show(record.ty));
            let help = format!("write `{operator}{}`", self.text(field.name));
            return Err(self.error_with_help(span, message, &help));
        }
        if arrow {
            record = self.node(ExprKind::Deref(record), ty, record.span);
        }
        let field = self.cx.arena.alloc(self.named_field(ty, field)?);
        let member = self.node(ExprKind::Member(record, field), field.ty, span);
        Ok(self.referent(member))
    }

    /// A field as seen from the whole record, through any anonymous members around it.
    pub(super) fn named_field(&mut self, record: Type, name: Ident) -> Result<Field> {
        let (_, mut field) = self.field(record, name)?;
        field.ty = self.program.types.qualified(field.ty, record.qualifiers());
        if field.name.is_some() {
            return Ok(field);
        }
        let inner = self.named_field(field.ty, name)?;
        let (offset, unaligned) = (field.offset + inner.offset, field.unaligned || inner.unaligned);
        Ok(Field { offset, unaligned, ..inner })
    }

    /// The position and field that has a name, or the anonymous member that holds it.
    pub(super) fn field(&mut self, record: Type, field: Ident) -> Result<(usize, Field)> {
        if let Some(found) = self.types().field(record, field.name) {
            return Ok(found);
        }
        self.require_complete(field.span, "the object", record)?;
        if self.cx.report.is_full() {
            return Err(Reported);
        }
        let name = self.text(field.name);
        let message = format!("{} has no member `{name}`", self.show(record.unqualified()));
        let known = self.types().names_of(None, record);
        let error = Diagnostic::error(message).at(field.span);
        let error = error.suggest(name, known.iter().map(|&name| self.text(name)));
        Err(self.cx.report.fail(error))
    }

    /// The type of an operand that is not evaluated.
    pub(super) fn operand_type(&mut self, operand: TypeOrExpr<'a>) -> Result<Type> {
        match operand {
            TypeOrExpr::Type(name) => self.type_name(name),
            TypeOrExpr::Expr(expr) => match self.expr(expr)? {
                bits if bits.bit_field().is_some() => {
                    Err(self.error(expr.span, "a bit-field has no size in bytes"))
                }
                checked => {
                    // The lengths in its type are set by evaluating it, so C does.
                    if self.types().is_variably_modified(checked.ty) && checked.has_effects() {
                        self.lengths.push(checked);
                    }
                    Ok(checked.ty)
                }
            },
        }
    }

    fn size_of(&mut self, operand: TypeOrExpr<'a>, span: Span) -> Checked<'a> {
        let start = self.lengths.len();
        let ty = self.operand_type(operand).map(|ty| self.types().referred(ty).unwrap_or(ty));
        let lengths = self.lengths.split_off(start);
        if ty?.is_void() || self.types().signature(ty?).is_some() {
            self.tolerate(span, format!("{} has no size; it counts as 1", self.show(ty?)), None)?;
            return Ok(self.int(1, Type::UINT, span));
        }
        self.require_complete(span, "the operand of `sizeof`", ty?)?;
        let size = self.size(ty?, span);
        let plain = lengths.is_empty() || size.is_constant();
        Ok(if plain { size } else { self.sequence(&lengths, Some(size), span) })
    }

    /// The size of a complete type.
    pub(super) fn size(&mut self, ty: Type, span: Span) -> &'a Expr<'a> {
        match self.types().size(ty) {
            Some(size) => self.int(size.into(), Type::UINT, span),
            None => self.node(ExprKind::SizeOf(ty), Type::UINT, span),
        }
    }

    fn align_of(&mut self, operand: TypeOrExpr<'a>, span: Span) -> Checked<'a> {
        let (ty, asked) = self.unevaluated(|checker| match operand {
            TypeOrExpr::Type(name) => Ok((checker.type_name(name)?, 1)),
            TypeOrExpr::Expr(expr) => checker.expr(expr).map(|object| match object.kind {
                ExprKind::Entity(id) => (object.ty, checker.program.entities[id].align),
                ExprKind::Member(_, field) => (Type::CHAR, field.align),
                _ => (object.ty, 1),
            }),
        })?;
        self.require_complete(span, "the operand of `_Alignof`", ty)?;
        Ok(self.int(self.types().align(ty).max(asked).into(), Type::UINT, span))
    }

    fn compound_literal(
        &mut self,
        name: &ast::TypeName<'a>,
        init: ast::Initializer<'a>,
        span: Span,
    ) -> Checked<'a> {
        let ty = self.unevaluated(|checker| checker.type_name(name))?;
        self.nameless_object(ty, init, span)
    }

    pub(super) fn nameless_object(
        &mut self,
        ty: Type,
        init: ast::Initializer<'a>,
        span: Span,
    ) -> Checked<'a> {
        if self.types().is_variably_modified(ty) {
            return Err(self.error(span, "a compound literal cannot have a variable length"));
        }
        let class = if self.function.is_some() { Class::Automatic } else { Class::Private };
        let id = self.new_entity(None, ty, span, class);
        let inits = self.initialize(id, init)?;
        match class {
            Class::Automatic => {
                Ok(self.node(ExprKind::Literal(id, inits), self.program.entities[id].ty, span))
            }
            _ => Ok(self.entity(id, span)),
        }
    }

    fn generic(
        &mut self,
        control: &ast::Expr<'a>,
        choices: &[(Option<&'a ast::TypeName<'a>>, &'a ast::Expr<'a>)],
    ) -> Checked<'a> {
        let ty = self.value_or_void(control)?.ty.of_value();
        let (mut chosen, mut default) = (None, None);
        for &(name, expr) in choices {
            let checked = self.expr(expr)?;
            let slot = match name {
                None => &mut default,
                Some(name) => {
                    let offered = self.unevaluated(|checker| checker.type_name(name))?;
                    if !self.types().compatible(offered, ty) {
                        continue;
                    }
                    &mut chosen
                }
            };
            if slot.replace(checked).is_some() {
                return Err(self.error(expr.span, "this `_Generic` has two choices for one type"));
            }
        }
        chosen.or(default).ok_or_else(|| {
            self.error(control.span, format!("this `_Generic` has no choice for {}", self.show(ty)))
        })
    }
}
