//! Judges what a single step or a system call does.

use hirc_host::Descriptor;

use super::shadow::{Shadow, Tag};
use super::{Access, Mistake, Tracker};
use crate::Register;
use crate::isa::register::{A0, A1, A2, A3, V0, ZERO};
use crate::isa::{Class, Inst, Op, SystemCall};
use crate::machine::Simulator;
use crate::machine::check::Slot;
use crate::machine::fault::Stop;

impl Tracker {
    /// What is wrong with an access through a pointer that has this tag.
    fn judge(&self, access: Access, tag: Tag) -> Option<Mistake> {
        let Access { address, size, is_write } = access;
        let tag = self.owner(address, tag);
        let Some(object) = self.state.objects.object(tag) else {
            return self.state.heap.is_gap(address).then_some(Mistake::Wild(access));
        };
        let end = u64::from(address.wrapping_sub(object.start)) + u64::from(size);
        if object.end.is_some() {
            Some(Mistake::Dangling(access, object))
        } else if end > u64::from(object.size) {
            Some(Mistake::Outside(access, object))
        } else if is_write && self.state.objects[tag].writable == 0 {
            Some(Mistake::ReadOnly(access, object))
        } else {
            None
        }
    }

    /// The object that a pointer belongs to. One that has no tag belongs to the block that it is in.
    pub(super) fn owner(&self, address: u32, tag: Tag) -> Tag {
        match self.state.objects.resolve(tag) {
            Tag::NONE | Tag::DISTANCE => {
                self.state.heap.plot_at(address).map_or(Tag::NONE, |(_, plot)| plot.tag)
            }
            known => known,
        }
    }

    /// Gives a base register the tag that its access was judged by, so that the next needs no single step.
    fn adopt(&mut self, base: u8, value: u32, address: u32) {
        let known = self.state.objects.resolve(self.register(base).tag());
        let owner = self.owner(address, known);
        if owner == known || owner == self.owner(value, known) {
            self.put(base, Shadow::pointer(owner));
        }
    }
}

impl Simulator {
    /// Checks the instruction that is about to run, and tracks what it will write. Tells whether it
    /// was a request, which is then over.
    pub(in crate::machine) fn track(&mut self, inst: Inst) -> Result<bool, Stop> {
        let Some((_, code)) = self.tracker.as_deref() else { return Ok(false) };
        let decoded = code.decoded(self.progress.pc, inst);
        decoded.uses.into_iter().for_each(|slot| self.use_slot(slot));
        if let Some(size) = inst.op.access_size() {
            let address = self.cpu.registers.address(inst.op, &inst);
            if self.serve(inst, address)? {
                return Ok(true);
            }
            let tag = self.tracked().register(inst.s).tag();
            self.admit(Access { address, size, is_write: inst.op.class() == Class::Store }, tag)?;
            let value = self.cpu.registers.integer[inst.s];
            let tracker = self.tracked();
            tracker.adopt(inst.s, value, address);
            tracker.memory.touch(address);
        }
        if let Some((tracker, _)) = self.tracker.as_deref_mut() {
            tracker.pass_on(inst.op, &decoded, &self.cpu.registers);
            tracker.put(ZERO, Shadow::PLAIN);
        }
        Ok(false)
    }

    pub(super) fn tracked(&mut self) -> &mut Tracker {
        &mut self.tracker.as_mut().expect("only a run with a plan is tracked").0
    }

    /// Ends the run if the access is wrong. What a program does after that means nothing.
    fn admit(&mut self, access: Access, tag: Tag) -> Result<(), Stop> {
        let cause = if access.is_write { "invalid write" } else { "invalid read" };
        self.tracked().judge(access, tag).map_or(Ok(()), |mistake| self.refuse(mistake, cause))
    }

    pub(super) fn use_slot(&mut self, slot: u8) {
        let tracker = self.tracked();
        let shadow = tracker.register(slot);
        if shadow.unset() != 0 {
            // One report is enough for one bad value.
            tracker.put(slot, Shadow::PLAIN);
            let last = tracker.state.last_unset;
            self.report_unset(shadow, last);
        }
    }

    fn report_unset(&mut self, shadow: Shadow, loaded_from: u32) {
        if let Some(object) = self.tracked().state.objects.object(shadow.tag()) {
            let offset = Some(loaded_from.wrapping_sub(object.start));
            self.report(Mistake::Unset(object, offset.filter(|&offset| offset < object.size)));
        }
    }

    /// For a system call that reads a register.
    pub(in crate::machine) fn track_argument(&mut self, register: Register) {
        if self.tracker.is_some() {
            self.use_slot(Slot::of(register).0);
        }
    }

    /// For a system call that reads or writes `size` bytes. A debugger's or a grader's stores come here too.
    pub(in crate::machine) fn track_bytes(
        &mut self,
        address: u32,
        size: usize,
        is_write: bool,
    ) -> Result<(), Stop> {
        let Some((tracker, _)) = self.tracker.as_deref().filter(|_| size > 0) else {
            return Ok(());
        };
        let registers = &self.cpu.registers.integer;
        // A file may well be given a structure with padding that was never set.
        let is_to_file = SystemCall::numbered(registers[V0]) == Some(SystemCall::Write)
            && registers[A0] > Descriptor::ERROR.0;
        let pointer = [A0, A1, A2, A3].into_iter().find(|&number| registers[number] == address);
        let is_call = self.program.op_at(self.progress.pc) == Some(Op::Syscall);
        if let Some(tag) = pointer.filter(|_| is_call).map(|number| tracker.register(number).tag())
        {
            self.admit(Access { address, size: size as u32, is_write }, tag)?;
        }
        let mut addresses = (0..size as u32).map(|offset| address.wrapping_add(offset));
        let memory = &mut self.tracked().memory;
        let is_unset = |&at: &u32| memory.get(at).unset() >> (at % 4 * 8) & 0xff != 0;
        if is_write {
            addresses.for_each(|address| memory.set_byte(address));
        } else if !is_to_file && let Some(address) = addresses.find(is_unset) {
            let shadow = memory.get(address);
            self.report_unset(shadow, address);
        }
        Ok(())
    }
}
