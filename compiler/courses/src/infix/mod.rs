//! The infix translator, with postfix notation and the abstract stack machine.

mod code;
mod listing;
mod lower;
mod machine;
mod source;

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

impl Program for Arc<code::Code> {
    fn listing(&self, kind: &str) -> Option<String> {
        match kind {
            "postfix" => Some(self.postfix()),
            "stack" => Some(self.stack_code()),
            _ => None,
        }
    }

    fn start(&self, host: Host, setup: Setup) -> Box<dyn Machine> {
        run::start(machine::StackMachine::new(self.clone()), host, setup)
    }

    fn lower(&self) -> hirc_hir::Program {
        lower::lower(self)
    }
}
