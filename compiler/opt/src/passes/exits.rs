//! Partial inlining of early exits: the test with which a function starts moves to its callers, so the
//! call is made only if there is work to do.
//!
//! ```text
//! size(p): if p == 0 return 0             size(p): ...
//!          ...                      =>
//! v2 = call size(v1)                      v2 = if v1 == 0 then 0 else call size(v1)
//! ```
//!
//! Half of the calls in a walk of a tree are of that kind.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::analysis::cost::block_size;
use hirc_ssa::edit::{Cursor, sweep};
use hirc_ssa::{Block, Edge, Exit, FuncId, Function, Inst, Module, Op, Options, Terminator, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::heat::Heat;
use super::inline::paste::expand;
use crate::context::Budget;
use crate::tidy::each_function;

/// The test and the exit together, in instructions.
const MAX_SIZE: u32 = 10;
const MAX_CALLS: usize = 8;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    // `if (!p || !p->next)` is two tests.
    const MAX_ROUNDS: usize = 2;
    let mut budget = Budget(if options.grow { 300 } else { 0 });
    (0..MAX_ROUNDS).take_while(|_| move_tests(module, options, &mut budget)).count() > 0
}

fn move_tests(module: &mut Module, options: &Options, budget: &mut Budget) -> bool {
    let exits = module.live_functions().filter_map(|(id, f)| Some((id, early_exit(f)?)));
    let mut exits: Vec<(FuncId, (usize, u32))> = exits.collect();
    if exits.is_empty() || budget.0 == 0 {
        return false;
    }
    let graph = CallGraph::of(module);
    let heat = Heat::of(module, &graph);
    let mut calls = SecondaryMap::<FuncId, Vec<(FuncId, Value)>>::new();
    let mut is_hot = SecondaryMap::<FuncId, bool>::new();
    for (caller, sites) in heat.sites.iter() {
        for site in sites {
            calls[site.callee].push((caller, site.call));
            is_hot[site.callee] |= site.is_hot;
        }
    }
    exits.sort_by_key(|&(id, _)| (!graph.recursive[id], calls[id].len()));
    let mut stubs = FxHashMap::default();
    let mut chosen = SecondaryMap::<FuncId, FxHashSet<Value>>::new();
    for &(id, (exit, size)) in &exits {
        let is_own = |&(caller, _): &(FuncId, Value)| !module.functions[caller].policy.is_hidden;
        let in_sight =
            !graph.escapes[id] && calls[id].len() <= MAX_CALLS && calls[id].iter().all(is_own);
        if is_hot[id] && in_sight && budget.spend(size * (calls[id].len() as u32 - 1)) {
            let (caller, call) = calls[id][0];
            stubs.insert(id, stub(&module.functions[id], exit, &module.functions[caller][call]));
            calls[id].iter().for_each(|&(caller, call)| _ = chosen[caller].insert(call));
        }
    }
    let exit_of: FxHashMap<FuncId, (usize, u32)> = exits.into_iter().collect();
    each_function(module, options, |id, f, _| {
        if stubs.contains_key(&id) {
            let mut insts = std::mem::take(&mut f[Block::ENTRY].insts);
            insts.retain(|&inst| !matches!(f[inst].op, Op::Store(_)));
            f[Block::ENTRY].insts = insts;
            f.take_edge(Block::ENTRY, 1 - exit_of[&id].0);
            f.remove_unreachable();
        }
        if !chosen[id].is_empty() {
            expand(f, &chosen[id], |callee| &stubs[&callee]);
        }
        stubs.contains_key(&id) || !chosen[id].is_empty()
    })
}

/// The edge by which the entry leads straight to a return, and the size of that path.
fn early_exit(f: &Function) -> Option<(usize, u32)> {
    let entry = &f[Block::ENTRY];
    if !matches!(entry.term.exit, Exit::Branch(_)) || f.policy.is_hidden || f.variadic {
        return None;
    }
    let is_plain = |block: Block| {
        f[block].insts.iter().all(|&inst| !f[inst].op.is_observable())
            && f.uses_in(block).all(|value| !matches!(f[value].op, Op::Slot(..)))
    };
    let size = |to: Block| block_size(f, Block::ENTRY) + block_size(f, to);
    let leaves =
        |to: Block| f[to].term.exit == Exit::Return && size(to) <= MAX_SIZE && is_plain(to);
    let exit = entry.term.successors().position(leaves)?;
    if !is_plain(Block::ENTRY) || needs_old_memory(f) {
        return None;
    }
    let to = entry.term.edges[exit].to;
    let mut returns = f.blocks.values().filter(|block| block.term.exit == Exit::Return);
    let agree = returns.all(|block| block.term.args.len() == f[to].term.args.len());
    agree.then(|| (exit, size(to)))
}

/// The entry's stores move to the callers, and the function repeats the rest as far as it needs to. That
/// fails if it needs something that was loaded before one of the stores.
fn needs_old_memory(f: &Function) -> bool {
    let insts = &f[Block::ENTRY].insts;
    let Some(last_store) = insts.iter().rposition(|&inst| matches!(f[inst].op, Op::Store(_)))
    else {
        return false;
    };
    let mut old = vec![];
    for (position, &inst) in insts.iter().enumerate() {
        let is_old = position < last_store && matches!(f[inst].op, Op::Load(_));
        old.extend((is_old || f[inst].args.iter().any(|arg| old.contains(arg))).then_some(inst));
    }
    let passed = f[Block::ENTRY].term.edges.iter().flat_map(|edge| edge.args.iter().copied());
    let later = f.blocks.keys().skip(1).flat_map(|block| f.uses_in(block));
    passed.chain(later).any(|value| old.contains(&value))
}

/// A function that makes the test, and either takes the exit or makes a call like the given one.
fn stub(f: &Function, exit: usize, call: &Inst) -> Function {
    let mut stub = f.clone();
    let (rest, params) = (stub.add_block(), f.params().to_vec());
    let term = &mut stub[Block::ENTRY].term;
    term.edges[1 - exit] = Edge::to(rest);
    let ty = f.returned().next().map(|value| f.ty(value));
    // With no line of its own, it gets that of each call that it stands for.
    let mut at = Cursor { loc: Default::default(), ..Cursor::at_end(&mut stub, rest) };
    let result = at.push(call.op, ty, &params);
    stub[result].access = call.access;
    let args = ty.map(|_| result).into_iter().collect();
    stub[rest].term = Terminator { exit: Exit::Return, args, ..Terminator::default() };
    stub.remove_unreachable();
    sweep(&mut stub);
    stub
}
