//! Cloning: a function that is given a constant where that matters gets a copy for that constant.
//!
//! ```text
//! sum(f, n): ... call *f(i) ...           sum(f, n):   ... call square(i) ...
//! call sum(&square, v1)             =>    sum_2(f, n): ... call cube(i) ...
//! call sum(&cube, v2)
//! ```
//!
//! A constant matters if it is called, is a divisor, or decides a branch in a loop; or if it is handed on
//! to such a use. `arguments` then drops the parameter.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::cost::function_size;
use hirc_ssa::analysis::{CallGraph, Flow, Loops};
use hirc_ssa::{Callee, Const, Exit, FuncId, Function, Module, Op, Options, Symbol, Value};
use rustc_hash::FxHashMap;

use super::{arguments, callees};
use crate::context::{Budget, Context};
use crate::tidy::tidy;

const MAX_SIZE: u32 = 400;

/// The positions of some parameters, each with its constant.
type Constants = Vec<(usize, Op)>;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    if !options.grow {
        return false;
    }
    let graph = CallGraph::of(module);
    let mut matter = SecondaryMap::<FuncId, Vec<bool>>::new();
    let mut sizes = SecondaryMap::<FuncId, u32>::new();
    for &id in &graph.bottom_up {
        let f = &module.functions[id];
        sizes[id] = if f.policy.stays_small { 0 } else { function_size(f) };
        if (1..=MAX_SIZE).contains(&sizes[id]) && !f.has_arguments_in_memory() {
            matter[id] = params_that_matter(f, id, &matter);
        }
    }
    let mut budget = Budget(200 + sizes.values().sum::<u32>().min(4000) / 8);
    let (functions, context) = Context::split(module, options);
    let mut clones = FxHashMap::<(FuncId, Constants), FuncId>::default();
    let mut callers = graph.bottom_up;
    while let Some(id) = callers.pop() {
        let f = &functions[id];
        let given = |call: Value| {
            let callee = f.called(call).filter(|_| !f.policy.is_hidden)?;
            let constants = constants(f, call, &matter[callee]);
            (!constants.is_empty()).then_some((call, (callee, constants)))
        };
        for (call, key) in f.insts().filter_map(given).collect::<Vec<_>>() {
            if !clones.contains_key(&key) && budget.spend(sizes[key.0]) {
                let clone = functions.push(clone(&functions[key.0], &key.1, &context));
                callees::name_constant_callees(functions, clone);
                clones.insert(key.clone(), clone);
                callers.push(clone);
            }
            if let (Some(&clone), Op::Call(Callee::Direct { symbol, .. })) =
                (clones.get(&key), &mut functions[id][call].op)
            {
                *symbol = Symbol::Function(clone);
            }
        }
    }
    !clones.is_empty()
}

fn constants(f: &Function, call: Value, matter: &[bool]) -> Constants {
    let args = f[call].args.iter().map(|&arg| f[arg].op).enumerate().take(matter.len());
    let is_constant =
        |op| matches!(op, Op::Const(Const::I32(_)) | Op::Address(Symbol::Function(_), 0));
    args.filter(|&(index, op)| matter[index] && is_constant(op)).collect()
}

fn clone(original: &Function, constants: &Constants, context: &Context) -> Function {
    let mut f = original.clone();
    (f.exported, f.open) = (false, false);
    constants.iter().for_each(|&(index, constant)| arguments::fix_param(&mut f, index, constant));
    f.resolve_aliases();
    tidy(&mut f, context);
    f
}

fn params_that_matter(
    f: &Function,
    id: FuncId,
    of_callees: &SecondaryMap<FuncId, Vec<bool>>,
) -> Vec<bool> {
    let mut matters = f.value_map::<bool>();
    let mut tested = vec![];
    for (block, data) in f.blocks.iter() {
        for &inst in &data.insts {
            let args = &f[inst].args;
            match (f[inst].op, f.called(inst)) {
                (Op::Call(Callee::Indirect { .. }), _) => matters[args[args.len() - 1]] = true,
                (Op::Binary(op), _) if op.divides() => tested.push((block, args[1])),
                (_, Some(callee)) => {
                    args.iter().zip(&of_callees[callee]).for_each(|(&arg, &on)| matters[arg] |= on);
                }
                _ => {}
            }
        }
        match (data.term.exit, &data.term.args[..]) {
            (Exit::Table, &[index]) => tested.push((block, index)),
            (Exit::Branch(_), &[a, b]) if f[b].op.is_leaf() => tested.push((block, a)),
            _ => {}
        }
    }
    tested.retain(|&(_, value)| f[value].op.is_param() && f.params().contains(&value));
    if !tested.is_empty() {
        let loops = Loops::of(f, &Flow::of(f));
        tested.iter().for_each(|&(block, value)| matters[value] |= loops.depth(block) > 0);
    }
    // A number that changes from one level of recursion to the next would be cloned for again and again.
    for call in f.insts().filter(|&inst| f.called(inst) == Some(id)) {
        f.params()
            .iter()
            .zip(&f[call].args)
            .for_each(|(&param, &arg)| matters[param] &= arg == param);
    }
    f.params().iter().map(|&param| matters[param]).collect()
}
