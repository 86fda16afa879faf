//! Prints the listing: the user's functions, the library, the run-time routines, and then the data.

mod data;
mod function;
mod header;

mod page;

use hirc_hir::Var;
use hirc_ssa::Symbol;
use rustc_hash::FxHashSet;

use crate::code::Name;
use crate::limits::{self, Sizes};
use crate::names::{DATA_END, Labeller, Names};
use crate::runtime::{self, File};

use crate::listing::{Holder, Home, Listing, Place};
use crate::unit::Unit;
use function::{Printed, Table};

use page::Page;

pub(crate) use function::function;

/// Writes one function, or all the rest.
struct Emitter<'a> {
    unit: &'a Unit<'a>,
    names: &'a Names,
    labeller: Labeller,
    page: Page,
    tables: Vec<Table>,
    errors: Vec<hirc_source::Diagnostic>,
}

pub(crate) fn program(unit: &Unit, mut functions: Vec<Printed>, library: &str) -> Listing {
    functions.sort_by_key(|f| (!unit.is_entry(f.map.id), f.map.library, f.map.id));
    let named: FxHashSet<Name> = functions.iter().flat_map(|f| &f.named).copied().collect();
    let routine = |&name: &Name| if let Name::Runtime(label) = name { Some(label) } else { None };
    let runtime = unit.runtime.needed(named.iter().filter_map(routine));
    let sizes =
        functions.iter().map(|f| f.instructions).chain(runtime.iter().map(File::instructions));
    let instructions = sizes.sum();

    let mut this = Emitter::new(unit);
    this.opening(&functions);
    this.page.text.reserve(functions.iter().map(|f| f.page.text.len()).sum::<usize>() + (16 << 10));
    let (mut maps, mut in_library) = (vec![], false);
    for Printed { mut map, page, tables, .. } in functions {
        if map.library && !std::mem::replace(&mut in_library, true) {
            this.page.heading(library);
        }
        let first = this.page.locs.len();
        for lines in map.parts.iter_mut().map(|(_, lines)| lines).chain([&mut map.lines]) {
            *lines = first + lines.start..first + lines.end;
        }
        this.page.append(page);
        this.tables.extend(tables);
        maps.push(map);
    }
    this.routines(&runtime);
    let strings = data::strings_used(unit.module, &named);
    let (initialised, data) =
        this.data(&strings, &runtime, named.contains(&Name::Runtime(DATA_END)));
    Listing {
        globals: this.globals(),
        warnings: limits::warnings(unit, &maps, &Sizes { instructions, initialised, data }),
        errors: this.errors.into_iter().chain(limits::unreadable_real(unit)).collect(),
        text: this.page.text,
        lines: this.page.locs,
        kinds: this.page.kinds,
        functions: maps,
        error_files: unit.files.clone(),
        instructions,
        options: unit.options.opt.clone(),
        dumps: vec![],
    }
}

impl<'a> Emitter<'a> {
    fn new(unit: &'a Unit) -> Emitter<'a> {
        let (labeller, page) = Default::default();
        Emitter { unit, names: &unit.names, labeller, page, tables: vec![], errors: vec![] }
    }

    fn unique(&mut self, name: String) -> String {
        self.labeller.unique(name, self.names)
    }

    fn opening(&mut self, functions: &[Printed]) {
        let (module, options) = (self.unit.module, &self.unit.options.opt);
        let own = module.live_functions().find(|(_, f)| !f.policy.is_hidden && f.loc.line > 0);
        let of = own.map_or(String::new(), |(_, f)| {
            format!(" from {}", self.unit.sources.file(f.loc.file).name())
        });
        let unchecked = if options.checks { "" } else { " --no-checks" };
        self.page.comment("", &format!("Compiled{of} by hirc -{:?}{unchecked}", options.level));
        self.page.blank();
        self.unit.target.preamble.iter().for_each(|line| self.page.directive(line, ""));
        self.page.directive(".text", "");
        let public = functions
            .iter()
            .map(|f| &f.map)
            .filter(|f| module.functions[f.id].exported || self.unit.is_entry(f.id));
        let data = module.layout.blocks.iter().filter(|&&(id, _)| !module.data[id].private);
        for symbol in
            public.map(|f| Symbol::Function(f.id)).chain(data.map(|&(id, _)| Symbol::Data(id)))
        {
            self.page.directive(".globl", self.names.symbol(symbol));
        }
    }

    fn routines(&mut self, files: &[File]) {
        let target = self.unit.target;
        if !files.is_empty() {
            self.page.heading("Run-time routines");
            // The routines are written without delay slots, so the assembler is to fill them.
            target.delay_slots.then(|| self.page.directive(".set", "reorder"));
        }
        for file in files {
            self.page.blank();
            let code = file.code.replace("divu    ", &format!("divu    {}", target.divide_prefix));
            runtime::lines(&code).for_each(|(kind, line)| self.page.line(kind, line));
        }
    }

    fn globals(&self) -> Vec<(Holder, Home)> {
        let module = self.unit.module;
        let emitted: FxHashSet<_> = module.layout.blocks.iter().map(|&(id, _)| id).collect();
        let place = |id| Place::Label(self.names.symbol(Symbol::Data(id)).to_string());
        let variables = module.globals.iter().filter(|(_, (id, _))| emitted.contains(id));
        let variables = variables.map(|(global, &(id, is_array))| {
            let home = if is_array { Home::Address(place(id)) } else { Home::Memory(place(id)) };
            (Holder::Var(Var::Global(global)), home)
        });
        let blocks =
            module.layout.blocks.iter().map(|&(id, _)| (Holder::Data(id), Home::Memory(place(id))));
        variables.chain(blocks).collect()
    }
}
