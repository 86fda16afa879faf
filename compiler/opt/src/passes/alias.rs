//! Whole-program alias and side-effect analysis. It changes no code: it notes on every load, store and
//! call the [`Region`] of memory that it may touch.
//!
//! ```text
//! fill(a): store (a + i), 0       the store touches {x, y}, so that
//! call fill(&x); call fill(&y)    neither call changes `seed`
//! ```
//!
//! It is an inclusion-based points-to analysis, after Andersen, that does not look inside memory: an
//! object whose address is stored anywhere has *escaped*, and a pointer loaded from memory may point to
//! any escaped object. Side effects are then summed over the call graph.

use std::collections::VecDeque;

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_hir::Service;
use hirc_ssa::analysis::CallGraph;
use hirc_ssa::analysis::network::{Network, Node};
use hirc_ssa::edit::prune;
use hirc_ssa::{
    Access, BinOp, Callee, DataId, Fault, FuncId, Function, Module, Op, Options, Region, Routine,
    Symbol, Value,
};

use crate::tidy::each_function;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let graph = CallGraph::of(module);
    let pointers = Pointers::of(module, &graph);
    // First, what each function touches by itself.
    let mut effects = SecondaryMap::<FuncId, Access>::new();
    for (id, f) in module.live_functions_mut() {
        for inst in f.insts().collect::<Vec<_>>() {
            f[inst].access = pointers.access(f, id, inst);
            effects[id] |= f[inst].access;
        }
    }
    add_effects_of_callees(&graph, &mut effects);
    // Then a call touches whatever its callee does.
    let mut written = Region::NONE;
    for (_, f) in module.live_functions_mut() {
        for inst in f.insts().collect::<Vec<_>>() {
            // What a call through a pointer writes is written by some function here.
            if !matches!(f[inst].op, Op::Call(Callee::Indirect { .. })) {
                written |= f[inst].access.writes;
            }
            f.called(inst).into_iter().for_each(|callee| f[inst].access = effects[callee]);
        }
    }
    // Data that nothing writes is constant, and loads from it can be folded.
    let mut found = false;
    for (id, data) in module.data.iter_mut().filter(|_| module.whole) {
        if !data.constant && pointers.data[id] != Region::NONE && !written.meets(pointers.data[id])
        {
            (data.constant, found) = (true, true);
        }
    }
    // No function has changed, but tidying each is what folds those loads.
    each_function(module, options, |_, _, _| found)
}

