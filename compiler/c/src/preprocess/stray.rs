//! Explains text that is no token of C, such as the punctuation pasted from a PDF.

use hirc_source::{Diagnostic, Span, unexpected_character};

use super::token::{Kind, Token};
use crate::names::Names;

/// The error for a `Stray` or `Unterminated` token.
pub fn explain(token: Token, names: &Names) -> Diagnostic {
    let text = names.text(token.text);
    if token.kind == Kind::Stray {
        return unexpected_character(text.chars().next().unwrap_or_default(), token.span);
    }
    if text.starts_with("/*") {
        let span = Span { end: token.span.end.min(token.span.start + 2), ..token.span };
        return Diagnostic::error("this comment has no `*/`").at(span);
    }
    let message = match text.trim_start_matches(char::is_alphanumeric).starts_with('"') {
        true => "this string has no closing `\"`",
        false => "this character constant has no closing `'`",
    };
    let error = Diagnostic::error(message).at(token.span);
    match text.chars().find(|c| matches!(c, '“' | '”' | '‘' | '’')) {
        Some(curly) => error.help(format!("`{curly}` is a curly quote, which does not count")),
        None => error,
    }
}
