//! Runs a Linux executable under qemu-user.

use std::path::Path;
use std::process::Command;

use hirc_build::Build;
use hirc_sim::Source;

use super::Options;
use super::external::{Files, Staged, Tool, Verdict, find, take};
use super::process::Finished;
use crate::{Result, linux, tools};

pub struct Qemu;

impl Tool for Qemu {
    fn prepare(&self, sources: &[Source], _: &Build, folder: &Path) -> Result<Staged> {
        Ok(Staged { paths: vec![linux::link(sources, folder)?], origins: vec![] })
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::qemu()?;
        command
            .args(&options.tool_arguments)
            .args(&files.staged.paths)
            .args(&options.run.arguments);
        Ok(command)
    }

    fn verdict(&self, finished: &mut Finished, _: &Staged, _: &Options) -> Verdict {
        let start = find(&finished.error, &["qemu: uncaught"]);
        start.map_or(Verdict::Ran(None), |at| Verdict::Fault(take(&mut finished.error, at, 1)))
    }
}
