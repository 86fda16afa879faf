//! Allocates arrays, and frees them by conservative mark and sweep.
//!
//! Arrays are plain integers to a program, so any word that points into an array keeps it alive.
//! Nothing moves. A collection runs once as much has been allocated as the last one had to scan,
//! which keeps its cost in proportion to the program's own work.

use std::collections::BTreeSet;

use crate::memory::{Memory, Region};
use crate::stop::{Result, error};

const MAX_LENGTH: i32 = 1 << 28;
/// Holds the length, and keeps the elements aligned to 8.
const HEADER: u32 = 8;
/// At least this many bytes are allocated between two collections.
const MIN_BUDGET: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Block {
    start: u32,
    end: u32,
}

#[derive(Default)]
pub struct Arrays {
    blocks: Vec<Block>,
    /// The size and address of each free space between blocks.
    gaps: BTreeSet<(u32, u32)>,
    allocated: u64,
    scanned: u64,
}

impl Arrays {
    /// Makes an array of zeros. `roots` are all the values outside `memory`.
    pub fn allocate(
        &mut self,
        memory: &mut Memory,
        length: i32,
        roots: [&[u64]; 2],
    ) -> Result<u32> {
        if length < 0 {
            return error("negative array length");
        } else if length > MAX_LENGTH {
            return error("out of memory");
        }
        let size = HEADER + (length as u32 * 4).next_multiple_of(8);
        self.allocated += u64::from(size);
        let due = self.allocated > self.scanned.max(MIN_BUDGET);
        let start = match (!due).then(|| self.find_space(memory, size)) {
            Some(Ok(start)) => start,
            _ => {
                self.collect(memory, roots);
                self.find_space(memory, size)?
            }
        };
        self.blocks.push(Block { start, end: start + size });
        memory.make_array(start + HEADER, length as u32);
        Ok(start + HEADER)
    }

    fn find_space(&mut self, memory: &mut Memory, size: u32) -> Result<u32> {
        let Some(&(room, start)) = self.gaps.range((size, 0)..).next() else {
            return memory.grow(Region::Arrays, size.into(), 8);
        };
        self.gaps.remove(&(room, start));
        if room > size {
            self.gaps.insert((room - size, start + size));
        }
        memory.bytes_mut(start, size, 8)?.fill(0);
        Ok(start)
    }

    fn collect(&mut self, memory: &mut Memory, roots: [&[u64]; 2]) {
        self.blocks.sort_unstable();
        let mut marks = self.mark(memory, roots).into_iter();
        let mut end = Region::Arrays.base();
        self.gaps.clear();
        self.blocks.retain(|block| {
            if marks.next() == Some(false) {
                memory.forget_array(block.start + HEADER);
                return false;
            }
            if block.start > end {
                self.gaps.insert((block.start - end, end));
            }
            end = block.end;
            true
        });
        memory.shrink(end);
        self.allocated = 0;
    }

    /// Which of the sorted blocks can be reached.
    fn mark(&mut self, memory: &Memory, roots: [&[u64]; 2]) -> Vec<bool> {
        let blocks = &self.blocks;
        let mut marks = vec![false; blocks.len()];
        let mut pending = vec![memory.region(Region::Static), memory.region(Region::Stack)];
        let (base, end) = (Region::Arrays.base(), memory.end(Region::Arrays));
        let mut scanned = 0;
        let mut visit = |word: u32, pending: &mut Vec<_>| {
            scanned += 4;
            if word <= base || word > end {
                return;
            }
            // A pointer just past an array's end still belongs to it.
            let index = blocks.partition_point(|block| block.end < word);
            if blocks.get(index).is_some_and(|block| block.start < word) && !marks[index] {
                marks[index] = true;
                let Block { start, end } = blocks[index];
                pending.push(
                    &memory.region(Region::Arrays)[(start - base) as usize..(end - base) as usize],
                );
            }
        };
        for &cell in roots.into_iter().flatten() {
            visit(cell as u32, &mut pending);
        }
        while let Some(bytes) = pending.pop() {
            for &word in bytes.as_chunks().0 {
                visit(u32::from_le_bytes(word), &mut pending);
            }
        }
        self.scanned = scanned;
        marks
    }
}
