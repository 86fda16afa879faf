//! Resolves names, and explains those that mean nothing.

use hirc_source::{Diagnostic, Span};

use super::cpp::source_name;
use super::scope::Binding;
use super::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::Ident;
use crate::parse::cpp::library;
use crate::report::{Reported, Result};
use crate::tree::ExprKind;
use crate::types::{CUSTOMARY_TYPES, Qualifiers, Type};

/// Names that are often used without their header.
const HEADER_HINTS: [(&str, &[&str]); 6] = [
    ("stdio.h", &["stdin", "stdout", "stderr", "EOF", "FILE"]),
    ("stddef.h", &["NULL", "size_t", "ptrdiff_t"]),
    ("stdlib.h", &["RAND_MAX", "EXIT_SUCCESS", "EXIT_FAILURE"]),
    ("limits.h", &["INT_MAX", "INT_MIN", "UINT_MAX", "LONG_MAX", "LLONG_MAX", "CHAR_BIT"]),
    ("stdarg.h", &["va_list"]),
    (
        "stdint.h",
        &["int8_t", "int16_t", "int32_t", "int64_t", "uint8_t", "uint16_t", "uint32_t", "uint64_t"],
    ),
];

/// Parts of the C++ library that programs with `cout` tend to reach for.
const CPP_NAMES: [&str; 12] = [
    "string",
    "vector",
    "cerr",
    "setw",
    "setfill",
    "setprecision",
    "fixed",
    "hex",
    "ios",
    "ios_base",
    "nullptr",
    "boolalpha",
];

