//! SIMPLE, with quadruples and its register machine.

mod code;
mod generate;
mod listing;
mod lower;
mod lower_quads;
mod machine;
mod quads;
mod source;

use std::sync::Arc;

use hirc_host::Host;

use crate::shared::Result;
use crate::shared::program::{Input, Program};
use crate::shared::run::{self, Machine, Setup};

struct Simple {
    /// An object listing has none.
    quads: Option<quads::Quads>,
    object: Arc<code::Object>,
    memory: u32,
    /// Whether the size of the memory was chosen, so that running out of it may be the point.
    memory_matters: bool,
}

fn load(
    input: &Input,
    quads: Option<quads::Quads>,
    object: code::Object,
) -> Result<Box<dyn Program>> {
    let memory_matters = input.options.memory_words.is_some();
    Ok(Box::new(Simple {
        quads,
        object: object.into(),
        memory: input.options.memory()?,
        memory_matters,
    }))
}

pub fn load_source(input: &mut Input) -> Result<Box<dyn Program>> {
    let mut quads = source::translate(input)?;
    if input.options.optimise {
        quads.fold_constants();
    }
    let object = generate::generate(&quads);
    load(input, Some(quads), object)
}

pub fn load_listing(input: &mut Input) -> Result<Box<dyn Program>> {
    load(input, None, listing::read(input)?)
}

impl Program for Simple {
    fn listing(&self, kind: &str) -> Option<String> {
        match kind {
            "quads" => self.quads.as_ref().map(ToString::to_string),
            "object" => Some(self.object.to_string()),
            _ => None,
        }
    }

    fn start(&self, host: Host, setup: Setup) -> Box<dyn Machine> {
        run::start(machine::RegisterMachine::new(self.object.clone(), self.memory), host, setup)
    }

    fn lower(&self) -> hirc_hir::Program {
        let quads = self.quads.as_ref().filter(|_| !self.memory_matters);
        quads
            .and_then(lower_quads::lower)
            .unwrap_or_else(|| lower::lower(&self.object, self.memory))
    }
}
