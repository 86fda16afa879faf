//! Threads a state machine: each state gets its own copy of the way round the loop, which ends in a
//! jump to that state's case.
//!
//! ```text
//! for (; *p; p++) switch (state) {          a: if (*p == '"') { if (*++p) goto b; ... }
//! case A: if (*p == '"') state = B;   =>       else { if (*++p) goto a; ... }
//! ...                                       b: ...
//! ```
//!
//! The state is a *web* of block parameters that pass it to each other, and are mostly passed constants.
//! A block is copied for each constant that the state can have there, for as long as a test of it lies
//! ahead. The original blocks serve where the state is not known.

use std::collections::hash_map::Entry;

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::cost::{block_size, blocks_size};
use hirc_ssa::analysis::{Loop, Pred};
use hirc_ssa::edit::{Copier, Nest, fold};
use hirc_ssa::{Block, Cond, Exit, Function, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions;
use crate::context::{Budget, Context};
use crate::tidy::{also, tidy};

/// The most parameters in a web, and the most blocks that a loop may come to have.
const MAX_WEB: usize = 32;
const MAX_BLOCKS: usize = 600;
/// The instructions that may be added for each copy of a test that is saved.
const GROWTH_PER_TEST: u32 = 24;

/// A parameter of the web, and the constant that it holds.
type State = Option<(Value, i32)>;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let mut weights: FxHashMap<Value, u32> = FxHashMap::default();
    let mut candidates = vec![];
    for block in f.blocks.keys().filter(|&block| !f[block].cold) {
        let Some((value, _)) = tested(f, block) else { continue };
        let weight = weights.entry(value).or_default();
        // A single branch on a flag is cheap, and a loop that stays whole can be unrolled.
        let before = std::mem::replace(weight, *weight + f[block].term.edges.len() as u32 - 1);
        candidates.extend((before < 2 && *weight >= 2).then_some((block, value)));
    }
    if candidates.is_empty() {
        return false;
    }
    let Some(nest) = Nest::of(f) else { return false };
    let (mut budget, mut copier) = (context.budget(f, 200, 50), Copier::default());
    let (mut tried, mut changed) = (FxHashSet::default(), f.block_map::<bool>());
    for (block, value) in candidates {
        let Some((id, web)) = web(f, &nest, value, &changed) else { continue };
        let blocks = &nest.loops[id].blocks;
        if nest.loops.contains(id, block)
            && blocks.len() <= MAX_BLOCKS
            && tried.insert(id)
            && blocks.iter().all(|&block| !changed[block])
            && let machine = Machine::of(f, &nest, id, web)
            && let Some(nodes) = machine.explore(f, &mut budget)
        {
            machine.build(f, &mut copier, &nodes);
            blocks.iter().for_each(|&block| changed[block] = true);
        }
    }
    if !copier.finish(f) {
        return false;
    }
    // Each state is a loop of its own, whose tests can be put in order.
    tidy(f, context);
    also(conditions::NAME, conditions::run, f, context);
    true
}

/// The parameter that decides which way a block is left, and what is added to it first.
fn tested(f: &Function, block: Block) -> Option<(Value, i32)> {
    let term = &f[block].term;
    let by_one_value = match term.exit {
        Exit::Branch(_) => f.as_int(term.args[1]).is_some(),
        exit => exit == Exit::Table,
    };
    by_one_value.then(|| f.split_offset(term.args[0])).filter(|&(value, _)| f[value].op.is_param())
}

/// The web of a tested value and the loop that carries it, if it is mostly passed constants.
fn web(
    f: &Function,
    nest: &Nest,
    value: Value,
    changed: &SecondaryMap<Block, bool>,
) -> Option<(Loop, Vec<Value>)> {
    let in_loop = |value: Value| {
        nest.homes[value].filter(|&home| f[value].op.is_param() && nest.loops.depth(home) > 0)
    };
    let (mut web, mut carrier, mut constants, mut others) = (vec![value], None::<Loop>, 0, 0);
    for next in 0.. {
        let Some(&param) = web.get(next) else { break };
        let home = in_loop(param).filter(|&home| !changed[home] && next < MAX_WEB)?;
        let preds = Some(nest.flow.preds(home)).filter(|preds| preds.len() <= MAX_BLOCKS)?;
        // An outer loop has the higher number.
        carrier = carrier.max(nest.loops.headed_by(home));
        let index = f[home].params.iter().position(|&other| other == param)?;
        for arg in preds.iter().map(|pred| pred.edge(f).args[index]) {
            match in_loop(arg) {
                Some(_) if web.contains(&arg) => {}
                Some(_) => web.push(arg),
                None if f.as_int(arg).is_some() => constants += 1,
                None => others += 1,
            }
        }
    }
    carrier.filter(|&id| constants > others && nest.loops[id].is_listed()).map(|id| (id, web))
}

struct Machine<'a> {
    nest: &'a Nest,
    id: Loop,
    web: Vec<Value>,
    /// The parameters that may yet be tested or passed on, at the start of each block.
    live: FxHashSet<(Block, Value)>,
}

/// A block in one state.
struct Node {
    block: Block,
    state: State,
    /// Its edges that stay in the loop, each with the number of the node that it leads to.
    onward: Vec<(usize, usize)>,
}

