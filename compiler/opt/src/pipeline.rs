//! The passes, and their order.

use crate::edit::Nest;
use crate::passes::{self, Context};
use crate::ssa::{self, Function, Module};
use crate::{Dump, Level, Options, build, parallel};

use Level::{O1, O2};
use Run::{Each, Whole};

enum Run {
    /// Works on one function, and says whether it changed it.
    Each(fn(&mut Function, &Context) -> bool),
    /// Works on the program, and tidies what it changes.
    Whole(fn(&mut Module, &Options) -> bool),
}

/// A pass's name, the lowest level that runs it, and its code.
struct Pass(&'static str, Level, Run);

/// Run in turn, until they find nothing more, on every function that a pass has changed.
const TIDY: &[Pass] = &[
    Pass("simplify", O1, Each(passes::simplify::run)),
    Pass("branches", O1, Each(passes::branches::run)),
    Pass("numbering", O1, Each(passes::numbering::run)),
    Pass("dead-code", O1, Each(passes::dead_code::run)),
];

const PIPELINE: &[Pass] = &[
    // Across functions.
    Pass("scalars", O1, Each(passes::scalars::run)),
    Pass("tail-calls", O2, Whole(passes::tail_calls::run)),
    Pass("arguments", O2, Whole(passes::arguments::run)),
    Pass("inline", O2, Whole(passes::inline::run)),
    Pass("arguments", O2, Whole(passes::arguments::run)),
    // Memory. A load that repeats one in a loop's test is easier to see before the test is copied.
    // `alias` must see sums as they were written: in a regrouped one, an object's address may be
    // only part of the index.
    Pass("alias", O1, Whole(passes::alias::run)),
    Pass("addresses", O2, Each(passes::addresses::run)),
    Pass("loads", O1, Each(passes::loads::run)),
    // The shape of the control flow.
    Pass("thread", O1, Each(passes::thread::run)),
    Pass("rotate", O1, Each(passes::rotate::run)),
    Pass("counters", O2, Each(passes::counters::run)),
    Pass("flatten", O2, Each(passes::flatten::run)),
    // Memory again, now that each loop has a preheader behind its guard.
    Pass("scalars", O2, Each(passes::scalars::run)),
    Pass("loads", O2, Each(passes::loads::run)),
    Pass("hoist", O1, Each(passes::hoist::run)),
    Pass("promote", O2, Each(passes::promote::run)),
    Pass("stores", O2, Whole(passes::stores::run)),
    Pass("thread", O2, Each(passes::thread::run)),
    // Checks, and what is known of values.
    Pass("ranges", O1, Each(passes::ranges::run)),
    Pass("select", O2, Each(passes::select::run)),
    Pass("hoist", O2, Each(passes::hoist::run)),
    Pass("version", O2, Each(passes::version::run)),
    Pass("strength", O2, Each(passes::strength::run)),
    // Loops, as the machine likes them.
    Pass("anchors", O2, Whole(passes::layout::anchor)),
    Pass("addresses", O2, Each(passes::addresses::run)),
    Pass("hoist", O2, Each(passes::hoist::run)),
    Pass("induction", O2, Each(passes::induction::run)),
    Pass("hoist", O2, Each(passes::hoist::run)),
    Pass("unroll", O2, Each(passes::unroll::run)),
    Pass("loads", O2, Each(passes::loads::run)),
    Pass("returns", O2, Each(passes::returns::run)),
    Pass("sink", O1, Each(passes::sink::run)),
];

/// The name under which the form is dumped before any pass has run.
const FIRST: &str = "ssa";

/// The names that [`Options::disabled`] and [`Dump::After`] take. The first, `ssa`, is the translation
/// from HIR, which cannot be left out.
pub fn passes() -> Vec<&'static str> {
    let mut names = vec![FIRST];
    for Pass(name, ..) in TIDY.iter().chain(PIPELINE) {
        if !names.contains(name) {
            names.push(name);
        }
    }
    names
}

/// The SSA form just after a pass.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub pass: &'static str,
    pub module: Module,
}

#[derive(Clone, Debug)]
pub struct Optimised {
    pub module: Module,
    /// What [`Options::dump`] asked for.
    pub dumps: Vec<Snapshot>,
}

/// Translates a program that [`hirc_hir::verify`] accepts, and optimises it.
pub fn optimise(program: &hirc_hir::Program, options: &Options) -> Optimised {
    let mut this = Optimised { module: build::module(program, options), dumps: vec![] };
    this.record(FIRST, true, options);
    for pass in TIDY {
        this.run(std::slice::from_ref(pass), options, |_, _| {});
    }
    this.each_function(options, tidy);
    // Unless someone is watching, a function goes through as many passes as it can while it is in the
    // cache.
    let watched = options.verify || options.dump != Dump::None;
    for passes in PIPELINE.chunk_by(|a, b| !watched && matches!((&a.2, &b.2), (Each(_), Each(_)))) {
        this.run(passes, options, tidy);
    }
    this.each_function(options, |f, context| {
        // The back end puts a loop's constants in its preheader.
        TIDY[1].run_on(f, context);
        Nest::shape(f);
    });
    passes::layout::finish(&mut this.module);
    this
}

/// Cleans up after a pass.
pub(crate) fn tidy(f: &mut Function, context: &Context) {
    const MAX_ROUNDS: usize = 4;
    // Stop once the last pass to change something has been followed by all the others.
    let mut quiet = 0;
    for pass in TIDY.iter().cycle().take(MAX_ROUNDS * TIDY.len()) {
        quiet = if pass.run_on(f, context) { 1 } else { quiet + 1 };
        if quiet == TIDY.len() {
            break;
        }
    }
    f.compact();
}

impl Pass {
    fn is_on(&self, level: Level, options: &Options) -> bool {
        level >= self.1 && !options.disabled.iter().any(|name| name == self.0)
    }

    fn run_on(&self, f: &mut Function, context: &Context) -> bool {
        let Each(run) = self.2 else { return false };
        self.is_on(context.options.level_for(f.library), context.options) && run(f, context)
    }
}

impl Options {
    /// The C library is never compiled at `-O0`, as it would crowd the simulators.
    pub fn level_for(&self, library: bool) -> Level {
        if library { self.level.max(O1) } else { self.level }
    }
}

impl Optimised {
    /// Runs one pass over the program, or several over each function.
    fn run(&mut self, passes: &[Pass], options: &Options, after: fn(&mut Function, &Context)) {
        let on = passes[0].is_on(options.level, options);
        let changed = match passes[0].2 {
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
            self.record(passes[0].0, changed, options);
        }
    }

    fn each_function<R: Send>(
        &mut self,
        options: &Options,
        work: impl Fn(&mut Function, &Context) -> R + Sync,
    ) -> Vec<R> {
        let (functions, context) = Context::split(&mut self.module, options);
        let optimised =
            |f: &&mut Function| !f.is_removed() && options.level_for(f.library) > Level::O0;
        parallel::map(functions.values_mut().filter(optimised).collect(), |f| work(f, &context))
    }

    fn record(&mut self, pass: &'static str, changed: bool, options: &Options) {
        if options.verify
            && let Err(fault) = ssa::verify(&self.module)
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
