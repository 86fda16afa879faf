//! The translations that a run has, and the table that leads into them.

use hirc_sim::accelerate::Core;
use rustc_hash::FxHashSet;

use crate::emit::Exit;
use crate::execute::Routine;

/// Each region is a mapping of its own, and systems limit those.
const MAX_REGIONS: usize = 8192;
/// A word of the table of entries has a region's id above the number of one of its entries.
const NUMBER_BITS: u32 = 16;

/// It is never 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RegionId(u16);

impl RegionId {
    /// The word that the table has for the region's first entry.
    pub fn first_entry(self) -> u32 {
        u32::from(self.0) << NUMBER_BITS
    }
}

/// A place at which a region can be started.
#[derive(Clone, Copy)]
pub struct Entry {
    pub index: u32,
    /// The budget must be at least this.
    pub needs: u32,
}

pub struct Region {
    /// Where its units start, in order.
    pub indices: Vec<u32>,
    pub routine: Routine,
    pub entries: Vec<Entry>,
    pub exits: Vec<Exit>,
}

impl Region {
    fn size(&self) -> usize {
        let tables = size_of_val(&self.indices[..]) + size_of_val(&self.entries[..]);
        self.routine.size() + tables + size_of_val(&self.exits[..])
    }
}

pub struct Regions {
    /// By id.
    all: Vec<Option<Region>>,
    /// For each instruction, the id of the region with a unit that starts there, or 0.
    owners: Vec<u16>,
    /// For each instruction, its region and number as an entry, or 0.
    table: Vec<u32>,
    /// The loads and stores that must not share a look at the page table, as that has often failed.
    wary: FxHashSet<u32>,
    size: usize,
}

impl Regions {
    pub const BYTES_PER_INSTRUCTION: usize = size_of::<u16>() + size_of::<u32>();

    pub fn new(text_length: u32) -> Regions {
        let (owners, table) = (vec![0; text_length as usize], vec![0; text_length as usize]);
        Regions { all: vec![None], owners, table, wary: FxHashSet::default(), size: 0 }
    }

    /// The bytes that the regions take.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn table(&self) -> &[u32] {
        &self.table
    }

    /// The region that can be started at `index`, and the number of that entry.
    #[inline]
    pub fn entry(&self, index: u32) -> Option<(&Region, u32)> {
        let word = *self.table.get(index as usize)?;
        Some((self.all[(word >> NUMBER_BITS) as usize].as_ref()?, word % (1 << NUMBER_BITS)))
    }

    pub fn owner(&self, index: u32) -> Option<RegionId> {
        self.owners.get(index as usize).filter(|&&id| id != 0).map(|&id| RegionId(id))
    }

    pub fn indices(&self, id: RegionId) -> &[u32] {
        self.all[usize::from(id.0)].as_ref().map_or(&[], |region| &region.indices)
    }

    pub fn is_wary(&self, index: u32) -> bool {
        self.wary.contains(&index)
    }

    pub fn be_wary(&mut self, index: u32) {
        self.wary.insert(index);
    }

    /// An id that no region has, unless there are too many.
    pub fn free_id(&self) -> Option<RegionId> {
        let is_free = |&id: &usize| self.all.get(id).is_none_or(Option::is_none);
        (1..MAX_REGIONS).find(is_free).map(|id| RegionId(id as u16))
    }

    /// Puts a region in the place of those that have any of its units.
    pub fn insert(&mut self, core: &mut Core, id: RegionId, region: Region) {
        for &index in &region.indices {
            self.remove_at(core, index);
            self.owners[index as usize] = id.0;
        }
        for (word, entry) in (id.first_entry()..).zip(&region.entries) {
            self.table[entry.index as usize] = word;
            core.hand_over(entry.index, true);
        }
        self.size += region.size();
        self.all.resize_with(self.all.len().max(usize::from(id.0) + 1), || None);
        self.all[usize::from(id.0)] = Some(region);
    }

    /// Drops the region with a unit that starts at `index`, if there is one.
    pub fn remove_at(&mut self, core: &mut Core, index: u32) {
        let Some(region) = self.owner(index).and_then(|id| self.all[usize::from(id.0)].take())
        else {
            return;
        };
        region.indices.iter().for_each(|&index| self.owners[index as usize] = 0);
        for entry in &region.entries {
            self.table[entry.index as usize] = 0;
            core.hand_over(entry.index, false);
        }
        self.size -= region.size();
    }
}
