//! Finds and opens included files.

use std::path::{Path, PathBuf};

use hirc_source::{Diagnostic, FileId, Span};
use hirc_support::libc;

use super::Preprocessor;
use super::token::{Kind, Token};
use crate::report::{Reported, Result};
use crate::{limits, missing};

/// Offered as corrections.
const COMMON_HEADERS: [&str; 12] = [
    "assert.h",
    "ctype.h",
    "limits.h",
    "math.h",
    "stdarg.h",
    "stdbool.h",
    "stddef.h",
    "stdint.h",
    "stdio.h",
    "stdlib.h",
    "string.h",
    "iostream",
];

/// What opening a file counts for at the least, so that many tiny includes reach the limit too.
const LEAST_BYTES: usize = 512;

impl Preprocessor<'_, '_> {
    /// `# include "name"` or `# include <name>`, possibly from a macro.
    pub(super) fn include(&mut self, span: Span, line: &[Token]) -> Result<()> {
        let span = line.last().map_or(span, |last| line[0].span.to(last.span));
        let line = match line.first() {
            Some(first) if first.is_word() => &self.expand_all(line, span)?,
            _ => line,
        };
        let close = line.iter().position(|token| matches!(token.kind, Kind::Gt | Kind::Shr));
        if let Some(close) = close.map(|at| line[at]).filter(|close| close.kind == Kind::Shr) {
            self.cx.report.warning(close.span, "there is one `>` too many here");
        }
        let (name, quoted) = match (line.first(), close) {
            (Some(&name), _) if name.kind == Kind::String => {
                (self.text(name).trim_matches('"').to_string(), true)
            }
            (Some(open), Some(close)) if open.kind == Kind::Lt => {
                (self.spelt(&line[1..close]), false)
            }
            (Some(&stray), _) if stray.kind == Kind::Stray => {
                return Err(self.cx.report.fail(super::stray::explain(stray, &self.cx.names)));
            }
            _ => return Err(self.cx.report.error(span, "`#include` needs \"file\" or <file>")),
        };
        let includer = self.file().id;
        let mut folders = Vec::new();
        if !self.cx.report.is_builtin(includer) {
            let beside = self.cx.sources.file(includer).path().parent();
            folders.extend(beside.filter(|_| quoted).map(Path::to_path_buf));
            folders.extend(self.cx.options.include_dirs.iter().cloned());
        }
        // Code from Windows writes its paths with backslashes.
        self.open_header(Path::new(&name.replace('\\', "/")), &folders, Some(span))
    }

    pub(super) fn open_forced_includes(&mut self) -> Result<()> {
        let options = self.cx.options;
        let folders = [&[PathBuf::new()], &options.include_dirs[..]].concat();
        let mut names = options.forced_includes.iter().rev();
        names.try_for_each(|name| self.open_header(name, &folders, None))
    }

    pub(super) fn include_once(&mut self) {
        let file = self.file().id;
        self.once.insert(self.identity(file));
    }

    /// The same for every path to one file.
    fn identity(&self, file: FileId) -> PathBuf {
        let name = self.cx.sources.file(file).path();
        let provider =
            Some(self.cx.sources.provider()).filter(|_| !self.cx.report.is_builtin(file));
        provider.and_then(|provider| provider.identity(name)).unwrap_or_else(|| name.to_path_buf())
    }

    fn open_header(&mut self, name: &Path, folders: &[PathBuf], span: Option<Span>) -> Result<()> {
        let mut paths = folders.iter().map(|folder| folder.join(name));
        let (includer, sources) = (span.map(|_| self.file().id), &self.cx.sources);
        let includer = includer.map(|file| sources.file(file).path());
        let file = match paths.find(|path| sources.provider().offers(path, includer)) {
            Some(path) => self.read(&path, span)?,
            None => self.builtin_header(&name.to_string_lossy(), span)?,
        };
        if !self.library_files.is_empty() && !self.library_files.insert(file) {
            return Ok(());
        }
        if !self.once.is_empty() && self.once.contains(&self.identity(file)) {
            return Ok(());
        }
        self.included_bytes += self.cx.sources.file(file).text().len().max(LEAST_BYTES);
        if self.files.len() > limits::INCLUDE_DEPTH {
            let message = format!("`#include` nests more than {} deep", limits::INCLUDE_DEPTH);
            let help = "a header that includes itself needs an `#ifndef` guard";
            return Err(self.refuse(Diagnostic::error(message).help(help), span));
        }
        if self.included_bytes > limits::INCLUDED_BYTES {
            let message =
                format!("more than {} MiB of text is included", limits::INCLUDED_BYTES >> 20);
            return Err(self.refuse(Diagnostic::error(message), span));
        }
        self.open(file);
        Ok(())
    }

    fn read(&mut self, path: &Path, span: Option<Span>) -> Result<FileId> {
        let name = path.to_string_lossy();
        if let Some(&file) = self.cx.files.get(&*name) {
            return Ok(file);
        }
        let file = self.cx.sources.add_path(path).map_err(|error| self.refuse(error, span))?;
        self.cx.files.insert(name.into_owned(), file);
        Ok(file)
    }

    fn builtin_header(&mut self, name: &str, span: Option<Span>) -> Result<FileId> {
        if let Some(header) = libc::header(name) {
            return Ok(self.cx.builtin_file(header.name, header.text));
        }
        if let Some(error) = missing::header(name) {
            return Err(self.refuse(error, span));
        }
        let help = if name.contains('.') {
            let usual = "it is not one of hirc's built-in headers; -I adds a folder to search";
            self.cx.sources.provider().rule().unwrap_or(usual)
        } else {
            "it is not one of the standard headers of C++"
        };
        let error = Diagnostic::error(format!("cannot find the header `{name}`")).help(help);
        Err(self.refuse(error.suggest(name, COMMON_HEADERS), span))
    }

    /// Reports an error at the directive, if the file was not named on the command line.
    fn refuse(&mut self, error: Diagnostic, span: Option<Span>) -> Reported {
        self.cx.report.fail(Diagnostic { span: error.span.or(span), ..error })
    }
}
