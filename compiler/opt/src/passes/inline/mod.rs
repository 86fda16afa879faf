//! Inlining, callees first, wherever the call costs more than the copy.
//!
//! ```text
//! twice(x): return add x, x
//! v2 = call twice(v1)           =>    v2 = add v1, v1
//! ```
//!
//! `choice.rs` says which calls. The short routines of `<string.h>` have their turn later, when other
//! passes have done with them as calls.

mod choice;
pub(super) mod heat;
pub(super) mod paste;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::analysis::cost::function_size;
use hirc_ssa::edit::prune;
use hirc_ssa::{FuncId, Function, Module, Options, Value};
use rustc_hash::FxHashSet;

use self::choice::Chooser;
use self::heat::{Heat, Site};
use self::paste::expand;
use super::{callees, scalars};
use crate::context::Context;
use crate::tidy::tidy;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let graph = CallGraph::of(module);
    let mut heat = Heat::of(module, &graph);
    let mut chooser = Chooser::new(module, &graph, &heat, options);
    let (functions, context) = Context::split(module, options);
    let mut changed = false;
    for &id in &heat.order {
        let mut sites = std::mem::take(&mut heat.sites[id]);
        // A function that was passed to a callee is now called by name, and gets one chance too.
        for _ in 0..2 {
            let chosen = chooser.choose(functions, id, sites);
            if chosen.is_empty() {
                break;
            }
            inline(functions, id, &chosen, &context);
            chooser.measure(id, &functions[id]);
            changed = true;
            let named = callees::name_constant_callees(functions, id);
            sites =
                if named.is_empty() { vec![] } else { heat::sites(&functions[id], heat.runs[id]) };
            sites.retain(|site| named.contains(&site.call));
            sites.iter().for_each(|site| chooser.add_call(site.callee));
        }
    }
    prune::run(module);
    changed
}

fn inline(
    functions: &mut PrimaryMap<FuncId, Function>,
    id: FuncId,
    chosen: &FxHashSet<Value>,
    context: &Context,
) {
    let mut f = std::mem::take(&mut functions[id]);
    expand(&mut f, chosen, |callee| &functions[callee]);
    tidy(&mut f, context);
    // A structure whose address went only to the callee can now leave the frame.
    if context.options.allows(scalars::NAME) && scalars::run(&mut f, context) {
        tidy(&mut f, context);
    }
    functions[id] = f;
}

/// Inlines the short builtins where they are called often.
pub(crate) fn builtins(module: &mut Module, options: &Options) -> bool {
    const MAX_SIZE: u32 = 30;
    let mut sizes = SecondaryMap::<FuncId, Option<u32>>::new();
    for (id, f) in module.live_functions() {
        let may_be_copied = f.builtin.is_some_and(|builtin| !builtin.manages_heap());
        sizes[id] = may_be_copied.then(|| function_size(f)).filter(|&size| size <= MAX_SIZE);
    }
    let calls_one =
        |f: &Function| f.insts().any(|v| f.called(v).is_some_and(|id| sizes[id].is_some()));
    if !module.live_functions().any(|(_, f)| !f.policy.stays_small && calls_one(f)) {
        return false;
    }
    let mut heat = Heat::of(module, &CallGraph::of(module));
    let (functions, context) = Context::split(module, options);
    let mut changed = false;
    for &id in &heat.order {
        let mut budget = context.budget(&functions[id], 60, 10);
        let sites = &mut heat.sites[id];
        sites.sort_by(|a, b| b.often.total_cmp(&a.often));
        let pays = |site: &&Site| {
            let is_usual = site.is_hot && (site.in_loop || site.often >= 0.25);
            is_usual && sizes[site.callee].is_some_and(|size| budget.spend(size))
        };
        let chosen: FxHashSet<Value> = sites.iter().filter(pays).map(|site| site.call).collect();
        if !chosen.is_empty() {
            inline(functions, id, &chosen, &context);
            changed = true;
        }
    }
    changed
}
