//! The four passes that clean up after all the others, which may therefore leave a mess.

use hirc_ssa::Level::O1;
use hirc_ssa::{FuncId, Function, Module, Options, parallel};

use crate::context::Context;
use crate::pass::Work::Each;
use crate::pass::{Pass, pass};
use crate::passes::{branches, dead_code, numbering, simplify};

pub(crate) const BRANCHES: Pass = pass("branches", O1, Each(branches::run));

pub(crate) const TIDY: &[Pass] = &[
    pass("simplify", O1, Each(simplify::run)),
    BRANCHES,
    pass("numbering", O1, Each(numbering::run)),
    pass("dead-code", O1, Each(dead_code::run)),
];

/// Each of them can make work for the others. Later rounds rarely find enough to pay for their time.
const MAX_ROUNDS: usize = 4;

/// Runs them in turn, until they find nothing more.
pub(crate) fn tidy(f: &mut Function, context: &Context) {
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

/// Runs one pass as a step of another, unless it is to be left out, and tidies after it.
pub(crate) fn also(
    name: &str,
    run: fn(&mut Function, &Context) -> bool,
    f: &mut Function,
    context: &Context,
) {
    if context.options.allows(name) && run(f, context) {
        tidy(f, context);
    }
}

/// Runs `pass` on every function, and tidies those that it changes. Returns whether there were any.
pub(crate) fn each_function(
    module: &mut Module,
    options: &Options,
    pass: impl Fn(FuncId, &mut Function, &Context) -> bool + Sync,
) -> bool {
    let (functions, context) = Context::split(module, options);
    let live = functions.iter_mut().filter(|(_, f)| !f.is_removed());
    let changes = parallel::map(live.collect(), |(id, f)| {
        pass(id, f, &context).then(|| tidy(f, &context)).is_some()
    });
    changes.contains(&true)
}
