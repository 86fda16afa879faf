//! For a debugger: the registers as they were at each call in progress. Copying them as calls are made
//! needs no knowledge of where a function saves its caller's.

use super::cpu::Registers;
use super::{Register, Simulator};

/// Registers are kept for this many of the innermost calls.
const KEPT: usize = 2048;

#[derive(Clone, Copy, Default)]
struct Caller {
    integer: [u32; 32],
    float: [u32; 32],
    /// How many calls were in progress with this one, and how many had ever been made.
    depth: usize,
    number: u64,
}

pub struct Callers {
    /// A call's place is its depth, wrapped around. There are no places unless a debugger asked.
    ring: Vec<Caller>,
    made: u64,
}

impl Callers {
    pub fn new(are_kept: bool) -> Self {
        Self { ring: vec![Caller::default(); if are_kept { KEPT } else { 0 }], made: 0 }
    }

    /// Notes the call that has just brought the depth to `depth`.
    #[inline(always)]
    pub fn note(&mut self, registers: &Registers, depth: usize) {
        if let Some(caller) = self.ring.get_mut(depth % KEPT) {
            self.made += 1;
            (caller.integer, caller.float) = (registers.integer.real(), registers.float.real());
            (caller.depth, caller.number) = (depth, self.made);
        }
    }

    /// A copy of the places that are in use at `depth`.
    pub fn save(&self, depth: usize) -> Self {
        Self { ring: self.ring.iter().take(depth + 1).copied().collect(), made: self.made }
    }

    pub fn restore(&mut self, saved: &Self) {
        self.ring.iter_mut().zip(&saved.ring).for_each(|(place, saved)| *place = *saved);
        self.made = saved.made;
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.ring[..])
    }
}

impl Simulator {
    fn caller(&self, depth: usize) -> Option<&Caller> {
        self.cpu.callers.ring.get(depth % KEPT).filter(|caller| caller.depth == depth)
    }

    /// A register as it was when the call in progress at `depth` was made, if that is kept. The
    /// special registers belong to no call.
    pub fn register_at_call(&self, depth: usize, register: Register) -> Option<u32> {
        match register {
            Register::Integer(number) => self.caller(depth)?.integer.get(number as usize).copied(),
            Register::Float(number) => self.caller(depth)?.float.get(number as usize).copied(),
            _ => Some(self.register(register)),
        }
    }

    /// What tells the call in progress at `depth` from every other call of the run, if that is kept.
    pub fn call_number(&self, depth: usize) -> Option<u64> {
        self.caller(depth).map(|caller| caller.number)
    }
}