/// Whenever a function's effects grow, its callers' are brought up to date.
fn add_effects_of_callees(graph: &CallGraph, effects: &mut SecondaryMap<FuncId, Access>) {
    let mut callers = SecondaryMap::<FuncId, Vec<FuncId>>::new();
    for (id, callees) in graph.callees.iter() {
        callees.iter().for_each(|&callee| callers[callee].push(id));
    }
    let mut waiting = SecondaryMap::with_default(true);
    let mut work = VecDeque::from(graph.bottom_up.clone());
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

struct Pointers {
    /// What each value may point to.
    net: Network<Region>,
    /// The region of each block of static data.
    data: SecondaryMap<DataId, Region>,
    /// The objects that a pointer of unknown origin may point to.
    escaped: Region,
}

impl Pointers {
    fn of(module: &Module, graph: &CallGraph) -> Pointers {
        let net = Network::new(module, Region::NONE);
        let mut this =
            Pointers { net, data: SecondaryMap::new(), escaped: Region::UNKNOWN | Region::TEXT };
        let reached = prune::reached(module);
        let mut objects = (0..).map(Region::object);
        for (id, data) in module.data.iter().filter(|(id, _)| reached.contains(&Symbol::Data(*id)))
        {
            this.data[id] = objects.next().unwrap_or_default();
            if !data.private {
                this.escaped |= this.data[id];
            }
        }
        for symbol in module.data.values().flat_map(Module::addresses_in) {
            this.escaped |= this.symbol(symbol);
        }
        // The pointers that go where the analysis cannot follow. What they point to has escaped.
        let mut lost = vec![];
        for (id, f) in module.live_functions() {
            let slots: Vec<Region> = objects.by_ref().take(f.slots.len()).collect();
            this.seed(f, id, &slots, graph.escapes[id]);
            this.connect(module, id, graph.escapes[id], &mut lost);
        }
        // Each value may point to whatever those that it is made from may.
        this.net.solve(|from, (), to| from | to);
        lost.into_iter().for_each(|node| this.escaped |= this.net[node]);
        this
    }

    fn symbol(&self, symbol: Symbol) -> Region {
        match symbol {
            Symbol::Data(id) => self.data[id],
            Symbol::Extern(_) => Region::UNKNOWN,
            Symbol::Function(_) | Symbol::String(_) => Region::TEXT,
        }
    }

    /// Notes what values point to of their own accord.
    fn seed(&mut self, f: &Function, id: FuncId, slots: &[Region], unknown_callers: bool) {
        for (value, inst) in f.values.iter() {
            let node = self.net.value(id, value);
            self.net[node] = match inst.op {
                Op::Address(symbol, _) => self.symbol(symbol),
                Op::Slot(slot, _) => slots[slot.index()],
                // These only pass on what `connect` links to them.
                Op::Binary(BinOp::Add | BinOp::Sub) if bases(f, value).next().is_some() => {
                    Region::NONE
                }
                Op::Param | Op::Select | Op::Check(_, Fault::NotArray) => Region::NONE,
                _ if f.called(value).is_some() || f.as_int(value) == Some(0) => Region::NONE,
                _ => Region::UNKNOWN,
            };
        }
        for &param in f.params().iter().filter(|_| unknown_callers) {
            let node = self.net.value(id, param);
            self.net[node] = Region::UNKNOWN;
        }
    }

    /// Links each pointer to the values made from it, and lists those that get out of sight.
    fn connect(
        &mut self,
        module: &Module,
        id: FuncId,
        unknown_callers: bool,
        lost: &mut Vec<Node>,
    ) {
        let (f, net) = (&module.functions[id], &mut self.net);
        for (from, to) in net.copies(module, id, f) {
            net.link(from, to, ());
        }
        for value in f.returned() {
            net.link(net.value(id, value), net.result(id), ());
        }
        lost.extend(unknown_callers.then(|| net.result(id)));
        for inst in f.insts() {
            let (args, node) = (&f[inst].args[..], net.value(id, inst));
            let escaping = match (f[inst].op, f.called(inst)) {
                (Op::Binary(BinOp::Add | BinOp::Sub) | Op::Check(_, Fault::NotArray), _) => {
                    bases(f, inst).for_each(|base| net.link(net.value(id, base), node, ()));
                    &[]
                }
                // The address is only used. A value that is stored escapes.
                (Op::Load(_) | Op::Store(_) | Op::VolatileLoad(_) | Op::VolatileStore(_), _) => {
                    &args[1..]
                }
                (Op::Check(..) | Op::Compare(_) | Op::Length | Op::Select, _) => &[],
                (Op::Call(Callee::Routine(routine)), _) if uses_memory(routine) => &[],
                // The named arguments are linked to the parameters. The variadic ones escape.
                (_, Some(callee)) => {
                    net.link(net.result(callee), node, ());
                    &args[module.functions[callee].params().len()..]
                }
                _ => args,
            };
            lost.extend(escaping.iter().map(|&value| net.value(id, value)));
        }
    }

    /// What an access through a pointer may touch. One that points to nothing known was made up from
    /// a number, and may point to anything that has escaped.
    fn region(&self, id: FuncId, pointer: Value) -> Region {
        let region = self.net[self.net.value(id, pointer)];
        if region.meets(Region::UNKNOWN) || region == Region::NONE {
            region | self.escaped
        } else {
            region
        }
    }

    /// What an instruction touches, leaving out what the functions that it calls by name do.
    fn access(&self, f: &Function, id: FuncId, inst: Value) -> Access {
        let arg = |index: usize| self.region(id, f[inst].args[index]);
        let none = Region::NONE;
        let (reads, writes) = match f[inst].op {
            Op::Load(_) | Op::VolatileLoad(_) => (arg(0), none),
            Op::Store(_) | Op::VolatileStore(_) => (none, arg(0)),
            Op::Call(Callee::Routine(routine)) => match routine {
                Routine::Service(Service::PutStr | Service::Open) => (arg(0), none),
                Routine::Service(Service::Write) => (arg(1), none),
                Routine::Service(Service::Read) => (none, arg(1)),
                // It goes on in one of the callers, which may read anything.
                Routine::Service(Service::Unwind) => (Region::ALL, none),
                Routine::Copy => (arg(1), arg(0)),
                Routine::Clear => (none, arg(0)),
                // These recycle memory on the heap.
                Routine::NewArray | Routine::FreeArrays => (Region::UNKNOWN, Region::UNKNOWN),
                _ => (none, none),
            },
            Op::Call(_) if f.called(inst).is_none() => (Region::ALL, Region::ALL),
            _ => (none, none),
        };
        Access { reads, writes }
    }
}

/// Whether a routine takes addresses, which it uses and then forgets.
fn uses_memory(routine: Routine) -> bool {
    use Service::{Open, PutStr, Read, Write};
    matches!(
        routine,
        Routine::Copy | Routine::Clear | Routine::Service(PutStr | Open | Read | Write)
    )
}

/// The operands of a sum that may be the pointer, rather than the index. As in C, adding to the address
/// of an object stays within that object.
fn bases(f: &Function, sum: Value) -> impl Iterator<Item = Value> {
    let is_object = |&value: &Value| matches!(f[value].op, Op::Address(..) | Op::Slot(..));
    // An index is scaled by a shift or a product. But `p >> 3 << 3` is a pointer being aligned.
    let is_index = |value: Value| match f[value].op {
        Op::Binary(BinOp::Shl) => {
            !matches!(f[f[value].args[0]].op, Op::Binary(BinOp::Shr | BinOp::ShrU))
        }
        op => matches!(op, Op::Const(_) | Op::Binary(BinOp::Mul)),
    };
    let args = &f[sum].args;
    let object =
        args.iter().copied().find(is_object).filter(|_| f[sum].op == Op::Binary(BinOp::Add));
    args.iter().copied().filter(move |&arg| object.map_or(!is_index(arg), |object| object == arg))
}
