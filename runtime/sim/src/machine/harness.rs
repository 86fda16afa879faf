//! What a grader needs of a machine: to set it up, to call one function, and to see its system calls.

use std::collections::BTreeSet;

use super::calls::Frame;
use super::{Register, Simulator};
use crate::isa::register::{RA, SP};
use crate::layout;

/// Each piece of a caller's data starts at a multiple of this, with as many zeros before it.
const GAP: u32 = 16;
/// How many callers are kept with a system call: enough to get out of the C library.
const CALLERS: usize = 12;
/// How many different system calls are kept, so that watching needs bounded memory.
const MAX_WATCHED: usize = 4096;

/// The system calls to watch for, and those of them that were made.
#[derive(Default)]
pub struct Watch {
    numbers: Vec<u32>,
    made: BTreeSet<(Vec<u32>, u32)>,
}

impl Watch {
    pub fn new(numbers: &[u32]) -> Watch {
        Watch { numbers: numbers.to_vec(), made: BTreeSet::new() }
    }
}

impl Simulator {
    /// Sets a register before the run, so that checking takes it as set.
    pub fn preset(&mut self, register: Register, value: u32) {
        self.set_register(register, value);
        let is_tracked = !matches!(register, Register::Pc | Register::System(_));
        if let Some(checker) = self.checker.as_mut().filter(|_| is_tracked) {
            checker.set_register(register);
        }
    }

    /// Puts `bytes` on the heap, where `sbrk` will not give them out again. Returns their address.
    pub fn allocate(&mut self, bytes: &[u8]) -> u32 {
        let address = self.progress.heap_end.max(self.program.data_end).next_multiple_of(GAP) + GAP;
        let end = address.saturating_add(bytes.len() as u32).min(layout::DATA_END - 2 * GAP);
        self.progress.heap_end = end.next_multiple_of(GAP) + GAP;
        self.store(address, bytes);
        address
    }

    /// Makes the run a call of the function at `entry`. Its return ends the run with status 0.
    pub fn call(&mut self, entry: u32) {
        (self.progress.pc, self.progress.is_call) = (entry, true);
        self.cpu.registers.integer[RA] = layout::EXIT;
        let sp = self.cpu.registers.integer[SP];
        self.cpu.calls.frames.push(Frame { return_address: layout::EXIT, sp });
        if let Some(checker) = &mut self.checker {
            checker.mark_saved_registers(&mut self.cpu.registers);
            checker.follow_calls(&self.program, &self.cpu, entry);
        }
    }

    /// Whether the function of [`call`](Self::call) came back, rather than ending the program.
    pub fn has_returned(&self) -> bool {
        self.progress.is_call && self.progress.pc == layout::EXIT
    }

    /// The number of each watched system call that was made, with its address and those of its callers.
    pub fn watched_calls(&self) -> impl Iterator<Item = (u32, &[u32])> {
        self.watch.made.iter().map(|(sites, number)| (*number, &sites[..]))
    }

    pub(super) fn note_system_call(&mut self, number: u32) {
        if self.watch.numbers.contains(&number) && self.watch.made.len() < MAX_WATCHED {
            let callers = self.calls().take(CALLERS).map(|call| call.site);
            let sites = [self.progress.pc].into_iter().chain(callers).collect();
            self.watch.made.insert((sites, number));
        }
    }
}
