//! The grader's share that needs a computer: finding files, and running programs side by side.
//! [`hirc_grade`] judges the runs and writes the reports.

mod find;
mod plan;

pub use find::find;
pub use plan::Plan;
