//! Runs assembly files with translation, and says how much was translated. It links only the
//! simulator, so it is quick to build while tuning.
//!
//! `cargo run --release -p hirc-jit --example translate -- [--stats] FILE...`

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs, io};

use hirc_host::native::{Driver, Streams};
use hirc_host::{Host, Limits};
use hirc_jit::{Jit, Policy};
use hirc_sim::{Options, Setup, Simulator, Source, assemble};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (mut setup, mut sources) = (Setup::default(), Vec::new());
    for argument in env::args().skip(1) {
        match argument.as_str() {
            "--stats" => setup.profile = true,
            path => sources.push(Source::new(path, fs::read(path)?)),
        }
    }
    let program = assemble(&sources, &Options::default())?;
    let mut simulator = Simulator::new(program.into(), &setup, Host::new(Limits::DEFAULT));
    let jit = Jit::new(Policy::WHEN_HOT);
    let totals = jit.totals();
    simulator.accelerate(Box::new(jit));
    let (input, output, error) = (&mut io::stdin(), &mut io::stdout(), &mut io::stderr());
    let ending = Driver::new(Streams { input, output, error }).finish(&mut simulator)?;
    eprintln!("instructions: {}\n{:?}", simulator.steps(), totals.get());
    Ok(ending.status().into())
}
