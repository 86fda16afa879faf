//! What SPIM 8 refuses, for `--strict spim`. This only checks: the ordinary assembler then reads the same
//! text in SPIM's dialect.

mod grammar;
mod scan;

use std::ops::RangeInclusive;

use super::lexer::Span;
use super::report::nearest;
use super::{Assembler, Parsed, Problem};
use crate::isa::register::AT;
use crate::source::line_ranges;
use crate::{Dialect, layout};
use scan::{Kind, Token};

/// SPIM puts its own code, which calls `main`, before the program's.
const START_UP_SIZE: u32 = 9 * 4;
/// The labels of that code.
const TAKEN: [&[u8]; 2] = [b"__start", b"__eoth"];

/// SPIM's scanner has no table for bytes outside ASCII. It hangs on most text that has one of these, as
/// all UTF-8 does, and gets past most letters of Latin-1.
const HANGING: RangeInclusive<u8> = 0x80..=0xc0;

pub const SIZES: &str =
    "SPIM has 64 KiB for code and as much for data, unless `-stext` or `-sdata` gives it more";

/// What MARS has and SPIM lacks, and the replacements.
const REPLACEMENTS: &[(&str, &str)] = &[
    ("subi subiu", "write `addi` or `addiu` with a negative number"),
    ("mulu", "write `multu` and `mflo`"),
    ("seb seh wsbh ext ins rotr rotrv", "use shifts and masks"),
    ("push pop begin end", "move `$sp` with `addiu`, and use `sw` and `lw`; a label needs a colon"),
    (".eqv", "write `NAME = number` above its first use"),
    (".macro .end_macro", "SPIM has no macros: write a function"),
    (".include", "put everything in one file"),
    (".global", "write `.globl`"),
];

/// The state of the check of one file.
#[derive(Default)]
struct File<'t> {
    /// The names that `=` has made numbers so far.
    constants: scan::Constants<'t>,
    is_in_data: bool,
    /// Whether `.set noat` is in force.
    may_use_at: bool,
    warnings: Vec<Problem>,
}

impl Assembler<'_> {
    /// Reports what SPIM would refuse, and leaves room for its own code.
    pub(super) fn begin_as_spim(&mut self) {
        self.segments.move_to(self.segments.here() + START_UP_SIZE);
        for (index, source) in self.sources.iter().enumerate() {
            let mut file = File::default();
            for (line, range) in (1..).zip(line_ranges(&source.text)) {
                let span = Span { file: index as u32, line, start: range.start, end: range.end };
                if let Err(mut problem) = file.line(&source.text, span) {
                    problem.message = format!("SPIM would refuse this: {}", problem.message);
                    self.report.error(problem);
                }
            }
            file.warnings.into_iter().for_each(|warning| self.report.warn(warning));
        }
    }

    /// SPIM can put values only in the memory that it starts with.
    pub(super) fn check_spim_data(&self, span: Span) -> Parsed<()> {
        let last = self.segments.here().wrapping_sub(1);
        let is_strict = self.rules.strict && self.options.dialect == Dialect::Spim;
        if is_strict && !self.segments.section.is_text() && !self.segments.layout().is_data(last) {
            let end = layout::SPIM.free_data.end;
            let message = format!("SPIM would refuse this: its data ends at {end:#010x}");
            return Err(Problem::new(span, message).help(SIZES));
        }
        Ok(())
    }
}

/// What to do about the text outside ASCII in a line, which an editor may not show.
fn remedy(line: &[u8]) -> &'static str {
    match line {
        [0xef, 0xbb, 0xbf, ..] => "the file starts with a byte-order mark; save it without one",
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => "the file is in UTF-16; save it as UTF-8",
        _ if line.windows(2).any(|pair| pair == "\u{a0}".as_bytes()) => {
            "this line has a no-break space; type an ordinary one in its place"
        }
        _ => "use only the letters a to z",
    }
}

impl<'t> File<'t> {
    fn line(&mut self, text: &'t [u8], mut rest: Span) -> Parsed<()> {
        let line = &text[rest.range()];
        let find = |bytes: RangeInclusive<u8>| {
            let at = rest.start + line.iter().position(|byte| bytes.contains(byte))?;
            let problem = Problem::new(
                Span { start: at, ..rest },
                "it can hang on text outside ASCII, even in a comment",
            );
            Some(problem.help(remedy(line)))
        };
        if let Some(problem) = find(HANGING) {
            return Err(problem);
        } else if let Some(mut problem) = find(0x80..=0xff) {
            problem.message.insert_str(0, "SPIM will probably take this, but ");
            self.warnings.push(problem);
        }
        while rest.start < rest.end {
            let tokens = scan::statement(text, &mut rest, &self.constants)?;
            self.statement(&tokens)?;
        }
        Ok(())
    }

