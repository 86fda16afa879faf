//! Inlining, callees first, wherever the call costs more than the copy.
//!
//! ```text
//! twice(x): return add x, x
//! v2 = call twice(v1)           =>    v2 = add v1, v1
//! ```
//!
//! A call is inlined if the callee is about as small as the call; if it is the callee's only call; or,
//! while a budget lasts, if it is in a loop and the callee is of modest size.

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_ssa::analysis::cost::{function_size, inst_size};
use hirc_ssa::analysis::{CallGraph, Flow, Loops};
use hirc_ssa::edit::prune;
use hirc_ssa::{Block, Edge, Exit, FuncId, Function, Module, Op, Options, Slot, Terminator, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scalars;
use crate::context::{Budget, Context};
use crate::tidy::tidy;

/// Sizes of callees, in instructions.
const SMALL: u32 = 60;
const ONLY_CALL_IN_LOOP: u32 = 1500;
/// A caller stops growing here, which bounds the time that later passes take on it.
const MAX_CALLER: u32 = 4000;
/// Along a chain of only calls, the last callee is copied again at each link. A large one stops being
/// copied after this many.
const MAX_COPIES: u32 = 8;
/// Inlined frames add up, and the stack is small.
const MAX_SLOT_BYTES: u32 = 256;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let graph = CallGraph::of(module);
    let own = module
        .live_functions()
        .filter(|(_, f)| !f.policy.stays_small)
        .map(|(_, f)| function_size(f))
        .sum::<u32>();
    let mut inliner = Inliner {
        budget: Budget(if options.grow { 150 + own.min(4000) / 2 } else { 0 }),
        repeated: repeated(module, &graph),
        calls: SecondaryMap::new(),
        sizes: SecondaryMap::new(),
        frames: SecondaryMap::new(),
        copies: SecondaryMap::new(),
        graph: &graph,
    };
    graph.callees.values().flatten().for_each(|&callee| inliner.calls[callee] += 1);
    let (functions, context) = Context::split(module, options);
    let mut changed = false;
    for &id in &graph.bottom_up {
        inliner.frames[id] = slot_bytes(&functions[id]);
        let chosen = inliner.choose(functions, id);
        if !chosen.is_empty() {
            let mut f = functions[id].clone();
            expand(&mut f, &chosen, |callee| &functions[callee]);
            tidy(&mut f, &context);
            // A structure whose address went only to the callee can now leave the frame.
            if options.allows(scalars::NAME) && scalars::run(&mut f, &context) {
                tidy(&mut f, &context);
            }
            inliner.frames[id] = slot_bytes(&f);
            functions[id] = f;
            changed = true;
        }
        inliner.sizes[id] = Some(function_size(&functions[id]));
    }
    prune::run(module);
    changed
}

/// The size of the slots that are in use.
fn slot_bytes(f: &Function) -> u32 {
    let slot = |value: Value| if let Op::Slot(slot, _) = f[value].op { Some(slot) } else { None };
    let used: FxHashSet<Slot> = f.uses().filter_map(slot).collect();
    used.into_iter().fold(0, |total, slot| total.saturating_add(f.slots[slot].size))
}

/// The calls in a function, each with its callee and whether it is in a loop.
fn calls(f: &Function) -> Vec<(Value, FuncId, bool)> {
    if f.insts().all(|inst| f.called(inst).is_none()) {
        return vec![];
    }
    let loops = Loops::of(f, &Flow::of(f));
    let in_block = |block: Block| {
        let in_loop = loops.depth(block) > 0;
        f[block].insts.iter().filter_map(move |&inst| Some((inst, f.called(inst)?, in_loop)))
    };
    f.blocks.keys().flat_map(in_block).collect()
}

/// The functions that may be called many times.
fn repeated(module: &Module, graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let mut repeated = SecondaryMap::new();
    for &id in graph.bottom_up.iter().rev() {
        repeated[id] |= graph.recursive[id] || graph.escapes[id];
        for (_, callee, in_loop) in calls(&module.functions[id]) {
            repeated[callee] |= repeated[id] || in_loop;
        }
    }
    repeated
}

struct Inliner<'a> {
    graph: &'a CallGraph,
    budget: Budget,
    repeated: SecondaryMap<FuncId, bool>,
    /// How many calls name each function.
    calls: SecondaryMap<FuncId, u32>,
    /// The sizes of the functions that are finished.
    sizes: SecondaryMap<FuncId, Option<u32>>,
    frames: SecondaryMap<FuncId, u32>,
    /// The most times that any of a function's code has been copied on its way there.
    copies: SecondaryMap<FuncId, u32>,
}

