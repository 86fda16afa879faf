//! GNU C's functions inside functions.
//!
//! A nested function becomes a `static` one. It reaches a variable of the outer function through a static
//! pointer, which the outer function sets when it starts and restores when it ends. Such a table of
//! pointers into the innermost running call is known as a *display*.
//!
//! ```text
//! int f(int n) {                        static int *to_n;
//!     int g(void) { return n; }   =>    static int g(void) { return *to_n; }
//!     return g();                       int f(int n) { old = to_n; to_n = &n; r = g(); to_n = old; return r; }
//! }
//! ```

use hirc_source::Span;
use rustc_hash::FxHashMap;

use super::Checker;
use super::build::{Node, statement};
use super::function::FunctionState;
use super::scope::Binding;
use crate::names::Name;
use crate::parse::ast;
use crate::report::Result;
use crate::tree::{Class, Definition, EntityId, ExprKind, Stmt};
use crate::types::{Length, Shape, Type};

/// What a function must do for those nested in it, or for being nested.
#[derive(Default)]
pub struct Display<'a> {
    /// For each variable that they use, the static pointer to it.
    pointers: FxHashMap<EntityId, EntityId>,
    pub on_entry: Vec<Stmt<'a>>,
    pub on_exit: Vec<Stmt<'a>>,
    /// A variable-length array has no address on entry, nor has any variable under `--check`. So each
    /// pointer is set where it is first needed too.
    on_definition: Vec<Stmt<'a>>,
    /// In a nested function, its own copies of the lengths of those arrays.
    lengths: FxHashMap<EntityId, EntityId>,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn nested_function(
        &mut self,
        function: &ast::Function<'a>,
        out: &mut Vec<Stmt<'a>>,
    ) -> Result<()> {
        let ast::Declarator { name, span, .. } = function.declarator;
        let message = "standard C cannot define a function inside another";
        let help = "move it above the function that it is in";
        if self.outer.is_some() {
            self.poison(name, span);
            return Err(self.error_with_help(span, "functions can nest only one deep", help));
        }
        self.tolerate(span, message, Some(help)).inspect_err(|_| self.poison(name, span))?;
        self.outer = self.function.take();
        let checked = self.nested(span, |checker| checker.function_definition(function));
        self.function = self.outer.take();
        out.append(&mut self.function().display.on_definition);
        checked
    }

    /// Declares the function being defined, if it is nested.
    pub(super) fn declare_nested(
        &mut self,
        name: Name,
        ty: Type,
        span: Span,
    ) -> Result<Option<EntityId>> {
        let Some(outer) = self.outer.as_ref().map(|outer| outer.entity) else { return Ok(None) };
        let id = self.new_entity(Some(name), ty, span, Class::Private);
        self.program.entities[id].owner = Some(outer);
        self.bind(name, Binding::Entity(id, ty), span).map(|()| Some(id))
    }

    /// What a name means in a nested function, if it is a variable of the outer one.
    pub(super) fn outer_variable(
        &mut self,
        id: EntityId,
        ty: Type,
        span: Span,
    ) -> Option<Node<'a>> {
        let (outer, entity) = (self.outer.as_ref()?.entity, self.program.entities[id]);
        if entity.class != Class::Automatic || entity.owner != Some(outer) {
            return None;
        } else if let Some(constant) = entity.constant {
            return Some(self.node(constant.kind, ty.of_value(), span));
        }
        // In the heading there is no function yet to keep lengths in.
        if self.function.is_none() && self.types().is_variably_modified(ty) {
            self.cx.report.unsupported(span, "this array in the heading of a nested function");
            return None;
        }
        let ty = self.with_own_lengths(ty, span);
        let pointer = self.pointer_into_outer(id, span);
        let pointer = self.entity(pointer, span);
        Some(self.node(ExprKind::Deref(pointer), ty, span))
    }

    fn pointer_into_outer(&mut self, id: EntityId, span: Span) -> EntityId {
        if let Some(&pointer) = self.outer().display.pointers.get(&id) {
            return pointer;
        }
        let (ty, any) = (self.program.entities[id].ty, self.program.types.pointer_to(Type::VOID));
        let pointer = self.new_entity(None, any, span, Class::Private);
        self.program.entities[pointer].definition = Definition::Tentative;
        let old = self.hidden_local(any, span);
        let span = self.program.entities[id].span;
        let [variable, current, old] = [id, pointer, old].map(|id| self.entity(id, span));
        let address = self.address(variable, Type::VOID, false);
        let [save, set, restore] = [(old, current), (current, address), (current, old)]
            .map(|(to, from)| statement(self.assign(to, from, span)));
        let is_variable = self.types().is_variable(ty);
        let display = &mut self.outer().display;
        display.pointers.insert(id, pointer);
        display.on_entry.push(save);
        display.on_entry.extend((!is_variable).then_some(set));
        display.on_definition.push(set);
        display.on_exit.push(restore);
        pointer
    }

    /// A type of the outer function, with its variable lengths kept in variables of the nested one.
    fn with_own_lengths(&mut self, ty: Type, span: Span) -> Type {
        let shape = match self.types().shape(ty) {
            _ if !self.types().is_variably_modified(ty) => return ty,
            Shape::Pointer(target) => Shape::Pointer(self.with_own_lengths(target, span)),
            Shape::Array(element, length) => {
                let length = match length {
                    Length::Variable(id) => Length::Variable(self.own_length(id, span)),
                    fixed => fixed,
                };
                Shape::Array(self.with_own_lengths(element, span), length)
            }
            Shape::Function(mut signature) => {
                signature.result = self.with_own_lengths(signature.result, span);
                Shape::Function(signature)
            }
            other => other,
        };
        let own = self.program.types.intern(shape);
        self.program.types.qualified(own, ty.qualifiers())
    }

    fn own_length(&mut self, length: EntityId, span: Span) -> EntityId {
        if let Some(&own) = self.function().display.lengths.get(&length) {
            return own;
        }
        let (own, pointer) =
            (self.hidden_local(Type::INT, span), self.pointer_into_outer(length, span));
        let [to, pointer] = [own, pointer].map(|id| self.entity(id, span));
        let from = self.node(ExprKind::Deref(pointer), Type::INT, span);
        let copy = statement(self.assign(to, from, span));
        let display = &mut self.function().display;
        display.lengths.insert(length, own);
        display.on_entry.push(copy);
        own
    }

    fn outer(&mut self) -> &mut FunctionState<'a> {
        self.outer.as_mut().expect("only a nested function has an outer one")
    }
}
