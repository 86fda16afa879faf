//! Decides which calls to inline.
//!
//! | A call is inlined if | And the callee has at most |
//! |---|---|
//! | it is about as large as the callee | |
//! | it is the callee's only call | 60 instructions; 400 if it is made often, and 1,500 in a loop |
//! | it is made often, and saves enough for what it adds | 60 instructions; 200 in a loop |
//!
//! "Enough" is settled beforehand, as what the best calls that fit the budget together would save.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::analysis::cost::{function_size, inst_size};
use hirc_ssa::{FuncId, Function, Module, Op, Options, Slot, Symbol, Value};
use rustc_hash::FxHashSet;

use super::heat::{Heat, Site};
use crate::context::Budget;

/// Sizes of callees, in instructions.
const SMALL: u32 = 60;
const IN_LOOP: u32 = 200;
const ONLY_CALL: u32 = 400;
const ONLY_CALL_IN_LOOP: u32 = 1500;
/// A caller stops growing here, which bounds the time that later passes take on it.
const MAX_CALLER: u32 = 4000;
/// Along a chain of only calls, the last callee is copied again at each link. A large one stops being
/// copied after this many.
const MAX_COPIES: u32 = 8;
/// Inlined frames add up, and the stack is small.
const MAX_SLOT_BYTES: u32 = 256;

#[derive(Clone, Copy, Default)]
struct Facts {
    size: u32,
    slot_bytes: u32,
    calls_itself: bool,
    /// How many calls name it.
    calls: u32,
    /// The most times that any of its code has been copied on its way there.
    copies: u32,
}

pub(super) struct Chooser<'a> {
    graph: &'a CallGraph,
    budget: Budget,
    /// The least [`Chooser::merit`] that the budget is spent on.
    threshold: f32,
    facts: SecondaryMap<FuncId, Facts>,
}

impl<'a> Chooser<'a> {
    pub fn new(module: &Module, graph: &'a CallGraph, heat: &Heat, options: &Options) -> Self {
        let mut this =
            Chooser { graph, budget: Budget(0), threshold: 0.0, facts: SecondaryMap::new() };
        module.live_functions().for_each(|(id, f)| this.measure(id, f));
        graph.callees.values().flatten().for_each(|&callee| this.facts[callee].calls += 1);
        let own = || module.live_functions().filter(|(_, f)| !f.policy.stays_small);
        let size: u32 = own().map(|(id, _)| this.facts[id].size).sum();
        this.budget.0 = if options.grow { 300 + size.min(4000) / 2 + size / 10 } else { 0 };

        let mut offers = vec![];
        for (id, f) in own() {
            let allowed = |site: &&Site| this.allows(f, id, site, &module.functions[site.callee]);
            let sites = heat.sites[id].iter().filter(allowed).filter(|site| this.is_modest(site));
            offers.extend(sites.map(|site| (this.merit(f, site), this.share(f, site))));
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut left = Budget(this.budget.0);
        this.threshold =
            offers.iter().find(|offer| !left.spend(offer.1)).map_or(0.0, |offer| offer.0);
        // Callees will have grown by the time that they are copied.
        this.budget.0 += this.budget.0 / 4;
        this
    }

    pub fn measure(&mut self, id: FuncId, f: &Function) {
        let slot =
            |value: Value| if let Op::Slot(slot, _) = f[value].op { Some(slot) } else { None };
        let used: FxHashSet<Slot> = if f.slots.is_empty() {
            Default::default()
        } else {
            f.uses().filter_map(slot).collect()
        };
        let facts = &mut self.facts[id];
        facts.slot_bytes =
            used.into_iter().fold(0, |sum, slot| sum.saturating_add(f.slots[slot].size));
        facts.size = function_size(f);
        facts.calls_itself =
            self.graph.recursive[id] && f.insts().any(|inst| f.called(inst) == Some(id));
    }

    fn allows(&self, f: &Function, id: FuncId, site: &Site, callee: &Function) -> bool {
        let facts = self.facts[site.callee];
        // The builtins are kept as calls until `alias` has seen them. The user's code must not end up in
        // a hidden function, where it would have no lines.
        let is_barred = callee.builtin.is_some() || f.policy.is_hidden && !callee.policy.is_hidden;
        !(is_barred || callee.has_arguments_in_memory() || facts.calls_itself || site.callee == id)
            && facts.slot_bytes <= MAX_SLOT_BYTES
    }

    fn is_modest(&self, site: &Site) -> bool {
        let limit = if site.in_loop && site.often >= 2.0 { IN_LOOP } else { SMALL };
        site.is_hot && self.facts[site.callee].size <= limit
    }

    fn growth(&self, f: &Function, site: &Site) -> u32 {
        self.facts[site.callee].size.saturating_sub(inst_size(f, site.call) + 2)
    }

    /// The call's share of the growth, should all the callee's calls be inlined and the callee go.
    fn share(&self, f: &Function, site: &Site) -> u32 {
        let (growth, calls) = (self.growth(f, site), self.facts[site.callee].calls.max(1));
        if self.graph.escapes[site.callee] { growth } else { growth - growth / calls }
    }

    /// The instructions that a run of the program saves, for each that is added.
    fn merit(&self, f: &Function, site: &Site) -> f32 {
        // A constant may decide a branch, and a variable passed by address may move to a register.
        let saved = |&arg: &Value| match f[arg].op {
            Op::Slot(..) | Op::Address(Symbol::Function(_), _) => 10,
            op if op.is_leaf() => 3,
            _ => 1,
        };
        let saving = 6 + f[site.call].args.iter().map(saved).sum::<u32>();
        site.heat * saving as f32 / (self.share(f, site) + 1) as f32
    }

    pub fn choose(
        &mut self,
        functions: &PrimaryMap<FuncId, Function>,
        id: FuncId,
        mut sites: Vec<Site>,
    ) -> FxHashSet<Value> {
        let f = &functions[id];
        let mut total = self.facts[id].size;
        sites.sort_by(|a, b| b.often.total_cmp(&a.often));
        let mut chosen = FxHashSet::default();
        for site in &sites {
            let (callee, facts) = (&functions[site.callee], self.facts[site.callee]);
            if !self.allows(f, id, site, callee) {
                continue;
            }
            let only_call =
                facts.calls == 1 && !self.graph.escapes[site.callee] && callee.policy == f.policy;
            let limit = match (facts.copies < MAX_COPIES, site.in_loop) {
                (true, true) => ONLY_CALL_IN_LOOP,
                (true, false) if site.is_hot && site.often >= 0.4 => ONLY_CALL,
                _ => SMALL,
            };
            let growth = self.growth(f, site);
            let pays = growth == 0
                || total <= MAX_CALLER
                    && match only_call {
                        true => facts.size <= limit,
                        false => {
                            !f.policy.stays_small
                                && self.is_modest(site)
                                && self.merit(f, site) > self.threshold
                                && self.budget.spend(growth)
                        }
                    };
            if pays {
                chosen.insert(site.call);
                total += growth;
                self.facts[id].copies = self.facts[id].copies.max(facts.copies + 1);
                self.facts[site.callee].calls = facts.calls.saturating_sub(1);
                for inner in callee.insts().filter_map(|inst| callee.called(inst)) {
                    self.facts[inner].calls += u32::from(!only_call);
                }
            }
        }
        chosen
    }

    /// A call through a pointer has turned out to be one of this function.
    pub fn add_call(&mut self, callee: FuncId) {
        self.facts[callee].calls += 1;
    }
}