impl Inliner<'_> {
    fn choose(
        &mut self,
        functions: &cranelift_entity::PrimaryMap<FuncId, Function>,
        id: FuncId,
    ) -> FxHashSet<Value> {
        let f = &functions[id];
        let own_size = function_size(f);
        let mut total = own_size;
        let mut sites = calls(f);
        sites.sort_by_key(|&(_, _, in_loop)| !in_loop);
        let mut chosen = FxHashSet::default();
        for (call, target, in_loop) in sites {
            let callee = &functions[target];
            // Of the calls within a cycle, only those of a function to itself are unfolded, once.
            let finished = self.sizes[target].filter(|_| !self.graph.recursive[target]);
            let Some(size) = finished.or((target == id).then_some(own_size)) else { continue };
            if callee.has_arguments_in_memory() || self.frames[target] > MAX_SLOT_BYTES {
                continue;
            }
            let growth = size.saturating_sub(inst_size(f, call) + 2);
            let hot = in_loop || self.repeated[id];
            let only_call = self.calls[target] == 1
                && !self.graph.escapes[target]
                && target != id
                && callee.policy == f.policy;
            let fresh = self.copies[target] < MAX_COPIES;
            let limit = if only_call && in_loop && fresh { ONLY_CALL_IN_LOOP } else { SMALL };
            let affordable =
                |budget: &mut Budget| hot && !f.policy.stays_small && budget.spend(growth);
            if growth == 0 && target != id
                || size <= limit
                    && total <= MAX_CALLER
                    && (only_call || affordable(&mut self.budget))
            {
                chosen.insert(call);
                total += growth;
                self.copies[id] = self.copies[id].max(self.copies[target] + 1);
                for inner in callee.insts().filter_map(|inst| callee.called(inst)) {
                    self.calls[inner] += u32::from(!only_call);
                }
            }
        }
        chosen
    }
}

/// Replaces the chosen calls by copies of their callees.
fn expand<'a>(
    f: &mut Function,
    chosen: &FxHashSet<Value>,
    callee: impl Fn(FuncId) -> &'a Function,
) {
    for mut block in f.blocks.keys() {
        let term = std::mem::take(&mut f[block].term);
        for inst in std::mem::take(&mut f[block].insts) {
            let Some(id) = f.called(inst).filter(|_| chosen.contains(&inst)) else {
                f[block].insts.push(inst);
                continue;
            };
            let rest = f.add_block();
            let entry = paste(f, callee(id), inst, rest);
            let enter = Edge { to: entry, args: std::mem::take(&mut f[inst].args) };
            f[block].term = Terminator::jump(enter, f[inst].loc);
            if f[inst].ty.is_some() {
                // The call's value is now what the copy passes back.
                (f[inst].op, f[inst].access) = (Op::Param, Default::default());
                f[rest].params.push(inst);
            }
            block = rest;
        }
        f[block].term = term;
    }
    f.remove_unreachable();
}

/// Copies a function's blocks, with its returns turned into jumps to `rest`. Returns the first.
fn paste(f: &mut Function, callee: &Function, call: Value, rest: Block) -> Block {
    let first_block = f.blocks.len();
    // A fault inside a hidden function is blamed on the line that called it.
    let blame = (callee.policy.is_hidden && !f.policy.is_hidden).then_some(f[call].loc);

    // Only what the code uses is copied. The callee's tables also hold all that it has lost.
    let (mut copies, mut slots, mut variables) =
        (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    let mut copy = |f: &mut Function, value: Value| {
        *copies.entry(value).or_insert_with(|| match callee[value].op {
            Op::Slot(id, offset) => {
                let slot =
                    *slots.entry(id).or_insert_with(|| f.slots.push(callee.slots[id].clone()));
                f.leaf(Op::Slot(slot, offset))
            }
            op if op.is_leaf() => f.leaf(op),
            _ => {
                let mut inst = callee[value].clone();
                inst.variable = inst.variable.map(|id| {
                    *variables
                        .entry(id)
                        .or_insert_with(|| f.variables.push(callee.variables[id].clone()))
                });
                inst.loc = blame.unwrap_or(inst.loc);
                f.values.push(inst)
            }
        })
    };
    for mut data in callee.blocks.values().cloned() {
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let args = callee[*value].args.iter().map(|&arg| copy(f, arg)).collect();
            *value = copy(f, *value);
            f[*value].args = args;
        }
        data.term.uses_mut().for_each(|value| *value = copy(f, *value));
        data.term
            .edges
            .iter_mut()
            .for_each(|edge| edge.to = Block::new(first_block + edge.to.index()));
        data.term.loc = blame.unwrap_or(data.term.loc);
        if data.term.exit == Exit::Return {
            let result = f[call].ty.map(|ty| data.term.args.first().copied().unwrap_or(f.zero(ty)));
            let back = Edge { to: rest, args: result.into_iter().collect() };
            data.term = Terminator::jump(back, data.term.loc);
        }
        f.blocks.push(data);
    }
    Block::new(first_block)
}
