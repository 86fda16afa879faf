//! Finds what the program can reach, and removes the functions that it cannot.

use rustc_hash::FxHashSet;

use crate::form::{Module, Symbol};

/// The symbols that the entry, the open functions and the public data lead to.
pub fn reached(module: &Module) -> FxHashSet<Symbol> {
    let open = module.live_functions().filter(|(_, f)| f.open).map(|(id, _)| id);
    let kept =
        module.data.iter().filter(|(_, data)| !(data.private && (module.whole || data.library)));
    let mut work: Vec<Symbol> = open.chain(module.entry).map(Symbol::Function).collect();
    work.extend(kept.map(|(id, _)| Symbol::Data(id)));
    let mut reached = FxHashSet::default();
    while let Some(symbol) = work.pop() {
        match symbol {
            _ if !reached.insert(symbol) => {}
            Symbol::Function(id) => {
                let f = &module.functions[id];
                work.extend(f.insts().filter_map(|inst| f.called(inst)).map(Symbol::Function));
                work.extend(f.addresses());
            }
            Symbol::Data(id) => work.extend(Module::addresses_in(&module.data[id])),
            Symbol::Extern(_) | Symbol::String(_) => {}
        }
    }
    reached
}

/// Returns what is reached.
pub fn run(module: &mut Module) -> FxHashSet<Symbol> {
    let reached = reached(module);
    for (id, f) in module.functions.iter_mut() {
        if !reached.contains(&Symbol::Function(id)) {
            let name = std::mem::take(f).name;
            f.name = name;
        }
    }
    reached
}
