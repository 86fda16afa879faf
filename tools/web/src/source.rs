//! A program as the page has it: the text of its files, and how to compile them.

use std::sync::Arc;

use hirc_build::{Build, Settings};
use hirc_opt::Level;
use hirc_sim::Dialect;
use hirc_source::{Memory, bytes_from_text};
use serde::{Deserialize, Serialize};

#[derive(Deserialize, Serialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Source {
    files: Vec<File>,
    /// The names of the files to compile.
    inputs: Vec<String>,
    level: u8,
    delay_slots: bool,
    spim: bool,
}

#[derive(Deserialize, Serialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
}

impl Place {
    pub fn new(file: &str, line: u32) -> Place {
        Place { file: file.into(), line }
    }
}

impl Source {
    /// Each file's name and bytes.
    pub fn files(&self) -> impl Iterator<Item = (&str, Vec<u8>)> {
        self.files.iter().map(|File { name, text }| (&**name, bytes_from_text(text)))
    }

    pub fn settings(&self) -> Settings {
        let dialect = if self.spim { Dialect::Spim } else { Dialect::Mars };
        let mut settings =
            Settings { dialect, delay_slots: self.delay_slots, ..Settings::default() };
        settings.back_end.opt.level = match self.level {
            0 => Level::O0,
            1 => Level::O1,
            _ => Level::O2,
        };
        settings
    }

    pub fn load(&self, settings: Settings) -> hirc_build::Result<Arc<Build>> {
        if self.inputs.is_empty() {
            let why = "there is no file to compile: a name must end as `main.c` or `main.s` does";
            return Err(hirc_build::Error::usage(why));
        }
        let paths: Vec<_> = self.inputs.iter().map(Into::into).collect();
        Build::load(&paths, Arc::new(Memory::from_iter(self.files())), settings).map(Arc::new)
    }
}
