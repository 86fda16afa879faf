//! Memory as a one-level page table. A page exists only after the program has touched it.

use crate::layout::{self, PAGE_BITS, Page};

const PAGES: usize = 1 << (32 - PAGE_BITS);

pub struct Memory {
    table: Box<[Option<Box<Page>>; PAGES]>,
    /// The numbers of the pages that exist.
    present: Vec<usize>,
    /// The number of a page that is kept out of the table, so that every load and store misses it.
    guarded: Option<usize>,
    aside: Option<Box<Page>>,
    /// How many of the oldest pages have stayed in place since [`take_counts`](Self::take_counts).
    undisturbed: usize,
}

impl Default for Memory {
    fn default() -> Self {
        let table = vec![None; PAGES].try_into().expect("the length is the table's");
        Self { table, present: Vec::new(), guarded: None, aside: None, undisturbed: 0 }
    }
}

impl Memory {
    /// The `N` bytes at `address`, unless it is unaligned or its page does not exist.
    #[inline(always)]
    pub fn get<const N: usize>(&mut self, address: u32) -> Option<&mut [u8; N]> {
        let (page, offset) = layout::split(address);
        if !offset.is_multiple_of(N) {
            return None;
        }
        self.table[page].as_mut()?.as_chunks_mut().0.get_mut(offset / N)
    }

    pub fn page(&self, number: usize) -> Option<&Page> {
        if self.guarded == Some(number) { &self.aside } else { &self.table[number] }.as_deref()
    }

    pub fn page_mut(&mut self, number: usize) -> Option<&mut Page> {
        self.place(number).as_deref_mut()
    }

    fn place(&mut self, number: usize) -> &mut Option<Box<Page>> {
        if self.guarded == Some(number) { &mut self.aside } else { &mut self.table[number] }
    }

    /// Hides a page from [`get`](Self::get), so that the machine hears of each access to it.
    pub fn guard(&mut self, number: usize) {
        (self.guarded, self.undisturbed) = (Some(number), 0);
        self.swap_guarded();
    }

    /// Puts the guarded page into the table for one access, or takes it out again.
    pub fn swap_guarded(&mut self) {
        if let Some(number) = self.guarded {
            std::mem::swap(&mut self.table[number], &mut self.aside);
        }
    }

    pub fn pages(&self) -> impl Iterator<Item = (usize, &Page)> {
        self.present.iter().filter_map(|&number| Some((number, self.page(number)?)))
    }

    pub fn size(&self) -> u64 {
        (self.present.len() * layout::PAGE_SIZE) as u64
    }

    pub fn insert(&mut self, number: usize, page: Box<Page>) {
        *self.place(number) = Some(page);
        self.present.push(number);
    }

    /// Takes out the page that was inserted last.
    pub fn remove_last(&mut self) -> Option<Box<Page>> {
        let number = self.present.pop()?;
        self.undisturbed = self.undisturbed.min(self.present.len());
        self.place(number).take()
    }

    /// How many pages exist, and how many of the oldest have stayed in place since the last call.
    /// Translated code keeps the addresses of those, so whatever frees or hides a page must say so.
    #[inline]
    pub fn take_counts(&mut self) -> (usize, usize) {
        (self.present.len(), std::mem::replace(&mut self.undisturbed, self.present.len()))
    }

    /// The `nth` oldest page with its number, unless it is guarded.
    pub fn nth_open(&mut self, nth: usize) -> Option<(usize, &mut Page)> {
        let number = *self.present.get(nth).filter(|&&number| self.guarded != Some(number))?;
        Some((number, self.table[number].as_deref_mut()?))
    }
}
