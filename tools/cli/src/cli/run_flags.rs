//! The flags of every subcommand that runs programs.

use std::path::PathBuf;
use std::time::Duration;

use hirc_run::{CHECKS, Check};
use hirc_sim::Limits;

use super::Inputs;
use super::flags::choice;
use crate::RunOptions;
use crate::engine::Options;
use crate::jit::{self, Jit};

/// One program, and how to start it.
#[derive(clap::Args)]
#[group(skip)]
pub struct Launch {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGUMENT", help_heading = "Arguments")]
    pub arguments: Vec<String>,
    #[command(flatten)]
    pub flags: RunFlags,
}

impl Launch {
    pub fn options(&self) -> Options {
        let mut options = self.flags.inner_options(Limits::default());
        options.run.arguments = self.arguments.clone();
        options
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Checks {
    /// On the simulator, find mistakes with memory, unset values and broken calling conventions: every kind but leaks, or these
    #[arg(long, value_name = "KIND,...", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    #[arg(value_parser = choice(CHECKS.map(|(name, kind)| (name, Some(kind))).into_iter().chain([("all", None)])))]
    check: Option<Vec<Option<Check>>>,
}

impl Checks {
    pub fn kinds(&self) -> Vec<Check> {
        match self.check.as_deref() {
            None => Vec::new(),
            Some([]) => Check::usual(),
            Some(chosen) => {
                chosen.iter().copied().collect::<Option<_>>().unwrap_or_else(Check::all)
            }
        }
    }

    /// Has C compiled so that these kinds can be found.
    pub fn prepare(&self, settings: &mut hirc_build::Settings) {
        settings.c.checks_memory = Check::need_checked_build(&self.kinds());
    }
}

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Limits")]
pub struct RunFlags {
    /// Stop after this many instructions; K, M and G are powers of 1000
    #[arg(long, value_name = "N", value_parser = |text: &str| quantity(text, 1000))]
    pub max_steps: Option<u64>,
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, alias = "timeout")]
    max_time: Option<Duration>,
    /// Stop when memory passes this size; K, M and G are powers of 1024 [default: 512M]
    #[arg(long, value_name = "BYTES", value_parser = |text: &str| quantity(text, 1024))]
    pub max_memory: Option<u64>,
    /// Stop when the output passes this size
    #[arg(long, value_name = "BYTES", value_parser = |text: &str| quantity(text, 1024))]
    max_output: Option<u64>,
    /// The folder whose files the program may open
    #[arg(long, value_name = "FOLDER", value_parser = folder)]
    folder: Option<PathBuf>,
    /// Let the program open any file
    #[arg(long, conflicts_with = "folder")]
    any_file: bool,
    /// Pass the input on byte for byte, with its byte-order mark, CRs and no-break spaces
    #[arg(long, help_heading = "Running")]
    pub raw_input: bool,
    /// Further arguments for SPIM, MARS or qemu, split at spaces
    #[arg(long, value_name = "ARGUMENTS", allow_hyphen_values = true, help_heading = "Running")]
    tool_args: Option<String>,
    /// When the simulator translates code to this computer's own; only its speed depends on that
    #[arg(long, value_name = "WHEN", env = jit::VARIABLE, default_value = "auto", help_heading = "Running")]
    jit: Jit,
}

impl RunFlags {
    /// The options that these flags give, with `defaults` for the limits that they leave open.
    pub fn options(&self, defaults: Limits) -> RunOptions {
        let limits = Limits {
            steps: self.max_steps.or(defaults.steps),
            time: self.max_time.or(defaults.time),
            memory: self.max_memory.unwrap_or(defaults.memory),
            output: self.max_output.or(defaults.output),
            ..defaults
        };
        let tool_arguments = self.tool_args.iter().flat_map(|text| text.split_whitespace());
        RunOptions {
            limits,
            folder: self.folder.clone(),
            any_file: self.any_file,
            tool_arguments: tool_arguments.map(String::from).collect(),
            ..RunOptions::default()
        }
    }

    /// The same, with what [`RunOptions`] has no field for.
    pub(crate) fn inner_options(&self, defaults: Limits) -> Options {
        let mut options = self.options(defaults).inner();
        options.run.accelerator = self.jit.accelerator();
        options
    }
}

fn quantity(text: &str, thousand: u64) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase().replace('_', "");
    let scaled = ['K', 'M', 'G']
        .into_iter()
        .zip(1..)
        .find_map(|(suffix, power)| Some((text.strip_suffix(suffix)?, thousand.pow(power))));
    let (digits, scale) = scaled.unwrap_or((&text, 1));
    let value = digits.parse().ok().and_then(|value: u64| value.checked_mul(scale));
    value.ok_or("expected a whole number, such as 5000 or 10M")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 2 or 0.5")
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}
