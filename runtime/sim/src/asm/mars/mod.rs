//! Reads assembly exactly as MARS does, for `--strict mars` and `hirc mars`.
//!
//! The ordinary assembler takes more than MARS does, and has its own words for mistakes. This one has
//! MARS's tokens, passes and messages, and shares only the expansion of instructions with it.
//!
//! ```text
//! lines (includes, .eqv, token) -> read (macros, forms, directives) -> finish
//! ```

mod advice;
mod directives;
mod finish;
mod forms;
mod lines;
mod macros;
mod message;
mod read;
mod token;

use std::collections::{BTreeMap, BTreeSet};

pub use finish::disassemble;
pub use message::Message;
pub use token::{decode, integer, register};

use super::{Assembler, Flavor};
pub use crate::machine::show_as_java;
use crate::{AssemblyError, Options, Program, Rules, Source};
use message::Messages;
use token::Token;

/// MARS makes memory in blocks of this size as they are written, and a dump ends at the first gap.
pub const BLOCK_SIZE: u32 = 4096;
/// How many bytes of text and data a program may come to, with its macros and repetitions.
const MAX_WORK: usize = 256 << 20;

/// MARS's settings for assembly that [`Options`] and [`Rules`] do not have.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Switches {
    /// Refuses pseudo-instructions.
    pub basic_only: bool,
    /// Refuses a program that has a warning.
    pub warnings_are_errors: bool,
    /// Starts at `main`, if it is global.
    pub start_at_main: bool,
}

/// What MARS makes of some files.
#[non_exhaustive]
pub struct Assembly {
    /// If the files are refused, this holds what had been put in memory by then.
    pub program: Program,
    /// Whether the files are refused.
    pub is_refused: bool,
    /// The errors and warnings, in the order found.
    pub messages: Vec<Message>,
    /// Each instruction, by address.
    pub listing: BTreeMap<u32, Listed>,
    /// The addresses of the blocks of data that have been written.
    pub blocks: BTreeSet<u32>,
}

/// A row of MARS's window on the text segment.
#[non_exhaustive]
pub struct Listed {
    /// The real instruction, with numbers for its registers and labels.
    pub basic: String,
    /// The line that it came from, if it is the first instruction of that line.
    pub source: Option<Vec<u8>>,
    /// The index of the file that was given to the assembler, even if the line is in one that it includes.
    pub unit: usize,
    /// The line's number. For a macro it is that of the outermost call.
    pub line: u32,
    /// For the first instruction of a line of a macro, that line's number.
    pub macro_line: Option<u32>,
}

/// Assembles as MARS would with these settings.
pub fn assemble(
    sources: &[Source],
    options: &Options,
    rules: Rules,
    switches: Switches,
) -> Assembly {
    let assembler = Assembler::new(sources, options, Rules { strict: true, ..rules });
    let layout = assembler.segments.layout();
    let mut reader = Reader {
        text: read::Counters::new(layout.text.start, layout.kernel_text.start),
        data: read::Counters::new(layout.data, layout.kernel_data.start),
        next_external: layout.small_data.start,
        assembler,
        switches,
        ..Reader::default()
    };
    reader.assembler.flavors = vec![Flavor::Mars; sources.len()];
    // Each stage runs only if those before it found no error.
    for stage in [Reader::split_files, Reader::read_files, Reader::place_instructions] {
        if !reader.messages.has_errors() {
            stage(&mut reader);
        }
    }
    reader.into_assembly()
}

/// Assembles with MARS's default settings, and words its messages as the ordinary assembler would.
pub(super) fn assemble_strictly(
    sources: &[Source],
    options: &Options,
    rules: Rules,
) -> Result<Program, AssemblyError> {
    let switches = Switches { start_at_main: rules.has_listing, ..Switches::default() };
    let Assembly { mut program, is_refused, messages, .. } =
        assemble(sources, options, rules, switches);
    let diagnostics = message::diagnostics(messages);
    if is_refused {
        return Err(AssemblyError { diagnostics, undefined: Vec::new(), sources: program.sources });
    }
    program.warnings.extend(diagnostics);
    Ok(program)
}

#[derive(Default)]
struct Reader<'a> {
    /// Holds the sources, and takes the results.
    assembler: Assembler<'a>,
    switches: Switches,
    messages: Messages,
    units: Vec<Unit>,
    /// The index of the unit that is being read, and the state that starts afresh with each.
    unit: usize,
    file: read::FileState,
    globals: BTreeMap<Vec<u8>, u32>,
    text: read::Counters,
    data: read::Counters,
    next_external: u32,
    statements: Vec<read::Statement>,
    /// The data that names a label which has not been defined yet.
    forward: Vec<directives::Forward>,
    listing: BTreeMap<u32, Listed>,
    blocks: BTreeSet<u32>,
    work: usize,
}

/// A file that was given to the assembler, with those that it includes.
#[derive(Default)]
struct Unit {
    lines: std::rc::Rc<[lines::Line]>,
    /// The text that stands for each name from `.eqv`.
    equivalents: BTreeMap<Vec<u8>, Vec<u8>>,
    labels: BTreeMap<Vec<u8>, Label>,
}

struct Label {
    address: u32,
    token: Token,
    is_global: bool,
}

impl Reader<'_> {
    /// The address of a label as `unit` sees it.
    fn address_of(&self, unit: usize, name: &[u8]) -> Option<u32> {
        let own = self.units[unit].labels.get(name).map(|label| label.address);
        own.or_else(|| self.globals.get(name).copied())
    }

    /// Counts `bytes` against the limit, and returns whether assembly goes on.
    fn charge(&mut self, bytes: usize, origin: lines::Origin) -> bool {
        self.work += bytes;
        if self.work > MAX_WORK {
            self.give_up(origin, "the program expands to more than hirc can assemble");
        }
        !self.messages.is_full()
    }
}
