//! Test cases as data, the judging of a run, and the reports.
//!
//! Whoever calls this finds the files and runs the programs, so it works in a browser too.
//!
//! ```
//! use hirc_grade::{Case, Cause, Observed, Verdict};
//! use hirc_host::Ending;
//! use hirc_run::{Place, Report};
//!
//! let case = Case { output: Some(b"42".into()), ..Case::default() };
//! let report = Report::new(Ending::Exit(0), Place::whole("main.c"));
//! let observed = Observed { report, output: b"41".into(), error: Vec::new() };
//! assert!(matches!(case.judge(&observed, false), Verdict::Failed(Cause::WrongOutput, _)));
//! ```

mod judge;
pub mod report;
mod verdict;

pub use judge::{Case, Observed, clean};
pub use verdict::{Cause, Run, Summary, Verdict};
