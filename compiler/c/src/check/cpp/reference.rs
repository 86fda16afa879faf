//! References, which are pointers that every use follows.
//!
//! ```text
//! void twice(int &n) { n *= 2; }   becomes   void twice(int *n) { *n *= 2; }
//! twice(k)                         becomes   twice(&k)
//! ```

use hirc_source::Span;

use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::{Checked, Checker};
use crate::parse::ast;
use crate::report::Result;
use crate::tree::{Class, Definition, ExprKind, Init};
use crate::types::{Qualifiers, Type};

impl<'a> Checker<'a, '_> {
    pub fn reference_to(&mut self, target: Type, span: Span) -> Result<Type> {
        match target {
            _ if target.is_void() => Err(self.error(span, "nothing can refer to `void`")),
            // Through a type's name, a reference to a reference is that reference.
            _ if target.is_reference() => Ok(target),
            _ => Ok(self.program.types.reference_to(target)),
        }
    }

    /// What a variable, member or call gives: the object that it refers to, if it is a reference.
    pub fn referent(&mut self, node: Node<'a>) -> Node<'a> {
        match self.types().referred(node.ty) {
            Some(target) => self.node(ExprKind::Deref(node), target, node.span),
            None => node,
        }
    }

    /// In C++ an assignment, `++x`, a comma and `?:` can each stand for an object. They are checked
    /// as the values that they usually are, and this finds the object where one is needed.
    pub fn as_object(&mut self, node: Node<'a>) -> Node<'a> {
        if self.is_cpp() { self.object(node).unwrap_or(node) } else { node }
    }

    pub(super) fn object(&mut self, node: Node<'a>) -> Option<Node<'a>> {
        let (pointer, ty) = match node.kind {
            _ if node.is_lvalue() => return Some(node),
            _ if matches!(node.ty, Type::ISTREAM | Type::OSTREAM) => {
                return self.stream_object(node).ok();
            }
            ExprKind::Member(record, field) => {
                let kind = ExprKind::Member(self.object(record)?, field);
                return Some(self.node(kind, node.ty, node.span));
            }
            ExprKind::Assign(target, _) | ExprKind::Update { target, postfix: false, .. } => {
                (self.change_through_pointer(node, target)?, target.ty)
            }
            ExprKind::Comma(first, last) => {
                let (pointer, ty) = self.pointer_to_object(last)?;
                (self.comma(first, pointer), ty)
            }
            // `x += f()` holds its operand first.
            ExprKind::Let(hold, value, body) if matches!(body.kind, ExprKind::Update { .. }) => {
                let (pointer, ty) = self.pointer_to_object(body)?;
                (self.node(ExprKind::Let(hold, value, pointer), pointer.ty, node.span), ty)
            }
            ExprKind::Conditional(cond, then, otherwise) => {
                let (then, a) = self.pointer_to_object(then)?;
                let (otherwise, b) = self.pointer_to_object(otherwise)?;
                let ty = self.program.types.qualified(a, b.qualifiers());
                (self.select(cond, then, otherwise, then.ty, node.span), ty)
            }
            _ => return None,
        };
        Some(self.node(ExprKind::Deref(pointer), ty, node.span))
    }

    fn pointer_to_object(&mut self, node: Node<'a>) -> Option<(Node<'a>, Type)> {
        let object = self.object(node).filter(|object| has_address(object))?;
        Some((self.pointer_to_place(object), object.ty))
    }

    /// `let p = &target in (*p = ..., p)`
    fn change_through_pointer(&mut self, change: Node<'a>, target: Node<'a>) -> Option<Node<'a>> {
        let (pointer, ty) = self.pointer_to_object(target)?;
        let held = self.held(pointer);
        let target = self.node(ExprKind::Deref(held), ty, target.span);
        let kind = match change.kind {
            ExprKind::Assign(_, value) => ExprKind::Assign(target, value),
            ExprKind::Update { old, value, postfix, .. } => {
                ExprKind::Update { target, old, value, postfix }
            }
            _ => return None,
        };
        let change = self.node(kind, change.ty, change.span);
        let body = self.comma(change, held);
        Some(self.let_in(held, pointer, body))
    }

    /// `&place`, which for `*p` is `p`.
    pub(super) fn pointer_to_place(&mut self, place: Node<'a>) -> Node<'a> {
        let ExprKind::Deref(pointer) = place.kind else {
            return self.address(place, place.ty, false);
        };
        let ty = self.program.types.pointer_to(place.ty);
        self.rvalue_copy(pointer, ty, place.span)
    }

    /// The object that a reference to `target` can be bound to without a copy, whatever is `const`.
    pub(super) fn bindable(&mut self, value: Node<'a>, target: Type) -> Option<Node<'a>> {
        let object = self.object(value).filter(|object| has_address(object))?;
        let all = Qualifiers::CONST.union(Qualifiers::VOLATILE);
        let [a, b] = [object.ty, target].map(|ty| self.program.types.qualified(ty, all));
        (a == b || (!a.is_integer() && self.types().compatible(a, b))).then_some(object)
    }

    /// The qualifiers of an object, which for an array are those of its elements.
    pub(super) fn qualifiers_of(&self, ty: Type) -> Qualifiers {
        self.types().innermost(ty).qualifiers()
    }

    /// The pointer that a reference of type `to` holds, once it is bound to `value`.
    pub fn bind_reference(&mut self, value: Node<'a>, to: Type, purpose: Purpose) -> Checked<'a> {
        let target = self.types().referred(to).unwrap_or(to);
        let describe =
            |checker: &Self| purpose.describe(&checker.show(value.ty), &checker.show(to));
        let object = match self.bindable(value, target) {
            Some(object) if self.qualifiers_of(target).contains(self.qualifiers_of(object.ty)) => {
                object
            }
            Some(_) => {
                let message = format!("a qualifier is lost: {}", describe(self));
                return Err(self.error_with_help(
                    value.span,
                    message,
                    "make the reference `const`",
                ));
            }
            None if target.is_const() => {
                let value = self.rvalue(value)?;
                let value = self.coerce(value, target, purpose)?;
                self.temporary(value)
            }
            None if value.ty.of_value() == target.of_value() => {
                let message = format!("{} can only refer to a variable", self.show(to));
                let help = "keep the value in a variable first, or make the reference `const`";
                return Err(self.error_with_help(value.span, message, help));
            }
            None => {
                let message = format!("mismatched types: {}", describe(self));
                let help = "a reference that is not `const` needs a variable of exactly its type";
                return Err(self.error_with_help(value.span, message, help));
            }
        };
        if matches!(purpose, Purpose::Return) && self.is_local(object) {
            let message = "this returns a reference to a local, which ends with the function";
            self.warning_with_help(value.span, message, "return the value, without `&`");
        }
        let pointer = self.pointer_to_place(object);
        Ok(self.convert(pointer, to))
    }

    fn is_local(&self, object: Node<'a>) -> bool {
        match object.kind {
            ExprKind::Entity(id) | ExprKind::Literal(id, _) => {
                self.program.entities[id].class == Class::Automatic
            }
            ExprKind::Member(whole, _) => self.is_local(whole),
            ExprKind::Index(whole, _) => !self.types().is_pointer(whole.ty) && self.is_local(whole),
            _ => false,
        }
    }

    /// An object without a name that holds a value.
    pub(super) fn temporary(&mut self, value: Node<'a>) -> Node<'a> {
        let (ty, span) = (value.ty.unqualified(), value.span);
        if self.function.is_some() && !self.cpp.in_static {
            let id = self.hidden_local(ty, span);
            let init = Init { offset: 0, bits: None, unaligned: false, value };
            return self.node(ExprKind::Literal(id, self.cx.arena.alloc([init])), ty, span);
        }
        let id = self.new_entity(None, ty, span, Class::Private);
        self.program.entities[id].definition = Definition::Tentative;
        let object = self.entity(id, span);
        let (assignment, pointer) =
            (self.assign(object, value, span), self.pointer_to_place(object));
        let pointer = self.comma(assignment, pointer);
        self.node(ExprKind::Deref(pointer), ty, span)
    }

    /// A cast may give a reference, or copy a structure. `reinterprets` keeps the object's bytes.
    pub(super) fn cpp_cast(
        &mut self,
        to: Type,
        operand: &ast::Expr<'a>,
        reinterprets: bool,
        span: Span,
    ) -> Checked<'a> {
        let Some(target) = self.types().referred(to) else {
            // A cast to a function's pointer chooses among overloads.
            if self.types().pointee(to).is_some_and(|to| self.types().signature(to).is_some()) {
                let value = self.value(operand)?;
                let chosen = self.overload_for(value, to);
                let chosen = self.as_syntax(chosen);
                return self.cast(to, chosen, span);
            }
            if self.types().record(to).is_none() {
                return self.cast(to, operand, span);
            }
            let value = self.value(operand)?;
            let value = self.coerce(value, to, Purpose::Initializer)?;
            return Ok(self.rvalue_copy(value, to, span));
        };
        let value = self.expr(operand)?;
        let converts = target.is_const() && !reinterprets;
        let pointer = match self.pointer_to_object(value).filter(|_| !converts) {
            Some((pointer, _)) => pointer,
            None => self.bind_reference(value, to, Purpose::Initializer)?,
        };
        let pointer = self.convert(pointer, to);
        Ok(self.node(ExprKind::Deref(pointer), target, span))
    }
}

fn has_address(object: Node) -> bool {
    !matches!(object.kind, ExprKind::Member(_, field) if field.bits.is_some() || field.unaligned)
}
