//! Assembly texts, places in them, and what the assembler has to say about them.

use std::fmt;
use std::ops::Range;

/// One named assembly text. It need not be UTF-8: bytes in strings and comments pass through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The name used in messages.
    pub name: String,
    /// The text.
    pub text: Vec<u8>,
}

impl Source {
    /// Names a text.
    pub fn new(name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The lines of the text, without their endings.
    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        line_ranges(&self.text).map(|range| &self.text[range])
    }
}

/// The byte range of each line. A line ends in LF, CRLF or CR.
pub(crate) fn line_ranges(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length =
            rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        let line = start..start + length;
        start = line.end + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}

/// A line of assembly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// Index among the sources: first those given to the assembler, in order, then included ones.
    pub file: usize,
    /// Line number, from 1.
    pub line: u32,
}

/// Whether a diagnostic stops assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No program is produced.
    Error,
    /// The program is produced, but may not mean what its author thinks.
    Warning,
}

/// An error or warning about a piece of assembly text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The file and line.
    pub location: Location,
    /// The offending bytes, as offsets into the whole file.
    pub range: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
}

/// Why assembly failed.
#[derive(Clone, Debug)]
pub struct AssemblyError {
    /// Every error and warning, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The names that are used but defined nowhere, sorted. Each also has a diagnostic.
    pub undefined: Vec<String>,
    /// The texts that [`Location::file`] indexes.
    pub sources: Vec<Source>,
}

impl fmt::Display for AssemblyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Diagnostic { severity, location, message, help, .. } in &self.diagnostics {
            let name = self.sources.get(location.file).map_or("", |source| &source.name);
            let severity = if *severity == Severity::Error { "error" } else { "warning" };
            writeln!(f, "{name}:{}: {severity}: {message}", location.line)?;
            if let Some(help) = help {
                writeln!(f, "  help: {help}")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for AssemblyError {}
