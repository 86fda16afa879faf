//! MARS's `.eqv`, `.macro` and `.include`, which all work on tokens before a line is parsed.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Name, Span, Token};
use super::operand::Cursor;
use super::symbols::UNIQUE;
use super::{Assembler, Parsed, Problem};

/// How deep macro calls and includes may nest.
const MAX_DEPTH: usize = 64;
const MAX_PARAMETERS: usize = 64;
/// How many tokens `.eqv` and macros may make in all. A byte of an included file counts as a quarter.
const MAX_EXPANSION: usize = 4_000_000;

#[derive(Default)]
pub struct Macros {
    equivalents: FxHashMap<Name, Vec<Token>>,
    /// Macros may share a name if they take different numbers of arguments.
    defined: FxHashMap<Name, Vec<Rc<Macro>>>,
    /// The macro whose body is being read.
    open: Option<Macro>,
}

struct Macro {
    name: Name,
    span: Span,
    parameters: Vec<Kind>,
    body: Vec<Vec<Token>>,
    /// The labels that the body defines. Each call has its own.
    labels: FxHashSet<Name>,
}

impl Macros {
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.defined.keys().copied()
    }

    pub fn defines(&self, name: Name) -> bool {
        self.defined.contains_key(&name)
    }
}

impl Assembler<'_> {
    /// Keeps `line` if it belongs to the body of a macro that is being defined.
    pub(super) fn record_in_macro(&mut self, line: &[Token]) -> bool {
        let Some(mut open) = self.unit.macros.open.take() else { return false };
        let end = line.iter().position(|token| self.is_directive(token, ".end_macro"));
        let line = &line[..end.unwrap_or(line.len())];
        if let Some(nested) = line.iter().find(|token| self.is_directive(token, ".macro")) {
            self.report
                .error(Problem::new(nested.span, "a macro cannot be defined inside another"));
        } else if !line.is_empty() {
            open.labels.extend(line.chunks_exact(2).map_while(|pair| {
                match (pair[0].kind, pair[1].kind) {
                    (Kind::Name(label), Kind::Mark(b':')) => Some(label),
                    _ => None,
                }
            }));
            open.body.push(line.to_vec());
        }
        if end.is_none() {
            self.unit.macros.open = Some(open);
            return true;
        }
        // As in MARS, the first definition stays, so a file of macros can be included twice.
        let overloads = self.unit.macros.defined.entry(open.name).or_default();
        if overloads.iter().all(|other| other.parameters.len() != open.parameters.len()) {
            overloads.push(Rc::new(open));
        }
        true
    }

    fn is_directive(&self, token: &Token, directive: &str) -> bool {
        matches!(token.kind, Kind::Name(name) if self.names[name].eq_ignore_ascii_case(directive))
    }

    pub(super) fn finish_macros(&mut self) {
        if let Some(open) = self.unit.macros.open.take() {
            self.report.error(Problem::new(open.span, "this macro has no `.end_macro`"));
        }
    }

    /// `.macro name (%a, %b)`; the parentheses and commas are optional.
    pub(super) fn begin_macro(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name()?;
        let mut open = Macro {
            name,
            span: cursor.last,
            parameters: vec![],
            body: vec![],
            labels: FxHashSet::default(),
        };
        while let Some(token) = cursor.advance() {
            match token.kind {
                Kind::Mark(b'(' | b')' | b',') => {}
                _ if open.parameters.len() == MAX_PARAMETERS => {
                    self.report.give_up(Problem::new(
                        token.span,
                        format!("a macro may have {MAX_PARAMETERS} parameters at most"),
                    ));
                }
                Kind::Percent(_) => open.parameters.push(token.kind),
                Kind::Name(name) if self.names[name].starts_with('$') => {
                    open.parameters.push(token.kind)
                }
                _ => self
                    .report
                    .error(Problem::new(token.span, "a macro's parameter must start with `%`")),
            }
        }
        self.unit.macros.open = Some(open);
        Ok(())
    }

    /// `.eqv name tokens`
    pub(super) fn equivalent(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name()?;
        if !cursor.has_more() {
            return Err(cursor.expected("the text to substitute"));
        }
        self.unit.macros.equivalents.insert(name, cursor.rest.to_vec());
        cursor.skip_rest();
        Ok(())
    }

    /// `line` with the names from `.eqv` replaced. The new tokens stand where the name did.
    pub(super) fn substitute_equivalents<'t>(&mut self, line: &'t [Token]) -> Cow<'t, [Token]> {
        if self.unit.macros.equivalents.is_empty() {
            return line.into();
        }
        let mut result = Vec::with_capacity(line.len());
        for (index, token) in line.iter().enumerate() {
            let is_being_defined = index > 0 && self.is_directive(&line[index - 1], ".eqv");
            let replacement = match token.kind {
                Kind::Name(name) if !is_being_defined => self.unit.macros.equivalents.get(&name),
                _ => None,
            };
            let Some(replacement) = replacement else {
                result.push(*token);
                continue;
            };
            let count = replacement.len();
            splice(&mut result, replacement, token);
            let start = result.len() - count;
            // A string's span is its value, so it has to keep pointing at the definition.
            result[start..]
                .iter_mut()
                .filter(|new| new.kind != Kind::String)
                .for_each(|new| new.span = token.span);
            if !self.charge(count - 1, token.span) {
                return Cow::default();
            }
        }
        result.into()
    }

    /// Expands a call, if `name` is a macro that takes what `cursor` holds. Returns whether it was.
    pub(super) fn call_macro(&mut self, name: Name, cursor: &Cursor) -> Parsed<bool> {
        let Some(overloads) = self.unit.macros.defined.get(&name) else { return Ok(false) };
        let span = cursor.last;
        let mut readings = [split_at_commas(cursor.rest), split_at_spaces(cursor.rest)].into_iter();
        let found = readings.find_map(|arguments| {
            let called =
                overloads.iter().find(|candidate| candidate.parameters.len() == arguments.len())?;
            Some((called.clone(), arguments))
        });
        let Some((called, arguments)) = found else {
            if self.mnemonics.get(&self.names[name]).is_some() {
                return Ok(false);
            }
            let counts: Vec<_> =
                overloads.iter().map(|candidate| candidate.parameters.len().to_string()).collect();
            let (name, given) = (&self.names[name], split_at_commas(cursor.rest).len());
            let noun = if counts == ["1"] { "argument" } else { "arguments" };
            let message =
                format!("the macro `{name}` takes {} {noun}, not {given}", counts.join(" or "));
            return Err(Problem::new(span, message));
        };
        let outer = self.unit.call;
        self.unit.call = outer.or(Some(span));
        self.nested(span, |assembler| assembler.expand(&called, &arguments, span));
        self.unit.call = outer;
        Ok(true)
    }

    fn expand(&mut self, called: &Macro, arguments: &[&[Token]], span: Span) {
        // Every call is charged, so the count is different for each.
        let serial = self.expanded;
        self.charge(1, span);
        let mut tokens = Vec::new();
        for line in &called.body {
            tokens.clear();
            for token in line {
                let before = tokens.len();
                match (
                    called.parameters.iter().position(|&parameter| parameter == token.kind),
                    token.kind,
                ) {
                    (Some(index), _) => splice(&mut tokens, arguments[index], token),
                    (None, Kind::Name(label)) if called.labels.contains(&label) => {
                        let unique = format!("{}{UNIQUE}{serial}", &self.names[label]);
                        tokens
                            .push(Token { kind: Kind::Name(self.names.intern(&unique)), ..*token });
                    }
                    _ => tokens.push(*token),
                }
                if !self.charge(tokens.len() - before, span) {
                    return;
                }
            }
            self.line(&tokens);
        }
    }

    /// `.include "name"`
    pub(super) fn include(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let Some(Kind::String) = cursor.peek(0) else {
            return Err(cursor.expected("a file name in quotes"));
        };
        cursor.advance();
        let span = cursor.last;
        let from = &self.sources[span.file as usize];
        let name = String::from_utf8_lossy(&from.text[span.start + 1..span.end - 1]);
        let found = self
            .options
            .include
            .map_or(Err("including is turned off".into()), |find| find(&from.name, &name));
        let source = found.map_err(|cause| {
            Problem::new(span, format!("cannot include {}: {cause}", self.quote(span)))
        })?;
        // The flat charge bounds the number of files opened.
        if self.charge(MAX_EXPANSION / 10_000 + source.text.len() / 4, span) {
            let file =
                self.sources.iter().position(|known| *known == source).unwrap_or_else(|| {
                    self.sources.push(source);
                    self.sources.len() - 1
                });
            self.nested(span, |assembler| assembler.read_file(file));
        }
        Ok(())
    }

    fn nested(&mut self, span: Span, read: impl FnOnce(&mut Self)) {
        if self.unit.depth == MAX_DEPTH {
            let problem = Problem::new(
                span,
                format!("macros and includes may nest {MAX_DEPTH} deep at most"),
            );
            return self
                .report
                .give_up(problem.help("does a macro call itself, or a file include itself?"));
        }
        self.unit.depth += 1;
        read(self);
        self.unit.depth -= 1;
    }

    /// Counts `tokens` against the limit, and returns whether assembly goes on.
    fn charge(&mut self, tokens: usize, span: Span) -> bool {
        self.expanded += tokens;
        if self.expanded > MAX_EXPANSION {
            let message = format!("macros and includes may make {MAX_EXPANSION} tokens at most");
            self.report.give_up(Problem::new(self.unit.call.unwrap_or(span), message));
        }
        !self.report.has_given_up()
    }
}

/// Appends `replacement`, spaced as the token that it replaces was.
fn splice(tokens: &mut Vec<Token>, replacement: &[Token], replaced: &Token) {
    let start = tokens.len();
    tokens.extend_from_slice(replacement);
    tokens[start].spaced = replaced.spaced;
}

fn without_parentheses(tokens: &[Token]) -> &[Token] {
    match tokens {
        [
            Token { kind: Kind::Mark(b'('), .. },
            inner @ ..,
            Token { kind: Kind::Mark(b')'), .. },
        ] => inner,
        _ => tokens,
    }
}

fn split_at_commas(tokens: &[Token]) -> Vec<&[Token]> {
    let pieces = without_parentheses(tokens).split(|token| token.kind == Kind::Mark(b','));
    pieces.filter(|argument| !argument.is_empty()).collect()
}

fn split_at_spaces(tokens: &[Token]) -> Vec<&[Token]> {
    split_at_commas(tokens)
        .into_iter()
        .flat_map(|piece| piece.chunk_by(|_, next| !next.spaced))
        .collect()
}
