//! What the debugger tells its client.

use std::time::Duration;

use hirc_host::{Ending, Written};
use hirc_run::Finding;
use hirc_sim::Register;

use crate::command::Group;
use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// The budget is used up, and the motion goes on at the next poll.
    Running,
    Output(Written),
    /// Give the host some input, or end the input. Until then every poll says this.
    NeedsInput,
    /// The program asked to wait this long before the next poll.
    Sleep(Duration),
    /// The check has found a mistake.
    Found(Finding),
    Ended(Ending),
    /// Every motion ends with one of these. Events that show the place follow it.
    Stopped(Reason),
    /// What a function has just returned, named by its registers.
    Returned(Reading),
    Value(Reading),
    /// A value that is shown at every stop, with its number.
    Displayed(usize, Reading),
    Variables(Group, Vec<Reading>),
    Register(RegisterValue),
    /// One row of items.
    Memory(Address, Vec<String>),
    Frame(Frame),
    /// How many frames a backtrace has left out.
    MoreFrames(usize),
    /// The line of the frame or the instructions at hand.
    Line(SourceLine),
    /// A line of a listing, and whether the selected frame is at it.
    Listed(SourceLine, bool),
    /// An instruction, and whether the selected frame is at it.
    Instruction(Instruction, bool),
    PointSet(Point),
    Points(Vec<Point>),
    /// How many instructions have run.
    Steps(u64),
    Help {
        usage: String,
        meaning: &'static str,
    },
}

/// Why a motion is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Arrived,
    Points(Vec<Hit>),
    Interrupted,
    Ended,
    /// There is nothing earlier.
    Beginning,
    /// The program failed a check and exited, and the debugger has gone back to that line.
    FailedLine,
    /// The next instruction makes a mistake that the check has found.
    Finding,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    pub point: Point,
    pub cause: Cause,
}

/// Why a point stops the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Reached,
    Changed {
        old: String,
        new: String,
    },
    /// The call whose variables were watched has returned.
    Expired,
    /// The condition could not be evaluated.
    Failed(Error),
}

/// A breakpoint or a watchpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub number: usize,
    pub kind: PointKind,
    pub enabled: bool,
    pub condition: Option<String>,
    pub hits: u64,
    /// How many more hits to pass over.
    pub ignore: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PointKind {
    Break { place: Place, temporary: bool },
    Watch(String),
}

/// An instruction, as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub pc: u32,
    pub function: String,
    /// The run-time routines and the C library have none.
    pub line: Option<SourceLine>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    pub file: String,
    pub number: u32,
    /// `#line` can name a line that no file has.
    pub text: Option<String>,
}

/// A call in progress. The innermost has the number 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub number: usize,
    pub place: Place,
    /// Its stack runs from here up to the `sp` of the next frame.
    pub sp: u32,
    /// Only a compiled function has them.
    pub arguments: Option<Vec<Reading>>,
}

/// A variable or an expression, and how its value reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub name: String,
    pub value: Result<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterValue {
    pub register: Register,
    pub bits: u32,
    /// As a number or an address, whichever the register usually holds.
    pub natural: String,
    /// The double in the pair that starts with this register.
    pub double: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub address: Address,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub value: u32,
    /// The label at or just before it, and the distance from there.
    pub label: Option<(String, u32)>,
}
