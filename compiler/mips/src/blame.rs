//! Lets a run-time error inside the library name the user's line, as `abort` and a second `free` should.
//!
//! Before it calls a library function that may fail, the user's code stores its line in one word:
//!
//! ```text
//! li   $t0, 12
//! sw   $t0, __caller
//! jal  free
//! ```
//!
//! That word can be trusted only in a function to which every way is such a call. A function that takes a
//! format fails too seldom to be worth the two lines at each of its calls.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::{Callee, FuncId, Module, Op, Routine};

/// The hidden functions that may fail, and then take the line from `__caller`.
pub(crate) fn of_callers(module: &Module, graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let is_hidden = |id: FuncId| module.functions[id].policy.is_hidden;
    let hidden = || graph.bottom_up.iter().copied().filter(|&id| is_hidden(id));
    let mut is_untold = SecondaryMap::<FuncId, bool>::new();
    for id in hidden().rev() {
        is_untold[id] |= graph.escapes[id] || graph.recursive[id] || module.functions[id].variadic;
        for &callee in &graph.callees[id] {
            is_untold[callee] |= is_untold[id];
        }
    }
    let mut blames = SecondaryMap::new();
    for id in hidden().filter(|&id| !is_untold[id]) {
        let f = &module.functions[id];
        let fails = f.insts().any(|inst| f[inst].op == Op::Call(Callee::Routine(Routine::Fail)));
        blames[id] = fails || graph.callees[id].iter().any(|&callee| blames[callee]);
    }
    blames
}
