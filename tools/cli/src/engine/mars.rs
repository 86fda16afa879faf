//! Drives the real MARS, whose own messages surround the program's on standard error.

use std::path::Path;
use std::process::Command;

use hirc_build::Build;
use hirc_host::Limit;
use hirc_sim::Source;
use hirc_source::printable;

use super::external::{Files, Origin, Staged, Tool, Verdict, find, find_last, take};
use super::process::Finished;
use super::{Options, scan};
use crate::{Result, tools};

/// This ends a list of errors, and one of these two statuses tells their kind.
const STOPPED: &str = "\nProcessing terminated due to errors.";
const NOT_ASSEMBLED: i32 = 101;
const FAULTED: i32 = 102;
const STEP_LIMIT: &str = "\nProgram terminated when maximum step limit ";
/// Java's report of an exception that MARS did not catch.
const CRASH: &str = "Exception in thread \"";

pub struct Mars;

impl Tool for Mars {
    fn prepare(&self, sources: &[Source], build: &Build, folder: &Path) -> Result<Staged> {
        let mut copier = Copier { build, folder, origins: vec![] };
        let copies: Vec<usize> =
            sources.iter().map(|source| copier.copy(source)).collect::<Result<_>>()?;
        let paths = copies.into_iter().map(|index| copier.origins[index].copy.clone()).collect();
        Ok(Staged { paths, origins: copier.origins })
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::mars()?;
        // No banner, messages on standard error, start at `main`, and count instructions.
        command.args(["nc", "me", "sm", "ic"]).args(files.delay_slots.then_some("db"));
        // A number up to 31 would name a register.
        let steps = options.limits.steps.filter(|steps| *steps <= i32::MAX as u64);
        command.args(steps.map(|steps| steps.max(32).to_string()));
        command.args(&options.tool_arguments);
        command.args([format!("ae{NOT_ASSEMBLED}"), format!("se{FAULTED}")]);
        command.args(&files.staged.paths);
        if !options.run.arguments.is_empty() {
            command.arg("pa").args(&options.run.arguments);
        }
        Ok(command)
    }

    fn verdict(&self, finished: &mut Finished, staged: &Staged, options: &Options) -> Verdict {
        let (error, status) = (&mut finished.error, finished.status.code());
        let verdict = match (find(error, &[CRASH]), find_last(error, &[STOPPED])) {
            (Some(at), _) if find(&error[at..], &["\tat "]).is_some() => {
                let hint = "one cause is a read after the end of the input";
                Verdict::Fault(format!("MARS crashed ({hint}): {}", take(error, at, 1)))
            }
            (_, Some(end)) if status == Some(NOT_ASSEMBLED) => {
                error.truncate(end);
                let start = find(error, &["Error in "]).unwrap_or(0);
                let said = take(error, start, 20);
                Verdict::Refused(format!("MARS refused the program:\n{}", locate(&said, staged)))
            }
            (_, Some(end)) if status == Some(FAULTED) => {
                error.truncate(end);
                let start = find_last(error, &["Error in "]).unwrap_or(end);
                Verdict::Fault(format!("MARS: {}", locate(&take(error, start, 20), staged)))
            }
            _ => ending(error, status, options),
        };
        locate_warnings(error, staged);
        verdict
    }
}

/// How a run ended that MARS found no error in.
fn ending(error: &mut Vec<u8>, status: Option<i32>, options: &Options) -> Verdict {
    let Some(count) = take_count(error) else {
        // Java did not start, or MARS did not take its arguments.
        return match status {
            Some(_) => Verdict::Refused(format!("MARS did not run:\n{}", take(error, 0, 5))),
            None => Verdict::Ran(None),
        };
    };
    let Some(at) = find_last(error, &[STEP_LIMIT]) else {
        return Verdict::Ran(options.run.stats.then_some(count));
    };
    error.truncate(at);
    // With no limit of ours, it was one among the tool's arguments.
    Verdict::Limit(Limit::Steps(options.limits.steps.unwrap_or(count)))
}

/// A run ends with a line break, the count and an empty line, and then any registers asked for.
fn take_count(error: &mut Vec<u8>) -> Option<u64> {
    let ending = if cfg!(windows) { "\r\n\r\n" } else { "\n\n" };
    let mut ends = (0..error.len()).rev().filter(|&at| error[at..].starts_with(ending.as_bytes()));
    let (start, end, count) = ends.find_map(|end| {
        let start = error[..end].iter().rposition(|&byte| byte == b'\n')?;
        Some((start, end, str::from_utf8(&error[start + 1..end]).ok()?.parse().ok()?))
    })?;
    error.drain(start..end + ending.len());
    Some(count)
}

/// Puts the user's names in place of the copies'.
fn locate(said: &str, staged: &Staged) -> String {
    let rename =
        |said: String, origin: &Origin| said.replace(&*origin.copy.to_string_lossy(), &origin.name);
    staged.origins.iter().fold(said.to_string(), rename)
}

/// The assembler's warnings come first, and end with an empty line.
fn locate_warnings(error: &mut Vec<u8>, staged: &Staged) {
    let lines = error.split_inclusive(|&byte| byte == b'\n');
    let length = lines.take_while(|line| line.starts_with(b"Warning in ")).map(<[u8]>::len).sum();
    let said = String::from_utf8_lossy(&error[..length]);
    let located = locate(&said, staged);
    // A warning that names no copy is the program's own.
    if located != said {
        let end = length + usize::from(error.get(length) == Some(&b'\n'));
        error.splice(..end, printable(located.replace("\r\n", "\n").chars()).into_bytes());
    }
}

/// Copies sources, and the files that they include, into the scratch folder.
struct Copier<'a> {
    build: &'a Build,
    folder: &'a Path,
    origins: Vec<Origin>,
}

impl Copier<'_> {
    /// Gives the index of the copy's origin.
    fn copy(&mut self, source: &Source) -> Result<usize> {
        let index = self.origins.len();
        let copy = self.folder.join(Self::file_name(index));
        self.origins.push(Origin { name: source.name.clone(), copy, lines_before: 0 });
        let mut text = Vec::new();
        for line in source.lines() {
            text.extend(self.redirect(line, source)?.as_deref().unwrap_or(line));
            text.push(b'\n');
        }
        std::fs::write(&self.origins[index].copy, text)?;
        Ok(index)
    }

    /// If the line is an `.include`, gives one that names a copy of the file. MARS looks for it
    /// beside the file that includes it.
    fn redirect(&mut self, line: &[u8], from: &Source) -> Result<Option<Vec<u8>>> {
        let mut tokens = scan::tokens(line);
        tokens.find(|token| line[token.clone()].eq_ignore_ascii_case(b".include"));
        let Some(quoted) = tokens.next() else { return Ok(None) };
        let [b'"', name @ .., b'"'] = &line[quoted.clone()] else { return Ok(None) };
        // In a macro that is never called, our assembler has not looked. MARS will complain itself.
        let found = self.build.include(&from.name, &String::from_utf8_lossy(name));
        let Ok(included) = found else { return Ok(None) };
        let known = self.origins.iter().position(|origin| origin.name == included.name);
        let name = Self::file_name(known.map_or_else(|| self.copy(&included), Ok)?);
        Ok(Some([&line[..=quoted.start], name.as_bytes(), &line[quoted.end - 1..]].concat()))
    }

    fn file_name(index: usize) -> String {
        format!("file{}.s", index + 1)
    }
}
