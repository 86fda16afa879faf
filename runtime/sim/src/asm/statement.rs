//! Tells the kinds of statement apart: labels, assignments, directives, macro calls, instructions and bare data.

use super::lexer::{Kind, Token};
use super::operand::Cursor;
use super::segments::Section;
use super::{Assembler, Flavor, Parsed, Problem};

impl Assembler<'_> {
    /// line = statement { ";" statement }
    pub(super) fn line(&mut self, line: &[Token]) {
        if line.is_empty() || self.record_in_macro(line) {
            return;
        }
        let line = self.substitute_equivalents(line);
        for tokens in line.split(|token| token.kind == Kind::Mark(b';')) {
            let Some(first) = tokens.first() else { continue };
            if let Err(mut problem) = self.statement(&mut Cursor::new(tokens, first.span)) {
                if let Some(call) =
                    self.unit.call.filter(|call| call.location() != problem.span.location())
                {
                    let file = &self.sources[call.file as usize].name;
                    problem.message += &format!(" (in the macro called at {file}:{})", call.line);
                }
                self.report.error(problem);
            }
        }
    }

    /// statement = { label ":" } [ name "=" expression | directive | macro call | instruction | values ]
    fn statement(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        self.labels(cursor)?;
        let Some(&Token { kind, span, .. }) = cursor.rest.first() else { return Ok(()) };
        let list = self.unit.list.filter(|_| !self.segments.section.is_text());
        let Kind::Name(name) = kind else {
            return match list {
                Some(item) => self.data_list(item, cursor),
                None if self.takes_bare_data(kind) => self.bare_data(cursor),
                None => Err(cursor.expected("a label, an instruction or a directive")),
            };
        };
        let word = self.names.lower_case(name);
        let is_assignment = cursor.peek(1) == Some(Kind::Mark(b'='));
        let is_keyword = word.starts_with('.')
            || self.mnemonics.get(&word).is_some()
            || self.unit.macros.defines(name);
        let lacks_colon =
            matches!(cursor.peek(1), Some(Kind::Name(next)) if self.names[next].starts_with('.'));
        if let Some(item) =
            list.filter(|item| item.takes_names() && !(is_assignment || is_keyword || lacks_colon))
        {
            return self.data_list(item, cursor);
        }
        cursor.advance();
        if cursor.eat(b'=') {
            let value = self.final_expression(cursor)?;
            self.assign(name, value, span)
        } else if self.call_macro(name, cursor)? {
            Ok(())
        } else if word.starts_with('.') {
            self.directive(&word, cursor)
        } else if let Some(mnemonic) = self.mnemonics.get(&word) {
            self.instruction(mnemonic, cursor)
        } else {
            self.mipsy_instruction(&word, cursor)
                .unwrap_or_else(|| Err(self.unknown_instruction(&word, cursor)))
        }
    }

    fn takes_bare_data(&self, first: Kind) -> bool {
        let is_value = matches!(
            first,
            Kind::Integer(_) | Kind::Real(_) | Kind::String | Kind::Mark(b'+' | b'-')
        );
        is_value && self.unit.flavor == Flavor::Mars && !self.segments.section.is_text()
    }

    pub(super) fn labels(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        while let [first, Token { kind: Kind::Mark(b':'), .. }, rest @ ..] = cursor.rest {
            let is_repetition =
                self.unit.list.is_some() && matches!(cursor.peek(2), Some(Kind::Integer(_)));
            let defined = match first.kind {
                _ if self.segments.section == Section::Discarded => Ok(()),
                // MARS takes `.data:` for the directive, and many programs have it.
                Kind::Name(name) if matches!(&*self.names.lower_case(name), ".data" | ".text") => {
                    break;
                }
                Kind::Name(name) => self.define_label(name, first.span),
                Kind::Integer(number) if !is_repetition => {
                    self.define_numbered_label(number, first.span)
                }
                Kind::Register(..) => {
                    return Err(Problem::new(first.span, "a register's name cannot be a label"));
                }
                _ => break,
            };
            defined.unwrap_or_else(|problem| self.report.error(problem));
            cursor.rest = rest;
        }
        Ok(())
    }

    fn unknown_instruction(&self, word: &str, cursor: &Cursor) -> Problem {
        let written = self.quote(cursor.last);
        let problem = Problem::new(cursor.last, format!("unknown instruction `{written}`"));
        let macros = self.unit.macros.names().map(|name| &self.names[name]);
        let starts_statement = |name| {
            self.names[name].starts_with('.') || self.mnemonics.get(&self.names[name]).is_some()
        };
        let problem = problem.suggest(word, self.mnemonics.names().chain(macros));
        match cursor.peek(0) {
            _ if super::directive::is_known(&format!(".{word}")) => {
                problem.help(format!("did you mean `.{word}`?"))
            }
            Some(Kind::Name(next)) if starts_statement(next) => {
                problem.help(format!("a label needs a colon: `{written}:`"))
            }
            None if problem.help.is_none() => {
                problem.help(format!("a label needs a colon: `{written}:`"))
            }
            _ => problem,
        }
    }
}
