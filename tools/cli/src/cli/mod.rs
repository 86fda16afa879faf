//! The command line: one file for each subcommand, and the flags that they share.

mod compile;
mod debug;
mod explore;
mod flags;
mod gcc;
mod run;
mod run_flags;
mod show;
mod test;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub use flags::{Flags, Inputs};
pub use run_flags::RunFlags;
use run_flags::{Checks, Launch};

use crate::Result;
use crate::stack::on_deep_stack;

/// Compiles C, procedural C++, Simple C, HIR and four course languages to MIPS assembly for SPIM and MARS
#[derive(Parser)]
#[command(name = "hirc", version, arg_required_else_help = true, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    compile: compile::Args,
}

const EXAMPLES: &str = "\
Examples:
  hirc fact.c                  write fact.s, for SPIM or MARS
  hirc run fact.c              compile it and run it on the bundled simulator
  hirc run main.c student.s    test an assembly routine from C
  hirc test work/ --cases t/   grade every program in work/ against t/*.in and t/*.out

Exit status: the program's own; 1 for an error in the input; 2 for usage; 70 for a run-time error; \
124 for a limit.";

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Test(test::Args),
    Explore(explore::Args),
    Debug(debug::Args),
    /// Take MARS's command line, and print what MARS prints
    #[command(after_help = crate::mars::HELP)]
    Mars {
        /// MARS's options, and the files
        #[arg(value_name = "ARGUMENT")]
        words: Vec<String>,
    },
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    Man {
        folder: std::path::PathBuf,
    },
}

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    ExitCode::from(on_deep_stack(dispatch).unwrap_or_else(|error| {
        // Nothing is left to tell if this fails too.
        let _ = write!(log(), "{error}");
        error.status()
    }))
}

fn dispatch() -> Result<u8> {
    // Windows's shells leave `*.c` for the command to expand.
    let mut arguments: Vec<_> = wild::args_os().collect();
    // MARS's words are not flags, even if they start with a dash.
    if matches!(&arguments[..], [_, command, first, ..] if command == "mars" && first != "--help" && first != "-h")
    {
        arguments.insert(2, "--".into());
    }
    let cli = Cli::parse_from(gcc::translate(arguments.into_iter()));
    match cli.command {
        None => compile::main(cli.compile).map(|()| 0),
        Some(Command::Run(args)) => run::main(args),
        Some(Command::Test(args)) => test::main(args),
        Some(Command::Explore(args)) => explore::main(args).map(|()| 0),
        Some(Command::Debug(args)) => debug::main(args),
        Some(Command::Mars { words }) => crate::mars::main(&words),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "hirc", &mut script);
            Ok(io::stdout().write_all(&script).map(|()| 0)?)
        }
        Some(Command::Man { folder }) => {
            std::fs::create_dir_all(&folder)?;
            Ok(clap_mangen::generate_to(Cli::command(), folder).map(|()| 0)?)
        }
    }
}

/// Standard error, for messages that may carry colours.
pub(crate) fn log() -> impl Write {
    anstream::stderr()
}
