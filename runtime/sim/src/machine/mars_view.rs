//! What MARS's command line needs to know of a program and its run, besides registers and memory.

use std::ops::Range;

use super::Simulator;
use crate::{Class, Program, Segment};

#[doc(hidden)]
impl Program {
    /// The addresses that a segment may fill, from where it starts.
    pub fn bounds(&self, segment: Segment) -> Range<u32> {
        match segment {
            Segment::Text => self.layout().text.clone(),
            Segment::Data => self.layout().data..self.layout().free_data.end,
        }
    }

    /// Whether `address` is in the user's text segment or the kernel's.
    pub fn is_text(&self, address: u32) -> bool {
        self.layout().is_text(address)
    }

    pub fn is_user_text(&self, address: u32) -> bool {
        self.layout().text.contains(&address)
    }

    pub fn is_user_data(&self, address: u32) -> bool {
        self.layout().free_data.contains(&address)
    }

    /// Whether each step is sure to read one new address of the user's text, which is what `ic` counts.
    pub fn reads_once_a_step(&self) -> bool {
        let mut jumps = self.text.iter().filter(|(_, word)| word.inst.op.transfers_control());
        let has_wait = jumps.any(|(address, word)| word.inst.imm == address);
        !(has_wait || self.rules.self_modifying || self.layout().is_compact())
            && self.text.kernel.is_empty()
    }
}

impl Simulator {
    /// The addresses that the next instruction will load from and store to, if it will.
    pub fn next_accesses(&self) -> (Option<u32>, Option<u32>) {
        let Some(inst) = self.fetch(self.progress.pc).map(|word| word.inst) else {
            return (None, None);
        };
        let address = self.cpu.registers.address(inst.op, &inst);
        let is_allowed = inst.op.access_size().is_some_and(|size| address.is_multiple_of(size))
            && (self.is_data(address) || self.is_writable_text(address));
        let of = |class| (is_allowed && inst.op.class() == class).then_some(address);
        (of(Class::Load), of(Class::Store))
    }

    /// Whether the program has stored over the instruction at `address`.
    pub fn is_rewritten(&self, address: u32) -> bool {
        self.progress.rewritten.contains_key(&address)
    }
}
