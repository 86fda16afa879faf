//! The functions named `__builtin_...`, on which the library and its headers are built.

use hirc_hir::{BinOp, Service, UnOp};
use hirc_source::{Span, count};
use hirc_support::libc;

use super::convert::Purpose;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, Designator};
use crate::report::Result;
use crate::tree::constant::Base;
use crate::tree::{Expr, ExprKind};
use crate::types::{Qualifiers, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        name: &str,
        args: &[&ast::Expr<'a>],
        span: Span,
    ) -> Checked<'a> {
        if let Some(service) = name.strip_prefix("hirc_").and_then(Service::named) {
            return self.service(service, args, span);
        }
        let real = if name.ends_with('f') && name != "inf" { Type::FLOAT } else { Type::DOUBLE };
        match (name, args) {
            ("va_start", [list, _]) => self.va_start(list, span),
            ("va_copy", [to, from]) => {
                let (to, from) = (self.va_list(to)?, self.va_list(from)?);
                Ok(self.assign(to, from, span))
            }
            ("va_end", [list]) => {
                let (list, nothing) = (self.va_list(list)?, self.nothing(span));
                Ok(self.after_effects_of(list, nothing))
            }
            ("inf" | "inff" | "huge_val" | "huge_valf", []) => {
                Ok(self.node(ExprKind::Float(f64::INFINITY), real, span))
            }
            ("nan" | "nanf", [text]) => {
                let (text, nan) =
                    (self.value(text)?, self.node(ExprKind::Float(f64::NAN), real, span));
                Ok(self.after_effects_of(text, nan))
            }
            ("sqrt" | "sqrtf", [value]) => {
                let value = self.value(value)?;
                let value = self.coerce(value, real, Purpose::Argument(1))?;
                Ok(self.node(ExprKind::Unary(UnOp::Sqrt, value), real, span))
            }
            ("complex", [re, im]) => {
                let (re, im) = (self.value(re)?, self.value(im)?);
                if !re.ty.is_floating() || re.ty.unqualified() != im.ty.unqualified() {
                    return Err(self.error(span, "the parts must be real numbers of one type"));
                }
                Ok(self.complex([re, im], span))
            }
            ("hirc_fail", [ast::Expr { kind: ast::ExprKind::String(message, Type::CHAR), .. }]) => {
                Ok(self.node(ExprKind::Fail(message), Type::VOID, span))
            }
            ("trap" | "unreachable", []) => {
                Ok(self.node(ExprKind::Fail(b"unreachable code was reached"), Type::VOID, span))
            }
            ("expect", [value, likely]) => {
                let (value, likely) = (self.value(value)?, self.value(likely)?);
                let value = self.coerce(value, Type::LONG, Purpose::Argument(1))?;
                Ok(self.after_effects_of(likely, value))
            }
            ("constant_p", [value]) => {
                let value = self.value(value)?;
                let start =
                    self.program.static_address(value).filter(|address| address.offset == 0);
                let is_text = start.is_some_and(|start| matches!(start.base, Base::String(..)));
                let constant = value.is_constant() || is_text;
                Ok(self.int(constant.into(), Type::INT, span))
            }
            (_, [value]) if let Some((header, function)) = function_on_bits(name) => {
                let value = self.value(value)?;
                self.call_library(header, &function, &[value], span)
            }
            // GCC has `__builtin_memcpy` and the like for most of the library.
            _ => match libc::header_declaring(name) {
                Some(header) => {
                    let args =
                        args.iter().map(|arg| self.value(arg)).collect::<Result<Vec<_>>>()?;
                    self.call_library(header, name, &args, span)
                }
                None => {
                    let what = format!("`__builtin_{name}` with {}", count(args.len(), "argument"));
                    Err(self.cx.report.unsupported(span, &what))
                }
            },
        }
    }

    /// Calls the library's function, whatever the user has given that name to.
    pub(super) fn call_library(
        &mut self,
        header: &libc::File,
        name: &str,
        args: &[&'a Expr<'a>],
        span: Span,
    ) -> Checked<'a> {
        let interned = self.cx.names.intern(name);
        let Some(id) = self.loader.declaration(self.cx, self.program, header, interned) else {
            return Err(self.error(span, format!("the library has no `{name}`")));
        };
        let function = self.entity(id, span);
        let callee = self.rvalue(function)?;
        self.apply(callee, args, span)
    }

    fn service(&mut self, service: Service, args: &[&ast::Expr<'a>], span: Span) -> Checked<'a> {
        if args.len() != service.param_count() {
            return Err(self
                .error(span, format!("this takes {}", count(service.param_count(), "argument"))));
        }
        let mut words = Vec::new();
        for arg in args {
            words.push(self.truth_value(arg).map(|value| self.convert(value, Type::INT))?);
        }
        Ok(self.service_call(service, &words, span))
    }

    pub(super) fn service_call(
        &mut self,
        service: Service,
        args: &[&'a Expr<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        let ty = match service {
            Service::Sbrk | Service::Argument => self.program.types.pointer_to(Type::VOID),
            _ if service.returns_value() => Type::INT,
            _ => Type::VOID,
        };
        self.node(ExprKind::Service(service, self.cx.arena.alloc_slice_copy(args)), ty, span)
    }

    fn va_list(&mut self, list: &ast::Expr<'a>) -> Checked<'a> {
        let list = self.target(list)?;
        match self.types().pointee(list.ty) {
            Some(Type::VOID) => Ok(list),
            _ => Err(self
                .error(list.span, format!("expected a `va_list`, found {}", self.show(list.ty)))),
        }
    }

    fn va_start(&mut self, list: &ast::Expr<'a>, span: Span) -> Checked<'a> {
        let list = self.va_list(list)?;
        if !self.function.as_ref().is_some_and(|function| function.variadic) {
            return Err(self.error(span, "`va_start` needs a function with `...`"));
        }
        let start = self.node(ExprKind::VaStart, list.ty.unqualified(), span);
        Ok(self.assign(list, start, span))
    }

    /// Under o32 an argument takes whole words, and starts at a multiple of 8 if its type does:
    /// `list = align(list) + size`, and then the value is at `list - size`.
    pub(super) fn va_arg(&mut self, list: &ast::Expr<'a>, ty: Type, span: Span) -> Checked<'a> {
        let target = self.va_list(list)?;
        let passed = ty.argument_promoted();
        let Some(size) = self.types().size(passed).filter(|_| self.types().element(ty).is_none())
        else {
            return Err(self.error(span, format!("an argument cannot be {}", self.show(ty))));
        };
        if passed != ty.unqualified() {
            self.warning(span, format!("{} is passed as {}", self.show(ty), self.show(passed)));
        }
        let size = i64::from(size.next_multiple_of(4));
        let old = self.new_hold();
        let mut value = self.node(ExprKind::Held(old), target.ty.unqualified(), span);
        if self.types().machine_align(passed) == 8 {
            value = self.with_constant(BinOp::Add, value, 7);
            value = self.with_constant(BinOp::BitAnd, value, -8);
        }
        let value = self.with_constant(BinOp::Add, value, size);
        let end =
            self.node(ExprKind::Update { target, old, value, postfix: false }, value.ty, span);
        let count = self.int(size, Type::INT, span);
        let start =
            self.node(ExprKind::Offset { pointer: end, count, backwards: true }, end.ty, span);
        let arg = self.node(ExprKind::Deref(start), passed, span);
        Ok(self.rvalue_copy(arg, ty, span))
    }

    pub(super) fn offset_of(
        &mut self,
        name: &ast::TypeName<'a>,
        path: &[Designator<'a>],
        span: Span,
    ) -> Checked<'a> {
        let ty = self.unevaluated(|checker| checker.type_name(name))?;
        self.follow(ty, path, span).map(|(_, offset)| offset)
    }

    /// The type and offset of the part of an object that a path leads to.
    fn follow(
        &mut self,
        whole: Type,
        path: &[Designator<'a>],
        span: Span,
    ) -> Result<(Type, &'a Expr<'a>)> {
        let Some((step, before)) = path.split_last() else {
            return Ok((whole, self.int(0, Type::UINT, span)));
        };
        let (ty, offset) = self.nested(span, |checker| checker.follow(whole, before, span))?;
        match (*step, self.types().element(ty)) {
            (Designator::Field(ident), _) => match self.named_field(ty, ident)? {
                field if field.bits.is_some() => {
                    Err(self.error(ident.span, "a bit-field has no offset in bytes"))
                }
                field => {
                    Ok((field.ty, self.with_constant(BinOp::Add, offset, field.offset.into())))
                }
            },
            (Designator::Index(ast::Range { first, last: None }), Some(element)) => {
                let (index, size) = (self.value(first)?, self.size(element, span));
                let bytes = self.binary(BinaryOp::Mul, index, size, span)?;
                let sum = self.binary(BinaryOp::Add, offset, bytes, span)?;
                Ok((element, self.convert(sum, Type::UINT)))
            }
            _ => Err(self.error(span, "only an array can be indexed")),
        }
    }

    pub(super) fn types_compatible(
        &mut self,
        a: &ast::TypeName<'a>,
        b: &ast::TypeName<'a>,
        span: Span,
    ) -> Checked<'a> {
        let (a, b) =
            self.unevaluated(|checker| Ok((checker.type_name(a)?, checker.type_name(b)?)))?;
        // Outermost qualifiers do not count, and an array's are those of its elements.
        let all = Qualifiers::CONST.union(Qualifiers::VOLATILE);
        let [a, b] = [a, b].map(|ty| self.program.types.qualified(ty, all));
        let same = self.types().compatible(a, b);
        Ok(self.int(same.into(), Type::INT, span))
    }
}

/// The library's function for `popcount` and its kin, with its header. A `long` is an `int` here.
fn function_on_bits(name: &str) -> Option<(&'static libc::File, String)> {
    let name = name.strip_suffix('l').filter(|_| !name.ends_with("ll")).unwrap_or(name);
    let function = format!("__hirc_bits_{name}");
    Some((libc::header_declaring(&function)?, function))
}
