//! TinyC, with Pcode and its machine.

mod assembler;
mod code;
mod frame;
mod listing;
mod lower;
mod machine;
mod source;

use crate::language::Input;
use crate::shared::Result;
use crate::{Outcome, Program, Run};

pub fn load_source(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(source::translate(input)?))
}

pub fn load_listing(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(listing::read(input)?))
}

impl Program for code::Pcode {
    fn listing(&self, kind: &str) -> Option<String> {
        (kind == "pcode").then(|| self.to_string())
    }

    fn run(&self, run: Run<'_>) -> Outcome {
        run.drive(machine::PcodeMachine::new(self))
    }

    fn lower(&self) -> hirc_hir::Program {
        lower::lower(self)
    }
}
