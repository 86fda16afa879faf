//! `hirc explore`: writes a page that shows the compiler at work.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hirc_explore::Trial;
use hirc_host::Limits;
use hirc_host::native::{Driver, Streams};
use hirc_mips::Target;
use hirc_opt::Level;
use hirc_source::CleanInput;

use super::{Inputs, RunFlags};
use crate::log::Log;
use crate::{Error, Result, output};

/// The most bytes of input, all of which are kept for the three runs.
const MAX_INPUT: u64 = 64 << 20;

/// Write a page that shows the source, HIR, SSA and MIPS side by side
#[derive(clap::Args)]
pub struct Args {
    /// Where to write; `-` is standard output [default: FILE.html]
    #[arg(short, value_name = "PAGE")]
    output: Option<PathBuf>,
    /// Run the program at each level with this input, and show how often each line ran
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The same with no input
    #[arg(long, conflicts_with = "input")]
    run: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    limits: RunFlags,
}

pub fn main(args: Args) -> Result<()> {
    if args.inputs.flags.target == Some(Target::Linux) {
        return Err(Error::usage("`hirc explore` is not for the Linux target"));
    }
    let log = &mut Log::terminal();
    let build = Arc::new(args.inputs.build(args.inputs.inner_settings(), log)?);
    let path = args.output.clone().unwrap_or_else(|| args.inputs.named_after(".html"));
    output::refuse_input(&path, args.input.as_deref())?;
    let input = args.input.as_deref().map(|path| read(path, args.limits.raw_input)).transpose()?;
    let is_run = args.run || input.is_some();
    if is_run {
        log.check(build.need_main())?;
    }
    let surroundings = args.limits.inner_options(Limits::COURSEWORK.into());
    let trial: Trial = &|program, options| {
        let options = hirc_run::Options { accelerator: surroundings.run.accelerator, ..options };
        let mut run = program.start(&options, surroundings.host());
        let (mut input, mut written) = (input.as_deref().unwrap_or_default(), [vec![], vec![]]);
        let [output, error] = &mut written;
        let ending = Driver::new(Streams { input: &mut input, output, error }).finish(&mut run);
        (run.report(ending.expect("writing to memory cannot fail")), written)
    };
    let levels = [Level::O0, Level::O1, Level::O2];
    let stages = log.check(hirc_explore::stages(&build, &levels, is_run.then_some(trial)))?;
    output::write(&path, hirc_explore::page(&stages).as_bytes(), &build.sources)
}

fn read(path: &Path, raw: bool) -> Result<Vec<u8>> {
    let unreadable = |error| Error::unreadable(path, error);
    let file = File::open(path).map_err(unreadable)?;
    let reader: Box<dyn Read> = if raw { Box::new(file) } else { Box::new(CleanInput::new(file)) };
    let mut bytes = Vec::new();
    reader.take(MAX_INPUT + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_INPUT {
        return Err(Error::unreadable(path, format!("it is over {} MiB", MAX_INPUT >> 20)));
    }
    Ok(bytes)
}
