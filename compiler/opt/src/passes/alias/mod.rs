//! Whole-program alias and side-effect analysis. It changes no code: it notes on every load, store and
//! call the [`Region`] of memory that it may touch.
//!
//! ```text
//! p = malloc(8); p->items = malloc(40)
//! p->items[i] = 0                         the store touches the second block only, so `p->count` stays
//! ```
//!
//! It is an inclusion-based points-to analysis, after Andersen, that tells fields apart by their offsets
//! and never by their types. Side effects are then summed over the call graph.
//!
//! | File | Job |
//! |---|---|
//! | `span.rs` | Sets of offsets |
//! | `rules.rs`, `calls.rs` | How each instruction hands pointers on |
//! | `solver.rs` | Finds what each value may point to |
//! | `regions.rs` | Packs the answer into bits |

mod calls;
mod regions;
mod rules;
mod solver;
mod span;

use std::collections::VecDeque;

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;
use hirc_ssa::{Access, BinOp, Callee, FuncId, Function, Module, Note, Op, Options, Region};
use hirc_ssa::{Routine, Symbol, Type, Value};
use rustc_hash::FxHashSet;

use self::regions::Regions;
use self::rules::{Pointers, Site, Touch};
use self::solver::{Object, Target};
use crate::tidy::each_function;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut pointers = Pointers::of(module);
    let regions = Regions::of(&mut pointers);
    let alignments = alignments(&pointers);
    let Pointers { solver, touches, mut calls, data, indirect_calls, bound, .. } = pointers;
    // A call that is seen to reach nothing has an address that was made up.
    let reaching: FxHashSet<Site> = bound.into_iter().map(|(site, _)| site).collect();
    calls.extend(
        indirect_calls.iter().filter(|site| !reaching.contains(site)).map(|&site| (site, None)),
    );

    // First, what each function touches by itself.
    let mut effects = SecondaryMap::<FuncId, Access>::new();
    for (id, f) in module.live_functions_mut() {
        for inst in f.blocks.values().flat_map(|block| &block.insts) {
            let inst = &mut f.values[*inst];
            inst.access = beyond_memory(inst.op);
            effects[id] |= inst.access;
            if matches!(inst.op, Op::VolatileLoad(_) | Op::VolatileStore(_)) {
                effects[id].writes |= Region::WORLD;
            }
        }
    }
    let mut folds = SecondaryMap::<FuncId, bool>::new();
    for (touch, &region) in touches.iter().zip(&regions.touched) {
        let (id, inst) = touch.site;
        let f = &mut module.functions[id];
        let (reads, writes) =
            if touch.writes { (Region::NONE, region) } else { (region, Region::NONE) };
        f[inst].access |= Access { reads, writes };
        if !is_in_own_frame(f, inst, solver.targets(touch.address)) {
            effects[id] |= Access { reads, writes };
        }
        folds[id] |= region.is_constant() && f[f[inst].args[0]].op.is_leaf();
    }
    // Then a call touches whatever its callee does.
    add_effects_of_callees(&calls, &mut effects);
    for ((id, call), callee) in calls {
        module.functions[id][call].access |= callee.map_or(Access::ALL, |callee| effects[callee]);
    }
    for ((id, inst), align) in alignments {
        module.functions[id][inst].note = Note::Aligned(align);
    }
    // Data that nothing writes is constant, and loads from it can be folded.
    let whole = module.whole;
    for (id, block) in module.data.iter_mut().filter(|_| whole) {
        block.constant |= data[id].is_some_and(|object| !regions.written[object]);
    }
    // No function has changed, but tidying each is what folds those loads.
    each_function(module, options, |id, _, _| whole && folds[id])
}

/// The functions that each call through a pointer may reach, where they are all known.
pub(super) fn callees(module: &Module) -> Vec<(Site, Vec<FuncId>)> {
    let mut bound: Vec<_> = Pointers::of(module).bound.into_iter().collect();
    bound.sort_unstable();
    let known = |all: &[(Site, Option<FuncId>)]| {
        Some((all[0].0, all.iter().map(|&(_, callee)| callee).collect::<Option<_>>()?))
    };
    bound.chunk_by(|a, b| a.0 == b.0).filter_map(known).collect()
}

