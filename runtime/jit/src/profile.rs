//! Translated code's part of a profile. Like the interpreter it counts only jumps, and the simulator
//! works out the rest: an instruction ran as often as the one before it, plus the jumps to it, less
//! those from there.

use rustc_hash::FxHashMap;

use crate::execute::{COUNTERS, State};

/// Control went to `to` when it would have gone on to `from`. An indirect jump may count each end alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Jump {
    pub from: Option<u32>,
    pub to: Option<u32>,
}

#[derive(Default)]
pub struct Counts {
    /// The number of each jump's counter in the [`State`].
    counters: FxHashMap<Jump, usize>,
    /// How many more times each instruction ran than the one before it, apart from those jumps.
    changes: Vec<i64>,
}

impl Counts {
    /// The number of the counter for `jump`, unless there are too many.
    pub fn counter(&mut self, jump: Jump) -> Option<usize> {
        let next = self.counters.len();
        match next < COUNTERS {
            true => Some(*self.counters.entry(jump).or_insert(next)),
            false => self.counters.get(&jump).copied(),
        }
    }

    #[inline]
    pub fn change(&mut self, index: u32, by: i64) {
        let index = index as usize;
        if index >= self.changes.len() {
            self.changes.resize(index + 1, 0);
        }
        self.changes[index] += by;
    }

    /// Takes in the counters of a state that is about to go.
    pub fn settle(&mut self, state: &State) {
        for (index, by) in counted(&std::mem::take(&mut self.counters), state) {
            self.change(index, by);
        }
    }

    pub fn add_to(&self, changes: &mut [i64], state: Option<&State>) {
        changes.iter_mut().zip(&self.changes).for_each(|(change, by)| *change += by);
        for (index, by) in state.into_iter().flat_map(|state| counted(&self.counters, state)) {
            changes[index as usize] += by;
        }
    }
}

fn counted(counters: &FxHashMap<Jump, usize>, state: &State) -> impl Iterator<Item = (u32, i64)> {
    counters.iter().flat_map(|(jump, &counter)| {
        let times = state.counters[counter] as i64;
        jump.from.map(|from| (from, -times)).into_iter().chain(jump.to.map(|to| (to, times)))
    })
}
