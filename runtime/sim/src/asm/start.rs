//! Where a run starts. MARS starts at the first instruction and SPIM at `main`, so where those differ, the
//! code above `main` has to tell which its author used.

use super::flow::{self, Route};
use super::lexer::Span;
use super::link::Uses;
use super::symbols::Meaning;
use super::{Assembler, Flavor, Parsed, Problem};
use crate::isa::Op;
use crate::program::{Convention, Start};
use crate::{Dialect, Location};

/// A label of an instruction.
#[derive(Clone, Copy)]
struct Label {
    unit: usize,
    address: u32,
    is_global: bool,
    span: Span,
}

impl Assembler<'_> {
    /// The label `name`: the global one, or else the first.
    fn find_label(&self, name: &str) -> Option<Label> {
        let name = self.names.find(name)?;
        let global = self.symbols.globals.get(&name).copied();
        global.into_iter().chain(0..self.flavors.len()).find_map(|unit| {
            let address = self.symbols.local(unit, name)?.number as u32;
            // SPIM calls `main` wherever it is.
            if !self.rules.strict {
                self.segments.text.get(address)?;
            }
            let span = self.symbols.definitions[&(unit, name)].span;
            Some(Label { unit, address, is_global: global == Some(unit), span })
        })
    }

    pub(super) fn start(&mut self, uses: &mut Uses) -> Parsed<Start> {
        let (layout, nowhere) = (self.segments.layout(), Span { line: 1, ..Span::default() });
        let first = self.segments.text.iter().next().map(|(address, _)| address);
        let first = first.filter(|&address| !layout.is_kernel(address));
        let name = self.options.entry.unwrap_or("main");
        let Some(main) = self.find_label(name) else {
            self.check_skipped(first)?;
            if let Some(entry) = self.options.entry {
                uses.undefined.insert((0, self.names.intern(entry)));
                let message = format!("there is no instruction labelled `{entry}` to start at");
                return Err(Problem::new(nowhere, message));
            } else if self.rules.strict && !self.report.has_errors() {
                let problem = Problem::new(nowhere, "SPIM starts at `main`, and there is none");
                return Err(problem.help("write `main:` before the first instruction to run"));
            }
            let address = match self.find_label("__start") {
                Some(label) => self.warn_of_start("__start", label, first, label.address),
                None => first.unwrap_or(layout.text.start),
            };
            return Ok(Start { address, convention: Convention::Bare, exit: None });
        };
        let is_c = self.flavors[main.unit] == Flavor::Gnu;
        let is_settled = is_c || self.options.entry.is_some() || self.rules.strict;
        let mut address = main.address;
        if !is_settled {
            let may_be_for_mars = self.options.dialect == Dialect::Mars && !main.is_global;
            let top =
                first.filter(|&first| may_be_for_mars && self.is_set_up(first, address, uses));
            address = self.warn_of_start(name, main, first, top.unwrap_or(address));
        }
        // In a hand-written file, `exit` is just a popular label.
        let is_visible = self
            .names
            .find("exit")
            .and_then(|exit| self.symbols.provider(main.unit, exit))
            .is_some();
        let exit =
            self.find_label("exit").filter(|exit| is_visible && (is_c || exit.unit != main.unit));
        let exit = exit.filter(|_| !self.rules.strict).map(|exit| exit.address);
        let convention = if is_c { Convention::C } else { Convention::Assembly };
        Ok(Start { address, convention, exit })
    }

    /// A missing `.text` is an error when it has cost the program its `main`, or all its code.
    fn check_skipped(&self, first: Option<u32>) -> Parsed<()> {
        let main = self.names.find("main");
        let is_lost = first.is_none() || self.symbols.order.iter().any(|key| Some(key.1) == main);
        match self.skipped.filter(|_| is_lost) {
            Some(span) => Err(Problem::new(span, "the program's code is in a data segment")
                .help("put `.text` before it")),
            None => Ok(()),
        }
    }

    /// Whether the code at `first` is there to run before `main`, and is no helper for `main` to use.
    fn is_set_up(&self, first: u32, main: u32, uses: &Uses) -> bool {
        let text = &self.segments.text;
        if first == main || uses.called.contains(&first) || self.segments.data_in_text > 0 {
            return false;
        }
        let local = flow::reached(text, first, Route::Local);
        let mut from_main = text.iter().skip_while(|&(address, _)| address < main);
        if from_main.any(|(_, word)| flow::target(word.inst) == Some(first)) {
            // Either a game that starts again, or a part of `main` that jumps back to it.
            return local.contains(&(main - 4)) && flow::falls_through(text, main - 4);
        }
        let mut meanings = self.symbols.definitions.values().map(|definition| &definition.meaning);
        let has_label =
            meanings.any(|meaning| matches!(*meaning, Meaning::Label(at) if at == first));
        let returns =
            local.iter().any(|&pc| text.get(pc).is_some_and(|word| word.inst.op == Op::Jr));
        !has_label && !returns || flow::reached(text, first, Route::Possible).contains(&main)
    }

    /// Gives back `chosen`, after a warning if MARS and SPIM would start in different places.
    fn warn_of_start(&mut self, name: &str, label: Label, first: Option<u32>, chosen: u32) -> u32 {
        let text = &self.segments.text;
        let Some((first, word)) = first.and_then(|first| Some((first, text.get(first)?))) else {
            return chosen;
        };
        let jumps_there =
            flow::target(word.inst) == Some(label.address) && !flow::falls_through(text, first);
        if first == label.address
            || jumps_there
            || !self.rules.for_running
            || self.rules.has_listing
        {
            return chosen;
        }
        let Location { file, line } = word.location;
        let top = format!("{}:{line}", self.sources[file].name);
        let problem = if chosen == first {
            let message =
                format!("the run starts at {top}, as in MARS; SPIM would start at `{name}`");
            Problem::new(label.span, message)
                .help(format!("move `{name}:` above the first instruction"))
        } else {
            let message =
                format!("the run starts at `{name}`, as in SPIM; MARS would start at {top}");
            Problem::new(label.span, message)
                .help(format!("put `{name}` first, or `j {name}` at the top"))
        };
        self.report.warn(problem);
        chosen
    }
}
