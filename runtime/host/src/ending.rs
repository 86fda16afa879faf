//! The ways in which a run ends, and in which one instruction is cut short.

use crate::Limit;

/// How a run ended. The machine still stands where it did, and can be asked for the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program exited with this status.
    Exit(u8),
    /// A run-time error, with its cause in plain words.
    Fault(String),
    Limit(Limit),
}

impl Ending {
    /// `EX_SOFTWARE` of `sysexits.h`.
    pub const FAULT_STATUS: u8 = 70;
    /// What `timeout` gives.
    pub const LIMIT_STATUS: u8 = 124;

    /// The exit status of a command that ran the program.
    pub fn status(&self) -> u8 {
        match self {
            Ending::Exit(status) => *status,
            Ending::Fault(_) => Ending::FAULT_STATUS,
            Ending::Limit(_) => Ending::LIMIT_STATUS,
        }
    }
}

/// Why an instruction did not finish.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It wants input that has not come yet. The machine must not count it, and must run it again.
    NeedsInput,
    End(Ending),
}

impl Stop {
    pub fn exit(status: u8) -> Stop {
        Stop::End(Ending::Exit(status))
    }

    pub fn fault(cause: impl Into<String>) -> Stop {
        Stop::End(Ending::Fault(cause.into()))
    }
}

/// A text is the cause of a fault.
impl From<&str> for Stop {
    fn from(cause: &str) -> Stop {
        Stop::fault(cause)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::End(Ending::Limit(limit))
    }
}