    /// statement = [ name ":" | name "=" number ] [ keyword operands ]
    fn statement(&mut self, mut tokens: &[Token<'t>]) -> Parsed<()> {
        match tokens {
            [name, Token { kind: Kind::Mark(b':' | b'='), .. }, ..]
                if name.kind != Kind::Name || TAKEN.contains(&name.text) =>
            {
                let problem =
                    Problem::new(name.span, format!("`{}` cannot be a label", name.shown()));
                return Err(problem.help(
                    "choose a name that no instruction, constant or label of SPIM's own has",
                ));
            }
            [_, Token { kind: Kind::Mark(b':'), .. }, rest @ ..] => tokens = rest,
            [name, Token { kind: Kind::Mark(b'='), .. }, value @ ..] => {
                let [Token { kind: Kind::Integer(value), .. }] = value else {
                    let problem = Problem::new(name.span, "only one plain number can follow `=`");
                    return Err(problem.help("write the value"));
                };
                self.constants.insert(name.text, *value);
                return Ok(());
            }
            _ => {}
        }
        let Some((first, operands)) = tokens.split_first() else { return Ok(()) };
        let word = first.shown();
        let Some(forms) = grammar::forms(&word) else { return Err(unknown(first, operands)) };
        let at = operands.iter().find(|token| token.kind == Kind::Register(AT));
        if let Some(at) = at.filter(|_| !self.may_use_at) {
            let problem = Problem::new(at.span, "`$at` is reserved for the assembler");
            return Err(problem.help("use another register, or write `.set noat` first"));
        }
        let span = first.span.to(tokens[tokens.len() - 1].span);
        grammar::check(&word, forms, operands, span)?;
        self.follow(&word, operands, span)
    }

    /// Keeps track of the segment, and warns of what SPIM takes but gets wrong.
    fn follow(&mut self, word: &str, operands: &[Token], span: Span) -> Parsed<()> {
        match (word, operands) {
            (".data" | ".kdata" | ".rdata" | ".sdata", _) => self.is_in_data = true,
            (".text" | ".ktext", _) => self.is_in_data = false,
            (".set", [option]) if option.text.ends_with(b"at") => {
                self.may_use_at = option.text == b"noat"
            }
            (".byte" | ".half" | ".float" | ".double" | ".ascii" | ".asciiz", _)
                if !self.is_in_data =>
            {
                return Err(Problem::new(span, "data cannot be in the text segment")
                    .help("put `.data` before it"));
            }
            (
                _,
                [
                    _,
                    Token { kind: Kind::Integer(0x8000..=0xffff), .. },
                    Token { kind: Kind::Mark(b'('), .. },
                    ..,
                ],
            ) if word != "la" => {
                let problem = Problem::new(
                    span,
                    "SPIM takes an offset from 32768 to 65535 for a negative one",
                );
                self.warnings.push(problem.help("add it to the register first"));
            }
            _ if operands.iter().any(|token| token.kind == Kind::Escape) => {
                let problem = Problem::new(
                    span,
                    "SPIM leaves out a character that is written with a backslash",
                );
                self.warnings.push(problem.help("write its number, such as 10 for `'\\n'`"));
            }
            _ => {}
        }
        Ok(())
    }
}

fn unknown(first: &Token, operands: &[Token]) -> Problem {
    let (word, lower) = (first.shown(), first.shown().to_ascii_lowercase());
    let listed = REPLACEMENTS.iter().find(|(names, _)| names.split(' ').any(|name| name == lower));
    let help = match (listed, first.kind, operands.first().map(|next| next.kind)) {
        (_, _, Some(Kind::Mark(b':'))) => "write one label on each line".into(),
        (Some((_, advice)), ..) => (*advice).into(),
        _ if grammar::forms(&lower).is_some() => format!("write it in lower case: `{lower}`"),
        (_, Kind::Name, _) => match nearest(&lower, grammar::keywords()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "a label needs a colon, and SPIM has no macros".into(),
        },
        _ => "start each line of data with its own directive".into(),
    };
    Problem::new(first.span, format!("`{word}` is no instruction or directive of SPIM's"))
        .help(help)
}
