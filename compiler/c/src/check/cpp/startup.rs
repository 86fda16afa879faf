//! Static objects whose values are not constant. They start as zeros, and are then assigned:
//! a global by a function that `main` calls first, and a local when it is first reached.

use hirc_source::{Diagnostic, Span};

use crate::check::Checker;
use crate::check::build::statement;
use crate::context::Context;
use crate::tree::{Class, Definition, EntityId, ExprKind, Function, Init, Program, Stmt, StmtKind};
use crate::types::{Field, Shape, Signature, Type};

impl<'a> Checker<'a, '_> {
    /// Gives the parts of a static object's initialiser that are constant. The others are to be assigned.
    pub fn defer_run_time_parts(&mut self, id: EntityId, inits: &[Init<'a>]) -> &'a [Init<'a>] {
        let (fixed, deferred): (Vec<_>, Vec<_>) =
            inits.iter().partition(|init| self.is_fixed(init));
        for Init { offset, bits, unaligned, value } in deferred {
            self.program.entities[id].set_at_run_time = true;
            let mut target = self.entity(id, value.span);
            if !self.types().is_scalar(target.ty) {
                let field = Field {
                    name: None,
                    ty: value.ty,
                    offset,
                    bits,
                    unaligned,
                    align: 1,
                    is_last: false,
                };
                let member = ExprKind::Member(target, self.cx.arena.alloc(field));
                target = self.node(member, value.ty, value.span);
            }
            let assignment = self.assign(target, value, value.span);
            self.cpp.startup.push(statement(assignment));
        }
        self.cx.arena.alloc_slice_copy(&fixed)
    }

    fn is_fixed(&self, init: &Init<'a>) -> bool {
        let is_word = init.value.ty.is_word() || self.types().is_pointer(init.value.ty);
        let holds_address = is_word && init.bits.is_none() && init.offset.is_multiple_of(4);
        init.value.is_constant()
            || (holds_address && self.program.static_address(init.value).is_some())
    }

    /// `if (!done) { assignments; done = 1; }`, for the assignments from position `start` on.
    pub(super) fn first_time_only(&mut self, start: usize, span: Span) -> Option<Stmt<'a>> {
        let mut steps =
            Some(self.cpp.startup.split_off(start)).filter(|steps| !steps.is_empty())?;
        let name = self.cx.names.intern("__initialised");
        let id = self.new_entity(Some(name), Type::INT, span, Class::Private);
        let entity = &mut self.program.entities[id];
        (entity.definition, entity.library) = (Definition::Tentative, true);
        let (done, yes) = (self.entity(id, span), self.int(1, Type::INT, span));
        steps.push(statement(self.assign(done, yes, span)));
        let steps = Stmt { kind: StmtKind::Block(self.cx.arena.alloc_slice_copy(&steps)), span };
        let kind = StmtKind::If(self.equals(done, 0), self.cx.arena.alloc(steps), None);
        Some(Stmt { kind, span })
    }

    /// Makes a function of the assignments to this unit's globals.
    pub(super) fn define_startup(&mut self) {
        let body = &*self.cx.arena.alloc_slice_copy(&std::mem::take(&mut self.cpp.startup));
        let (Some(first), Some(last)) = (body.first(), body.last()) else { return };
        let (result, variadic) = (Type::VOID, false);
        let signature = Signature { result, params: Some(&[]), variadic };
        let ty = self.program.types.intern(Shape::Function(signature));
        let name = self.cx.names.intern("initialise_globals");
        let id = self.new_entity(Some(name), ty, first.span, Class::Private);
        let function = Function {
            params: &[],
            result,
            variadic,
            body,
            on_exit: &[],
            label_count: 0,
            end: last.span,
        };
        self.program.entities[id].definition = Definition::Function(self.cx.arena.alloc(function));
        let callee = self.function_pointer(id, ty, first.span);
        let call = self.node(ExprKind::Call(callee, &[]), Type::VOID, first.span);
        self.program.cpp.startup.push(statement(call));
    }
}

/// Puts the calls of those functions at the start of `main`.
pub(super) fn call_from_main<'a>(cx: &mut Context<'a>, program: &mut Program<'a>) {
    let calls = std::mem::take(&mut program.cpp.startup);
    let Some(first) = calls.first() else { return };
    let main = program.user_names.get(&cx.names.intern("main"));
    match main.map(|&id| &mut program.entities[id].definition) {
        Some(Definition::Function(main)) => {
            let body = cx.arena.alloc_slice_copy(&[&calls[..], main.body].concat());
            *main = cx.arena.alloc(Function { body, ..**main });
        }
        _ if cx.report.error_count() > 0 => {}
        _ => {
            let message =
                "this value is computed when `main` starts, and no C or C++ file has `main`";
            let error = Diagnostic::error(message).at(first.span);
            cx.report.fail(error.help("give the global a constant value, and assign to it later"));
        }
    }
}
