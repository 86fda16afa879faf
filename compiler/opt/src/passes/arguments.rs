//! Interprocedural constant propagation, for functions whose every call is in sight. A parameter that
//! is always the same constant or address becomes it; unused parameters and results are dropped.
//!
//! ```text
//! sum(a, n): ... load (a + i) ...        sum(n): ... load (&table + i) ...
//! call sum(&table, v1)              =>   call sum(v1)
//! call sum(&table, v2)                   call sum(v2)
//! ```
//!
//! The address of a caller's slot is not a constant. But if that caller cannot be running twice at once,
//! the slot moves to static data, and then it is.
//!
//! A call through a pointer that has turned out to be constant becomes a call by name.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::edit::prune;
use hirc_ssa::{Block, Data, DataId, Exit, FuncId, Function, Module, Op, Options, Slot, SlotData};
use hirc_ssa::{Symbol, Value};

use super::callees::name_constant_callees;
use crate::tidy::each_function;

/// A call, and the function that it is in.
type Site = (FuncId, Value);

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    propagate(module, options, false)
}

/// This waits until after `inline`, which might have let a slot move to registers instead.
pub(crate) fn run_with_slots(module: &mut Module, options: &Options) -> bool {
    propagate(module, options, module.whole)
}

fn propagate(module: &mut Module, options: &Options, with_slots: bool) -> bool {
    let mut changed = SecondaryMap::<FuncId, bool>::new();
    module.functions.keys().for_each(|id| _ = name_constant_callees(&mut module.functions, id));
    prune::run(module);
    let graph = CallGraph::of(module);
    let reentrant = with_slots.then(|| reentrant(&graph));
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
        let is_own = !module.functions[id].policy.is_hidden;
        let may_lose_slots = |caller| is_own && reentrant.as_ref().is_some_and(|set| !set[caller]);
        changed[id] |= substitute_constants(module, id, &sites[id], may_lose_slots);
        // Other passes know a builtin's operands by their places.
        if module.functions[id].builtin.is_some() {
            continue;
        }
        let dropped = drop_unused_params(module, id, &sites[id]);
        changed[id] |= !result_used[id] && drop_result(module, id, &sites[id]);
        sites[id].iter().for_each(|&(caller, _)| changed[caller] |= dropped);
    }
    for (id, _) in changed.iter().filter(|(_, changed)| **changed) {
        name_constant_callees(&mut module.functions, id);
    }
    each_function(module, options, |id, _, _| changed[id])
}

/// The functions of which two calls may be under way at once.
fn reentrant(graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let mut by_pointer = graph.escapes.clone();
    let mut work: Vec<FuncId> = by_pointer.keys().filter(|&id| by_pointer[id]).collect();
    while let Some(id) = work.pop() {
        let callees = graph.callees[id].iter().copied();
        work.extend(callees.filter(|&callee| !std::mem::replace(&mut by_pointer[callee], true)));
    }
    graph.bottom_up.iter().for_each(|&id| by_pointer[id] |= graph.recursive[id]);
    by_pointer
}

/// Makes a parameter a constant. A fresh one takes its place, to be dropped as unused.
pub(super) fn fix_param(f: &mut Function, index: usize, constant: Op) {
    let param = f.params()[index];
    f[Block::ENTRY].params[index] = f.values.push(f[param].clone());
    let constant = f.leaf(constant);
    f.replace(param, constant);
}

/// The leaf that every call passes for a parameter, with the first function that does.
fn only_argument(
    module: &Module,
    id: FuncId,
    index: usize,
    sites: &[Site],
) -> Option<(FuncId, Op)> {
    let param = module.functions[id].params()[index];
    let args =
        sites.iter().map(|&(caller, call)| (caller, module.functions[caller][call].args[index]));
    let mut ops =
        args.filter(|&arg| arg != (id, param)).map(|(f, v)| (f, module.functions[f][v].op));
    let (caller, first) = ops.next().filter(|(_, op)| op.is_leaf())?;
    let is_slot = matches!(first, Op::Slot(..));
    ops.all(|(other, op)| op == first && (other == caller || !is_slot)).then_some((caller, first))
}

fn substitute_constants(
    module: &mut Module,
    id: FuncId,
    sites: &[Site],
    may_lose_slots: impl Fn(FuncId) -> bool,
) -> bool {
    let mut changed = false;
    for index in 0..module.functions[id].params().len() {
        let constant = match only_argument(module, id, index, sites) {
            Some((_, op @ Op::Const(_))) => op,
            _ if module.functions[id].builtin.is_some() => continue,
            Some((caller, Op::Slot(slot, offset))) if may_lose_slots(caller) => {
                let Some(data) = make_static(module, caller, slot) else { continue };
                Op::Address(Symbol::Data(data), offset)
            }
            Some((_, op @ Op::Address(..))) => op,
            _ => continue,
        };
        fix_param(&mut module.functions[id], index, constant);
        changed = true;
    }
    if changed {
        module.functions[id].resolve_aliases();
    }
    changed
}

/// Moves a slot to static data, unless it would crowd the other data out of an anchor's reach.
fn make_static(module: &mut Module, id: FuncId, slot: Slot) -> Option<DataId> {
    const MAX_BYTES: u32 = 4 << 10;
    let f = &mut module.functions[id];
    let SlotData { size, align, array, ref name, .. } = f.slots[slot];
    if size > MAX_BYTES {
        return None;
    }
    let name = format!("{}.{}", f.name, name.as_deref().unwrap_or("slot"));
    let data =
        module.data.push(Data { name, size, align, array, private: true, ..Data::default() });
    let moved = |op: Op| match op {
        Op::Slot(other, offset) if other == slot => Some(Op::Address(Symbol::Data(data), offset)),
        _ => None,
    };
    let slots = f.slot_addresses.iter_mut().map(|(_, op)| op);
    for op in slots.chain(f.array_addresses.iter_mut().map(|(_, op)| op)) {
        *op = moved(*op).unwrap_or(*op);
    }
    for value in f.values.keys() {
        if let Some(address) = moved(f[value].op) {
            let address = f.leaf(address);
            f.replace(value, address);
        }
    }
    f.resolve_aliases();
    Some(data)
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
