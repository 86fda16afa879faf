//! Source files, spans and diagnostics: what every front end shares.

mod characters;
mod decode;
mod diagnostic;
mod files;
mod render;
mod suggest;

pub use characters::{is_space, lookalike, unexpected_character};
pub use decode::{push_literal_char, raw_byte};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use files::{FileId, Loc, SourceFile, Sources, Span};
pub use suggest::nearest;
