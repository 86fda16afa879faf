//! How each instruction of a program was written, for a course that forbids some.

use std::ops::Range;

use crate::{Location, Program};

/// A statement whose instructions do not tell what was written: a pseudo-instruction, or a line of a macro.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub addresses: Range<u32>,
    pub pseudo: Option<&'static str>,
    pub file: usize,
}

/// A real instruction of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instruction {
    /// Its mnemonic.
    pub name: String,
    /// The mnemonic of the pseudo-instruction that it is a part of.
    pub pseudo: Option<&'static str>,
    /// Its line. For a macro that is the line of the call.
    pub location: Location,
    /// The source that has its text. For a macro that is the one with the definition.
    pub written_in: usize,
}

impl Program {
    /// Every instruction, in order of address.
    #[doc(hidden)]
    pub fn instructions(&self) -> impl Iterator<Item = Instruction> {
        let mut statements: Vec<_> = self.statements.iter().collect();
        statements.sort_by_key(|statement| statement.addresses.start);
        self.text.iter().map(move |(address, word)| {
            let next = statements.partition_point(|statement| statement.addresses.end <= address);
            let statement = statements.get(next).filter(|found| found.addresses.contains(&address));
            Instruction {
                name: word.inst.name(),
                pseudo: statement.and_then(|statement| statement.pseudo),
                location: word.location,
                written_in: statement.map_or(word.location.file, |statement| statement.file),
            }
        })
    }
}
