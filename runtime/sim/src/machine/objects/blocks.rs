//! The requests that allocate, resize and release blocks of the heap.

use std::ops::Range;

use super::heap::{ALIGNMENT, MARGIN, Plot};
use super::requests::{Argument, NULL};
use super::shadow::Tag;
use super::{End, Family, Mistake, Object, Origin, Release};
use crate::machine::Simulator;
use crate::machine::fault::Stop;

/// No object is larger than this, nor aligned to more.
pub const LARGEST: u32 = 1 << 30;
/// The heap grows by at least this.
const GROWTH: u32 = 1 << 14;

impl Simulator {
    /// A block of `size` bytes, which could grow by `spare` where it is.
    pub(super) fn allocate_block(
        &mut self,
        size: u32,
        spare: u32,
        alignment: u32,
        family: Family,
    ) -> Result<Argument, Stop> {
        if size.max(alignment) > LARGEST {
            return Ok(NULL);
        }
        let alignment = alignment.next_power_of_two().max(ALIGNMENT);
        let room = (size + spare).next_multiple_of(ALIGNMENT) + 2 * MARGIN + alignment - ALIGNMENT;
        let plot = loop {
            if let Some(plot) = self.tracked().state.heap.take(room) {
                break plot;
            }
            let size = room.max(GROWTH) + ALIGNMENT;
            let start = self.grow_heap(size)?;
            let fresh = start.next_multiple_of(ALIGNMENT)..(start + size) / ALIGNMENT * ALIGNMENT;
            self.tracked().state.heap.extend(fresh);
        };
        let start = (plot + MARGIN).next_multiple_of(alignment);
        let tag = self.settle_block(start, size, family, plot..plot + room);
        self.unset(tag);
        Ok((start, tag))
    }

    fn settle_block(&mut self, start: u32, size: u32, family: Family, plot: Range<u32>) -> Tag {
        let (origin, tracker) = (Origin::Heap(family, self.blame()), self.tracked());
        let tag = tracker.add_object(start, size, origin);
        tracker.state.heap.settle(plot.start, Plot { end: plot.end, tag });
        tag
    }

    /// Ends the life of the block that a pointer is the start of, and gives it.
    pub(super) fn end_block(
        &mut self,
        (address, tag): Argument,
        family: Family,
    ) -> Result<Option<Object>, Stop> {
        let (blame, tracker) = (self.blame(), self.tracked());
        let tag = tracker.owner(address, tag);
        match tracker.state.objects.object(tag) {
            Some(block @ Object { start, origin: Origin::Heap(made_by, _), end: None, .. })
                if start == address =>
            {
                tracker.state.objects.end(tag, End::Freed(blame));
                if made_by != family {
                    self.report(Mistake::BadRelease(Release { address, family }, Some(block)));
                }
                Ok(Some(block))
            }
            other => {
                let mistake = Mistake::BadRelease(Release { address, family }, other);
                self.refuse(mistake, "invalid free").map(|()| None)
            }
        }
    }

    /// The result is a new object even where the block stays, so the old pointer is always stale.
    pub(super) fn resize(&mut self, pointer: Argument, size: u32) -> Result<Argument, Stop> {
        if size > LARGEST {
            return Ok(NULL);
        }
        let Some(old) = self.end_block(pointer, Family::Malloc)? else { return Ok(NULL) };
        let Some((plot, Plot { end, .. })) = self.tracked().state.heap.plot_at(old.start) else {
            return Ok(NULL);
        };
        let kept = old.size.min(size);
        let room = end - MARGIN - old.start;
        if size <= room && size >= room / 4 {
            let tag = self.settle_block(old.start, size, Family::Malloc, plot..end);
            let added = (old.start + kept).next_multiple_of(4);
            self.unset_bytes(added, (old.start + size).saturating_sub(added), tag);
            return Ok((old.start, tag));
        }
        // A block that grows little by little must not be copied each time.
        let new = self.allocate_block(size, kept / 4, ALIGNMENT, Family::Malloc)?;
        let mut tracker = self.tracker.take();
        let checker = self.checker.take();
        let copied =
            self.load_bytes(old.start, kept, None).and_then(|it| self.store_bytes(new.0, &it));
        if let Some((tracker, _)) = tracker.as_deref_mut() {
            for offset in (0..kept).step_by(4) {
                *tracker.memory.touch(new.0 + offset) = tracker.memory.get(old.start + offset);
            }
            tracker.state.heap.release(old.start);
        }
        (self.tracker, self.checker) = (tracker, checker);
        copied.map(|()| new)
    }
}
