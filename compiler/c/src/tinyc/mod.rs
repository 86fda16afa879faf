//! TinyC, read by the C parser.

mod tree;

use hirc_source::{Diagnostic, Diagnostics, FileId, Sources};

pub use tree::{Expr, ExprKind, Function, Name, Operator, Stmt, StmtKind};

/// Parses a TinyC file, and refuses by name any C that TinyC lacks. Names are not resolved.
pub fn parse(_: &Sources, _: FileId, diagnostics: &mut Diagnostics) -> Option<Vec<Function>> {
    diagnostics.push(Diagnostic::error("TinyC is not supported yet"));
    None
}
