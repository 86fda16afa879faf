//! C++'s raw strings: `R"mark(text)mark"`, in which a backslash or a line's end is only text.

const LONGEST_MARK: usize = 16;

/// What ends the raw string whose first quote starts `text`, if it is one.
pub fn end(text: &str) -> Option<String> {
    let ends_mark = |byte: u8| !byte.is_ascii_graphic() || b"()\\".contains(&byte);
    let open = text.bytes().take(LONGEST_MARK + 2).position(ends_mark)?;
    text[open..].starts_with('(').then(|| format!("){}\"", &text[1..open]))
}

/// An ordinary literal with the same text.
pub fn as_plain(literal: &str) -> String {
    let inner = literal.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')'));
    let text = inner.map_or("", |(text, _)| text);
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
