//! Runs a program on the bundled simulator, and tells its faults in terms of the user's lines.

use std::cell::RefCell;
use std::io::{self, Write};

use hirc_sim::{Class, Config, Fault, Machine, Outcome};

use super::{Ending, FINDING, Report, RunOptions, Stats, Streams, profile};
use crate::{Linked, Result};

/// The most lines of a call stack.
const MAX_CALLERS: usize = 16;

impl RunOptions {
    /// The simulator's share of these options.
    pub fn config(&self) -> Config {
        Config {
            limits: self.limits,
            files: self.files(),
            arguments: self.arguments.clone(),
            profile: self.stats || self.profile,
            check: self.check,
        }
    }
}

pub fn run(linked: &Linked, options: &RunOptions, streams: Streams) -> Result<Report> {
    let Streams { mut input, output, error } = streams;
    // The machine holds `error` for the program, so the trace and the messages take turns with it.
    let shared = RefCell::new(error);
    let (mut for_program, mut error) = (Shared(&shared), Shared(&shared));
    let streams = hirc_sim::Streams { input: &mut input, output, error: &mut for_program };
    let mut machine = Machine::new(&linked.program, options.config(), streams);
    let outcome = if options.trace { machine.trace(&mut error) } else { machine.run() };

    for finding in machine.findings() {
        writeln!(error, "{}{FINDING}{}", place(linked, [finding.pc]), finding.message)?;
    }
    let ending = match outcome {
        Outcome::Exit(status) => Ending::Exit(status),
        Outcome::Fault(fault) => report_fault(linked, &fault, &mut error)?,
        Outcome::Limit(limit) => {
            let pcs = [machine.pc()].into_iter().chain(machine.calls().map(|call| call.site));
            Ending::limit(place(linked, pcs), limit, &mut error)?
        }
        Outcome::OutputFailed(kind) => return Err(io::Error::from(kind).into()),
    };
    let counted = machine.profile();
    if let Some(counted) = counted.as_ref().filter(|_| options.profile) {
        profile::write(linked, counted, &mut error)?;
    }
    error.flush()?;
    let stats = counted.filter(|_| options.stats).map(|counted| Stats {
        instructions: machine.steps(),
        cost: Some(counted.cost(&options.weights)),
        counts: Class::ALL.map(|class| (class.name().to_string(), counted.count(class))).into(),
    });
    Ok(Report { ending, stats })
}

fn report_fault(linked: &Linked, fault: &Fault, error: &mut dyn Write) -> io::Result<Ending> {
    let pcs = || [fault.pc].into_iter().chain(fault.calls.iter().copied());
    let ending = Ending::fault(place(linked, pcs()), &fault.message, error)?;
    let callers: Vec<_> = pcs().filter_map(|pc| linked.user_line(pc)).skip(1).collect();
    let mut unlisted = fault.depth - fault.calls.len();
    for (index, run) in callers.chunk_by(|a, b| a == b).enumerate() {
        let (file, line) = run[0];
        match run.len() {
            count if index >= MAX_CALLERS => unlisted += count,
            1 => writeln!(error, "  called from {file}:{line}")?,
            count => writeln!(error, "  called from {file}:{line} ({count} times)")?,
        }
    }
    if unlisted > 0 {
        writeln!(error, "  and {unlisted} more calls")?;
    }
    Ok(ending)
}

/// The first of these instructions that the user wrote, as `file:line`.
fn place(linked: &Linked, pcs: impl IntoIterator<Item = u32>) -> String {
    match pcs.into_iter().find_map(|pc| linked.user_line(pc)) {
        Some((file, line)) => format!("{file}:{line}"),
        None => linked.build.name().to_string(),
    }
}

struct Shared<'a, W>(&'a RefCell<W>);

impl<W: Write> Write for Shared<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}
