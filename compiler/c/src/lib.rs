//! The front end for C99 and Simple C, for MIPS o32.
//!
//! ```text
//! text ─ preprocess ─> tokens ─ parse ─> syntax tree ─ check ─> checked tree ─ link ─ lower ─> HIR
//! ```
//!
//! The first three stages run once for each translation unit. `link` runs them again for each file
//! of the C library that the program reaches, and `lower` then sees the whole program at once.
//!
//! Every stage recurses, so deeply nested code needs a stack of [`STACK_BYTES`].

mod check;
mod context;
mod limits;
mod link;
mod lower;
mod missing;
mod names;
mod options;
mod parse;
mod preprocess;
mod report;
pub mod syntax;
mod tree;
mod types;

use bumpalo::Bump;
use hirc_hir::Program;
use hirc_source::{Diagnostics, FileId, Sources};

use context::Context;
pub use limits::STACK_BYTES;
pub use options::{Assembly, MacroOption, Options, Warnings};

/// Compiles C files, and the parts of the C library that they reach, into one program.
///
/// `#include "x"` is looked for beside the path that is the including file's name. Included files
/// are added to `sources`. The result is `None` exactly when an error was reported.
pub fn compile(
    sources: &mut Sources,
    files: &[FileId],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    in_context(sources, options, diagnostics, |cx| {
        let (mut program, mut loader) = (tree::Program::new(), link::Loader::default());
        loader.load_user_files(cx, &mut program, files)?;
        let links = link::link(cx, &mut program, &mut loader)?;
        lower::lower(cx, &program, &links)
    })
}

/// The text of a file after preprocessing, as `-E` prints it.
pub fn preprocess(
    sources: &mut Sources,
    file: FileId,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<u8>> {
    in_context(sources, options, diagnostics, |cx| {
        let tokens = preprocess::tokens(cx, file, &mut Default::default())?;
        Ok(preprocess::print(cx, &tokens))
    })
}

fn in_context<T>(
    sources: &mut Sources,
    options: &Options,
    diagnostics: &mut Diagnostics,
    run: impl FnOnce(&mut Context) -> report::Result<T>,
) -> Option<T> {
    let arena = Bump::new();
    let mut cx = Context::new(&arena, sources, options);
    let result = run(&mut cx);
    cx.report.finish(diagnostics);
    result.ok()
}
