//! Inlines a small recursive function into itself, so that each call does the work of several levels.
//!
//! If the function only computes, two levels may turn out to make the same call, and one of those goes:
//!
//! ```text
//! f(n): ... return f(n - 1) + f(n - 2)    =>    f(n): ... v1 = f(n - 2); return v1 + f(n - 3) + v1
//! ```

use hirc_ssa::analysis::cost::function_size;
use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::{FuncId, Function, Module, Op, Options, Region, Value};
use rustc_hash::FxHashSet;

use super::inline::paste::expand;
use super::{pure_calls, ranges, returns, rotate};
use crate::context::Context;
use crate::tidy::{also, each_function, tidy};

/// Sizes, in instructions: of the function at first, and in the end.
const MAX_SIZE: u32 = 60;
const MAX_UNFOLDED: u32 = 140;
/// Each copy of a loop keeps its own values in registers, and there are only so many.
const MAX_SIZE_WITH_LOOP: u32 = 24;
const MAX_DEPTH: usize = 5;
const MAX_SHARED: usize = 3;

fn own_calls(f: &Function, id: FuncId) -> Vec<Value> {
    f.insts().filter(|&inst| f.called(inst) == Some(id)).collect()
}

fn is_candidate(f: &Function, id: FuncId, context: &Context) -> bool {
    context.options.grow
        && !f.policy.stays_small
        && f.insts().any(|inst| f.called(inst) == Some(id))
        && function_size(f) <= MAX_SIZE
        && !f.has_arguments_in_memory()
        && f.uses().all(|value| !matches!(f[value].op, Op::Slot(..)))
}

/// Unfolds the calls that lead to a repeated one. It runs before `tail-calls` hides any of them.
pub(crate) fn to_share(module: &mut Module, options: &Options) -> bool {
    each_function(module, options, |id, f, context| {
        let computes =
            |inst: Value| f[inst].access.writes == Region::NONE || f.called(inst) == Some(id);
        let is_volatile = |inst: Value| matches!(f[inst].op, Op::VolatileLoad(_));
        if !is_candidate(f, id, context)
            || !f.insts().all(|inst| computes(inst) && !is_volatile(inst))
        {
            return false;
        }
        own_calls(f, id).into_iter().for_each(|call| f[call].access.writes = Region::NONE);
        let original = f.clone();
        let mut share = || {
            let calls = Some(own_calls(f, id)).filter(|calls| calls.len() > 1)?;
            let better =
                calls.iter().find_map(|&call| with_shared_call(f, call, &original, context))?;
            *f = better;
            Some(())
        };
        (0..MAX_SHARED).map_while(|_| share()).count() > 0
    })
}

fn with_shared_call(
    f: &Function,
    call: Value,
    original: &Function,
    context: &Context,
) -> Option<Function> {
    let mut f = f.clone();
    expand(&mut f, &[call].into_iter().collect(), |_| original);
    tidy(&mut f, context);
    // What follows the call must come after the callee's own calls on every path. It may take a first
    // round to bring the return into its block.
    for _ in 0..2 {
        returns::copy_returns(&mut f, MAX_SIZE / 2);
        tidy(&mut f, context);
    }
    (pure_calls::run(&mut f, context) && function_size(&f) <= MAX_UNFOLDED).then(|| {
        tidy(&mut f, context);
        f
    })
}

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    each_function(module, options, |id, f, context| {
        let has_loop = |f: &Function| Loops::of(f, &Flow::of(f)).all().next().is_some();
        if !is_candidate(f, id, context) || function_size(f) > MAX_SIZE_WITH_LOOP && has_loop(f) {
            return false;
        }
        let (original, calls) = (f.clone(), own_calls(f, id).into_iter().collect::<FxHashSet<_>>());
        let mut deepen = || {
            if function_size(&original) + calls.len() as u32 * function_size(f) > MAX_UNFOLDED {
                return false;
            }
            // With its loop rotated, the copy starts with a test that the level around it may decide.
            let mut inner = std::mem::replace(f, original.clone());
            also("rotate", rotate::run, &mut inner, context);
            expand(f, &calls, |_| &inner);
            tidy(f, context);
            also(ranges::NAME, ranges::run, f, context);
            true
        };
        (0..MAX_DEPTH).take_while(|_| deepen()).count() > 0
    })
}
