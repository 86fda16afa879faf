//! Splits a line into its name and its operands. What an operand means depends on where it stands,
//! so that is left to the parser.

use hirc_source::{Diagnostic, FileId, Span, is_space, unexpected_character};

pub(super) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// A word, a string with its quotes, or a punctuation mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span)
    }

    pub fn expected<T>(self, what: &str) -> Result<T> {
        Err(self.error(format!("expected {what}, found `{}`", self.text)).into())
    }
}

/// A declaration, an instruction, or a label, whose `name` starts with `~`.
#[derive(Debug)]
pub(super) struct Line<'a> {
    pub name: Token<'a>,
    pub operands: Vec<Token<'a>>,
}

impl<'a> Line<'a> {
    /// The operands, if there are `N`. `form` names them for the error.
    pub fn operands<const N: usize>(&self, form: &str) -> Result<[Token<'a>; N]> {
        match self.at_least(form)? {
            (operands, []) => Ok(operands),
            (_, [extra, ..]) => Err(self.wrong_count(*extra, "many", form)),
        }
    }

    /// The first `N` operands, and the rest.
    pub fn at_least<const N: usize>(&self, form: &str) -> Result<([Token<'a>; N], &[Token<'a>])> {
        match self.operands.split_first_chunk() {
            Some((first, rest)) => Ok((*first, rest)),
            None => Err(self.wrong_count(self.name, "few", form)),
        }
    }

    fn wrong_count(&self, at: Token, too: &str, form: &str) -> Box<Diagnostic> {
        let name = self.name.text;
        let usage = format!("{name} {form}");
        let error = at.error(format!("too {too} operands for `{name}`"));
        error.help(format!("write `{}`", usage.trim_end())).into()
    }
}

/// Reads the line `text`, which starts at `offset` in its file. A blank line gives `None`.
///
/// line = label ":" | name [operand {"," operand}]
pub(super) fn line(file: FileId, offset: usize, text: &str) -> Result<Option<Line<'_>>> {
    let mut tokens = Tokens { file, offset, rest: text };
    let Some(name) = tokens.next()? else { return Ok(None) };
    let mut operands = Vec::new();
    if name.text.starts_with('~') {
        if tokens.next()?.is_none_or(|colon| colon.text != ":") {
            return Err(name.error("expected `:` after the label").into());
        }
        if let Some(extra) = tokens.next()? {
            return Err(extra.error("a label must stand on a line of its own").into());
        }
    }
    let mut next = tokens.next()?;
    while let Some(operand) = next {
        if matches!(operand.text, "," | ":") {
            return operand.expected("an operand");
        }
        operands.push(operand);
        let Some(comma) = tokens.next()? else { break };
        if comma.text != "," {
            return comma.expected("`,`");
        }
        next = Some(tokens.next()?.ok_or_else(|| comma.error("expected an operand after `,`"))?);
    }
    Ok(Some(Line { name, operands }))
}

struct Tokens<'a> {
    file: FileId,
    /// Where `rest` starts in the file.
    offset: usize,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Option<Token<'a>>> {
        self.take(self.rest.len() - self.rest.trim_start_matches(is_space).len());
        let length = match self.rest.chars().next() {
            None | Some('#') => return Ok(None),
            Some(',' | ':') => 1,
            Some('"') => self.string_length()?,
            Some(c) if in_word(c) => self.rest.find(|c| !in_word(c)).unwrap_or(self.rest.len()),
            Some(c) => return Err(unexpected_character(c, self.take(c.len_utf8()).span).into()),
        };
        Ok(Some(self.take(length)))
    }

    fn string_length(&mut self) -> Result<usize> {
        let mut escaped = false;
        for (at, byte) in self.rest.bytes().enumerate().skip(1) {
            if byte == b'"' && !escaped {
                return Ok(at + 1);
            }
            escaped = byte == b'\\' && !escaped;
        }
        if let Some(at) = self.rest.rfind('”') {
            self.take(at);
            return Err(unexpected_character('”', self.take('”'.len_utf8()).span).into());
        }
        Err(self.take(self.rest.len()).error("the string has no closing `\"`").into())
    }

    fn take(&mut self, length: usize) -> Token<'a> {
        let (text, rest) = self.rest.split_at(length);
        let span = Span::new(self.file, self.offset, self.offset + length);
        (self.rest, self.offset) = (rest, self.offset + length);
        Token { text, span }
    }
}

fn in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_.+-~@&%$?^!".contains(c)
}
