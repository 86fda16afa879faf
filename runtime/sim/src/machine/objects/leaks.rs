//! Finds the blocks that are lost at the end of a run: those that no chain of pointers leads to from
//! static data or, if the program called `exit`, from the variables of the calls in progress.
//!
//! Any word that holds an address in a block counts as a pointer, since a tag can be lost.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Kind, MemoryFinding, Mistake, Object, Origin, Tracker};
use crate::isa::register::SP;
use crate::layout::{self, PAGE_SIZE};
use crate::machine::Simulator;
use crate::machine::check::MAX_FINDINGS;

impl Tracker {
    /// The live block that `address` is in, or just past.
    fn block_at(&self, address: u32) -> Option<Object> {
        let object = self.state.objects.object(self.state.heap.plot_at(address)?.1.tag)?;
        (object.end.is_none() && address.wrapping_sub(object.start) <= object.size)
            .then_some(object)
    }
}

impl Simulator {
    pub(super) fn find_leaks(&mut self) {
        let Some((tracker, _)) = self.tracker.as_deref() else { return };
        if !tracker.state.plan.kinds.contains(&Kind::Leak) {
            return;
        }
        let reached = self.reached_blocks(tracker);
        let mut lost = BTreeMap::<_, (u32, u64)>::new();
        for object in tracker.state.heap.tags().filter_map(|tag| tracker.state.objects.object(tag))
        {
            if let Object { origin: Origin::Heap(_, blame), end: None, size: 1.., .. } = object
                && !reached.contains(&object.start)
            {
                let (blocks, bytes) = lost.entry(blame).or_default();
                (*blocks, *bytes) = (*blocks + 1, *bytes + u64::from(object.size));
            }
        }
        let findings = lost.into_iter().take(MAX_FINDINGS).map(|(blame, (blocks, bytes))| {
            let mistake = Mistake::Leak { blocks, bytes };
            MemoryFinding { mistake, blame, offset: None, calls: Vec::new() }
        });
        self.tracked().state.findings.extend(findings);
    }

    /// The starts of the blocks that can be reached.
    fn reached_blocks(&self, tracker: &Tracker) -> FxHashSet<u32> {
        let (heap, registers) = (&tracker.state.heap, &self.cpu.registers.integer);
        let is_running = !tracker.state.is_finished;
        let stack = if is_running { registers[SP] } else { layout::STACK_END };
        let is_root = |address: u32| {
            !(layout::DATA_END..stack).contains(&address)
                && !(heap.span.contains(&address)
                    && (heap.plot_at(address).is_some() || heap.is_gap(address)))
        };
        let mut waiting: Vec<u32> = registers.real().into_iter().filter(|_| is_running).collect();
        for (number, _) in self.cpu.memory.pages() {
            let start = (number * PAGE_SIZE) as u32;
            let found = self.pointers_in(tracker, start..start.saturating_add(PAGE_SIZE as u32));
            waiting.extend(found.filter(|&(at, _)| is_root(at)).map(|(_, value)| value));
        }
        let mut reached = FxHashSet::default();
        while let Some(address) = waiting.pop() {
            if let Some(Object { start, size, .. }) = tracker.block_at(address)
                && reached.insert(start)
            {
                waiting.extend(self.pointers_in(tracker, start..start + size).map(|it| it.1));
            }
        }
        reached
    }

    /// The words in `range` that hold an address in the heap, each with its own address.
    fn pointers_in(
        &self,
        tracker: &Tracker,
        range: Range<u32>,
    ) -> impl Iterator<Item = (u32, u32)> {
        range.step_by(4).filter_map(move |address| {
            let (number, offset) = layout::split(address);
            let value = u32::from_le_bytes(*self.cpu.memory.page(number)?[offset..].first_chunk()?);
            (tracker.state.heap.span.contains(&value) && tracker.memory.get(address).unset() == 0)
                .then_some((address, value))
        })
    }
}
