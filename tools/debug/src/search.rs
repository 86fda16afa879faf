//! Searches the past. A machine only runs forwards, so "the last moment at which..." is found by
//! replaying a window of the past, and then ever earlier windows, until one holds such a moment.

use crate::timeline::Timeline;

/// Most searches end close by, so the first window is this many steps, and each is longer than the last.
const FIRST_WINDOW: u64 = 1024;
const WINDOW_GROWTH: u64 = 16;

/// A search for the last moment of some kind, from step `first` on.
#[derive(Default)]
pub struct Search {
    first: u64,
    /// The window that is being replayed, and the most steps that the next may have.
    pub start: u64,
    pub last: u64,
    reach: u64,
    found: Option<u64>,
}

impl Search {
    pub fn new(timeline: &mut Timeline, first: u64, last: u64) -> Self {
        let mut search = Self { first, start: last, last, reach: FIRST_WINDOW, found: None };
        search.open_earlier_window(timeline);
        search
    }

    fn open_earlier_window(&mut self, timeline: &mut Timeline) {
        self.last = self.start;
        let earliest = timeline.checkpoint_before(self.last).max(self.first);
        self.start = self.last.saturating_sub(self.reach).max(earliest);
        self.reach = self.reach.saturating_mul(WINDOW_GROWTH);
        timeline.seek(self.start);
    }

    /// Takes note of what was `found` here, and moves on. At the end it gives the last step that was
    /// found, and seeks that, or else `first`.
    pub fn turn(
        &mut self,
        timeline: &mut Timeline,
        found: Option<u64>,
        floor: usize,
        budget: u64,
    ) -> Option<Option<u64>> {
        self.found = found.or(self.found);
        if timeline.now() < self.last && !timeline.has_ended() {
            timeline.run(budget.min(self.last - timeline.now()), floor);
        } else if self.found.is_none() && self.start > self.first {
            self.open_earlier_window(timeline);
        } else {
            timeline.seek(self.found.unwrap_or(self.first));
            return Some(self.found);
        }
        None
    }
}
