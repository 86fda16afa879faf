//! Runs a Linux executable under qemu-user.

use std::path::{Path, PathBuf};
use std::process::Command;

use hirc_sim::Source;

use super::Options;
use super::external::{Files, Tool, Verdict, take_from};
use super::process::Finished;
use crate::{Result, linux, tools};

pub struct Qemu;

impl Tool for Qemu {
    fn prepare(&self, sources: &[Source], folder: &Path) -> Result<Vec<PathBuf>> {
        Ok(vec![linux::link(sources, folder)?])
    }

    fn command(&self, files: &Files, options: &Options) -> Result<Command> {
        let mut command = tools::qemu()?;
        command.args(&options.tool_arguments).args(&files.paths).args(&options.run.arguments);
        Ok(command)
    }

    fn verdict(&self, finished: &mut Finished, _: &Options) -> Verdict {
        take_from(&mut finished.error, &["qemu: uncaught"], 1)
            .map_or(Verdict::Ran(None), Verdict::Fault)
    }
}
