//! Works on the functions of a large program on every core, if the feature `threads` is on.

/// Applies `work` to each item. The results are in the order of the items, whatever the timing.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "threads")]
    if threads::are_worth_it(items.len()) {
        use rayon::prelude::*;

        // Functions differ so much in size that each must be free to go to another thread.
        return items.into_par_iter().with_max_len(1).map(work).collect();
    }
    items.into_iter().map(work).collect()
}

/// Frees a value, on another thread if there are any, since freeing a large program takes a while.
pub fn discard<T: Send + 'static>(value: T) {
    #[cfg(feature = "threads")]
    if threads::have_started() {
        return rayon::spawn(|| drop(value));
    }
    drop(value);
}

#[cfg(feature = "threads")]
mod threads {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    /// Below this many items, starting the threads would cost more than it saves.
    const WORTH_STARTING: usize = 64;
    /// Below this many, so would waking them.
    const WORTH_WAKING: usize = 4;

    static STARTED: AtomicBool = AtomicBool::new(false);

    pub fn have_started() -> bool {
        STARTED.load(Relaxed)
    }

    pub fn are_worth_it(items: usize) -> bool {
        STARTED.fetch_or(items >= WORTH_STARTING, Relaxed);
        items >= WORTH_WAKING && have_started()
    }
}
