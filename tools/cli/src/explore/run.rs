//! Runs a program on the simulator, and counts by line.

use std::io;

use hirc_sim::{Config, Machine, Outcome, Streams, Weights};
use serde_json::{Value, json};

use super::rows::Rows;
use crate::{Ending, Linked};

/// The most bytes of output that the page shows.
const MAX_SHOWN: usize = 16 << 10;

/// How to run the program at each level.
pub struct Trial {
    pub input: Vec<u8>,
    pub config: Config,
}

impl Trial {
    /// Counts for the first `shown` lines of the listing, and for each row.
    pub(super) fn describe(&self, linked: &Linked, rows: &Rows, shown: usize) -> Value {
        let (mut mips_times, mut row_times) = (vec![0; shown], vec![0; rows.len()]);
        let mut row_instructions = vec![0; rows.len()];
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        let config = Config { profile: true, ..self.config.clone() };
        let streams =
            Streams { input: &mut &self.input[..], output: &mut output, error: &mut errors };
        let mut machine = Machine::new(&linked.program, config, streams);
        let outcome = machine.run();
        let profile = machine.profile().expect("the configuration asks for one");
        for (pc, count) in profile.counts() {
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
        let (instructions, cost) = (machine.steps(), profile.cost(&Weights::default()));
        drop(machine);
        json!({
            "instructions": instructions,
            "cost": cost,
            "ending": ending(&outcome),
            "output": shortened(&output) + &shortened(&errors),
            "mipsTimes": mips_times,
            "rowTimes": row_times,
            "rowInstructions": row_instructions,
        })
    }
}

fn ending(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Exit(Ending::FAULT_STATUS) => "run-time error".to_string(),
        Outcome::Exit(status) => format!("status {status}"),
        Outcome::Fault(fault) => fault.message.clone(),
        Outcome::Limit(limit) => format!("stopped: {limit}"),
        Outcome::OutputFailed(kind) => io::Error::from(*kind).to_string(),
    }
}

fn shortened(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_SHOWN)]);
    if bytes.len() > MAX_SHOWN { format!("{text}…\n") } else { text.into_owned() }
}
