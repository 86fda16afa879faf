//! The infix translator, with postfix notation and the abstract stack machine.

mod code;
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

impl Program for code::Code {
    fn listing(&self, kind: &str) -> Option<String> {
        match kind {
            "postfix" => Some(self.postfix()),
            "stack" => Some(self.stack_code()),
            _ => None,
        }
    }

    fn run(&self, run: Run<'_>) -> Outcome {
        run.drive(machine::StackMachine::new(self))
    }

    fn lower(&self) -> hirc_hir::Program {
        lower::lower(self)
    }
}
