//! What every machine shares: the console, files, the clock, limits and endings.
//!
//! A [`Machine`] never waits. It runs for a budget of steps and then says why it paused. Whoever
//! drives it moves the bytes, so the same machine runs in a terminal, a grader and a browser:
//!
//! ```text
//!           run(budget) ─────>           ─── write, read, open ───>
//! driver    <───── Pause       machine    <─── a value, or Stop     Host
//!    └──────────── give_input, take_written ─────────────────────────┘
//! ```
//!
//! `keys` and `panel` are the world of the devices and dialogs. Only [`native`] touches a real stream, disk or clock.

mod ending;
mod files;
mod host;
mod input;
mod journal;
mod keys;
mod limits;
mod machine;
pub mod native;
mod panel;

pub use ending::{Ending, Stop};
pub use files::{Descriptor, File, FileSystem, OpenMode};
pub use host::{Host, Mark, Written};
pub use keys::{Keys, Look, Press};
pub use limits::{Limit, Limits};
pub use machine::{Machine, Pause, SLICE, UNLIMITED};
pub use panel::{Answer, Note, Question, Segments, Signal, Tone};
