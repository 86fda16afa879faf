//! Prints the data, in only the directives and escapes that SPIM and MARS read alike.

use std::collections::BTreeMap;
use std::ops::Range;

use hirc_source::Diagnostic;
use hirc_ssa::{DataItem, Layout, Module, StringId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::function::Table;
use super::page::INDENT;

use crate::code::Name;
use crate::listing::LineKind;
use crate::names::{DATA_END, FILES};
use crate::runtime::{self, File};
use crate::{addresses, limits};

/// For each object, the offsets that other data points at, with a label for each. The simulators do not
/// take `.word x+4`.
type InnerLabels = FxHashMap<Symbol, BTreeMap<u32, String>>;

const NUMBERS_PER_LINE: usize = 12;
const CHARACTERS_PER_LINE: usize = 64;

/// The strings that code or data names, in order.
pub(super) fn strings_used(module: &Module, named: &FxHashSet<Name>) -> Vec<StringId> {
    let in_data =
        module.layout.blocks.iter().flat_map(|&(id, _)| Module::addresses_in(&module.data[id]));
    let in_data: FxHashSet<Symbol> = in_data.collect();
    let used = |symbol: Symbol| named.contains(&Name::Symbol(symbol)) || in_data.contains(&symbol);
    module.strings.keys().filter(|&id| used(Symbol::String(id))).collect()
}

/// The start of a string, for a comment.
pub(super) fn preview(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(48)]);
    let more = if bytes.len() > 48 { "..." } else { "" };
    format!("\"{}\"{more}", text.replace('\n', "\\n").replace('\t', "\\t"))
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\t' | b' '..=b'~') && byte != b'\\'
}

