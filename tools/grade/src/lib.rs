//! Test cases as data, the judging of a run, and the reports.
//!
//! Whoever calls this finds the files and runs the programs, so it works in a browser too.
//!
//! ```
//! use std::sync::Arc;
//!
//! use hirc_build::{Build, Settings};
//! use hirc_grade::{Case, Observed, Trial};
//! use hirc_host::{Host, Limits, Machine, Pause, UNLIMITED};
//! use hirc_run::{Options, Runnable};
//! use hirc_source::Memory;
//!
//! let case = Case::from_toml("a.toml", b"call = 'twice'\nargs = [4]\nreturns = 8").unwrap();
//! let files = Memory::from_iter([("twice.c", "int twice(int n) { return n * n; }")]);
//! let settings = Settings { keep_names: case.reaches_inside(), ..Settings::default() };
//! let build = Build::load(&["twice.c".into()], Arc::new(files), settings)?;
//! let (program, host) = (Runnable::on_simulator(build.into())?, Host::new(Limits::COURSEWORK));
//! let mut trial = Trial::start(&case, &program, &Options::default(), host, &|_| true).unwrap();
//! let Pause::Ended(ending) = trial.run.run(UNLIMITED) else { panic!() };
//! let observed = Observed { report: trial.run.report(ending), output: vec![], error: vec![] };
//! let verdict = trial.judge(&observed, false);
//! assert_eq!(verdict.words().1, "twice(4)\nexpected: result = 8\n     got: result = 16");
//! # Ok::<(), hirc_build::Error>(())
//! ```

mod case;
mod case_file;
mod devices;
mod forbidden;
mod harness;
mod judge;
pub mod report;
mod score;
mod trial;
mod value;
mod verdict;

pub use case::{Call, Case, Target, Visibility};
pub use devices::Devices;
pub use forbidden::{Forbidden, IsOwn};
pub use judge::{Observed, clean, for_checked_build};
pub use score::{Mark, Score};
pub use trial::Trial;
pub use value::{Kind, Number, Shape, Value};
pub use verdict::{Cause, Run, Student, Summary, Verdict};
