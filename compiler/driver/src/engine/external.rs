//! What SPIM, MARS and qemu share: files in a scratch folder, a process, and its verdict.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_mips::Target;
use hirc_sim::{Limit, Source};
use hirc_source::printable;
use tempfile::TempDir;

use super::process::{self, Banner, Finished, Supervision};
use super::{Ending, Report, RunOptions, Stats, Streams};
use crate::{Build, Error, Linked, Result, Settings};

/// An outside engine.
pub trait Tool: Sync {
    /// Writes what the tool runs into `folder`.
    fn prepare(&self, sources: &[Source], settings: &Settings, folder: &Path) -> Result<Staged>;

    fn command(&self, files: &Files, options: &RunOptions) -> Result<Command>;

    /// What the tool itself writes on standard output.
    fn banner(&self) -> Option<Banner> {
        None
    }

    /// Whether this text on standard error shows a failure that the tool would run on after.
    fn has_failed(&self, _error: &[u8]) -> bool {
        false
    }

    /// Takes the tool's own words out of its standard error, and says what they mean.
    fn verdict(&self, finished: &mut Finished, staged: &Staged, options: &RunOptions) -> Verdict;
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
    pub fn new(build: Build, tool: &'static dyn Tool, log: &mut dyn Write) -> Result<Files> {
        let (listing, build) = match build.settings.back_end.target {
            Target::Linux => (build.listing(log)?, build),
            // Our assembler explains errors better, and SPIM runs on after some.
            Target::Simulators => Linked::new(build, log).map(|all| (all.listing, all.build))?,
        };
        let warnings = listing.iter().flat_map(|listing| &listing.warnings);
        build.settings.report(&build.sources, warnings, log)?;
        let folder = tempfile::tempdir()?;
        let sources = build.assembly_with(listing.as_ref());
        let staged = tool.prepare(&sources, &build.settings, folder.path())?;
        let (name, delay_slots) = (build.name().to_string(), build.settings.delay_slots);
        Ok(Files { tool, name, delay_slots, staged, folder })
    }

    pub fn run(&self, options: &RunOptions, streams: Streams) -> Result<Report> {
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
            (Verdict::Limit(limit), _) => Ending::limit(name, limit, error)?,
            (Verdict::Refused(said), _) => {
                return Err(Error::Input(format!("{name}: error: {}\n", shown(said))));
            }
            (Verdict::Fault(said), _) => Ending::fault(name, &shown(said), error)?,
            (Verdict::Ran(_), None) => Ending::fault(name, &finished.status.to_string(), error)?,
            (Verdict::Ran(count), Some(status)) => {
                stats = count.map(|instructions| Stats { instructions, ..Stats::default() });
                Ending::Exit(status as u8)
            }
        };
        Ok(Report { ending, stats })
    }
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
