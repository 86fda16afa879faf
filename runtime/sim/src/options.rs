//! The choices that a caller makes for assembly and for a run.

use std::sync::Arc;

use crate::accelerate::NewAccelerator;
use crate::layout::{self, Layout};
use crate::machine::objects::Plan;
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
    /// The label to start at. By default `main`, unless set-up code leads there, or else the first instruction.
    pub entry: Option<&'a str>,
    /// Without one, `.include` is an error.
    pub include: Option<Includer<'a>>,
}

/// One of MARS's memory configurations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MemoryLayout {
    /// Text at `0x00400000`, and data at `0x10010000`.
    #[default]
    Default,
    /// 32 KiB, with data at 0 and text at `0x3000`.
    DataAtZero,
    /// 32 KiB, with text at 0 and data at `0x2000`.
    TextAtZero,
}

/// The choices for assembly that [`Options`] has no field for. A program keeps them, and runs by them.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Rules {
    /// Takes only what the dialect's own simulator takes, and has its start and its sizes.
    pub strict: bool,
    /// Where the segments are.
    pub layout: MemoryLayout,
    /// Lets the program write to its text, and run its data.
    pub self_modifying: bool,
    /// The program is only to be run. So a doubtful start gets a warning, and so does an undefined
    /// name that the run may never come to.
    pub for_running: bool,
    /// One of the sources is hirc's own listing, so the order of the files says nothing about the start.
    pub has_listing: bool,
}

impl Rules {
    pub(crate) fn addresses(self, dialect: Dialect) -> &'static Layout {
        match (self.layout, dialect) {
            (MemoryLayout::DataAtZero, _) => &layout::DATA_AT_ZERO,
            (MemoryLayout::TextAtZero, _) => &layout::TEXT_AT_ZERO,
            _ if !self.strict => &layout::ROOMY,
            (_, Dialect::Mars) => &layout::MARS,
            (_, Dialect::Spim) => &layout::SPIM,
        }
    }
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
    /// Checks the use of these objects, and of those that the program announces, for
    /// [`Simulator::memory_findings`](crate::Simulator::memory_findings).
    pub objects: Option<Arc<Plan>>,
    /// Pauses, as at a breakpoint, after each instruction that makes a finding.
    pub stop_at_findings: bool,
    /// The system calls to note, for [`Simulator::watched_calls`](crate::Simulator::watched_calls).
    pub watched_calls: Vec<u32>,
    /// Gives the host a line for each instruction: its place, its text and its result.
    pub trace: bool,
    /// Copies the registers at each call, for
    /// [`Simulator::register_at_call`](crate::Simulator::register_at_call).
    pub keep_callers: bool,
    /// What runs hot code faster than the interpreter.
    pub accelerator: Option<NewAccelerator>,
}