impl<'a> Checker<'a, '_> {
    pub(super) fn name(&mut self, name: Name, span: Span) -> Checked<'a> {
        match self.names.get(name) {
            Some(entry) => self.meaning(entry.meaning, span),
            None if self.is_cpp()
                && let Some(found) = self.cpp_name(name, span) =>
            {
                found
            }
            None => self.predefined(name, span),
        }
    }

    pub(super) fn meaning(&mut self, binding: Binding, span: Span) -> Checked<'a> {
        match binding {
            Binding::Entity(id, ty) => {
                self.program.entities[id].mentioned = true;
                let outer = self.outer_variable(id, ty, span);
                let entity = outer.unwrap_or_else(|| self.node(ExprKind::Entity(id), ty, span));
                Ok(self.referent(entity))
            }
            Binding::Enumerator(value, ty) => Ok(self.int(value, ty, span)),
            Binding::Typedef(_) => Err(self.error(span, "this is a type, not a value")),
            Binding::Poisoned => Err(Reported),
        }
    }

    /// The names that need no declaration. They are not reserved: any declaration hides them.
    fn predefined(&mut self, name: Name, span: Span) -> Checked<'a> {
        let function = self.function.as_ref().and_then(|f| self.program.entities[f.entity].name);
        match (self.text(name), function) {
            ("true", _) => Ok(self.int(1, Type::BOOL, span)),
            ("false", _) => Ok(self.int(0, Type::BOOL, span)),
            ("cin", Some(_)) => Ok(self.int(0, Type::ISTREAM, span)),
            ("cout", Some(_)) => Ok(self.int(0, Type::OSTREAM, span)),
            ("endl", _) => Err(self.error(span, "`endl` can only follow `cout <<`")),
            ("__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__", Some(function)) => {
                let letter = self.program.types.qualified(Type::CHAR, Qualifiers::CONST);
                Ok(self.string(source_name(self.text(function)).as_bytes(), letter, span))
            }
            _ if let Some(function) = self.declare_early(name, span) => function,
            (text, _) => {
                let is_value =
                    |meaning| !matches!(meaning, Binding::Typedef(_) | Binding::Poisoned);
                let extra = ["cin", "cout", "endl", "true", "false", "printf", "scanf"];
                Err(self.unknown(
                    Ident { name, span },
                    format!("`{text}` is not declared"),
                    is_value,
                    &extra,
                ))
            }
        }
    }

    pub(super) fn named_type(&mut self, ident: Ident) -> Result<Type> {
        match (self.names.get(ident.name).map(|entry| entry.meaning), self.text(ident.name)) {
            (Some(Binding::Typedef(ty)), _)
                if self.outer.is_some() && self.types().is_variably_modified(ty) =>
            {
                Err(self
                    .cx
                    .report
                    .unsupported(ident.span, "such a type's name in a nested function"))
            }
            (Some(Binding::Typedef(ty)), _) => Ok(ty),
            (Some(Binding::Poisoned), _) => Err(Reported),
            (_, "bool") => Ok(Type::BOOL),
            (_, text) if let Some(ty) = self.customary_type(text) => Ok(ty),
            (_, "__builtin_va_list") => Ok(self.program.types.pointer_to(Type::VOID)),
            _ if self.is_cpp()
                && let Some(found) = self.cpp_type(ident) =>
            {
                found
            }
            (_, text) => {
                let keywords: Vec<_> = crate::parse::keywords().chain(["bool"]).collect();
                let is_type = |meaning| matches!(meaning, Binding::Typedef(_));
                Err(self.unknown(ident, format!("unknown type `{text}`"), is_type, &keywords))
            }
        }
    }

    /// One of [`CUSTOMARY_TYPES`], in a file that has included some standard header.
    fn customary_type(&mut self, name: &str) -> Option<Type> {
        let &(_, ty) = CUSTOMARY_TYPES.iter().find(|(known, _)| *known == name)?;
        self.names.get(self.cx.names.intern("size_t")).map(|_| ty)
    }

    /// Reports a name once, with the nearest of those that `fits` and the `extra` ones.
    fn unknown(
        &mut self,
        ident: Ident,
        message: String,
        fits: fn(Binding) -> bool,
        extra: &[&str],
    ) -> Reported {
        if self.unit.skipped.contains(&ident.name) || self.cx.report.is_full() {
            return Reported;
        }
        let text = self.text(ident.name);
        let error = Diagnostic::error(message).at(ident.span);
        let error = if let Some(tag) = self.tags.get(ident.name).filter(|_| !self.is_cpp()) {
            error.help(format!("in C it is called `{} {text}`", tag.meaning.keyword))
        } else if let Some((header, _)) = HEADER_HINTS.iter().find(|hint| hint.1.contains(&text)) {
            error.help(format!("add `#include <{header}>`"))
        } else if CPP_NAMES.contains(&text) && !self.is_cpp() {
            library::in_c(text, ident.span)
        } else {
            let known = self.names.iter().filter(|&(_, meaning)| fits(meaning));
            error.suggest(text, known.map(|(name, _)| self.text(name)).chain(extra.iter().copied()))
        };
        self.names.declare(ident.name, Binding::Poisoned, ident.span);
        self.cx.report.fail(error)
    }

    /// Declares a name in the innermost scope, unless it is taken there.
    pub(super) fn bind(&mut self, name: Name, meaning: Binding, span: Span) -> Result<()> {
        if let Some(old) = self.names.get_here(name) {
            let repeats = match (old.meaning, meaning) {
                (Binding::Poisoned, _) => true,
                (Binding::Entity(old, _), Binding::Entity(new, _)) => old == new,
                (Binding::Typedef(old), Binding::Typedef(new)) => self.types().compatible(old, new),
                _ => false,
            };
            if !repeats {
                let message = format!("`{}` is already declared in this scope", self.text(name));
                return Err(self.clash(span, message, old.span));
            }
        }
        self.names.declare(name, meaning, span);
        Ok(())
    }

    /// Marks a name whose declaration failed, unless it has a good one.
    pub(super) fn poison(&mut self, name: Option<Name>, span: Span) {
        if let Some(name) = name.filter(|&name| self.names.get_here(name).is_none()) {
            self.names.declare(name, Binding::Poisoned, span);
        }
    }
}
