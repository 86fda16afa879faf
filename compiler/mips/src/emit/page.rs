//! The text being written, with the source line of each of its lines.

use hirc_source::Loc;

use crate::listing::LineKind;

pub(super) const INDENT: &str = "        ";
/// Where a comment beside an instruction starts.
const COMMENT_COLUMN: usize = 40;
/// A longer comment is cut short.
const MAX_COMMENT: usize = 120;

#[derive(Default)]
pub(super) struct Page {
    pub text: String,
    pub locs: Vec<Loc>,
    pub kinds: Vec<LineKind>,
    /// What the lines now being written stand for.
    pub loc: Loc,
    line_start: usize,
}

impl Page {
    /// Ends the line being written, with some last text.
    pub fn line(&mut self, kind: LineKind, text: &str) {
        self.text.push_str(text);
        self.text.push('\n');
        self.line_start = self.text.len();
        self.locs.push(self.loc);
        self.kinds.push(kind);
    }

    pub fn blank(&mut self) {
        self.line(LineKind::Blank, "");
    }

    pub fn append(&mut self, other: Page) {
        self.text.push_str(&other.text);
        self.line_start = self.text.len();
        self.locs.extend(other.locs);
        self.kinds.extend(other.kinds);
    }

    pub fn label(&mut self, name: &str) {
        self.text.push_str(name);
        self.line(LineKind::Label, ":");
    }

    pub fn directive(&mut self, name: &str, operands: &str) {
        self.text.push_str(INDENT);
        self.text.push_str(name);
        if !operands.is_empty() {
            self.pad_to(2 * INDENT.len());
        }
        self.line(LineKind::Directive, operands);
    }

    pub fn heading(&mut self, title: &str) {
        self.blank();
        self.comment("", title);
    }

    pub fn comment(&mut self, indent: &str, text: &str) {
        self.text.push_str(indent);
        self.end_with_comment(LineKind::Comment, text);
    }

    /// Writes a comment, and ends the line. Whatever the text, the result is printable ASCII on one line:
    /// SPIM hangs on anything else, even in a comment.
    fn end_with_comment(&mut self, kind: LineKind, text: &str) {
        self.text.push_str("# ");
        let start = self.text.len();
        if text.len() <= MAX_COMMENT && is_printable(text) {
            self.text.push_str(text);
        } else {
            let spelt = text.chars().flat_map(|c| match c {
                '\t' => " ".chars(),
                _ if c.is_control() => "?".chars(),
                _ => deunicode::deunicode_char(c).unwrap_or("?").chars(),
            });
            self.text.extend(spelt.filter(|c| (' '..='~').contains(c)).take(MAX_COMMENT + 1));
            if self.text.len() > start + MAX_COMMENT {
                self.text.replace_range(start + MAX_COMMENT - 3.., "...");
            }
        }
        self.text.truncate(self.text.trim_end().len());
        self.line(kind, "");
    }

    /// Ends a line of code with a comment beside it.
    pub fn remark(&mut self, kind: LineKind, text: &str) {
        self.pad_to(COMMENT_COLUMN);
        self.end_with_comment(kind, text);
    }

    fn pad_to(&mut self, column: usize) {
        let spaces = column.saturating_sub(self.text.len() - self.line_start).max(1);
        self.text.extend(std::iter::repeat_n(' ', spaces));
    }
}

fn is_printable(text: &str) -> bool {
    // With no early exit, this looks at many bytes at a time.
    text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte))
}
