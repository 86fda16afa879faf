//! Two questions about HIR's arrays, answered for the whole program: which can outlive the function
//! that makes them (*escape analysis*), and which values are sure to be arrays.

use crate::analysis::CallGraph;
use crate::analysis::network::Network;
use crate::form::{BinOp, Fault, FuncId, Function, Module, Op, Symbol, Value};
use hirc_hir::Var;

/// How much of what a value leads to may outlive its function: at depth 0 the value itself, at depth 1
/// its elements, at depth 2 theirs. Arrays nested deeper than `SAFE` are taken to escape.
type Depth = i8;
const SAFE: Depth = 4;

pub(super) struct Escapes(Network<Depth, Depth>);

impl Escapes {
    /// Depths spread backwards, from each use to the value used.
    pub fn of(module: &Module) -> Escapes {
        let mut net = Network::new(module, SAFE);
        for (id, f) in module.live_functions() {
            for (from, to) in net.copies(module, id, f) {
                net.link(to, from, 0);
            }
            let mut lost: Vec<Value> = f.returned().collect();
            for inst in f.insts() {
                let args = &f[inst].args[..];
                let mut link = |from, to, by| net.link(net.value(id, from), net.value(id, to), by);
                match (f[inst].op, f.called(inst)) {
                    (Op::Binary(BinOp::Add), _) => args.iter().for_each(|&arg| link(inst, arg, 0)),
                    (Op::Check(_, Fault::NotArray), _) => link(inst, args[0], 0),
                    (Op::Load(_), _) => link(inst, args[0], 1),
                    (Op::Store(_), _) => match maker(f, args[0]) {
                        Some(holder) => link(holder, args[1], -1),
                        None => lost.push(args[1]),
                    },
                    (Op::Check(..) | Op::Compare(_) | Op::Length | Op::Select | Op::Set(_), _) => {}
                    (_, Some(callee)) => {
                        lost.extend(&args[module.functions[callee].params().len()..])
                    }
                    _ => lost.extend(args),
                }
            }
            for value in lost {
                let node = net.value(id, value);
                net[node] = 0;
            }
        }
        net.solve(|from, by, to| to.min((from + by).max(0)));
        Escapes(net)
    }

    pub fn escapes(&self, id: FuncId, array: Value) -> bool {
        self.0[self.0.value(id, array)] == 0
    }
}

/// The instruction that made the array which an element's address lies in, if it is plain to see.
pub(super) fn maker(f: &Function, address: Value) -> Option<Value> {
    let base = |&value: &Value| {
        let derived = matches!(f[value].op, Op::Binary(BinOp::Add) | Op::Check(_, Fault::NotArray));
        derived.then(|| f[value].args[0])
    };
    let mut bases = std::iter::successors(Some(address), base).take(4);
    bases.find(|&value| matches!(f[value].op, Op::NewArray { .. }))
}

/// Drops the checks that a value is an array, where it can be nothing else.
pub(super) fn drop_sure_checks(module: &mut Module, graph: &CallGraph) {
    let is_check = |f: &Function, inst: Value| matches!(f[inst].op, Op::Check(_, Fault::NotArray));
    if !module.live_functions().any(|(_, f)| f.insts().any(|inst| is_check(f, inst))) {
        return;
    }
    let mut doubtful = Network::<bool>::new(module, false);
    for (id, f) in module.live_functions() {
        for (from, to) in doubtful.copies(module, id, f) {
            doubtful.link(from, to, ());
        }
        for (value, inst) in f.values.iter() {
            let node = doubtful.value(id, value);
            doubtful[node] = match inst.op {
                Op::Address(Symbol::Data(data), 0) => !module.data[data].array,
                Op::Get(variable) => !matches!(f.variables[variable].source, Some(Var::Param(_))),
                Op::NewArray { .. } | Op::Check(_, Fault::NotArray) => false,
                Op::Param | Op::Select => false,
                _ => true,
            };
        }
        for &param in f.params() {
            let node = doubtful.value(id, param);
            doubtful[node] = graph.escapes[id];
        }
    }
    doubtful.solve(|from, (), to| from || to);
    for (id, f) in module.live_functions_mut() {
        let sure =
            |&inst: &Value| is_check(f, inst) && !doubtful[doubtful.value(id, f[inst].args[0])];
        for check in f.insts().filter(sure).collect::<Vec<_>>() {
            f.replace(check, f[check].args[0]);
        }
        f.resolve_aliases();
    }
}
