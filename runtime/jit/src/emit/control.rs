//! Branches, jumps, calls and returns.

use std::mem::offset_of;

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use hirc_sim::accelerate::register::{RA, SP, ZERO};
use hirc_sim::accelerate::{Frame, Inst, Op, TEXT};

use super::values::CHECKED;
use super::{Emitter, Reason};
use crate::execute::State;
use crate::graph::{Block, JUMP_HUB};
use crate::profile::Jump;
use crate::slot::{Slot, Slots};
use crate::unit::{Flow, Unit};

const FRAME: i32 = size_of::<Frame>() as i32;
const RETURN_ADDRESS: i32 = offset_of!(Frame, return_address) as i32;
const STACK_POINTER: i32 = offset_of!(Frame, sp) as i32;

fn address_of(index: u32) -> u32 {
    TEXT + 4 * index
}

impl Emitter<'_> {
    /// Writes the unit that ends `block`. The slots of `kept` are best left unstored.
    pub(super) fn transfer(&mut self, unit: &Unit, block: &Block, kept: Slots) {
        match unit.flow() {
            Flow::Branch(target) => self.branch(unit, target, block, kept),
            Flow::Jump(target) => {
                self.call_or_jump(unit);
                self.jump_to(unit, target);
            }
            _ if unit.inst.op == Op::Jr && !block.is_return => self.switch(unit, block),
            _ => self.call_or_return(unit, block, kept),
        }
    }

    pub(super) fn go_to(&mut self, index: u32) {
        match self.graph.block_at(index) {
            Some(block) => self.enter(block),
            None => self.exit(Reason::Left { from: self.index, to: index }),
        }
    }

    fn jump_to(&mut self, unit: &Unit, target: u32) {
        self.count(Some(unit.end()), Some(target));
        self.go_to(target);
    }

    fn count(&mut self, from: Option<u32>, to: Option<u32>) {
        self.count_times(from, to, |this| this.wide(1));
    }

    /// Notes a jump for the profile, if there is one.
    pub(super) fn count_times(
        &mut self,
        from: Option<u32>,
        to: Option<u32>,
        times: impl FnOnce(&mut Self) -> Value,
    ) {
        let Some(counts) = &mut self.counts else { return };
        let Some(counter) = counts.counter(Jump { from, to }) else {
            self.is_out_of_counters = true;
            return;
        };
        let offset = offset_of!(State, counters) + counter * size_of::<u64>();
        let (times, old) = (times(self), self.load_state(I64, offset));
        let new = self.ins().iadd(old, times);
        self.store_state(offset, new);
    }

    /// Writes the delay slot. After it the unit can no longer be given up.
    fn finish_unit(&mut self, unit: &Unit) {
        unit.delay_slot.inspect(|&inst| self.operate(inst));
        self.cache.unbooked += unit.steps();
    }

    /// The slot that holds the 1 or 0 of a comparison, if that is all that the branch `inst` tests.
    pub(super) fn tested_comparison(&self, inst: Inst) -> Option<Slot> {
        let slot = Slot::integer(inst.s);
        let is_test = matches!(inst.op, Op::Beq | Op::Bne) && inst.t == ZERO;
        self.comparison(self.cache.value(slot).filter(|_| is_test)?).map(|_| slot)
    }

    /// A condition, and whether the branch is taken when it holds.
    fn condition(&mut self, inst: Inst) -> (Value, bool) {
        use Op::*;
        if matches!(inst.op, Bc1t | Bc1tl | Bc1f | Bc1fl) {
            return (self.flag(inst.t), matches!(inst.op, Bc1t | Bc1tl));
        }
        let s = self.integer(inst.s);
        let (condition, t) = match inst.op {
            Beq | Beql | Bne | Bnel if inst.t == ZERO => {
                return (self.truth(s), matches!(inst.op, Bne | Bnel));
            }
            Beq | Beql => (IntCC::Equal, inst.t),
            Bne | Bnel => (IntCC::NotEqual, inst.t),
            Blez | Blezl => (IntCC::SignedLessThanOrEqual, ZERO),
            Bgtz | Bgtzl => (IntCC::SignedGreaterThan, ZERO),
            Bltz | Bltzl => (IntCC::SignedLessThan, ZERO),
            _ => (IntCC::SignedGreaterThanOrEqual, ZERO),
        };
        let t = self.integer(t);
        (self.ins().icmp(condition, s, t), true)
    }

    fn branch(&mut self, unit: &Unit, target: u32, block: &Block, kept: Slots) {
        let (condition, is_taken_if_true) = self.condition(unit.inst);
        let is_likely = unit.inst.op.is_likely();
        let mut tested = None;
        if !is_likely {
            self.finish_unit(unit);
            if let Some(fork) = self.fork(unit, target, block) {
                return self.select(unit, target, fork, condition, is_taken_if_true);
            }
            // On each edge the result of the comparison is a constant, so it need not be worked out.
            tested = self.tested_comparison(unit.inst).filter(|&slot| {
                self.cache.value(slot).and_then(|value| self.comparison(value)) == Some(condition)
            });
            self.write_back(self.cache.dirty - kept - tested.into_iter().collect());
            self.book_steps_early(block);
        }
        let arms = [true, false].map(|holds| {
            let is_taken = holds == is_taken_if_true;
            let next = self.graph.block_at(if is_taken { target } else { unit.untaken() });
            let arm = if next.is_some() { self.new_block() } else { self.cold_block() };
            self.aside(arm, self.cache.clone(), |this| {
                if let Some(slot) = tested {
                    let known = this.word(holds.into());
                    this.cache.put(slot, known);
                }
                match (is_taken, is_likely) {
                    (true, true) => this.finish_unit(unit),
                    (false, true) => {
                        this.cache.unbooked += 1;
                        this.count(Some(unit.index + 1), Some(unit.untaken()));
                    }
                    _ => {}
                }
                if is_taken { this.jump_to(unit, target) } else { this.go_to(unit.untaken()) }
            });
            arm
        });
        let is_taken_likelier =
            block.edges.first().is_some_and(|edge| self.graph.start(edge.to) == Some(target));
        self.branch_on(
            condition,
            arms[0],
            arms[1],
            arms[usize::from(is_taken_likelier != is_taken_if_true)],
        );
    }

    /// Writes a unit up to its jump, and notes the call if it is one.
    fn call_or_jump(&mut self, unit: &Unit) {
        if !unit.inst.op.links() {
            return self.finish_unit(unit);
        }
        let (end, sp) = (self.get(Slot::CALLS), self.integer(SP));
        let limit = self.load_state(I64, offset_of!(State, calls_limit));
        let is_full = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, end, limit);
        self.guard(is_full);
        let return_address = self.word(address_of(unit.end()));
        // The frame lies past the end, so it counts for nothing until the end moves.
        self.ins().store(CHECKED, return_address, end, RETURN_ADDRESS);
        self.ins().store(CHECKED, sp, end, STACK_POINTER);
        self.set_integer(if unit.inst.op == Op::Jalr { unit.inst.d } else { RA }, return_address);
        self.move_calls_end(end, FRAME);
        self.finish_unit(unit);
    }

    fn move_calls_end(&mut self, end: Value, bytes: i32) {
        let bytes = self.wide(-bytes);
        let end = self.ins().isub(end, bytes);
        self.set(Slot::CALLS, end);
    }

    /// The index of the instruction at `address`. An unaligned address gives one far outside the text.
    fn index_of(&mut self, address: Value) -> Value {
        let distance = self.offset(address, TEXT.wrapping_neg());
        self.ins().rotr_imm(distance, 2)
    }

    fn guard_in_text(&mut self, index: Value) {
        let is_outside = self.compare_with(
            IntCC::UnsignedGreaterThanOrEqual,
            index,
            self.assumptions.text_length,
        );
        self.guard(is_outside);
    }

    /// The number of this region's entry at `index`, which is in the text, or else a number too large.
    fn entry_number(&mut self, index: Value) -> Value {
        let (table, index) =
            (self.load_state(I64, offset_of!(State, entries)), self.ins().uextend(I64, index));
        let distance = self.ins().ishl_imm(index, 2);
        let address = self.ins().iadd(table, distance);
        let word = self.ins().load(I32, CHECKED, address, 0);
        self.offset(word, self.assumptions.first_entry.wrapping_neg())
    }

    /// A `jalr`, or a `jr` that ends a call: tries the likely targets, and then the hub or the way out.
    fn call_or_return(&mut self, unit: &Unit, block: &Block, kept: Slots) {
        let target = self.integer(unit.inst.s);
        let index = self.index_of(target);
        self.guard_in_text(index);
        if block.is_return {
            let (end, floor) =
                (self.get(Slot::CALLS), self.load_state(I64, offset_of!(State, calls_floor)));
            let is_at_floor = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, floor);
            self.guard(is_at_floor);
            let expected = self.ins().load(I32, CHECKED, end, RETURN_ADDRESS - FRAME);
            let is_elsewhere = self.ins().icmp(IntCC::NotEqual, target, expected);
            self.guard(is_elsewhere);
            self.move_calls_end(end, -FRAME);
        }
        self.call_or_jump(unit);
        self.write_back(self.cache.dirty - kept);
        let mut hub = None;
        for edge in &block.edges {
            let Some(guess) = self.graph.start(edge.to) else {
                hub = Some(edge.to);
                continue;
            };
            let (is_right, arm) = (self.compare_with(IntCC::Equal, index, guess), self.new_block());
            self.aside(arm, self.cache.clone(), |this| this.jump_to(unit, guess));
            self.leave_if(is_right, arm);
        }
        if hub.is_none()
            && !block.edges.is_empty()
            && let Some(rest) = self.cursor.current_block()
        {
            self.cursor.func.layout.set_cold(rest);
        }
        let from = self.word(unit.index);
        self.store_state(offset_of!(State, jump_from), from);
        self.store_state(offset_of!(State, jump_to), index);
        self.count(Some(unit.end()), None);
        match hub {
            Some(hub) => {
                let number = self.entry_number(index);
                self.enter_with(hub, Some(number));
            }
            None => self.exit(Reason::Leapt),
        }
    }

    /// A `jr` that ends no call. It is given up unless its target is in the hub's table.
    fn switch(&mut self, unit: &Unit, block: &Block) {
        if block.edges.is_empty() {
            let exit = self.stumble();
            self.ins().jump(exit, &[]);
            return;
        }
        let target = self.integer(unit.inst.s);
        let index = self.index_of(target);
        self.guard_in_text(index);
        let (number, known) = (self.entry_number(index), self.graph.blocks[JUMP_HUB].edges.len());
        let is_unknown = self.compare_with(IntCC::UnsignedGreaterThanOrEqual, number, known as u32);
        self.guard(is_unknown);
        if self.graph.may_jump_be_return {
            // With no call in progress this looks at `$zero` and `$at` instead, which does no harm.
            let (end, start) =
                (self.get(Slot::CALLS), self.load_state(I64, offset_of!(State, calls_start)));
            let (is_empty, state) = (self.ins().icmp(IntCC::Equal, end, start), self.state);
            let last = self.ins().iadd_imm(end, i64::from(-FRAME));
            let frame = self.ins().select(is_empty, state, last);
            let expected = self.ins().load(I32, CHECKED, frame, RETURN_ADDRESS);
            let is_return = self.ins().icmp(IntCC::Equal, target, expected);
            self.guard(is_return);
        }
        self.finish_unit(unit);
        self.count(Some(unit.end()), None);
        self.enter_with(JUMP_HUB, Some(number));
    }

    /// Writes a block that jumps to the entry whose number it is given.
    pub(super) fn hub(&mut self, hub: usize) {
        let (graph, otherwise) = (self.graph, self.cold_block());
        let number = self.cursor.func.dfg.append_block_param(self.labels[hub], I32);
        self.aside(otherwise, self.cache.clone(), |this| this.exit(Reason::Leapt));
        let mut arms = vec![otherwise; graph.blocks.len()];
        for edge in &graph.blocks[hub].edges {
            arms[edge.to] = self.new_block();
            self.aside(arms[edge.to], self.cache.clone(), |this| {
                this.count(None, graph.start(edge.to));
                this.enter(edge.to);
            });
        }
        let mut table: Vec<_> = graph.entries.iter().map(|&entry| arms[entry]).collect();
        while table.pop_if(|arm| *arm == otherwise).is_some() {}
        self.jump_by_table(number, &table, otherwise);
    }
}
