//! Joins each line that ends in a backslash to the next, and remembers where.

/// A text without its line splices.
pub struct Spliced {
    pub text: String,
    /// For each splice, its offset in `text` and the bytes removed up to and including it.
    pub cuts: Vec<(usize, usize)>,
}

/// The spliced text, or `None` if there is nothing to join.
pub fn splice(text: &str) -> Option<Spliced> {
    let mut out = Spliced { text: String::new(), cuts: Vec::new() };
    let mut copied = 0;
    let mut legacy = None;
    for (at, _) in text.match_indices('\\') {
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        if !rest.starts_with('\n') {
            continue;
        }
        if ends_foreign_comment(&text[..at]) && *legacy.get_or_insert_with(|| is_legacy(text)) {
            continue;
        }
        out.text.push_str(&text[copied..at]);
        copied = text.len() - rest.len() + 1;
        out.cuts.push((out.text.len(), copied - out.text.len()));
    }
    (copied > 0).then(|| {
        out.text.push_str(&text[copied..]);
        out
    })
}

/// In Shift JIS, GBK and Big5 a character's second byte can be a backslash. At the end of a `//`
/// comment, taking it for a splice would silently swallow the next line.
fn ends_foreign_comment(before: &str) -> bool {
    let line = before.rsplit('\n').next().unwrap_or(before);
    line.ends_with(|c: char| !c.is_ascii()) && line.contains("//")
}

fn is_legacy(text: &str) -> bool {
    text.chars().any(|c| hirc_source::raw_byte(c).is_some())
}
