//! What the tests share.

use std::sync::Arc;
use std::thread;

use hirc_c::Options;
use hirc_hir::Program;
use hirc_source::{Diagnostics, Memory, Sources};

pub struct Outcome {
    /// It has been verified.
    pub program: Option<Program>,
    /// The diagnostics as a terminal shows them.
    pub messages: String,
}

/// Compiles files, given by name and content. Those named `.h` are only there to be included.
pub fn compile(files: &[(&str, &[u8])], options: &Options) -> Outcome {
    let provider = Arc::new(Memory::from_iter(files.iter().copied()));
    let (mut sources, mut diagnostics) = (Sources::new(provider, None), Diagnostics::default());
    let units = files.iter().filter(|(name, _)| !name.ends_with(".h"));
    let units: Vec<_> = units.map(|(name, text)| sources.add_bytes(name, text).unwrap()).collect();
    let program = thread::scope(|scope| {
        let compile = || hirc_c::compile(&mut sources, &units, options, &mut diagnostics);
        let deep = thread::Builder::new().stack_size(hirc_c::STACK_BYTES);
        deep.spawn_scoped(scope, compile).unwrap().join().unwrap()
    });
    assert_eq!(program.is_none(), diagnostics.has_errors());
    if let Some(program) = &program {
        hirc_hir::verify(program).unwrap_or_else(|error| panic!("{error:?}\n{program}"));
    }
    Outcome { program, messages: diagnostics.iter().map(|each| each.render(&sources)).collect() }
}
