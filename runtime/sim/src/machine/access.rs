//! Which addresses a program may use, and the slow path that makes their pages.

use hirc_host::Limit;

use super::Simulator;
use super::execute::Trap;
use super::fault::{Access, Stop};
use crate::Dialect;
use crate::isa::{Class, Inst};
use crate::layout::{self, PAGE_SIZE, Page};

impl Simulator {
    pub(super) fn stack_bottom(&self) -> u32 {
        let stack = &self.program.layout().stack;
        (stack.end.saturating_sub(self.host.limits().stack) & !(PAGE_SIZE as u32 - 1))
            .max(stack.start)
    }

    /// Whether `address` may be read and written.
    pub(super) fn is_data(&self, address: u32) -> bool {
        let layout = self.program.layout();
        let mut data_end = layout.free_data.end.max(self.progress.heap_end);
        if layout.is_roomy() {
            data_end = data_end.max(self.program.data_end).next_multiple_of(PAGE_SIZE as u32);
        }
        (layout.free_data.start..data_end).contains(&address)
            || (self.stack_bottom()..layout.stack.end).contains(&address)
            || layout.kernel_data.contains(&address)
            || layout.devices.contains(&address)
    }

    /// Does what a missing page does, where a segment ends inside a page that may exist.
    pub(super) fn fence(&self, inst: Inst) -> Result<(), Trap> {
        let address = self.cpu.registers.address(inst.op, &inst);
        match inst.op.access_size() {
            Some(size) if !self.is_data(address) => Err(Trap::Memory { address, size }),
            _ => Ok(()),
        }
    }

    fn is_readable_text(&self, address: u32) -> bool {
        // SPIM's text has zeros after the last instruction.
        let is_spim_text =
            self.program.dialect == Dialect::Spim && layout::SPIM.text.contains(&address);
        is_spim_text
            || self.is_writable_text(address)
            || self.program.readable_text && self.program.text.get(address & !3).is_some()
    }

    /// The page of `address`, made if need be.
    fn touch(&mut self, address: u32, access: Access) -> Result<&mut Page, Stop> {
        let number = layout::split(address).0;
        let is_new = self.cpu.memory.page(number).is_none();
        if (is_new || self.progress.is_fenced) && !self.is_data(address) {
            return Err(self.bad_address(address, access));
        }
        if is_new {
            if self.cpu.memory.size() + PAGE_SIZE as u64 > self.host.limits().memory {
                return Err(Limit::Memory(self.host.limits().memory).into());
            }
            let page =
                self.program.data.pages.get(&number).cloned().unwrap_or_else(layout::zeroed_page);
            self.cpu.memory.insert(number, page);
        }
        Ok(self.cpu.memory.page_mut(number).expect("the page exists now"))
    }

    /// Finishes a load or store that found no page, or says what is wrong with it.
    pub(super) fn retry_access(&mut self, inst: Inst, address: u32, size: u32) -> Result<(), Stop> {
        let access = if inst.op.class() == Class::Store { Access::Store } else { Access::Load };
        let is_text = match access {
            Access::Load => self.is_readable_text(address),
            Access::Store => self.is_writable_text(address),
        };
        if !address.is_multiple_of(size) && (is_text || self.is_data(address)) {
            return Err(self.unaligned(address, size, access));
        }
        if !is_text {
            self.touch(address, access)?;
            return self.access_page(inst, address, size, access);
        }
        self.access_text(inst, address, access)
    }

    /// The byte at `address`, if there is memory there. Looking makes no page.
    pub fn byte(&self, address: u32) -> Option<u8> {
        let (page, offset) = layout::split(address);
        if !self.is_data(address) {
            return Some(self.text_word(address & !3)?.to_le_bytes()[offset % 4]);
        }
        let touched = self.cpu.memory.page(page).map(|page| page[offset]);
        Some(touched.unwrap_or_else(|| self.program.data.byte(address)))
    }

    /// For a system call: the bytes from `address`, `most` of them or those before the first `terminator`.
    pub(super) fn load_bytes(
        &mut self,
        address: u32,
        most: u32,
        terminator: Option<u8>,
    ) -> Result<Vec<u8>, Stop> {
        let mut bytes = Vec::new();
        while bytes.len() < most as usize {
            let next = address.wrapping_add(bytes.len() as u32);
            let from_text = self.byte(next).filter(|_| self.is_readable_text(next));
            let run = match &from_text {
                Some(byte) => std::slice::from_ref(byte),
                None => &self.touch(next, Access::Load)?[layout::split(next).1..],
            };
            let run = &run[..run.len().min(most as usize - bytes.len())];
            let end =
                terminator.and_then(|terminator| run.iter().position(|&byte| byte == terminator));
            bytes.extend_from_slice(&run[..end.unwrap_or(run.len())]);
            if end.is_some() {
                break;
            }
        }
        if let Some(checker) = &mut self.checker {
            checker.use_memory(
                &self.program,
                address,
                bytes.len() + usize::from(terminator.is_some()),
            );
        }
        self.track_bytes(address, bytes.len() + usize::from(terminator.is_some()), false)?;
        Ok(bytes)
    }

    /// For a system call: puts `bytes` at `address`.
    pub(super) fn store_bytes(&mut self, mut address: u32, mut bytes: &[u8]) -> Result<(), Stop> {
        self.track_bytes(address, bytes.len(), true)?;
        if let Some(checker) = &mut self.checker {
            checker.set_memory(address, bytes.len());
        }
        while !bytes.is_empty() {
            let room = &mut self.touch(address, Access::Store)?[layout::split(address).1..];
            let (now, later) = bytes.split_at(bytes.len().min(room.len()));
            room[..now.len()].copy_from_slice(now);
            (address, bytes) = (address.wrapping_add(now.len() as u32), later);
        }
        Ok(())
    }
}
