//! The choices that a caller makes for assembly and for a run.

use crate::{FindingKind, Source};

/// Which simulator to follow where the two disagree. The syntax of both is always accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// MARS 4.5.
    #[default]
    Mars,
    /// SPIM 8.
    Spim,
}

/// Finds the text for `.include`, given the name of the including file and the name in quotes.
/// The error is shown to the user as the cause.
pub type Includer<'a> = &'a dyn Fn(&str, &str) -> Result<Source, String>;

/// How to assemble.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// Which simulator to follow.
    pub dialect: Dialect,
    /// Gives every branch and jump a delay slot, as MARS's `db` does.
    pub delay_slots: bool,
    /// The label to start at. By default `main`, or else the first instruction.
    pub entry: Option<&'a str>,
    /// Without one, `.include` is an error.
    pub include: Option<Includer<'a>>,
}

/// How a [`Simulator`](crate::Simulator) runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// The program's arguments, without its own name.
    pub arguments: Vec<String>,
    /// Counts each instruction's executions, for [`Simulator::profile`](crate::Simulator::profile).
    pub profile: bool,
    /// Looks for unset values and broken calling conventions, for
    /// [`Simulator::findings`](crate::Simulator::findings).
    pub check: bool,
    /// The kinds of mistake that checking lets pass.
    pub unchecked: Vec<FindingKind>,
    /// The system calls to note, for [`Simulator::watched_calls`](crate::Simulator::watched_calls).
    pub watched_calls: Vec<u32>,
    /// Gives the host a line for each instruction: its place, its text and its result.
    pub trace: bool,
    /// Copies the registers at each call, for
    /// [`Simulator::register_at_call`](crate::Simulator::register_at_call).
    pub keep_callers: bool,
}
