//! Source files, spans and diagnostics: what every front end shares.

mod decode;
mod diagnostic;
mod files;
mod render;
mod suggest;

pub use decode::push_literal_char;
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use files::{FileId, Loc, SourceFile, Sources, Span};
pub use suggest::nearest;
