//! One lexer for all the languages, each of which describes itself with a [`Syntax`].

use hirc_source::{Diagnostic, Loc, Span, is_space, unexpected_character};

use super::Result;
use crate::shared::program::Input;

pub struct Syntax {
    /// Each starts a comment that runs to the end of the line.
    pub line_comments: &'static [&'static str],
    /// Starts such a comment in the first column only.
    pub margin_comment: Option<char>,
    /// Whether `/* */` is a comment.
    pub block_comments: bool,
    /// Symbols of more than one character. Any other punctuation is a symbol by itself.
    pub long_symbols: &'static [&'static str],
    /// What may start a word, beside a letter or `_`.
    pub word_start: &'static str,
    /// What may continue a word, beside a letter, a digit or `_`.
    pub word_rest: &'static str,
    /// Whether a sign belongs to the digits after it.
    pub signed_numbers: bool,
    pub quotes: Quotes,
    /// Whether the end of a line is a token.
    pub lines: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quotes {
    None,
    /// One character between single quotes, with no escapes.
    Character,
    /// Text between single or double quotes, with escapes.
    Text,
}

impl Syntax {
    /// Free-form source text with C's comments.
    pub const SOURCE: Syntax = Syntax {
        line_comments: &["//"],
        margin_comment: None,
        block_comments: true,
        long_symbols: &[],
        word_start: "",
        word_rest: "",
        signed_numbers: false,
        quotes: Quotes::None,
        lines: false,
    };

    /// A listing, with one instruction a line.
    pub const LISTING: Syntax = Syntax {
        line_comments: &[";", "//"],
        block_comments: false,
        signed_numbers: true,
        lines: true,
        ..Syntax::SOURCE
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    Number(i32),
    Symbol,
    /// Its text includes the quotes.
    Quoted,
    LineEnd,
    FileEnd,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub loc: Loc,
}

impl Token<'_> {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span)
    }

    /// The error for finding this token in place of something else.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        self.error(match self.kind {
            Kind::LineEnd => format!("expected {wanted} before the end of the line"),
            Kind::FileEnd => format!("expected {wanted} before the end of the file"),
            _ => format!("expected {wanted}, found `{}`", self.text),
        })
    }
}

/// All the tokens of a file, ending with [`Kind::FileEnd`].
pub fn tokenize<'a>(input: &Input<'a>, syntax: &Syntax) -> Result<Vec<Token<'a>>> {
    let mut lexer = Lexer { input, syntax, text: input.sources.file(input.file).text(), at: 0 };
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(first) = lexer.skip_blanks()? {
        let (kind, length) = lexer.measure(first)?;
        let span = lexer.span(length);
        let text = &lexer.rest()[..length];
        tokens.push(Token { kind, text, span, loc: input.sources.loc(span) });
        lexer.at += length;
    }
    // An error at the end of the file is best shown just after the last thing in it.
    let last = tokens.iter().rfind(|token| token.kind != Kind::LineEnd);
    let end = last.map_or(0, |token| token.span.end as usize);
    let span = Span::new(input.file, end, end);
    tokens.push(Token { kind: Kind::FileEnd, text: "", span, loc: input.sources.loc(span) });
    Ok(tokens)
}

struct Lexer<'a, 'b> {
    input: &'b Input<'a>,
    syntax: &'b Syntax,
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.input.file, self.at, self.at + length)
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(length))
    }

    /// Skips white space and comments, and gives the first character of the next token.
    fn skip_blanks(&mut self) -> Result<Option<char>> {
        while let Some(first) = self.rest().chars().next() {
            let rest = self.rest();
            let in_margin = self.at == 0 || self.text[..self.at].ends_with('\n');
            if first == '\n' && self.syntax.lines {
                return Ok(Some(first));
            } else if first == '\n' || is_space(first) {
                self.at += first.len_utf8();
            } else if self.syntax.line_comments.iter().any(|start| rest.starts_with(start))
                || (in_margin && self.syntax.margin_comment == Some(first))
            {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if self.syntax.block_comments && rest.starts_with("/*") {
                let end = rest[2..].find("*/");
                self.at += 4 + end.ok_or_else(|| self.error(2, "this comment has no `*/`"))?;
            } else {
                return Ok(Some(first));
            }
        }
        Ok(None)
    }

    /// The kind and length of the next token.
    fn measure(&self, first: char) -> Result<(Kind, usize)> {
        let (syntax, rest) = (self.syntax, self.rest());
        let digit_follows = rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
        match first {
            '\n' => Ok((Kind::LineEnd, 1)),
            '0'..='9' => self.number(),
            '+' | '-' if syntax.signed_numbers && digit_follows => self.number(),
            '\'' if syntax.quotes == Quotes::Character => self.character(),
            '\'' | '"' if syntax.quotes == Quotes::Text => self.quoted(first),
            _ if is_word_char(first) || syntax.word_start.contains(first) => {
                Ok((Kind::Word, self.word_length()))
            }
            _ => match syntax.long_symbols.iter().find(|symbol| rest.starts_with(*symbol)) {
                Some(symbol) => Ok((Kind::Symbol, symbol.len())),
                None if first.is_ascii_punctuation() => Ok((Kind::Symbol, 1)),
                None => Err(unexpected_character(first, self.span(first.len_utf8()))),
            },
        }
    }

    /// The length of the first character, which is ASCII, with all that may continue a word.
    fn word_length(&self) -> usize {
        let tail = &self.rest()[1..];
        let end = tail.find(|c| !is_word_char(c) && !self.syntax.word_rest.contains(c));
        1 + end.unwrap_or(tail.len())
    }

    fn number(&self) -> Result<(Kind, usize)> {
        let length = self.word_length();
        let text = &self.rest()[..length];
        match text.parse() {
            Ok(value) => Ok((Kind::Number(value), length)),
            Err(_) if text[1..].bytes().all(|byte| byte.is_ascii_digit()) => {
                Err(self.error(length, "this number does not fit 32 bits"))
            }
            Err(_) => Err(self.error(length, format!("`{text}` is not a decimal number"))),
        }
    }

    fn character(&self) -> Result<(Kind, usize)> {
        match self.rest().as_bytes() {
            [_, b' '..=b'~', b'\'', ..] => Ok((Kind::Quoted, 3)),
            _ => Err(self.error(1, "expected one printable ASCII character between `'` and `'`")),
        }
    }

    fn quoted(&self, quote: char) -> Result<(Kind, usize)> {
        let mut escaped = false;
        for (at, c) in self.rest().char_indices().skip(1).take_while(|&(_, c)| c != '\n') {
            if c == quote && !escaped {
                return Ok((Kind::Quoted, at + 1));
            }
            escaped = c == '\\' && !escaped;
        }
        Err(self.error(1, format!("this text has no closing `{quote}` on its line")))
    }
}

pub fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
