//! What happens to the value that a function returns, or fails to.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hirc_hir::Service;
use rustc_hash::{FxHashMap, FxHashSet};

use super::add_data;
use crate::Policy;
use crate::analysis::CallGraph;
use crate::edit::Cursor;
use crate::form::{
    Block, Callee, Cond, Exit, Fault, FuncId, Function, Module, Op, Routine, Symbol,
};
use crate::form::{Copies, Terminator, Type, Value, Width};

fn returns(f: &Function) -> Vec<(Block, Option<Value>)> {
    let returning = f.blocks.iter().filter(|(_, data)| data.term.exit == Exit::Return);
    returning.map(|(block, data)| (block, data.term.args.first().copied())).collect()
}

/// Makes the entry function end the program with its result. If the program also calls that function,
/// a new entry is put in front of it.
pub(super) fn end_with_exit(module: &mut Module, graph: &CallGraph, policy: Policy) {
    let Some(mut entry) = module.entry else { return };
    if graph.escapes[entry] || graph.callees.values().any(|list| list.contains(&entry)) {
        let main = &mut module.functions[entry];
        for (block, _) in returns(main).into_iter().filter(|(_, value)| value.is_none()) {
            let zero = main.int(0);
            main[block].term.args.push(zero);
        }
        let mut start = starter(main, entry);
        start.policy = policy;
        entry = *module.entry.insert(module.functions.push(start));
    }
    let f = &mut module.functions[entry];
    for (block, value) in returns(f) {
        let status = value.unwrap_or_else(|| f.int(0));
        Cursor::at_end(f, block).routine(Routine::Service(Service::Exit), None, &[status]);
        f[block].term = Terminator { loc: f[block].term.loc, ..Terminator::default() };
    }
}

fn starter(main: &Function, id: FuncId) -> Function {
    let mut f = Function::default();
    (f.name, f.loc) = ("start".into(), main.loc);
    let block = f.add_block();
    f[block].term = Terminator { exit: Exit::Return, loc: main.loc, ..Terminator::default() };
    let symbol = Symbol::Function(id);
    let callee = Callee::Direct { symbol, variadic: main.variadic, copies: Copies::NONE };
    let status = Cursor::at_end(&mut f, block).push(Op::Call(callee), Some(Type::I32), &[]);
    f[block].term.args.push(status);
    f
}

/// For each function, the calls whose results it only returns, in increasing order.
type PassedOn = PrimaryMap<FuncId, Vec<Value>>;

/// Makes it an error to use the result of a call that returned none.
///
/// A function that may return with or without a value stores in one word of memory, on every way out,
/// either 0 or the address of its name; its callers test that word. One that only passes the result on
/// leaves the word as it finds it. The calling convention stays o32, and the usual function, which
/// always returns a value, pays nothing.
pub(super) fn check_missing_values(module: &mut Module, graph: &CallGraph, passed_on: &PassedOn) {
    let suspects = Suspects::find(module, graph, passed_on);
    if !suspects.functions.values().any(|&suspect| suspect) {
        return;
    }
    let flag = Op::Address(Symbol::Data(add_data(module, "missing_value".into(), 4)), 0);
    for (id, f) in module.functions.iter_mut() {
        let passes_on = |inst: Value| passed_on[id].binary_search(&inst).is_ok();
        // A call through a pointer may reach an innocent function, which must then clear the word.
        let innocent = suspects.through_pointers && graph.escapes[id];
        if suspects.functions[id] || innocent {
            let name = Symbol::String(module.strings.push(f.name.clone().into_bytes()));
            for (block, value) in returns(f) {
                if f[block].insts.iter().any(|&inst| passes_on(inst) && suspects.called(f, inst)) {
                    continue;
                }
                let mark = if value.is_some() { f.int(0) } else { f.leaf(Op::Address(name, 0)) };
                let flag = f.leaf(flag);
                Cursor::at_end(f, block).store(Width::Full, flag, 0, mark);
            }
        }
        if f.policy.checks {
            check_calls(f, flag, &suspects, passes_on);
        }
        clear_before_unwinding(f, flag);
    }
}

