//! What happens to the value that a function returns, or fails to.

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;

use super::add_data;
use crate::analysis::CallGraph;
use crate::edit::Cursor;
use crate::ssa::{Block, Callee, Cond, Exit, Fault, FuncId, Function, Module, Op, Routine, Symbol};
use crate::ssa::{Terminator, Type, Value, Width};

fn returns(f: &Function) -> Vec<(Block, Option<Value>)> {
    let returning = f.blocks.iter().filter(|(_, data)| data.term.exit == Exit::Return);
    returning.map(|(block, data)| (block, data.term.args.first().copied())).collect()
}

/// Makes the entry function end the program with its result. If the program also calls that function,
/// a new entry is put in front of it.
pub(super) fn end_with_exit(module: &mut Module, graph: &CallGraph) {
    let Some(mut entry) = module.entry else { return };
    if graph.escapes[entry] || graph.callees.values().any(|list| list.contains(&entry)) {
        let main = &mut module.functions[entry];
        for (block, _) in returns(main).into_iter().filter(|(_, value)| value.is_none()) {
            let zero = main.int(0);
            main[block].term.args.push(zero);
        }
        let start = starter(main, entry);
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
    let callee = Callee::Direct { symbol: Symbol::Function(id), variadic: main.variadic };
    let status = Cursor::at_end(&mut f, block).push(Op::Call(callee), Some(Type::I32), &[]);
    f[block].term.args.push(status);
    f
}

/// Makes it an error to use the result of a call that returned none.
///
/// A function that may return with or without a value stores in one word of memory, on every way out,
/// either 0 or the address of its name; its callers test that word. The calling convention stays o32,
/// and the usual function, which always returns a value, pays nothing.
pub(super) fn check_missing_values(module: &mut Module, graph: &CallGraph) {
    let mut wanted = SecondaryMap::<FuncId, bool>::new();
    let mut wanted_indirectly = false;
    for (_, f) in module.live_functions().filter(|(_, f)| !f.library) {
        for inst in f.insts().filter(|&inst| f[inst].ty.is_some()) {
            f.called(inst).into_iter().for_each(|callee| wanted[callee] = true);
            wanted_indirectly |= matches!(f[inst].op, Op::Call(Callee::Indirect { .. }));
        }
    }
    let reachable = |id: FuncId| wanted_indirectly && graph.escapes[id];
    let falls_off =
        |f: &Function| !f.library && returns(f).iter().any(|(_, value)| value.is_none());
    let culprits: Vec<FuncId> = module
        .live_functions()
        .filter(|&(id, f)| (wanted[id] || reachable(id)) && falls_off(f))
        .map(|(id, _)| id)
        .collect();
    if culprits.is_empty() {
        return;
    }
    let flag = Op::Address(Symbol::Data(add_data(module, "missing_value".into(), 4)), 0);
    let through_pointers = culprits.iter().any(|&id| reachable(id));
    for (id, f) in module.functions.iter_mut() {
        // A call through a pointer may reach an innocent function, which must then clear the word.
        if !(culprits.binary_search(&id).is_ok() || through_pointers && reachable(id)) {
            continue;
        }
        let name = Symbol::String(module.strings.push(f.name.clone().into_bytes()));
        for (block, value) in returns(f) {
            let mark = if value.is_some() { f.int(0) } else { f.leaf(Op::Address(name, 0)) };
            let flag = f.leaf(flag);
            Cursor::at_end(f, block).store(Width::Full, flag, 0, mark);
        }
    }
    for (_, f) in module.live_functions_mut().filter(|(_, f)| !f.library) {
        for block in f.blocks.keys() {
            Cursor::rewrite(f, block, |at, inst| {
                let indirect = matches!(at.f[inst].op, Op::Call(Callee::Indirect { .. }));
                let suspect =
                    at.f.called(inst).is_some_and(|id| culprits.binary_search(&id).is_ok());
                if at.f[inst].ty.is_none() || !(suspect || indirect && through_pointers) {
                    return true;
                }
                let (flag, zero) = (at.f.leaf(flag), at.f.int(0));
                if indirect {
                    // The callee may be written in assembly, and know nothing of the word.
                    at.store(Width::Full, flag, 0, zero);
                }
                at.f[block].insts.push(inst);
                let name = at.load(Width::Full, Type::I32, flag, 0);
                at.push(Op::Check(Cond::Eq, Fault::MissingReturn), None, &[name, zero]);
                false
            });
        }
    }
}
