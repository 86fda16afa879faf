//! A debugger for assembly and for compiled programs, that also runs backwards.
//!
//! A client gives it a [`Command`], and takes [`Event`]s until there are none. It never waits, so the
//! same debugger serves a terminal and a web page:
//!
//! ```
//! use std::sync::Arc;
//!
//! use hirc_build::{Build, Linked, Settings};
//! use hirc_debug::{Debugger, Event, Transcript};
//! use hirc_host::{Host, Limits};
//!
//! let text = "main: li $v0, 5\nsyscall\nmove $t0, $v0\njr $ra";
//! let files = hirc_source::Memory::from_iter([("read.s", text)]);
//! let build = Build::load(&["read.s".into()], Arc::new(files), Settings::default())?;
//! let linked = Linked::new(build.into())?;
//! let mut debugger = Debugger::new(linked.into(), Vec::new(), || Host::new(Limits::DEFAULT));
//! let (mut transcript, mut shown) = (Transcript::default(), Vec::new());
//! for line in ["", "until 4", "print $t0"] {
//!     if let Some(command) = debugger.parse(line).unwrap() {
//!         debugger.execute(command).unwrap();
//!     }
//!     while let Some(event) = debugger.poll(100_000) {
//!         if event == Event::NeedsInput {
//!             debugger.host().give_input(b"42\n");
//!         }
//!         shown.extend(transcript.render(&event));
//!     }
//! }
//! assert!(shown.ends_with(b"4\tjr $ra\n$t0 = 42\n"));
//! # Ok::<(), hirc_build::Error>(())
//! ```
//!
//! Each module uses only those that come before it here:
//!
//! - `error`, `command` and `event` are the interface. `parse` reads commands, and `text` words events.
//! - `map` ties instructions to lines and functions, `timeline` moves the machine through time, and
//!   `search` looks through its past.
//! - `value`, `variables`, `literal` and `syntax` read expressions; `evaluate`, `operators` and `format`
//!   give their values, and `assign` changes them.
//! - `points` are the reasons to stop. `advance` and `retreat` move the `debuggee` until one holds.
//! - `debugger` carries out the commands, and `complete` offers words for them.
//! - `postmortem` reads values at the end of an ordinary run.

mod advance;
mod assign;
mod command;
mod complete;
mod debuggee;
mod debugger;
mod error;
mod evaluate;
mod event;
mod format;
mod literal;
mod map;
mod operators;
mod parse;
mod points;
mod postmortem;
mod retreat;
mod search;
mod syntax;
mod text;
mod timeline;
mod value;
mod variables;

pub use command::*;
pub use complete::Completions;
pub use debugger::Debugger;
pub use error::{Error, Result};
pub use event::*;
pub use postmortem::Postmortem;
pub use text::Transcript;
