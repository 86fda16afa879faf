//! Runs HIR on the virtual machine, and a course's language on that course's machine.

use std::io::{self, BufReader, BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use hirc_sim::{Limit, Limits};
use hirc_source::Loc;

use super::limited::{Limited, OUTPUT_LIMIT};
use super::{Ending, Report, RunOptions, Stats, Streams};
use crate::{Build, Result};

pub fn run(build: &Build, options: &RunOptions, streams: Streams) -> Result<Report> {
    match &build.course {
        Some((_, program)) => run_course(build, &**program, options, streams),
        None => run_hir(build, options, streams),
    }
}

fn run_hir(build: &Build, options: &RunOptions, streams: Streams) -> Result<Report> {
    let Streams { mut input, output, error } = streams;
    let (limits, files) = (&options.limits, options.files());
    let vm_options = hirc_vm::Options {
        max_steps: limits.steps,
        max_memory: limits.memory,
        max_output: limits.output,
        max_time: limits.time,
        files: &|name: &Path| files.resolve(name).ok(),
        stats: options.stats,
        trace: options.trace,
    };
    let streams = hirc_vm::Streams { input: &mut input, output, error };
    let outcome = hirc_vm::run(build.need_hir("the VM")?, &vm_options, streams);
    let ending = match outcome.end {
        hirc_vm::End::Exit(status) => Ending::Exit(status),
        hirc_vm::End::Error(message, loc) => Ending::fault(place(build, loc), &message, error)?,
        hirc_vm::End::Limit(kind, loc) => {
            Ending::limit(place(build, loc), limit(kind, limits), error)?
        }
        hirc_vm::End::OutputFailed(kind) => return Err(io::Error::from(kind).into()),
    };
    let stats = outcome.stats.map(|hirc_vm::Stats { instructions, counts }| Stats {
        instructions,
        cost: None,
        counts: counts.into_iter().collect(),
    });
    Ok(Report { ending, stats })
}

fn run_course(
    build: &Build,
    program: &dyn hirc_courses::Program,
    options: &RunOptions,
    streams: Streams,
) -> Result<Report> {
    use hirc_courses::End;
    let Streams { input, output, error } = streams;
    let limits = &options.limits;
    let mut output = Limited::new(BufWriter::new(output), limits);
    let outcome = program.run(hirc_courses::Run {
        input: &mut BufReader::new(input),
        output: &mut output,
        trace: if options.trace { Some(&mut *error) } else { None },
        max_steps: limits.steps,
        deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
    });
    output.flush()?;
    let mut stopped = |kind, loc| Ending::limit(place(build, loc), limit(kind, limits), error);
    let ending = match outcome.end {
        End::Exit(status) => Ending::Exit(status as u8),
        End::StepLimit { loc } => stopped(hirc_vm::Limit::Steps, loc)?,
        End::TimeLimit { loc } => stopped(hirc_vm::Limit::Time, loc)?,
        End::Io(cause) if cause.kind() == OUTPUT_LIMIT => {
            stopped(hirc_vm::Limit::Output, Loc::default())?
        }
        End::Io(cause) => return Err(cause.into()),
        End::Error { loc, message } => Ending::fault(place(build, loc), &message, error)?,
    };
    let counts = outcome.counts.iter().map(|&(name, count)| (name.to_string(), count)).collect();
    let stats = Stats { instructions: outcome.steps, cost: None, counts };
    Ok(Report { ending, stats: options.stats.then_some(stats) })
}

fn limit(kind: hirc_vm::Limit, limits: &Limits) -> Limit {
    match kind {
        hirc_vm::Limit::Steps => Limit::Steps(limits.steps.unwrap_or_default()),
        hirc_vm::Limit::Memory => Limit::Memory(limits.memory),
        hirc_vm::Limit::Output => Limit::Output(limits.output.unwrap_or_default()),
        hirc_vm::Limit::Time => Limit::Time(limits.time.unwrap_or_default()),
    }
}

fn place(build: &Build, loc: Loc) -> String {
    match loc.line {
        0 => build.name().to_string(),
        line => format!("{}:{line}", build.sources.file(loc.file).name()),
    }
}
