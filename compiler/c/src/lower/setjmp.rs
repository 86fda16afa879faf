//! `setjmp`, as ordinary control flow.
//!
//! No call returns twice here. Instead `longjmp` cuts short the call that `setjmp`'s caller is making,
//! by HIR's `.unwind`, and that function then jumps to its `setjmp` by itself:
//!
//! ```text
//! if (setjmp(buffer))         buffer = {&catcher, 0}
//!     ...                 0:  result = catcher.value; catcher.value = 0
//!                             if (result) ...
//! f();                        .guard(catcher.landing, f)()
//!                             if (catcher.value) goto catcher.site
//! ```
//!
//! Every way that control can take is then a jump or a return that later stages can see, so they may
//! treat the function as any other, and each variable keeps its latest value, `volatile` or not.
//! Only the calls that may lead to `longjmp` are guarded.

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_hir::{
    Callee, FuncId, Function, Inst, InstKind, Label, Operand, Program, Service, Slot, Symbol, Type,
    Var, VarInfo, Width,
};
use hirc_source::Loc;

/// The offsets in `struct __hirc_catcher` of the library's setjmp.c. The landing comes first.
const VALUE: i32 = Service::LANDING_BYTES as i32;
const SITE: i32 = VALUE + 4;
const SELF: i32 = SITE + 4;
const CATCHER_BYTES: u32 = (SELF as u32 + 4).next_multiple_of(8);

/// Rewrites each function that calls `setjmp`, which is the library's `__hirc_setjmp`.
pub fn expand(program: &mut Program, setjmp: FuncId, labels_used: &mut usize) {
    let setjmp = Callee::Direct(Symbol::Function(setjmp));
    let (jumps, variadic) = (may_jump(program), program.functions.values().map(|f| f.variadic));
    let variadic: Vec<bool> = variadic.collect();
    for function in program.functions.values_mut() {
        scope_arrays(function);
        if !function.body.iter().any(|inst| callee(inst) == Some(setjmp)) {
            continue;
        }
        let body = std::mem::take(&mut function.body);
        let mut catcher = Catcher::new(function, labels_used);
        // The entry's settings of globals become static data only while they come first.
        let sets_global = |inst: &&Inst| matches!(inst.kind.dst(), Some(Var::Global(_)));
        let start = body.iter().take_while(|inst| sets_global(inst) && callee(inst).is_none());
        let start = start.count();
        for (position, inst) in body.into_iter().enumerate() {
            if position == start {
                catcher.clear(VALUE, false);
            }
            catcher.loc = inst.loc;
            match callee(&inst) {
                Some(callee) if callee == setjmp => catcher.site(inst),
                Some(Callee::Direct(symbol @ Symbol::Function(id))) if jumps[id] => {
                    catcher.guard(inst, Operand::Symbol(symbol), variadic[id.index()])
                }
                Some(Callee::Direct(symbol @ Symbol::Extern(_))) => {
                    catcher.guard(inst, Operand::Symbol(symbol), false)
                }
                Some(Callee::Indirect(address)) => catcher.guard(inst, address.into(), false),
                _ => catcher.keep(inst),
            }
        }
        catcher.finish();
    }
}

fn callee(inst: &Inst) -> Option<Callee> {
    if let InstKind::Call { callee, .. } = inst.kind { Some(callee) } else { None }
}

/// The functions that may end in `longjmp`. A call through a pointer, or into assembly, may.
fn may_jump(program: &Program) -> SecondaryMap<FuncId, bool> {
    let (mut callers, mut found) = (SecondaryMap::<FuncId, Vec<FuncId>>::new(), Vec::new());
    for (id, function) in program.functions.iter() {
        for callee in function.body.iter().filter_map(callee) {
            match callee {
                Callee::Direct(Symbol::Function(callee)) => callers[callee].push(id),
                Callee::Service(service) if service != Service::Unwind => {}
                _ => found.push(id),
            }
        }
    }
    let mut jumps = SecondaryMap::new();
    while let Some(id) = found.pop() {
        jumps[id] = true;
        found.append(&mut callers[id]);
    }
    jumps
}

/// Escape analysis cannot follow an array through a guarded call, and would put it on the heap for
/// good. C's local arrays never outlive their function, which `arrl` says.
fn scope_arrays(function: &mut Function) {
    for inst in &mut function.body {
        if let InstKind::NewArray { dst: Var::Local(_), scoped, .. } = &mut inst.kind {
            *scoped = true;
        }
    }
}

/// Writes the new body of a function that calls `setjmp`.
struct Catcher<'f> {
    function: &'f mut Function,
    labels_used: &'f mut usize,
    slot: Operand,
    /// Where a call that was cut short goes, and from there to one of the sites.
    caught: Label,
    sites: Vec<Label>,
    scratch: Var,
    loc: Loc,
}

