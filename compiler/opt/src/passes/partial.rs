//! Partial redundancy elimination of loads. If a load's value is at hand on some of the ways to it, the
//! load moves to the other ways. Round a loop, that carries a value from one iteration to the next.
//!
//! ```text
//! b1(i): v1 = load a[i - 1]              v0 = load a[0]
//!        store a[i], v1 + 1        =>    b1(i, v1 = v0): store a[i], v1 + 1
//!        jump b1(i + 1)                                  jump b1(i + 1, v1 + 1)
//! ```
//!
//! Each load is looked for backwards from the nearest join above it. On the way, a block's parameters in
//! the address are replaced by the arguments of the edge (*φ-translation*).

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_ssa::analysis::place::Place;
use hirc_ssa::analysis::{Flow, Frequencies, Loops, Pred};
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::edit::{Cursor, variables};
use hirc_ssa::{Block, Function, Op, Region, Value, Width};
use rustc_hash::FxHashMap;

use crate::context::Context;

/// How many blocks and instructions the search for one load may look at.
const MAX_STEPS: u32 = 200;
const MAX_PREDS: usize = 8;
/// Each value that is carried through a join takes a register.
const MAX_PER_JOIN: u32 = 6;

/// What to do about one load.
struct Plan {
    load: Value,
    /// The loads and stores that have its value, each with its block.
    sources: Vec<(Block, Value)>,
    /// The edges that need a load, each with the address.
    missing: Vec<(Pred, Linear)>,
}

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    if f.blocks.len() == 1 || !f.insts().any(|inst| matches!(f[inst].op, Op::Load(_))) {
        return false;
    }
    let flow = Flow::of(f);
    let (homes, addresses) = (f.homes(), SecondaryMap::new());
    let mut search = Search { f, flow: &flow, homes, addresses, steps: 0, visited: vec![] };
    let mut frequencies = None;
    let mut touched = FxHashMap::<Place, (Block, Region)>::default();
    let mut carried = SecondaryMap::<Block, u32>::new();
    let mut plans = vec![];
    for &block in flow.dominator_order() {
        let mut quiet = true;
        for index in 0..search.f[block].insts.len() {
            let inst = search.f[block].insts[index];
            quiet &= !search.f[inst].op.is_observable();
            let Some(place) = Place::of(search.f, inst) else { continue };
            // A place that has been touched once cannot fault afterwards.
            let region = search.f[inst].access.touches();
            let was_touched = touched.get(&place).is_some_and(|at| flow.dominates(at.0, block));
            if !was_touched {
                touched.insert(place, (block, region));
            }
            let Some((join, plan)) = search.plan(block, index) else { continue };
            let f = &*search.f;
            let is_same =
                |(_, address): &(Pred, Linear)| search.addresses[inst].as_ref() == Some(address);
            let (first, first_region) = touched[&place];
            let is_safe = quiet && join == block
                || place.is_safe(f, context.data) && region.holds_anywhere()
                || first != join
                    && flow.dominates(first, join)
                    && (region.holds_anywhere() || region == first_region)
                    && plan.missing.iter().all(is_same);
            let often =
                frequencies.get_or_insert_with(|| Frequencies::of(f, &flow, &Loops::of(f, &flow)));
            let pays = cost(f, &plan, often) <= 0.7 * often[block];
            if (plan.missing.is_empty() || is_safe && pays) && carried[join] < MAX_PER_JOIN {
                carried[join] += 1;
                plans.push(plan);
            }
        }
    }
    if !plans.is_empty() {
        carry_out(f, &plans);
    }
    !plans.is_empty()
}

/// How many instructions the new loads run. One on an edge out of a branch may need a jump too.
fn cost(f: &Function, plan: &Plan, often: &Frequencies) -> f32 {
    let size = |(pred, address): &(Pred, Linear)| {
        let jump = if f[pred.block].term.edges.len() > 1 { 0.5 } else { 0.0 };
        often.edge(*pred) * (address.terms.len().max(1) as f32 + jump)
    };
    plan.missing.iter().map(size).sum()
}

