//! MARS's first stage: puts each included file in its place, and replaces the names from `.eqv`.

use std::collections::BTreeSet;
use std::path::Path;

use super::token::{Kind, Token, tokenize};
use super::{Reader, Unit, advice};
use crate::asm::lexer::Span;
use crate::source::line_ranges;

const MAX_DEPTH: usize = 64;
/// MARS overflows its stack at about this many substitutions in one line.
const MAX_SUBSTITUTIONS: usize = 2000;
/// What opening a file counts for against the limit on work.
const INCLUDE_COST: usize = 16 << 10;

/// Where a line is.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    /// Its index among the lines of its unit.
    pub index: usize,
}

pub struct Line {
    pub origin: Origin,
    /// With the names from `.eqv` replaced.
    pub text: Vec<u8>,
    pub tokens: Vec<Token>,
}

impl Reader<'_> {
    pub(super) fn split_files(&mut self) {
        for unit in 0..self.assembler.flavors.len() {
            self.unit = unit;
            self.units.push(Unit::default());
            let mut spans = Vec::new();
            if self.gather(unit, 0, &mut BTreeSet::new(), &mut spans).is_some() {
                let origins =
                    spans.into_iter().enumerate().map(|(index, span)| Origin { span, index });
                let lines =
                    origins.map(|origin| self.substitute(self.written(origin.span), origin));
                self.units[unit].lines = lines.collect();
            }
            if self.messages.has_errors() {
                return;
            }
        }
    }

    /// The text at `span`.
    pub(super) fn written(&self, span: Span) -> Vec<u8> {
        self.assembler.sources[span.file as usize].text[span.range()].to_vec()
    }

    /// Appends the lines of `file` to `spans`, or gives `None` if it includes something that it cannot.
    fn gather(
        &mut self,
        file: usize,
        depth: usize,
        included: &mut BTreeSet<String>,
        spans: &mut Vec<Span>,
    ) -> Option<()> {
        let ranges: Vec<_> = line_ranges(&self.assembler.sources[file].text).collect();
        for (line, range) in (1..).zip(ranges) {
            let span = Span { file: file as u32, line, start: range.start, end: range.end };
            let tokens = self.tokens(&self.written(span), Origin { span, index: spans.len() });
            let is_include = |pair: &&[Token]| {
                pair[0].text.eq_ignore_ascii_case(b".include") && pair[1].kind == Kind::String
            };
            match tokens.windows(2).find(is_include) {
                Some(pair) => {
                    let inner = self.include(&pair[1], depth, included)?;
                    self.gather(inner, depth + 1, included, spans)?;
                }
                None => spans.push(span),
            }
        }
        Some(())
    }

    /// Reads the file that `quoted` names, and gives its index among the sources.
    fn include(
        &mut self,
        quoted: &Token,
        depth: usize,
        included: &mut BTreeSet<String>,
    ) -> Option<usize> {
        let from = &self.assembler.sources[quoted.origin.span.file as usize].name;
        let name =
            String::from_utf8_lossy(quoted.text.get(1..quoted.text.len() - 1).unwrap_or_default());
        let path = Path::new(from).with_file_name(&*name).display().to_string();
        let find = self.assembler.options.include;
        let message = if depth == MAX_DEPTH || !included.insert(path.clone()) {
            let help = "MARS includes each file only once, so remove this line";
            self.about(quoted, format!("Recursive include of file {path}")).help(help)
        } else {
            match find.map_or(Err("including is turned off".into()), |find| find(from, &name)) {
                Ok(source) => {
                    let cost = INCLUDE_COST + source.text.len();
                    self.assembler.sources.push(source);
                    return self
                        .charge(cost, quoted.origin)
                        .then(|| self.assembler.sources.len() - 1);
                }
                Err(cause) => {
                    self.about(quoted, format!("Error reading include file {path}")).help(cause)
                }
            }
        };
        self.messages.add(message);
        None
    }

    /// The tokens of a line, with an error for each that is invalid. MARS cuts up every line at least
    /// twice, and so repeats these errors.
    fn tokens(&mut self, text: &[u8], origin: Origin) -> Vec<Token> {
        let tokens = tokenize(text, origin);
        for token in tokens.iter().filter(|token| token.kind == Kind::Invalid) {
            if !self.charge(text.len(), origin) {
                break;
            }
            let (line, word) = (String::from_utf8_lossy(text), token.shown());
            let message = self.about(token, format!("{line}\nInvalid language element: {word}"));
            self.messages.add(message.help(advice::invalid(&word)));
        }
        tokens
    }

    /// Replaces one name after another, and reads the line again after each.
    pub(super) fn substitute(&mut self, mut text: Vec<u8>, origin: Origin) -> Line {
        for _ in 0..MAX_SUBSTITUTIONS {
            let tokens = self.tokens(&text, origin);
            if !self.charge(text.len() + size_of_val(&tokens[..]), origin)
                || self.define_equivalent(&text, &tokens)
            {
                return Line { origin, text, tokens };
            }
            let equivalents = &self.units[self.unit].equivalents;
            let mut names = tokens.iter().filter(|token| token.kind == Kind::Identifier);
            let Some((name, new)) =
                names.find_map(|name| Some((name, equivalents.get(&name.text)?)))
            else {
                return Line { origin, text, tokens };
            };
            text.splice(name.column - 1..name.column - 1 + name.text.len(), new.iter().copied());
        }
        self.give_up(origin, "the names from .eqv stand for each other without end");
        Line { origin, text, tokens: Vec::new() }
    }

    /// Carries out the line if it is an `.eqv`, and returns whether it was.
    fn define_equivalent(&mut self, text: &[u8], tokens: &[Token]) -> bool {
        let at =
            [0, 2].into_iter().find(|&at| tokens.len() > 2 && tokens[at].kind == Kind::Directive);
        let Some(at) = at.filter(|&at| tokens[at].lower_case() == ".eqv") else { return false };
        let (directive, operands) = (&tokens[at], without_comment(&tokens[at + 1..]));
        let message = match operands {
            [] | [_] => self.about(directive, "Too few operands for .eqv directive"),
            [name, ..] if name.kind != Kind::Identifier => {
                self.about(directive, "Malformed .eqv directive")
            }
            [name, value @ ..] if value.iter().any(|token| token.text == name.text) => {
                let text =
                    format!("Cannot substitute {} for itself in .eqv directive", name.shown());
                self.about(directive, text)
            }
            [name, first, ..] => {
                // A character has become its number by now, and MARS takes that number's length.
                let last = &operands[operands.len() - 1];
                let value =
                    &text[first.column - 1..text.len().min(last.column - 1 + last.text.len())];
                let equivalents = &mut self.units[self.unit].equivalents;
                if equivalents.entry(name.text.clone()).or_insert_with(|| value.to_vec()) == value {
                    return true;
                }
                self.quoting(name, " is already defined")
            }
        };
        self.messages.add(message);
        true
    }
}

pub fn without_comment(tokens: &[Token]) -> &[Token] {
    match tokens {
        [code @ .., Token { kind: Kind::Comment, .. }] => code,
        _ => tokens,
    }
}
