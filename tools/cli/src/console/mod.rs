//! The devices at a console: keys as they are typed, the bitmap, and a screenshot however the run ends.

mod attended;
mod bench;
mod keyboard;
mod screen;
mod signals;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use hirc_host::{Host, Keys};
use hirc_sim::{Bitmap, Picture};
use hirc_source::Sources;

pub use attended::finish;
pub use bench::Bench;
use keyboard::Keyboard;
use screen::Screen;
use signals::Signals;

use crate::{Error, Result, output};

const ADVICE: &str = "attach the keyboard, the display and Digital Lab Sim with `--devices`";

#[derive(clap::Args, Clone, Default)]
#[group(skip)]
#[command(next_help_heading = "Devices")]
pub struct DeviceFlags {
    /// Attach the memory-mapped keyboard and display, the timer and Digital Lab Sim
    #[arg(long)]
    pub devices: bool,
    /// Treat this memory as MARS's Bitmap Display, such as 64x32@0x10008000
    #[arg(long, value_name = "COLUMNSxROWS@ADDRESS")]
    pub bitmap: Option<Bitmap>,
    /// Write the bitmap to this file when the run ends
    #[arg(long, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,
}

impl DeviceFlags {
    /// The name of a flag that was given, if any was.
    pub fn first(&self) -> Option<&'static str> {
        self.devices.then_some("--devices").or(self.bitmap.map(|_| "--bitmap"))
    }

    /// Fails now, rather than after a long game, if the screenshot cannot be written.
    pub fn check(&self, inputs: &Sources) -> Result<()> {
        let Some(path) = &self.screenshot else { return Ok(()) };
        output::refuse_missing_folder(path)?;
        if self.bitmap.is_none() {
            Err(Error::usage("--screenshot needs --bitmap, to say where the pixels are"))
        } else if path.is_dir() {
            Err(Error::input(format!("cannot write {}: it is a folder", path.display())))
        } else {
            output::refuse_input(path, inputs.iter().map(|(_, file)| Path::new(file.name())))
        }
    }

    /// Whether keys come from a terminal as they are typed, given that the input is standard input.
    pub fn is_typed(&self) -> bool {
        self.devices && io::stdin().is_terminal()
    }

    pub fn attach(&self, host: Host, is_typed: bool) -> Host {
        match (self.devices, is_typed) {
            (false, _) => host.with_advice(ADVICE),
            (true, false) => host.with_devices(Keys::Piped),
            (true, true) => host.with_devices(Keys::Typed),
        }
    }

    pub fn save(&self, picture: &Picture) -> Result<()> {
        self.screenshot.as_ref().map_or(Ok(()), |path| save(picture, path))
    }
}

pub fn save(picture: &Picture, path: &Path) -> Result<()> {
    output::write(path, &hirc_run::to_png(picture), &Sources::default())
}
