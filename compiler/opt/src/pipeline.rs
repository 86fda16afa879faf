//! The passes, and their order.

use hirc_ssa::Level::{O0, O1, O2};
use hirc_ssa::edit::Nest;
use hirc_ssa::{Dump, Function, Module, Options, Snapshot, parallel};

use crate::context::Context;
use crate::pass::Work::{Each, Whole};
use crate::pass::{Pass, pass};
use crate::passes::*;
use crate::tidy::{BRANCHES, TIDY, tidy};

/// Each row has a pass's name, the lowest level that runs it, and its code. [`TIDY`] follows each that
/// changes a function.
const PIPELINE: &[Pass] = &[
    // Across functions.
    pass(scalars::NAME, O1, Each(scalars::run)),
    pass("endings", O2, Whole(endings::run)),
    pass("unfold", O2, Whole(unfold::to_share)),
    pass("tail-calls", O2, Whole(tail_calls::run)),
    pass("arguments", O2, Whole(arguments::run)),
    pass("builtins", O2, Whole(builtins::run)),
    pass("specialise", O2, Whole(specialise::run)),
    pass("callees", O2, Whole(callees::run)),
    pass("inline", O2, Whole(inline::run)),
    pass("unfold", O2, Whole(unfold::run)),
    pass("heap", O2, Whole(heap::run)),
    pass("arguments", O2, Whole(arguments::run_with_slots)),
    pass("wide", O2, Each(wide::run)),
    // Memory. A load that repeats one in a loop's test is easier to see before the test is copied.
    // `alias` must see sums as they were written: in a regrouped one, an object's address may be
    // only part of the index.
    pass("alias", O1, Whole(alias::run)),
    pass("builtins", O2, Whole(builtins::run)),
    pass("settings", O2, Whole(settings::run)),
    pass("zeroing", O2, Each(zeroing::run)),
    pass("addresses", O2, Each(addresses::run)),
    pass("loads", O1, Each(loads::run)),
    // The shape of the control flow.
    pass(conditions::NAME, O2, Each(conditions::run)),
    pass("thread", O1, Each(thread::run)),
    pass("bits", O2, Each(bits::run)),
    pass("combine", O2, Each(combine::run)),
    pass("rotate", O1, Each(rotate::run)),
    pass("counters", O2, Each(counters::run)),
    pass("flatten", O2, Each(flatten::run)),
    // Memory again, now that each loop has a preheader behind its guard.
    pass(scalars::NAME, O2, Each(scalars::run)),
    pass("pairs", O2, Each(pairs::run)),
    pass("pure-calls", O2, Each(pure_calls::run)),
    pass("exits", O2, Whole(exits::run)),
    pass("inline", O2, Whole(inline::builtins)),
    pass("loads", O2, Each(loads::run)),
    pass(hoist::NAME, O1, Each(hoist::run)),
    pass("promote", O2, Each(promote::run)),
    pass("partial", O2, Each(partial::run)),
    pass("stores", O2, Whole(stores::run)),
    pass("thread", O2, Each(thread::run)),
    // Checks, and what is known of values.
    pass("bits", O2, Each(bits::run)),
    pass(ranges::NAME, O1, Each(ranges::run)),
    pass("combine", O2, Each(combine::run)),
    pass(conditions::NAME, O2, Each(conditions::run)),
    pass("rotate", O2, Each(rotate::run)),
    pass("select", O2, Each(select::run)),
    pass(hoist::NAME, O2, Each(hoist::run)),
    pass(unswitch::NAME, O2, Each(unswitch::run)),
    pass("counters", O2, Each(counters::run)),
    pass("finals", O2, Each(finals::run)),
    pass("version", O2, Each(version::run)),
    pass("searches", O2, Each(searches::run)),
    pass("strength", O2, Each(strength::run)),
    // Loops, as the machine likes them.
    pass("anchors", O2, Whole(layout::anchor)),
    pass("addresses", O2, Each(addresses::run)),
    pass(hoist::NAME, O2, Each(hoist::run)),
    pass("induction", O2, Each(induction::run)),
    pass("spares", O2, Each(spares::run)),
    pass(hoist::NAME, O2, Each(hoist::run)),
    pass("states", O2, Each(states::run)),
    pass("unroll", O2, Each(unroll::run)),
    pass(hoist::NAME, O2, Each(hoist::run)),
    pass("loads", O2, Each(loads::run)),
    pass("returns", O2, Each(returns::run)),
    pass("words", O2, Each(words::run)),
    pass("sink", O1, Each(sink::run)),
];

