//! The program's registers as values of the IR. See [`plan`](crate::plan).

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value};
use hirc_sim::accelerate::register::{GP, ZERO};
use hirc_sim::accelerate::{GLOBAL_POINTER, SINK};

use super::Emitter;
use crate::graph::Block;
use crate::plan::{Held, Outlook, ROOM};
use crate::slot::{Slot, Slots};

/// What is known at one point of the function. A slot that is not here is right in memory, unless the
/// cache has its pair or its halves. It never has both of those.
#[derive(Clone)]
pub struct Cache {
    values: [Option<Value>; Slot::COUNT],
    /// The slots that have a value, and those of them that memory is behind on.
    slots: Slots,
    pub dirty: Slots,
    pub budget: Value,
    /// The steps that have run but are not yet taken off the budget.
    pub unbooked: u32,
    /// The numbers of the windows that are open.
    pub windows: Vec<usize>,
    /// The floating-point flag that was set last, and the condition that it was set to.
    pub flag: Option<(u8, Value)>,
}

impl Cache {
    pub fn new(budget: Value) -> Cache {
        let (slots, dirty, windows) = Default::default();
        Cache {
            values: [None; Slot::COUNT],
            slots,
            dirty,
            budget,
            unbooked: 0,
            windows,
            flag: None,
        }
    }

    pub fn value(&self, slot: Slot) -> Option<Value> {
        self.values[slot.index()]
    }

    /// Gives a slot a value, and leaves it as dirty or clean as it is.
    pub fn put(&mut self, slot: Slot, value: Value) {
        self.values[slot.index()] = Some(value);
        self.slots |= slot.into();
    }

    /// Drops a slot, and returns whether it was dirty.
    fn remove(&mut self, slot: Slot) -> bool {
        let was_dirty = self.dirty.contains(slot);
        (self.values[slot.index()], self.dirty) = (None, self.dirty - slot.into());
        self.slots = self.slots - slot.into();
        was_dirty
    }
}

