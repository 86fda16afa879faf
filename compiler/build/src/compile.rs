//! From HIR to a listing: the optimiser, and then the back end.

use hirc_hir::Program;
use hirc_mips::{Listing, Options, SPIM_INSTRUCTIONS, Target};
use hirc_opt::Level;
use hirc_source::Sources;

/// Compiles a program that [`hirc_hir::verify`] accepts.
///
/// If optimisation makes it too long for SPIM, it is compiled again with less, in case that fits.
pub fn compile(program: &Program, sources: &Sources, options: &Options) -> Listing {
    let listing = compile_once(program, sources, options);
    let hir_size: usize = program.functions.values().map(|f| f.body.len()).sum();
    if options.target != Target::Simulators || !could_fit(listing.instructions, hir_size) {
        return listing;
    }
    let mut last = listing.instructions;
    let levels = [Level::O2, Level::O1, Level::O0];
    for level in levels.into_iter().filter(|&level| level <= options.opt.level) {
        if options.opt.level == Level::O0 || level == Level::O1 && !nearly_fits(last) {
            continue;
        }
        let opt = hirc_opt::Options { level, grow: false, ..options.opt.clone() };
        let smaller = compile_once(program, sources, &Options { opt, ..*options });
        if smaller.instructions <= SPIM_INSTRUCTIONS {
            return smaller;
        }
        last = smaller.instructions;
    }
    listing
}

fn compile_once(program: &Program, sources: &Sources, options: &Options) -> Listing {
    let optimised = hirc_opt::optimise(program, &options.opt);
    let listing = hirc_mips::compile(&optimised.module, sources, options, "The C library");
    hirc_hir::parallel::discard(optimised.module);
    Listing { dumps: optimised.dumps, ..listing }
}

/// Whether a program that is too long might fit if it were optimised less.
fn could_fit(instructions: u32, hir_instructions: usize) -> bool {
    instructions > SPIM_INSTRUCTIONS && hir_instructions < 3 * SPIM_INSTRUCTIONS as usize / 2
}

/// Whether it is worth trying `-O1` without the passes that make code longer. That gives code of much the
/// same length as `-O1` with them, or `-O2` without.
fn nearly_fits(instructions: u32) -> bool {
    instructions < 4 * SPIM_INSTRUCTIONS / 3
}
