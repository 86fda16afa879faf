//! What SPIM and MARS can hold with their default settings, and warnings for a program that needs more.

use cranelift_entity::SecondaryMap;
use hirc_source::Diagnostic;
use hirc_ssa::{Callee, DataId, FuncId, Layout, Module, Op, Routine};

use crate::listing::FunctionMap;
use crate::options::Options;
use crate::target::Io;
use crate::unit::Unit;

/// How many instructions SPIM holds by default, beside its own.
pub const SPIM_INSTRUCTIONS: u32 = 16_375;
/// SPIM loads this much data from the file. Anything beyond must be zeros, and be reserved at run time.
const SPIM_STATIC: u64 = 64 << 10;
/// Static data and the heap together.
const SPIM_DATA: u64 = 983_040;
const MARS_DATA: u64 = 4_128_764;
const SPIM_STACK: u64 = 256 << 10;
const MARS_STACK: u64 = 4 << 20;
/// More than the run-time routines' own data.
const RUNTIME_DATA: u64 = 4 << 10 | 1 << 9;

fn layout_end(module: &Module) -> u64 {
    let last = module.layout.blocks.last();
    last.map_or(0, |&(id, offset)| u64::from(offset) + u64::from(module.data[id].size))
}

/// More than all that is printed before the blocks of the layout.
fn other_data(module: &Module) -> u64 {
    let strings: usize = module.strings.values().map(|text| text.len() + 1).sum();
    let blocks = module.live_functions().flat_map(|(_, f)| f.blocks.values());
    let tables: usize = blocks.map(|block| block.term.edges.len()).filter(|&edges| edges > 2).sum();
    let padding = module.data.values().map(|data| data.align & !15).max().unwrap_or(0);
    let pool = if module.layout.anchors.is_empty() && tables == 0 { 0 } else { Layout::POOL };
    2 * RUNTIME_DATA + u64::from(pool + 2 * padding) + (strings + 8 * tables) as u64
}

/// Whether the static data may go on past what SPIM sets aside.
pub(crate) fn needs_reserving(module: &Module, options: &Options) -> bool {
    // The data of linked files comes first, and its size is not known.
    let unknown = options.opt.linked && layout_end(module) > RUNTIME_DATA;
    unknown || layout_end(module) + other_data(module) > SPIM_STATIC
}

/// Whether a zeroed array lies so far out that its length must be stored by code, not by the loader.
pub(crate) fn length_is_stored_late(module: &Module, id: DataId, offset: u32) -> bool {
    let data = &module.data[id];
    let far = u64::from(offset) > SPIM_STATIC / 2 || data.size > Layout::HUGE;
    data.array && far && module.entry.is_some() && Layout::is_zeroed(data)
}

/// The sizes of the parts of a listing.
pub(crate) struct Sizes {
    pub instructions: u32,
    /// The bytes of data up to the last that is not zero, and all of them.
    pub initialised: u64,
    pub data: u64,
}

pub(crate) fn warnings(unit: &Unit, functions: &[FunctionMap], sizes: &Sizes) -> Vec<Diagnostic> {
    let mut warnings = vec![];
    if !unit.target.simulated {
        return warnings;
    }
    let mut over = |what: String, needed: u64, spim: u64, flags: String, mars: u64| {
        if needed > spim {
            let too_much = if needed > mars { "; MARS cannot be given that much" } else { "" };
            let message = format!("{what}, and by default SPIM holds {spim}");
            warnings
                .push(Diagnostic::warning(message).help(format!("run `spim {flags}`{too_much}")));
        }
    };
    let roomy = |bytes: u64| (bytes + (64 << 10)).next_power_of_two();

    let count = u64::from(sizes.instructions);
    let flags = format!("-stext {}", roomy(4 * count));
    over(
        format!("the program has {count} instructions"),
        count,
        SPIM_INSTRUCTIONS.into(),
        flags,
        1 << 20,
    );

    let loaded = if unit.module.entry.is_some() { sizes.initialised } else { sizes.data };
    let flags = format!("-sdata {} -ldata {}", roomy(loaded), 2 * roomy(sizes.data).max(1 << 20));
    over(
        format!("the program loads {loaded} bytes of data"),
        loaded,
        SPIM_STATIC,
        flags,
        MARS_DATA,
    );

    let all = sizes.data + largest_array(unit.module);
    let flags = format!("-ldata {}", 2 * roomy(all));
    over(format!("the program needs {all} bytes of data"), all, SPIM_DATA, flags, MARS_DATA);

    let stack = deepest_stack(unit, functions);
    let flags = format!("-lstack {}", 2 * roomy(stack));
    over(format!("the program needs {stack} bytes of stack"), stack, SPIM_STACK, flags, MARS_STACK);

    if unit.options.io == Io::Classic && !unit.classic_input {
        let message = "`--io classic` is ignored, as the program also reads characters";
        warnings.push(Diagnostic::warning(message));
    }
    warnings
}

/// The error for a `read` of a real number that system calls 6 and 7 cannot do.
pub(crate) fn unreadable_real(unit: &Unit) -> Option<Diagnostic> {
    let loc = unit.real_input.filter(|_| !unit.classic_input)?;
    let message =
        "`read` takes a real number only on a simulator, in a program that reads no characters";
    Some(Diagnostic { span: unit.sources.line_span(loc), ..Diagnostic::error(message) })
}

/// The bytes of the largest array of constant length on the heap.
fn largest_array(module: &Module) -> u64 {
    let lengths = module.live_functions().flat_map(|(_, f)| {
        let made = f.insts().filter(|&v| f[v].op == Op::Call(Callee::Routine(Routine::NewArray)));
        made.filter_map(|inst| u64::try_from(f.as_int(f[inst].args[0])?).ok())
    });
    4 * lengths.max().unwrap_or(0)
}

/// The most stack that a chain of calls takes, recursion aside.
fn deepest_stack(unit: &Unit, functions: &[FunctionMap]) -> u64 {
    let mut depths = SecondaryMap::<FuncId, u64>::new();
    functions.iter().for_each(|f| depths[f.id] = f.frame_size.into());
    for &id in &unit.graph.bottom_up {
        let callees = unit.graph.callees[id].iter().filter(|&&callee| callee != id);
        depths[id] += callees.map(|&callee| depths[callee]).max().unwrap_or(0);
    }
    depths.values().copied().max().unwrap_or(0)
}
