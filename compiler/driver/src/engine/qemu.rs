//! Runs a Linux executable under qemu-user.

use std::path::Path;
use std::process::Command;

use hirc_sim::Source;

use super::RunOptions;
use super::external::{Files, Staged, Tool, Verdict, find, take};
use super::process::Finished;
use crate::{Result, Settings, linux, tools};

pub struct Qemu;

impl Tool for Qemu {
    fn prepare(&self, sources: &[Source], _: &Settings, folder: &Path) -> Result<Staged> {
        Ok(Staged { paths: vec![linux::link(sources, folder)?], origins: vec![] })
    }

    fn command(&self, files: &Files, options: &RunOptions) -> Result<Command> {
        let mut command = tools::qemu()?;
        command.args(&options.tool_arguments).args(&files.staged.paths).args(&options.arguments);
        Ok(command)
    }

    fn verdict(&self, finished: &mut Finished, _: &Staged, _: &RunOptions) -> Verdict {
        let start = find(&finished.error, &["qemu: uncaught"]);
        start.map_or(Verdict::Ran(None), |at| Verdict::Fault(take(&mut finished.error, at, 1)))
    }
}
