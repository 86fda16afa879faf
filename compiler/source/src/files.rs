//! The table of source files, and positions in them.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::{Charset, Diagnostic, MAX_FILE_SIZE, Memory, Provider, decode, printable_name};

/// A file in [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    /// The position of the file in [`Sources::iter`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A range of bytes in a file's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span { file, start: start as u32, end: end as u32 }
    }

    /// The span that covers both, or `self` when they lie in different files.
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A line of a file. Every instruction carries one through every stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Loc {
    pub file: FileId,
    /// Counted from 1. Line 0, the default, marks code that no source line stands for.
    pub line: u32,
}

/// A decoded file. Its lines end in `\n` alone.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    path: PathBuf,
    text: String,
    line_starts: Vec<u32>,
    /// How many characters start before each multiple of [`STRIDE`] bytes, once asked for.
    characters: OnceLock<Vec<u32>>,
}

/// Finding a column counts the characters of at most twice this many bytes, however long the line.
const STRIDE: usize = 1024;

fn count_characters(bytes: &[u8]) -> u32 {
    let continues = |byte: u8| byte >> 6 == 0b10;
    bytes.iter().filter(|&&byte| !continues(byte)).count() as u32
}

impl SourceFile {
    /// The name as the user gave it, made safe to print.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name exactly as it was given, to find the file and its neighbours by.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, counted from 1, that holds a byte offset.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The number of characters before a byte offset.
    pub(crate) fn characters_before(&self, offset: usize) -> u32 {
        let bytes = self.text.as_bytes();
        let totals = self.characters.get_or_init(|| {
            let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
                *total += count_characters(chunk);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        totals[offset / STRIDE] + count_characters(&bytes[offset / STRIDE * STRIDE..offset])
    }

    /// The offset at which a line starts.
    pub fn line_start(&self, line: u32) -> Option<u32> {
        self.line_starts.get((line as usize).checked_sub(1)?).copied()
    }

    /// The text of a line, without its end.
    pub fn line(&self, line: u32) -> Option<&str> {
        let start = self.line_start(line)? as usize;
        let end = self.line_start(line + 1).map_or(self.text.len(), |next| next as usize - 1);
        Some(&self.text[start..end])
    }
}

/// All the files of one compilation.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<SourceFile>,
    provider: Arc<dyn Provider>,
    charset: Option<Charset>,
}

/// A table that can be given text, but can read no file.
impl Default for Sources {
    fn default() -> Sources {
        Sources::new(Arc::new(Memory::default()), None)
    }
}

impl Sources {
    /// A table that reads from `provider`. Files are in `charset`, unless they start with a byte-order mark.
    pub fn new(provider: Arc<dyn Provider>, charset: Option<Charset>) -> Sources {
        Sources { files: Vec::new(), provider, charset }
    }

    pub fn provider(&self) -> &Arc<dyn Provider> {
        &self.provider
    }

    /// Adds text that needs no decoding, such as a built-in header.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let (name, text) = (name.into(), text.into());
        let line_ends = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(line_ends).collect();
        let (name, path) = (printable_name(&name), name.into());
        self.files.push(SourceFile { name, path, text, line_starts, characters: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds a file as it was saved. This is the one place where encodings and line ends are handled.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, Diagnostic> {
        Ok(self.add(name, decode::decode(name, bytes, self.charset)?))
    }

    /// Reads and adds a file, under its path as the name.
    pub fn add_path(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        let name = path.to_string_lossy();
        self.add_reader(&name, self.provider.open(path).map_err(|error| unreadable(&name, &error))?)
    }

    pub fn add_standard_input(&mut self) -> Result<FileId, Diagnostic> {
        const NAME: &str = "<stdin>";
        self.add_reader(NAME, self.provider.standard_input())
    }

    /// Reads and adds a stream. An endless one is refused as too large.
    pub fn add_reader(&mut self, name: &str, reader: impl Read) -> Result<FileId, Diagnostic> {
        let mut bytes = Vec::new();
        let result = reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
        result.map_err(|error| unreadable(name, &error))?;
        self.add_bytes(name, &bytes)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The span of a line's text, without its indentation; `None` if there is no such line.
    pub fn line_span(&self, loc: Loc) -> Option<Span> {
        let file = self.files.get(loc.file.index())?;
        let (start, text) = (file.line_start(loc.line)? as usize, file.line(loc.line)?.trim_end());
        let end = start + text.len();
        Some(Span::new(loc.file, end - text.trim_start().len(), end))
    }

    /// The line on which a span starts.
    pub fn loc(&self, span: Span) -> Loc {
        Loc { file: span.file, line: self.file(span.file).line_of(span.start) }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(match error.kind() {
        io::ErrorKind::NotFound => format!("cannot read {name}: there is no such file"),
        io::ErrorKind::IsADirectory => format!("cannot read {name}: it is a folder"),
        _ => format!("cannot read {name}: {error}"),
    })
}
