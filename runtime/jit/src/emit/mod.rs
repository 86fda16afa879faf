//! Writes a region as one function of Cranelift's IR: `fn(state, entry) -> exit`.
//!
//! Each unit first *guards* against all but its usual case, and only then changes memory. A guard that
//! fails leads to an exit, which stores the registers as they were before the unit.

mod cache;
mod control;
mod float;
mod integer;
mod memory;
mod select;
mod values;

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, BlockArg, Function, InstBuilder, JumpTableData, Signature, UserFuncName, Value,
};
use cranelift_codegen::isa::CallConv;
use hirc_sim::accelerate::register::GP;
use hirc_sim::accelerate::{Inst, Op};
use rustc_hash::FxHashMap;

use crate::execute::State;
use crate::graph::{Block, Graph};
use crate::plan::{Held, outlooks, plan};
use crate::profile::Counts;
use crate::slot::{Slot, Slots};
use crate::unit::Flow;
use cache::Cache;
use memory::Window;

/// An edge with a smaller chance has to store and load what it needs itself.
const LIKELY: f32 = 0.2;

/// What the code is made for.
pub struct Assumptions<'a> {
    pub convention: CallConv,
    pub text_length: u32,
    /// The word that the table of entries will have for this region's first.
    pub first_entry: u32,
    pub is_gp_fixed: bool,
    /// Whether the code is translated before it has run.
    pub is_blind: bool,
    /// Whether the unit at an index must not share its look at the page table.
    pub is_wary: &'a dyn Fn(u32) -> bool,
}

/// One way out of the function.
#[derive(Clone, Copy)]
pub struct Exit {
    pub reason: Reason,
    /// The steps that have run but are not yet taken off the budget in the state.
    pub unbooked: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// The budget may not last from this index to the next look at it.
    Budget(u32),
    /// The unit at this index is not in its usual case.
    Stumbled(u32),
    /// Control went to a place outside the region.
    Left { from: u32, to: u32 },
    /// An indirect jump did. The state says from where and to where.
    Leapt,
}

struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    graph: &'a Graph,
    assumptions: &'a Assumptions<'a>,
    plan: Vec<Held>,
    /// The address of the [`State`].
    state: Value,
    cache: Cache,
    /// The unit that is being written, the cache as it was before it, and its exit once it has one.
    index: u32,
    before: Cache,
    stumble: Option<ir::Block>,
    /// The slots that will be written again soon after it.
    replaced: Slots,
    /// Where each of the graph's blocks starts. One that is no join also gets its predecessor's cache.
    labels: Vec<ir::Block>,
    inherited: Vec<Option<Cache>>,
    /// Whether each block was written as one side of a fork.
    is_absorbed: Vec<bool>,
    /// The block that returns. It takes the budget and the number of the exit.
    finish: ir::Block,
    exits: Vec<Exit>,
    windows: Vec<Window>,
    /// The values that are another plus a constant.
    sums: FxHashMap<Value, (Value, u32)>,
    counts: Option<&'a mut Counts>,
    is_out_of_counters: bool,
}

/// The function, and its exits by number. With `counts` it keeps a profile, or fails for lack of counters.
pub fn emit(
    graph: &Graph,
    assumptions: &Assumptions,
    counts: Option<&mut Counts>,
) -> Option<(Function, Vec<Exit>)> {
    let mut signature = Signature::new(assumptions.convention);
    signature.params.extend([I64, I32].map(AbiParam::new));
    signature.returns.push(AbiParam::new(I32));
    let mut function = Function::with_name_signature(UserFuncName::default(), signature);
    let [start, finish] = [(); 2].map(|()| function.dfg.make_block());
    let [state, entry] = [I64, I32].map(|ty| function.dfg.append_block_param(start, ty));
    function.layout.append_block(start);
    let mut cursor = FuncCursor::new(&mut function).at_bottom(start);
    let budget = cursor.ins().load(I64, values::CHECKED, state, offset_of!(State, budget) as i32);
    let labels = graph.blocks.iter().map(|_| function.dfg.make_block()).collect();
    let constant = assumptions.is_gp_fixed.then_some(Slot::integer(GP)).into_iter().collect();
    let mut emitter = Emitter {
        cursor: FuncCursor::new(&mut function),
        graph,
        assumptions,
        plan: plan(graph, constant),
        state,
        cache: Cache::new(budget),
        index: 0,
        before: Cache::new(budget),
        stumble: None,
        replaced: Slots::default(),
        labels,
        inherited: vec![None; graph.blocks.len()],
        is_absorbed: vec![false; graph.blocks.len()],
        finish,
        exits: Vec::new(),
        windows: Vec::new(),
        sums: FxHashMap::default(),
        counts,
        is_out_of_counters: false,
    };
    emitter.switch_to(start);
    emitter.prologue(entry);
    for &block in &graph.order {
        if !emitter.is_absorbed[block] {
            emitter.block(block);
        }
    }
    emitter.epilogue();
    emitter.close_windows();
    let exits = (!emitter.is_out_of_counters).then_some(emitter.exits)?;
    Some((function, exits))
}

impl<'a> Emitter<'a> {
    fn ins(&mut self) -> ir::InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    fn new_block(&mut self) -> ir::Block {
        self.cursor.func.dfg.make_block()
    }

