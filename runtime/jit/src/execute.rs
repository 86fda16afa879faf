//! Runs generated code. This is the only `unsafe` in hirc; without it a program runs a fifth as fast.
//!
//! Generated code is trusted to do what [`emit`](crate::emit) says. Whatever the program in it, it touches:
//!
//! - the [`State`], at fixed offsets, and its `pages` at an index that is masked to the table's size;
//! - a page that `pages` lists, at an offset that it has checked to lie inside;
//! - the calls in progress, between the bounds in the state;
//! - the table of entries, at an index that it has checked to lie inside the text.
//!
//! It calls nothing, so its stack is one frame, and it never traps, so it needs no signal handler.

#![allow(unsafe_code)]

use std::io;

use hirc_sim::accelerate::{Core, Frame, PAGE_BITS};
use memmap2::{Mmap, MmapMut};

const PAGES: usize = 1 << (32 - PAGE_BITS);
/// The bytes in a page of the host's own memory.
const HOST_PAGE: usize =
    if cfg!(all(target_vendor = "apple", target_arch = "aarch64")) { 16 << 10 } else { 4 << 10 };
/// The widest access, in bytes.
const WIDEST: usize = 8;
/// How many different jumps a profile can count in translated code.
pub const COUNTERS: usize = 1 << 16;

/// All that generated code works on. It is one block, so that one register reaches all of it.
#[repr(C)]
pub struct State {
    pub integer: [u32; 32],
    pub float: [u32; 32],
    pub hi_lo: u64,
    pub fcsr: u32,
    /// The indices of the last indirect jump that may have left its region, and of its target.
    pub jump_from: u32,
    pub jump_to: u32,
    /// The steps that are left.
    pub budget: u64,
    /// Addresses in the array of calls in progress: its start, the end of those that must stay,
    /// the end of all, and the end of the room.
    pub calls_start: usize,
    pub calls_floor: usize,
    pub calls_end: usize,
    pub calls_limit: usize,
    /// The address of the table of entries, which has a `u32` for each instruction.
    pub entries: usize,
    pub counters: [u64; COUNTERS],
    /// For each page, what to add to one of the program's addresses to get the host's, or 0.
    /// An access puts the bits that make it unaligned above the page's number, and so finds a 0 too.
    pub pages: [usize; PAGES * WIDEST],
}

/// Compiled code, in memory that is first only writable and then only executable.
pub struct Routine(Mmap);

impl Routine {
    /// `code` is what Cranelift made of a function from [`emit`](crate::emit). The system may refuse.
    pub fn new(code: &[u8]) -> io::Result<Routine> {
        let mut memory = MmapMut::map_anon(code.len())?;
        memory.copy_from_slice(code);
        let memory = memory.make_exec()?;
        #[cfg(target_arch = "aarch64")]
        {
            use wasmtime_internal_jit_icache_coherence::{clear_cache, pipeline_flush_mt};
            // SAFETY: the range is the mapping, which nothing runs yet.
            let cleared = unsafe { clear_cache(memory.as_ptr().cast(), memory.len()) };
            cleared.and_then(|()| pipeline_flush_mt()).map_err(|_| io::ErrorKind::Unsupported)?;
        }
        Ok(Routine(memory))
    }

    /// The bytes that it takes, with the rest of its last page.
    pub fn size(&self) -> usize {
        self.0.len().next_multiple_of(HOST_PAGE)
    }
}

/// The [`State`] of one simulator.
pub struct Native {
    memory: MmapMut,
    /// The number of each of the simulator's pages, oldest first, if it is listed in the state.
    listed: Vec<Option<usize>>,
}

impl Native {
    /// The bytes of the state that can ever be written. The rest takes no real memory.
    pub const SIZE: usize = size_of::<State>() - (WIDEST - 1) * PAGES * size_of::<usize>();

    pub fn new() -> io::Result<Native> {
        Ok(Native { memory: MmapMut::map_anon(size_of::<State>())?, listed: Vec::new() })
    }

    pub fn state(&self) -> &State {
        // SAFETY: the mapping has a state's size and a page's alignment, and any bits are a state.
        unsafe { &*self.memory.as_ptr().cast() }
    }

    /// Lends the simulator's registers, pages and calls to generated code while `work` runs.
    #[inline]
    pub fn run<T>(
        &mut self,
        core: &mut Core,
        entries: &[u32],
        work: impl FnOnce(&mut Running) -> T,
    ) -> T {
        assert!(entries.len() >= core.text_length() as usize);
        // SAFETY: as in `state`, and `self` is borrowed alone.
        let state: &mut State = unsafe { &mut *self.memory.as_mut_ptr().cast() };
        let (count, undisturbed) = core.count_pages();
        if undisturbed != count || self.listed.len() != count {
            list_pages(core, state, &mut self.listed, undisturbed, count);
        }
        let registers = core.registers();
        (state.integer, state.float) = (registers.integer.real(), registers.float.real());
        (state.hi_lo, state.fcsr) = (registers.hi_lo(), registers.fcsr);
        let (frames, floor) = core.frames();
        let start = frames.as_mut_ptr().expose_provenance();
        let address = |count: usize| start + count * size_of::<Frame>();
        (state.calls_start, state.calls_floor) = (start, address(floor.min(frames.capacity())));
        (state.calls_end, state.calls_limit) = (address(frames.len()), address(frames.capacity()));
        state.entries = entries.as_ptr().expose_provenance();

        let result = work(&mut Running(state));

        let length = (state.calls_end - start) / size_of::<Frame>();
        assert!(length <= frames.capacity());
        // SAFETY: the length fits, and generated code writes a frame before it moves the end past it.
        unsafe { frames.set_len(length) };
        let registers = core.registers();
        registers.integer.set_real(state.integer);
        registers.float.set_real(state.float);
        registers.set_hi_lo(state.hi_lo);
        registers.fcsr = state.fcsr;
        result
    }
}

/// Drops the pages that may have gone, and lists the new ones.
#[cold]
fn list_pages(
    core: &mut Core,
    state: &mut State,
    listed: &mut Vec<Option<usize>>,
    undisturbed: usize,
    count: usize,
) {
    for number in listed.drain(undisturbed.min(listed.len())..).flatten() {
        state.pages[number] = 0;
    }
    for nth in listed.len()..count {
        listed.push(core.page(nth).map(|(number, page)| {
            let address = page.as_mut_ptr().expose_provenance();
            state.pages[number] = address.wrapping_sub(number << PAGE_BITS);
            number
        }));
    }
}

/// A state whose addresses are all valid.
pub struct Running<'a>(&'a mut State);

impl Running<'_> {
    /// Runs a routine from one of its entries, with a budget of steps. Returns the number of its exit.
    #[inline]
    pub fn call(&mut self, routine: &Routine, entry: u32, budget: u64) -> u32 {
        type Function = unsafe extern "C" fn(*mut State, u32) -> u32;
        self.0.budget = budget;
        // SAFETY: `emit` gives each function this signature, and the host's C convention. It touches
        // only what this file's first lines list. `Native::run` has just brought those addresses up to
        // date, and holds the simulator borrowed, so that nothing can move or free what they point to.
        unsafe { std::mem::transmute::<*const u8, Function>(routine.0.as_ptr())(self.0, entry) }
    }

    pub fn state(&self) -> &State {
        self.0
    }
}
