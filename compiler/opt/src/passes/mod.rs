//! The passes, one to a file. `pipeline.rs` gives their order.
//!
//! No pass may lose or invent a run-time error, or move one past output or past another error.

pub(crate) mod addresses;
pub(crate) mod alias;
pub(crate) mod arguments;
pub(crate) mod branches;
pub(crate) mod counters;
pub(crate) mod dead_code;
pub(crate) mod flatten;
pub(crate) mod hoist;
pub(crate) mod induction;
pub(crate) mod inline;
pub(crate) mod layout;
pub(crate) mod loads;
pub(crate) mod numbering;
pub(crate) mod promote;
pub(crate) mod prune;
pub(crate) mod ranges;
pub(crate) mod returns;
pub(crate) mod rotate;
pub(crate) mod scalars;
pub(crate) mod select;
pub(crate) mod simplify;
pub(crate) mod sink;
pub(crate) mod stores;
pub(crate) mod strength;
pub(crate) mod tail_calls;
pub(crate) mod thread;
pub(crate) mod unroll;
pub(crate) mod version;

use cranelift_entity::{PrimaryMap, SecondaryMap};

use crate::analysis::cost::function_size;
use crate::ssa::{Data, DataId, FuncId, Function, Layout, Module, StringId};
use crate::{Options, parallel};

/// What a pass over one function may know of the rest.
pub(crate) struct Context<'a> {
    pub options: &'a Options,
    pub data: &'a PrimaryMap<DataId, Data>,
    /// See [`Module::item_offsets`].
    pub item_offsets: &'a SecondaryMap<DataId, Vec<u32>>,
    pub strings: &'a PrimaryMap<StringId, Vec<u8>>,
    pub layout: &'a Layout,
    /// See [`Module::whole`].
    pub whole: bool,
}

impl<'a> Context<'a> {
    pub fn split(
        module: &'a mut Module,
        options: &'a Options,
    ) -> (&'a mut PrimaryMap<FuncId, Function>, Context<'a>) {
        let Module { functions, data, item_offsets, strings, layout, whole, .. } = module;
        (functions, Context { options, data, item_offsets, strings, layout, whole: *whole })
    }

    /// How many instructions a pass may add to a function: a fixed number, and a share of its size.
    pub fn budget(&self, f: &Function, fixed: u32, percent: u32) -> Budget {
        let allowed = self.options.grow && !f.library;
        Budget(if allowed { fixed + function_size(f) * percent / 100 } else { 0 })
    }
}

/// Runs `pass` on every function, and tidies those that it changes. Returns whether there were any.
fn each_function(
    module: &mut Module,
    options: &Options,
    pass: impl Fn(FuncId, &mut Function, &Context) -> bool + Sync,
) -> bool {
    let (functions, context) = Context::split(module, options);
    let live = functions.iter_mut().filter(|(_, f)| !f.is_removed());
    let changes = parallel::map(live.collect(), |(id, f)| {
        pass(id, f, &context).then(|| crate::pipeline::tidy(f, &context)).is_some()
    });
    changes.contains(&true)
}

pub(crate) struct Budget(u32);

impl Budget {
    /// Takes `size` from the budget, if that much is left.
    pub fn spend(&mut self, size: u32) -> bool {
        self.0.checked_sub(size).map(|left| self.0 = left).is_some()
    }
}
