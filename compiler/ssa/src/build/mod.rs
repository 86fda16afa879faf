//! Translates HIR into the SSA form, at every level.
//!
//! Everything that HIR leaves to the engine becomes explicit here: its exceptions become checks, its
//! global variables become data, each array gets a place, and 64-bit arithmetic is split into words.

mod arrays;
mod body;
mod convert;
mod escape;
mod memory;
mod operands;
mod results;
mod statics;
mod unset;

use std::collections::BTreeSet;

use hirc_hir::{ByValue, InstKind, Program};

use crate::analysis::CallGraph;
use crate::edit::prune;
use crate::form::{DataId, DataItem, Module};
use crate::{Level, Options, Policy, parallel};

/// Translates a program that [`hirc_hir::verify`] accepts.
pub fn translate(program: &Program, options: &Options) -> Module {
    let shared = options.linked || program.entry.is_none();
    let mut module = Module {
        data: program.data.clone(),
        strings: program.strings.clone(),
        externs: program.externs.values().map(|other| other.name.clone()).collect(),
        entry: program.entry,
        whole: !shared && options.level == Level::O2,
        loads_lengths: (program.functions.values().filter(|f| !f.library).flat_map(|f| &f.body))
            .any(|inst| matches!(inst.kind, InstKind::Load { offset: -4, .. })),
        copies: copies(program),
        ..Module::default()
    };
    module.data.values_mut().for_each(|data| data.private |= !shared);

    let prologue = statics::place_globals(program, &mut module);
    for (id, data) in module.data.iter() {
        let advance =
            |end: &mut u32, item: &DataItem| Some(std::mem::replace(end, *end + item.size()));
        module.item_offsets[id] = data.items.iter().scan(0, advance).collect();
    }
    let functions = parallel::map(program.functions.iter().collect(), |(id, source)| {
        let skip = if Some(id) == program.entry { prologue } else { 0 };
        let (mut f, passed_on) = body::translate(program, &module, id, skip, options);
        f.exported = shared && !source.private && Some(id) != program.entry;
        f.open = f.exported;
        (f, passed_on)
    });
    let (functions, passed_on): (Vec<_>, Vec<_>) = functions.into_iter().unzip();
    module.functions = functions.into();
    let graph = CallGraph::of(&module);
    if options.checks {
        results::check_missing_values(&mut module, &graph, &passed_on.into());
    }
    results::end_with_exit(&mut module, &graph, Policy::plain(options));
    arrays::place(&mut module, &graph);

    parallel::map(module.live_functions_mut().collect(), |(_, f)| {
        f.open |= options.level < Level::O2 && !f.policy.is_hidden;
        if f.policy.level == Level::O0 {
            unset::start_at_zero(f);
        }
    });
    if options.level > Level::O0 {
        prune::run(&mut module);
    }
    module
}

/// The lists of blocks that the calls pass by value.
fn copies(program: &Program) -> Vec<Vec<ByValue>> {
    let (mut lists, mut list) = (BTreeSet::from([vec![]]), vec![]);
    for inst in program.functions.values().flat_map(|f| &f.body) {
        match inst.kind {
            InstKind::ArgBlock(_, block) => list.push(block),
            InstKind::Call { .. } => _ = lists.insert(std::mem::take(&mut list)),
            _ => {}
        }
    }
    lists.into_iter().collect()
}

/// Adds a private block of zeroed words.
fn add_data(module: &mut Module, name: String, size: u32) -> DataId {
    let data = hirc_hir::Data { name, size, align: 4, private: true, ..Default::default() };
    module.data.push(data)
}