impl<'f> Catcher<'f> {
    fn new(function: &'f mut Function, labels_used: &'f mut usize) -> Self {
        let slot = Slot { name: Some("catcher".into()), size: CATCHER_BYTES, align: 8 };
        let slot = Operand::Slot(function.slots.push(slot));
        let (scratch, loc) = (temporary(function, Type::I32), function.loc);
        let caught = label(labels_used);
        Catcher { function, labels_used, slot, caught, sites: Vec::new(), scratch, loc }
    }

    fn emit(&mut self, kind: InstKind) {
        self.function.body.push(Inst { kind, loc: self.loc });
    }

    fn load(&mut self, dst: Var, offset: i32) {
        let (width, address) = (Width::Full, self.slot);
        self.emit(InstKind::Load { width, dst, address, offset, volatile: false });
    }

    fn clear(&mut self, offset: i32, volatile: bool) {
        let (width, address) = (Width::Full, self.slot);
        self.emit(InstKind::Store { width, address, offset, value: 0.into(), volatile });
    }

    /// Takes back the `arg`s of the call that comes next.
    fn take_arguments(&mut self) -> Vec<Inst> {
        let is_arg =
            |inst: &&Inst| matches!(inst.kind, InstKind::Arg { .. } | InstKind::ArgBlock(..));
        let body = &mut self.function.body;
        body.split_off(body.len() - body.iter().rev().take_while(is_arg).count())
    }

    fn keep(&mut self, inst: Inst) {
        if let InstKind::Return(_) = inst.kind {
            // So that `longjmp` can tell that it comes too late.
            self.clear(SELF, true);
        }
        self.function.body.push(inst);
    }

    /// A call of `setjmp`. The header has left its last two arguments to be filled in.
    fn site(&mut self, call: Inst) {
        let InstKind::Call { dst, callee, arg_count, variadic } = call.kind else { return };
        let buffer = self.take_arguments().into_iter().take(1);
        self.function.body.extend(buffer);
        self.emit(InstKind::Arg { value: self.slot, index: 1 });
        self.emit(InstKind::Arg { value: (self.sites.len() as i32).into(), index: 2 });
        self.emit(InstKind::Call { dst: None, callee, arg_count, variadic });
        let site = label(self.labels_used);
        self.sites.push(site);
        self.emit(InstKind::Label(site));
        dst.into_iter().for_each(|dst| self.load(dst, VALUE));
        self.clear(VALUE, false);
    }

    fn guard(&mut self, call: Inst, target: Operand, takes_more: bool) {
        let InstKind::Call { dst, arg_count, variadic, .. } = call.kind else { return };
        let (arguments, scratch) = (self.take_arguments(), self.scratch);
        self.emit(InstKind::Arg { value: self.slot, index: 0 });
        self.emit(InstKind::Arg { value: target, index: 1 });
        let callee = Callee::Service(Service::Guard);
        self.emit(InstKind::Call { dst: Some(scratch), callee, arg_count: 2, variadic: false });
        self.function.body.extend(arguments);
        // In `x = f()`, a jump must leave `x` as it was.
        let ty = dst.map(|dst| self.function.type_of(dst.into()));
        let result = ty.map(|ty| temporary(self.function, ty));
        let (callee, variadic) = (Callee::Indirect(scratch), variadic || takes_more);
        self.emit(InstKind::Call { dst: result, callee, arg_count, variadic });
        self.load(scratch, VALUE);
        self.emit(InstKind::JumpIf { on: true, value: scratch.into(), target: self.caught });
        if let Some((dst, result)) = dst.zip(result) {
            self.emit(InstKind::Move { dst, src: result.into() });
        }
    }

    fn finish(mut self) {
        self.loc = self.function.end;
        if self.function.body.last().is_some_and(|inst| inst.kind.falls_through()) {
            self.keep(Inst { kind: InstKind::Return(None), loc: self.loc });
        }
        self.loc = self.function.loc;
        self.emit(InstKind::Label(self.caught));
        let (default, targets) = (self.sites[self.sites.len() - 1], self.sites.clone());
        if targets.len() == 1 {
            return self.emit(InstKind::Jump(default));
        }
        self.load(self.scratch, SITE);
        self.emit(InstKind::JumpTable { index: self.scratch.into(), default, targets });
    }
}

fn temporary(function: &mut Function, ty: Type) -> Var {
    Var::Temp(function.temps.push(VarInfo { name: None, ty }))
}

fn label(labels_used: &mut usize) -> Label {
    *labels_used += 1;
    Label::new(*labels_used - 1)
}