/// `.unwind` gives a value to the call that it cuts short, whatever the last function to return gave.
fn clear_before_unwinding(f: &mut Function, flag: Op) {
    let unwind = Op::Call(Callee::Routine(Routine::Service(Service::Unwind)));
    if f.insts().all(|inst| f[inst].op != unwind) {
        return;
    }
    for block in f.blocks.keys() {
        Cursor::rewrite(f, block, |at, inst| {
            if at.f[inst].op == unwind {
                let (flag, zero) = (at.f.leaf(flag), at.f.int(0));
                at.store(Width::Full, flag, 0, zero);
            }
            true
        });
    }
}

fn check_calls(f: &mut Function, flag: Op, suspects: &Suspects, passes_on: impl Fn(Value) -> bool) {
    for block in f.blocks.keys() {
        Cursor::rewrite(f, block, |at, inst| {
            if at.f[inst].ty.is_none() || !suspects.called(at.f, inst) {
                return true;
            }
            let (flag, zero) = (at.f.leaf(flag), at.f.int(0));
            if is_indirect(at.f, inst) {
                // The callee may be written in assembly, and know nothing of the word.
                at.store(Width::Full, flag, 0, zero);
            }
            at.f[block].insts.push(inst);
            if !passes_on(inst) {
                let name = at.load(Width::Full, Type::I32, flag, 0);
                at.push(Op::Check(Cond::Eq, Fault::MissingReturn), None, &[name, zero]);
            }
            false
        });
    }
}

fn is_indirect(f: &Function, inst: Value) -> bool {
    matches!(f[inst].op, Op::Call(Callee::Indirect { .. }))
}

/// The functions that may give no value to a call that needs one.
struct Suspects {
    functions: SecondaryMap<FuncId, bool>,
    /// A call through a pointer may reach one.
    through_pointers: bool,
}

/// What a call may reach: a function, or for `None` any whose address is known.
type Target = Option<FuncId>;

impl Suspects {
    /// Lack spreads from callee to caller, and need from caller to callee, along the same edges.
    fn find(module: &Module, graph: &CallGraph, passed_on: &PassedOn) -> Suspects {
        let (mut edges, mut lacking, mut needed) = (vec![], vec![], vec![]);
        for (id, f) in module.live_functions().filter(|(_, f)| f.policy.checks) {
            edges.extend(graph.escapes[id].then_some((None, Some(id))));
            lacking.extend(returns(f).iter().any(|(_, value)| value.is_none()).then_some(Some(id)));
            for inst in f.insts().filter(|&inst| f[inst].ty.is_some()) {
                match (f.called(inst), passed_on[id].binary_search(&inst).is_ok()) {
                    (None, _) if !is_indirect(f, inst) => {}
                    (target, true) => edges.push((Some(id), target)),
                    (target, false) => needed.push(target),
                }
            }
        }
        let lacking = spread(lacking, edges.iter().map(|&(caller, callee)| (callee, caller)));
        let needed = spread(needed, edges.into_iter());
        let mut suspects = Suspects { functions: SecondaryMap::new(), through_pointers: false };
        for &target in lacking.intersection(&needed) {
            match target {
                Some(id) => suspects.functions[id] = true,
                None => suspects.through_pointers = true,
            }
        }
        suspects
    }

    /// Whether an instruction is a call that may reach one.
    fn called(&self, f: &Function, inst: Value) -> bool {
        let by_name = f.called(inst).is_some_and(|id| self.functions[id]);
        by_name || self.through_pointers && is_indirect(f, inst)
    }
}

/// The starting points, and all that the edges lead to from them.
fn spread(
    mut waiting: Vec<Target>,
    edges: impl Iterator<Item = (Target, Target)>,
) -> FxHashSet<Target> {
    let mut successors = FxHashMap::<Target, Vec<Target>>::default();
    edges.for_each(|(from, to)| successors.entry(from).or_default().push(to));
    let mut reached = FxHashSet::default();
    while let Some(target) = waiting.pop() {
        reached.insert(target);
        waiting.extend(successors.remove(&target).unwrap_or_default());
    }
    reached
}
