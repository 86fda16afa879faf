//! What a pass is given beside the function that it works on.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hirc_ssa::analysis::cost::function_size;
use hirc_ssa::{Data, DataId, FuncId, Function, Layout, Module, Options, StringId};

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
        let allowed = self.options.grow && !f.policy.stays_small;
        Budget(if allowed { fixed + function_size(f) * percent / 100 } else { 0 })
    }
}

/// How many more instructions a pass may add.
pub(crate) struct Budget(pub u32);

impl Budget {
    /// Takes `size` from the budget, if that much is left.
    pub fn spend(&mut self, size: u32) -> bool {
        self.0.checked_sub(size).map(|left| self.0 = left).is_some()
    }
}
