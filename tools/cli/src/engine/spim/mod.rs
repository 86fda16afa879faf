//! Drives the real SPIM, which reports its failures only in words, and then exits with status 0.

mod join;

use std::path::Path;
use std::process::Command;

use hirc_build::Build;
use hirc_host::Ending;
use hirc_sim::Source;

use super::Options;
use super::external::{Files, Origin, Staged, Tool, Verdict, find, find_last, take};
use super::process::{Banner, Finished};
use crate::{Result, tools};

const START: &str = include_str!("start.s");

// Between them these lists hold every message that SPIM 8 and 9 can give when they run a file.

/// SPIM runs on after these, with a program that is not the one it was given.
const REFUSALS: &[&str] = &[
    "spim: (parser)",
    "Instruction references undefined symbol",
    "Evaluated undefined symbol: ",
    "Resolving undefined symbol: ",
    "Warning: local symbol ",
    "Target of jump differs in high-order 4 bits",
    "Immediate value is too large for field: ",
];
/// This follows the complaint about an argument, and SPIM runs on.
const USAGE: &str = "Usage: spim";
const OVER_LIMITS: &[&str] = &["Can't expand ", "Invalid address (0x"];
/// The handler runs after this, and ours ends the program.
const EXCEPTION: &str = "Exception occurred at PC=";
/// SPIM ends after these, with status 0.
const FAULTS: &[&str] = &[
    "Attempt to execute non-instruction at ",
    "Unknown system call: ",
    "Memory address out of bounds\n",
    "Read from unused memory-mapped IO address",
    "Write to unused memory-mapped IO address",
    "Odd FP double register number",
    "Bad mask (0x",
    "Bad parameter to system call",
];
/// SPIM ends after these with status 255, if a slip in printing them does not crash it first.
const FATAL: &[&str] = &[
    "Unknown instruction type",
    "Out of memory at request for ",
    "Insufficient memory to complete.",
    "realloc failed",
    "Cannot read exception handler: ",
    "File contains an .err directive",
];

pub struct Spim;

impl Tool for Spim {
    fn prepare(&self, sources: &[Source], _: &Build, folder: &Path) -> Result<Staged> {
        let joined = join::join(sources)?;
        let paths = ["start.s", "program.s"].map(|name| folder.join(name));
        let start = START.find(if joined.has_handler { "        .text" } else { "" }).unwrap_or(0);
        std::fs::write(&paths[0], &START[start..])?;
        std::fs::write(&paths[1], joined.text)?;
        let origin = |(source, lines_before): (&Source, usize)| Origin {
            name: source.name.clone(),
            copy: paths[1].clone(),
            lines_before,
        };
        let origins = sources.iter().zip(joined.lines_before).map(origin).collect();
        Ok(Staged { paths: paths.into(), origins })
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::spim()?;
        command
            .args(&options.tool_arguments)
            .args(files.delay_slots.then_some("-delayed_branches"));
        // A quiet SPIM would not tell of exceptions.
        command.args(["-noquiet", "-exception_file"]).arg(&files.staged.paths[0]);
        command.arg("-file").arg(&files.staged.paths[1]).args(&options.run.arguments);
        Ok(command)
    }

    fn banner(&self) -> Option<Banner> {
        Some(Banner { last_line: "Loaded:", complaint: "The following symbols are undefined:\n" })
    }

    fn has_failed(&self, error: &[u8]) -> bool {
        let hopeless = [REFUSALS, OVER_LIMITS, &[USAGE]].concat();
        find(error, &hopeless).is_some() && error.ends_with(b"\n")
    }

    fn verdict(&self, finished: &mut Finished, staged: &Staged, _: &Options) -> Verdict {
        let error = &mut finished.error;
        if find(error, &[USAGE]).is_some() {
            let said = take(error, 0, 2);
            return Verdict::Refused(format!("SPIM refused its arguments:\n{}", said.trim()));
        }
        // A program's own handler may have dealt with exceptions, and its own words may look like
        // SPIM's. So a message counts only with the status that goes with it.
        let last = |messages| find_last(error, messages);
        let fault = match finished.status.code() {
            Some(0) => last(FAULTS),
            Some(255) => last(FATAL),
            Some(status) if status == i32::from(Ending::FAULT_STATUS) => last(&[EXCEPTION]),
            _ => None,
        };
        let (refusal, over) = (find(error, REFUSALS), find(error, OVER_LIMITS));
        match [refusal, over, fault].into_iter().flatten().min() {
            None => Verdict::Ran(None),
            Some(at) if Some(at) == refusal => {
                let said = take(error, at, 3);
                let lines: Vec<_> = said.lines().map(|line| locate(line, staged)).collect();
                Verdict::Refused(format!("SPIM refused the program:\n{}", lines.join("\n")))
            }
            Some(at) if Some(at) == over => {
                let help = "raise SPIM's limits with --tool-args \
                    '-stext 4194304 -sdata 1048576 -ldata 67108864 -lstack 8388608'";
                Verdict::Fault(format!("SPIM: {}\n  help: {help}", take(error, at, 1)))
            }
            Some(at) => Verdict::Fault(format!("SPIM: {}", take(error, at, 3))),
        }
    }
}

/// Turns "on line 9 of file program.s" into the user's own line and file.
fn locate(message: &str, staged: &Staged) -> String {
    let located = message.rsplit_once(" on line ").and_then(|(cause, place)| {
        let (line, file) = place.split_once(" of file ")?;
        let line: usize = line.parse().ok()?;
        let holds = |origin: &&Origin| origin.copy == Path::new(file) && origin.lines_before < line;
        let Origin { name, lines_before, .. } = staged.origins.iter().rfind(holds)?;
        Some(format!("{cause} on line {} of file {name}", line - lines_before))
    });
    located.unwrap_or_else(|| message.to_string())
}
