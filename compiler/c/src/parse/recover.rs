//! Words syntax errors, and finds where to go on after one.

use hirc_source::{Diagnostic, Span};

use super::{Meaning, Parser};
use crate::missing;
use crate::preprocess::token::{Kind, Origin, SPELLINGS, Token};
use crate::report::{Reported, Result};

/// Words that show a program to be C++.
const CPP_KEYWORDS: [&str; 9] =
    ["class", "template", "namespace", "new", "delete", "try", "throw", "operator", "using"];

/// The keywords, as corrections for a misspelt name.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    SPELLINGS.iter().filter(|(kind, _)| *kind > Kind::Identifier).map(|&(_, word)| word)
}

impl Parser<'_, '_> {
    pub(super) fn expected(&mut self, what: &str) -> Reported {
        let (token, previous) = (self.token(), self.previous());
        if !self.is_cpp()
            && self.is_unknown(previous)
            && CPP_KEYWORDS.contains(&self.text(previous))
        {
            return self.cpp_in_c(previous);
        }
        if token.kind == Kind::Unsupported {
            return self.report.fail_once(missing::keyword(self.text(token), token.span));
        }
        let found = match token.kind {
            Kind::End => self.text(token).to_string(),
            Kind::Number | Kind::Character | Kind::String => token.kind.spelling().to_string(),
            _ => format!("`{}`", self.text(token)),
        };
        let span = if token.kind == Kind::End { self.after_previous() } else { token.span };
        let mut error = Diagnostic::error(format!("expected {what}, found {found}")).at(span);
        if token.origin != Origin::Source {
            error = error.help("it comes from this macro; check its `#define`");
        }
        // A misspelt keyword shows only later, as in `whlie (x) {`.
        for suspect in
            [self.tokens[self.opening], previous].into_iter().filter(|&it| self.is_unknown(it))
        {
            error = error.suggest(self.text(suspect), keywords());
        }
        self.report.fail(error)
    }

    pub(super) fn is_unknown(&self, token: Token) -> bool {
        token.kind == Kind::Identifier && self.meanings[token.text] == Meaning::Undeclared
    }

    fn after_previous(&self) -> Span {
        let span = self.previous().span;
        Span { start: span.end, ..span }
    }

    /// A `;` that is missing at the end of a line is reported, and taken as read.
    pub(super) fn semicolon(&mut self) -> Result<()> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        if !self.token().starts_line && !matches!(self.kind(), Kind::RBrace | Kind::End) {
            return Err(self.expected("`;`"));
        }
        self.missing_semicolon();
        Ok(())
    }

    pub(super) fn missing_semicolon(&mut self) {
        let message = format!("expected `;` after `{}`", self.text(self.previous()));
        self.report.error(self.after_previous(), message);
    }

    /// Refuses a statement or declaration that opens with a keyword of C++.
    pub(super) fn refuse_cpp(&mut self) -> Result<()> {
        let token = self.token();
        if !self.is_cpp()
            && self.is_unknown(token)
            && matches!(
                self.peek(1).kind,
                Kind::Identifier | Kind::Lt | Kind::LBrace | Kind::LBracket
            )
            && CPP_KEYWORDS.contains(&self.text(token))
        {
            return Err(self.cpp_in_c(token));
        }
        Ok(())
    }

    fn cpp_in_c(&mut self, keyword: Token) -> Reported {
        let word = self.text(keyword);
        self.report.fail(super::cpp::library::in_c(word, keyword.span))
    }

    /// Parses a statement or declaration, or skips it if it has an error.
    pub(super) fn recovering<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let start = self.at;
        self.opening = start;
        match parse(self) {
            Ok(result) => Ok(Some(result)),
            Err(reported) if self.stopped || self.report.is_full() => Err(reported),
            Err(_) => {
                self.skip_from(start);
                Ok(None)
            }
        }
    }

    /// Moves to the first `;` or `}` after the error that ends the construct begun at `start`.
    fn skip_from(&mut self, start: usize) {
        let error = std::mem::replace(&mut self.at, start);
        let (mut braces, mut for_parens) = (0_usize, 0_usize);
        while self.kind() != Kind::End {
            if self.kind() == Kind::RBrace && braces == 0 && self.at > start {
                return;
            }
            let opens_for = self.previous().kind == Kind::For;
            let token = self.advance();
            match token.kind {
                Kind::Identifier => _ = self.skipped.insert(token.text),
                Kind::LParen if opens_for || for_parens > 0 => for_parens += 1,
                Kind::RParen => for_parens = for_parens.saturating_sub(1),
                Kind::LBrace => (braces, for_parens) = (braces + 1, 0),
                Kind::RBrace => braces = braces.saturating_sub(1),
                _ => {}
            }
            let ends = match token.kind {
                Kind::Semicolon => for_parens == 0 && token.origin == Origin::Source,
                Kind::RBrace => self.token().starts_line || self.kind() == Kind::RBrace,
                _ => false,
            };
            if ends && braces == 0 && self.at > error && self.kind() != Kind::Else {
                return;
            }
        }
    }
}
