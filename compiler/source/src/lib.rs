//! Source files, spans and diagnostics: what every front end shares.

mod characters;
mod decode;
mod diagnostic;
mod files;
mod printable;
mod provider;
mod render;
mod stream;
mod suggest;

pub use characters::{is_space, lookalike, unexpected_character};
pub use decode::{
    Charset, MAX_FILE_SIZE, bytes_from_text, push_literal_char, raw_byte, text_from_bytes,
};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, count};
pub use files::{FileId, Loc, SourceFile, Sources, Span};
pub use printable::{path_named, printable, printable_name};
pub use provider::{Memory, Provider};
pub use stream::CleanInput;
pub use suggest::nearest;
