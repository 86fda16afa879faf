//! Turns a program into rules for the solver.
//!
//! The form does not tell pointers from integers, so any value may hold an address, and arithmetic hands
//! on whatever its operands point into. As in C, the result stays within those objects.

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_ssa::{
    BinOp, Callee, DataId, DataItem, Fault, FuncId, Function, Module, Note, Op, Symbol, Type, Value,
};
use rustc_hash::FxHashSet;

use super::solver::{Event, Kind, Node, Object, Rule, Solver, Target};
use super::span::{Bytes, Span, gcd};

/// Where the devices of MARS are, and where its display may be put. A program may name them by number.
const DEVICES: [std::ops::Range<u32>; 2] = [0x1000_0000..0x1100_0000, 0xFFFF_0000..0xFFFF_0100];

/// An instruction, and the function that it is in.
pub type Site = (FuncId, Value);

/// An instruction reads or writes some bytes at an address.
pub struct Touch {
    pub site: Site,
    pub address: Node,
    pub bytes: Bytes,
    pub writes: bool,
}

pub struct Pointers<'a> {
    pub module: &'a Module,
    pub solver: Solver,
    pub touches: Vec<Touch>,
    /// Each call, with each function whose effects it has; `None` for code out of sight.
    pub calls: Vec<(Site, Option<FuncId>)>,
    /// The results of arithmetic that could disguise an address.
    pub scrambled: Vec<Node>,
    /// The sums that are taken to stay within an array.
    pub elements: Vec<Node>,
    pub data: SecondaryMap<DataId, Option<Object>>,
    /// The size of each block of data and each slot.
    pub sizes: SecondaryMap<Object, Option<u32>>,
    pub(super) indirect_calls: Vec<Site>,
    pub(super) bound: FxHashSet<(Site, Option<FuncId>)>,
    /// Whether the heap is managed by the library's functions alone.
    pub(super) knows_heap: bool,
    /// The functions that only hand on fresh memory.
    pub(super) allocators: SecondaryMap<FuncId, bool>,
    /// What has been written to a file.
    pub(super) files: Node,
    /// The first of each function's nodes: its result, the address of its variadic arguments, and then
    /// its values.
    first: SecondaryMap<FuncId, u32>,
    code: SecondaryMap<FuncId, Option<Object>>,
}

