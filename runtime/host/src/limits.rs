//! The bounds on a run.

use std::fmt;
use std::time::Duration;

/// Bounds on a run. A machine keeps the first three, the host counts the output, and whoever drives
/// the machine watches the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Instructions executed.
    pub steps: Option<u64>,
    /// Bytes of memory.
    pub memory: u64,
    /// Bytes of the simulator's stack. Going further is a fault, not a limit.
    pub stack: u32,
    /// Bytes written to the standard streams and to files.
    pub output: Option<u64>,
    pub time: Option<Duration>,
}

impl Limits {
    /// Only what keeps a runaway program from taking all of the computer's memory.
    pub const DEFAULT: Limits =
        Limits { steps: None, memory: 512 << 20, stack: 64 << 20, output: None, time: None };

    /// Ample for coursework, and soon reached by a program that never ends.
    pub const COURSEWORK: Limits = Limits {
        steps: Some(100_000_000),
        output: Some(1 << 20),
        time: Some(Duration::from_secs(10)),
        ..Limits::DEFAULT
    };

    /// The limit, if a machine that has run `steps` may not run another.
    #[inline]
    pub fn check_steps(&self, steps: u64) -> Result<(), Limit> {
        self.steps.filter(|&most| steps >= most).map_or(Ok(()), |most| Err(Limit::Steps(most)))
    }
}

/// The limit that a run reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    Memory(u64),
    Output(u64),
    Time(Duration),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(f, "the limit of {steps} steps was reached"),
            Self::Memory(bytes) => write!(f, "the limit of {bytes} bytes of memory was reached"),
            Self::Output(bytes) => write!(f, "the limit of {bytes} bytes of output was reached"),
            Self::Time(time) => write!(f, "the time limit of {time:?} was reached"),
        }
    }
}
