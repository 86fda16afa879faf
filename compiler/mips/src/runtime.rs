//! Reads the run-time routines' text, to learn what each needs and which registers it changes.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::code::{Reg, RegSet};
use crate::listing::LineKind;
use crate::output::Output;
use crate::target::Description;

/// One file of routines.
#[derive(Clone, Copy)]
pub(crate) struct File {
    pub code: &'static str,
    pub data: &'static str,
}

pub(crate) struct Runtime {
    files: Vec<File>,
    /// The file that defines each label.
    labels: FxHashMap<&'static str, usize>,
    /// For the routines of each file, once asked for.
    clobbers: Vec<OnceLock<RegSet>>,
}

/// The routine that all errors end in. It never returns, so what it changes is of no concern.
const FAIL: &str = "__fail";

impl Runtime {
    pub fn new(target: &Description, output: Output) -> Runtime {
        let texts = hirc_support::asm::COMMON.iter().chain(target.system).chain(output.routines());
        let (mut files, mut labels) = (vec![], FxHashMap::default());
        for text in texts {
            let defined = text.lines().filter(|line| line.starts_with("__"));
            labels.extend(defined.map(|line| (line.trim_end().trim_end_matches(':'), files.len())));
            let (code, data) = text.split_once(".data").unwrap_or((text, ""));
            files.push(File { code: code.trim_end(), data: data.trim_end() });
        }
        Runtime { clobbers: vec![OnceLock::new(); files.len()], files, labels }
    }

    pub fn defines(&self, label: &str) -> bool {
        self.labels.contains_key(label)
    }

    /// The files that some labels need, in a fixed order.
    pub fn needed<'a>(&self, roots: impl IntoIterator<Item = &'a str>) -> Vec<File> {
        self.closure(roots, |_| true)
    }

    fn closure<'a>(
        &self,
        roots: impl IntoIterator<Item = &'a str>,
        follow: impl Fn(&str) -> bool,
    ) -> Vec<File> {
        let mut needed = vec![false; self.files.len()];
        let mut work: Vec<&str> = roots.into_iter().collect();
        while let Some(label) = work.pop() {
            if let Some(&index) = self.labels.get(label).filter(|_| follow(label))
                && !std::mem::replace(&mut needed[index], true)
            {
                work.extend(words(self.files[index].code).filter(|word| word.starts_with("__")));
            }
        }
        self.files.iter().zip(needed).filter(|(_, needed)| *needed).map(|(file, _)| *file).collect()
    }

    /// The caller-saved registers that a routine, or any that it calls, so much as names.
    pub fn clobbers(&self, label: &str) -> RegSet {
        *self.clobbers[self.labels[label]].get_or_init(|| {
            let files = self.closure([label], |label| label != FAIL);
            let named = files.iter().flat_map(|file| words(file.code)).filter_map(Reg::named);
            named.collect::<RegSet>() & RegSet::CALLER_SAVED
        })
    }
}

/// The lines of some assembly, without comments.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split('#').next().unwrap_or_default().trim())
}

/// The lines of a routine's code or data. A label has a line to itself there.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (LineKind, &str)> {
    text.lines().zip(statements(text)).map(|(line, statement)| match statement {
        "" if line.trim().is_empty() => (LineKind::Blank, line),
        "" => (LineKind::Comment, line),
        _ if statement.starts_with('.') => (LineKind::Directive, line),
        _ if statement.ends_with(':') => (LineKind::Label, line),
        _ => (LineKind::Instruction, line),
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    statements(text).flat_map(|line| line.split([' ', ',', '(', ')', '+', ':']))
}

impl File {
    /// Whether its code names a label.
    pub fn uses(&self, label: &str) -> bool {
        words(self.code).any(|word| word == label)
    }

    /// The real instructions that SPIM makes of its code.
    pub fn instructions(&self) -> u32 {
        let size = |line: &str| {
            let (mnemonic, operands) = line.split_once(' ').unwrap_or((line, ""));
            let last = operands.rsplit(' ').next().unwrap_or_default();
            match mnemonic {
                "li" => {
                    let hex = last.strip_prefix("0x").map(|hex| u16::from_str_radix(hex, 16));
                    2 - u32::from(hex.unwrap_or_else(|| last.parse()).is_ok())
                }
                "la" | "lw" | "sw" | "sb" if last.starts_with("__") => {
                    2 + u32::from(last.contains('('))
                }
                _ => u32::from(!line.is_empty() && !line.ends_with(':')),
            }
        };
        statements(self.code).map(size).sum()
    }

    /// At least as many bytes as its data takes.
    pub fn data_size(&self) -> u32 {
        let size = |line: &str| match line.strip_prefix(".space") {
            Some(count) => count.trim().parse().unwrap_or(0),
            None => line.len() as u32,
        };
        statements(self.data).filter(|line| line.starts_with('.')).map(size).sum()
    }
}
