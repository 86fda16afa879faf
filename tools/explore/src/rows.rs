//! Numbers the lines of all the user's files as *rows*, by which the page links its columns.

use std::collections::BTreeMap;

use hirc_hir::{Function, Program};
use hirc_source::{FileId, Loc, Sources, bytes_from_text};

use crate::{Line, Row};

const NO_ROW: Row = Row(-1);

#[derive(Default)]
pub struct Rows {
    /// The row of each file's first line, and its number of lines.
    files: BTreeMap<FileId, (usize, usize)>,
    pub lines: Vec<(String, usize)>,
}

/// The functions that the user wrote.
pub fn own_functions(program: &Program) -> impl Iterator<Item = &Function> {
    program.functions.values().filter(|function| !function.library)
}

pub fn hir_size(program: &Program) -> usize {
    own_functions(program).map(|function| function.body.len()).sum()
}

/// Text whose bytes that are not UTF-8 show as replacement characters.
fn readable(text: &str) -> String {
    String::from_utf8_lossy(&bytes_from_text(text)).into_owned()
}

impl Rows {
    /// Takes the files that any of the user's code comes from.
    pub fn new(program: &Program, sources: &Sources) -> Rows {
        let locs = own_functions(program).flat_map(|f| f.body.iter().map(|i| i.loc).chain([f.loc]));
        let mut files: BTreeMap<_, _> =
            locs.filter(|loc| loc.line > 0).map(|loc| (loc.file, (0, 0))).collect();
        let (several, mut lines) = (files.len() > 1, Vec::new());
        for (&id, rows) in &mut files {
            let file = sources.file(id);
            lines.extend(several.then(|| (format!("// {}", file.name()), 0)));
            let first = lines.len();
            lines.extend(file.text().lines().map(readable).zip(1..));
            *rows = (first, lines.len() - first);
        }
        Rows { files, lines }
    }

    pub fn starts(&self, sources: &Sources) -> Vec<(String, usize)> {
        self.files
            .iter()
            .map(|(&id, &(first, _))| (sources.file(id).name().into(), first))
            .collect()
    }

    pub fn of(&self, loc: Loc) -> Option<usize> {
        let (&(first, count), line) = (self.files.get(&loc.file)?, loc.line as usize);
        (1..=count).contains(&line).then(|| first + line - 1)
    }

    pub fn row(&self, loc: Loc) -> Row {
        self.of(loc).map_or(NO_ROW, |row| Row(row as i64))
    }

    pub fn line(&self, text: &str, loc: Loc) -> Line {
        Line(readable(text), self.row(loc))
    }
}
