//! Finds the functions that never return, and cuts off what follows each call of one.
//!
//! ```text
//! fail(): call .exit(1); return                 fail(): call .exit(1); unreachable
//! b1: call fail(); jump b2(v1)            =>    b1: call fail(); unreachable
//! ```
//!
//! An error path then joins nothing: no value has to survive its call, and it is seen to be rare.

use cranelift_entity::SecondaryMap;
use hirc_hir::Service;
use hirc_ssa::{Block, Callee, Exit, FuncId, Function, Module, Op, Options, Routine};
use hirc_ssa::{Terminator, Value};

use crate::tidy::each_function;

type Returning = SecondaryMap<FuncId, bool>;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let returning = returning(module);
    each_function(module, options, |_, f, _| {
        let mut changed = false;
        for block in f.blocks.keys() {
            let last = f[block].insts.iter().position(|&inst| stops(f, inst, &returning));
            let Some(last) = last else { continue };
            changed |= f[block].term.exit != Exit::Unreachable || last + 1 < f[block].insts.len();
            f[block].insts.truncate(last + 1);
            f[block].term =
                Terminator { loc: f[f[block].insts[last]].loc, ..Terminator::default() };
        }
        if changed {
            f.remove_unreachable();
        }
        changed
    })
}

fn stops(f: &Function, inst: Value, returning: &Returning) -> bool {
    match f[inst].op {
        Op::Call(Callee::Routine(routine)) => {
            matches!(routine, Routine::Fail | Routine::Service(Service::Exit | Service::Unwind))
        }
        _ => f.called(inst).is_some_and(|callee| !returning[callee]),
    }
}

/// Searches every function for a way to a `return`. A search waits at a call until the callee is known to
/// have one, so recursion alone proves nothing.
fn returning(module: &Module) -> Returning {
    /// A function, a block, and the instruction to go on from.
    type Point = (FuncId, Block, usize);
    let mut returning = Returning::new();
    let mut waiting = SecondaryMap::<FuncId, Vec<Point>>::new();
    let mut seen = SecondaryMap::<FuncId, SecondaryMap<Block, bool>>::new();
    let mut work: Vec<Point> =
        module.live_functions().map(|(id, _)| (id, Block::ENTRY, 0)).collect();
    while let Some((id, block, first)) = work.pop() {
        let f = &module.functions[id];
        let mut rest = f[block].insts.iter().enumerate().skip(first);
        match rest.find(|&(_, &inst)| stops(f, inst, &returning)) {
            _ if returning[id] => {}
            Some((index, &inst)) => {
                f.called(inst)
                    .into_iter()
                    .for_each(|callee| waiting[callee].push((id, block, index)));
            }
            None if f[block].term.exit == Exit::Return => {
                returning[id] = true;
                work.append(&mut waiting[id]);
            }
            None => {
                let onward = f[block].term.successors();
                let unseen = onward.filter(|&to| !std::mem::replace(&mut seen[id][to], true));
                work.extend(unseen.map(|to| (id, to, 0)));
            }
        }
    }
    returning
}
