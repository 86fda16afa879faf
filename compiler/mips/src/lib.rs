//! The MIPS back end of hirc: from HIR, by way of the optimiser, to one file of assembly.
//!
//! ```text
//! SSA ─> select ─> allocate ─> finish ─> emit
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `select` | picks machine instructions, on as many virtual registers as it likes |
//! | `allocate` | gives them real registers, by linear scan |
//! | `finish` | adds the frame, orders the blocks and expands what is left of pseudo-instructions |
//! | `emit` | prints code, data and run-time routines, with comments |
//!
//! Each stage imports only the stages before it, and what they all share: `code` (the instructions),
//! `unit` (the whole program), `names`, `abi`, `target` and `limits`. Those import no stage.

mod abi;
mod allocate;
mod code;
mod emit;
mod finish;
mod limits;
mod listing;
mod moves;
mod names;
mod options;
mod output;
mod runtime;
mod select;
mod target;
mod unit;

use hirc_opt::{Level, parallel};
use hirc_source::Sources;

pub use code::{Part, Reg};
pub use listing::{
    Chart, FunctionMap, Holder, Home, Interval, LineKind, Listing, Piece, Place, Step,
};
pub use options::Options;
pub use target::{Io, Target};

/// Compiles a program that [`hirc_hir::verify`] accepts.
///
/// If optimisation makes it too long for SPIM, it is compiled again with less, in case that fits.
pub fn compile(program: &hirc_hir::Program, sources: &Sources, options: &Options) -> Listing {
    let listing = compile_once(program, sources, options);
    let hir_size: usize = program.functions.values().map(|f| f.body.len()).sum();
    if options.target != Target::Simulators || !limits::could_fit(listing.instructions, hir_size) {
        return listing;
    }
    let mut last = listing.instructions;
    let levels = [Level::O2, Level::O1, Level::O0];
    for level in levels.into_iter().filter(|&level| level <= options.opt.level) {
        if options.opt.level == Level::O0 || level == Level::O1 && !limits::nearly_fits(last) {
            continue;
        }
        let opt = hirc_opt::Options { level, grow: false, ..options.opt.clone() };
        let smaller = compile_once(program, sources, &Options { opt, ..*options });
        if smaller.instructions <= limits::SPIM_INSTRUCTIONS {
            return smaller;
        }
        last = smaller.instructions;
    }
    listing
}

fn compile_once(program: &hirc_hir::Program, sources: &Sources, options: &Options) -> Listing {
    let optimised = hirc_opt::optimise(program, &options.opt);
    let mut unit = unit::Unit::new(&optimised.module, sources, options);
    let mut functions = vec![];
    for wave in unit.waves() {
        let printed = parallel::map(wave, |id| {
            let selected = select::function(&unit, id);
            let allocated = allocate::function(selected, &unit, id);
            emit::function(finish::function(allocated, &unit, id), &unit)
        });
        if options.opt.level == Level::O2 {
            printed.iter().for_each(|f| unit.clobbers[f.map.id] = Some(f.clobbers));
        }
        functions.extend(printed);
    }
    let listing = emit::program(&unit, functions);
    Listing { dumps: optimised.dumps, ..listing }
}
