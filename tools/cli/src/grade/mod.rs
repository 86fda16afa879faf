//! The grader's share that needs a computer. [`hirc_grade`] judges the runs and writes the reports.
//!
//! ```text
//! find ─> submissions ─ plan ─> jobs ─ supervise ═> a process each: worker ─> perform ─> events
//!  └ cases, class, export                                                      └ fence, workspace
//! ```

mod cases;
mod class;
mod devices;
mod export;
mod fence;
mod find;
mod perform;
mod plan;
mod submission;
mod supervise;
pub mod worker;
mod workspace;

pub use cases::CaseFiles;
pub use class::{Class, Each};
pub use devices::DevicePlan;
pub use find::find;
pub use plan::Plan;
pub use submission::{AnyPath, Submission};
pub use supervise::Supervisor;
