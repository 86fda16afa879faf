//! Checks a program's use of its objects: its variables, and the blocks of its heap.
//!
//! Beside every word in a register or in memory there is a *shadow*. It says which of the word's bits
//! were never set, or else which object the word points into. A pointer keeps its object through
//! arithmetic and copies, so an access is judged against the object that the pointer came from,
//! wherever it lands, and however often that memory has been used since.
//!
//! The machine cannot see where objects begin and end. A [`Plan`] lists the static ones, and the program
//! announces the rest as it runs: see `requests.rs`.

mod access;
mod blocks;
mod burst;
mod finding;
mod heap;
mod leaks;
mod report;
mod requests;
mod rules;
mod shadow;
mod table;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(super) use burst::Code;
pub use finding::{
    Access, Blame, End, Family, Kind, MemoryFinding, Mistake, Object, Origin, Release,
};

use super::Simulator;
use super::check::Slot;
use crate::isa::register::{A0, A3, SP};
use crate::{Program, Register};
use shadow::{Shadow, Tag};

/// What is known of a program's objects before it runs.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The places in the program that make requests. A request names one by its index.
    pub sites: Vec<Site>,
    /// The objects that last for the whole run.
    pub statics: Vec<Static>,
    /// The pointers in the static data.
    pub pointers: Vec<Pointer>,
    /// The code that the user did not write. Its mistakes are blamed on its caller.
    pub library: Vec<Range<u32>>,
    /// The kinds of mistake to look for.
    pub kinds: Vec<Kind>,
}

/// What a request needs to know of the variable that it declares.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// Without one, the request's second argument gives it.
    pub size: Option<u32>,
    /// It lasts until its function returns, not just to the end of its block.
    pub lasts_for_call: bool,
    /// It has a value from the start, as a parameter does.
    pub is_given: bool,
}

/// An object in the static data. It starts where the first [`Pointer`] to it says.
#[derive(Clone, Copy, Debug)]
pub struct Static {
    /// In bytes.
    pub size: u32,
    /// Nothing may be stored in it.
    pub is_constant: bool,
}

/// A word of the static data that starts as a pointer.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    /// Where the word is.
    pub address: u32,
    /// An index into [`Plan::statics`].
    pub target: usize,
    /// How far into that object it points.
    pub offset: i32,
}

/// All that is kept about one run.
pub(super) struct Tracker {
    state: State,
    memory: shadow::Memory,
}

/// What a snapshot can simply copy.
#[derive(Clone)]
struct State {
    plan: Arc<Plan>,
    /// By [`Slot`]. There is room for every `u8`, so that indexing needs no check.
    registers: [Shadow; 256],
    objects: table::Table,
    heap: heap::Heap,
    /// For the next request, each with its object.
    arguments: Vec<(u32, Tag)>,
    /// The last address that unset bits were loaded from, which tells the element or member.
    last_unset: u32,
    /// `main` has returned, so neither the stack nor a register holds anything of use.
    is_finished: bool,
    findings: Vec<MemoryFinding>,
    reported: FxHashSet<report::Subject>,
}

/// A [`Tracker`] as it was at one step.
pub(super) struct Saved {
    state: State,
    memory: shadow::Saved,
}

impl Saved {
    pub fn size(&self) -> usize {
        size_of::<State>() + self.state.objects.size() + self.state.heap.size() + self.memory.size()
    }
}

impl Tracker {
    pub fn new(plan: Arc<Plan>, program: &Program) -> Tracker {
        let (mut objects, mut memory) = (table::Table::new(&plan), shadow::Memory::default());
        let mut tags = vec![None; plan.statics.len()];
        for &Pointer { address, target, offset } in &plan.pointers {
            let value = [0, 1, 2, 3].map(|byte| program.data.byte(address + byte));
            let start = u32::from_le_bytes(value).wrapping_sub(offset as u32);
            let Static { size, is_constant } = plan.statics[target];
            let origin = Origin::Static { index: target, is_constant };
            let tag = tags[target].get_or_insert_with(|| objects.add(start, size, origin));
            memory.fill(address, 4, Shadow::pointer(*tag));
        }
        let state = State {
            plan,
            registers: [Shadow::PLAIN; 256],
            objects,
            heap: heap::Heap::default(),
            arguments: Vec::new(),
            last_unset: 0,
            is_finished: false,
            findings: Vec::new(),
            reported: FxHashSet::default(),
        };
        Tracker { state, memory }
    }

    pub fn findings(&self) -> &[MemoryFinding] {
        &self.state.findings
    }

    /// Notes that something other than an instruction has set a register.
    pub fn set_register(&mut self, register: Register) {
        if !matches!(register, Register::Pc | Register::System(_)) {
            self.state.registers[usize::from(Slot::of(register).0)] = Shadow::PLAIN;
        }
    }

    /// Pages that have not changed since `earlier` are shared with it.
    pub fn save(&self, earlier: Option<&Saved>) -> Saved {
        Saved { state: self.state.clone(), memory: self.memory.save(earlier.map(|it| &it.memory)) }
    }

    pub fn restore(&mut self, saved: &Saved) {
        self.state = saved.state.clone();
        self.memory.restore(&saved.memory);
    }

    /// Ends the variables of the calls that are over, now that `depth` are in progress.
    #[inline(always)]
    pub fn follow_returns(&mut self, depth: usize) {
        self.state.objects.leave_calls(depth + 1);
    }

    /// Makes a record for an object, after dropping those of no use if there are many.
    fn add_object(&mut self, start: u32, size: u32, origin: Origin) -> Tag {
        let State { objects, registers, heap, .. } = &mut self.state;
        if objects.is_crowded() {
            let shadows = registers.iter().copied().chain(self.memory.shadows());
            objects.collect(shadows.map(Shadow::tag).chain(heap.tags()));
        }
        objects.add(start, size, origin)
    }
}

impl Simulator {
    /// For a grader: makes an object of the `size` bytes at `start`, which the argument at `offset`
    /// in the call's area points to. The call must be set up.
    pub fn announce_argument(&mut self, offset: u32, start: u32, size: u32) {
        let sp = self.cpu.registers.integer[SP];
        let Some((tracker, _)) = self.tracker.as_deref_mut() else { return };
        let pointer = Shadow::pointer(tracker.add_object(start, size, Origin::Given));
        match (A0..=A3).nth(offset as usize / 4) {
            Some(register) => tracker.put(register, pointer),
            None => tracker.memory.fill(sp.wrapping_add(offset), 4, pointer),
        }
    }
}
