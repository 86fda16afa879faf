//! Function definitions.

use hirc_hir as hir;
use hirc_source::Span;

use super::build::statement;
use super::jump::Jumps;
use super::nested::Display;
use super::scope::Binding;
use super::{Checker, unassigned};
use crate::names::Name;
use crate::parse::ast::{self, Derivation, Storage};
use crate::report::{Reported, Result};
use crate::tree::{Class, Definition, EntityId, Function, Param, Stmt};
use crate::types::Type;

/// What is known while a function's body is checked.
pub struct FunctionState<'a> {
    pub display: Display<'a>,
    pub entity: EntityId,
    pub result: Type,
    pub variadic: bool,
    pub is_main: bool,
    pub jumps: Jumps,
    /// Variables for input to pass through, one of each type.
    pub scratch: Vec<EntityId>,
    arrays: Vec<EntityId>,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn function_definition(&mut self, function: &ast::Function<'a>) -> Result<()> {
        let ast::Declarator { name, span, derivations, .. } = function.declarator;
        let (Some(name), [outer @ .., Derivation::Function(params)]) = (name, derivations) else {
            unreachable!("the parser takes only such declarators for functions");
        };
        let result =
            self.base_type(&function.specifiers).and_then(|base| self.derive(base, outer, span));
        // The parameters' scope is set aside while the function's own name is declared outside it.
        self.names.enter();
        self.tags.enter();
        let entities = self.params(*params);
        let (names, tags) = (self.names.leave(), self.tags.leave());
        let mut body: Vec<Stmt> = self.lengths.drain(..).map(statement).collect();
        let heading = result.and_then(|result| {
            let ty = self.function_returning(result, *params, &entities.clone()?, span)?;
            self.declare_definition(function, name, ty, &entities.clone()?)
        });
        let (id, ty) = heading.inspect_err(|_| self.poison(Some(name), span))?;
        let (signature, entities) = (self.types().signature(ty).ok_or(Reported)?, entities?);
        let (result, variadic) = (signature.result, signature.variadic);
        let passed = entities.iter().zip(signature.params.unwrap_or_default());
        let params = self
            .cx
            .arena
            .alloc_slice_fill_iter(passed.map(|(&entity, &passed_as)| Param { entity, passed_as }));
        params.iter().for_each(|param| self.program.entities[param.entity].owner = Some(id));

        let is_main =
            self.text(name) == "main" && self.program.entities[id].class == Class::External;
        let (display, jumps, scratch, arrays) = Default::default();
        self.function = Some(FunctionState {
            display,
            entity: id,
            result,
            variadic,
            is_main,
            jumps,
            scratch,
            arrays,
        });
        self.names.resume(&names);
        self.tags.resume(&tags);
        self.block_items(function.body.items, &mut body);
        self.leave_block(function.body.end);
        let state = self.function.take().ok_or(Reported)?;
        if state.jumps.has_named_labels() {
            state.arrays.iter().for_each(|&array| self.program.entities[array].skippable = true);
        }
        body.splice(..0, state.display.on_entry);
        let body = &*self.cx.arena.alloc_slice_copy(&body);
        let on_exit = &*self.cx.arena.alloc_slice_copy(&state.display.on_exit);
        self.check_gotos(&state.jumps);
        if self.wants_flow_warnings() {
            unassigned::check(self.cx, self.program, body, state.jumps.has_named_labels());
        }
        let (label_count, end) = (state.jumps.label_count, function.body.end);
        let checked = self.cx.arena.alloc(Function {
            params,
            result,
            variadic,
            body,
            on_exit,
            label_count,
            end,
        });
        self.program.entities[id].definition = Definition::Function(checked);
        if is_main { self.check_main(checked, span) } else { Ok(()) }
    }

    fn declare_definition(
        &mut self,
        function: &ast::Function<'a>,
        name: Name,
        mut ty: Type,
        params: &[EntityId],
    ) -> Result<(EntityId, Type)> {
        let (specifiers, span) = (&function.specifiers, function.declarator.span);
        if let Some(id) = self.declare_nested(name, ty, span)? {
            return self.check_heading(ty, params, span).map(|()| (id, ty));
        }
        let storage = specifiers.storage.unwrap_or(Storage::Extern);
        if !matches!(storage, Storage::Extern | Storage::Static) {
            return Err(self.error(specifiers.span, "a function can only be `static` or `extern`"));
        }
        self.check_heading(ty, params, span)?;
        let name = self.overload_key(name, ty, &function.declarator)?;
        // As in GCC, a prototype before an old-style definition may leave its types unpromoted.
        if let Some(&Derivation::Function(list)) = function.declarator.derivations.last()
            && !list.prototype
            && let Some(earlier) = self.linked.get(&name).map(|linked| linked.ty)
            && let Some(signature) = self.types().signature(ty)
        {
            let list = ast::Params { prototype: true, ..list };
            let exact = self.function_returning(signature.result, list, params, span)?;
            let has_prototype =
                self.types().signature(earlier).is_some_and(|it| it.params.is_some());
            if has_prototype && (params.is_empty() || self.types().compatible(earlier, exact)) {
                ty = exact;
            }
        }
        let (id, composite) = self.link(name, ty, Some(storage), span)?;
        self.bind(name, Binding::Entity(id, composite), span)?;
        let old = self.program.entities[id];
        // Each file that includes an `inline` function defines it, and any one of them will do.
        let inline = specifiers.attributes.inline || old.attributes.inline;
        match old.definition {
            Definition::None => {}
            Definition::Function(_) if inline && !self.linked[&name].defined => {}
            _ => return Err(self.defined_twice(name, id, span)),
        }
        self.claim(name, id, ty, span);
        self.add_attributes(id, specifiers, &function.declarator);
        Ok((id, ty))
    }

    fn check_heading(&mut self, ty: Type, params: &[EntityId], span: Span) -> Result<()> {
        for &id in params {
            let param = self.program.entities[id];
            self.require_complete(param.span, "this parameter", param.ty)?;
        }
        let passed = self.types().signature(ty).and_then(|signature| signature.params);
        self.check_passable(passed.unwrap_or_default().iter().copied(), span)?;
        match self.types().signature(ty) {
            Some(signature) if !signature.result.is_void() => {
                self.require_complete(span, "the result", signature.result)
            }
            _ => Ok(()),
        }
    }

    fn check_main(&mut self, main: &Function<'a>, span: Span) -> Result<()> {
        let is_word = |ty: Type| self.types().is_scalar(ty) && ty.hir() == hir::Type::I32;
        let is_usual = main.result.is_void() || is_word(main.result);
        let good = (is_usual || main.result.is_arithmetic())
            && main.params.len() <= 3
            && main.params.iter().all(|param| is_word(param.passed_as))
            && !main.variadic;
        let message = "`main` must be `int main(void)` or `int main(int argc, char **argv)`";
        match (good, is_usual) {
            (true, true) => Ok(()),
            (true, false) => self.tolerate_with_outcome(span, message, "the exit status will be 0"),
            (false, _) => Err(self.error(span, message)),
        }
    }

    /// Notes whether a jump might pass over a local array's declaration.
    pub(super) fn note_local(&mut self, id: EntityId) {
        let entity = &mut self.program.entities[id];
        if let (Some(function), Some(_)) =
            (&mut self.function, self.program.types.element(entity.ty))
        {
            entity.skippable = function.jumps.in_switch();
            function.arrays.push(id);
        }
    }

    pub(super) fn function(&mut self) -> &mut FunctionState<'a> {
        self.function.as_mut().expect("statements are only checked inside functions")
    }
}
