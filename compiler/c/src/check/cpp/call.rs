//! Calls: finds the functions that a name may mean, and passes the arguments to the chosen one.

use hirc_source::{Diagnostic, Span};

use super::name::Reach;
use super::rank::Choice;
use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::scope::Binding;
use crate::check::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::{self, CppExpr, ExprKind as Syntax, Initializer};
use crate::report::{Reported, Result};
use crate::tree::{Class, EntityId, ExprKind};
use crate::types::Type;

/// An error lists at most this many candidates.
const MOST_NOTES: usize = 8;

/// An argument as it stands, since a reference needs the object and not its value.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Value(Node<'a>),
    /// It can be checked only when its parameter is known.
    Braced(Initializer<'a>),
}

/// A function that a call may mean.
#[derive(Clone)]
pub struct Candidate<'a> {
    pub id: EntityId,
    pub ty: Type,
    pub defaults: Vec<Option<Node<'a>>>,
    /// It stands for a template of the library, so it loses to a function that fits as well.
    pub is_generic: bool,
}

impl<'a> Checker<'a, '_> {
    pub fn cpp_call(
        &mut self,
        callee: &ast::Expr<'a>,
        args: &[&ast::Expr<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        let function = match callee.kind {
            Syntax::Name(name) => return self.call_by_name(name, callee, args, span, used),
            Syntax::Member { record, field, arrow } => {
                let object = self.expr(record)?;
                if let Some(stream) = self.stream_in(object, arrow) {
                    return self.stream_member(stream, field, args, span);
                }
                let kind = Syntax::Member { record: self.as_syntax(object), field, arrow };
                self.expr(&ast::Expr { kind, ..*callee })
            }
            _ => self.expr(callee),
        };
        let args = self.each(args, Self::argument);
        self.pass_all(callee, function?, &args?, span, used)
    }

    fn call_by_name(
        &mut self,
        qualified: Name,
        callee: &ast::Expr<'a>,
        args: &[&ast::Expr<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        let (name, reach) = self.unqualified(qualified);
        let in_std = callee.in_std || reach == Reach::Std;
        let written = &ast::Expr { kind: Syntax::Name(name), in_std, ..*callee };
        let mut candidates = self.candidates(name, reach != Reach::Scope);
        let is_free = candidates.is_empty() && self.lookup(name, reach != Reach::Scope).is_none();
        let is_library = reach == Reach::Std || (is_free && !self.loader.user_defines(name));
        if is_library && let Some(call) = self.special_function(name, args, span) {
            return call;
        }
        let opened = in_std && self.unit.cpp.is_some_and(|facts| facts.opens_std);
        let has_template = self.has_template(name)
            && (is_library || (opened && (is_free || !candidates.is_empty())));
        if candidates.is_empty() && !has_template {
            if is_free && let Some(builtin) = self.text(name).strip_prefix("__builtin_") {
                return self.builtin(builtin, args, span);
            }
            let function = match is_free {
                true => self.unknown_function(qualified, name, callee.span),
                false => self.name(qualified, callee.span),
            };
            let args = self.each(args, Self::argument);
            return self.pass_all(written, function?, &args?, span, used);
        }
        let args = self.each(args, Self::argument)?;
        if has_template {
            if is_library {
                candidates.clear();
            }
            candidates.extend(self.template_candidate(name, &args, span));
        }
        // The program defines the name further down, which serves if the library's will not do.
        if is_free
            && !is_library
            && matches!(self.choose_candidate(&candidates, &args), Choice::None)
        {
            let function = self.undeclared_function(name, callee.span)?;
            return self.pass_all(written, function, &args, span, used);
        }
        for candidate in &mut candidates {
            candidate.is_generic |= in_std && self.is_on_numbers(name, candidate);
        }
        let chosen = match &candidates[..] {
            // C's messages tell best what is wrong with the arguments of a lone function.
            [only] => only.clone(),
            _ => match self.choose_candidate(&candidates, &args) {
                Choice::One(chosen) => chosen,
                failure => return Err(self.no_choice(name, failure, &candidates, &args, span)),
            },
        };
        self.call_candidate(written, &chosen, &args, span, used)
    }

    /// The overloads that a name means here, or at file scope.
    pub(super) fn candidates(&self, name: Name, globally: bool) -> Vec<Candidate<'a>> {
        let function = |key| match self.lookup(key, globally) {
            Some(Binding::Entity(id, ty)) if self.types().signature(ty).is_some() => Some((id, ty)),
            _ => None,
        };
        if self.lookup(name, globally).is_some() && function(name).is_none() {
            return Vec::new();
        }
        let overloads = self.cpp.overloads.get(&name).into_iter().flatten();
        let candidate = |overload: &super::linkage::Overload<'a>| {
            let (id, ty) = function(overload.key)?;
            Some(Candidate { id, ty, defaults: overload.defaults.clone(), is_generic: false })
        };
        overloads.filter_map(candidate).collect()
    }

    /// The name of the library's function that a callee is, even if the user overloads it.
    pub fn overloaded_library_function(&self, callee: Node<'a>) -> Option<&'a str> {
        let entity = &self.program.entities[callee.named_function()?.entity()?];
        let name = entity.name.filter(|_| self.is_cpp() && entity.class == Class::External)?;
        let first = self.cpp.overloads.get(&name).and_then(|overloads| overloads.first());
        first.map_or(entity.library, |first| first.from_library).then(|| self.text(name))
    }

    /// Whether it is `abs` or a function of `<cmath>`, which `std` has for each type of number.
    fn is_on_numbers(&mut self, name: Name, candidate: &Candidate<'a>) -> bool {
        let entity = self.program.entities[candidate.id];
        let params = self.types().signature(candidate.ty).and_then(|signature| signature.params);
        entity.library
            && (self.text(name) == "abs" || params.unwrap_or_default().contains(&Type::DOUBLE))
    }

    pub(super) fn function_pointer(&mut self, id: EntityId, ty: Type, span: Span) -> Node<'a> {
        self.program.entities[id].mentioned = true;
        self.request_instance(id, span);
        let function = self.node(ExprKind::Entity(id), ty, span);
        self.address(function, ty, false)
    }

    pub(super) fn call_candidate(
        &mut self,
        written: &ast::Expr<'a>,
        chosen: &Candidate<'a>,
        args: &[Argument<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        let mut args = args.to_vec();
        for default in chosen.defaults.iter().skip(args.len()).map_while(|&default| default) {
            args.push(Argument::Value(self.node(default.kind, default.ty, span)));
        }
        let function = self.function_pointer(chosen.id, chosen.ty, written.span);
        self.pass_all(written, function, &args, span, used)
    }

    fn pass_all(
        &mut self,
        written: &ast::Expr<'a>,
        function: Node<'a>,
        args: &[Argument<'a>],
        span: Span,
        used: bool,
    ) -> Checked<'a> {
        let callee = self.rvalue(function)?;
        let signature = self.types().pointee(callee.ty).and_then(|ty| self.types().signature(ty));
        let params = signature.and_then(|signature| signature.params).unwrap_or_default();
        let mut values = Vec::with_capacity(args.len());
        for (at, &arg) in args.iter().enumerate() {
            values.push(match (arg, params.get(at)) {
                // `std::abs` and its kin must still see the argument's own type.
                (Argument::Value(value), param) if !param.is_some_and(|it| it.is_reference()) => {
                    self.rvalue(value)?
                }
                (_, Some(&param)) => self.pass_argument(arg, param, Purpose::Argument(at + 1))?,
                (_, None) => return Err(self.error(span, "no parameter takes this list")),
            });
        }
        let call = self.call_with_values(written, callee, &values, span, used)?;
        Ok(self.referent(call))
    }

    pub fn argument(&mut self, expr: &ast::Expr<'a>) -> Result<Argument<'a>> {
        match expr.kind {
            Syntax::Cpp(CppExpr::Braced(list)) => Ok(Argument::Braced(*list)),
            _ => self.expr(expr).map(Argument::Value),
        }
    }

    pub fn pass_argument(&mut self, arg: Argument<'a>, to: Type, purpose: Purpose) -> Checked<'a> {
        let value = self.value_of(arg, to)?;
        self.pass(value, to, purpose)
    }

    /// Converts an argument, a result or an initial value to its declared type.
    pub fn pass(&mut self, value: Node<'a>, to: Type, purpose: Purpose) -> Checked<'a> {
        if to.is_reference() {
            return self.bind_reference(value, to, purpose);
        }
        let value = self.rvalue(value)?;
        self.coerce(value, to, purpose)
    }

    pub(super) fn value_of(&mut self, arg: Argument<'a>, to: Type) -> Checked<'a> {
        match arg {
            Argument::Value(value) => Ok(value),
            Argument::Braced(list) => {
                self.construct(self.types().referred(to).unwrap_or(to), list, list.span())
            }
        }
    }

    pub(super) fn no_choice(
        &mut self,
        name: Name,
        failure: Choice<'a>,
        all: &[Candidate<'a>],
        args: &[Argument<'a>],
        span: Span,
    ) -> Reported {
        let show = |arg: &Argument| match arg {
            Argument::Value(value) => self.types().display(value.ty, &self.cx.names),
            Argument::Braced(_) => "{...}".to_string(),
        };
        let (name, list) = (self.text(name), args.iter().map(show).collect::<Vec<_>>().join(", "));
        let (error, listed) = match &failure {
            Choice::Ambiguous(rivals) => {
                let error = Diagnostic::error(format!("the call `{name}({list})` is ambiguous"));
                (error.help("cast an argument to the type that is meant"), &rivals[..])
            }
            _ => {
                let error = Diagnostic::error(format!("no function `{name}` takes `({list})`"));
                (if all.is_empty() { error.help(super::template::usage(name)) } else { error }, all)
            }
        };
        let note = |error: Diagnostic, candidate: &Candidate| {
            let list = self.types().display_params(candidate.ty, &self.cx.names);
            error.note(self.program.entities[candidate.id].span, format!("one takes `({list})`"))
        };
        let error = listed.iter().take(MOST_NOTES).fold(error.at(span), note);
        self.cx.report.fail(error)
    }
}