/// What an instruction does, apart from the memory that its operands lead to.
fn beyond_memory(op: Op) -> Access {
    let Op::Call(Callee::Routine(routine)) = op else { return Access::default() };
    match routine {
        // Whatever follows a call that may stop the program runs only if it did not.
        Routine::Fail | Routine::Service(Service::Exit) => Access::default(),
        Routine::Copy | Routine::Clear | Routine::WideDivide { .. } => Access::default(),
        Routine::FreeArrays => Access { reads: Region::NONE, writes: Region::WORLD | Region::RAW },
        // It goes on in one of the callers, which may read anything.
        Routine::Service(Service::Unwind) => Access { reads: Region::ALL, writes: Region::WORLD },
        _ => Access { reads: Region::NONE, writes: Region::WORLD },
    }
}

/// Whether a load or store is plainly of the function's own frame, which is gone when it returns.
fn is_in_own_frame(f: &Function, access: Value, targets: &[Target]) -> bool {
    let is_slot = |value: Value| matches!(f[value].op, Op::Slot(..));
    let base = f.split_offset(f[access].args[0]).0;
    // What is added to the slot may be the distance to another object.
    let stays = |at: &Target| at.object == targets[0].object && at.object != Object::UNKNOWN;
    matches!(f[access].op, Op::Load(_) | Op::Store(_))
        && targets.iter().all(stays)
        && (is_slot(base) || f.as_binary(base, BinOp::Add).is_some_and(|(array, _)| is_slot(array)))
}

/// Whenever a function's effects grow, its callers' are brought up to date.
fn add_effects_of_callees(
    calls: &[(Site, Option<FuncId>)],
    effects: &mut SecondaryMap<FuncId, Access>,
) {
    let mut callers = SecondaryMap::<FuncId, Vec<FuncId>>::new();
    for &((caller, _), callee) in calls {
        match callee {
            Some(callee) => callers[callee].push(caller),
            None => effects[caller] = Access::ALL,
        }
    }
    let mut waiting = SecondaryMap::with_default(true);
    let mut work: VecDeque<FuncId> = callers.keys().collect();
    while let Some(id) = work.pop_front() {
        waiting[id] = false;
        for &caller in &callers[id] {
            let (before, more) = (effects[caller], effects[id]);
            effects[caller] |= more;
            if effects[caller] != before && !std::mem::replace(&mut waiting[caller], true) {
                work.push_back(caller);
            }
        }
    }
}

/// A number that divides the addresses of each call of a builtin, and of each access in a function that
/// has doubles.
fn alignments(pointers: &Pointers) -> Vec<(Site, u32)> {
    let (solver, functions) = (&pointers.solver, &pointers.module.functions);
    let align = |touch: &Touch| {
        let (id, inst) = touch.site;
        let f = &functions[id];
        // A literal does not count, as its bytes are known.
        let is_literal = |&arg: &Value| {
            pointers.node(id, arg) == touch.address
                && matches!(f[arg].op, Op::Address(Symbol::String(_), _))
        };
        if !touch.writes && f.called(inst).is_some() && f[inst].args.iter().any(is_literal) {
            return 8;
        }
        let of = |at: &Target| {
            solver.objects[at.object].align.min(at.span.plus(touch.bytes.span).alignment())
        };
        solver.targets(touch.address).iter().map(of).min().unwrap_or(1)
    };
    let mut has_doubles = SecondaryMap::<FuncId, Option<bool>>::new();
    let wanted = pointers.touches.chunk_by(|a, b| a.site == b.site).filter(|touches| {
        let (id, inst) = touches[0].site;
        let f = &functions[id];
        let is_double = |inst: Value| f[inst].ty == Some(Type::F64);
        f.called(inst).is_some() || *has_doubles[id].get_or_insert_with(|| f.insts().any(is_double))
    });
    wanted.map(|all| (all[0].site, all.iter().map(align).min().unwrap_or(1))).collect()
}