struct Search<'a> {
    f: &'a mut Function,
    flow: &'a Flow,
    homes: SecondaryMap<Value, Option<Block>>,
    /// The address of each load and store that has been looked at.
    addresses: SecondaryMap<Value, Option<Linear>>,
    steps: u32,
    /// The blocks at whose end the value is known to be at hand, each with the address there.
    visited: Vec<(Block, Linear)>,
}

enum Scan {
    Found(Value),
    /// Nothing in the block has the value or changes it.
    Clear,
    Blocked,
}

impl Search<'_> {
    /// Adds a multiple of a value to a sum. Every address in an object is counted from its start.
    fn add(&mut self, sum: &mut Linear, value: Value, factor: i32) {
        let parts = Linear::of(self.f, value, &|_| true);
        let mut constant = parts.constant;
        for (term, times) in parts.terms {
            let (term, offset) = match self.f[term].op {
                Op::Address(symbol, offset) => (self.f.leaf(Op::Address(symbol, 0)), offset),
                Op::Slot(slot, offset) => (self.f.leaf(Op::Slot(slot, 0)), offset),
                _ => (term, 0),
            };
            sum.add(term, times.wrapping_mul(factor));
            constant = constant.wrapping_add(offset.wrapping_mul(times));
        }
        sum.constant = sum.constant.wrapping_add(constant.wrapping_mul(factor));
    }

    fn address(&mut self, access: Value) -> &Linear {
        if self.addresses[access].is_none() {
            let mut sum = Linear::default();
            self.add(&mut sum, self.f[access].args[0], 1);
            self.addresses[access] = Some(sum);
        }
        self.addresses[access].get_or_insert_default()
    }

    /// An address at the start of a block, as it is written before an edge into it.
    fn translate(&mut self, address: &Linear, pred: Pred) -> Linear {
        let mut sum = Linear { constant: address.constant, ..Linear::default() };
        let to = pred.edge(self.f).to;
        for &(term, factor) in &address.terms {
            let params = self.f[to].params.iter().filter(|_| self.homes[term] == Some(to));
            match params.into_iter().position(|&param| param == term) {
                Some(position) => self.add(&mut sum, pred.edge(self.f).args[position], factor),
                None => sum.add(term, factor),
            }
        }
        sum
    }

    /// Whether an address has a meaning at the start of a block.
    fn is_known_before(&self, address: &Linear, block: Block) -> bool {
        let is_older = |term: Value| self.homes[term] != Some(block) || self.f[term].op.is_param();
        address.terms.iter().all(|&(term, _)| is_older(term))
    }

    /// Looks through the first `end` instructions of a block, from the last.
    fn scan(&mut self, load: Value, address: &Linear, block: Block, end: usize) -> Scan {
        let Some(wanted) = Place::of(self.f, load) else { return Scan::Blocked };
        let region = self.f[load].access.reads;
        for index in (0..end).rev() {
            let inst = self.f[block].insts[index];
            let (op, access) = (self.f[inst].op, self.f[inst].access);
            self.steps += 1;
            // To keep a value through a call would cost as much as to load it again.
            if self.steps > MAX_STEPS || matches!(op, Op::Call(_) | Op::VolatileStore(_)) {
                return Scan::Blocked;
            }
            let Some(place) = Place::of(self.f, inst).filter(|_| access.touches().meets(region))
            else {
                continue;
            };
            let other = self.address(inst);
            let distance = (other.terms == address.terms)
                .then(|| other.constant.wrapping_sub(address.constant));
            if distance == Some(0) && place.size == wanted.size && can_stand_for(self.f, inst, load)
            {
                return Scan::Found(inst);
            }
            let overlaps =
                |offset| Place { offset, ..place }.overlaps(Place { offset: 0, ..wanted });
            if access.writes != Region::NONE && distance.is_none_or(overlaps) {
                return Scan::Blocked;
            }
        }
        self.steps += 1;
        let goes_on = self.steps <= MAX_STEPS && block != Block::ENTRY;
        if goes_on && self.is_known_before(address, block) { Scan::Clear } else { Scan::Blocked }
    }

    /// The join above a load, and how to have the value there.
    fn plan(&mut self, block: Block, index: usize) -> Option<(Block, Plan)> {
        let load = self.f[block].insts[index];
        if !matches!(self.f[load].op, Op::Load(_)) || block == Block::ENTRY {
            return None;
        }
        let address = self.address(load).clone();
        (self.steps, self.visited) = (0, vec![]);
        let (mut join, mut end) = (block, index);
        loop {
            let passes = self.is_known_before(&address, join)
                && matches!(self.scan(load, &address, join, end), Scan::Clear);
            match self.flow.preds(join) {
                [only] if passes && self.f[join].params.is_empty() => {
                    (join, end) = (only.block, self.f[only.block].insts.len());
                    self.visited.push((join, address.clone()));
                }
                preds if passes && (2..=MAX_PREDS).contains(&preds.len()) => break,
                _ => return None,
            }
        }
        let mut plan = Plan { load, sources: vec![], missing: vec![] };
        for &pred in self.flow.preds(join) {
            let before = self.translate(&address, pred);
            let (visited, sources) = (self.visited.len(), plan.sources.len());
            if !self.is_at_hand(&mut plan, pred.block, &before, block) {
                self.visited.truncate(visited);
                plan.sources.truncate(sources);
                plan.missing.push((pred, before));
            }
        }
        (!plan.sources.is_empty()).then_some((join, plan))
    }

    /// Whether every way to the end of a block has the value. `home` is the load's block.
    fn is_at_hand(&mut self, plan: &mut Plan, start: Block, address: &Linear, home: Block) -> bool {
        let mut work = vec![(start, address.clone())];
        while let Some((block, address)) = work.pop() {
            match self.visited.iter().find(|(other, _)| *other == block) {
                Some((_, before)) if *before == address => continue,
                Some(_) => return false,
                None => {}
            }
            match self.scan(plan.load, &address, block, self.f[block].insts.len()) {
                Scan::Found(source) => plan.sources.push((block, source)),
                Scan::Clear if block != home && self.flow.preds(block).len() <= MAX_PREDS => {
                    for &pred in self.flow.preds(block) {
                        work.push((pred.block, self.translate(&address, pred)));
                    }
                }
                _ => return false,
            }
            self.visited.push((block, address));
        }
        true
    }
}

