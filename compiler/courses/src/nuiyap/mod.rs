//! NUIYAP, with the model assembler and the model machine.

mod assembler;
mod code;
mod condition;
mod function;
mod listing;
mod lower;
mod machine;
mod reach;
mod source;
mod tree;

use std::sync::Arc;

use hirc_host::Host;

use crate::shared::Result;
use crate::shared::program::{Input, Program};
use crate::shared::run::{self, Machine, Setup};

pub fn load_source(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(Arc::new(source::translate(input)?)))
}

pub fn load_listing(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(Arc::new(listing::read(input)?)))
}

impl Program for Arc<code::Image> {
    fn listing(&self, kind: &str) -> Option<String> {
        (kind == "model").then(|| self.text.clone())
    }

    fn start(&self, host: Host, setup: Setup) -> Box<dyn Machine> {
        run::start(machine::ModelMachine::new(self.clone()), host, setup)
    }

    fn lower(&self) -> hirc_hir::Program {
        lower::lower(self)
    }
}
