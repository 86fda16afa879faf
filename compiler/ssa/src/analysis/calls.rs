//! Who calls whom. Cycles are found by Tarjan's algorithm for strongly connected components.

use cranelift_entity::SecondaryMap;

use crate::form::{FuncId, Module, Symbol};
use crate::parallel;

#[derive(Debug, Default)]
pub struct CallGraph {
    /// Callees before their callers, as far as recursion allows.
    pub bottom_up: Vec<FuncId>,
    /// One entry for each call by name.
    pub callees: SecondaryMap<FuncId, Vec<FuncId>>,
    /// Whether it can reach itself through calls by name.
    pub recursive: SecondaryMap<FuncId, bool>,
    /// Whether it may have callers besides the calls by name: it is open, or its address is taken.
    /// One that takes a block by value counts too, as its parameter is not the address that was passed.
    pub escapes: SecondaryMap<FuncId, bool>,
}

impl CallGraph {
    pub fn of(module: &Module) -> CallGraph {
        let mut graph = CallGraph::default();
        let function = |symbol| if let Symbol::Function(id) = symbol { Some(id) } else { None };
        let in_data = module.data.values().flat_map(Module::addresses_in);
        in_data.filter_map(function).for_each(|id| graph.escapes[id] = true);
        let scanned = parallel::map(module.live_functions().collect(), |(id, f)| {
            let itself = (f.open || !f.by_value.is_empty()).then_some(id);
            let escaping: Vec<_> = f.addresses().filter_map(function).chain(itself).collect();
            (id, f.insts().filter_map(|inst| f.called(inst)).collect(), escaping)
        });
        for (id, callees, escaping) in scanned {
            graph.callees[id] = callees;
            escaping.into_iter().for_each(|id| graph.escapes[id] = true);
        }
        let mut search = Search::default();
        for (id, _) in module.live_functions() {
            if search.number[id] == 0 {
                search.run(&mut graph, id);
            }
        }
        graph
    }
}

#[derive(Default)]
struct Search {
    visited: u32,
    /// The order of discovery, from 1.
    number: SecondaryMap<FuncId, u32>,
    /// The lowest number reachable among the functions that are in no component yet.
    low: SecondaryMap<FuncId, u32>,
    placed: SecondaryMap<FuncId, bool>,
    unplaced: Vec<FuncId>,
}

impl Search {
    fn run(&mut self, graph: &mut CallGraph, root: FuncId) {
        let mut path = vec![(root, 0)];
        while let Some((id, next)) = path.pop() {
            if self.number[id] == 0 {
                self.visited += 1;
                (self.number[id], self.low[id]) = (self.visited, self.visited);
                self.unplaced.push(id);
            }
            match graph.callees[id].get(next) {
                Some(&callee) if self.number[callee] == 0 => path.extend([(id, next), (callee, 0)]),
                Some(&callee) => {
                    if !self.placed[callee] {
                        self.low[id] = self.low[id].min(self.low[callee]);
                        graph.recursive[id] = true;
                    }
                    path.push((id, next + 1));
                }
                None if self.low[id] == self.number[id] => self.place_component(graph, id),
                None => {}
            }
        }
    }

    fn place_component(&mut self, graph: &mut CallGraph, root: FuncId) {
        while let Some(member) = self.unplaced.pop() {
            self.placed[member] = true;
            graph.bottom_up.push(member);
            if member == root {
                break;
            }
        }
    }
}
