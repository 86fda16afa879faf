//! Collects the errors and warnings that the options ask for.

use hirc_source::{Diagnostic, Diagnostics, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Warnings, limits};

/// Proof that an error has been reported, so that callers give up without adding another.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Result<T> = std::result::Result<T, Reported>;

#[derive(Default)]
pub struct Reporter {
    level: Warnings,
    list: Vec<Diagnostic>,
    errors: usize,
    /// Errors that were not listed, as the same had been said before.
    repeats: usize,
    warnings: usize,
    /// Built-in headers and library sources, whose warnings a user could do nothing about.
    builtin: FxHashSet<FileId>,
}

/// A moment to which the reporter can be wound back.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    length: usize,
    errors: usize,
    repeats: usize,
    warnings: usize,
}

impl Reporter {
    pub fn new(level: Warnings) -> Reporter {
        Reporter { level, ..Reporter::default() }
    }

    /// Reports an error.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Reported {
        if self.errors < limits::REPORTS {
            self.list.push(diagnostic);
        } else if self.errors == limits::REPORTS {
            self.list.push(Diagnostic::error("too many errors; the rest are not shown"));
        }
        self.errors += 1;
        Reported
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.fail(Diagnostic::error(message).at(span))
    }

    /// Refuses a feature by name.
    pub fn unsupported(&mut self, span: Span, what: &str) -> Reported {
        self.fail_once(Diagnostic::error(format!("hirc does not support {what}")).at(span))
    }

    /// Reports an error that needs saying only where it first arises.
    pub fn fail_once(&mut self, diagnostic: Diagnostic) -> Reported {
        if self.list.iter().all(|earlier| earlier.message != diagnostic.message) {
            return self.fail(diagnostic);
        }
        self.repeats += 1;
        Reported
    }

    pub fn too_deep(&mut self, span: Span) -> Reported {
        self.error(span, format!("the code nests more than {} levels deep", limits::NESTING))
    }

    pub fn type_too_deep(&mut self, span: Span) -> Reported {
        self.error(span, format!("this type nests more than {} levels deep", limits::TYPE_DEPTH))
    }

    /// Reports a warning.
    pub fn advise(&mut self, diagnostic: Diagnostic) {
        let builtin = diagnostic.span.is_some_and(|span| self.is_builtin(span.file));
        if self.wants(Warnings::Default) && !builtin {
            self.warnings += 1;
            self.list.push(diagnostic);
        }
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) {
        self.advise(Diagnostic::warning(message).at(span));
    }

    /// A warning that only `-Wall` gives.
    pub fn remark(&mut self, span: Span, message: impl Into<String>) {
        if self.wants(Warnings::All) {
            self.warning(span, message);
        }
    }

    pub fn wants(&self, level: Warnings) -> bool {
        self.level >= level && self.warnings < limits::REPORTS
    }

    pub fn error_count(&self) -> usize {
        self.errors + self.repeats
    }

    /// Whether further errors go unseen, so that no time should be spent on wording them.
    pub fn is_full(&self) -> bool {
        self.errors > limits::REPORTS
    }

    /// Fails if the error count has grown past `count`.
    pub fn clean_since(&self, count: usize) -> Result<()> {
        if self.error_count() > count { Err(Reported) } else { Ok(()) }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Reporter { errors, repeats, warnings, .. } = *self;
        Checkpoint { length: self.list.len(), errors, repeats, warnings }
    }

    /// Forgets everything reported since the checkpoint.
    pub fn rewind(&mut self, to: Checkpoint) {
        self.list.truncate(to.length);
        (self.errors, self.repeats, self.warnings) = (to.errors, to.repeats, to.warnings);
    }

    pub fn mark_builtin(&mut self, file: FileId) {
        self.builtin.insert(file);
    }

    pub fn is_builtin(&self, file: FileId) -> bool {
        self.builtin.contains(&file)
    }

    /// Hands the reports over in the order of the source, whichever stage made them.
    pub fn finish(mut self, diagnostics: &mut Diagnostics) {
        // Files come as they were first faulted, so a header is before what its mistake broke.
        let mut ranks = FxHashMap::default();
        for span in self.list.iter().filter_map(|report| report.span) {
            let next = ranks.len();
            ranks.entry(span.file).or_insert(next);
        }
        self.list.sort_by_key(|report| {
            report.span.map_or((usize::MAX, 0), |span| (ranks[&span.file], span.start))
        });
        // A header included by two files is faulted once.
        self.list.dedup();
        self.list.into_iter().for_each(|report| diagnostics.push(report));
    }
}
