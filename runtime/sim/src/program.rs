//! An assembled program: its instructions, data and symbols, and the source line of each instruction.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::isa::{Inst, Op};
use crate::layout::{self, Layout, Page};
use crate::{Diagnostic, Dialect, Location, Rules, Source};

/// An assembled program. It never changes, so any number of machines may run it at once.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) text: Text,
    pub(crate) data: Data,
    /// The end of the static data in the user's segment.
    pub(crate) data_end: u32,
    /// Where `sbrk` starts.
    pub(crate) heap: u32,
    pub(crate) start: Start,
    pub(crate) dialect: Dialect,
    pub(crate) rules: Rules,
    /// Why each of these instructions, which the real simulators load, is a fault if it is run.
    pub(crate) traps: BTreeMap<u32, String>,
    /// Whether loads from the text segment are allowed.
    pub(crate) readable_text: bool,
    /// Sorted by address.
    pub(crate) symbols: Vec<Symbol>,
    /// The indices of the symbols that start functions, in order.
    pub(crate) functions: Vec<usize>,
    pub(crate) statements: Vec<crate::written::Statement>,
    pub(crate) sources: Vec<Source>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// How a program is entered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Start {
    pub address: u32,
    pub convention: Convention,
    /// The C library's `exit`, which gets the status when `main` returns, and flushes its buffers.
    pub exit: Option<u32>,
}

/// What the code at the entry point expects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Convention {
    /// It is just the first instruction, and has nowhere to return to.
    #[default]
    Bare,
    /// It is a hand-written `main`. Returning exits with status 0.
    Assembly,
    /// It is a C compiler's `main`. Its result is the status.
    C,
}

/// A label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The name.
    pub name: String,
    /// The address.
    pub address: u32,
    /// Whether `.globl` shares it with other files.
    pub global: bool,
    /// The index of the source that defines it.
    pub file: usize,
}

/// A word of a text segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub inst: Inst,
    /// Whether a branch or jump here has a delay slot.
    pub delayed: bool,
    pub location: Location,
}

/// The user's and the kernel's instructions. `None` is a gap that `.text ADDRESS` left.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub user: Vec<Option<Word>>,
    pub kernel: Vec<Option<Word>>,
    pub layout: &'static Layout,
}

impl Text {
    pub fn get(&self, address: u32) -> Option<&Word> {
        let words = if self.layout.is_kernel(address) { &self.kernel } else { &self.user };
        words.get(self.index(address))?.as_ref()
    }

    /// The place for a word at `address`, which must be aligned and inside a text segment.
    pub fn entry(&mut self, address: u32) -> &mut Option<Word> {
        let index = self.index(address);
        let words = if self.layout.is_kernel(address) { &mut self.kernel } else { &mut self.user };
        if words.len() <= index {
            words.resize(index + 1, None);
        }
        &mut words[index]
    }

    /// An unaligned address gives an index that is far out of range.
    fn index(&self, address: u32) -> usize {
        let Layout { text, kernel_text, .. } = self.layout;
        let base = if self.layout.is_kernel(address) { kernel_text.start } else { text.start };
        address.wrapping_sub(base).rotate_right(2) as usize
    }

    pub fn user_end(&self) -> u32 {
        self.layout.text.start + 4 * self.user.len() as u32
    }

    /// Every word with its address.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Word)> {
        let user = (self.layout.text.start..).step_by(4).zip(&self.user);
        let kernel = (self.layout.kernel_text.start..).step_by(4).zip(&self.kernel);
        user.chain(kernel).filter_map(|(address, word)| Some((address, word.as_ref()?)))
    }

    pub fn encoding(&self, address: u32) -> u32 {
        self.get(address).map_or(0, |word| word.inst.encode(address))
    }
}

/// The initial contents of memory. A page that is absent is all zeros.
#[derive(Clone, Debug, Default)]
pub(crate) struct Data {
    pub pages: BTreeMap<usize, Box<Page>>,
}

impl Data {
    pub fn write(&mut self, mut address: u32, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (page, offset) = layout::split(address);
            let (now, later) = bytes.split_at(bytes.len().min(layout::PAGE_SIZE - offset));
            self.pages.entry(page).or_insert_with(layout::zeroed_page)[offset..][..now.len()]
                .copy_from_slice(now);
            (address, bytes) = (address + now.len() as u32, later);
        }
    }

    pub fn byte(&self, address: u32) -> u8 {
        let (page, offset) = layout::split(address);
        self.pages.get(&page).map_or(0, |page| page[offset])
    }
}

/// A part of the program's memory image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// The user's instructions.
    Text,
    /// The user's static data.
    Data,
}

