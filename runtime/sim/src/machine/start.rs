//! Sets up the registers and the stack that a program starts with.

use super::Simulator;
use super::fault::Stop;
use crate::isa::register::{A0, A1, GP, RA, SP, V0};
use crate::program::Convention;
use crate::{Dialect, layout};

/// What a caller leaves above `$sp` for the four argument registers.
const ARGUMENT_AREA: u32 = 16;

impl Simulator {
    pub(super) fn prepare(&mut self, arguments: &[String]) -> Result<(), Stop> {
        let convention = self.program.start.convention;
        let is_c = convention == Convention::C;
        // MARS alone leaves the program's name out of `argv`.
        let program = self.program.clone();
        let name =
            program.sources.first().filter(|_| is_c || self.program.dialect == Dialect::Spim);
        let words: Vec<&str> = name
            .map(|source| &source.name)
            .into_iter()
            .chain(arguments)
            .map(String::as_str)
            .collect();
        let sp = if words.is_empty() {
            program.layout().stack_pointer
        } else {
            self.push_arguments(&words)?
        };
        let registers = &mut self.cpu.registers.integer;
        registers[GP] = program.layout().global_pointer;
        registers[SP] = if is_c { (sp - ARGUMENT_AREA) & !7 } else { sp };
        if program.is_strict(Dialect::Spim) {
            // SPIM's start-up code leaves the size of `argv` here, and an `ori` into `$v0` keeps it.
            registers[V0] = 4 * words.len() as u32;
        }
        registers[RA] = if convention == Convention::Bare { 0 } else { layout::EXIT };
        Ok(())
    }

    /// Lays out the strings, `argv` and `argc` from the top of the stack down, and returns the address of `argc`.
    fn push_arguments(&mut self, words: &[&str]) -> Result<u32, Stop> {
        let layout = self.program.layout();
        let mut lowest = layout.stack_base + 1;
        let mut table = vec![words.len() as u32];
        for word in words {
            lowest = lowest.saturating_sub(word.len() as u32 + 1);
            self.store_bytes(lowest, &[word.as_bytes(), &[0]].concat())?;
            table.push(lowest);
        }
        table.push(0);
        let end = if lowest > layout.stack_pointer {
            layout.stack_pointer + 4
        } else {
            lowest.saturating_sub(1) & !3
        };
        let start = end.wrapping_sub(4 * table.len() as u32);
        self.store_bytes(
            start,
            &table.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>(),
        )?;
        self.cpu.registers.integer[A0] = words.len() as u32;
        self.cpu.registers.integer[A1] = start + 4;
        Ok(start)
    }
}