/// Whether a load or store of the same bytes gives the load's value for one instruction at most.
fn can_stand_for(f: &Function, source: Value, load: Value) -> bool {
    f.moved_type(source) == f.ty(load)
        && (f[source].op == f[load].op
            || !matches!(f[load].op, Op::Load(Width::Byte | Width::Half)))
}

/// Each load becomes a variable, which its sources and the new loads set.
fn carry_out(f: &mut Function, plans: &[Plan]) {
    let first_new = f.variables.len();
    let mut on_edge = FxHashMap::default();
    let mut variable_of = FxHashMap::default();
    for plan in plans {
        let Op::Load(width) = f[plan.load].op else { continue };
        let (ty, loc, access) = (f.ty(plan.load), f[plan.load].loc, f[plan.load].access);
        let name = f[plan.load].variable.and_then(|variable| f.variables[variable].name.clone());
        let variable = f.add_variable(ty, name);
        variable_of.insert(plan.load, variable);
        for &(block, source) in &plan.sources {
            let mut at = Cursor::at_end(f, block);
            let value = at.f[source].args.get(1).copied().unwrap_or(source);
            let is_extended = at.f[source].op == Op::Load(width);
            let value = if is_extended { value } else { at.extend(value, width) };
            at.set(variable, value);
        }
        for (pred, address) in &plan.missing {
            let key = (pred.block, pred.index);
            let block = *on_edge.entry(key).or_insert_with(|| f.split_edge(pred.block, pred.index));
            let mut at = Cursor { loc, ..Cursor::at_end(f, block) };
            let address = address.emit(&mut at, |_| 0);
            let value = at.load(width, ty, address, 0);
            at.f[value].access = access;
            at.set(variable, value);
        }
    }
    for (load, variable) in variable_of {
        (f[load].op, f[load].args, f[load].access) =
            (Op::Get(variable), Default::default(), Default::default());
    }
    variables::promote(f, |variable| variable.index() >= first_new);
}
