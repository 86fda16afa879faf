//! Runs the program, keeps MARS's accounts of the run, and says how it ended.

use std::io::{self, Write};

use hirc_host::native::{Driver, Streams};
use hirc_host::{Ending, Machine, UNLIMITED};
use hirc_sim::mars::{Assembly, BLOCK_SIZE};
use hirc_sim::{MarsFault, Simulator};

use super::STOPPED;
use super::arguments::Request;
use super::version::Version;
use crate::terminal;

pub struct Run {
    /// The simulator has its program. Its blocks follow the run, if a dump will need them.
    pub assembly: Assembly,
    pub simulator: Simulator,
    /// What `ic` prints: the reads of the user's text, but for those of the address read last.
    pub reads: u64,
    last_read: u32,
    version: Version,
}

impl Run {
    pub fn new(assembly: Assembly, simulator: Simulator, version: Version) -> Run {
        Run { assembly, simulator, reads: 0, last_read: 0, version }
    }

    /// The word at `address` as MARS shows it, if there is one.
    pub fn word(&self, address: u32) -> Option<u32> {
        let word = self.simulator.word(address)?;
        let is_assembled =
            self.simulator.program().is_text(address) && !self.simulator.is_rewritten(address);
        Some(if is_assembled { self.version.encoding(word) } else { word })
    }

    /// Runs to the end, and gives the exit status.
    pub fn finish(&mut self, request: &Request, out: &mut dyn Write) -> io::Result<u8> {
        let (input, output, error) =
            (&mut io::stdin(), &mut terminal::output(), &mut terminal::error());
        let mut driver = Driver::new(Streams { input, output, error });
        let most =
            u64::try_from(request.max_steps).ok().filter(|&most| most > 0).unwrap_or(UNLIMITED);
        // The accounts need single steps, unless they come to the plain count of instructions.
        let is_watched = request.dumps.iter().any(|dump| dump.part != ".text")
            || request.counts && !self.simulator.program().reads_once_a_step();
        let mut ending = None;
        while ending.is_none() && self.simulator.steps() < most {
            if is_watched {
                self.account();
            }
            let budget = if is_watched { 1 } else { most - self.simulator.steps() };
            let before = self.simulator.steps();
            while ending.is_none() && self.simulator.steps() == before {
                ending = driver.advance(&mut self.simulator, budget)?;
            }
        }
        driver.show(self.simulator.host().take_written())?;
        if !is_watched {
            self.reads = self.simulator.steps();
        }
        let failure = match (ending, self.simulator.mars_fault()) {
            (Some(Ending::Exit(status)), _) => return Ok(status),
            (_, Some(MarsFault::Crash(class))) => {
                // MARS takes the death of its simulator for the limit on steps.
                writeln!(io::stderr(), "Exception in thread \"MIPS\" java.lang.{class}")?;
                None
            }
            (_, Some(fault)) => Some(self.describe(fault)),
            (Some(Ending::Limit(limit)), _) => Some(format!(": {limit}")),
            _ => None,
        };
        let Some(failure) = failure else {
            let limit = request.max_steps;
            return writeln!(out, "\nProgram terminated when maximum step limit {limit} reached.")
                .map(|()| 0);
        };
        writeln!(out, "Error in {failure}\n{STOPPED}").map(|()| request.fault_status)
    }

    /// Notes what the next instruction will read of the text, and write of the data.
    fn account(&mut self) {
        let (load, store) = self.simulator.next_accesses();
        for address in [self.simulator.pc()].into_iter().chain(load) {
            if self.simulator.program().is_user_text(address) && address != self.last_read {
                (self.reads, self.last_read) = (self.reads + 1, address);
            }
        }
        self.assembly.blocks.extend(store.map(|address| address - address % BLOCK_SIZE));
    }

    /// The place and the cause of a fault.
    fn describe(&self, fault: MarsFault) -> String {
        let pc = self.simulator.pc();
        let listed = self.assembly.listing.get(&pc).filter(|_| !self.simulator.is_rewritten(pc));
        let cause = match fault {
            MarsFault::Exception(cause) => cause,
            MarsFault::Break(0) if listed.is_none_or(|listed| listed.basic.ends_with(' ')) => {
                "break instruction executed; no code given.".into()
            }
            MarsFault::Break(code) => format!("break instruction executed; code = {code}."),
            _ => return format!(": invalid program counter value: {pc:#010x}"),
        };
        let place = listed.map(|listed| {
            let file = &self.simulator.program().sources()[listed.unit].name;
            let inner = listed.macro_line.map(|line| format!("->{line}"));
            format!("{file} line {}{}", listed.line, inner.unwrap_or_default())
        });
        format!("{}: Runtime exception at {pc:#010x}: {cause}", place.unwrap_or_default())
    }
}
