//! The front end for C99 and Simple C.

mod options;
pub mod tinyc;

use hirc_hir::Program;
use hirc_source::{Diagnostic, Diagnostics, FileId, Sources};

pub use options::{Assembly, MacroOption, Options, Warnings};

/// Compiles C files, and the parts of the C library that they reach, into one program.
///
/// `#include "x"` is looked for beside the path that is the including file's name. Included files
/// are added to `sources`. The result is `None` exactly when an error was reported.
pub fn compile(
    _: &mut Sources,
    _: &[FileId],
    _: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    diagnostics.push(Diagnostic::error("C is not supported yet"));
    None
}

/// The text of a file after preprocessing, as `-E` prints it.
pub fn preprocess(
    _: &mut Sources,
    _: FileId,
    _: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<u8>> {
    diagnostics.push(Diagnostic::error("C is not supported yet"));
    None
}
