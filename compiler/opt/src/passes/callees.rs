//! Turns calls through pointers into calls by name, which can then be inlined. The points-to analysis of
//! `alias` says which functions a pointer may hold.
//!
//! ```text
//!                        if v1 == &less:  v3 = call less(v2)
//! v3 = call *v1(v2)  =>  else if v1 != 0: v3 = call more(v2)
//!                        else:            call *0()                (faults, as it did)
//! ```

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hirc_ssa::analysis::cost::function_size;
use hirc_ssa::edit::Cursor;
use hirc_ssa::{Block, Callee, Cond, Copies, Edge, Exit, FuncId, Function, Module, Op, Options};
use hirc_ssa::{Symbol, Terminator, Type, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::alias;
use crate::tidy::each_function;

/// With several callees, the tests pay only if the calls are then inlined.
const MAX_CALLEES: usize = 3;
const MAX_SIZE: u32 = 60;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let has_work = |f: &Function| !f.policy.is_hidden && f.insts().any(|v| is_indirect(f, v));
    if !module.whole || !options.grow || !module.live_functions().any(|(_, f)| has_work(f)) {
        return false;
    }
    let sizes: Vec<u32> = module.functions.values().map(function_size).collect();
    let mut known = SecondaryMap::<FuncId, FxHashMap<Value, Vec<FuncId>>>::new();
    for ((id, call), callees) in alias::callees(module) {
        let f = &module.functions[id];
        let is_small = |&callee: &FuncId| sizes[callee.index()] <= MAX_SIZE;
        let pays =
            callees.len() == 1 || callees.len() <= MAX_CALLEES && callees.iter().all(is_small);
        let fit = |&callee: &FuncId| fits(f, call, &module.functions[callee]);
        if pays && !f.policy.is_hidden && is_indirect(f, call) && callees.iter().all(fit) {
            known[id].insert(call, callees);
        }
    }
    for (id, calls) in known.iter().filter(|(_, calls)| !calls.is_empty()) {
        dispatch_all(&mut module.functions[id], calls);
        name_constant_callees(&mut module.functions, id);
    }
    each_function(module, options, |id, _, _| !known[id].is_empty())
}

fn is_indirect(f: &Function, inst: Value) -> bool {
    matches!(f[inst].op, Op::Call(Callee::Indirect { copies: Copies::NONE, .. }))
}

/// Whether a function takes the arguments of an indirect call, and gives its kind of result.
fn fits(f: &Function, call: Value, callee: &Function) -> bool {
    let types =
        |f: &Function, values: &[Value]| values.iter().map(|&v| f.ty(v)).collect::<Vec<Type>>();
    let mut returns = callee.blocks.values().rev().filter(|block| block.term.exit == Exit::Return);
    let result = returns.find_map(|block| block.term.args.first());
    !callee.is_removed()
        && callee.by_value.is_empty()
        && types(f, &f[call].args[..f[call].args.len() - 1])
            .starts_with(&types(callee, callee.params()))
        && f[call].ty.is_none_or(|ty| result.is_none_or(|&value| callee.ty(value) == ty))
}

/// Names the callee of each call in a function whose pointer is a constant. Returns those calls.
pub(super) fn name_constant_callees(
    functions: &mut PrimaryMap<FuncId, Function>,
    id: FuncId,
) -> FxHashSet<Value> {
    let f = &functions[id];
    let constant = |call: Value| match f[*f[call].args.last()?].op {
        Op::Address(Symbol::Function(id), 0) if fits(f, call, &functions[id]) => Some((call, id)),
        _ => None,
    };
    let known: Vec<_> =
        f.insts().filter(|&inst| is_indirect(f, inst)).filter_map(constant).collect();
    for &(call, callee) in &known {
        let (variadic, count) = (functions[callee].variadic, functions[callee].params().len());
        let inst = &mut functions[id][call];
        let symbol = Symbol::Function(callee);
        inst.op = Op::Call(Callee::Direct { symbol, variadic, copies: Copies::NONE });
        inst.args.truncate(if variadic { inst.args.len() - 1 } else { count });
    }
    known.into_iter().map(|(call, _)| call).collect()
}

fn dispatch_all(f: &mut Function, calls: &FxHashMap<Value, Vec<FuncId>>) {
    for mut block in f.blocks.keys() {
        let term = std::mem::take(&mut f[block].term);
        for inst in std::mem::take(&mut f[block].insts) {
            match calls.get(&inst) {
                Some(callees) => block = dispatch(f, block, inst, callees),
                None => f[block].insts.push(inst),
            }
        }
        f[block].term = term;
    }
}

/// Ends a block with the tests and the calls. Returns the block in which they meet again.
fn dispatch(f: &mut Function, mut block: Block, call: Value, callees: &[FuncId]) -> Block {
    let (op, ty, loc, mut args) = (f[call].op, f[call].ty, f[call].loc, f[call].args.clone());
    let (last, null, rest) = (args.len() - 1, f.int(0), f.add_block());
    let pointer = args[last];
    for (index, &callee) in callees.iter().enumerate() {
        args[last] = f.leaf(Op::Address(Symbol::Function(callee), 0));
        let (cond, other) =
            if index + 1 == callees.len() { (Cond::Ne, null) } else { (Cond::Eq, args[last]) };
        let (taken, next) = (f.add_block(), f.add_block());
        f[block].term =
            Terminator::branch(cond, [pointer, other], [taken, next].map(Edge::to), loc);
        let result = Cursor { loc, ..Cursor::at_end(f, taken) }.push(op, ty, &args);
        let back = Edge { to: rest, args: ty.map(|_| result).into_iter().collect() };
        f[taken].term = Terminator::jump(back, loc);
        block = next;
    }
    Cursor { loc, ..Cursor::at_end(f, block) }.push(op, None, &[null]);
    (f[block].cold, f[block].term.loc) = (true, loc);
    if ty.is_some() {
        (f[call].op, f[call].args, f[call].access) =
            (Op::Param, Default::default(), Default::default());
        f[rest].params.push(call);
    }
    rest
}
