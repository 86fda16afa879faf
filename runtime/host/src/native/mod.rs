//! The host on a real computer: its streams, its disk and its clock.

mod disk;
mod driver;

use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub use disk::Disk;
pub use driver::{Driver, Streams, feed};

/// The real time since 1970, for [`Host::with_clock`](crate::Host::with_clock).
pub fn clock() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