/// The initial contents of a segment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The address of the first word.
    pub address: u32,
    /// The contents.
    pub words: Vec<u32>,
}

impl Image {
    /// Eight hexadecimal digits on each line, as MARS's `HexText` dump has them.
    pub fn hex(&self) -> String {
        let mut text = String::with_capacity(self.words.len() * 9);
        for word in &self.words {
            _ = writeln!(text, "{word:08x}");
        }
        text
    }

    /// The little-endian bytes, as MARS's `Binary` dump has them.
    pub fn bytes(&self) -> Vec<u8> {
        self.words.iter().flat_map(|word| word.to_le_bytes()).collect()
    }
}

impl Program {
    /// What the assembler warned of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The texts that [`Location::file`] indexes.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The address of the first instruction to run.
    pub fn entry(&self) -> u32 {
        self.start.address
    }

    /// The line that the instruction at `pc` came from. For a macro it is the line of the call.
    pub fn location(&self, pc: u32) -> Option<Location> {
        self.text.get(pc).map(|word| word.location)
    }

    /// The address and line of every instruction, in order of address.
    pub fn locations(&self) -> impl Iterator<Item = (u32, Location)> {
        self.text.iter().map(|(address, word)| (address, word.location))
    }

    /// Every label, in order of address.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The address of the label `name`: the global one, or else that of the first file to have one.
    pub fn address_of(&self, name: &str) -> Option<u32> {
        let named = self.symbols.iter().filter(|symbol| symbol.name == name);
        named.min_by_key(|symbol| (!symbol.global, symbol.file)).map(|symbol| symbol.address)
    }

    /// The function that holds `pc`. A label starts a function if it is the entry point, is called, is
    /// global, is declared with `.ent`, or has its address loaded and follows a return.
    pub fn function_at(&self, pc: u32) -> Option<&Symbol> {
        self.text.get(pc)?;
        let after = self.functions.partition_point(|&index| self.symbols[index].address <= pc);
        Some(&self.symbols[self.functions[after.checked_sub(1)?]])
    }

    /// The first label that stands at exactly `address`, preferring one that starts a function.
    pub fn label_at(&self, address: u32) -> Option<&Symbol> {
        let first =
            self.symbols.get(self.symbols.partition_point(|symbol| symbol.address < address));
        [self.function_at(address), first]
            .into_iter()
            .flatten()
            .find(|symbol| symbol.address == address)
    }

    /// The real instruction at `pc`, as assembly.
    pub fn disassemble(&self, pc: u32) -> Option<String> {
        let label = |target| {
            self.label_at(target).map_or_else(|| format!("{target:#010x}"), |at| at.name.clone())
        };
        self.text.get(pc).map(|word| word.inst.to_text(label))
    }

    /// The machine code of the instruction at `pc`.
    #[doc(hidden)]
    pub fn encoding(&self, pc: u32) -> u32 {
        self.text.encoding(pc)
    }

    /// The initial contents of a segment. Data starts at `0x10010000`, unless something was put below that,
    /// and is padded to a multiple of 4 KiB, as in MARS's dump.
    pub fn image(&self, segment: Segment) -> Image {
        let layout = self.layout();
        let small_data = layout.small_data.start;
        let has_small_data =
            !layout.is_compact() && self.data.pages.contains_key(&layout::split(small_data).0);
        let data_end = self.data_end.next_multiple_of(4096);
        let range = match segment {
            Segment::Text => layout.text.start..self.text.user_end(),
            Segment::Data if has_small_data => small_data..data_end,
            Segment::Data => layout.data..data_end,
        };
        let word = |address: u32| match segment {
            Segment::Text => self.text.encoding(address),
            Segment::Data => {
                u32::from_le_bytes([0, 1, 2, 3].map(|byte| self.data.byte(address + byte)))
            }
        };
        Image { address: range.start, words: range.step_by(4).map(word).collect() }
    }

    pub(crate) fn layout(&self) -> &'static Layout {
        self.text.layout
    }

    /// Whether the program is held to what the real simulator of `dialect` does.
    pub(crate) fn is_strict(&self, dialect: Dialect) -> bool {
        self.rules.strict && self.dialect == dialect
    }

    /// The address of the call that returns to `address`.
    pub(crate) fn call_before(&self, address: u32) -> u32 {
        let early = address.wrapping_sub(8);
        let delayed = self.text.get(early).is_some_and(|word| word.delayed && word.inst.op.links());
        if delayed { early } else { address.wrapping_sub(4) }
    }

    pub(crate) fn op_at(&self, pc: u32) -> Option<Op> {
        self.text.get(pc).map(|word| word.inst.op)
    }
}
