//! Qualified names, and those of the C++ library that need no declaration.

use hirc_source::Span;

use crate::check::scope::Binding;
use crate::check::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::Ident;
use crate::parse::cpp::library;
use crate::report::{Reported, Result};
use crate::tree::ExprKind;
use crate::types::Type;

pub const SEE_THE_LIST: &str = "the manual's page on C++ lists what hirc has of its library";

/// Where a name is looked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Scope,
    /// `::name`
    Global,
    /// `std::name`
    Std,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn unqualified(&mut self, name: Name) -> (Name, Reach) {
        let text = self.text(name);
        match (text.strip_prefix("std::"), text.strip_prefix("::")) {
            (Some(rest), _) => (self.cx.names.intern(rest), Reach::Std),
            (_, Some(rest)) => (self.cx.names.intern(rest), Reach::Global),
            _ => (name, Reach::Scope),
        }
    }

    pub(super) fn lookup(&self, name: Name, globally: bool) -> Option<Binding> {
        let entry = if globally { self.names.outermost(name) } else { self.names.get(name) };
        entry.map(|entry| entry.meaning)
    }

    /// What is declared inside a structure is visible outside it, so `Outer::name` is `name`.
    fn without_structure(&mut self, name: Name) -> Option<Name> {
        let (outer, inner) = self.text(name).split_once("::")?;
        let outer = self.cx.names.intern(outer);
        let ty = match self.lookup(outer, false) {
            Some(Binding::Typedef(ty)) => ty,
            _ => self.tags.get(outer)?.meaning.ty,
        };
        let inner = match self.types().enumeration_tag(ty).filter(|&tag| tag != outer) {
            Some(tag) => format!("{}::{inner}", self.text(tag)),
            None => inner.to_string(),
        };
        Some(self.cx.names.intern(&inner))
    }

    /// The meaning in C++ of a name that no scope has, if there is one.
    pub fn cpp_name(&mut self, qualified: Name, span: Span) -> Option<Checked<'a>> {
        let (name, reach) = self.unqualified(qualified);
        if let Some(value) = self.library_value(self.text(name), span) {
            return Some(value);
        }
        if let Some(first) = self.candidates(name, reach != Reach::Scope).first() {
            self.program.entities[first.id].mentioned = true;
            return Some(Ok(self.node(ExprKind::Entity(first.id), first.ty, span)));
        }
        let inner = self.without_structure(name);
        let meaning = inner.map_or(self.lookup(name, true), |inner| self.lookup(inner, false));
        if let Some(meaning) = meaning {
            return Some(self.meaning(meaning, span));
        }
        let text = self.text(qualified);
        if library::is_formatter(self.text(name)) && reach == Reach::Std {
            return Some(Err(self.error(span, format!("`{text}` can only follow `<<` or `>>`"))));
        }
        // Many of the library's names are also what a variable that lacks its declaration is called.
        let is_certain = text.contains("::") || library::lists("this throw wcin wcout wcerr", text);
        is_certain.then(|| self.refuse_name(qualified, span).map(Err))?
    }

    fn library_value(&mut self, name: &str, span: Span) -> Option<Checked<'a>> {
        Some(Ok(match name {
            "cin" => self.int(0, Type::ISTREAM, span),
            "cout" => self.int(0, Type::OSTREAM, span),
            "cerr" | "clog" => return Some(self.standard_stream(name, span)),
            // This is `endl` as an arm of `?:`. After `<<` it is a manipulator.
            "endl" => self.int(b'\n'.into(), Type::CHAR, span),
            "nullptr" => {
                let zero = self.int(0, Type::INT, span);
                self.untyped(zero)
            }
            _ => self.int(super::ios::constant(name.strip_prefix("ios::")?)?, Type::INT, span),
        }))
    }

    /// Refuses a name if it is one of C++ that hirc lacks. Each feature is reported once.
    fn refuse_name(&mut self, name: Name, span: Span) -> Option<Reported> {
        let text = self.text(name);
        Some(match library::missing(text) {
            Some(missing) if !self.cpp.refused.insert(missing.what) => Reported,
            Some(missing) => self.cx.report.fail(missing.error(text, span)),
            None if text.starts_with("std::") || text.starts_with("ios::") => {
                self.names.declare(name, Binding::Poisoned, span);
                self.error_with_help(span, format!("hirc does not support `{text}`"), SEE_THE_LIST)
            }
            None => return None,
        })
    }

    /// A function that is called without a declaration.
    pub(super) fn unknown_function(
        &mut self,
        qualified: Name,
        name: Name,
        span: Span,
    ) -> Checked<'a> {
        let exists = self.is_defined(name);
        if !exists && self.lookup(qualified, false).is_some() {
            return Err(Reported);
        }
        match (!exists).then(|| self.refuse_name(qualified, span)).flatten() {
            Some(reported) => Err(reported),
            None => self.undeclared_function(name, span),
        }
    }

    /// The type that a name means in C++, where a tag needs no keyword.
    pub fn cpp_type(&mut self, ident: Ident) -> Option<Result<Type>> {
        let (name, _) = self.unqualified(ident.name);
        let name = self.without_structure(name).unwrap_or(name);
        if let Some(Binding::Typedef(ty)) = self.lookup(name, false) {
            return Some(Ok(ty));
        }
        Some(match (self.tags.get(name), self.text(name)) {
            (Some(tag), _) => Ok(tag.meaning.ty),
            (_, "istream") => self.standard_stream("cin", ident.span).map(|cin| cin.ty),
            (_, "ostream") => self.standard_stream("cout", ident.span).map(|cout| cout.ty),
            (_, "nullptr_t") => Ok(self.program.types.pointer_to(Type::VOID)),
            (_, "uint8_t") => Ok(Type::UCHAR),
            (_, "uint16_t") => Ok(Type::USHORT),
            (_, "uint32_t") => Ok(Type::UINT),
            (_, "uint64_t") => Ok(Type::ULLONG),
            (_, text) if library::lists(library::TYPES, text) => Ok(Type::INT),
            _ => Err(self.refuse_name(ident.name, ident.span)?),
        })
    }

    /// `numeric_limits<ty>::member()`
    pub(super) fn numeric_limit(&mut self, ty: Type, member: Ident, span: Span) -> Checked<'a> {
        let (ty, name) = (ty.unqualified(), self.text(member.name).trim_start_matches(':'));
        if !ty.is_arithmetic() {
            return Err(self.error(span, format!("{} is not a number", self.show(ty))));
        }
        let is_signed = !ty.is_unsigned();
        let (digits, digits10) = match ty {
            Type::BOOL => (1, 0),
            Type::FLOAT => (f32::MANTISSA_DIGITS, f32::DIGITS),
            _ if ty.is_floating() => (f64::MANTISSA_DIGITS, f64::DIGITS),
            _ => {
                let bits = 8 * ty.scalar_size() - u32::from(is_signed);
                (bits, (1_u128 << bits).ilog10())
            }
        };
        let most = (u64::MAX >> (64 - digits)) as i64;
        let real = |single: f32, double| {
            ExprKind::Float(if ty == Type::FLOAT { single.into() } else { double })
        };
        let (kind, ty) = match (name, ty.is_floating()) {
            ("max", false) => (ExprKind::Int(most), ty),
            ("min" | "lowest", false) => (ExprKind::Int(if is_signed { !most } else { 0 }), ty),
            ("epsilon" | "infinity" | "quiet_NaN", false) => (ExprKind::Int(0), ty),
            ("max", true) => (real(f32::MAX, f64::MAX), ty),
            ("min", true) => (real(f32::MIN_POSITIVE, f64::MIN_POSITIVE), ty),
            ("lowest", true) => (real(f32::MIN, f64::MIN), ty),
            ("epsilon", true) => (real(f32::EPSILON, f64::EPSILON), ty),
            ("infinity", true) => (ExprKind::Float(f64::INFINITY), ty),
            ("quiet_NaN", true) => (ExprKind::Float(f64::NAN), ty),
            ("digits", _) => (ExprKind::Int(digits.into()), Type::INT),
            ("digits10", _) => (ExprKind::Int(digits10.into()), Type::INT),
            ("is_signed", _) => (ExprKind::Int(is_signed.into()), Type::BOOL),
            ("is_integer", is_real) => (ExprKind::Int((!is_real).into()), Type::BOOL),
            _ => {
                return Err(self.cx.report.unsupported(span, &format!("`numeric_limits::{name}`")));
            }
        };
        Ok(self.node(kind, ty, span))
    }
}
