//! Counts a run on the simulator by line.

use std::sync::Arc;

use hirc_build::Linked;
use hirc_host::Ending;
use hirc_run::{Options, Report, Runnable};

use crate::{Rows, Run};

/// The most bytes of output that the page shows.
const MAX_SHOWN: usize = 16 << 10;

/// Runs a program to its end with these options. Gives the report, standard output and standard error.
pub type Trial<'a> = &'a dyn Fn(Runnable, Options) -> (Report, [Vec<u8>; 2]);

/// Counts for the first `shown` lines of the listing, and for each row.
pub(crate) fn describe(trial: Trial, linked: &Arc<Linked>, rows: &Rows, shown: usize) -> Run {
    let options = Options { stats: true, profile: true, ..Options::default() };
    let (report, streams) = trial(Runnable::Simulator(linked.clone()), options);
    let (mut mips_times, mut row_times) = (vec![0; shown], vec![0; rows.lines.len()]);
    let mut row_instructions = row_times.clone();
    for &(pc, count) in report.profile.iter().flat_map(|profile| &profile.counts) {
        let Some(location) = linked.program.location(pc) else { continue };
        let Some(loc) = linked.origin(location) else { continue };
        if let Some(times) = mips_times.get_mut(location.line as usize - 1) {
            *times = count.max(*times);
        }
        if let Some(row) = rows.of(loc) {
            row_times[row] = count.max(row_times[row]);
            row_instructions[row] += count;
        }
    }
    let ending = match report.ending {
        Ending::Exit(Ending::FAULT_STATUS) => "run-time error".to_string(),
        Ending::Exit(status) => format!("status {status}"),
        Ending::Fault(cause) => cause,
        Ending::Limit(limit) => format!("stopped: {limit}"),
    };
    let stats = report.stats.unwrap_or_default();
    let (instructions, cost) = (stats.instructions, stats.cost.unwrap_or_default());
    let output = streams.iter().map(|bytes| shortened(bytes)).collect();
    Run { instructions, cost, ending, output, mips_times, row_times, row_instructions }
}

fn shortened(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_SHOWN)]);
    if bytes.len() > MAX_SHOWN { format!("{text}…\n") } else { text.into_owned() }
}
