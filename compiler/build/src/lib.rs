//! The one place that strings the stages together: files in, artefacts and diagnostics out.
//!
//! ```text
//! Provider ─ Build::load ─> HIR ─ Build::compile ─> listing ─ Linked::new ─> machine code
//! ```
//!
//! ```
//! use std::sync::Arc;
//!
//! use hirc_build::{Build, Linked, Settings};
//! use hirc_source::Memory;
//!
//! let files = Memory::from_iter([("main.c", "int main() { return 3; }")]);
//! let build = Build::load(&["main.c".into()], Arc::new(files), Settings::default())?;
//! let linked = Linked::new(build.into())?;
//! assert_eq!(linked.user_line(linked.program.entry()), Some(("main.c", 1)));
//! # Ok::<(), hirc_build::Error>(())
//! ```
//!
//! Loading recurses, so deeply nested code needs a stack of [`STACK_BYTES`].

mod assemble;
mod build;
mod compile;
mod language;
mod link;
mod messages;
mod settings;

pub use build::{Build, Preprocessed, preprocess};
pub use compile::compile;
pub use hirc_c::STACK_BYTES;
pub use language::Language;
pub use link::Linked;
pub use messages::{Error, Message, Messages, Result};
pub use settings::Settings;
