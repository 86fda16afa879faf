//! `hirc test`: runs programs against their expected output, and reports.

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use hirc_grade::{Forbidden, Run, Summary, report};
use hirc_host::Limits;
use hirc_opt::Level;
use hirc_source::{Diagnostic, Sources};
use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Checks, Flags, RunFlags, flags};
use crate::console::DeviceFlags;
use crate::grade::{
    self, CaseFiles, Class, DevicePlan, Each, Plan, Submission, Supervisor, worker,
};
use crate::log::Log;
use crate::{Engine, Error, Result, output};

/// As in a shell, a command that a signal stopped exits with this plus the signal's number.
const SIGNALLED: u8 = 128;

/// Run programs against test cases, and grade a class
///
/// A case is NAME.in, NAME.out, NAME.status, NAME.err and NAME.toml, beside its program or in the
/// folder of --cases. With no NAME.out, the VM's result is the expected one. Unless told otherwise,
/// each run may take 100M steps, 10 seconds and 1M of output.
#[derive(clap::Args)]
pub struct Args {
    /// Programs, and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run every program against the cases in this folder, and let each read only its own files
    #[arg(long, value_name = "FOLDER")]
    cases: Option<PathBuf>,
    /// What one submission is [default: a student's file or folder, or what a course site exported]
    #[arg(long, value_name = "WHAT")]
    each: Option<Each>,
    /// Of a student's folder, compile only the files with these names, such as sum.s or '*.s'
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    files: Vec<String>,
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
    #[command(flatten)]
    checks: Checks,
    /// Fail assembly that uses these: instructions, `pseudo` for all pseudo-instructions, or syscall:N
    #[arg(long, value_name = "WHAT,...", value_delimiter = ',', value_parser = forbidden)]
    forbid: Vec<Forbidden>,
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
    /// Write a grade book with a row for each student
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write Gradescope's results.json, for one submission
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// Test the one submission that standard input describes. The grader starts itself so
    #[arg(long, hide = true)]
    worker: bool,
    /// Tell a worker that its run is the only one
    #[arg(long, hide = true)]
    only_run: bool,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    console: DeviceFlags,
}

type Render = fn(&[Run]) -> String;

pub fn main(args: Args) -> Result<u8> {
    let plan = args.plan();
    if args.worker {
        return worker::main(&plan).map(|()| 0);
    }
    args.on.iter().try_for_each(|engine| engine.check_installed())?;
    let reports = args.reports();
    let class = Class {
        each: args.each,
        files: args.files.clone(),
        shared: plan.settings.c.include_dirs.iter().chain(&plan.options.folder).cloned().collect(),
        reports: reports.iter().map(|(path, _)| path.into()).collect(),
    };
    let submissions = grade::find(&args.paths, args.cases.as_deref(), &args.with, Some(&class))?;
    args.check_fit(&submissions)?;
    if !plan.options.run.checks.is_empty() && !args.on.contains(&Engine::Sim) {
        let warning = Diagnostic::warning("nothing is checked, as only the simulator can do that");
        Log::terminal().warn(&warning.help("add `sim` to --on").into())?;
    }
    for path in reports.iter().map(|&(path, _)| path).chain(args.console.screenshot.as_deref()) {
        output::refuse_missing_folder(path)?;
        output::refuse_input(path, inputs(&submissions))?;
    }

    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
    }
    // The bar hides itself when standard error is no terminal.
    let bar = ProgressBar::no_length();
    let supervisor = Supervisor {
        plan: &plan,
        program: std::env::current_exe()?,
        arguments: args.for_worker(submissions.iter().flat_map(|it| plan.variants(it)).count()),
        is_interrupted: &|| signal.load(Ordering::Relaxed) != 0,
        progress: &|over, total| {
            bar.set_length(total as u64);
            bar.set_position(over as u64);
        },
    };
    let runs = supervisor.run(&submissions);
    bar.finish_and_clear();

    // One report that cannot be written must not cost the others.
    let write = |(path, render): &(&Path, Render)| {
        output::write(path, render(&runs).as_bytes(), &Sources::default())
    };
    let written: Vec<_> = reports.iter().map(write).collect();
    let report_on_stdout = reports.iter().any(|(path, _)| *path == "-");
    let mut out: Box<dyn Write> =
        if report_on_stdout { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
    let shown = out.write_all(report::text(&runs, args.verbose).as_bytes()).map_err(Error::from);
    // A reader that has seen enough must not turn a failure into success.
    written
        .into_iter()
        .chain([shown])
        .filter(|result| !matches!(result, Err(Error::ClosedPipe)))
        .collect::<Result<()>>()?;
    let summary = Summary::of(&runs);
    match signal.load(Ordering::Relaxed) {
        0 if summary.passed + summary.failed == 0 => {
            Err(Error::input("every case was skipped; -v tells why"))
        }
        0 => Ok((summary.failed > 0).into()),
        number => {
            _ = writeln!(
                io::stderr(),
                "hirc: interrupted; the runs that were not over count as skipped"
            );
            Ok(SIGNALLED + number as u8)
        }
    }
}