impl Emitter<'_> {
    /// Returns the number of bytes up to the last that is not zero, and the number of all.
    pub(super) fn data(
        &mut self,
        strings: &[StringId],
        runtime: &[File],
        mark_end: bool,
    ) -> (u64, u64) {
        let module = self.unit.module;
        let has_runtime_data = runtime.iter().any(|file| !file.data.is_empty());
        if strings.is_empty()
            && self.tables.is_empty()
            && module.layout.blocks.is_empty()
            && !has_runtime_data
            && !mark_end
        {
            return (0, 0);
        }
        self.page.blank();
        self.page.directive(".data", "");
        let inner = self.inner_labels();
        module.entry.is_none().then(|| self.refuse_addresses());
        let mut before = self.runtime_data(runtime);
        let (near, far): (Vec<Table>, Vec<Table>) =
            std::mem::take(&mut self.tables).into_iter().partition(|table| table.near.is_some());
        for table in far {
            self.page.directive(".align", "2");
            before += u64::from(self.table(&table)) + 3;
        }
        for &id in strings {
            let text = [&module.strings[id][..], &[0]].concat();
            before += text.len() as u64;
            self.object(Symbol::String(id), &[DataItem::Bytes(text)], &inner);
            self.separate(Symbol::String(id), module.strings[id].len() as u32 + 1, &inner);
        }
        before += self.pool(near);
        let (initialised, all) = self.blocks(&inner);
        if mark_end {
            if let Some(&(id, _)) = module.layout.blocks.last() {
                self.separate(Symbol::Data(id), module.data[id].size, &inner);
            }
            self.page.directive(".align", "3");
            self.page.label(DATA_END);
        }
        (before + 7 + initialised, before + 7 + all)
    }

    /// Returns its size.
    fn table(&mut self, table: &Table) -> u32 {
        self.page.label(&table.label);
        table.entries.chunks(4).for_each(|line| self.page.directive(".word", &line.join(", ")));
        4 * table.entries.len() as u32
    }

    /// Prints the tables and constants of the pool, each in its place. Returns its size.
    fn pool(&mut self, mut tables: Vec<Table>) -> u64 {
        let mut literals: Vec<_> = self.unit.pool.literals.iter().collect();
        literals.sort_by_key(|&(_, distance)| distance);
        for (number, (real, &distance)) in literals.into_iter().enumerate() {
            let entries = [0, 32].map(|shift| ((real.bits() >> shift) as i32).to_string()).into();
            let label = self.unique(format!("real{number}"));
            tables.push(Table { label, entries, near: Some(distance) });
        }
        tables.sort_by_key(|table| table.near);
        let end = self.unit.pool.end;
        let back = |table: &Table| table.near.map_or(0, |near| end.abs_diff(near.into()));
        // No padding may come between the pool and the blocks.
        let align = self.widest_alignment().unwrap_or(0).max(8);
        let Some(size) = tables.first().map(|first| back(first).next_multiple_of(align)) else {
            return 0;
        };
        self.align(align);
        let mut left = size;
        for table in &tables {
            self.zeros(left - back(table));
            left = back(table) - self.table(table);
        }
        self.zeros(left);
        u64::from(size) + 7
    }

    /// Keeps a label at the very end of an object from being carried away by an alignment after it.
    fn separate(&mut self, symbol: Symbol, size: u32, inner: &InnerLabels) {
        if inner.get(&symbol).is_some_and(|labels| labels.contains_key(&size)) {
            self.page.directive(".space", "1");
        }
    }

    fn runtime_data(&mut self, runtime: &[File]) -> u64 {
        let mut size = 0;
        for file in runtime {
            let lines = runtime::lines(file.data).filter(|&(kind, _)| kind != LineKind::Blank);
            lines.for_each(|(kind, line)| self.page.line(kind, line));
            size += u64::from(file.data_size());
        }
        if runtime.iter().any(|file| file.uses(FILES)) {
            let labels: Vec<String> = (0..self.unit.files.len())
                .map(|n| self.unique(format!("{FILES}.name{n}")))
                .collect();
            for (label, &file) in labels.iter().zip(&self.unit.files) {
                let name = [self.unit.sources.file(file).name().as_bytes(), b":\0"].concat();
                self.page.label(label);
                self.bytes(&name);
                size += name.len() as u64 + 4;
            }
            self.page.directive(".align", "2");
            self.page.label(FILES);
            self.page.directive(
                ".word",
                &if labels.is_empty() { "0".into() } else { labels.join(", ") },
            );
        }
        size
    }

    fn inner_labels(&mut self) -> InnerLabels {
        let mut inner = InnerLabels::default();
        for address in addresses::inner(self.unit).into_iter().filter(|it| it.has_label) {
            let (symbol, offset) = (address.symbol, address.offset);
            let name = format!("{}.{offset}", self.names.symbol(symbol));
            inner
                .entry(symbol)
                .or_default()
                .entry(offset as u32)
                .or_insert_with(|| self.unique(name));
        }
        inner
    }

    /// Without an entry function, no code can fill in an address that has no label.
    fn refuse_addresses(&mut self) {
        let module = self.unit.module;
        for address in addresses::inner(self.unit).into_iter().filter(|it| !it.has_label) {
            let (data, name) = (&module.data[address.holder], self.names.symbol(address.symbol));
            let message = format!(
                "`{}` starts as the address `{name}{:+}`, which SPIM and MARS cannot put in data",
                data.name, address.offset
            );
            let error = Diagnostic::error(message).help("assign the address in a function instead");
            self.errors.push(Diagnostic { span: self.unit.sources.line_span(data.loc), ..error });
        }
    }

    /// Prints the blocks of the layout. Returns where the last initialised byte ends, and the last of all.
    fn blocks(&mut self, inner: &InnerLabels) -> (u64, u64) {
        let module = self.unit.module;
        let widest = self.widest_alignment();
        widest.into_iter().for_each(|align| self.align(align.max(4)));
        let (mut initialised, mut end) = (0, 0);
        let mut zeroed_section = self.unit.target.zeroed_section;
        for &(id, offset) in &module.layout.blocks {
            let data = &module.data[id];
            let zeroed = Layout::is_zeroed(data);
            let late = limits::length_is_stored_late(module, id, offset);
            let length_here = data.array && !late;
            let mut gap = offset - end - if length_here { 4 } else { 0 };
            if let Some(section) =
                zeroed_section.take_if(|_| zeroed && data.size > Layout::HUGE && !length_here)
            {
                self.page.directive(section, "");
                // The blocks that follow must lie at the same distance from a multiple of any alignment.
                let align = widest.unwrap_or(0).max(8);
                self.align(align);
                gap = align + offset % align;
            }
            self.page.loc = data.loc;
            self.zeros(gap);
            if length_here {
                self.page.text.push_str(&format!("{INDENT}.word   {}", data.size / 4));
                self.page.remark(LineKind::Directive, "the length of the array");
            }
            let mut items = if zeroed && data.size != 4 { vec![] } else { data.items.clone() };
            if items.is_empty() && data.size == 4 && data.align == 4 {
                items.push(DataItem::Word(0));
            }
            let given: u32 = items.iter().map(DataItem::size).sum();
            items.push(DataItem::Zeros(data.size - given));
            self.object(Symbol::Data(id), &items, inner);
            end = offset.saturating_add(data.size);
            if given > 0 || length_here {
                initialised = u64::from(offset + given);
            }
        }
        self.page.loc = Default::default();
        (initialised, end.into())
    }

    /// Prints an object's label and contents, with the labels inside it.
    fn object(&mut self, symbol: Symbol, items: &[DataItem], inner: &InnerLabels) {
        self.page.label(self.names.symbol(symbol));
        let mut cuts = inner.get(&symbol).into_iter().flatten().peekable();
        let (mut run, mut start) = (vec![], 0);
        for item in items {
            let (end, mut done) = (start + item.size(), 0);
            while let Some((&cut, label)) = cuts.next_if(|&(&cut, _)| cut <= end) {
                run.push(part(item, done..cut - start));
                done = cut - start;
                self.items(&std::mem::take(&mut run), inner);
                self.page.label(label);
            }
            run.extend((done == 0 || done < item.size()).then(|| part(item, done..item.size())));
            start = end;
        }
        self.items(&run, inner);
    }

    fn items(&mut self, items: &[DataItem], inner: &InnerLabels) {
        let directive = |item: &DataItem| match item {
            DataItem::Half(_) => Some(".half"),
            DataItem::Word(_) | DataItem::Address(..) => Some(".word"),
            _ => None,
        };
        for run in items.chunk_by(|a, b| directive(a).is_some() && directive(a) == directive(b)) {
            match (&run[0], directive(&run[0])) {
                (DataItem::Bytes(bytes), _) => self.bytes(bytes),
                (item, None) => self.zeros(item.size()),
                (_, Some(name)) => {
                    let numbers: Vec<String> =
                        run.iter().map(|item| self.number(item, inner)).collect();
                    numbers
                        .chunks(NUMBERS_PER_LINE)
                        .for_each(|line| self.page.directive(name, &line.join(", ")));
                }
            }
        }
    }

    fn number(&self, item: &DataItem, inner: &InnerLabels) -> String {
        match *item {
            DataItem::Half(n) => n.to_string(),
            DataItem::Word(n) => n.to_string(),
            DataItem::Address(symbol, offset) => {
                let label = inner.get(&symbol).and_then(|labels| labels.get(&(offset as u32)));
                // The entry function fills this one in.
                let is_late = self.unit.target.simulated && offset != 0;
                label.cloned().or(is_late.then(|| "0".into())).unwrap_or_else(|| {
                    let mut text = String::new();
                    self.names.write(&mut text, Name::Symbol(symbol), offset);
                    text
                })
            }
            _ => unreachable!("only numbers are gathered into runs"),
        }
    }

    fn widest_alignment(&self) -> Option<u32> {
        let module = self.unit.module;
        module.layout.blocks.iter().map(|&(id, _)| module.data[id].align).max()
    }

    fn align(&mut self, bytes: u32) {
        self.page.directive(".align", &bytes.ilog2().to_string());
    }

    fn zeros(&mut self, count: u32) {
        if count > 0 {
            self.page.directive(".space", &count.to_string());
        }
    }

    /// Prints text as text where its bytes allow, and the rest as numbers, signed to keep MARS quiet.
    fn bytes(&mut self, bytes: &[u8]) {
        let (text, terminated) =
            bytes.strip_suffix(&[0]).map_or((bytes, false), |text| (text, true));
        if !text.iter().all(|&byte| is_plain(byte)) || text.is_empty() {
            if std::str::from_utf8(text).is_ok_and(|text| !text.is_empty() && !text.contains('\0'))
            {
                self.page.comment(INDENT, &preview(text));
            }
            let numbers: Vec<String> = bytes.iter().map(|&byte| (byte as i8).to_string()).collect();
            numbers
                .chunks(NUMBERS_PER_LINE)
                .for_each(|line| self.page.directive(".byte", &line.join(", ")));
            return;
        }
        let mut lines = text.chunks(CHARACTERS_PER_LINE).peekable();
        while let Some(line) = lines.next() {
            let escaped = String::from_utf8_lossy(line)
                .replace('"', "\\\"")
                .replace('\n', "\\n")
                .replace('\t', "\\t");
            let directive = if terminated && lines.peek().is_none() { ".asciiz" } else { ".ascii" };
            self.page.directive(directive, &format!("\"{escaped}\""));
        }
    }
}

/// Some of an item's bytes.
fn part(item: &DataItem, range: Range<u32>) -> DataItem {
    let cut =
        |bytes: &[u8]| DataItem::Bytes(bytes[range.start as usize..range.end as usize].into());
    match item {
        _ if range == (0..item.size()) => item.clone(),
        DataItem::Zeros(_) => DataItem::Zeros(range.end - range.start),
        DataItem::Bytes(bytes) => cut(bytes),
        DataItem::Half(n) => cut(&n.to_le_bytes()),
        DataItem::Word(n) => cut(&n.to_le_bytes()),
        DataItem::Address(..) => unreachable!("no label is put inside an address"),
    }
}
