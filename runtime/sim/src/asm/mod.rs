//! The assembler. One pass over the text gives every label its address; [`link`] then fills in the
//! operands that named a label.
//!
//! ```text
//! lexer -> macros -> statement -+-> directive, data ---------------------+-> segments -> link
//!                               +-> operand -> instruction or pseudo ----+
//! ```

mod data;
mod directive;
mod expr;
mod flow;
mod got;
mod instruction;
mod lexer;
mod link;
mod literal;
mod macros;
pub mod mars;
mod mipsy;
mod missing;
mod operand;
mod pseudo;
mod report;
mod segments;
mod spim;
mod start;
mod statement;
mod symbols;
pub mod vocabulary;

use crate::source::line_ranges;
use crate::{AssemblyError, Dialect, Location, Options, Program, Rules, Source};
pub use instruction::mnemonics;
use lexer::{Names, Span};
use report::{Problem, Report};

/// Assembles and links `sources`. Each has its own labels, and shares those that it names in `.globl`.
///
/// # Errors
///
/// Everything that is wrong with the texts, up to a hundred errors.
pub fn assemble(sources: &[Source], options: &Options) -> Result<Program, AssemblyError> {
    assemble_by(sources, options, Rules::default())
}

/// The same as [`assemble`], by further rules.
///
/// # Errors
///
/// Under strict rules, also what the real simulator would refuse.
pub fn assemble_by(
    sources: &[Source],
    options: &Options,
    rules: Rules,
) -> Result<Program, AssemblyError> {
    if rules.strict && options.dialect == Dialect::Mars {
        return mars::assemble_strictly(sources, options, rules);
    }
    let read = |may_skip| {
        let mut assembler = Assembler { may_skip, ..Assembler::new(sources, options, rules) };
        if rules.strict {
            assembler.begin_as_spim();
        }
        (0..sources.len()).for_each(|file| assembler.read_unit(file));
        (assembler.skipped.is_some(), assembler.link())
    };
    match read(true) {
        // A program that fails without the instructions among its data has just forgotten `.text`.
        (true, Err(_)) => read(false).1,
        (_, result) => result,
    }
}

type Parsed<T> = Result<T, Problem>;

/// Whose rules a file follows where assemblers differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Flavor {
    #[default]
    Mars,
    Spim,
    /// The output of GCC or Clang.
    Gnu,
}

impl Flavor {
    /// A compiler's output gives itself away with directives that neither simulator knows.
    fn of(text: &[u8], dialect: Dialect) -> Self {
        const MARKS: [&[u8]; 5] = [b".section", b".module", b".nan", b".abicalls", b".ident"];
        let is_marked = |line: &[u8]| {
            let word = line.trim_ascii_start().split(u8::is_ascii_whitespace).next();
            word.is_some_and(|word| MARKS.contains(&word))
        };
        match dialect {
            _ if line_ranges(text).any(|line| is_marked(&text[line])) => Self::Gnu,
            Dialect::Mars => Self::Mars,
            Dialect::Spim => Self::Spim,
        }
    }
}

#[derive(Default)]
struct Assembler<'a> {
    options: Options<'a>,
    rules: Rules,
    sources: Vec<Source>,
    names: Names,
    report: Report,
    mnemonics: instruction::Mnemonics,
    symbols: symbols::Symbols,
    segments: segments::Segments,
    fixups: Vec<link::Fixup>,
    statements: Vec<crate::written::Statement>,
    /// See [`Program::traps`].
    traps: std::collections::BTreeMap<u32, String>,
    /// Whether an instruction in a data segment is skipped, and the first that was.
    may_skip: bool,
    skipped: Option<Span>,
    /// Tokens made by macros or read from included files so far.
    expanded: usize,
    /// The flavor of each unit read so far.
    flavors: Vec<Flavor>,
    unit: Unit,
}

/// The state that starts afresh with each source. An included file shares that of its includer.
#[derive(Default)]
struct Unit {
    index: usize,
    flavor: Flavor,
    macros: macros::Macros,
    /// Whether `.set noreorder` is in force, and the values that `.set push` saved.
    noreorder: bool,
    saved_noreorder: Vec<bool>,
    /// The data directive that a line of bare values continues.
    list: Option<data::Item>,
    /// The last such directive, whatever came after it.
    last_list: Option<data::Item>,
    /// Whether the last statement was an instruction in a data segment.
    is_skipping: bool,
    /// Whether mipsy's `begin` has been used, so that `end` is no label without its colon.
    has_frames: bool,
    /// The entries of the global offset table, by name and by whether they are for a call.
    table: rustc_hash::FxHashMap<(lexer::Name, bool), u32>,
    /// The outermost macro call that is being expanded.
    call: Option<Span>,
    /// How many macro calls and includes are open.
    depth: usize,
}

impl<'a> Assembler<'a> {
    fn new(sources: &[Source], options: &Options<'a>, rules: Rules) -> Self {
        let segments = segments::Segments::new(rules.addresses(options.dialect));
        Self { options: *options, rules, sources: sources.to_vec(), segments, ..Self::default() }
    }

    fn read_unit(&mut self, file: usize) {
        let flavor = Flavor::of(&self.sources[file].text, self.options.dialect);
        self.flavors.push(flavor);
        self.unit = Unit { index: file, flavor, ..Unit::default() };
        self.segments.switch(segments::Section::Text);
        if flavor == Flavor::Gnu {
            self.define_global_pointer();
        }
        self.read_file(file);
        self.finish_macros();
    }

    fn read_file(&mut self, file: usize) {
        let lines: Vec<_> = line_ranges(&self.sources[file].text).collect();
        let mut tokens = Vec::new();
        for (line, range) in (1..).zip(lines) {
            if self.report.has_given_up() {
                return;
            }
            let (text, location) = (&self.sources[file].text, Location { file, line });
            let lexed = lexer::tokenize(
                text,
                range,
                location,
                self.unit.flavor,
                &mut self.names,
                &mut tokens,
            );
            match lexed {
                Ok(()) => self.line(&tokens),
                // Such a line may hold anything, for instance a checksum of 128 bits.
                Err(_) if tokens.first().is_some_and(|first| self.is_ignored_directive(first)) => {}
                Err(problem) => {
                    // The line's label still counts, or each use of it would be a second error.
                    _ = self.labels(&mut operand::Cursor::new(&tokens, problem.span));
                    self.report.error(problem);
                }
            }
        }
    }

    /// The source text of `span`, for a message.
    fn quote(&self, span: Span) -> String {
        report::excerpt(&self.sources[span.file as usize].text[span.range()])
    }
}
