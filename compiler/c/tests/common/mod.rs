//! What the tests share.

use hirc_c::Options;
use hirc_hir::Program;
use hirc_source::{Diagnostics, Sources};

pub struct Outcome {
    /// It has been verified.
    pub program: Option<Program>,
    /// The diagnostics as a terminal shows them.
    pub messages: String,
}

/// Compiles files, given by name and content.
pub fn compile(files: &[(&str, &[u8])], options: &Options) -> Outcome {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let files: Vec<_> =
        files.iter().map(|(name, text)| sources.add_bytes(name, text).unwrap()).collect();
    let program = hirc_c::compile(&mut sources, &files, options, &mut diagnostics);
    assert_eq!(program.is_none(), diagnostics.has_errors());
    if let Some(program) = &program {
        hirc_hir::verify(program).unwrap_or_else(|error| panic!("{error:?}\n{program}"));
    }
    Outcome { program, messages: diagnostics.iter().map(|each| each.render(&sources)).collect() }
}
