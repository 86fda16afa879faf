//! Functions, and the entry function that sets the global variables.

use hirc_hir::{
    self as hir, ByValue, Callee, FuncId, Inst, InstKind, Operand, Symbol, Var, VarInfo,
};
use rustc_hash::FxHashMap;

use super::emit::Temps;
use super::place::Location;
use super::{Home, Lowering, tidy};
use crate::limits;
use crate::tree::{Definition, EntityId, Function, HoldId, Param, Stmt};
use crate::types::Type;

/// The state of the function being lowered.
#[derive(Default)]
pub struct Frame<'a> {
    pub on_exit: &'a [Stmt<'a>],
    pub function: hir::Function,
    pub temps: Temps,
    pub holds: FxHashMap<HoldId, Operand>,
    pub label_count: usize,
    /// Where a structure is returned.
    pub result_pointer: Option<Var>,
    /// It is `int main`.
    pub returns_zero: bool,
    /// What finds room for the variables that cannot be plain slots. It runs on entry.
    pub hoisted: Vec<InstKind>,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn function_id(&self, id: EntityId) -> FuncId {
        match self.homes[id] {
            Some(Home::Symbol(Symbol::Function(function))) => function,
            _ => unreachable!("every reached function was declared"),
        }
    }

    pub(super) fn function(&mut self, id: EntityId, source: &Function<'a>) {
        let (index, entity) = (self.function_id(id), &self.program.entities[id]);
        let is_main = self.links.main == Some(id);
        let mut function = std::mem::take(&mut self.out.functions[index]);
        (function.returns, function.variadic, function.end) =
            (source.result.hir(), source.variadic, self.loc(source.end));
        let returns_zero = is_main && gives_status(source);
        self.frame = Frame {
            function,
            on_exit: source.on_exit,
            label_count: source.label_count,
            returns_zero,
            ..Frame::default()
        };
        self.span = entity.span;

        if is_main && !self.needs_own_entry(id, source) {
            self.out.entry = Some(index);
            self.set_globals();
        }
        let start = self.frame.function.body.len();
        self.begin_checked_function(source);
        self.frame.result_pointer =
            self.types.record(source.result).map(|_| self.new_param(None, hir::Type::I32));
        source.params.iter().for_each(|param| self.receive(param));
        self.stmts(source.body);
        if returns_zero {
            self.at(source.end, |lowering| lowering.leave(None));
        } else {
            self.stmts(source.on_exit);
        }
        self.end_checked_function(index, start);

        let Frame { mut function, hoisted, label_count, .. } = std::mem::take(&mut self.frame);
        let loc = function.loc;
        function.body.splice(start..start, hoisted.into_iter().map(|kind| Inst { kind, loc }));
        let falls_off = tidy::tidy(&mut function.body, label_count, &mut self.labels_used);
        if falls_off && !source.result.is_void() {
            let name = entity.name.map_or("", |name| self.names.text(name));
            self.report.warning(
                source.end,
                format!("`{name}` can reach its end without returning a value"),
            );
        }
        if function.slots.values().map(|slot| u64::from(slot.size) + 8).sum::<u64>()
            > limits::OBJECT_BYTES
        {
            self.report.error(
                entity.span,
                format!("this function's variables exceed {} MiB", limits::OBJECT_BYTES >> 20),
            );
        }
        self.out.functions[index] = function;
    }

    fn new_param(&mut self, name: Option<String>, ty: hir::Type) -> Var {
        Var::Param(self.frame.function.params.push(VarInfo { name, ty }))
    }

    /// Takes an argument to where its parameter is kept.
    fn receive(&mut self, &Param { entity: id, passed_as }: &Param) {
        let (entity, dest) = (&self.program.entities[id], self.fresh());
        if let Some((size, align)) = self.types.argument_block(passed_as) {
            let index = self.frame.function.params.len() as u32;
            self.frame.function.by_value.push(ByValue { index, size, align });
            let address = self.new_param(self.plain_name(entity), hir::Type::I32);
            return self.settle(id, Home::Behind(address));
        }
        if self.types.record(passed_as).is_some() {
            let place = self.entity_place(id);
            let address = self.address(place, dest);
            for (ty, offset) in self.words_with_offsets(passed_as) {
                let value = self.new_param(None, ty).into();
                self.store_word(address, offset, value);
            }
            return;
        }
        let param = self.new_param(self.plain_name(entity), passed_as.hir());
        if passed_as.unqualified() == entity.ty.unqualified() && !self.links.usage[id].addressed {
            return self.settle(id, Home::Var(param));
        }
        let (value, place) =
            (self.convert(param.into(), passed_as, entity.ty, dest), self.entity_place(id));
        self.store(place, value, entity.ty, false);
        self.release(dest.mark);
    }

    /// `main` can be the entry itself unless it needs arguments, may run twice, or is not the last to run.
    fn needs_own_entry(&self, main: EntityId, source: &Function) -> bool {
        !source.params.is_empty()
            || source.result.hir() != hir::Type::I32
            || self.links.usage[main].named
            || self.links.special.exit_handlers.is_some()
    }

    /// The optimiser turns these instructions into static data, as far as the first that it cannot.
    fn set_globals(&mut self) {
        let mut settings = Vec::new();
        for &id in &self.links.emitted {
            let entity = &self.program.entities[id];
            let (kind, value) = match (self.homes[id], self.initial_word(entity)) {
                (Some(Home::Array(dst)), _) => {
                    let length = (self.types.size(entity.ty).unwrap_or(0) as i32 / 4).into();
                    (InstKind::NewArray { dst, length, scoped: false }, 0)
                }
                (Some(Home::Var(dst)), Some(value)) if value != 0 => {
                    (InstKind::Move { dst, src: value.into() }, value)
                }
                _ => continue,
            };
            settings.push((value < 0, Inst { kind, loc: self.loc(entity.span) }));
        }
        // A negative value may yet be spelt as `comp`.
        settings.sort_by_key(|&(negative, _)| negative);
        self.frame.function.body.extend(settings.into_iter().map(|(_, inst)| inst));
    }

    /// Adds an entry function that calls `main`, unless `main` is the entry.
    pub(super) fn entry(&mut self) {
        let Some(id) = self.links.main.filter(|_| self.out.entry.is_none()) else { return };
        let Definition::Function(main) = self.program.entities[id].definition else { return };
        self.span = self.program.entities[id].span;
        let (name, loc) = (self.symbol_names.unique("start_main"), self.loc(self.span));
        let function =
            hir::Function { name, loc, end: loc, private: true, ..hir::Function::default() };
        self.frame = Frame { function, ..Frame::default() };
        self.set_globals();
        let args = self.main_arguments(main.params.len());
        let status = gives_status(main).then(|| self.result(self.fresh(), hir::Type::I32));
        self.call_with_words(Callee::Direct(Symbol::Function(self.function_id(id))), &args, status);
        self.run_exit_handlers();
        self.emit(InstKind::Return(status.map(Operand::Var)));
        self.out.entry = Some(self.out.functions.push(std::mem::take(&mut self.frame.function)));
    }

    /// Calls what `atexit` was given, unless this is `_Exit`, which is defined not to.
    pub(super) fn run_exit_handlers(&mut self) {
        let function = &self.frame.function;
        let is_abrupt = function.library && function.name.starts_with("_Exit");
        if let Some(id) = self.links.special.exit_handlers.filter(|_| !is_abrupt) {
            self.call_with_words(Callee::Direct(Symbol::Function(self.function_id(id))), &[], None);
        }
    }

    /// `argc`, `argv` and an empty environment. If `main` uses none of them, zeros will do.
    fn main_arguments(&mut self, count: usize) -> Vec<Operand> {
        let Some(id) = self.links.special.command_line else { return vec![0.into(); count] };
        let (slot, argv) = (self.new_slot(Some("argc".into()), 4, 4), self.fresh());
        let (slot, argv) = (Operand::Slot(slot), self.result(argv, hir::Type::I32));
        let read = Callee::Direct(Symbol::Function(self.function_id(id)));
        self.call_with_words(read, &[slot], Some(argv));
        let argc = self.load_bits(Location::at(slot), Type::INT, self.fresh());
        let mut args = vec![argc, argv.into()];
        if count > 2 {
            let bytes = self.scaled(argc, Type::INT);
            args.push(self.binary(hir::BinOp::Add, args[1], bytes, self.fresh()));
        }
        args.truncate(count);
        args
    }
}

/// Whether `main` returns something that can be an exit status.
fn gives_status(main: &Function) -> bool {
    !main.result.is_void() && main.result.hir() == hir::Type::I32
}