impl Emitter<'_> {
    pub(super) fn integer(&mut self, number: u8) -> Value {
        match number {
            ZERO | SINK => self.word(0),
            GP if self.assumptions.is_gp_fixed => self.word(GLOBAL_POINTER),
            _ => self.get(Slot::integer(number)),
        }
    }

    pub(super) fn set_integer(&mut self, number: u8, value: Value) {
        if number != ZERO && number != SINK {
            self.set(Slot::integer(number), value);
        }
    }

    /// Like [`set`](Self::set), this stores nothing, so the cache from before the unit stays true.
    pub(super) fn get(&mut self, slot: Slot) -> Value {
        if let Some(value) = self.cache.value(slot) {
            return value;
        } else if let Some(half) = self.half_of_pair(slot) {
            return half;
        }
        let halves =
            slot.halves().filter(|it| it.iter().any(|&half| self.cache.value(half).is_some()));
        let value = match halves {
            None => self.load_state(slot.ty(), slot.offset()),
            Some(halves) => {
                let [low, high] = halves.map(|half| {
                    let value = self.get(half);
                    if self.cache.remove(half) {
                        self.cache.dirty |= slot.into();
                    }
                    let bits = self.cast(I32, value);
                    self.ins().uextend(I64, bits)
                });
                let high = self.ins().ishl_imm(high, 32);
                let bits = self.ins().bor(low, high);
                self.cast(slot.ty(), bits)
            }
        };
        self.cache.put(slot, value);
        value
    }

    /// The value of a half, if the cache has its pair.
    fn half_of_pair(&mut self, half: Slot) -> Option<Value> {
        let pair = half.pair()?;
        let mut bits = self.cast(I64, self.cache.value(pair)?);
        if half.offset() != pair.offset() {
            bits = self.ins().ushr_imm(bits, 32);
        }
        let bits = self.ins().ireduce(I32, bits);
        Some(self.cast(half.ty(), bits))
    }

    pub(super) fn set(&mut self, slot: Slot, value: Value) {
        self.split_pair_of(slot);
        slot.halves().into_iter().flatten().for_each(|half| _ = self.cache.remove(half));
        self.cache.put(slot, value);
        self.cache.dirty |= slot.into();
    }

    /// If the cache has the pair that `half` is part of, it gets the two halves instead.
    fn split_pair_of(&mut self, half: Slot) {
        let Some(pair) = half.pair().filter(|&pair| self.cache.value(pair).is_some()) else {
            return;
        };
        if self.cache.dirty.contains(pair) {
            for half in pair.halves().into_iter().flatten() {
                let value = self.get(half);
                self.cache.put(half, value);
                self.cache.dirty |= half.into();
            }
        }
        self.cache.remove(pair);
    }

    /// Brings memory up to date on `slots`, which are dirty.
    pub(super) fn write_back(&mut self, slots: Slots) {
        for slot in slots.iter() {
            let value = self.cache.value(slot).expect("a dirty slot has a value");
            self.store_state(slot.offset(), value);
        }
        self.cache.dirty = self.cache.dirty - slots;
    }

    /// Makes room in the host's registers, by dropping the slots that are needed last. Left to itself,
    /// Cranelift would spill those that are needed most, such as the budget.
    pub(super) fn make_room(&mut self, outlook: &Outlook) {
        let mut room = ROOM;
        let mut dropped = Slots::default();
        for slot in self.cache.slots.iter() {
            if self.cache.value(slot).is_some_and(|value| self.constant(value).is_none()) {
                dropped |= slot.into();
            }
        }
        for wanted in outlook.reads.iter().copied().chain([self.cache.dirty]) {
            let pairs = wanted.iter().filter_map(Slot::pair).collect();
            let halves = wanted.iter().filter_map(Slot::halves).flatten().collect();
            for slot in ((wanted | pairs | halves) & dropped).iter() {
                let room = &mut room[usize::from(slot.ty().is_float())];
                if *room > 0 {
                    (*room, dropped) = (*room - 1, dropped - slot.into());
                }
            }
        }
        self.write_back(self.cache.dirty & dropped);
        dropped.iter().for_each(|slot| _ = self.cache.remove(slot));
    }

    /// Brings the budget to what the join `block` expects.
    pub(super) fn book_steps(&mut self, block: usize) {
        let unbooked = self.graph.blocks[block].unbooked;
        if self.cache.unbooked != unbooked {
            let change = self.wide(i64::from(self.cache.unbooked) - i64::from(unbooked));
            let budget = self.cache.budget;
            (self.cache.budget, self.cache.unbooked) = (self.ins().isub(budget, change), unbooked);
        }
    }

    /// Does that ahead of a branch, for its likeliest target.
    pub(super) fn book_steps_early(&mut self, block: &Block) {
        if let Some(edge) = block.edges.first().filter(|edge| self.graph.blocks[edge.to].is_join) {
            self.book_steps(edge.to);
        }
    }

    /// Jumps to one of the graph's blocks, with the cache that is planned for it.
    pub(super) fn enter(&mut self, block: usize) {
        self.enter_with(block, None);
    }

    /// The same with one more argument, as a hub has.
    pub(super) fn enter_with(&mut self, block: usize, extra: Option<Value>) {
        let (Held { slots, dirty }, label) = (self.plan[block], self.labels[block]);
        let mut arguments = Vec::new();
        if self.graph.blocks[block].is_join {
            self.book_steps(block);
            arguments.push(self.cache.budget);
            arguments.extend(slots.iter().map(|slot| self.get(slot)));
            self.write_back(self.cache.dirty - dirty);
        } else {
            self.write_back(self.cache.dirty - dirty);
            for slot in (self.cache.slots - slots).iter() {
                if self.cache.value(slot).is_some_and(|value| self.constant(value).is_none()) {
                    self.cache.remove(slot);
                }
            }
            self.inherited[block] = Some(self.cache.clone());
        }
        let arguments: Vec<_> = arguments.into_iter().chain(extra).map(BlockArg::Value).collect();
        self.ins().jump(label, &arguments);
    }

    /// Gives a join its parameters, and returns the cache that they make.
    pub(super) fn receive(&mut self, block: usize) -> Cache {
        let (dfg, label, held) = (&mut self.cursor.func.dfg, self.labels[block], self.plan[block]);
        let mut cache = Cache::new(dfg.append_block_param(label, I64));
        held.slots
            .iter()
            .for_each(|slot| cache.put(slot, dfg.append_block_param(label, slot.ty())));
        (cache.dirty, cache.unbooked) = (held.dirty, self.graph.blocks[block].unbooked);
        cache
    }
}
