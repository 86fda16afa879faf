//! The MIPS back end of hirc: from the SSA form to one file of assembly.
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
//! `unit` (the whole program), `names`, `abi`, `pool`, `target` and `limits`. Those import no stage.

mod abi;
mod addresses;
mod allocate;
mod blame;
mod code;
mod emit;
mod finish;
mod limits;
mod listing;
mod moves;
mod names;
mod options;
mod output;
mod pool;
mod runtime;
mod select;
mod target;
mod unit;

use hirc_source::Sources;
use hirc_ssa::{Level, Module, parallel};

pub use code::{Part, Reg};
pub use limits::SPIM_INSTRUCTIONS;
pub use listing::{
    Chart, FunctionMap, Holder, Home, Interval, LineKind, Listing, Piece, Place, Step,
};
pub use options::Options;
pub use target::{Io, Target};

/// Compiles a module that was made with `options.opt`. `library` is the heading for its hidden functions.
pub fn compile(module: &Module, sources: &Sources, options: &Options, library: &str) -> Listing {
    let mut unit = unit::Unit::new(module, sources, options);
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
    emit::program(&unit, functions, library)
}
