//! What a [`Machine`](crate::Machine) is given to run with.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use hirc_host::native::Disk;

/// Bounds on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Instructions executed.
    pub steps: Option<u64>,
    /// Bytes of memory touched, and also the size that the heap may grow to.
    pub memory: u64,
    /// Bytes of stack. Going further is a fault, not a limit.
    pub stack: u32,
    /// Bytes written to the standard streams and to files.
    pub output: Option<u64>,
    /// Wall-clock time since the machine was made.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        hirc_host::Limits::DEFAULT.into()
    }
}

impl From<Limits> for hirc_host::Limits {
    fn from(Limits { steps, memory, stack, output, time }: Limits) -> Self {
        Self { steps, memory, stack, output, time }
    }
}

impl From<hirc_host::Limits> for Limits {
    fn from(hirc_host::Limits { steps, memory, stack, output, time }: hirc_host::Limits) -> Self {
        Self { steps, memory, stack, output, time }
    }
}

/// Which files the program may open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FileAccess {
    /// None.
    #[default]
    Denied,
    /// Those in this folder and below it. Relative names start here.
    Within(PathBuf),
    /// Any that the process may.
    Anywhere,
}

impl FileAccess {
    /// The path to use for `name`.
    ///
    /// # Errors
    ///
    /// If access is not allowed. Symbolic links are followed before that is decided.
    pub fn resolve(&self, name: &Path) -> io::Result<PathBuf> {
        let denied =
            || io::Error::new(ErrorKind::PermissionDenied, "access to files is turned off");
        self.disk().ok_or_else(denied)?.resolve(name)
    }

    pub(super) fn disk(&self) -> Option<Disk> {
        match self {
            Self::Denied => None,
            Self::Within(root) => Some(Disk::within(root)),
            Self::Anywhere => Some(Disk::whole()),
        }
    }
}

/// How to run.
#[derive(Clone, Debug, Default)]
pub struct Config {
    /// Bounds on the run.
    pub limits: Limits,
    /// Which files the program may open.
    pub files: FileAccess,
    /// The program's arguments, without its own name.
    pub arguments: Vec<String>,
    /// Counts each instruction's executions, for [`Machine::profile`](crate::Machine::profile).
    pub profile: bool,
    /// Looks for unset values and broken calling conventions, for
    /// [`Machine::findings`](crate::Machine::findings).
    pub check: bool,
}

/// The program's standard streams.
pub struct Streams<'a> {
    /// Standard input.
    pub input: &'a mut dyn Read,
    /// Standard output. The machine buffers it, and flushes before it reads, writes to `error`, or stops.
    pub output: &'a mut dyn Write,
    /// Standard error.
    pub error: &'a mut dyn Write,
}