impl<'a> Pointers<'a> {
    pub fn of(module: &'a Module) -> Pointers<'a> {
        let mut solver = Solver::new();
        let files = solver.nodes(1);
        let (touches, calls, scrambled, data, indirect_calls, bound) = Default::default();
        let (elements, sizes, allocators, first, code) = Default::default();
        #[rustfmt::skip]
        let mut this = Pointers {
            module, solver, touches, calls, scrambled, elements, data, sizes, indirect_calls, bound,
            knows_heap: false, allocators, files, first, code,
        };
        for (id, f) in module.live_functions() {
            this.first[id] = this.solver.nodes(2 + f.values.len()).as_u32();
            this.code[id] = Some(this.solver.object(Kind::Function(id), 4));
        }
        this.add_data();
        this.find_allocators();
        module.live_functions().for_each(|(id, f)| this.add_function(id, f));
        while let Some(event) = this.solver.next_event() {
            match event {
                Event::Reaches(call, callee) => this.bind(this.indirect_calls[call], callee),
                Event::Escaped(id) => {
                    for &param in module.functions[id].params() {
                        this.solver.point(this.node(id, param), Target::UNKNOWN);
                    }
                    this.solver.point(this.variadic(id), Target::UNKNOWN);
                    this.solver.rule(this.result(id), Rule::Escape);
                }
            }
        }
        this
    }

    pub(super) fn result(&self, id: FuncId) -> Node {
        Node::from_u32(self.first[id])
    }

    pub(super) fn variadic(&self, id: FuncId) -> Node {
        Node::from_u32(self.first[id] + 1)
    }

    pub fn node(&self, id: FuncId, value: Value) -> Node {
        Node::from_u32(self.first[id] + 2 + value.as_u32())
    }

    /// Makes an object for a node to point to.
    pub(super) fn fresh(&mut self, node: Node, within: FuncId, align: u32) {
        let object = self.solver.object(self.kind_in(within), align);
        self.solver.point(node, Target { object, span: Span::ZERO });
    }

    fn variable(&mut self, kind: Kind, size: u32, align: u32) -> Object {
        let object = self.solver.object(kind, align);
        self.sizes[object] = Some(size);
        object
    }

    fn kind_in(&self, id: FuncId) -> Kind {
        if self.module.functions[id].policy.is_hidden { Kind::Library } else { Kind::Own }
    }

    fn address(&self, symbol: Symbol, offset: i32) -> Option<Target> {
        let object = match symbol {
            Symbol::Data(id) => self.data[id]?,
            Symbol::Function(id) => self.code[id]?,
            Symbol::String(_) => return Some(Target::anywhere_in(Object::TEXT)),
            Symbol::Extern(_) => return Some(Target::UNKNOWN),
        };
        Some(Target { object, span: Span::at(offset) })
    }

    fn add_data(&mut self) {
        let module = self.module;
        for (id, data) in module.data.iter() {
            let kind = if data.library { Kind::Library } else { Kind::Own };
            let kind = if data.constant { Kind::Constant } else { kind };
            self.data[id] = Some(self.variable(kind, data.size, data.align));
        }
        for (id, data) in module.data.iter() {
            let Some(object) = self.data[id] else { continue };
            for (item, &offset) in data.items.iter().zip(&module.item_offsets[id]) {
                let target = match *item {
                    DataItem::Address(symbol, plus) => self.address(symbol, plus),
                    DataItem::Word(n) => device(n),
                    _ => None,
                };
                if let Some(target) = target {
                    let cell = self.solver.cell(object, Bytes::at(offset as i32, 4));
                    self.solver.point(self.solver.cells[cell].stored, target);
                }
            }
            if !data.private {
                self.solver.escape(object);
            }
        }
    }

    fn add_function(&mut self, id: FuncId, f: &Function) {
        let kind = self.kind_in(id);
        let slots: Vec<Object> =
            f.slots.values().map(|slot| self.variable(kind, slot.size, slot.align)).collect();
        for (value, inst) in f.values.iter() {
            let target = match inst.op {
                Op::Address(symbol, offset) => self.address(symbol, offset),
                Op::Slot(slot, offset) => {
                    Some(Target { object: slots[slot.index()], span: Span::at(offset) })
                }
                _ => f.as_int(value).and_then(device),
            };
            target.into_iter().for_each(|target| self.solver.point(self.node(id, value), target));
        }
        self.receive(id, f);
        if let Some(code) = self.code[id].filter(|_| f.open) {
            self.solver.escape(code);
        }
        self.add_edges(id, f);
        let as_data = used_as_data(f);
        for inst in f.insts() {
            self.add_inst(id, f, inst, as_data[inst]);
        }
    }

    fn add_edges(&mut self, id: FuncId, f: &Function) {
        f.returned().for_each(|value| self.solver.copy(self.node(id, value), self.result(id)));
        let pairs = || {
            let edges = f.blocks.values().flat_map(|block| &block.term.edges);
            edges.flat_map(|edge| edge.args.iter().copied().zip(f[edge.to].params.iter().copied()))
        };
        // A pointer that a loop steps along is widened at once, and not after a few rounds.
        let mut steps = SecondaryMap::<Value, u32>::new();
        for (arg, param) in pairs() {
            if let Some((_, step)) = f.as_binary_int(arg, BinOp::Add).filter(|sum| sum.0 == param) {
                steps[param] = gcd(steps[param], step.unsigned_abs());
            }
        }
        for (arg, param) in pairs().filter(|&(arg, _)| may_point(f, arg)) {
            let rule = Rule::Copy(self.node(id, param), Span::multiples(steps[param], None));
            self.solver.rule(self.node(id, arg), rule);
        }
    }

    fn add_inst(&mut self, id: FuncId, f: &Function, inst: Value, as_data: bool) {
        let (args, node) = (&f[inst].args[..], self.node(id, inst));
        let mut pass_on = |arg: Value, by: Span| {
            if may_point(f, arg) {
                self.solver.rule(self.node(id, arg), Rule::Copy(node, by));
            }
        };
        match f[inst].op {
            Op::Load(width)
            | Op::Store(width)
            | Op::VolatileLoad(width)
            | Op::VolatileStore(width) => {
                let (base, offset) = f.split_offset(args[0]);
                let (address, bytes) =
                    (self.node(id, base), Bytes::at(offset, width.size(f.moved_type(inst))));
                self.touches.push(Touch {
                    site: (id, inst),
                    address,
                    bytes,
                    writes: args.len() > 1,
                });
                match args.get(1) {
                    None => self.solver.rule(address, Rule::Load(node, bytes)),
                    Some(&value) if may_point(f, value) => {
                        self.solver.rule(address, Rule::Store(self.node(id, value), bytes));
                    }
                    Some(_) => {}
                }
            }
            Op::Binary(BinOp::Add) if f.as_int(args[1]).is_some_and(|n| device(n).is_none()) => {
                if as_data {
                    pass_on(args[0], Span::at(f.split_offset(inst).1));
                }
            }
            Op::Binary(op @ (BinOp::Add | BinOp::Sub)) => {
                let is_object =
                    |value: Value| matches!(f[value].op, Op::Address(..) | Op::Slot(..));
                let reach = if let Note::Reach(most) = f[inst].note { Some(most) } else { None };
                let (a, b) = (args[0], args[1]);
                let adds = op == BinOp::Add;
                let is_index = |value: Value, of: Value| adds && is_object(of) && !is_object(value);
                // A scaled `b` is mostly an index, but it may be an address that was kept in words.
                let is_scaled_index = !as_data && is_scaled(f, b) && !is_scaled(f, a);
                if reach.is_some() || !is_index(a, b) {
                    pass_on(a, Span::multiples(factor(f, b, MAX_DEPTH), reach));
                }
                match reach.is_none() && !is_index(b, a) {
                    true if is_scaled_index => {
                        self.solver.rule(self.node(id, b), Rule::Unpack(node));
                    }
                    true => {
                        let step = if adds { factor(f, a, MAX_DEPTH) } else { 1 };
                        pass_on(b, Span::multiples(step, None));
                    }
                    false => {}
                }
                if reach.is_some() {
                    self.elements.push(node);
                    return;
                }
                for (index, of) in [(a, b), (b, a)] {
                    if is_index(index, of)
                        && !is_scaled(f, index)
                        && let Some(base) = self.solver.targets(self.node(id, of)).first()
                    {
                        let index = self.node(id, index);
                        self.solver.rule(index, Rule::Distance(base.object, index, node));
                    }
                }
            }
            // A test of alignment leaves nothing of an address.
            Op::Binary(BinOp::And) if matches!(f.as_int(args[1]), Some(0..8)) => {}
            Op::Check(_, Fault::NotArray) => pass_on(args[0], Span::ZERO),
            Op::Select => args[1..].iter().for_each(|&arg| pass_on(arg, Span::ZERO)),
            Op::Check(..) | Op::Compare(_) | Op::FloatCompare(_) | Op::Length => {}
            Op::VaStart => self.solver.copy(self.variadic(id), node),
            Op::Call(Callee::Routine(routine)) => self.add_routine((id, inst), routine),
            Op::Call(Callee::Direct { .. }) => self.bind((id, inst), f.called(inst)),
            // A call of address 0 only faults.
            Op::Call(Callee::Indirect { .. }) if f.as_int(args[args.len() - 1]) == Some(0) => {}
            Op::Call(Callee::Indirect { .. }) => {
                let rule = Rule::Call(self.indirect_calls.len());
                self.indirect_calls.push((id, inst));
                self.solver.rule(self.node(id, args[args.len() - 1]), rule);
            }
            _ => {
                args.iter().for_each(|&arg| pass_on(arg, Span::ANY));
                self.scrambled.push(node);
                if packs(f, inst) {
                    self.solver.rule(self.node(id, args[0]), Rule::Pack);
                }
            }
        }
    }
}

fn device(address: i32) -> Option<Target> {
    DEVICES.iter().any(|range| range.contains(&(address as u32))).then_some(Target::UNKNOWN)
}

/// Leaves out the plainest numbers, to save time.
pub(super) fn may_point(f: &Function, value: Value) -> bool {
    match f[value].op {
        Op::Const(_) => {
            f[value].ty == Some(Type::I32) && f.as_int(value).and_then(device).is_some()
        }
        op => !matches!(op, Op::Compare(_)),
    }
}

/// The values that are more than the address of loads and stores.
fn used_as_data(f: &Function) -> SecondaryMap<Value, bool> {
    let mut as_data = f.value_map();
    f.blocks.values().flat_map(|block| block.term.uses()).for_each(|value| as_data[value] = true);
    let mut offsets = vec![];
    for inst in f.insts() {
        let args = &f[inst].args;
        match f.as_binary_int(inst, BinOp::Add) {
            Some((base, _)) if f.as_binary_int(base, BinOp::Add).is_none() => {
                offsets.push((inst, base))
            }
            _ => {
                let address = usize::from(matches!(f[inst].op, Op::Load(_) | Op::Store(_)));
                args[address..].iter().for_each(|&arg| as_data[arg] = true);
            }
        }
    }
    offsets.into_iter().for_each(|(sum, base)| as_data[base] |= as_data[sum]);
    as_data
}

/// An index is scaled by a shift or a product. But `p >> 3 << 3` is a pointer being aligned.
fn is_scaled(f: &Function, value: Value) -> bool {
    matches!(f[value].op, Op::Binary(BinOp::Shl | BinOp::Mul)) && !scales_down(f, f[value].args[0])
}

fn scales_down(f: &Function, value: Value) -> bool {
    use BinOp::*;
    matches!(f[value].op, Op::Binary(Shr | ShrU | Div | DivU))
}

/// Whether a value may be an address in words. A difference of pointers is scaled down too, but is none.
fn packs(f: &Function, value: Value) -> bool {
    scales_down(f, value) && f.as_binary(f[value].args[0], BinOp::Sub).is_none()
}

/// How many operators deep [`factor`] looks.
const MAX_DEPTH: u32 = 3;

/// A number that a value is plainly a multiple of.
fn factor(f: &Function, value: Value, depth: u32) -> u32 {
    let Op::Binary(op) = f[value].op else { return f.as_int(value).map_or(1, i32::unsigned_abs) };
    let of = |index: usize| if depth == 0 { 1 } else { factor(f, f[value].args[index], depth - 1) };
    match (op, f.as_int(f[value].args[1])) {
        (BinOp::Shl, Some(count)) => of(0).checked_mul(1 << (count & 31)).unwrap_or(1),
        (BinOp::Mul, Some(n)) => of(0).checked_mul(n.unsigned_abs()).unwrap_or(1),
        (BinOp::Add | BinOp::Sub, _) => gcd(of(0), of(1)),
        _ => 1,
    }
}
