//! A row of the table of passes.

use hirc_ssa::{Function, Level, Module, Options};

use crate::context::Context;

pub(crate) struct Pass {
    pub name: &'static str,
    /// The lowest level that runs it.
    pub level: Level,
    pub work: Work,
}

/// A pass's code. It says whether it changed anything.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// Works on one function.
    Each(fn(&mut Function, &Context) -> bool),
    /// Works on the program, and tidies what it changes.
    Whole(fn(&mut Module, &Options) -> bool),
}

pub(crate) const fn pass(name: &'static str, level: Level, work: Work) -> Pass {
    Pass { name, level, work }
}

impl Pass {
    pub fn is_on(&self, level: Level, options: &Options) -> bool {
        level >= self.level && options.allows(self.name)
    }

    pub fn is_for_each(&self) -> bool {
        matches!(self.work, Work::Each(_))
    }

    /// Runs on one function, if the pass is of that kind and is on for it.
    pub fn run_on(&self, f: &mut Function, context: &Context) -> bool {
        let Work::Each(run) = self.work else { return false };
        self.is_on(f.policy.level, context.options) && run(f, context)
    }
}
