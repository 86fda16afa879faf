//! Decides where each array lives.
//!
//! | The array | Its place |
//! |---|---|
//! | may outlive its function | the heap, for good |
//! | has a small constant length, and one copy is in use at a time | a frame slot |
//! | is like that but large, in the entry function | static data |
//! | any other | the heap, until the function returns or makes the next one |
//!
//! As SPIM's stack is only 256 KiB, large frame slots move to static data too, in any function that
//! cannot be running twice at once.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::escape::{self, Escapes};
use super::statics::MAX_STATIC_LENGTH;
use super::{add_data, memory};
use crate::Level;
use crate::analysis::{CallGraph, Flow};
use crate::edit::{Cursor, variables};
use crate::form::{
    Block, Exit, FuncId, Function, Module, Op, Routine, SlotData, Symbol, Type, Value,
};
use crate::form::{DataId, Edge, Slot, Terminator, Variable, VariableData, Width};

/// The largest array, in bytes, that goes in a frame.
const MAX_FRAME_ARRAY: u32 = 16 << 10;
/// The largest slot that stays in a frame when it could be static.
const MAX_SLOT: u32 = 64 << 10;
/// With more lists than this to free, a function's returns share the code that does it.
const MAX_LISTS_PER_RETURN: usize = 8;
/// From an array on the heap to the word that links it into a list.
const LINK: i32 = -8;

pub(super) fn place(module: &mut Module, graph: &CallGraph) {
    escape::drop_sure_checks(module, graph);
    // For each function that makes arrays, whether it makes any that are not scoped.
    let makes = |f: &Function| {
        let kind = |inst: Value| {
            if let Op::NewArray { scoped } = f[inst].op { Some(!scoped) } else { None }
        };
        f.insts().filter_map(kind).max()
    };
    let makers: Vec<Option<bool>> = module.functions.values().map(makes).collect();
    let any_unscoped = makers.contains(&Some(true));
    let escapes = any_unscoped.then(|| Escapes::of(module));

    // Whether two calls of a function may be under way at once.
    let mut reentrant = SecondaryMap::<FuncId, bool>::new();
    for &id in graph.bottom_up.iter().rev() {
        reentrant[id] |= graph.recursive[id] || graph.escapes[id];
        for &callee in &graph.callees[id] {
            reentrant[callee] |= reentrant[id];
        }
    }
    for id in module.functions.keys() {
        let mut f = std::mem::take(&mut module.functions[id]);
        let level = f.policy.level;
        if !reentrant[id] {
            move_large_slots(&mut f, module);
        }
        if makers[id.index()].is_some() {
            let escapes = |array| escapes.as_ref().is_some_and(|found| found.escapes(id, array));
            Placer::new(&f, module, id, level).run(&mut f, escapes);
        }
        module.functions[id] = f;
    }
}

fn move_large_slots(f: &mut Function, module: &mut Module) {
    let mut blocks = SecondaryMap::<Slot, Option<DataId>>::new();
    for (slot, data) in f.slots.iter().filter(|(_, data)| data.size > MAX_SLOT) {
        let name = format!("{}.{}", f.name, data.name.as_deref().unwrap_or("slot"));
        let block = add_data(module, name, data.size);
        module.data[block].align = data.align;
        f.slot_addresses[slot.index()].1 = Op::Address(Symbol::Data(block), 0);
        blocks[slot] = Some(block);
    }
    if blocks.is_empty() {
        return;
    }
    for value in f.values.keys() {
        if let Op::Slot(slot, offset) = f[value].op
            && let Some(block) = blocks[slot]
        {
            let address = f.leaf(Op::Address(Symbol::Data(block), offset));
            f.replace(value, address);
        }
    }
    f.resolve_aliases();
}

struct Placer<'a> {
    module: &'a mut Module,
    is_entry: bool,
    level: Level,
    /// The arrays that may still be in use when their instruction runs again.
    kept: FxHashSet<Value>,
    /// The blocks that may run more than once.
    repeats: SecondaryMap<Block, bool>,
    /// The variables that hold the lists of arrays to free on return.
    lists: Vec<Variable>,
}

