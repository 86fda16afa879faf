//! Default values, of parameters and of members. Each is checked once, and shared by all its uses.

use hirc_source::Span;
use rustc_hash::FxHashMap;

use super::call::Argument;
use crate::check::Checker;
use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::parts::{Part, Values};
use crate::check::scope::Binding;
use crate::limits;
use crate::names::Name;
use crate::parse::ast::{self, Initializer, Params};
use crate::report::Result;
use crate::tree::{Class, Expr, ExprKind, Init, Program, Visitor, walk_expr};
use crate::types::{Field, Length, Type};

/// The default values in one structure.
#[derive(Default)]
pub struct Members<'a> {
    /// What is not zero in each, at offsets from the start of its member.
    values: FxHashMap<Name, Vec<Init<'a>>>,
    /// Some default is not zero, here or further inside.
    matter: bool,
}

impl<'a> Checker<'a, '_> {
    /// Adds the default arguments of one declaration to those of the earlier ones.
    pub(super) fn add_default_arguments(
        &mut self,
        defaults: &mut Vec<Option<Node<'a>>>,
        function: Type,
        params: &Params<'a>,
    ) -> Result<()> {
        let types = self.types().signature(function).and_then(|it| it.params).unwrap_or_default();
        defaults.resize(types.len(), None);
        for (at, (&init, &ty)) in params.defaults.iter().zip(types).enumerate() {
            let span = init.map_or(params.list[at].declarator.span, Initializer::span);
            if defaults[at].is_some() && init.is_some() {
                let help = "give it in the first declaration only";
                return Err(self.error_with_help(
                    span,
                    "this parameter has a default already",
                    help,
                ));
            }
            if let Some(init) = init {
                defaults[at] = Some(self.default_argument(init, ty)?);
            } else if defaults[at].is_none() && at > 0 && defaults[at - 1].is_some() {
                return Err(self.error(span, "a parameter after one with a default needs one too"));
            }
        }
        Ok(())
    }

    fn default_argument(&mut self, init: Initializer<'a>, ty: Type) -> Result<Node<'a>> {
        let value = self.outside_functions(init.span(), |checker| {
            let argument = match init {
                Initializer::Expr(expr) => Argument::Value(checker.expr(expr)?),
                list => Argument::Braced(list),
            };
            let value = checker.value_of(argument, ty)?;
            // A value that does not suit is reported here, and not at each call.
            checker.pass(value, ty, Purpose::Initializer).map(|_| value)
        })?;
        self.check_shareable(value).map(|()| value)
    }

    /// Checks a value as if at file scope, so that it needs no local of the function that uses it.
    fn outside_functions<T>(
        &mut self,
        span: Span,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (function, start) = (self.function.take(), self.cpp.startup.len());
        let result = check(self);
        self.function = function;
        if self.cpp.startup.len() > start {
            self.cpp.startup.truncate(start);
            let what = "a default value that builds a structure from values that are not constant";
            return Err(self.cx.report.unsupported(span, what));
        }
        result
    }

    fn check_shareable(&mut self, value: Node<'a>) -> Result<()> {
        let mut search = LocalSearch { program: self.program, found: None };
        search.expr(value);
        match search.found {
            Some(span) => {
                let what = "a default value that uses a member or a local variable";
                Err(self.cx.report.unsupported(span, what))
            }
            None => Ok(()),
        }
    }

    /// Checks the default values in the definition of a structure.
    pub fn note_member_defaults(&mut self, groups: &[ast::Members<'a>], ty: Type, span: Span) {
        let declarators = groups.iter().flat_map(|group| match group {
            ast::Members::Declared(_, declarators) => *declarators,
            ast::Members::Assertion(_) => &[],
        });
        let given: FxHashMap<_, _> =
            declarators.filter_map(|each| each.declarator.name.zip(each.default)).collect();
        let fields = self.fields_of(ty);
        let mut members = Members::default();
        self.names.enter();
        for field in fields.iter().filter(|_| !given.is_empty()) {
            // Each member hides any global of its name.
            let Some(name) = field.name else { continue };
            let id = self.hidden_local(field.ty, span);
            self.names.declare(name, Binding::Entity(id, field.ty), span);
        }
        for field in &fields {
            match field.name.and_then(|name| Some((name, *given.get(&name)?))) {
                Some((name, init)) => {
                    let inits = self.member_default(field.ty, init).unwrap_or_default();
                    members.matter |= !inits.is_empty();
                    members.values.insert(name, inits);
                }
                None => members.matter |= self.members_of(field.ty).is_some_and(|it| it.matter),
            }
        }
        self.names.leave();
        if !given.is_empty() || fields.iter().any(|field| self.has_defaults(field.ty)) {
            self.cpp.defaults.insert(ty.unqualified(), members);
        }
    }

    fn member_default(&mut self, ty: Type, init: Initializer<'a>) -> Result<Vec<Init<'a>>> {
        let id = self.hidden_local(ty, init.span());
        let inits = self.outside_functions(init.span(), |checker| checker.initialize(id, init))?;
        inits.iter().try_for_each(|init| self.check_shareable(init.value))?;
        let is_zero = |init: &Init| match init.value.kind {
            ExprKind::Float(value) => value.to_bits() == 0,
            _ => init.value.int() == Some(0),
        };
        Ok(inits.iter().copied().filter(|init| !is_zero(init)).collect())
    }

    fn fields_of(&self, ty: Type) -> Vec<Field> {
        self.types().record(ty).map_or(Vec::new(), |record| record.fields.clone())
    }

    fn members_of(&self, ty: Type) -> Option<&Members<'a>> {
        self.cpp.defaults.get(&self.types().innermost(ty).unqualified())
    }

    pub(super) fn has_defaults(&self, ty: Type) -> bool {
        self.members_of(ty).is_some()
    }

    /// A member that is given `{}` has no value to show for it, but must not take its own default.
    pub fn finish_empty_part(
        &mut self,
        values: &mut Values<'a>,
        part: Part,
        span: Span,
    ) -> Result<()> {
        if self.is_cpp() && values.within(part.extent(self.types())).next().is_none() {
            self.add_member_defaults(values, part, span)?;
            values.finish(part, self.types());
        }
        Ok(())
    }

    /// Gives their defaults to the members inside `whole` that an initialiser has left out.
    pub fn add_member_defaults(
        &mut self,
        values: &mut Values<'a>,
        whole: Part,
        span: Span,
    ) -> Result<()> {
        if !self.members_of(whole.ty).is_some_and(|members| members.matter)
            || values.is_finished(whole, self.types())
        {
            return Ok(());
        }
        if let Some(Length::Known(length)) = self.types().length(whole.ty) {
            self.range_elements += u64::from(length);
        }
        if self.range_elements > limits::RANGE_ELEMENTS {
            let message = format!("defaults fill more than {} elements", limits::RANGE_ELEMENTS);
            return Err(self.error_with_help(span, message, "make the array with `new`"));
        }
        let first = values.within(whole.extent(self.types())).next();
        if first.is_some_and(|init| init.value.ty.unqualified() == whole.ty.unqualified()) {
            return Ok(());
        }
        if let (Some(ty), Some(Length::Known(length))) =
            (self.types().element(whole.ty), self.types().length(whole.ty))
        {
            let size = u64::from(self.types().size(ty).unwrap_or(0));
            let element = |index| Part { ty, offset: whole.offset + index * size, ..whole };
            return (0..length.into())
                .try_for_each(|index| self.add_member_defaults(values, element(index), span));
        }
        for field in self.fields_of(whole.ty) {
            let offset = whole.offset + u64::from(field.offset);
            let unaligned = whole.unaligned || field.unaligned;
            let member = Part { ty: field.ty, offset, bits: field.bits, unaligned };
            let is_unset = values.within(member.extent(self.types())).next().is_none()
                && !values.is_finished(member, self.types());
            let own = field.name.and_then(|name| self.members_of(whole.ty)?.values.get(&name));
            let Some(inits) = own.filter(|_| is_unset) else {
                self.add_member_defaults(values, member, span)?;
                continue;
            };
            for init in inits {
                let (offset, bits) = (offset + u64::from(init.offset), field.bits.or(init.bits));
                let part = Part {
                    ty: init.value.ty,
                    offset,
                    bits,
                    unaligned: unaligned || init.unaligned,
                };
                values.store(part, init.value, self.types());
            }
            self.range_elements += inits.len() as u64;
        }
        Ok(())
    }
}

struct LocalSearch<'a, 'p> {
    program: &'p Program<'a>,
    found: Option<Span>,
}

impl<'a> Visitor<'a> for LocalSearch<'a, '_> {
    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.entity() {
            Some(id) if self.program.entities[id].class == Class::Automatic => {
                self.found = Some(expr.span)
            }
            _ => walk_expr(self, expr),
        }
    }
}
