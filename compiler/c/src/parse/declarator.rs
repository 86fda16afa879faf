//! Declarators and type names.

use hirc_source::{Diagnostic, Span};
use smallvec::SmallVec;

use super::ast::{
    ArrayLength, Attributes, BaseType, Declarator, Derivation, Ident, Params, Specifiers, Storage,
    TypeName, TypeOrExpr,
};
use super::{Meaning, Parser};
use crate::limits;
use crate::preprocess::token::Kind;
use crate::report::Result;
use crate::types::Qualifiers;

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    Required,
    Optional,
    Forbidden,
}

impl<'a> Parser<'a, '_> {
    /// `declarator = ("*" qualifiers)* (name | "(" declarator ")")? suffix*`
    pub(super) fn declarator(&mut self, naming: Naming) -> Result<Declarator<'a>> {
        let mut attributes = Attributes::default();
        let mut derivations = SmallVec::<[Derivation; 4]>::new();
        self.attributes(&mut attributes)?;
        while self.eat(Kind::Star) {
            derivations.push(Derivation::Pointer(self.qualifiers(&mut attributes)?));
        }
        derivations.extend(self.reference()?);
        let (mut name, mut span, mut inner) = (None, self.previous().span, &[][..]);
        if self.kind() == Kind::LParen && (naming == Naming::Required || !self.at_params()) {
            let nested = self.nested(|p| p.parenthesised(|p| p.declarator(naming)))?;
            (name, span, inner) = (nested.name, nested.span, nested.derivations);
        } else if self.kind() == Kind::Amp && naming != Naming::Forbidden && !self.is_cpp() {
            let error = Diagnostic::error("C has no references").at(self.span());
            let help = "use a pointer, or give the file a name that ends in `.cpp`";
            return Err(self.report.fail(error.help(help)));
        } else if naming == Naming::Required
            || naming == Naming::Optional && self.kind() == Kind::Identifier
        {
            let ident = self.ident()?;
            (name, span) = (Some(ident.name), ident.span);
        }
        // Suffixes bind from the last to the first, and a nested declarator after them all.
        let pointers = derivations.len();
        while !(naming == Naming::Required && self.at_value_in_parentheses())
            && let Some(suffix) = self.suffix()?
        {
            derivations.push(suffix);
        }
        derivations[pointers..].reverse();
        if inner.len() > limits::TYPE_DEPTH as usize {
            return Err(self.report.type_too_deep(span));
        }
        derivations.extend_from_slice(inner);
        self.attributes(&mut attributes)?;
        if self.kind() == Kind::Asm {
            return Err(self.report.unsupported(self.span(), "`asm` names"));
        }
        Ok(Declarator {
            name,
            span,
            derivations: self.arena.alloc_slice_copy(&derivations),
            attributes,
        })
    }

    /// Whether the `(` here opens a parameter list, rather than a nested declarator.
    fn at_params(&self) -> bool {
        let next = self.peek(1);
        match next.kind {
            Kind::Identifier => self.meanings[next.text] == Meaning::Type,
            kind => kind == Kind::RParen || (kind >= Kind::Typedef && kind != Kind::Attribute),
        }
    }

    /// `suffix = "[" "static"? qualifiers "static"? (assignment | "*")? "]" | "(" params ")"`
    fn suffix(&mut self) -> Result<Option<Derivation<'a>>> {
        if self.kind() == Kind::LParen {
            let params = self.nested(|p| p.scoped(|p| p.parenthesised(Self::params)))?;
            return Ok(Some(Derivation::Function(params)));
        }
        if !self.eat(Kind::LBracket) {
            return Ok(None);
        }
        self.eat(Kind::Static);
        let qualifiers = self.qualifiers(&mut Attributes::default())?;
        self.eat(Kind::Static);
        let length = if self.kind() == Kind::RBracket {
            ArrayLength::Missing
        } else if self.peek(1).kind == Kind::RBracket && self.eat(Kind::Star) {
            ArrayLength::Unspecified
        } else {
            ArrayLength::Given(self.assignment()?)
        };
        self.expect(Kind::RBracket)?;
        Ok(Some(Derivation::Array(length, qualifiers)))
    }

    /// `params = (param ("," param)* ("," "...")? | name ("," name)*)?`
    fn params(&mut self) -> Result<Params<'a>> {
        let mut params = Params { list: &[], defaults: &[], variadic: false, prototype: false };
        if self.kind() == Kind::RParen {
            return Ok(params);
        }
        if self.kind() == Kind::Identifier
            && !self.starts_declaration()
            && matches!(self.peek(1).kind, Kind::Comma | Kind::RParen)
        {
            params.list = self.list(|parser| parser.ident().map(untyped_param))?;
            return Ok(params);
        }
        let mut list = SmallVec::<[TypeName; 4]>::new();
        let mut defaults = SmallVec::<[_; 4]>::new();
        loop {
            list.push(self.param()?);
            defaults.push(self.default_value()?);
            let more = self.eat(Kind::Comma);
            params.variadic = more && self.eat(Kind::Ellipsis);
            if !more || params.variadic {
                break;
            }
        }
        if self.is_cpp() {
            params.defaults = self.arena.alloc_slice_copy(&defaults);
        }
        Ok(Params { list: self.arena.alloc_slice_copy(&list), prototype: true, ..params })
    }

    /// `param = specifiers declarator`
    fn param(&mut self) -> Result<TypeName<'a>> {
        if !self.starts_declaration() {
            return Err(self.expected("a parameter's type"));
        }
        let specifiers = self.specifiers()?;
        if specifiers.storage.is_some_and(|storage| storage != Storage::Register) {
            let message = "a parameter can have no storage class but `register`";
            return Err(self.report.error(specifiers.span, message));
        }
        self.refuse_deduced(specifiers.base, true)?;
        let declarator = self.declarator(Naming::Optional)?;
        self.declare(declarator.name, Meaning::Value);
        Ok(TypeName { specifiers, declarator })
    }

    /// `type-name = specifiers abstract-declarator`
    pub(super) fn type_name(&mut self) -> Result<&'a TypeName<'a>> {
        let specifiers = self.type_specifiers()?;
        let declarator = self.declarator(Naming::Forbidden)?;
        let declarator = Declarator { span: self.since(specifiers.span), ..declarator };
        Ok(self.arena.alloc(TypeName { specifiers, declarator }))
    }

    /// `"(" (type-name | expression) ")"`
    pub(super) fn type_or_expr(&mut self) -> Result<TypeOrExpr<'a>> {
        self.parenthesised(|parser| match parser.starts_type(0) {
            true => parser.type_name().map(TypeOrExpr::Type),
            false => parser.expression().map(TypeOrExpr::Expr),
        })
    }
}

/// A parameter of an old-style definition, until a declaration gives it a type.
fn untyped_param<'a>(Ident { name, span }: Ident) -> TypeName<'a> {
    let attributes = Attributes::default();
    let declarator = Declarator { name: Some(name), span, derivations: &[], attributes };
    TypeName { specifiers: no_specifiers(span), declarator }
}

fn no_specifiers<'a>(span: Span) -> Specifiers<'a> {
    let (qualifiers, attributes) = (Qualifiers::default(), Attributes::default());
    Specifiers { storage: None, base: BaseType::Missing, qualifiers, attributes, span }
}