    fn cold_block(&mut self) -> ir::Block {
        let block = self.new_block();
        self.cursor.func.layout.append_block(block);
        self.cursor.func.layout.set_cold(block);
        block
    }

    fn switch_to(&mut self, block: ir::Block) {
        if !self.cursor.func.layout.is_block_inserted(block) {
            self.cursor.func.layout.append_block(block);
        }
        self.cursor.goto_bottom(block);
    }

    /// Writes a side road in `block`, and then goes on where it was, with the cache as it was.
    fn aside(&mut self, block: ir::Block, cache: Cache, write: impl FnOnce(&mut Self)) {
        let (position, cache) = (self.cursor.position(), std::mem::replace(&mut self.cache, cache));
        self.switch_to(block);
        write(self);
        self.cursor.set_position(position);
        self.cache = cache;
    }

    /// Jumps to the `number`th of `targets`, or else to `otherwise`.
    fn jump_by_table(&mut self, number: Value, targets: &[ir::Block], otherwise: ir::Block) {
        let dfg = &mut self.cursor.func.dfg;
        let calls: Vec<_> = targets.iter().map(|&block| dfg.block_call(block, &[])).collect();
        let table = JumpTableData::new(dfg.block_call(otherwise, &[]), &calls);
        let table = self.cursor.func.create_jump_table(table);
        self.ins().br_table(number, table);
    }

    fn prologue(&mut self, entry: Value) {
        let mut stubs = Vec::new();
        for &block in &self.graph.entries {
            let stub = self.new_block();
            self.aside(stub, self.cache.clone(), |this| this.enter(block));
            stubs.push(stub);
        }
        let last = stubs.pop().expect("a region has an entry");
        self.jump_by_table(entry, &stubs, last);
    }

    fn epilogue(&mut self) {
        let [budget, exit] =
            [I64, I32].map(|ty| self.cursor.func.dfg.append_block_param(self.finish, ty));
        self.switch_to(self.finish);
        self.cursor.func.layout.set_cold(self.finish);
        self.store_state(offset_of!(State, budget), budget);
        self.ins().return_(&[exit]);
    }

    fn block(&mut self, number: usize) {
        let (block, label) = (&self.graph.blocks[number], self.labels[number]);
        self.switch_to(label);
        self.cache = self.inherited[number].take().unwrap_or_else(|| self.receive(number));
        let Some(last) = block.units.last() else { return self.hub(number) };
        if block.is_checked {
            let needs = self.wide(block.needs + self.cache.unbooked);
            let budget = self.cache.budget;
            let is_short = self.ins().icmp(IntCC::UnsignedLessThan, budget, needs);
            let exit = self.cold_block();
            self.aside(exit, self.cache.clone(), |this| {
                this.exit(Reason::Budget(block.units[0].index))
            });
            self.leave_if(is_short, exit);
        }
        let next = self.likely_next(block);
        let kept = next.dirty;
        for (unit, outlook) in block.units.iter().zip(outlooks(&block.units, next.slots)) {
            self.replaced = outlook.replaced;
            (self.index, self.before, self.stumble) = (unit.index, self.cache.clone(), None);
            if unit.flow() != Flow::Next {
                return self.transfer(unit, block, kept);
            }
            self.operate(unit.inst);
            self.cache.unbooked += 1;
            let tested = self.tested_comparison(last.inst).into_iter().collect();
            self.write_back(self.cache.dirty - outlook.replaced - kept - tested);
            self.make_room(&outlook);
        }
        self.go_to(last.end());
    }

    /// All that the likely successors of `block` start with.
    fn likely_next(&self, block: &Block) -> Held {
        let likely =
            block.edges.iter().filter(|edge| edge.chance > LIKELY).map(|edge| self.plan[edge.to]);
        likely.fold(Held::default(), |all, it| Held {
            slots: all.slots | it.slots,
            dirty: all.dirty | it.dirty,
        })
    }

    /// Writes any instruction but a branch or jump.
    fn operate(&mut self, inst: Inst) {
        if inst.op.access_size().is_some() {
            self.access(inst);
        } else if inst.op != Op::Sync && !self.integer_operation(inst) {
            self.float_operation(inst);
        }
    }

    /// Gives the current unit up to the interpreter if `condition` holds.
    fn guard(&mut self, condition: Value) -> ir::Inst {
        let exit = self.stumble();
        self.leave_if(condition, exit)
    }

    fn stumble(&mut self) -> ir::Block {
        self.stumble.unwrap_or_else(|| {
            let exit = self.cold_block();
            self.aside(exit, self.before.clone(), |this| this.exit(Reason::Stumbled(this.index)));
            *self.stumble.insert(exit)
        })
    }

    fn leave_if(&mut self, condition: Value, exit: ir::Block) -> ir::Inst {
        let rest = self.new_block();
        let branch = self.branch_on(condition, exit, rest, exit);
        self.switch_to(rest);
        branch
    }

    fn exit(&mut self, reason: Reason) {
        for slot in self.cache.dirty.iter() {
            let value = self.cache.value(slot).expect("a dirty slot has a value");
            let value = self.recompute(value);
            self.store_state(slot.offset(), value);
        }
        let number = self.word(self.exits.len() as u32);
        self.exits.push(Exit { reason, unbooked: self.cache.unbooked });
        let (finish, arguments) = (self.finish, [self.cache.budget, number].map(BlockArg::Value));
        self.ins().jump(finish, &arguments);
    }
}
