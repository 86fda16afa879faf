//! What SPIM, MARS and qemu share: files in a scratch folder, a process, and its verdict.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use hirc_build::Build;
use hirc_host::{Ending, Limit};
use hirc_mips::Target;
use hirc_run::{Place, Report, Stats};
use hirc_sim::Source;
use hirc_source::printable;
use tempfile::TempDir;

use super::process::{self, Banner, Finished, Supervision};
use super::{Options, Streams};
use crate::log::Log;
use crate::{Error, Result};

/// An outside engine.
pub trait Tool: Sync {
    /// Writes what the tool runs into `folder`.
    fn prepare(&self, sources: &[Source], build: &Build, folder: &Path) -> Result<Staged>;

    fn command(&self, files: &Files, options: &Options) -> Result<Command>;

    /// What the tool itself writes on standard output.
    fn banner(&self) -> Option<Banner> {
        None
    }

    /// Whether this text on standard error shows a failure that the tool would run on after.
    fn has_failed(&self, _error: &[u8]) -> bool {
        false
    }

    /// Takes the tool's own words out of its standard error, and says what they mean.
    fn verdict(&self, finished: &mut Finished, staged: &Staged, options: &Options) -> Verdict;
}

pub enum Verdict {
    /// The exit status is the program's. The tool may have counted the instructions.
    Ran(Option<u64>),
    /// The tool did not accept the program.
    Refused(String),
    Fault(String),
    Limit(Limit),
}

/// What was written to the scratch folder.
pub struct Staged {
    /// The files to give the tool.
    pub paths: Vec<PathBuf>,
    pub origins: Vec<Origin>,
}

/// Where one of the user's files went, so that the tool's messages can be made to name it.
pub struct Origin {
    pub name: String,
    pub copy: PathBuf,
    /// How many lines of the copy come before it.
    pub lines_before: usize,
}

/// A program on disk, for one tool.
pub struct Files {
    tool: &'static dyn Tool,
    name: String,
    pub delay_slots: bool,
    pub staged: Staged,
    folder: TempDir,
}

impl Files {
    pub fn new(build: Arc<Build>, tool: &'static dyn Tool, log: &mut Log) -> Result<Files> {
        let listing = match build.settings.back_end.target {
            Target::Linux => log.compile(&build)?,
            // Our assembler explains errors better, and SPIM runs on after some.
            Target::Simulators => log.link(build.clone())?.listing,
        };
        log.warn(&log.check(build.exceeded_limits(listing.as_ref()))?)?;
        let folder = tempfile::tempdir()?;
        let sources = build.assembly_with(listing.as_ref());
        let staged = tool.prepare(&sources, &build, folder.path())?;
        let (name, delay_slots) = (build.name().to_string(), build.settings.delay_slots);
        Ok(Files { tool, name, delay_slots, staged, folder })
    }

    pub fn run(&self, options: &Options, streams: Streams) -> Result<Report> {
        let Streams { input, output, error } = streams;
        let mut command = self.tool.command(self, options)?;
        if let Some(folder) = &options.folder {
            command.current_dir(folder);
        }
        let supervision = Supervision {
            limits: &options.limits,
            banner: self.tool.banner(),
            has_failed: &|error| self.tool.has_failed(error),
        };
        let mut finished = process::run(&mut command, supervision, input, output)?;
        let verdict = self.tool.verdict(&mut finished, &self.staged, options);
        error.write_all(&finished.error)?;

        let scratch = format!("{}{}", self.folder.path().display(), std::path::MAIN_SEPARATOR);
        // The tools quote the source.
        let shown = |said: String| printable(said.replace(&scratch, "").chars());
        let (name, mut stats) = (&self.name, None);
        let ending = match (finished.limit.map_or(verdict, Verdict::Limit), finished.status.code())
        {
            (Verdict::Limit(limit), _) => Ending::Limit(limit),
            (Verdict::Refused(said), _) => {
                return Err(Error::Input(format!("{name}: error: {}\n", shown(said))));
            }
            (Verdict::Fault(said), _) => Ending::Fault(shown(said)),
            (Verdict::Ran(_), None) => Ending::Fault(finished.status.to_string()),
            (Verdict::Ran(count), Some(status)) => {
                stats = count.map(|instructions| Stats { instructions, ..Stats::default() });
                Ending::Exit(status as u8)
            }
        };
        let told =
            told_fault(&finished.error).filter(|_| ending == Ending::Exit(Ending::FAULT_STATUS));
        Ok(Report { stats, ..told.unwrap_or(Report::new(ending, Place::whole(name))) })
    }
}

/// The error that a compiled check reported last of all. Text is all that an outside tool gives.
fn told_fault(error: &[u8]) -> Option<Report> {
    let error = String::from_utf8_lossy(error);
    let (place, cause) = error.lines().last()?.split_once(": runtime error: ")?;
    let (file, line) = place.rsplit_once(':')?;
    let report = Report::new(Ending::Fault(cause.into()), Place::new(file, line.parse().ok()?));
    Some(Report { is_told: true, ..report })
}

/// Where the first of these messages starts.
pub fn find(text: &[u8], messages: &[&str]) -> Option<usize> {
    (0..text.len()).find(|&at| starts_with_any(&text[at..], messages))
}

/// Where the last of these messages starts.
pub fn find_last(text: &[u8], messages: &[&str]) -> Option<usize> {
    (0..text.len()).rfind(|&at| starts_with_any(&text[at..], messages))
}

fn starts_with_any(text: &[u8], messages: &[&str]) -> bool {
    messages.iter().any(|message| text.starts_with(message.as_bytes()))
}

/// Cuts `error` at `start`, and gives the first lines of the rest.
pub fn take(error: &mut Vec<u8>, start: usize, lines: usize) -> String {
    let rest = error.split_off(start);
    let rest = String::from_utf8_lossy(&rest);
    rest.lines().take(lines).collect::<Vec<_>>().join("\n").trim_end().to_string()
}
