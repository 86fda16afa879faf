//! What happened in a run, as values, and its wording for people.

use std::fmt::{self, Display, Formatter};

use hirc_host::Ending;

use crate::{Finding, Profile};

/// The most lines of a call stack.
const MAX_CALLERS: usize = 16;

/// A line that the user wrote or, without one, the program as a whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: String,
    pub line: Option<u32>,
}

impl Place {
    pub fn new(file: &str, line: u32) -> Place {
        Place { file: file.into(), line: Some(line) }
    }

    pub fn whole(file: &str) -> Place {
        Place { file: file.into(), line: None }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub instructions: u64,
    /// Only the simulator weighs instructions.
    pub cost: Option<u64>,
    /// By class on the simulator, and by name on the other machines.
    pub counts: Vec<(String, u64)>,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub ending: Ending,
    /// Where the run stopped, for a fault or a limit.
    pub place: Place,
    /// A compiled check found the fault, so the program has written its own message and exited.
    pub is_told: bool,
    /// The calls that led to a fault, innermost first, and the number of further ones. A told fault has
    /// them only if its message names a line of the library, and then they start with `place`.
    pub callers: Vec<Place>,
    pub further_calls: usize,
    pub findings: Vec<Finding>,
    /// These two are present if asked for, where the engine can count.
    pub stats: Option<Stats>,
    pub profile: Option<Profile>,
}

impl Report {
    pub fn new(ending: Ending, place: Place) -> Report {
        Report {
            ending,
            place,
            is_told: false,
            callers: Vec::new(),
            further_calls: 0,
            findings: Vec::new(),
            stats: None,
            profile: None,
        }
    }

    /// The one line that tells of a fault or a limit.
    pub fn complaint(&self) -> Option<String> {
        match &self.ending {
            Ending::Exit(_) => None,
            Ending::Fault(cause) => Some(format!("{}: runtime error: {cause}", self.place)),
            Ending::Limit(limit) => Some(format!("{}: stopped: {limit}", self.place)),
        }
    }
}

/// Each of these lines starts with the end of the one before. `unlisted` calls lie beyond the callers.
pub(crate) fn write_callers(
    f: &mut Formatter<'_>,
    callers: &[Place],
    mut unlisted: usize,
) -> fmt::Result {
    for (index, same) in callers.chunk_by(|a, b| a == b).enumerate() {
        match same.len() {
            count if index >= MAX_CALLERS => unlisted += count,
            1 => write!(f, "\n  called from {}", same[0])?,
            count => write!(f, "\n  called from {} ({count} times)", same[0])?,
        }
    }
    if unlisted > 0 { write!(f, "\n  and {unlisted} more calls") } else { Ok(()) }
}

/// The lines that follow the program's own on standard error: findings, the ending and the profile.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        if let Some(complaint) = self.complaint().filter(|_| !self.is_told) {
            f.write_str(&complaint)?;
            // The finding that ended the run has listed them.
            let is_same = |last: &Finding| last.place == self.place && last.callers.is_some();
            if !self.findings.last().is_some_and(is_same) {
                write_callers(f, &self.callers, self.further_calls)?;
            }
            writeln!(f)?;
        } else if let Some(caller) = self.callers.first() {
            writeln!(f, "  called from {caller}")?;
        }
        self.profile.as_ref().map_or(Ok(()), |profile| profile.fmt(f))
    }
}
