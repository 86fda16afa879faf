//! Drives the real SPIM, which reports its failures only in words, and then exits with status 0.

use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_sim::Source;

use super::Options;
use super::external::{Files, Tool, Verdict, find, take_from};
use super::process::Finished;
use crate::{Error, Result, tools};
use hirc_host::Ending;

const START: &str = include_str!("spim-start.s");

const REFUSALS: &[&str] = &["spim: (parser)", "Instruction references undefined symbol"];
const OVER_LIMITS: &[&str] = &["Can't expand ", "Invalid address ("];
const EXCEPTIONS: &[&str] = &["Exception occurred at PC="];
const FAULTS: &[&str] = &["Attempt to execute non-instruction", "Unknown system call:"];

pub struct Spim;

impl Tool for Spim {
    /// SPIM reads one file, so the sources are joined.
    fn prepare(&self, sources: &[Source], folder: &Path) -> Result<Vec<PathBuf>> {
        let mut text = Vec::new();
        for source in sources {
            for (line, number) in source.lines().zip(1..) {
                let code = without_foreign_comment(line).ok_or_else(|| {
                    let name = &source.name;
                    Error::input(format!("{name}:{number}: SPIM hangs on text that is not ASCII"))
                })?;
                text.extend(code.iter().chain(b"\n"));
            }
            text.extend(b".text\n");
        }
        let paths = ["start.s", "program.s"].map(|name| folder.join(name));
        let has_handler = sources.iter().any(|source| {
            source.lines().any(|line| line.trim_ascii_start().starts_with(b".ktext"))
        });
        let start = START.find(if has_handler { "        .text" } else { "" }).unwrap_or(0);
        std::fs::write(&paths[0], &START[start..])?;
        std::fs::write(&paths[1], text)?;
        Ok(paths.into())
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::spim()?;
        command
            .args(&options.tool_arguments)
            .args(files.delay_slots.then_some("-delayed_branches"));
        command.arg("-exception_file").arg(&files.paths[0]);
        command.arg("-file").arg(&files.paths[1]).args(&options.run.arguments);
        Ok(command)
    }

    fn banner_end(&self) -> Option<&'static str> {
        Some("Loaded:")
    }

    fn has_failed(&self, error: &[u8]) -> bool {
        // SPIM ends by itself after `FAULTS`, and our handler ends it after `EXCEPTIONS`.
        find(error, &[REFUSALS, OVER_LIMITS].concat()).is_some_and(|_| error.ends_with(b"\n"))
    }

    fn verdict(&self, finished: &mut Finished, _: &Options) -> Verdict {
        // Any other status means that the program's own handler dealt with the exception.
        let unhandled = finished.status.code() == Some(Ending::FAULT_STATUS.into());
        let messages = [REFUSALS, OVER_LIMITS, FAULTS, if unhandled { EXCEPTIONS } else { &[] }];
        let Some(said) = take_from(&mut finished.error, &messages.concat(), 3) else {
            return Verdict::Ran(None);
        };
        let is = |messages| find(said.as_bytes(), messages) == Some(0);
        if is(REFUSALS) {
            Verdict::Refused(format!("SPIM refused the program:\n{said}"))
        } else if is(OVER_LIMITS) {
            let help = "raise SPIM's limits with --tool-args \
                '-stext 4194304 -sdata 1048576 -ldata 67108864 -lstack 8388608'";
            Verdict::Fault(format!("SPIM: {}\n  help: {help}", said.lines().next().unwrap_or("")))
        } else {
            Verdict::Fault(format!("SPIM: {said}"))
        }
    }
}

/// The line if it is ASCII, or the part before its comment if that is.
fn without_foreign_comment(line: &[u8]) -> Option<&[u8]> {
    let Some(foreign) = line.iter().position(|byte| !byte.is_ascii()) else { return Some(line) };
    let (mut quote, mut escaped) = (None, false);
    for (at, &byte) in line[..foreign].iter().enumerate() {
        match byte {
            b'#' if quote.is_none() => return Some(&line[..at]),
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ if quote == Some(byte) && !escaped => quote = None,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    None
}
