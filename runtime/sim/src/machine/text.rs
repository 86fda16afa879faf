//! The text as memory: loads from it, and the stores and jumps of a program that modifies itself.
//!
//! The program is shared and never changes, so what a run writes is kept beside it. From the first such
//! store on, the run takes single steps.

use super::Simulator;
use super::fault::{Access, Stop};
use crate::isa::Inst;
use crate::program::Word;
use crate::{Dialect, Location, layout};

/// An address at which no layout has memory, and a register that no program can name.
const WINDOW: u32 = 0x0fff_0000;
const WINDOW_REGISTER: u8 = 33;

impl Simulator {
    /// The instruction to run at `pc`.
    pub(super) fn fetch(&self, pc: u32) -> Option<Word> {
        let word = self.progress.rewritten.get(&pc).or_else(|| self.program.text.get(pc));
        word.copied().or_else(|| self.fetch_from_data(pc))
    }

    fn fetch_from_data(&self, pc: u32) -> Option<Word> {
        let may_run = self.program.rules.self_modifying && pc.is_multiple_of(4) && self.is_data(pc);
        may_run.then(|| self.decode(self.word(pc).unwrap_or(0), pc))
    }

    fn decode(&self, encoding: u32, pc: u32) -> Word {
        let text = &self.program.text;
        let model = text.get(pc).or_else(|| text.get(self.program.entry()));
        Word {
            inst: Inst::decode(encoding, pc),
            delayed: model.is_some_and(|word| word.delayed),
            location: model.map_or(Location::default(), |word| word.location),
        }
    }

    /// The word at `address`, if there is memory there.
    pub fn word(&self, address: u32) -> Option<u32> {
        let rest = |offset| self.byte(address.wrapping_add(offset)).unwrap_or(0);
        Some(u32::from_le_bytes([self.byte(address)?, rest(1), rest(2), rest(3)]))
    }

    /// The encoding of the instruction in the text at `address`.
    pub(super) fn text_word(&self, address: u32) -> Option<u32> {
        let word = self.progress.rewritten.get(&address).or_else(|| self.program.text.get(address));
        word.map(|word| word.inst.encode(address))
    }

    /// SPIM needs no setting for this.
    pub(super) fn is_writable_text(&self, address: u32) -> bool {
        (self.program.rules.self_modifying || self.program.is_strict(Dialect::Spim))
            && self.program.layout().text.contains(&address)
    }

    /// Carries out a load or store on a copy of the two words around `address`, and keeps any change.
    pub(super) fn access_text(
        &mut self,
        inst: Inst,
        address: u32,
        access: Access,
    ) -> Result<(), Stop> {
        let places = [address & !7, (address & !7) + 4];
        let before = places.map(|place| self.text_word(place).unwrap_or(0).to_le_bytes());
        let mut window = self.text_window.take().unwrap_or_else(layout::zeroed_page);
        window[..8].copy_from_slice(before.as_flattened());
        // The page is there for this one instruction only.
        self.cpu.memory.insert(layout::split(WINDOW).0, window);
        let exact = self.cpu.registers.address(inst.op, &inst);
        self.cpu.registers.integer[WINDOW_REGISTER] = WINDOW + exact % 8;
        let result = self.execute(Inst { s: WINDOW_REGISTER, imm: 0, ..inst });
        let window = self.cpu.memory.remove_last().expect("the page was just inserted");
        for ((place, old), new) in places.into_iter().zip(before).zip(window.as_chunks().0) {
            if old != *new || access == Access::Store && place == address & !3 {
                let word = self.decode(u32::from_le_bytes(*new), place);
                self.progress.rewritten.insert(place, word);
            }
        }
        self.text_window = Some(window);
        result.map_err(|_| self.bad_address(address, access))
    }
}
