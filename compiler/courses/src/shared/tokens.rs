//! A cursor over tokens, for recursive descent.

use hirc_source::{Diagnostic, Span};

use super::Result;
use super::lexer::{Kind, Syntax, Token, tokenize};
use crate::shared::program::Input;

/// How deeply brackets and statements may nest.
const MAX_NESTING: usize = 256;

pub struct Tokens<'a> {
    list: Vec<Token<'a>>,
    at: usize,
    nesting: usize,
    ignore_case: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(input: &Input<'a>, syntax: &Syntax) -> Result<Tokens<'a>> {
        Ok(Tokens { list: tokenize(input, syntax)?, at: 0, nesting: 0, ignore_case: false })
    }

    /// Lets keywords be written in either case.
    pub fn ignoring_case(self) -> Tokens<'a> {
        Tokens { ignore_case: true, ..self }
    }

    pub fn peek(&self) -> Token<'a> {
        self.list[self.at]
    }

    /// The token after the next.
    pub fn second(&self) -> Token<'a> {
        self.list[(self.at + 1).min(self.list.len() - 1)]
    }

    pub fn previous(&self) -> Token<'a> {
        self.list[self.at.saturating_sub(1)]
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Token) -> Span {
        start.span.to(self.previous().span)
    }

    pub fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::FileEnd);
        token
    }

    pub fn at_end(&self) -> bool {
        self.peek().kind == Kind::FileEnd
    }

    pub fn at(&self, text: &str) -> bool {
        let next = self.peek().text;
        next == text || (self.ignore_case && next.eq_ignore_ascii_case(text))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.at += 1;
        }
        found
    }

    /// Takes the next token if a table has it, and gives its meaning.
    pub fn eat_any<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(text, _)| self.eat(text)).map(|&(_, value)| value)
    }

    pub fn expect(&mut self, text: &str) -> Result<Token<'a>> {
        if self.at(text) {
            return Ok(self.take());
        }
        let error = self.peek().expected(&format!("`{text}`"));
        // What is missing at the end of a line is shown there, not on the next.
        let last = self.previous();
        let after_last = Span { start: last.span.end, ..last.span };
        Err(if last.loc < self.peek().loc { error.at(after_last) } else { error })
    }

    /// Takes a word that is not one of the keywords.
    pub fn name(&mut self, wanted: &str, keywords: &[&str]) -> Result<Token<'a>> {
        if self.at_name(keywords) { Ok(self.take()) } else { Err(self.peek().expected(wanted)) }
    }

    pub fn at_name(&self, keywords: &[&str]) -> bool {
        self.peek().kind == Kind::Word && !keywords.iter().any(|keyword| self.at(keyword))
    }

    pub fn number(&mut self) -> Result<i32> {
        match self.take() {
            Token { kind: Kind::Number(value), .. } => Ok(value),
            token => Err(token.expected("a number")),
        }
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.peek().kind, Kind::LineEnd | Kind::FileEnd)
    }

    /// Moves to the first token of a listing's next line that has any, if there is one.
    pub fn start_line(&mut self) -> bool {
        while self.peek().kind == Kind::LineEnd {
            self.at += 1;
        }
        !self.at_end()
    }

    pub fn end_line(&self) -> Result<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.peek().expected("the end of the line")) }
    }

    /// Counts one level of recursion, until [`Tokens::leave`].
    pub fn enter(&mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.peek().error(format!("nesting is limited to {MAX_NESTING} levels")));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }
}

/// The error for a line of a listing that starts with none of the `known` mnemonics.
pub fn unknown_instruction<'a>(
    token: Token,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    match token.kind {
        Kind::Word => {
            token.error(format!("unknown instruction `{}`", token.text)).suggest(token.text, known)
        }
        _ => token.expected("an instruction"),
    }
}