impl<'a> Machine<'a> {
    fn of(f: &Function, nest: &'a Nest, id: Loop, web: Vec<Value>) -> Machine<'a> {
        let mut work: Vec<(Block, Value)> = vec![];
        for &block in &nest.loops[id].blocks {
            let edges = f[block].term.edges.iter().filter(|edge| nest.loops.contains(id, edge.to));
            let passed = edges.flat_map(|edge| f[edge.to].params.iter().zip(&edge.args));
            let passed = passed.filter(|(param, _)| web.contains(param)).map(|(_, &arg)| arg);
            let read = passed.chain(tested(f, block).map(|(value, _)| value));
            work.extend(read.filter(|value| web.contains(value)).map(|value| (block, value)));
        }
        let mut live = FxHashSet::default();
        while let Some((block, value)) = work.pop() {
            if nest.homes[value] != Some(block)
                && nest.loops.contains(id, block)
                && live.insert((block, value))
            {
                work.extend(nest.flow.preds(block).iter().map(|pred| (pred.block, value)));
            }
        }
        Machine { nest, id, web, live }
    }

    /// The edge by which a block is left, if the state decides it.
    fn decided(f: &Function, block: Block, state: State) -> Option<usize> {
        let ((value, offset), (known, n)) = (tested(f, block)?, state?);
        let (term, n) = (&f[block].term, Some(n.wrapping_add(offset)).filter(|_| value == known)?);
        Some(match term.exit {
            Exit::Branch(cond) => usize::from(!fold::compare(cond, n, f.as_int(term.args[1])?)),
            _ => (n as u32 as usize).min(term.edges.len() - 1),
        })
    }

    /// What a test of the state shows by going one way.
    fn shown(&self, f: &Function, way: Pred) -> State {
        let (value, offset) = tested(f, way.block).filter(|(value, _)| self.web.contains(value))?;
        let term = &f[way.block].term;
        let n = match (term.exit, way.index) {
            (Exit::Branch(Cond::Eq), 0) | (Exit::Branch(Cond::Ne), 1) => f.as_int(term.args[1])?,
            (Exit::Table, index) if index + 1 < term.edges.len() => index as i32,
            _ => return None,
        };
        Some((value, n.wrapping_sub(offset)))
    }

    /// The state at the end of an edge.
    fn after(&self, f: &Function, way: Pred, state: State) -> State {
        let (state, edge) = (state.or_else(|| self.shown(f, way)), way.edge(f));
        let held = |arg: Value| f.as_int(arg).or(state.filter(|s| s.0 == arg).map(|(_, n)| n));
        let passed = f[edge.to].params.iter().zip(&edge.args).filter(|p| self.web.contains(p.0));
        let mut known = passed.filter_map(|(&param, &arg)| Some((param, held(arg)?)));
        known.next().or(state.filter(|&(value, _)| self.live.contains(&(edge.to, value))))
    }

    /// Every block in every state that it can be reached in, the way in first, if that is not too much.
    fn explore(&self, f: &Function, budget: &mut Budget) -> Option<Vec<Node>> {
        let header = self.nest.loops[self.id].header;
        let first = (header, self.after(f, self.nest.entry(self.id), None));
        let mut nodes = vec![Node { block: first.0, state: first.1, onward: vec![] }];
        let mut numbers = FxHashMap::from_iter([(first, 0)]);
        let (mut size, mut saved) = (0, 0);
        for next in 0.. {
            let Some(&Node { block, state, .. }) = nodes.get(next) else { break };
            let (only, edges) = (Machine::decided(f, block, state), &f[block].term.edges);
            let ending = if f[block].term.exit == Exit::Table { 3 } else { 1 };
            size += block_size(f, block) - only.map_or(0, |_| 2 * ending);
            saved += only.map_or(0, |_| ending);
            for index in only.map_or(0..edges.len(), |index| index..index + 1) {
                if self.nest.loops.contains(self.id, edges[index].to) {
                    let to = (edges[index].to, self.after(f, Pred { block, index }, state));
                    if let Entry::Vacant(entry) = numbers.entry(to) {
                        entry.insert(nodes.len());
                        nodes.push(Node { block: to.0, state: to.1, onward: vec![] });
                    }
                    nodes[next].onward.push((if only.is_some() { 0 } else { index }, numbers[&to]));
                }
            }
            if nodes.len() > MAX_BLOCKS {
                return None;
            }
        }
        let growth = size.saturating_sub(blocks_size(f, &self.nest.loops[self.id].blocks));
        (saved > 1 && growth <= GROWTH_PER_TEST * saved && budget.spend(growth)).then_some(nodes)
    }

    fn build(&self, f: &mut Function, copier: &mut Copier, nodes: &[Node]) {
        let copy = |&Node { block, state, .. }: &Node| {
            let Some((value, n)) = state else { return block };
            let copy = match Machine::decided(f, block, state) {
                Some(index) => copier.copy_along(f, block, index),
                None => copier.copy_block(f, block),
            };
            // With the constant on its edges, the state does not go round a cycle of parameters.
            let own = f[block].params.iter().position(|&param| param == value);
            let (value, n) = (own.map_or(value, |index| f[copy].params[index]), f.int(n));
            f[copy].term.uses_mut().filter(|arg| **arg == value).for_each(|arg| *arg = n);
            copy
        };
        let blocks: Vec<Block> = nodes.iter().map(copy).collect();
        for (node, &block) in nodes.iter().zip(&blocks) {
            node.onward.iter().for_each(|&(index, to)| f[block].term.edges[index].to = blocks[to]);
        }
        self.nest.entry(self.id).edge_mut(f).to = blocks[0];
    }
}
