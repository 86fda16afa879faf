//! Seeded choices. A seed gives the same program on every machine.

use std::cell::Cell;

/// The SplitMix64 generator.
pub struct Dice(Cell<u64>);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Cell::new(seed))
    }

    pub fn bits(&self) -> u64 {
        self.0.set(self.0.get().wrapping_add(0x9e37_79b9_7f4a_7c15));
        let mixed = (self.0.get() ^ (self.0.get() >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&self, limit: usize) -> usize {
        (self.bits() % limit as u64) as usize
    }

    /// Both ends are included.
    pub fn between(&self, least: i32, most: i32) -> i32 {
        least + self.below((most - least + 1) as usize) as i32
    }

    pub fn one_in(&self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Clone>(&self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of the words. Repeat a word to favour it.
    pub fn word(&self, words: &'static str) -> &'static str {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    /// Mostly small, and often at an edge: of the type, of an immediate field, or a power of two.
    pub fn int(&self) -> i32 {
        const EDGES: [i32; 8] = [i32::MIN, i32::MAX, -1, 0, 32767, -32768, 65535, 255];
        match self.below(10) {
            0 => self.pick(&EDGES),
            1 => self.pick(&EDGES).wrapping_add(self.between(-2, 2)),
            2 => (1i32 << self.below(32)).wrapping_mul(self.pick(&[1, 1, -1])),
            3 => (1i32 << self.below(32)).wrapping_add(self.between(-1, 1)),
            4 => self.bits() as i32 >> self.below(24),
            _ => self.between(-4, 20),
        }
    }

    pub fn non_zero(&self) -> i32 {
        Some(self.int()).filter(|&value| value != 0).unwrap_or(7)
    }
}
