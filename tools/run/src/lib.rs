//! Runs a built program on the bundled machines, and tells what happened in terms of the user's lines.
//!
//! ```
//! use std::sync::Arc;
//!
//! use hirc_build::{Build, Settings};
//! use hirc_host::{Ending, Host, Limits, Machine, Pause, UNLIMITED};
//! use hirc_run::{Options, Runnable};
//! use hirc_source::Memory;
//!
//! let files = Memory::from_iter([("main.c", "int main() {\nint n; cin >> n;\nreturn 6 / n; }")]);
//! let build = Build::load(&["main.c".into()], Arc::new(files), Settings::default())?;
//! let mut run = Runnable::on_vm(build.into())?.start(&Options::default(), Host::new(Limits::DEFAULT));
//! assert_eq!(run.run(UNLIMITED), Pause::Input);
//! run.host().give_input(b"0\n");
//! let Pause::Ended(ending) = run.run(UNLIMITED) else { panic!() };
//! let report = run.report(ending);
//! assert_eq!(report.ending, Ending::Fault("division by zero".into()));
//! assert_eq!(report.place.line, Some(3));
//! # Ok::<(), hirc_build::Error>(())
//! ```

mod check;
mod picture;
mod profile;
mod report;
mod run;
mod simulated;

pub use check::{CHECKS, Check, Finding, Note};
pub use picture::{from_png, to_png};
pub use profile::Profile;
pub use report::{Place, Report, Stats};
pub use run::{Options, Run, Runnable};
