//! Turns tokens back into text.

use hirc_source::{FileId, bytes_from_text};

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::context::Context;
use crate::names::Names;

/// The tokens on one line, each written by `write`, with a space wherever the source had one.
pub fn spell(tokens: &[Token], names: &Names, write: impl Fn(Token, &str) -> String) -> String {
    let mut text = String::new();
    for &token in tokens {
        if token.spaced && !text.is_empty() {
            text.push(' ');
        }
        text += &write(token, names.text(token.text));
    }
    text
}

/// The output of `-E`: the source's lines and indentation, without comments or blank lines.
pub fn print(cx: &mut Context, tokens: &[Token]) -> Vec<u8> {
    let mut text = String::new();
    let mut line: Option<(FileId, u32)> = None;
    let mut previous: Option<Token> = None;
    for &token in tokens.iter().filter(|token| token.kind != Kind::End) {
        let loc = cx.sources.loc(token.span);
        let after_pragma = previous.is_some_and(|previous| previous.kind == Kind::Pragma);
        let moved_on = line.is_none_or(|(file, line)| file != loc.file || line < loc.line);
        if moved_on || token.starts_line || after_pragma || token.kind == Kind::Pragma {
            text += if previous.is_some() { "\n" } else { "" };
            let source = cx.sources.file(loc.file).line(loc.line).unwrap_or("");
            text.extend(source.chars().take_while(|c| matches!(c, ' ' | '\t')));
            line = Some((loc.file, loc.line));
        } else if token.spaced || previous.is_some_and(|previous| would_merge(cx, previous, token))
        {
            text.push(' ');
        }
        text += cx.names.text(token.text);
        previous = Some(token);
    }
    text += if previous.is_some() { "\n" } else { "" };
    bytes_from_text(&text)
}

/// Whether two tokens, written with nothing between them, would be read back as something else.
fn would_merge(cx: &mut Context, left: Token, right: Token) -> bool {
    let (first, second) = (cx.names.text(left.text), cx.names.text(right.text));
    let mut lexer = Lexer::new(cx.arena, left.span.file, &format!("{first}{second}"));
    lexer.next(&mut cx.names).text != left.text || (left.kind, right.kind) == (Kind::Dot, Kind::Dot)
}
