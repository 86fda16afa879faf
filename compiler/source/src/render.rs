//! Prints a diagnostic: a first line that editors can follow, then the source with a caret.
//!
//! ```text
//! fact.c:3:12: error: `m` is not declared
//!   |
//! 3 |     return m;
//!   |            ^
//!   |
//!   = help: did you mean `n`?
//! ```

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Severity, Sources, Span, printable};

/// The most characters shown before, under and after the caret. Generated code has long lines.
const CONTEXT: usize = 200;

impl Diagnostic {
    /// The plain text, ending in a newline.
    pub fn render(&self, sources: &Sources) -> String {
        self.render_with(&Renderer::plain(), sources)
    }

    /// The same with a terminal's colours.
    pub fn render_coloured(&self, sources: &Sources) -> String {
        self.render_with(&Renderer::styled(), sources)
    }

    fn render_with(&self, renderer: &Renderer, sources: &Sources) -> String {
        let (level, name) = match self.severity {
            Severity::Warning => (Level::WARNING, "warning"),
            Severity::Error => (Level::ERROR, "error"),
        };
        let mut first = group(sources, level, name, &self.message, self.span);
        if let Some(help) = &self.help {
            first = first.element(Level::HELP.message(printable(help.chars())));
        }
        let notes = self.notes.iter();
        let notes =
            notes.map(|(span, note)| group(sources, Level::NOTE, "note", note, Some(*span)));
        [first].into_iter().chain(notes).map(|group| renderer.render(&[group]) + "\n").collect()
    }
}

fn group(
    sources: &Sources,
    level: Level<'static>,
    name: &str,
    message: &str,
    span: Option<Span>,
) -> Group<'static> {
    let title = |place: &str| {
        let level = level.with_name(format!("{}: {name}", printable(place.chars())));
        Group::with_title(level.primary_title(printable(message.chars())))
    };
    let Some(span) = span else { return title("hirc") };
    let (file, mut line) = (sources.file(span.file), sources.loc(span).line);
    if line > 1 && file.line_start(line) == Some(file.text().len() as u32) {
        // Nothing follows the last line end, so point at that.
        line -= 1;
    }
    let (text, line_start) = (file.line(line).unwrap_or(""), file.line_start(line).unwrap_or(0));
    let offset = |at: u32| text.floor_char_boundary(at.saturating_sub(line_start) as usize);
    let (start, end) = (offset(span.start), offset(span.end.max(span.start)));

    let before = |at: usize| file.characters_before(line_start as usize + at);
    let column = before(start) - before(0);
    let first = text[..start].char_indices().nth_back(CONTEXT - 1).map_or(0, |(at, _)| at);
    let mut shown = printable(text[first..start].chars());
    let caret = shown.len();
    shown += &printable(text[start..end].chars().take(CONTEXT));
    let marked = AnnotationKind::Primary.span(caret..shown.len());
    shown += &printable(text[end..].chars().take(CONTEXT));
    let snippet = Snippet::source(shown + "\n").line_start(line as usize).annotation(marked);
    title(&format!("{}:{line}:{}", file.name(), column + 1)).element(snippet)
}
