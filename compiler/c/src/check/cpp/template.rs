//! The library's templates, such as `swap`, `max` and `sort`.
//!
//! They are functions in `<hirc/templates.hpp>`, written with the type names `T`, `V` and `F`. A call
//! finds those types from its arguments, and the function is checked once for each such choice.

use hirc_source::Span;
use hirc_support::libc;
use rustc_hash::FxHashMap;

use super::call::{Argument, Candidate};
use super::linkage::list_label;
use crate::check::scope::Binding;
use crate::check::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::{self, BaseType, CppExpr, Derivation, Item, Storage};
use crate::parse::cpp::library::lists;
use crate::report::{Reported, Result};
use crate::tree::EntityId;
use crate::types::Type;
use crate::{parse, preprocess};

/// What the header defines for programs to call. It is read only if one of these is.
const NAMES: &str = "swap min max clamp __gcd gcd lcm \
    sort stable_sort is_sorted reverse rotate unique next_permutation prev_permutation \
    min_element max_element find find_if count count_if all_of any_of none_of equal \
    binary_search lower_bound upper_bound fill fill_n iota copy replace for_each transform accumulate";

const TYPE_NAMES: &str = "T V F";

#[derive(Default)]
pub struct Templates<'a> {
    /// The header's functions, once it has been read.
    functions: Vec<&'a ast::Function<'a>>,
    /// The instances that have been declared, and are not yet known to be needed.
    declared: FxHashMap<EntityId, Instance<'a>>,
    /// Those that are needed, each with the user's call that led to it.
    needed: Vec<(Instance<'a>, Span)>,
    /// That call, while an instance is being checked.
    origin: Option<Span>,
}

struct Instance<'a> {
    function: &'a ast::Function<'a>,
    /// What it is declared as: `max(int)`.
    key: Name,
    types: Vec<(Name, Type)>,
}

