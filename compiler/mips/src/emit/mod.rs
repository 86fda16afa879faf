//! Prints the listing: the user's functions, the C library, the run-time routines, and then the data.

mod data;
mod function;
mod header;
mod names;
mod page;

use hirc_hir::Var;
use hirc_opt::ssa::Symbol;
use hirc_source::Sources;
use rustc_hash::FxHashSet;

use crate::code::{Name, Operand};
use crate::finish::Finished;
use crate::limits::{self, Sizes};
use crate::runtime::File;
use crate::unit::Unit;
use crate::{Holder, Home, Listing, Place};
use names::Names;
use page::Page;

struct Emitter<'a> {
    unit: &'a Unit<'a>,
    sources: &'a Sources,
    names: Names,
    page: Page,
    /// Each jump table's label, and the labels in it.
    tables: Vec<(String, Vec<String>)>,
    listing: Listing,
}

pub(crate) fn program(unit: &Unit, mut functions: Vec<Finished>, sources: &Sources) -> Listing {
    let module = unit.module;
    functions.sort_by_key(|f| (!unit.is_entry(f.id), module.functions[f.id].library, f.id));
    let operands = functions.iter().flat_map(Finished::insts).map(|inst| inst.operand);
    let named: FxHashSet<Name> = operands
        .filter_map(|o| if let Operand::Name(name, _) = o { Some(name) } else { None })
        .collect();
    let routines =
        named.iter().filter_map(|&name| if let Name::Runtime(l) = name { Some(l) } else { None });
    let runtime = unit.runtime.needed(routines);
    let strings = data::strings_used(module, &named);

    let names = Names::new(unit, &strings);
    let mut this = Emitter {
        unit,
        sources,
        names,
        page: Page::default(),
        tables: vec![],
        listing: Listing::default(),
    };
    this.opening(&functions);
    let mut in_library = false;
    for f in &mut functions {
        if module.functions[f.id].library && !std::mem::replace(&mut in_library, true) {
            this.page.heading("The C library");
        }
        this.function(f);
    }
    this.routines(&runtime);
    let (initialised, data) =
        this.data(&strings, &runtime, named.contains(&Name::Runtime(crate::select::DATA_END)));

    let own: u32 = functions.iter().flat_map(Finished::insts).map(|inst| inst.size()).sum();
    let instructions = own + runtime.iter().map(File::instructions).sum::<u32>();
    let warnings = limits::warnings(unit, &functions, &Sizes { instructions, initialised, data });

    let globals = this.globals();
    Listing {
        text: this.page.text,
        lines: this.page.locs,
        instructions,
        globals,
        warnings,
        ..this.listing
    }
}

impl Emitter<'_> {
    fn opening(&mut self, functions: &[Finished]) {
        let (module, options) = (self.unit.module, &self.unit.options.opt);
        let own = module.live_functions().find(|(_, f)| !f.library && f.loc.line > 0);
        let of = own.map_or(String::new(), |(_, f)| {
            format!(" from {}", self.sources.file(f.loc.file).name())
        });
        let unchecked = if options.checks { "" } else { " --no-checks" };
        self.page.comment("", &format!("Compiled{of} by hirc -{:?}{unchecked}", options.level));
        self.page.line("");
        self.unit.target.preamble.iter().for_each(|line| self.page.directive(line, ""));
        self.page.directive(".text", "");
        let public = functions
            .iter()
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
            self.page.line("");
            let code = file.code.replace("divu    ", &format!("divu    {}", target.divide_prefix));
            code.lines().for_each(|line| self.page.line(line));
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
