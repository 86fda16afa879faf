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

use crate::language::Input;
use crate::shared::Result;
use crate::{Outcome, Program, Run};

pub fn load_source(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(source::translate(input)?))
}

pub fn load_listing(input: &mut Input) -> Result<Box<dyn Program>> {
    Ok(Box::new(listing::read(input)?))
}

impl Program for code::Image {
    fn listing(&self, kind: &str) -> Option<String> {
        (kind == "model").then(|| self.text.clone())
    }

    fn run(&self, run: Run<'_>) -> Outcome {
        run.drive(machine::ModelMachine::new(self))
    }

    fn lower(&self) -> hirc_hir::Program {
        lower::lower(self)
    }
}
