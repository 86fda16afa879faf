//! The `hirc` command, as a user meets it.

mod architecture;
mod check;
mod class;
mod classic;
#[path = "../common/mod.rs"]
mod common;
mod compile;
mod courses;
mod debug;
mod devices;
mod docs;
mod engines;
mod explore;
mod functions;
mod grade;
#[cfg(target_os = "linux")]
mod hosts;
mod inputs;
#[cfg(target_os = "linux")]
mod isolation;
mod library;
#[cfg(unix)]
mod manual;
mod mars;
#[cfg(unix)]
mod names;
#[cfg(windows)]
mod on_windows;
mod released;
mod run;
mod show;
mod strict;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use tempfile::TempDir;

const FACT_C: &str = include_str!("../../examples/fact.c");
const FACT_HIR: &str = include_str!("../../examples/fact.hir");
const FACT_OF_5: &str = "Input n: 5! = 120";

/// A scratch folder to run commands in.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    output: String,
    error: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_hirc"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env("NO_COLOR", "1");
        command
    }

    fn hirc(&self, arguments: &str) -> Ran {
        self.hirc_with_input(arguments, "")
    }

    fn hirc_with_input(&self, arguments: &str, input: impl Into<Vec<u8>>) -> Ran {
        Ran::of(self.command(arguments), input)
    }
}

impl Ran {
    fn of(command: std::process::Command, input: impl Into<Vec<u8>>) -> Ran {
        let mut command = assert_cmd::Command::from_std(command);
        let done = command.write_stdin(input).timeout(Duration::from_secs(120)).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: done.status.code().unwrap(),
            output: text(&done.stdout),
            error: text(&done.stderr),
        }
    }

    /// The output of a command that must succeed with no message.
    #[track_caller]
    fn ok(self) -> String {
        assert!(self.status == 0 && self.error.is_empty(), "{self:?}");
        self.output
    }

    /// The output of a command that must end with this status and say this.
    #[track_caller]
    fn ends(self, status: i32, message: &str) -> String {
        assert!(self.status == status && self.error.contains(message), "{self:?}");
        self.output
    }
}

/// An assembly program with this `main`, in which `;` ends a line. The body starts on line 2.
fn assembly(body: &str) -> String {
    format!(".globl main\nmain: {}\n", body.replace(';', "\n"))
}
