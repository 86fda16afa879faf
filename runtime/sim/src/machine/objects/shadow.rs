//! What is known about each word besides its value.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::layout::{self, PAGE_BITS, PAGE_SIZE};

/// Names an object: an index into the [table](super::table).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(pub u32);

impl Tag {
    pub const NONE: Tag = Tag(0);
    /// The distance between two objects. Added to a pointer into one, it leads to the other.
    pub const DISTANCE: Tag = Tag(1);
}

/// A word's unset bits, and a tag. If any bit is unset, the tag is that of the object which it was
/// never set in. Otherwise it is that of the object which the word points into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shadow(u64);

impl Shadow {
    /// A number, or a pointer that nothing is known of.
    pub const PLAIN: Shadow = Shadow(0);

    #[inline(always)]
    pub fn pointer(tag: Tag) -> Shadow {
        Shadow(u64::from(tag.0) << 32)
    }

    /// A word that is no pointer, and has these bits unset.
    #[inline(always)]
    pub fn unset_in(tag: Tag, bits: u32) -> Shadow {
        if bits == 0 { Shadow::PLAIN } else { Shadow(u64::from(tag.0) << 32 | u64::from(bits)) }
    }

    #[inline(always)]
    pub fn unset(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        Tag((self.0 >> 32) as u32)
    }

    /// The shadow after the word's bits have been moved or masked.
    #[inline(always)]
    pub fn map(self, change: impl FnOnce(u32) -> u32) -> Shadow {
        Shadow::unset_in(self.tag(), change(self.unset()))
    }

    /// The shadow after the bits of `mask` have been replaced by those of `new`.
    #[inline(always)]
    pub fn merge(self, new: Shadow, mask: u32) -> Shadow {
        let added = new.unset() & mask;
        let tag = if added == 0 { self.tag() } else { new.tag() };
        Shadow::unset_in(tag, self.unset() & !mask | added)
    }
}

const WORDS: usize = PAGE_SIZE / 4;
const PAGES: usize = 1 << (32 - PAGE_BITS);

type Page = [Shadow; WORDS];

/// A shadow for each word of memory. Like memory itself, a page exists only once it is used.
pub struct Memory {
    table: Box<[Option<Box<Page>>; PAGES]>,
    present: Vec<usize>,
    /// What each word of a missing page stands for, unless it is plain. So a huge block is cheap to mark.
    blanks: BTreeMap<usize, Shadow>,
}

pub struct Saved {
    pages: BTreeMap<usize, Rc<[Shadow]>>,
    blanks: BTreeMap<usize, Shadow>,
}

impl Saved {
    /// A page that several share is divided among them.
    pub fn size(&self) -> usize {
        self.pages.values().map(|page| size_of::<Page>() / Rc::strong_count(page)).sum()
    }
}

impl Default for Memory {
    fn default() -> Self {
        let table = vec![None; PAGES].try_into().expect("there is one for each page");
        Memory { table, present: Vec::new(), blanks: BTreeMap::new() }
    }
}

impl Memory {
    /// The shadow of the word that holds `address`, if its page exists.
    #[inline(always)]
    pub fn word(&mut self, address: u32) -> Option<&mut Shadow> {
        let (number, offset) = layout::split(address);
        Some(&mut self.table[number].as_mut()?[offset / 4])
    }

    pub fn get(&self, address: u32) -> Shadow {
        let (number, offset) = layout::split(address);
        let blank = || self.blanks.get(&number).copied().unwrap_or(Shadow::PLAIN);
        self.table[number].as_ref().map_or_else(blank, |page| page[offset / 4])
    }

    /// The shadow of the word that holds `address`. Its page is made if need be.
    pub fn touch(&mut self, address: u32) -> &mut Shadow {
        let (number, offset) = layout::split(address);
        &mut self.page(number)[offset / 4]
    }

    fn page(&mut self, number: usize) -> &mut Page {
        self.table[number].get_or_insert_with(|| {
            self.present.push(number);
            let blank = self.blanks.remove(&number).unwrap_or(Shadow::PLAIN);
            vec![blank; WORDS].try_into().expect("there is one for each word")
        })
    }

    /// Gives the same shadow to each word that holds some of these bytes.
    pub fn fill(&mut self, address: u32, size: u32, shadow: Shadow) {
        let end = (u64::from(address) + u64::from(size)).div_ceil(4) as usize;
        let (mut word, end) = (address as usize / 4, end.min(PAGES * WORDS));
        while word < end {
            let (number, first) = (word / WORDS, word % WORDS);
            let count = (end - word).min(WORDS - first);
            if count == WORDS && self.table[number].is_none() {
                self.blanks.insert(number, shadow);
            } else {
                self.page(number)[first..][..count].fill(shadow);
            }
            word += count;
        }
    }

    /// Notes that one byte has been set.
    pub fn set_byte(&mut self, address: u32) {
        let word = self.touch(address);
        *word = word.merge(Shadow::PLAIN, 0xff << (address % 4 * 8));
    }

    /// Every shadow that there is, in no order.
    pub fn shadows(&self) -> impl Iterator<Item = Shadow> {
        self.pages().flat_map(|(_, page)| page).chain(self.blanks.values()).copied()
    }

    fn pages(&self) -> impl Iterator<Item = (usize, &Page)> {
        self.present.iter().filter_map(|&number| Some((number, self.table[number].as_deref()?)))
    }

    pub fn save(&self, earlier: Option<&Saved>) -> Saved {
        let pages = self.pages().map(|(number, page)| {
            match earlier.and_then(|earlier| earlier.pages.get(&number)) {
                Some(old) if **old == page[..] => (number, old.clone()),
                _ => (number, page[..].into()),
            }
        });
        Saved { pages: pages.collect(), blanks: self.blanks.clone() }
    }

    pub fn restore(&mut self, saved: &Saved) {
        self.present.drain(..).for_each(|number| self.table[number] = None);
        for (&number, page) in &saved.pages {
            self.page(number).copy_from_slice(page);
        }
        self.blanks = saved.blanks.clone();
    }
}
