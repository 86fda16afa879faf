//! Interprocedural constant propagation, for functions whose every call is in sight. A parameter that
//! is always the same constant or address becomes it; unused parameters and results are dropped.
//!
//! ```text
//! sum(a, n): ... load (a + i) ...        sum(n): ... load (&table + i) ...
//! call sum(&table, v1)              =>   call sum(v1)
//! call sum(&table, v2)                   call sum(v2)
//! ```
//!
//! A call through a pointer that has turned out to be constant becomes a call by name first.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::edit::prune;
use hirc_ssa::{
    Block, Callee, Copies, Exit, FuncId, Function, Module, Op, Options, Symbol, Type, Value,
};

use crate::tidy::each_function;

/// A call, and the function that it is in.
type Site = (FuncId, Value);

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut changed = SecondaryMap::<FuncId, bool>::new();
    name_callees(module);
    prune::run(module);
    let graph = CallGraph::of(module);
    let mut sites = SecondaryMap::<FuncId, Vec<Site>>::new();
    let mut result_used = SecondaryMap::<FuncId, bool>::new();
    for (id, f) in module.live_functions() {
        for inst in f.insts() {
            f.called(inst).into_iter().for_each(|callee| sites[callee].push((id, inst)));
        }
        f.uses().filter_map(|value| f.called(value)).for_each(|callee| result_used[callee] = true);
    }
    for &id in graph.bottom_up.iter().rev() {
        if graph.escapes[id] || module.functions[id].variadic || sites[id].is_empty() {
            continue;
        }
        changed[id] |= substitute_constants(module, id, &sites[id]);
        let dropped = drop_unused_params(module, id, &sites[id]);
        changed[id] |= !result_used[id] && drop_result(module, id, &sites[id]);
        sites[id].iter().for_each(|&(caller, _)| changed[caller] |= dropped);
    }
    each_function(module, options, |id, _, _| changed[id])
}

/// The types of the values that each function returns.
type Results = SecondaryMap<FuncId, Vec<Type>>;

fn name_callees(module: &mut Module) {
    let mut results = Results::new();
    for (id, f) in module.live_functions() {
        results[id].extend(f.returned().map(|value| f.ty(value)));
        results[id].dedup();
    }
    for id in module.functions.keys() {
        let f = &module.functions[id];
        let known: Vec<_> =
            f.insts().filter_map(|v| Some((v, known_callee(module, &results, f, v)?))).collect();
        for (call, callee) in known {
            let target = &module.functions[callee];
            let (variadic, count) = (target.variadic, target.params().len());
            let inst = &mut module.functions[id][call];
            let symbol = Symbol::Function(callee);
            inst.op = Op::Call(Callee::Direct { symbol, variadic, copies: Copies::NONE });
            inst.args.truncate(if variadic { inst.args.len() - 1 } else { count });
        }
    }
}

/// The function that an indirect call reaches, if it is constant and takes the call's arguments.
fn known_callee(module: &Module, results: &Results, f: &Function, call: Value) -> Option<FuncId> {
    let Op::Call(Callee::Indirect { copies: Copies::NONE, .. }) = f[call].op else { return None };
    let (&address, args) = f[call].args.split_last()?;
    let Op::Address(Symbol::Function(id), 0) = f[address].op else { return None };
    let callee = &module.functions[id];
    let types =
        |f: &Function, values: &[Value]| values.iter().map(|&v| f.ty(v)).collect::<Vec<Type>>();
    let fits = types(f, args).starts_with(&types(callee, callee.params()))
        && f[call].ty.is_none_or(|ty| results[id].iter().all(|&result| result == ty));
    fits.then_some(id)
}

fn substitute_constants(module: &mut Module, id: FuncId, sites: &[Site]) -> bool {
    let mut changed = false;
    for (index, param) in module.functions[id].params().to_vec().into_iter().enumerate() {
        let args = sites
            .iter()
            .map(|&(caller, call)| (caller, module.functions[caller][call].args[index]));
        let mut ops =
            args.filter(|&arg| arg != (id, param)).map(|(f, v)| module.functions[f][v].op);
        let constant = ops.next().filter(|op| matches!(op, Op::Const(_) | Op::Address(..)));
        if let Some(constant) = constant.filter(|&first| ops.all(|op| op == first)) {
            // A fresh parameter takes the place of the old one, and is dropped as unused.
            let f = &mut module.functions[id];
            f[Block::ENTRY].params[index] = f.values.push(f[param].clone());
            let constant = f.leaf(constant);
            f.replace(param, constant);
            changed = true;
        }
    }
    if changed {
        module.functions[id].resolve_aliases();
    }
    changed
}

fn drop_unused_params(module: &mut Module, id: FuncId, sites: &[Site]) -> bool {
    let f = &mut module.functions[id];
    let uses = f.use_counts();
    let used: Vec<bool> = f.params().iter().map(|&param| uses[param] > 0).collect();
    if used.iter().all(|&used| used) {
        return false;
    }
    f[Block::ENTRY].params.retain(|&param| uses[param] > 0);
    for &(caller, call) in sites {
        let mut used = used.iter();
        module.functions[caller][call].args.retain(|_| used.next() == Some(&true));
    }
    true
}

fn drop_result(module: &mut Module, id: FuncId, sites: &[Site]) -> bool {
    sites.iter().for_each(|&(caller, call)| module.functions[caller][call].ty = None);
    let blocks = module.functions[id].blocks.values_mut();
    let returns = blocks.filter(|block| block.term.exit == Exit::Return);
    returns.filter_map(|block| block.term.args.pop()).count() > 0
}
