//! What `--devices`, `--bitmap` and `--screenshot` mean for the runs of a test.

use std::path::{Path, PathBuf};

use hirc_grade::Devices;
use hirc_run::Run;

use super::CaseFiles;
use super::plan::Variant;
use crate::console::{self, DeviceFlags};
use crate::{Error, Result};

/// How much of the end of a program's path goes into a screenshot's name, which a file system limits.
const MAX_NAME: usize = 120;

#[derive(Default)]
pub struct DevicePlan {
    pub flags: DeviceFlags,
    /// Whether there is only one run, so that its screenshot needs no name of its own.
    pub is_only_run: bool,
}

impl DevicePlan {
    /// Adds the flags and the expected picture to what a case's own terms say.
    pub fn complete(&self, devices: &mut Devices, files: &CaseFiles) -> Result<()> {
        if devices.bitmap.is_some() && files.picture.is_none() && self.flags.screenshot.is_none() {
            return Err(Error::input(
                "the case has a bitmap, but no NAME.png; --screenshot makes one",
            ));
        }
        devices.are_attached |= self.flags.devices;
        devices.bitmap = devices.bitmap.or(self.flags.bitmap);
        if devices.bitmap.is_some() {
            devices.picture = files.read_picture()?;
        }
        Ok(())
    }

    /// Where a run's screenshot goes: for one of several, a name such as `shot-work_a.c-left-O1.png`.
    pub fn screenshot(
        &self,
        program: &Path,
        files: &CaseFiles,
        variant: Variant,
    ) -> Option<PathBuf> {
        let path = self.flags.screenshot.as_ref()?;
        if self.is_only_run {
            return Some(path.clone());
        }
        let is_plain = |c: char| c.is_alphanumeric() || ".-".contains(c);
        let program = program.to_string_lossy().replace(|c| !is_plain(c), "_");
        let program =
            &program[program.ceil_char_boundary(program.len().saturating_sub(MAX_NAME))..];
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let case = files.name.as_ref().map_or(String::new(), |name| format!("-{name}"));
        let level = variant.level.map_or(String::new(), |level| format!("-O{}", level as u8));
        Some(path.with_file_name(format!("{stem}-{program}{case}{level}.png")))
    }
}

pub fn save_screenshot(run: &mut Run, devices: &Devices, path: Option<&Path>) -> Result<()> {
    match (run.simulator(), devices.bitmap, path) {
        (Some(simulator), Some(bitmap), Some(path)) => {
            console::save(&simulator.picture(bitmap), path)
        }
        _ => Ok(()),
    }
}
