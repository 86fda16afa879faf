//! Works on the functions of a large program on every core.

use rayon::prelude::*;

/// Below this many items, starting threads would cost more than it saves.
const MANY: usize = 64;

/// Applies `work` to each item. The results are in the order of the items, whatever the timing.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    match items.len() < MANY {
        true => items.into_iter().map(work).collect(),
        false => items.into_par_iter().map(work).collect(),
    }
}
