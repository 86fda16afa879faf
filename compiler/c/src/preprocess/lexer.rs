//! Splits text into preprocessing tokens.
//!
//! The lexer reports nothing. Bad text becomes a `Stray` or `Unterminated` token, which is an
//! error only if it survives preprocessing.

use bumpalo::Bump;
use hirc_source::{FileId, Span, is_space, lookalike};

use super::raw;
use super::splice::splice;
use super::token::{Kind, Origin, Token};
use crate::names::{Name, Names};

pub struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    at: usize,
    /// The line splices removed from `text`, to give spans in the file as it was written.
    cuts: Vec<(usize, usize)>,
    starts_line: bool,
    spaced: bool,
    /// For C++, the text as it was written, since a raw string keeps its line splices.
    cpp: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(arena: &'a Bump, file: FileId, text: &str) -> Lexer<'a> {
        let (text, cuts) = match splice(text) {
            Some(spliced) => (arena.alloc_str(&spliced.text), spliced.cuts),
            None => (arena.alloc_str(text), Vec::new()),
        };
        Lexer { text, file, at: 0, cuts, starts_line: true, spaced: false, cpp: None }
    }

    /// A lexer that also takes `1'000` and `R"(text)"`, and spells them as C does.
    pub fn for_cpp(arena: &'a Bump, file: FileId, text: &str) -> Lexer<'a> {
        let lexer = Lexer::new(arena, file, text);
        let written = if lexer.cuts.is_empty() { lexer.text } else { arena.alloc_str(text) };
        Lexer { cpp: Some(written), ..lexer }
    }

    pub fn next(&mut self, names: &mut Names<'a>) -> Token {
        self.skip_space(true);
        self.token(names)
    }

    /// The next token, unless the line ends first.
    pub fn next_in_line(&mut self, names: &mut Names<'a>) -> Option<Token> {
        self.skip_space(false);
        (self.at < self.text.len() && self.byte(0) != b'\n').then(|| self.token(names))
    }

    /// The byte `ahead` places on, or 0 past the end.
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn character(&self) -> char {
        self.rest().chars().next().unwrap_or('\0')
    }

    fn line_end(&self) -> usize {
        self.rest().find('\n').map_or(self.text.len(), |length| self.at + length)
    }

    fn skip_space(&mut self, across_lines: bool) {
        loop {
            match self.byte(0) {
                // 0x1A is the end-of-file mark of DOS editors.
                b' ' | b'\t' | 0x0B | 0x0C | 0x1A => self.at += 1,
                b'\n' if across_lines => {
                    self.at += 1;
                    self.starts_line = true;
                }
                b'/' if self.byte(1) == b'/' => self.at = self.line_end(),
                b'/' if self.byte(1) == b'*' => match self.rest()[2..].find("*/") {
                    Some(length) => self.at += length + 4,
                    None => return,
                },
                0x80.. if is_space(self.character()) => self.at += self.character().len_utf8(),
                _ => return,
            }
            self.spaced = true;
        }
    }

    fn token(&mut self, names: &mut Names<'a>) -> Token {
        let start = self.at;
        let mut kind = self.scan();
        let text = match kind {
            Kind::Identifier => {
                let name = names.intern(&self.text[start..self.at]);
                kind = name.word_kind();
                name
            }
            Kind::Number if self.cpp.is_some() => {
                names.intern(&self.text[start..self.at].replace('\'', ""))
            }
            Kind::String
                if let Some(written) = self.cpp
                    && self.text[start..].starts_with('R') =>
            {
                let span = self.span(start);
                names.intern(&raw::as_plain(&written[span.start as usize..span.end as usize]))
            }
            Kind::Number | Kind::Character | Kind::String | Kind::Stray | Kind::Unterminated => {
                names.intern(&self.text[start..self.at])
            }
            // A digraph keeps its spelling, for `#`.
            Kind::LBracket
            | Kind::RBracket
            | Kind::LBrace
            | Kind::RBrace
            | Kind::Hash
            | Kind::HashHash
                if self.at - start > kind.spelling().len() =>
            {
                names.intern(&self.text[start..self.at])
            }
            _ => Name::of(kind),
        };
        let starts_line = std::mem::take(&mut self.starts_line);
        let spaced = std::mem::take(&mut self.spaced);
        Token { kind, text, span: self.span(start), starts_line, spaced, origin: Origin::Source }
    }

    fn span(&self, start: usize) -> Span {
        if self.cuts.is_empty() {
            return Span::new(self.file, start, self.at);
        }
        let removed = |cuts: usize| cuts.checked_sub(1).map_or(0, |last| self.cuts[last].1);
        let start = start + removed(self.cuts.partition_point(|&(at, _)| at <= start));
        let end = self.at + removed(self.cuts.partition_point(|&(at, _)| at < self.at));
        Span::new(self.file, start, end.max(start))
    }

    fn scan(&mut self) -> Kind {
        match self.byte(0) {
            _ if self.at == self.text.len() => Kind::End,
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' => self.word(),
            b'0'..=b'9' => self.number(),
            b'.' if self.byte(1).is_ascii_digit() => self.number(),
            b'"' | b'\'' => self.quoted(),
            b'/' if self.byte(1) == b'*' => {
                self.at = self.text.len();
                Kind::Unterminated
            }
            0x80.. if is_letter(self.character()) => self.word(),
            0x80.. => self.foreign(),
            _ => {
                let (kind, length) = punctuator(&self.text.as_bytes()[self.at..]);
                self.at += length;
                kind
            }
        }
    }

    fn word(&mut self) -> Kind {
        let start = self.at;
        loop {
            match self.byte(0) {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$' => self.at += 1,
                0x80.. if is_letter(self.character()) => self.at += self.character().len_utf8(),
                b'"' | b'\'' if matches!(&self.text[start..self.at], "L" | "u" | "U" | "u8") => {
                    return self.quoted();
                }
                b'"' if self.cpp.is_some()
                    && &self.text[start..self.at] == "R"
                    && let Some(end) = raw::end(self.rest()) =>
                {
                    let found = self.rest().find(&end);
                    self.at = found.map_or(self.text.len(), |at| self.at + at + end.len());
                    return if found.is_some() { Kind::String } else { Kind::Unterminated };
                }
                _ => return Kind::Identifier,
            }
        }
    }

    /// A preprocessing number, which the parser may yet find malformed.
    fn number(&mut self) -> Kind {
        loop {
            match self.byte(0) {
                b'e' | b'E' | b'p' | b'P' if matches!(self.byte(1), b'+' | b'-') => self.at += 2,
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.' => self.at += 1,
                b'\'' if self.cpp.is_some() && self.byte(1).is_ascii_alphanumeric() => self.at += 1,
                _ => return Kind::Number,
            }
        }
    }

    fn quoted(&mut self) -> Kind {
        let quote = self.byte(0);
        self.at += 1;
        while self.at < self.text.len() && self.byte(0) != b'\n' {
            let byte = self.byte(0);
            self.at += if byte == b'\\' && !matches!(self.byte(1), b'\n' | 0) { 2 } else { 1 };
            if byte == quote {
                return if quote == b'"' { Kind::String } else { Kind::Character };
            }
        }
        Kind::Unterminated
    }

    /// Text in curly quotes is one token, and so is a run of other marks: each earns one error.
    fn foreign(&mut self) -> Kind {
        let first = self.character();
        self.at += first.len_utf8();
        let closers: &[char] = match first {
            '“' | '”' | '„' => &['“', '”', '"', '\n'],
            '‘' | '’' => &['‘', '’', '\'', '\n'],
            _ => {
                let rest = self.rest().trim_start_matches(|c: char| !c.is_ascii());
                self.at = self.text.len() - rest.len();
                return Kind::Stray;
            }
        };
        self.at += self.rest().find(closers).unwrap_or(self.rest().len());
        if self.at < self.text.len() && self.byte(0) != b'\n' {
            self.at += self.character().len_utf8();
        }
        Kind::Stray
    }
}

/// Letters and combining accents, but not the ligatures and full-width forms that mimic ASCII.
fn is_letter(c: char) -> bool {
    (c.is_alphabetic() || matches!(c, '\u{300}'..='\u{36F}')) && lookalike(c).is_none()
}

/// The longest punctuator at the start of the text, and its length.
fn punctuator(text: &[u8]) -> (Kind, usize) {
    match text {
        [b'%', b':', b'%', b':', ..] => (Kind::HashHash, 4),
        [b'.', b'.', b'.', ..] => (Kind::Ellipsis, 3),
        [b'<', b'<', b'=', ..] => (Kind::ShlEq, 3),
        [b'>', b'>', b'=', ..] => (Kind::ShrEq, 3),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'+', b'+', ..] => (Kind::PlusPlus, 2),
        [b'-', b'-', ..] => (Kind::MinusMinus, 2),
        [b'<', b'<', ..] => (Kind::Shl, 2),
        [b'>', b'>', ..] => (Kind::Shr, 2),
        [b'&', b'&', ..] => (Kind::AmpAmp, 2),
        [b'|', b'|', ..] => (Kind::PipePipe, 2),
        [b'<', b'=', ..] => (Kind::Le, 2),
        [b'>', b'=', ..] => (Kind::Ge, 2),
        [b'=', b'=', ..] => (Kind::EqEq, 2),
        [b'!', b'=', ..] => (Kind::Ne, 2),
        [b'+', b'=', ..] => (Kind::PlusEq, 2),
        [b'-', b'=', ..] => (Kind::MinusEq, 2),
        [b'*', b'=', ..] => (Kind::StarEq, 2),
        [b'/', b'=', ..] => (Kind::SlashEq, 2),
        [b'%', b'=', ..] => (Kind::PercentEq, 2),
        [b'&', b'=', ..] => (Kind::AmpEq, 2),
        [b'|', b'=', ..] => (Kind::PipeEq, 2),
        [b'^', b'=', ..] => (Kind::CaretEq, 2),
        [b'#', b'#', ..] => (Kind::HashHash, 2),
        [b'<', b':', ..] => (Kind::LBracket, 2),
        [b':', b'>', ..] => (Kind::RBracket, 2),
        [b'<', b'%', ..] => (Kind::LBrace, 2),
        [b'%', b'>', ..] => (Kind::RBrace, 2),
        [b'%', b':', ..] => (Kind::Hash, 2),
        _ => (single(text[0]), 1),
    }
}

fn single(byte: u8) -> Kind {
    match byte {
        b'(' => Kind::LParen,
        b')' => Kind::RParen,
        b'[' => Kind::LBracket,
        b']' => Kind::RBracket,
        b'{' => Kind::LBrace,
        b'}' => Kind::RBrace,
        b'.' => Kind::Dot,
        b',' => Kind::Comma,
        b';' => Kind::Semicolon,
        b':' => Kind::Colon,
        b'?' => Kind::Question,
        b'+' => Kind::Plus,
        b'-' => Kind::Minus,
        b'*' => Kind::Star,
        b'/' => Kind::Slash,
        b'%' => Kind::Percent,
        b'&' => Kind::Amp,
        b'|' => Kind::Pipe,
        b'^' => Kind::Caret,
        b'~' => Kind::Tilde,
        b'!' => Kind::Bang,
        b'<' => Kind::Lt,
        b'>' => Kind::Gt,
        b'=' => Kind::Eq,
        b'#' => Kind::Hash,
        _ => Kind::Stray,
    }
}
