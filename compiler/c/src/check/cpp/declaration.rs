//! What C++ adds to declarations: `auto`, `decltype`, enumerations with scopes, and more initialisers.

use hirc_source::Span;

use crate::check::build::{Node, statement};
use crate::check::convert::Purpose;
use crate::check::scope::{Binding, Tag};
use crate::check::{Checked, Checker};
use crate::names::Name;
use crate::parse::ast::{
    self, BaseType, Derivation, Designated, InitDeclarator, Initializer, Specifiers, Storage,
};
use crate::report::Result;
use crate::tree::{Definition, ExprKind, Stmt};
use crate::types::{Qualifiers, Type};

impl<'a> Checker<'a, '_> {
    /// Declares one name, and adds to `out` what then runs.
    pub fn declare_in_cpp(
        &mut self,
        mut specifiers: Specifiers<'a>,
        mut each: InitDeclarator<'a>,
        mut name: Name,
        ty: Type,
        out: &mut Vec<Stmt<'a>>,
    ) -> Result<()> {
        let span = each.declarator.span;
        match specifiers.storage {
            Some(Storage::Typedef) => self.program.types.name_if_anonymous(ty, name),
            _ if self.types().signature(ty).is_some() => {
                name = self.overload_key(name, ty, &each.declarator)?;
            }
            Some(Storage::Extern) => {}
            _ if self.is_stream(ty) => {
                let help = "a reference, such as `ostream &out`, can stand for one";
                return Err(self.error_with_help(span, "a stream cannot be made or copied", help));
            }
            _ if each.init.is_none() && ty.is_reference() => {
                return Err(self.error(span, "a reference must be given what it refers to"));
            }
            None if self.is_repeated_constant(name, ty) => {
                specifiers.storage = Some(Storage::Static)
            }
            _ => {}
        }
        let defines = !matches!(specifiers.storage, Some(Storage::Typedef | Storage::Extern));
        if defines && each.init.is_none() && self.has_defaults(ty) {
            each.init = Some(Initializer::List(&[], span));
        }
        let elements = each.init.take_if(|_| defines && self.types().is_variable(ty));

        let is_static = specifiers.storage == Some(Storage::Static) && self.function.is_some();
        let start = self.cpp.startup.len();
        let outer = std::mem::replace(&mut self.cpp.in_static, is_static);
        let declared = self.declare(&specifiers, &each, name, ty);
        self.cpp.in_static = outer;
        out.extend(declared?.map(|kind| Stmt { kind, span }));
        if is_static {
            out.extend(self.first_time_only(start, span));
        }
        // Like g++, it initialises an array of variable length.
        if let Some(init) = elements {
            let array = self.name(name, span)?;
            out.push(statement(self.fill_array(array, init)?));
        }
        Ok(())
    }

    /// Each file that includes a header has its own copy of a `const` that the header defines.
    fn is_repeated_constant(&self, name: Name, ty: Type) -> bool {
        let other = self.program.user_names.get(&name).map(|&id| self.program.entities[id]);
        self.names.at_file_scope()
            && self.types().innermost(ty).is_const()
            && !self.linked.contains_key(&name)
            && other.is_some_and(|other| !matches!(other.definition, Definition::None))
    }

    /// Finds the type of each name from its value, and declares it with that.
    pub fn auto_declaration(
        &mut self,
        declaration: &ast::Declaration<'a>,
        out: &mut Vec<Stmt<'a>>,
    ) {
        for &InitDeclarator { declarator, init } in declaration.declarators {
            let Ok((ty, value)) = self.deduce_variable(&declaration.specifiers, &declarator, init)
            else {
                self.poison(declarator.name, declarator.span);
                continue;
            };
            let specifiers = Specifiers { base: BaseType::Basic(ty), ..declaration.specifiers };
            let init = Some(Initializer::Expr(self.as_syntax(value)));
            let declarators = self.cx.arena.alloc([InitDeclarator { declarator, init }]);
            self.declaration(&ast::Declaration { specifiers, declarators }, out);
        }
    }

    fn deduce_variable(
        &mut self,
        specifiers: &Specifiers<'a>,
        declarator: &ast::Declarator<'a>,
        init: Option<Initializer<'a>>,
    ) -> Result<(Type, Node<'a>)> {
        let value = match init {
            Some(Initializer::Expr(expr))
            | Some(Initializer::List(&[Designated { value: Initializer::Expr(expr), .. }], _)) => {
                self.expr(expr)?
            }
            _ => {
                return Err(
                    self.error(declarator.span, "`auto` needs one value to take its type from")
                );
            }
        };
        if value.ty.is_void() {
            self.rvalue(value)?;
        }
        match self.deduce(specifiers.qualifiers, declarator.derivations, value) {
            Some(ty) => Ok((ty, value)),
            None => {
                let message = format!("`auto` cannot take {} in this form", self.show(value.ty));
                Err(self.error(declarator.span, message))
            }
        }
    }

    /// The `T` for which `qualifiers T derivations` can be given a value.
    pub(super) fn deduce(
        &mut self,
        qualifiers: Qualifiers,
        derivations: &[Derivation<'a>],
        value: Node<'a>,
    ) -> Option<Type> {
        let value = if self.is_stream(value.ty) { self.as_object(value) } else { value };
        let mut ty = match derivations.last() {
            Some(Derivation::Reference) => value.ty,
            _ => self.decayed(value),
        };
        for derivation in derivations.iter().rev() {
            ty = match derivation {
                Derivation::Reference => ty,
                Derivation::Pointer(_) => self.types().pointee(ty)?,
                _ => return None,
            };
        }
        Some(if qualifiers.contains(Qualifiers::CONST) { ty.of_value() } else { ty })
    }

    /// The type that a name or call is declared with. For any other object, it is a reference.
    pub fn decltype(&mut self, expr: &ast::Expr<'a>) -> Result<Type> {
        let node = self.nested(expr.span, |checker| checker.expr(expr))?;
        let is_name = matches!(expr.kind, ast::ExprKind::Name(_) | ast::ExprKind::Member { .. });
        match (node.kind, self.object(node)) {
            (ExprKind::Deref(reference), _) if reference.ty.is_reference() => {
                Ok(reference.ty.of_value())
            }
            (_, Some(object)) if is_name && !expr.parenthesised => Ok(object.ty),
            (_, Some(object)) => self.reference_to(object.ty, expr.span),
            (_, None) => Ok(node.ty),
        }
    }

    /// The value of `Type{...}`.
    pub(super) fn construct(&mut self, ty: Type, init: Initializer<'a>, span: Span) -> Checked<'a> {
        let value = match init {
            Initializer::List([], _) if ty.is_void() => return Ok(self.nothing(span)),
            Initializer::List([], _) if self.types().is_scalar(ty) => self.int(0, Type::INT, span),
            Initializer::Expr(expr)
            | Initializer::List(&[Designated { value: Initializer::Expr(expr), .. }], _)
                if self.types().is_scalar(ty) =>
            {
                let value = self.value(expr)?;
                self.coerce(value, ty, Purpose::Initializer)?
            }
            _ => self.nameless_object(ty, init, span)?,
        };
        let is_array = self.types().element(ty).is_some();
        Ok(if is_array { value } else { self.node(ExprKind::Convert(value), ty.of_value(), span) })
    }

    /// Its constants have its type, and can be named as `Colour::Red`. Those of an `enum class` must be.
    pub fn cpp_enumeration(&mut self, enumeration: &ast::Enum<'a>) -> Result<Type> {
        let Some(constants) = enumeration.constants else { return self.enumeration(enumeration) };
        let underlying = enumeration.head.underlying.map(|it| self.underlying(it)).transpose()?;
        if enumeration.head.scoped {
            self.names.enter();
        }
        let in_c = self.enumeration(enumeration);
        let value = |(ident, _): &(ast::Ident, _)| match self.names.get(ident.name)?.meaning {
            Binding::Enumerator(value, _) => Some((*ident, value)),
            _ => None,
        };
        let values: Vec<_> = constants.iter().filter_map(value).collect();
        if enumeration.head.scoped {
            self.names.leave();
        }
        // An `unsigned int` enumeration is promoted to `int`. One that must not be is `unsigned long`.
        let is_large = values.iter().any(|&(_, value)| value > i32::MAX.into());
        let integer = match underlying.unwrap_or(in_c?.unqualified()) {
            Type::UINT if is_large || underlying.is_some() => Type::ULONG,
            integer => integer,
        };
        let ty = self.program.types.new_enumeration(enumeration.tag.map(|tag| tag.name), integer);
        for (ident, value) in values {
            let qualified =
                enumeration.tag.map(|tag| [tag.name, ident.name].map(|it| self.text(it)));
            let qualified = qualified.map(|parts| self.cx.names.intern(&parts.join("::")));
            for name in
                qualified.into_iter().chain((!enumeration.head.scoped).then_some(ident.name))
            {
                self.names.declare(name, Binding::Enumerator(value, ty), ident.span);
            }
        }
        if let Some(tag) = enumeration.tag {
            self.tags.declare(tag.name, Tag { keyword: "enum", ty, defined: true }, tag.span);
        }
        Ok(ty)
    }

    fn underlying(&mut self, specifiers: &Specifiers<'a>) -> Result<Type> {
        match self.nested(specifiers.span, |checker| checker.base_type(specifiers))? {
            ty if ty.is_integer() => Ok(ty.unqualified()),
            _ => Err(self.error(specifiers.span, "an enumeration must be kept in an integer")),
        }
    }
}
