//! The sections that a program is assembled into, and the next free address of each.

use std::ops::Range;

use super::lexer::Span;
use super::{Assembler, Parsed, Problem};
use crate::isa::Inst;
use crate::layout::{self, Layout};
use crate::program::{Data, Text, Word};

/// The most pages of initialised data: 256 MiB. `.space` does not count.
const MAX_DATA_PAGES: usize = (256 << 20) / layout::PAGE_SIZE;
/// Each word of it has to be decoded, in case it is run.
const MAX_DATA_IN_TEXT: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    #[default]
    Text,
    KernelText,
    Data,
    /// What `$gp` reaches.
    SmallData,
    KernelData,
    /// Debugging information and notes, which are read and dropped.
    Discarded,
}

impl Section {
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::KernelText)
    }

    /// The addresses that the section may use.
    pub fn bounds(self, layout: &Layout) -> Range<u32> {
        match self {
            Self::Text => layout.text.clone(),
            Self::KernelText => layout.kernel_text.clone(),
            Self::Data => layout.data_room.clone(),
            Self::SmallData => layout.small_data.clone(),
            Self::KernelData => layout.kernel_data.clone(),
            Self::Discarded => 0..0,
        }
    }
}

#[derive(Default)]
pub struct Segments {
    pub text: Text,
    pub data: Data,
    pub data_end: u32,
    /// How many bytes data directives have put among the instructions.
    pub data_in_text: usize,
    pub section: Section,
    /// The section that `.previous` goes back to.
    pub previous: Section,
    /// Whether `.half`, `.word` and the like align themselves. `.align 0` turns it off.
    pub self_aligning: bool,
    /// The next address of each section.
    next: [u32; 6],
}

impl Segments {
    pub fn new(layout: &'static Layout) -> Self {
        Self {
            text: Text { layout, ..Text::default() },
            data: Data::default(),
            data_end: layout.data,
            data_in_text: 0,
            section: Section::Text,
            previous: Section::Text,
            self_aligning: true,
            next: [
                layout.text.start,
                layout.kernel_text.start,
                layout.data,
                layout.small_data.start,
                layout.kernel_data.start,
                0,
            ],
        }
    }

    pub fn layout(&self) -> &'static Layout {
        self.text.layout
    }
    pub fn here(&self) -> u32 {
        self.next[self.section as usize]
    }

    pub fn switch(&mut self, section: Section) {
        self.previous = std::mem::replace(&mut self.section, section);
        self.self_aligning = true;
    }

    pub fn move_to(&mut self, address: u32) {
        self.next[self.section as usize] = address;
    }

    /// Takes `size` bytes of `section`, at a multiple of `alignment`, and returns their address.
    pub fn reserve(
        &mut self,
        section: Section,
        size: u64,
        alignment: u32,
        span: Span,
    ) -> Parsed<u32> {
        let bounds = section.bounds(self.layout());
        let start = u64::from(self.next[section as usize]).next_multiple_of(alignment.into());
        if start + size > bounds.end.into() {
            let message = format!("this does not fit: the segment ends at {:#010x}", bounds.end);
            let problem = Problem::new(span, message);
            return Err(if *self.layout() == layout::SPIM {
                problem.help(super::spim::SIZES)
            } else {
                problem
            });
        }
        let end = (start + size) as u32;
        self.next[section as usize] = end;
        if section == Section::Data {
            self.data_end = self.data_end.max(end);
        }
        Ok(start as u32)
    }

    /// Overwrites bytes that were reserved and filled before.
    pub fn patch(&mut self, address: u32, bytes: &[u8]) {
        if self.text.get(address & !3).is_none() {
            return self.data.write(address, bytes);
        }
        for (address, &byte) in (address..).zip(bytes) {
            let mut encoding = self.text.encoding(address & !3).to_le_bytes();
            encoding[address as usize % 4] = byte;
            if let Some(word) = self.text.entry(address & !3) {
                word.inst = Inst::decode(u32::from_le_bytes(encoding), address & !3);
            }
        }
    }
}

impl Assembler<'_> {
    /// Goes on at a multiple of `alignment`. Labels that have nothing after them yet come along.
    pub(super) fn align(&mut self, alignment: u32, span: Span) -> Parsed<()> {
        let old = self.segments.here();
        if old.is_multiple_of(alignment) {
            return Ok(());
        }
        let new = self.segments.reserve(self.segments.section, 0, alignment, span)?;
        self.symbols.move_fresh(old, new);
        self.fill_text(old..new, span)
    }

    /// Takes `size` zeroed bytes of the current section and returns their address.
    pub(super) fn space(&mut self, size: u64, span: Span) -> Parsed<u32> {
        self.symbols.settle();
        let start = self.segments.reserve(self.segments.section, size, 1, span)?;
        self.fill_text(start..self.segments.here(), span)?;
        Ok(start)
    }

    /// Appends data to the current section and returns its address.
    pub(super) fn append(&mut self, bytes: &[u8], span: Span) -> Parsed<u32> {
        let start = self.space(bytes.len() as u64, span)?;
        if self.segments.section.is_text() {
            self.segments.data_in_text += bytes.len();
            if self.segments.data_in_text > MAX_DATA_IN_TEXT {
                return Err(Problem::new(span, "the text segments may hold 1 MiB of data at most"));
            }
        }
        self.segments.patch(start, bytes);
        if self.segments.data.pages.len() > MAX_DATA_PAGES {
            self.report.give_up(Problem::new(
                span,
                "a program may have 256 MiB of initialised data at most",
            ));
        }
        Ok(start)
    }

    /// In a text section, makes a `nop` of each word that starts in `range`.
    fn fill_text(&mut self, range: Range<u32>, span: Span) -> Parsed<()> {
        if !self.segments.section.is_text() {
            return Ok(());
        }
        let location = self.unit.call.unwrap_or(span).location();
        let delayed = self.has_delay_slots();
        for address in (range.start.next_multiple_of(4)..range.end).step_by(4) {
            if self
                .segments
                .text
                .entry(address)
                .replace(Word { inst: Inst::NOP, delayed, location })
                .is_some()
            {
                return Err(Problem::new(
                    span,
                    format!("there is already an instruction at {address:#010x}"),
                ));
            }
        }
        Ok(())
    }
}
