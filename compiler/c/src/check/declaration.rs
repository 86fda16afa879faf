//! Declarations of variables, functions and type names.

use hirc_source::Span;

use super::Checker;
use super::build::statement;
use super::scope::Binding;
use crate::names::Name;
use crate::parse::ast::{self, BaseType, InitDeclarator, Initializer, Specifiers, Storage};
use crate::report::Result;
use crate::tree::{Class, Definition, EntityId, Stmt, StmtKind};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// Adds to `out` the statements that run when the declaration is reached.
    pub(super) fn declaration(
        &mut self,
        declaration: &ast::Declaration<'a>,
        out: &mut Vec<Stmt<'a>>,
    ) {
        let specifiers = &declaration.specifiers;
        if declaration.declarators.is_empty() {
            match specifiers.base {
                // `struct s;` starts a new type even if an outer scope has one of that name.
                BaseType::Record(record) if record.members.is_none() => {
                    _ = self.record_type(record, true)
                }
                BaseType::Record(_) | BaseType::Enum(_) => _ = self.base_type(specifiers),
                _ => _ = self.tolerate(specifiers.span, "this declaration has no name", None),
            }
            return;
        }
        if let BaseType::Auto = specifiers.base {
            return self.auto_declaration(declaration, out);
        }
        let start = self.lengths.len();
        let base = self.base_type(specifiers);
        for each in declaration.declarators {
            let ast::Declarator { name, span, derivations, .. } = each.declarator;
            let ty = base.and_then(|base| self.derive(base, derivations, span));
            out.extend(self.lengths.drain(start..).map(statement));
            let Some(name) = name else { continue };
            let declared = ty.and_then(|ty| match self.is_cpp() {
                true => self.declare_in_cpp(*specifiers, *each, name, ty, out).map(|()| None),
                false => self.declare(specifiers, each, name, ty),
            });
            match declared {
                Ok(kind) => out.extend(kind.map(|kind| Stmt { kind, span })),
                Err(_) => self.poison(Some(name), span),
            }
        }
    }

    pub(super) fn declare(
        &mut self,
        specifiers: &Specifiers<'a>,
        each: &InitDeclarator<'a>,
        name: Name,
        mut ty: Type,
    ) -> Result<Option<StmtKind<'a>>> {
        let (span, storage) = (each.declarator.span, specifiers.storage);
        let is_function = self.types().signature(ty).is_some();
        let at_file_scope = self.names.at_file_scope();
        let fault = match (storage, each.init) {
            (Some(Storage::Typedef), Some(_)) => Some("a type cannot be initialised"),
            (_, Some(_)) if is_function => Some("a function cannot be initialised"),
            (Some(Storage::Extern), Some(_)) if !at_file_scope => {
                Some("a local `extern` cannot be initialised")
            }
            (Some(Storage::Static), _) if is_function && !at_file_scope => {
                Some("a function cannot be declared `static` in a block")
            }
            (Some(Storage::Auto | Storage::Register), _) if is_function || at_file_scope => {
                Some("only a local variable can be `auto` or `register`")
            }
            _ => None,
        };
        if let Some(fault) = fault {
            return Err(self.error(span, fault));
        }
        if self.types().is_variably_modified(ty) {
            self.raise_barrier(span, "the scope of a variable-length array");
        }
        let attributes = [specifiers.attributes, each.declarator.attributes];
        if storage == Some(Storage::Typedef) {
            let ty = self.aligned_type(&attributes, ty)?;
            return self.bind(name, Binding::Typedef(ty), span).map(|()| None);
        }
        if let Some(ast::Derivation::Function(params)) = each.declarator.derivations.last()
            && !params.prototype
            && let Some(first) = params.list.first()
        {
            let message = "a prototype needs the types of its parameters";
            self.tolerate(first.declarator.span, message, None)?;
            ty = self.program.types.without_prototype(ty);
        }
        let (id, ty) = if at_file_scope || is_function || storage == Some(Storage::Extern) {
            self.link(
                name,
                ty,
                if is_function { storage.or(Some(Storage::Extern)) } else { storage },
                span,
            )?
        } else {
            let class =
                if storage == Some(Storage::Static) { Class::Private } else { Class::Automatic };
            (self.new_entity(Some(name), ty, span, class), ty)
        };
        self.bind(name, Binding::Entity(id, ty), span)?;
        self.add_attributes(id, specifiers, &each.declarator);
        if let Some(align) = self.object_alignment(&attributes, ty)? {
            let entity = &mut self.program.entities[id];
            entity.align = entity.align.max(align);
        }
        if is_function || (storage == Some(Storage::Extern) && each.init.is_none()) {
            return Ok(None);
        }
        let defined = match at_file_scope {
            true => self.define_global(name, id, ty, each.init, span).map(|()| None),
            false => self.define_local(name, id, each.init, span),
        };
        // Uses of an object without a size would only repeat the error.
        defined.inspect_err(|_| {
            if !self.types().is_complete(ty) {
                self.names.declare(name, Binding::Poisoned, span);
            }
        })
    }

    pub(super) fn add_attributes(
        &mut self,
        id: EntityId,
        specifiers: &Specifiers<'a>,
        declarator: &ast::Declarator<'a>,
    ) {
        let attributes = &mut self.program.entities[id].attributes;
        for given in [specifiers.attributes, declarator.attributes] {
            attributes.inline |= given.inline;
            attributes.noreturn |= given.noreturn;
            attributes.unused |= given.unused;
        }
    }

    fn define_local(
        &mut self,
        name: Name,
        id: EntityId,
        init: Option<Initializer<'a>>,
        span: Span,
    ) -> Result<Option<StmtKind<'a>>> {
        let (ty, class) = (self.program.entities[id].ty, self.program.entities[id].class);
        if self.types().is_variable(ty) && (init.is_some() || class != Class::Automatic) {
            let message = "a variable-length array cannot be `static` or have an initialiser";
            return Err(self.error_with_help(span, message, "give it a constant length"));
        }
        let inits = init.map(|init| self.initialize(id, init)).transpose()?;
        let ty = self.program.entities[id].ty;
        if !self.types().is_complete(ty) {
            return Err(self.incomplete(span, &format!("`{}`", self.text(name)), ty));
        }
        if init.is_some() && self.types().element(ty).is_some() {
            self.names.declare(name, Binding::Entity(id, ty), span);
        }
        if class == Class::Automatic {
            self.note_local(id);
            return Ok(Some(StmtKind::Declare(id, inits)));
        }
        if inits.is_none() {
            self.program.entities[id].definition = Definition::Tentative;
        }
        Ok(None)
    }

    pub(super) fn assertion(&mut self, assertion: &ast::Assertion<'a>) -> Result<()> {
        if self.constant(assertion.cond, "a static assertion")? == 0 {
            let text = String::from_utf8_lossy(assertion.message);
            let message = format!("static assertion failed: \"{}\"", text.escape_debug());
            return Err(self.error(assertion.cond.span, message));
        }
        Ok(())
    }
}
