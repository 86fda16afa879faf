//! A graph over the values of the whole program, along which facts are spread until nothing changes.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::form::{FuncId, Function, Module, Op, Value, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(u32);

/// Each node holds a fact `T`, and each link a label `L`.
pub struct Network<T, L = ()> {
    /// Where each function's nodes start, and where its variables' do.
    starts: SecondaryMap<FuncId, (u32, u32)>,
    facts: Vec<T>,
    links: Vec<(Node, Node, L)>,
}

impl<T, L> std::ops::Index<Node> for Network<T, L> {
    type Output = T;

    fn index(&self, node: Node) -> &T {
        &self.facts[node.0 as usize]
    }
}

impl<T, L> std::ops::IndexMut<Node> for Network<T, L> {
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.facts[node.0 as usize]
    }
}

impl<T: Copy + PartialEq, L: Copy> Network<T, L> {
    pub fn new(module: &Module, initial: T) -> Self {
        let mut starts = SecondaryMap::new();
        let mut count = 0;
        for (id, f) in module.live_functions() {
            let variables = count + 1 + f.values.len();
            starts[id] = (count as u32, variables as u32);
            count = variables + f.variables.len();
        }
        Network { starts, facts: vec![initial; count], links: vec![] }
    }

    /// The node for all that a function returns.
    pub fn result(&self, id: FuncId) -> Node {
        Node(self.starts[id].0)
    }

    pub fn value(&self, id: FuncId, value: Value) -> Node {
        Node(self.starts[id].0 + 1 + value.as_u32())
    }

    pub fn variable(&self, id: FuncId, variable: Variable) -> Node {
        Node(self.starts[id].1 + variable.index() as u32)
    }

    pub fn link(&mut self, from: Node, to: Node, label: L) {
        self.links.push((from, to, label));
    }

    /// The pairs `(from, to)` where a function passes a value on unchanged: along an edge, through a
    /// variable or a selection, or as the argument of a call by name.
    pub fn copies(&self, module: &Module, id: FuncId, f: &Function) -> Vec<(Node, Node)> {
        let node = |value| self.value(id, value);
        let mut copies = vec![];
        for edge in f.blocks.values().flat_map(|block| &block.term.edges) {
            copies.extend(
                edge.args.iter().zip(&f[edge.to].params).map(|(&a, &p)| (node(a), node(p))),
            );
        }
        for inst in f.insts() {
            let args = &f[inst].args;
            match f[inst].op {
                Op::Get(variable) => copies.push((self.variable(id, variable), node(inst))),
                Op::Set(variable) => copies.push((node(args[0]), self.variable(id, variable))),
                Op::Select => copies.extend(args[1..].iter().map(|&arg| (node(arg), node(inst)))),
                _ => {}
            }
            if let Some(callee) = f.called(inst) {
                let pairs = args.iter().zip(module.functions[callee].params());
                copies.extend(pairs.map(|(&arg, &param)| (node(arg), self.value(callee, param))));
            }
        }
        copies
    }

    /// Spreads facts. `merge(from, label, to)` gives the new fact at a link's end, and must be monotonic.
    pub fn solve(&mut self, merge: impl Fn(T, L, T) -> T) {
        self.links.sort_by_key(|&(from, ..)| from);
        let mut work: Vec<Node> = self.links.iter().rev().map(|&(from, ..)| from).collect();
        work.dedup();
        while let Some(node) = work.pop() {
            let first = self.links.partition_point(|&(from, ..)| from < node);
            for &(_, to, label) in self.links[first..].iter().take_while(|link| link.0 == node) {
                let merged = merge(self[node], label, self[to]);
                if std::mem::replace(&mut self.facts[to.0 as usize], merged) != merged {
                    work.push(to);
                }
            }
        }
    }
}
