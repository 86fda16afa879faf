//! What every lexer needs to know about characters that come from web pages and PDF files.

use crate::{Diagnostic, Span, decode};

/// Whether a character separates tokens. Beside the usual ones, these are the no-break and
/// zero-width spaces that come with text copied from a web page.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The name of a character that typesetting puts in place of ASCII, and the ASCII that was meant.
pub fn lookalike(c: char) -> Option<(&'static str, String)> {
    let (name, ascii) = match c {
        '“' | '”' | '„' | '‟' | '″' => ("curly double quote", "\""),
        '‘' | '’' | '‚' | '‛' | '′' | '´' => ("curly single quote", "'"),
        '«' => ("angle quote", "<<"),
        '»' => ("angle quote", ">>"),
        '‐' | '‑' | '\u{AD}' => ("typographic hyphen", "-"),
        '‒' | '–' => ("en dash", "-"),
        '—' | '―' => ("em dash", "-"),
        '−' => ("typographic minus sign", "-"),
        '×' => ("multiplication sign", "*"),
        '∗' => ("typographic asterisk", "*"),
        '÷' | '∕' | '⁄' => ("division sign", "/"),
        '∼' | '˜' | '〜' => ("typographic tilde", "~"),
        'ˆ' => ("typographic circumflex", "^"),
        '∣' => ("typographic bar", "|"),
        '≤' => ("less-or-equal sign", "<="),
        '≥' => ("greater-or-equal sign", ">="),
        '≠' => ("not-equal sign", "!="),
        '→' => ("arrow", "->"),
        '…' => ("ellipsis", "..."),
        '\u{37E}' => ("Greek question mark", ";"),
        '。' => ("ideographic full stop", "."),
        '、' => ("ideographic comma", ","),
        '【' => ("lenticular bracket", "["),
        '】' => ("lenticular bracket", "]"),
        'ﬀ' => ("ligature", "ff"),
        'ﬁ' => ("ligature", "fi"),
        'ﬂ' => ("ligature", "fl"),
        '！'..='～' => {
            let ascii = char::from((c as u32 - '！' as u32) as u8 + b'!');
            return Some(("full-width character", ascii.to_string()));
        }
        _ => return None,
    };
    Some((name, ascii.to_string()))
}

/// The error for a character that can start no token. It names a pasted one and its replacement.
pub fn unexpected_character(c: char, span: Span) -> Diagnostic {
    let code = c as u32;
    let diagnostic = if let Some((name, ascii)) = lookalike(c) {
        Diagnostic::error(format!("unexpected {name} `{c}` (U+{code:04X})"))
            .help(format!("replace it with `{ascii}`"))
    } else if let Some(byte) = decode::raw_byte(c) {
        Diagnostic::error(format!("unexpected byte 0x{byte:02X}, which is not UTF-8"))
            .help("save the file as UTF-8, or name its encoding with -finput-charset")
    } else if c.is_ascii_graphic() {
        Diagnostic::error(format!("unexpected character `{c}`"))
    } else if c.is_control() {
        Diagnostic::error(format!("unexpected control character U+{code:04X}"))
    } else {
        Diagnostic::error(format!("unexpected character `{c}` (U+{code:04X})"))
    };
    diagnostic.at(span)
}
