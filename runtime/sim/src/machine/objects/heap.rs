//! Where the blocks of the heap go. The lists are kept outside the program's memory, so that no
//! mistake of the program can damage them.
//!
//! A pointer may lose its tag, for example by being copied byte by byte. For its sake each block has a
//! margin on both sides, and a freed block's place is left empty for a while.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

use super::shadow::Tag;

pub const ALIGNMENT: u32 = 8;
pub const MARGIN: u32 = 8;
/// How many bytes of freed blocks wait to be used again. More would find little, and take memory.
const RESTING_BYTES: u32 = 1 << 20;

/// A block with its margins.
#[derive(Clone, Copy)]
pub struct Plot {
    pub end: u32,
    pub tag: Tag,
}

#[derive(Clone, Default)]
pub struct Heap {
    /// From its lowest address to its highest. Memory that others got from `sbrk` may lie between.
    pub span: Range<u32>,
    /// By their starts.
    plots: BTreeMap<u32, Plot>,
    /// The starts of the plots of freed blocks, oldest first.
    resting: VecDeque<u32>,
    resting_bytes: u32,
    /// The free ranges, as the end for each start, and again as sizes and starts.
    gaps: BTreeMap<u32, u32>,
    gaps_by_size: BTreeSet<(u32, u32)>,
}

impl Heap {
    /// Takes in fresh memory.
    pub fn extend(&mut self, fresh: Range<u32>) {
        self.span = if self.span.is_empty() { fresh.start } else { self.span.start }..fresh.end;
        self.add_gap(fresh);
    }

    /// The start of `size` free bytes, from the smallest gap that has them.
    pub fn take(&mut self, size: u32) -> Option<u32> {
        let &(room, start) = self.gaps_by_size.range((size, 0)..).next()?;
        self.remove_gap(start..start + room);
        if room > size {
            self.add_gap(start + size..start + room);
        }
        Some(start)
    }

    pub fn settle(&mut self, start: u32, plot: Plot) {
        self.plots.insert(start, plot);
    }

    /// The plot that holds `address`, with its start.
    pub fn plot_at(&self, address: u32) -> Option<(u32, Plot)> {
        let (&start, &plot) = self.plots.range(..=address).next_back()?;
        (address < plot.end).then_some((start, plot))
    }

    pub fn is_gap(&self, address: u32) -> bool {
        self.gaps.range(..=address).next_back().is_some_and(|(_, &end)| address < end)
    }

    /// Gives up the plot that holds `address`.
    pub fn release(&mut self, address: u32) {
        let Some((start, plot)) = self.plot_at(address) else { return };
        self.resting.push_back(start);
        self.resting_bytes += plot.end - start;
        while self.resting_bytes > RESTING_BYTES
            && let Some(start) = self.resting.pop_front()
            && let Some(plot) = self.plots.remove(&start)
        {
            self.resting_bytes -= plot.end - start;
            self.add_gap(start..plot.end);
        }
    }

    fn add_gap(&mut self, Range { mut start, mut end }: Range<u32>) {
        if let Some((&before, _)) = self.gaps.range(..start).next_back().filter(|it| *it.1 == start)
        {
            self.remove_gap(before..start);
            start = before;
        }
        if let Some(&after) = self.gaps.get(&end) {
            self.remove_gap(end..after);
            end = after;
        }
        self.gaps.insert(start, end);
        self.gaps_by_size.insert((end - start, start));
    }

    fn remove_gap(&mut self, gap: Range<u32>) {
        self.gaps.remove(&gap.start);
        self.gaps_by_size.remove(&(gap.end - gap.start, gap.start));
    }

    /// The tags of the blocks, live or resting, in order of address.
    pub fn tags(&self) -> impl Iterator<Item = Tag> {
        self.plots.values().map(|plot| plot.tag)
    }

    /// Roughly the bytes that it takes.
    pub fn size(&self) -> usize {
        2 * size_of::<(u32, Plot)>() * (self.plots.len() + self.gaps.len())
    }
}