impl Args {
    fn plan(&self) -> Plan {
        let mut options = self.run.inner_options(Limits::COURSEWORK.into());
        options.run.checks = self.checks.kinds();
        Plan {
            engines: self.on.clone(),
            levels: self.levels.clone(),
            settings: self.flags.inner_settings(),
            options,
            forbidden: self.forbid.clone(),
            devices: DevicePlan { flags: self.console.clone(), is_only_run: self.only_run },
            raw_input: self.run.raw_input,
            ignore_trailing_space: self.ignore_trailing_space,
            threads: self.jobs,
        }
    }

    fn reports(&self) -> Vec<(&Path, Render)> {
        let all: [(_, Render); 4] = [
            (&self.json, report::json),
            (&self.junit, report::junit),
            (&self.csv, report::csv),
            (&self.gradescope, report::gradescope),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_deref()?, render))).collect()
    }

    /// Fails if something that was asked for would silently come to nothing.
    fn check_fit(&self, submissions: &[Submission]) -> Result<()> {
        let cases = submissions.iter().flat_map(|submission| &*submission.cases);
        let has_rules = !self.forbid.is_empty()
            || cases.filter_map(|case| case.terms.as_ref()).any(|terms| terms.has_rules());
        let has_bitmap = self.console.bitmap.is_some()
            || (submissions.iter().flat_map(|submission| &*submission.cases)).any(|case| {
                case.terms.as_ref().is_some_and(|terms| terms.devices.bitmap.is_some())
            });
        let is_class = submissions.iter().all(|submission| submission.reach.is_some());
        Err(Error::usage(if has_rules && !self.on.contains(&Engine::Sim) {
            "only the simulator keeps a budget, checks, and finds what is forbidden: add `sim` to --on".into()
        } else if self.console.screenshot.is_some() && !has_bitmap {
            "--screenshot needs --bitmap, or a case that has a bitmap".into()
        } else if !is_class && (self.each.is_some() || !self.files.is_empty()) {
            "--each and --files are for submissions that share cases: add --cases".into()
        } else if self.gradescope.is_some() && submissions.len() > 1 {
            let count = submissions.len();
            format!(
                "--gradescope reports on one submission, and there are {count}; `--each path` takes a folder as one"
            )
        } else {
            return Ok(());
        }))
    }

    /// This command's own arguments, from which a worker makes the same plan.
    fn for_worker(&self, runs: usize) -> Vec<OsString> {
        let mut arguments: Vec<_> = wild::args_os().skip(1).collect();
        // A worker has no use for the paths, of which `work/*` can make thousands.
        let is_the_paths = |window: &[OsString]| window.iter().eq(&self.paths);
        if let Some(at) = arguments.windows(self.paths.len()).position(is_the_paths) {
            arguments.drain(at + 1..at + self.paths.len());
        }
        let after_subcommand =
            arguments.iter().position(|word| word == "test").map_or(0, |at| at + 1);
        arguments.insert(after_subcommand, "--worker".into());
        if runs == 1 {
            arguments.insert(after_subcommand, "--only-run".into());
        }
        arguments
    }
}

/// The files that testing reads, which no report may replace.
fn inputs(submissions: &[Submission]) -> impl Iterator<Item = &Path> {
    let sources = submissions.iter().flat_map(|submission| &submission.sources);
    let sharing =
        submissions.chunk_by(|a, b| Arc::ptr_eq(&a.cases, &b.cases)).map(|group| &group[0]);
    let given = sharing.flat_map(|first| {
        first.cases.iter().flat_map(CaseFiles::paths).chain(first.with.iter().map(|file| &**file))
    });
    sources.map(|file| &**file).chain(given)
}

fn forbidden(text: &str) -> std::result::Result<Forbidden, String> {
    Forbidden::named(text)
        .map_err(|mistake| format!("{}; {}", mistake.message, mistake.help.unwrap_or_default()))
}
