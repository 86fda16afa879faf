//! Calls, also of functions that have not been declared.

use hirc_source::{Diagnostic, Span, count};
use hirc_support::libc;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::convert::Purpose;
use super::scope::Binding;
use super::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::{self, BaseType, Derivation, Item, Storage, TypeName};
use crate::report::{Reported, Result};
use crate::tree::{Class, Expr, ExprKind};
use crate::types::{Shape, Signature, Type};
use crate::{limits, missing};

impl<'a> Checker<'a, '_> {
    /// `used` tells whether anything needs the result.
    pub(super) fn call(
        &mut self,
        callee: &ast::Expr<'a>,
        args: &[&ast::Expr<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        if self.is_cpp() {
            return self.cpp_call(callee, args, span, used);
        }
        let written = callee;
        let callee = match callee.kind {
            ast::ExprKind::Name(name) if self.names.get(name).is_none() => {
                match self.text(name).strip_prefix("__builtin_") {
                    Some(builtin) => return self.builtin(builtin, args, span),
                    None => self.undeclared_function(name, callee.span),
                }
            }
            _ => self.value(callee),
        };
        let args: SmallVec<[_; 4]> = args.iter().map(|arg| self.value(arg)).collect();
        let args = args.into_iter().collect::<Result<SmallVec<[_; 4]>>>()?;
        let callee = self.rvalue(callee?)?;
        self.call_with_values(written, callee, &args, span, used)
    }

    /// `callee` is `written`, checked.
    pub(super) fn call_with_values(
        &mut self,
        written: &ast::Expr<'a>,
        callee: &'a Expr<'a>,
        args: &[&'a Expr<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        if let Some(call) = self.overloaded(written, callee, args, span) {
            return call;
        }
        let callee = self.as_declared_so_far(callee, args.len());
        let call = self.apply(callee, args, span)?;
        let simpler = self.fold_call(call).or_else(|| self.expand_library_call(call, used));
        Ok(simpler.unwrap_or(call))
    }

    /// A prototype from further down the file is a help, but no reason to refuse a call that GCC takes.
    fn as_declared_so_far(&mut self, callee: &'a Expr<'a>, given: usize) -> &'a Expr<'a> {
        let is_early = |function: &&Expr| -> Option<bool> {
            let name = self.program.entities[function.entity()?].name?;
            let declared = self.later.as_ref()?.get(&name)?.declarator.span;
            let signature = self.types().signature(function.ty)?;
            let fits = signature.variadic || signature.params?.len() == given;
            Some(!fits && declared.file == callee.span.file && declared.start > callee.span.start)
        };
        let function = callee.named_function().filter(|it| is_early(it) == Some(true));
        let Some(function) = function.filter(|_| !self.is_cpp()) else {
            return callee;
        };
        let ty = self.program.types.without_prototype(function.ty);
        let function = self.node(function.kind, ty, function.span);
        self.address(function, ty, false)
    }

    /// Calls a pointer to a function with values.
    pub(super) fn apply(
        &mut self,
        callee: &'a Expr<'a>,
        args: &[&'a Expr<'a>],
        span: Span,
    ) -> Checked<'a> {
        let types = self.types();
        let Some(signature) = types.pointee(callee.ty).and_then(|ty| types.signature(ty)) else {
            let message =
                format!("only a function can be called, and this is {}", self.show(callee.ty));
            return Err(self.error(callee.span, message));
        };
        let params = signature.params.unwrap_or_default();
        let open = signature.variadic || signature.params.is_none();
        if args.len() < params.len() || (args.len() > params.len() && !open) {
            return Err(self.wrong_count(callee, params.len(), open, args.len(), span));
        }
        if !signature.result.is_void() {
            self.require_complete(span, "the result", signature.result)?;
        }
        let last_effect = args.iter().skip(1).rposition(|arg| arg.has_effects());
        let mut passed = SmallVec::<[_; 4]>::new();
        for (position, &arg) in args.iter().enumerate() {
            let mut arg = match params.get(position) {
                Some(&param) => self.coerce(arg, param, Purpose::Argument(position + 1))?,
                None => self.convert(arg, self.promoted_type(arg).argument_promoted()),
            };
            // Arguments are evaluated from left to right, even if a later one changes a global.
            if last_effect.is_some_and(|last| position <= last) && self.reads_global(arg) {
                let held = self.held(arg);
                arg = self.let_in(held, arg, held);
            }
            passed.push(arg);
        }
        self.check_passable(passed.iter().map(|arg| arg.ty), span)?;
        let args = self.cx.arena.alloc_slice_copy(&passed);
        Ok(self.node(ExprKind::Call(callee, args), signature.result, span))
    }

    fn reads_global(&self, value: &Expr<'a>) -> bool {
        match value.kind {
            ExprKind::Entity(id) => self.program.entities[id].class != Class::Automatic,
            ExprKind::Convert(inner) | ExprKind::Comma(_, inner) => self.reads_global(inner),
            _ => false,
        }
    }

    pub(super) fn check_passable(
        &mut self,
        args: impl Iterator<Item = Type>,
        span: Span,
    ) -> Result<()> {
        let bytes: u64 = args.filter_map(|ty| self.types().size(ty)).map(u64::from).sum();
        if bytes > limits::ARGUMENT_BYTES {
            let most = limits::ARGUMENT_BYTES >> 20;
            let message = format!("arguments of over {most} MiB cannot be passed by value");
            return Err(self.error_with_help(span, message, "pass a pointer"));
        }
        Ok(())
    }

    fn wrong_count(
        &mut self,
        callee: &Expr<'a>,
        wanted: usize,
        open: bool,
        given: usize,
        span: Span,
    ) -> Reported {
        let entity =
            callee.named_function().and_then(Expr::entity).map(|id| self.program.entities[id]);
        let name =
            entity.and_then(|entity| entity.name).map(|name| format!("`{}`", self.text(name)));
        let (name, least) =
            (name.unwrap_or("this function".into()), if open { "at least " } else { "" });
        let message =
            format!("{name} takes {least}{}, but is given {given}", count(wanted, "argument"));
        let error = Diagnostic::error(message).at(span);
        self.cx.report.fail(match entity {
            Some(entity) => error.note(entity.span, "it is declared here"),
            None => error,
        })
    }

    /// Finds a type for a function that is called undeclared: from further down the file, from the
    /// library's headers, or else C89's `int name()`.
    pub(super) fn undeclared_function(&mut self, name: Name, span: Span) -> Checked<'a> {
        if let Some(function) = self.declare_early(name, span) {
            return function;
        }
        let text = self.text(name);
        if matches!(text, "cin" | "cout")
            || self.unit.skipped.contains(&name) && !self.is_defined(name)
        {
            return self.name(name, span);
        }
        if !self.loader.user_defines(name)
            && let Some(header) = libc::header_declaring(text)
            && let Some(id) = self.loader.declaration(self.cx, self.program, header, name)
        {
            // glibc declares these in the standard headers, where they would take names from programs.
            if !self.linked.contains_key(&name) && header.name != libc::EXTRAS {
                let help = format!("add `#include <{}>`", header.name);
                self.warning_with_help(span, format!("`{text}` is not declared"), &help);
            }
            return self.declare_implicitly(name, self.program.entities[id].ty, None, span);
        }
        if !self.is_defined(name) {
            return match missing::function(text, span) {
                Some(error) => Err(self.cx.report.fail_once(error)),
                None => self.name(name, span),
            };
        }
        let known = self.linked.get(&name).map(|linked| linked.ty);
        let ty = known.unwrap_or_else(|| {
            self.warning(span, format!("`{text}` is not declared; it is taken to return `int`"));
            let signature = Signature { result: Type::INT, params: None, variadic: false };
            self.program.types.intern(Shape::Function(signature))
        });
        self.declare_implicitly(name, ty, None, span)
    }

    pub(super) fn is_defined(&self, name: Name) -> bool {
        self.loader.user_defines(name) || libc::unit_defining(self.text(name)).is_some()
    }

    /// Declares a function that is used before the file declares it.
    pub(super) fn declare_early(&mut self, name: Name, span: Span) -> Option<Checked<'a>> {
        let unit = self.unit;
        let later =
            *self.later.get_or_insert_with(|| function_declarations(&unit.items)).get(&name)?;
        // It may use types that are not declared yet, and then it is of no help.
        let checkpoint = self.cx.report.checkpoint();
        self.function.as_ref()?;
        let ty =
            self.scoped(span, |checker| checker.unevaluated(|checker| checker.type_name(&later)));
        self.cx.report.rewind(checkpoint);
        let ty = ty.ok()?;
        if !self.linked.contains_key(&name) {
            let message = format!("`{}` is used before it is declared", self.text(name));
            let warning = Diagnostic::warning(message)
                .at(span)
                .note(later.declarator.span, "it is declared here");
            self.cx
                .report
                .advise(warning.help("move it up, or put a prototype before this function"));
        }
        Some(self.declare_implicitly(name, ty, later.specifiers.storage, span))
    }

    fn declare_implicitly(
        &mut self,
        name: Name,
        ty: Type,
        storage: Option<Storage>,
        span: Span,
    ) -> Checked<'a> {
        let (id, ty) = self.link(name, ty, storage.or(Some(Storage::Extern)), span)?;
        self.names.declare(name, Binding::Entity(id, ty), span);
        self.name(name, span)
    }
}

/// The first declaration of each function whose type can be read without defining another type.
fn function_declarations<'a>(items: &[Item<'a>]) -> FxHashMap<Name, TypeName<'a>> {
    let mut found = FxHashMap::default();
    let mut add = |specifiers: ast::Specifiers<'a>, declarator: ast::Declarator<'a>| {
        let defines_type = match specifiers.base {
            BaseType::Record(record) => record.members.is_some(),
            BaseType::Enum(enumeration) => enumeration.constants.is_some(),
            _ => specifiers.storage == Some(Storage::Typedef),
        };
        if let (Some(name), Some(Derivation::Function(_)), false) =
            (declarator.name, declarator.derivations.last(), defines_type)
        {
            found.entry(name).or_insert(TypeName { specifiers, declarator });
        }
    };
    for item in items {
        match item {
            Item::Function(function) => add(function.specifiers, function.declarator),
            Item::Declaration(declaration) => {
                declaration
                    .declarators
                    .iter()
                    .for_each(|each| add(declaration.specifiers, each.declarator));
            }
            Item::Assertion(_) => {}
        }
    }
    found
}
