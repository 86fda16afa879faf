//! Deeply nested programs need more stack than a thread has by default on any system.

use std::thread::Builder;

use crate::{Error, Result};

/// A thread that can compile. All of its stack counts against a grader's `ulimit -v`.
pub fn deep_thread() -> Builder {
    Builder::new().stack_size(hirc_build::STACK_BYTES)
}

pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| match deep_thread().spawn_scoped(scope, work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(Error::input(format!("no memory for the compiler's stack: {cause}"))),
    })
}
