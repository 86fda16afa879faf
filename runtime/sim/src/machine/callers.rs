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
    /// Changes to callers' registers, each with the depth of the call at whose return it is due.
    owed: Vec<(usize, Register, u32)>,
}

impl Callers {
    pub fn new(are_kept: bool) -> Self {
        Self {
            ring: vec![Caller::default(); if are_kept { KEPT } else { 0 }],
            made: 0,
            owed: Vec::new(),
        }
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
        Self {
            ring: self.ring.iter().take(depth + 1).copied().collect(),
            made: self.made,
            owed: self.owed.clone(),
        }
    }

    pub fn restore(&mut self, saved: &Self) {
        self.ring.iter_mut().zip(&saved.ring).for_each(|(place, saved)| *place = *saved);
        (self.made, self.owed) = (saved.made, saved.owed.clone());
    }

    /// The depth of the innermost call whose return has something owed, or 0.
    pub fn floor(&self) -> usize {
        self.owed.iter().map(|&(depth, ..)| depth).max().unwrap_or(0)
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

    /// Changes a register for the caller that made the call at `depth`. Nothing says where the callee
    /// has saved it, so the real register is set when that call returns.
    pub fn set_register_at_call(&mut self, depth: usize, register: Register, bits: u32) {
        let callers = &mut self.cpu.callers;
        match (callers.ring.get_mut(depth % KEPT).filter(|it| it.depth == depth), register) {
            (Some(it), Register::Integer(number)) => it.integer[number as usize % 32] = bits,
            (Some(it), Register::Float(number)) => it.float[number as usize % 32] = bits,
            _ => {}
        }
        callers.owed.push((depth, register, bits));
    }

    /// Makes the changes that are due. One for a caller that was jumped over, as by `longjmp`, lapses.
    pub(super) fn pay_callers(&mut self) {
        let now = self.depth();
        // A delay slot still belongs to the callee.
        if self.cpu.callers.floor() <= now || self.cpu.pending.is_some() {
            return;
        }
        let due: Vec<_> = self.cpu.callers.owed.extract_if(.., |it| it.0 > now).collect();
        for (_, register, bits) in due.into_iter().filter(|&(depth, ..)| depth == now + 1) {
            self.set_register(register, bits);
        }
    }

    /// What tells the call in progress at `depth` from every other call of the run, if that is kept.
    pub fn call_number(&self, depth: usize) -> Option<u64> {
        self.caller(depth).map(|caller| caller.number)
    }
}