/// The name under which the form is dumped before any pass has run.
const FIRST: &str = "ssa";

/// The names that [`Options::disabled`] and [`Dump::After`] take. The first, `ssa`, is the translation
/// from HIR, which cannot be left out.
pub fn passes() -> Vec<&'static str> {
    let mut names = vec![FIRST];
    for Pass { name, .. } in TIDY.iter().chain(PIPELINE) {
        if !names.contains(name) {
            names.push(name);
        }
    }
    names
}

#[derive(Clone, Debug)]
pub struct Optimised {
    pub module: Module,
    /// What [`Options::dump`] asked for.
    pub dumps: Vec<Snapshot>,
}

/// Translates a program that [`hirc_hir::verify`] accepts, and optimises it.
pub fn optimise(program: &hirc_hir::Program, options: &Options) -> Optimised {
    let mut this = Optimised { module: hirc_ssa::translate(program, options), dumps: vec![] };
    this.record(FIRST, true, options);
    for pass in TIDY {
        this.run(std::slice::from_ref(pass), options, |_, _| {});
    }
    this.each_function(options, tidy);
    // Unless someone is watching, a function goes through as many passes as it can while it is in the
    // cache.
    let watched = options.verify || options.dump != Dump::None;
    for passes in PIPELINE.chunk_by(|a, b| !watched && a.is_for_each() && b.is_for_each()) {
        this.run(passes, options, tidy);
    }
    this.each_function(options, |f, context| {
        // The back end puts a loop's constants in its preheader.
        BRANCHES.run_on(f, context);
        Nest::shape(f);
    });
    layout::finish(&mut this.module);
    this
}

impl Optimised {
    /// Runs one pass over the program, or several over each function.
    fn run(&mut self, passes: &[Pass], options: &Options, after: fn(&mut Function, &Context)) {
        let first = &passes[0];
        let on = first.is_on(options.level, options);
        let changed = match first.work {
            Whole(run) => on && run(&mut self.module, options),
            Each(_) => {
                let each = self.each_function(options, |f, context| {
                    let mut changed = false;
                    for pass in passes {
                        if pass.run_on(f, context) {
                            after(f, context);
                            changed = true;
                        }
                    }
                    changed
                });
                each.contains(&true)
            }
        };
        if on {
            self.record(first.name, changed, options);
        }
    }

    fn each_function<R: Send>(
        &mut self,
        options: &Options,
        work: impl Fn(&mut Function, &Context) -> R + Sync,
    ) -> Vec<R> {
        let (functions, context) = Context::split(&mut self.module, options);
        let optimised = |f: &&mut Function| !f.is_removed() && f.policy.level > O0;
        parallel::map(functions.values_mut().filter(optimised).collect(), |f| work(f, &context))
    }

    fn record(&mut self, pass: &'static str, changed: bool, options: &Options) {
        if options.verify
            && let Err(fault) = hirc_ssa::verify(&self.module)
        {
            panic!("the SSA form is broken after `{pass}`, {fault}");
        }
        let wanted = match &options.dump {
            Dump::None => false,
            Dump::After(name) => name == pass,
            Dump::All => changed,
        };
        if wanted {
            self.dumps.push(Snapshot { pass, module: self.module.clone() });
        }
    }
}
