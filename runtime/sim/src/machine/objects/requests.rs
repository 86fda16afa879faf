//! What a program tells the machine about its objects, through a memory-mapped port.
//!
//! A store to the port adds an argument. A load from `PORT + 128 * site + 8 * request` makes the request,
//! which takes the arguments, and the value loaded is its answer. docs/check.md has the table.

use super::blocks::LARGEST;
use super::shadow::{Shadow, Tag};
use super::table::Table;
use super::{Family, Mistake, Object, Origin, Site};
use crate::isa::register::ZERO;
use crate::isa::{Class, Inst, Op, Role};
use crate::layout::{self, PAGE_SIZE};
use crate::machine::Simulator;
use crate::machine::check::{Slot, slots};
use crate::machine::fault::Stop;
use crate::machine::inspect::Register;

pub const PORT: u32 = 0xa000_0000;
const BYTES_PER_SITE: u32 = 128;
/// The answer may be a double.
const BYTES_PER_REQUEST: u32 = 8;
const MAX_ARGUMENTS: usize = 3;

/// In the order of their numbers.
#[derive(Clone, Copy)]
enum Request {
    Unset,
    Declare,
    Renew,
    Confine,
    Leave,
    Finish,
    BadIndex,
    Allocate,
    Resize,
    Release,
    Overlap,
}

const REQUESTS: [Request; 11] = {
    use Request::*;
    [Unset, Declare, Renew, Confine, Leave, Finish, BadIndex, Allocate, Resize, Release, Overlap]
};

/// A value, and the object that it points into.
pub type Argument = (u32, Tag);

pub const NULL: Argument = (0, Tag::NONE);

fn family(number: u32) -> Family {
    match number {
        1 => Family::New,
        2 => Family::NewArray,
        _ => Family::Malloc,
    }
}

impl Simulator {
    /// Carries out a load or store if `address` is in the port, and tells whether it is.
    pub(super) fn serve(&mut self, inst: Inst, address: u32) -> Result<bool, Stop> {
        let offset = address.wrapping_sub(PORT);
        let site = (offset / BYTES_PER_SITE) as usize;
        let request = REQUESTS.get((offset % BYTES_PER_SITE / BYTES_PER_REQUEST) as usize);
        let Some(&request) = request.filter(|_| site < self.tracked().state.plan.sites.len())
        else {
            return Ok(false);
        };
        if inst.op.class() == Class::Store {
            self.use_slot(inst.t);
            let (value, tracker) = (self.cpu.registers.integer[inst.t], self.tracked());
            let tag = tracker.state.objects.resolve(tracker.register(inst.t).tag());
            tracker.state.arguments.truncate(MAX_ARGUMENTS - 1);
            tracker.state.arguments.push((value, tag));
            return Ok(true);
        }
        let given = &mut self.tracked().state.arguments;
        let arguments = std::array::from_fn(|index| given.get(index).copied().unwrap_or(NULL));
        given.clear();
        let (value, tag) = self.answer(request, site, arguments)?;
        let unset = Shadow::unset_in(Table::tag_of_site(site), u32::MAX);
        let shadow = if let Request::Unset = request { unset } else { Shadow::pointer(tag) };
        let mut give = |register| {
            match register {
                Register::Float(number) => self.cpu.registers.float[number] = value,
                _ => self.cpu.registers.integer[inst.d] = value,
            }
            self.checker.iter_mut().for_each(|checker| checker.set_register(register));
            let slot = Slot::of(register).0;
            self.tracked().put(slot, if slot == ZERO { Shadow::PLAIN } else { shadow });
        };
        match inst.op {
            // Much the most common, and quicker than asking the instruction.
            Op::Lw => give(Register::Integer(inst.d)),
            _ => slots(inst, |role| role == Role::D).for_each(|slot| give(slot.register())),
        }
        Ok(true)
    }

    fn answer(
        &mut self,
        request: Request,
        site: usize,
        [first, second, third]: [Argument; MAX_ARGUMENTS],
    ) -> Result<Argument, Stop> {
        let depth = self.depth();
        let state = &mut self.tracked().state;
        match request {
            Request::Unset => {}
            Request::Declare => return Ok(self.declare(site, first.0, second.0)),
            Request::Renew => self.unset(first.1),
            Request::Confine => return Ok(self.confine(site, first, second.0)),
            Request::Leave => state.objects.leave_scope(depth, site),
            Request::Finish => {
                state.objects.leave_calls(depth);
                state.is_finished = true;
            }
            Request::BadIndex => {
                self.report(Mistake::Index { site, index: first.0 as i32, length: second.0 });
            }
            Request::Allocate => return self.allocate_block(first.0, 0, second.0, family(third.0)),
            Request::Resize => return self.resize(first, second.0),
            Request::Release => {
                if let Some(block) = self.end_block(first, family(second.0))? {
                    self.tracked().state.heap.release(block.start);
                }
            }
            // If they are two objects, the copy is about to run out of one, which says more.
            Request::Overlap => {
                let tracker = self.tracked();
                let [to, from] = [first, second].map(|(address, tag)| {
                    let owner = tracker.owner(address, tag);
                    Some(tracker.state.objects[owner].whole)
                        .filter(|&it| it != Tag::NONE)
                        .unwrap_or(owner)
                });
                let object = tracker.state.objects.object(to);
                if to == from {
                    self.report(Mistake::Overlap(object));
                }
            }
        }
        Ok(NULL)
    }

    fn declare(&mut self, site: usize, start: u32, given_size: u32) -> Argument {
        let (depth, tracker) = (self.depth(), self.tracked());
        let Site { size, lasts_for_call, is_given } = tracker.state.plan.sites[site];
        if !lasts_for_call {
            tracker.state.objects.leave_scope(depth, site);
        }
        let size = size.unwrap_or(given_size).min(LARGEST);
        let tag = tracker.add_object(start, size, Origin::Local(site));
        tracker.state.objects.enter(tag, depth, (!lasts_for_call).then_some(site));
        if !is_given {
            self.unset(tag);
        }
        (start, tag)
    }

    /// A pointer that may reach only `size` bytes, until its site's scope is left.
    fn confine(&mut self, site: usize, pointer @ (start, whole): Argument, size: u32) -> Argument {
        let (depth, tracker) = (self.depth(), self.tracked());
        let record = tracker.state.objects[whole];
        let end = u64::from(start.wrapping_sub(record.object.start)) + u64::from(size);
        if end > u64::from(record.writable) {
            return pointer;
        }
        let tag = tracker.add_object(start, size, Origin::Part(site));
        tracker.state.objects.set_whole(tag, whole);
        tracker.state.objects.enter(tag, depth, Some(site));
        (start, tag)
    }

    /// Makes all of an object unset.
    pub(super) fn unset(&mut self, tag: Tag) {
        if let Some(Object { start, size, .. }) = self.tracked().state.objects.object(tag) {
            self.unset_bytes(start, size, tag);
        }
    }

    /// They also become zeros, so that a run goes on in one way after it has used them.
    pub(super) fn unset_bytes(&mut self, start: u32, size: u32, tag: Tag) {
        self.tracked().memory.fill(start, size, Shadow::unset_in(tag, u32::MAX));
        let (mut address, end) = (start, start.saturating_add(size));
        while address < end {
            let (number, offset) = layout::split(address);
            let count = (PAGE_SIZE - offset).min((end - address) as usize);
            if let Some(page) = self.cpu.memory.page_mut(number) {
                page[offset..][..count].fill(0);
            }
            address += count as u32;
        }
    }
}
