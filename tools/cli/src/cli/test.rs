//! `hirc test`: runs programs against their expected output, and reports.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use hirc_grade::{Summary, report};
use hirc_host::Limits;
use hirc_opt::Level;
use hirc_source::Sources;
use indicatif::ProgressBar;

use super::{Flags, RunFlags, flags};
use crate::grade::{self, Plan};
use crate::{Engine, Error, Result, RunOptions, output};

/// Run programs against the NAME.in, NAME.out, NAME.status and NAME.err beside them
///
/// With no NAME.out, the VM's result is the expected one. Unless told otherwise, each run may take
/// 100M steps, 10 seconds and 1M of output.
#[derive(clap::Args)]
pub struct Args {
    /// Programs, and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run every program against the cases in this folder
    #[arg(long, value_name = "FOLDER")]
    cases: Option<PathBuf>,
    /// Link this file with every program
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// What to run on
    #[arg(long, value_name = "ENGINE,...", value_delimiter = ',', default_value = "sim")]
    on: Vec<Engine>,
    /// The levels to compile at
    #[arg(short = 'O', value_name = "LEVEL,...", value_delimiter = ',', default_value = "1")]
    #[arg(value_parser = flags::level)]
    levels: Vec<Level>,
    /// Ignore white space at the ends of lines and of the output
    #[arg(long)]
    ignore_trailing_space: bool,
    /// On the simulator, also fail uses of unset values and broken calling conventions
    #[arg(long)]
    check: bool,
    /// How many to run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Also list the runs that pass
    #[arg(short, long)]
    verbose: bool,
    /// Write a JSON report
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    run: RunFlags,
}

pub fn main(args: Args) -> Result<u8> {
    args.on.iter().try_for_each(|engine| engine.check_installed())?;
    let programs = grade::find(&args.paths, args.cases.as_deref(), &args.with)?;
    let reports = [(&args.json, report::json as fn(&_) -> _), (&args.junit, report::junit)];
    let mut paths = reports.iter().filter_map(|(path, _)| path.as_ref());
    let report_on_stdout = paths.clone().any(|path| path == "-");
    paths.try_for_each(|path| {
        output::refuse_input(path, programs.iter().flat_map(|p| p.inputs()))
    })?;

    let plan = Plan {
        engines: args.on,
        levels: args.levels,
        settings: args.flags.inner_settings(),
        options: RunOptions { check: args.check, ..args.run.options(Limits::COURSEWORK.into()) }
            .inner(),
        raw_input: args.run.raw_input,
        ignore_trailing_space: args.ignore_trailing_space,
        threads: args.jobs,
    };
    // The bar hides itself when standard error is no terminal.
    let bar = ProgressBar::no_length();
    let results = plan.run(&programs, &|total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();

    for (path, render) in reports {
        if let Some(path) = path {
            output::write(path, render(&results).as_bytes(), &Sources::default())?;
        }
    }
    let summary = Summary::of(&results);
    let text = report::text(&results, args.verbose);
    let mut out: Box<dyn Write> =
        if report_on_stdout { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
    match out.write_all(text.as_bytes()) {
        // A reader that has seen enough must not turn a failure into success.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error.into()),
        _ => {}
    }
    if summary.passed + summary.failed == 0 {
        return Err(Error::input("every case was skipped; -v tells why"));
    }
    Ok((summary.failed > 0).into())
}
