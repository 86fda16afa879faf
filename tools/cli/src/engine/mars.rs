//! Drives the real MARS, whose own messages follow the program's on standard error.

use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_host::Limit;
use hirc_sim::Source;

use super::Options;
use super::external::{Files, Tool, Verdict, find, take_from};
use super::process::Finished;
use crate::{Result, tools};

const STOPPED: &str = "Processing terminated due to errors";
const STEP_LIMIT: &str = "\nProgram terminated when maximum step limit";
const CRASHES: &[&str] =
    &["Exception in thread \"", "java.lang.", "Error: Invalid or corrupt jarfile"];

pub struct Mars;

impl Tool for Mars {
    fn prepare(&self, sources: &[Source], folder: &Path) -> Result<Vec<PathBuf>> {
        let write = |(index, source): (usize, &Source)| {
            let path = folder.join(format!("file{}.s", index + 1));
            std::fs::write(&path, &source.text)?;
            Ok(path)
        };
        sources.iter().enumerate().map(write).collect()
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::mars()?;
        // No banner, messages on standard error, start at `main`, and count instructions.
        command.args(["nc", "me", "sm", "ic"]).args(files.delay_slots.then_some("db"));
        // A number up to 31 would name a register.
        let steps = options.limits.steps.filter(|steps| *steps <= i32::MAX as u64);
        command.args(steps.map(|steps| steps.max(32).to_string()));
        command.args(&options.tool_arguments).args(&files.paths);
        if !options.run.arguments.is_empty() {
            command.arg("pa").args(&options.run.arguments);
        }
        Ok(command)
    }

    fn verdict(&self, finished: &mut Finished, options: &Options) -> Verdict {
        let error = &mut finished.error;
        if let Some(said) = take_from(error, CRASHES, 1) {
            let hint = "one cause is a read after the end of the input";
            return Verdict::Fault(format!("MARS crashed ({hint}): {said}"));
        }
        if take_from(error, &[STEP_LIMIT], 0).is_some() {
            return Verdict::Limit(Limit::Steps(options.limits.steps.unwrap_or_default()));
        }
        if let Some(end) = find(error, &[STOPPED]) {
            error.truncate(end);
            let said = take_from(error, &["Error in ", "Error: "], 20).unwrap_or_default();
            return if said.contains("Runtime exception") || !said.contains(" column ") {
                Verdict::Fault(format!("MARS: {said}"))
            } else {
                Verdict::Refused(format!("MARS refused the program:\n{said}"))
            };
        }
        // A run ends with a line break, the count, and an empty line.
        let end = error.trim_ascii_end().len();
        let start = error[..end].iter().rposition(|&byte| byte == b'\n');
        let count =
            start.and_then(|start| str::from_utf8(&error[start + 1..end]).ok()?.parse().ok());
        if let (Some(start), Some(_)) = (start, count) {
            error.truncate(start);
        }
        Verdict::Ran(count.filter(|_| options.run.stats))
    }
}
