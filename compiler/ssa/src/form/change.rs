//! The basic changes to a function, from which `edit` and the passes are built.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hirc_source::Loc;
use smallvec::SmallVec;
use smallvec::smallvec;

use super::{Access, Block, BlockData, Const, Edge, Function, Inst, Op, Terminator, Type, Value};
use super::{Note, Variable, VariableData};

impl Function {
    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    /// Makes a block end in a jump along one of its edges.
    pub fn take_edge(&mut self, block: Block, index: usize) {
        let term = &mut self[block].term;
        *term = Terminator::jump(term.edges.swap_remove(index), term.loc);
    }

    /// Makes an instruction, which the caller must put in a block.
    pub fn make(&mut self, op: Op, ty: Option<Type>, args: &[Value], loc: Loc) -> Value {
        let (args, access) = (SmallVec::from_slice(args), Access::widest(op));
        self.values.push(Inst { op, args, ty, loc, variable: None, access, note: Note::None })
    }

    pub fn add_param(&mut self, block: Block, ty: Type) -> Value {
        let param = self.make(Op::Param, Some(ty), &[], Loc::default());
        self[block].params.push(param);
        param
    }

    /// A variable that the source does not have.
    pub fn add_variable(&mut self, ty: Type, name: Option<String>) -> Variable {
        self.variables.push(VariableData { name, ty, source: None })
    }

    /// The one value for a leaf, so that equal leaves are equal values.
    pub fn leaf(&mut self, op: Op) -> Value {
        if let Some(&value) = self.leaves.get(&op) {
            return value;
        }
        let ty = if let Op::Const(constant) = op { constant.ty() } else { Type::I32 };
        let value = self.make(op, Some(ty), &[], Loc::default());
        self.leaves.insert(op, value);
        value
    }

    pub fn int(&mut self, n: i32) -> Value {
        self.leaf(Op::Const(Const::I32(n)))
    }

    pub fn zero(&mut self, ty: Type) -> Value {
        self.leaf(Op::Const(Const::zero(ty)))
    }

    /// Makes `old` an alias of `new`. [`Function::resolve_aliases`] finishes the job.
    pub fn replace(&mut self, old: Value, new: Value) {
        let new = self.shorten(new);
        if self[new].variable.is_none() && !self[new].op.is_leaf() {
            self[new].variable = self[old].variable;
        }
        self[old].op = Op::Alias;
        self[old].args = smallvec![new];
    }

    /// Resolves a value, and points each alias on the way straight at the result, so that a long chain
    /// of them is followed only once.
    pub fn shorten(&mut self, mut value: Value) -> Value {
        let end = self.resolve(value);
        while value != end {
            value = std::mem::replace(&mut self[value].args[0], end);
        }
        end
    }

    /// Makes an instruction's operands name no alias.
    pub fn resolve_args(&mut self, inst: Value) {
        if !self[inst].args.iter().any(|&arg| self[arg].op.is_alias()) {
            return;
        }
        for index in 0..self[inst].args.len() {
            self[inst].args[index] = self.shorten(self[inst].args[index]);
        }
    }

    /// Replaces every use of an alias, and drops aliases from their blocks.
    pub fn resolve_aliases(&mut self) {
        for block in self.blocks.keys() {
            let mut data = std::mem::take(&mut self[block]);
            data.insts.retain(|&inst| !self[inst].op.is_alias());
            data.insts.iter().for_each(|&inst| self.resolve_args(inst));
            data.term.uses_mut().for_each(|value| *value = self.shorten(*value));
            self[block] = data;
        }
    }

    /// Drops the block parameters that `keep` rejects, with their arguments. The function's own stay.
    pub fn retain_params(&mut self, keep: impl Fn(&Inst, Value) -> bool) {
        let kept = |values: &PrimaryMap<Value, Inst>, param: Value| keep(&values[param], param);
        for block in self.blocks.keys() {
            let mut edges = std::mem::take(&mut self[block].term.edges);
            for edge in &mut edges {
                let mut params = self.blocks[edge.to].params.iter();
                edge.args.retain(|_| params.next().is_some_and(|&p| kept(&self.values, p)));
            }
            self[block].term.edges = edges;
        }
        for data in self.blocks.values_mut().skip(1) {
            data.params.retain(|&param| kept(&self.values, param));
        }
    }

    /// Finishes the job of [`Function::replace`] for block parameters.
    pub fn drop_replaced_params(&mut self) {
        self.retain_params(|param, _| param.op.is_param());
        self.resolve_aliases();
    }

    /// Puts a new, empty block on an edge.
    pub fn split_edge(&mut self, from: Block, index: usize) -> Block {
        let middle = self.add_block();
        let edge = std::mem::replace(&mut self[from].term.edges[index], Edge::to(middle));
        self[middle].cold = self[from].cold || self[edge.to].cold;
        self[middle].term = Terminator::jump(edge, self[from].term.loc);
        middle
    }

    /// Drops the blocks that cannot be reached, and renumbers the rest in their order.
    pub fn remove_unreachable(&mut self) {
        let mut reached = self.block_map::<bool>();
        let mut stack = vec![Block::ENTRY];
        while let Some(block) = stack.pop() {
            if !std::mem::replace(&mut reached[block], true) {
                stack.extend(self[block].term.successors());
            }
        }
        if reached.values().all(|&reached| reached) {
            return;
        }
        let mut numbers = self.block_map::<usize>();
        for (block, data) in std::mem::take(&mut self.blocks) {
            if reached[block] {
                numbers[block] = self.blocks.push(data).index();
            }
        }
        for edge in self.blocks.values_mut().flat_map(|data| &mut data.term.edges) {
            edge.to = Block::new(numbers[edge.to]);
        }
    }

    /// If many values have been added, renumbers them in the order of the blocks and without those no
    /// longer used. This keeps tables small, and a large function's walks within the cache.
    pub fn compact(&mut self) {
        if self.values.len() < self.compacted + self.compacted / 4 + 64 {
            return;
        }
        let old = std::mem::take(&mut self.values);
        self.values.reserve(
            self.blocks.values().map(|b| b.params.len() + b.insts.len()).sum::<usize>()
                + self.leaves.len(),
        );
        self.leaves.clear();
        let mut numbers = SecondaryMap::<Value, Option<Value>>::with_capacity(old.len());
        for data in self.blocks.values_mut() {
            for value in data.params.iter_mut().chain(&mut data.insts) {
                *value = *numbers[*value].insert(self.values.push(old[*value].clone()));
            }
        }
        let mut renumber = |f: &mut Function, value: Value| {
            *numbers[value].get_or_insert_with(|| f.leaf(old[value].op))
        };
        for inst in self.values.keys() {
            for i in 0..self[inst].args.len() {
                self[inst].args[i] = renumber(self, self[inst].args[i]);
            }
        }
        for block in self.blocks.keys() {
            let mut term = std::mem::take(&mut self[block].term);
            term.uses_mut().for_each(|value| *value = renumber(self, *value));
            self[block].term = term;
        }
        self.compacted = self.values.len();
    }
}
