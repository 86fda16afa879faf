//! Works on the functions of a large program on every core, if the feature `threads` is on.

/// Applies `work` to each item. The results are in the order of the items, whatever the timing.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "threads")]
    {
        use rayon::prelude::*;

        /// Below this many items, starting threads would cost more than it saves.
        const MANY: usize = 64;
        if items.len() >= MANY {
            return items.into_par_iter().map(work).collect();
        }
    }
    items.into_iter().map(work).collect()
}