/// What to tell of a call that no template fits.
pub fn usage(name: &str) -> &'static str {
    match name {
        "swap" | "min" | "max" | "clamp" | "__gcd" => "its arguments must have exactly one type",
        _ => "it takes the start and the end of an array, as in `sort(a, a + n)`",
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn has_template(&self, name: Name) -> bool {
        let text = self.text(name);
        lists(NAMES, text)
            || (self.cpp.templates.origin.is_some() && self.template_named(text).is_some())
    }

    fn template_named(&self, name: &str) -> Option<&'a ast::Function<'a>> {
        let mut functions = self.cpp.templates.functions.iter().copied();
        functions.find(|function| function.declarator.name.map(|it| self.text(it)) == Some(name))
    }

    fn read_templates(&mut self) -> Result<()> {
        if !self.cpp.templates.functions.is_empty() {
            return Ok(());
        }
        let header = libc::header("hirc/templates.hpp").expect("the library has its templates");
        let file = self.cx.builtin_file(header.name, header.text);
        let tokens = preprocess::tokens(self.cx, file, &mut Default::default())?;
        let unit =
            parse::cpp::unit(tokens, self.cx.arena, &mut self.cx.names, &mut self.cx.report)?;
        let function =
            |item| if let Item::Function(function) = item { Some(function) } else { None };
        self.cpp.templates.functions = unit.items.into_iter().filter_map(function).collect();
        Ok(())
    }

    /// The instance of a template that these arguments ask for, if there is one.
    pub(super) fn template_candidate(
        &mut self,
        name: Name,
        args: &[Argument<'a>],
        span: Span,
    ) -> Option<Candidate<'a>> {
        self.read_templates().ok()?;
        let name = match args {
            [Argument::Value(a), _]
                if self.text(name) == "swap" && self.types().element(a.ty).is_some() =>
            {
                self.cx.names.intern("swap_arrays")
            }
            _ => name,
        };
        let mut functions = self.cpp.templates.functions.iter();
        let (function, params) = functions.find_map(|&function| match function.declarator {
            ast::Declarator {
                name: own, derivations: [.., Derivation::Function(params)], ..
            } => (own == Some(name) && params.list.len() == args.len())
                .then_some((function, params.list)),
            _ => None,
        })?;
        let mut types: Vec<(Name, Type)> = Vec::new();
        for (param, arg) in params.iter().zip(args) {
            let BaseType::Named(ident) = param.specifiers.base else { continue };
            let Argument::Value(value) = *arg else { return None };
            let ty =
                self.deduce(param.specifiers.qualifiers, param.declarator.derivations, value)?;
            match types.iter().find(|(name, _)| *name == ident.name) {
                Some(&(_, known)) if known != ty => return None,
                None if lists(TYPE_NAMES, self.text(ident.name)) => types.push((ident.name, ty)),
                _ => {}
            }
        }
        self.declare_instance(function, types, span)
    }

    fn declare_instance(
        &mut self,
        function: &'a ast::Function<'a>,
        types: Vec<(Name, Type)>,
        span: Span,
    ) -> Option<Candidate<'a>> {
        let is_fixed =
            |ty| self.types().size(ty).is_some() && !self.types().is_variably_modified(ty);
        if !types.iter().all(|&(_, ty)| is_fixed(ty)) {
            return None;
        }
        let ast::Function { specifiers, declarator, .. } = *function;
        let checkpoint = self.cx.report.checkpoint();
        let ty = self
            .with_types(&types, span, |it| it.type_name(&ast::TypeName { specifiers, declarator }));
        self.cx.report.rewind(checkpoint);
        let ty = ty.ok()?;
        // Two types can be shown alike, so the key has the type's number.
        let key = self.cx.names.intern(&format!("{}({ty:?})", self.text(declarator.name?)));
        let is_new = !self.linked.contains_key(&key);
        let (id, _) = self.link(key, ty, Some(Storage::Static), declarator.span).ok()?;
        if is_new {
            let element = self.types().display(types.first()?.1, &self.cx.names);
            let label = format!("{}_{}", self.text(declarator.name?), list_label(&element));
            self.program.entities[id].name = Some(self.cx.names.intern(&label));
            self.cpp.templates.declared.insert(id, Instance { function, key, types });
        }
        Some(Candidate { id, ty, defaults: Vec::new(), is_generic: true })
    }

    fn with_types<R>(
        &mut self,
        types: &[(Name, Type)],
        span: Span,
        check: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.scoped(span, |checker| {
            types
                .iter()
                .for_each(|&(name, ty)| checker.names.declare(name, Binding::Typedef(ty), span));
            check(checker)
        })
    }

    /// Notes that a function is used, in case it is an instance.
    pub(super) fn request_instance(&mut self, id: EntityId, span: Span) {
        let templates = &mut self.cpp.templates;
        let origin = templates.origin.unwrap_or(span);
        templates.needed.extend(templates.declared.remove(&id).map(|instance| (instance, origin)));
    }

    /// Checks the bodies of the instances. That waits for the end of the unit, as it does in g++, so
    /// that they see every operator of the program.
    pub(super) fn instantiate_templates(&mut self) {
        while self.cx.report.error_count() == 0
            && let Some((Instance { function, key, types }, origin)) =
                self.cpp.templates.needed.pop()
        {
            let declarator = ast::Declarator { name: Some(key), ..function.declarator };
            let definition = ast::Function { declarator, ..*function };
            let checkpoint = self.cx.report.checkpoint();
            self.cpp.templates.origin = Some(origin);
            _ = self.with_types(&types, origin, |checker| checker.function_definition(&definition));
            // An error in the library's text would tell its user little.
            if self.cx.report.error_count() > 0 {
                self.cx.report.rewind(checkpoint);
                let message = format!("this function cannot work on {}", self.show(types[0].1));
                let help =
                    "it may need to assign the values, or an operator such as `<` or `==` for them";
                self.error_with_help(origin, message, help);
            }
        }
    }

    /// `less<ty>()` or `greater<ty>()`, as a pointer to a function.
    pub(super) fn order(&mut self, name: &str, ty: Type, span: Span) -> Checked<'a> {
        self.read_templates()?;
        let (function, types) = (
            self.template_named(name).ok_or(Reported)?,
            vec![(self.cx.names.intern("T"), ty.of_value())],
        );
        match self.declare_instance(function, types, span) {
            Some(instance) => Ok(self.function_pointer(instance.id, instance.ty, span)),
            None => Err(self.error(span, format!("{} has no order", self.show(ty)))),
        }
    }

    /// The library's functions that take a whole array or a list, and so cannot be in the header.
    pub(super) fn special_function(
        &mut self,
        name: Name,
        args: &[&ast::Expr<'a>],
        span: Span,
    ) -> Option<Checked<'a>> {
        let name = self.text(name);
        let (array, extreme) = match (name, args) {
            ("ios::sync_with_stdio", [] | [_]) => {
                let args = self.each(args, Self::value);
                let was = self.int(1, Type::BOOL, span);
                return Some(args.map(|args| {
                    args.iter().fold(was, |was, arg| self.after_effects_of(arg, was))
                }));
            }
            ("begin" | "end" | "size", [array]) => (self.expr(array), None),
            (
                "min" | "max",
                [ast::Expr { kind: ast::ExprKind::Cpp(CppExpr::Braced(list)), .. }],
            ) => (self.listed_array(**list), Some(self.cx.names.intern(&format!("{name}_of")))),
            _ => return None,
        };
        Some(array.and_then(|array| {
            self.require_array(array, &format!("`{name}`"))?;
            let (start, length) = (self.rvalue(array)?, self.element_count(array));
            match (name, extreme) {
                ("begin", _) => Ok(start),
                ("end", _) => self.offset(ast::BinaryOp::Add, start, length, span),
                (_, None) => {
                    let length = self.rvalue_copy(length, Type::UINT, span);
                    Ok(self.after_effects_of(start, length))
                }
                (_, Some(extreme)) => {
                    let values = [start, length].map(Argument::Value);
                    let chosen = self.template_candidate(extreme, &values, span);
                    let chosen =
                        chosen.ok_or_else(|| self.error(span, "these values have no order"))?;
                    self.call_candidate(args[0], &chosen, &values, span, true)
                }
            }
        }))
    }
}