impl<'a> Placer<'a> {
    fn new(f: &Function, module: &'a mut Module, id: FuncId, level: Level) -> Placer<'a> {
        let passed = f.blocks.values().flat_map(|b| &b.term.edges).flat_map(|e| &e.args);
        let stored = f.insts().filter(|&inst| matches!(f[inst].op, Op::Store(_) | Op::Set(_)));
        let copied = passed.chain(stored.filter_map(|inst| f[inst].args.last()));
        let kept = copied.filter_map(|&value| escape::maker(f, value)).collect();

        // A block on a cycle lies between the two ends of an edge that goes back.
        let flow = Flow::of(f);
        let mut repeats = f.block_map();
        let mut open = 0;
        for &block in &flow.order {
            open += flow.preds(block).iter().filter(|p| flow.goes_back(p.block, block)).count();
            repeats[block] = open > 0;
            open -= f[block].term.successors().filter(|&to| flow.goes_back(block, to)).count();
        }
        Placer { is_entry: module.entry == Some(id), module, level, kept, repeats, lists: vec![] }
    }

    fn run(mut self, f: &mut Function, escapes: impl Fn(Value) -> bool) {
        for inst in f.insts().collect::<Vec<_>>() {
            if f[inst].op == Op::Length && matches!(f[f[inst].args[0]].op, Op::NewArray { .. }) {
                f.replace(inst, f[f[inst].args[0]].args[0]);
            }
        }
        f.resolve_aliases();
        Cursor::replace_each(f, |at, inst| {
            let Op::NewArray { scoped } = at.f[inst].op else { return None };
            let length = at.f[inst].args[0];
            if !scoped && escapes(inst) {
                return Some(at.routine(Routine::NewArray, Some(Type::I32), &[length]));
            }
            let alone = scoped || !self.repeats[at.block] || !self.kept.contains(&inst);
            let fixed =
                at.f.as_int(length).filter(|n| alone && (0..=MAX_STATIC_LENGTH).contains(n));
            let fixed = fixed.and_then(|n| self.fixed_place(at, inst, 4 * n as u32, scoped));
            Some(fixed.unwrap_or_else(|| self.on_the_heap(at, inst, alone)))
        });
        if self.lists.len() > MAX_LISTS_PER_RETURN {
            share_returns(f);
        }
        for block in f.blocks.keys() {
            if f[block].term.exit == Exit::Return {
                self.lists.iter().for_each(|&list| free(&mut Cursor::at_end(f, block), list));
            }
        }
        if self.level > Level::O0 {
            variables::promote(f, |_| true);
        }
    }

    fn fixed_place(
        &mut self,
        at: &mut Cursor,
        array: Value,
        size: u32,
        scoped: bool,
    ) -> Option<Value> {
        let variable = at.f[array].variable.map(|id| at.f.variables[id].clone());
        let name = variable.as_ref().and_then(|variable| variable.name.clone());
        let align = if scoped { 8 } else { 4 };
        let is_static =
            self.is_entry && (size > MAX_FRAME_ARRAY || self.level == Level::O2 && size > 64);
        let leaf = if is_static {
            let name = format!("{}.{}", at.f.name, name.as_deref().unwrap_or("array"));
            let block = add_data(self.module, name, size);
            (self.module.data[block].array, self.module.data[block].align) = (true, align);
            Op::Address(Symbol::Data(block), 0)
        } else if size <= MAX_FRAME_ARRAY {
            Op::Slot(at.f.slots.push(SlotData { name, size, align, array: true, pinned: false }), 0)
        } else {
            return None;
        };
        at.f.array_addresses.extend(variable.and_then(|v| v.source).map(|var| (var, leaf)));
        let address = at.f.leaf(leaf);
        if !is_static || self.repeats[at.block] {
            memory::clear(at, address, size, 4);
        }
        Some(address)
    }

    /// Allocates an array and notes it in a list, which holds at most one if it is `alone`.
    fn on_the_heap(&mut self, at: &mut Cursor, array: Value, alone: bool) -> Value {
        let unnamed = VariableData { name: None, ty: Type::I32, source: None };
        let data = at.f[array].variable.map_or(unnamed, |id| at.f.variables[id].clone());
        let list = at.f.variables.push(data);
        self.lists.push(list);
        if alone && self.repeats[at.block] {
            free(at, list);
        }
        let length = at.f[array].args[0];
        let new = at.routine(Routine::NewArray, Some(Type::I32), &[length]);
        if !alone {
            let earlier = at.get(list);
            at.store(Width::Full, new, LINK, earlier);
        }
        at.set(list, new);
        new
    }
}

/// Leads every return through one block, or two if some give a value and some do not.
fn share_returns(f: &mut Function) {
    let mut shared = FxHashMap::default();
    for block in f.blocks.keys() {
        if f[block].term.exit != Exit::Return {
            continue;
        }
        let result = f[block].term.args.first().copied();
        let ty = result.map(|value| f.ty(value));
        let to = *shared.entry(ty).or_insert_with(|| {
            let to = f.add_block();
            let args = ty.map(|ty| f.add_param(to, ty)).into_iter().collect();
            f[to].term = Terminator { exit: Exit::Return, args, loc: f.end, ..Default::default() };
            to
        });
        let edge = Edge { to, args: result.into_iter().collect() };
        f[block].term = Terminator::jump(edge, f[block].term.loc);
    }
}

fn free(at: &mut Cursor, list: Variable) {
    let arrays = at.get(list);
    at.routine(Routine::FreeArrays, None, &[arrays]);
}
