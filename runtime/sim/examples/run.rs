//! Runs the assembly files named on the command line, and reports the number of instructions.

use std::error::Error;
use std::io::{stderr, stdin, stdout};
use std::process::ExitCode;

use hirc_sim::{Config, Machine, Options, Outcome, Source, Streams, assemble};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let read = |path: String| std::fs::read(&path).map(|text| Source::new(path, text));
    let sources = std::env::args().skip(1).map(read).collect::<Result<Vec<_>, _>>()?;
    let program = assemble(&sources, &Options::default()).map_err(|error| error.to_string())?;

    let streams = Streams { input: &mut stdin(), output: &mut stdout(), error: &mut stderr() };
    let mut machine = Machine::new(&program, Config::default(), streams);
    let outcome = machine.run();
    eprintln!("instructions: {}", machine.steps());
    match outcome {
        Outcome::Exit(status) => Ok(status.into()),
        Outcome::Fault(fault) => Err(fault.message.into()),
        Outcome::Limit(limit) => Err(limit.to_string().into()),
        Outcome::OutputFailed(kind) => Err(kind.to_string().into()),
    }
}
