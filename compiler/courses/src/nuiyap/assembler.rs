//! The model assembler. It takes words from NUIYAP or from a listing, and keeps their text too.

use std::fmt::{Display, Write};

use cranelift_entity::entity_impl;
use hirc_source::{Diagnostic, Span};

use super::code::{Image, OPS, ORIGIN, Op, Word};
use crate::shared::Result;
use crate::shared::lexer::is_word_char;
use crate::shared::names::Names;
use crate::shared::program::Input;

/// The label that the assembler puts after the program.
pub const PROGRAM_SIZE: &str = "PROGRAM_SIZE";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelId(u32);
entity_impl!(LabelId);

pub struct Assembler<'a, 'b> {
    pub input: &'b mut Input<'a>,
    /// What the next words stand for.
    pub span: Span,
    /// The address of each label.
    pub labels: Names<LabelId, i32>,
    words: Vec<Word>,
    /// The words that wait for a label's address.
    uses: Vec<(usize, LabelId)>,
    memory: i32,
    text: String,
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| is_word_char(c) || c == '-')
}

impl<'a, 'b> Assembler<'a, 'b> {
    pub fn new(input: &'b mut Input<'a>) -> Result<Self> {
        let (span, memory) = (Span::new(input.file, 0, 0), input.options.memory()? as i32);
        let (words, uses, text) = Default::default();
        Ok(Assembler { input, span, labels: Names::new("label"), words, uses, memory, text })
    }

    fn address(&self) -> i32 {
        ORIGIN + self.words.len() as i32
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.span)
    }

    fn print(&mut self, token: impl Display) {
        let gap = if self.text.is_empty() || self.text.ends_with('\n') { "" } else { " " };
        write!(self.text, "{gap}{token}").expect("a string takes any text");
    }

    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    pub fn blank_line(&mut self) {
        self.end_line();
        self.text.push('\n');
    }

    /// Fails unless so many more words fit the memory.
    pub fn reserve(&self, words: usize) -> Result<()> {
        if i64::from(self.address()) + words as i64 > self.memory.into() {
            let message = format!("the program does not fit a memory of {} words", self.memory);
            return Err(self.error(message).help("`--memory` sets the size"));
        }
        Ok(())
    }

    fn word(&mut self, value: i32, named: bool, text: impl Display) {
        self.words.push(Word { value, named, loc: self.input.sources.loc(self.span) });
        self.print(text);
    }

    /// A word with this value, which is an instruction if it is negative.
    pub fn number(&mut self, value: i32) {
        self.word(value, false, value);
    }

    pub fn ops(&mut self, ops: &[Op]) {
        ops.iter().for_each(|op| self.word(op.code(), true, op.mnemonic()));
    }

    /// A word with a label's address.
    pub fn mention(&mut self, label: &str) {
        self.uses.push((self.words.len(), self.labels.mention(label, self.span)));
        self.word(0, false, label);
    }

    pub fn define(&mut self, label: &str) -> Result<()> {
        if Op::named(label).is_some() || label == PROGRAM_SIZE {
            return Err(self.error(format!("`{label}` is built in, and cannot be a label")));
        }
        self.labels.define(label, self.span, self.address())?;
        self.print(format_args!(":{label}"));
        Ok(())
    }

    /// Defines a label on a line of its own.
    pub fn label_line(&mut self, label: &str) -> Result<()> {
        self.end_line();
        self.define(label)?;
        self.end_line();
        Ok(())
    }

    /// Assembles any token but a number.
    pub fn symbol(&mut self, text: &str) -> Result<()> {
        match (Op::named(text), text.strip_prefix(':')) {
            (Some(op), _) => self.word(op.code(), true, text),
            (_, Some(label)) if is_name(label) => self.define(label)?,
            _ if is_name(text) => self.mention(text),
            _ => {
                let message = "expected a number, an instruction, a label or `:label`";
                return Err(self.error(format!("{message}, found `{}`", text.escape_debug())));
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Image> {
        if self.words.is_empty() {
            return Err(self.error("the program has no instructions".to_string()));
        }
        self.reserve(0)?;
        self.end_line();
        self.labels.define(PROGRAM_SIZE, self.span, self.address())?;
        let Assembler { input, labels, mut words, uses, memory, text, .. } = self;
        let mnemonics: Vec<_> = OPS.iter().map(|&(name, _)| name).collect();
        labels.undefined(&mnemonics).into_iter().for_each(|error| input.diagnostics.push(error));
        for (index, label) in uses {
            words[index].value = labels.get(label).copied().unwrap_or(0);
        }
        let labels = labels.ids().filter_map(|label| labels.get(label).copied()).collect();
        Ok(Image { words, labels, memory, text })
    }
}
