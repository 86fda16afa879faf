//! Functions, blocks and values.

use std::ops::{Index, IndexMut};

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hirc_hir::{SlotId, Var};
use hirc_source::Loc;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Access, BinOp, ByValue, Callee, Cond, Const, FuncId, Note, Op, Symbol, Type};
use crate::{Builtin, Policy};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(u32);
entity_impl!(Slot);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);
entity_impl!(Variable);

impl Block {
    /// Where every function starts. No edge leads to it.
    pub const ENTRY: Block = Block(0);
}

/// The definition of a value.
#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub args: SmallVec<[Value; 4]>,
    /// `None` when there is no result.
    pub ty: Option<Type>,
    pub loc: Loc,
    /// The source variable that holds this value, for listings.
    pub variable: Option<Variable>,
    pub access: Access,
    pub note: Note,
}

#[derive(Clone, Debug, Default)]
pub struct BlockData {
    pub params: Vec<Value>,
    pub insts: Vec<Value>,
    pub term: Terminator,
    /// Expected never to run in a correct program.
    pub cold: bool,
}

/// How a block ends.
#[derive(Clone, Debug, Default)]
pub struct Terminator {
    pub exit: Exit,
    pub args: SmallVec<[Value; 2]>,
    pub edges: SmallVec<[Edge; 2]>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    Jump,
    /// `a, b`: takes the first edge if the integers satisfy the condition, else the second.
    Branch(Cond),
    /// `index`: takes that edge, or the last if there is no such edge.
    Table,
    /// With a value or without.
    Return,
    /// Control never gets here: the program has stopped.
    #[default]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub to: Block,
    pub args: SmallVec<[Value; 4]>,
}

impl Edge {
    pub fn to(to: Block) -> Edge {
        Edge { to, args: SmallVec::new() }
    }
}

impl Terminator {
    pub fn jump(edge: Edge, loc: Loc) -> Terminator {
        Terminator { exit: Exit::Jump, args: SmallVec::new(), edges: smallvec![edge], loc }
    }

    pub fn branch(cond: Cond, args: [Value; 2], edges: [Edge; 2], loc: Loc) -> Terminator {
        Terminator { exit: Exit::Branch(cond), args: args.into(), edges: edges.into(), loc }
    }

    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> {
        self.edges.iter().map(|edge| edge.to)
    }

    /// The operands, and the arguments on every edge.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.args.iter().chain(self.edges.iter().flat_map(|edge| &edge.args)).copied()
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.args.iter_mut().chain(self.edges.iter_mut().flat_map(|edge| &mut edge.args))
    }
}

/// A block of the frame.
#[derive(Clone, Debug)]
pub struct SlotData {
    pub name: Option<String>,
    pub size: u32,
    pub align: u32,
    /// The word before the slot holds its length in words.
    pub array: bool,
    /// It holds a variable that SSA construction found too costly, so no pass should try again.
    pub pinned: bool,
}

#[derive(Clone, Debug)]
pub struct VariableData {
    pub name: Option<String>,
    pub ty: Type,
    /// The HIR variable that this is, or is half of. The low half comes first.
    pub source: Option<Var>,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    /// The lines of its heading and of its end.
    pub loc: Loc,
    pub end: Loc,
    /// Every block is reachable from the entry. A function with none has been removed.
    pub blocks: PrimaryMap<Block, BlockData>,
    pub values: PrimaryMap<Value, Inst>,
    pub slots: PrimaryMap<Slot, SlotData>,
    pub variables: PrimaryMap<Variable, VariableData>,
    pub variadic: bool,
    /// The parameters that hold the address of a copy which the call made.
    pub by_value: Vec<ByValue>,
    /// Other files may name it.
    pub exported: bool,
    /// Code that the optimiser cannot see may call it, so its signature must stay as it is.
    pub open: bool,
    pub policy: Policy,
    /// Which function of the C library it is, if the passes know what that does.
    pub builtin: Option<Builtin>,
    /// The leaf that each HIR slot became.
    pub slot_addresses: Vec<(SlotId, Op)>,
    /// The leaf that an HIR variable holds throughout, for an array that has a fixed place.
    pub array_addresses: Vec<(Var, Op)>,
    pub(super) leaves: FxHashMap<Op, Value>,
    /// How many values there were after the last compaction.
    pub(super) compacted: usize,
    /// A list for [`crate::edit::Cursor`] to reuse.
    pub(crate) scratch: Vec<Value>,
}

impl Index<Value> for Function {
    type Output = Inst;

    #[inline]
    fn index(&self, value: Value) -> &Inst {
        &self.values[value]
    }
}

impl IndexMut<Value> for Function {
    #[inline]
    fn index_mut(&mut self, value: Value) -> &mut Inst {
        &mut self.values[value]
    }
}

impl Index<Block> for Function {
    type Output = BlockData;

    #[inline]
    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}

impl IndexMut<Block> for Function {
    #[inline]
    fn index_mut(&mut self, block: Block) -> &mut BlockData {
        &mut self.blocks[block]
    }
}

impl Function {
    /// Whether it finds arguments in the memory where o32 lays them out, so that it must really be
    /// called, and by that convention.
    pub fn has_arguments_in_memory(&self) -> bool {
        self.variadic || !self.by_value.is_empty()
    }

    pub fn is_removed(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn params(&self) -> &[Value] {
        &self[Block::ENTRY].params
    }

    /// Every instruction, block by block.
    pub fn insts(&self) -> impl Iterator<Item = Value> {
        self.blocks.values().flat_map(|block| block.insts.iter().copied())
    }

    /// Every operand and edge argument of a block.
    pub fn uses_in(&self, block: Block) -> impl Iterator<Item = Value> {
        let operands = self[block].insts.iter().flat_map(|&inst| self[inst].args.iter().copied());
        operands.chain(self[block].term.uses())
    }

    /// Every operand and edge argument.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.blocks.keys().flat_map(|block| self.uses_in(block))
    }

    /// A table with an entry for each value.
    pub fn value_map<T: Clone + Default>(&self) -> SecondaryMap<Value, T> {
        let mut map = SecondaryMap::new();
        map.resize(self.values.len());
        map
    }

    /// A table with an entry for each block.
    pub fn block_map<T: Clone + Default>(&self) -> SecondaryMap<Block, T> {
        let mut map = SecondaryMap::new();
        map.resize(self.blocks.len());
        map
    }

    pub fn use_counts(&self) -> SecondaryMap<Value, u32> {
        let mut counts = self.value_map();
        self.uses().for_each(|value| counts[value] += 1);
        counts
    }

    /// The block that defines each value. Leaves have none.
    pub fn homes(&self) -> SecondaryMap<Value, Option<Block>> {
        let mut homes = self.value_map();
        for (block, data) in self.blocks.iter() {
            data.params.iter().chain(&data.insts).for_each(|&value| homes[value] = Some(block));
        }
        homes
    }

    /// The type of a value that has one.
    pub fn ty(&self, value: Value) -> Type {
        self[value].ty.expect("only instructions with a result are used as operands")
    }

    /// The type of the value that a load or store moves.
    pub fn moved_type(&self, access: Value) -> Type {
        self.ty(self[access].args.get(1).copied().unwrap_or(access))
    }

    #[inline]
    pub fn as_int(&self, value: Value) -> Option<i32> {
        match self[value].op {
            Op::Const(Const::I32(n)) => Some(n),
            _ => None,
        }
    }

    /// The operands, if `op` computes the value.
    #[inline]
    pub fn as_binary(&self, value: Value, op: BinOp) -> Option<(Value, Value)> {
        let inst = &self[value];
        matches!(inst.op, Op::Binary(actual) if actual == op)
            .then(|| (self.resolve(inst.args[0]), self.resolve(inst.args[1])))
    }

    /// The operands, if `op` computes the value and its second operand is a constant.
    #[inline]
    pub fn as_binary_int(&self, value: Value, op: BinOp) -> Option<(Value, i32)> {
        let (a, b) = self.as_binary(value, op)?;
        Some((a, self.as_int(b)?))
    }

    /// The value as another plus a constant, which may be 0.
    pub fn split_offset(&self, value: Value) -> (Value, i32) {
        self.as_binary_int(value, BinOp::Add).unwrap_or((value, 0))
    }

    /// The function of the program that an instruction calls by name.
    pub fn called(&self, inst: Value) -> Option<FuncId> {
        match self[inst].op {
            Op::Call(Callee::Direct { symbol: Symbol::Function(id), .. }) => Some(id),
            _ => None,
        }
    }

    /// The values that it returns.
    pub fn returned(&self) -> impl Iterator<Item = Value> {
        let returning = self.blocks.values().filter(|block| block.term.exit == Exit::Return);
        returning.flat_map(|block| block.term.uses())
    }

    /// The value that an alias stands for.
    #[inline]
    pub fn resolve(&self, mut value: Value) -> Value {
        while self[value].op.is_alias() {
            value = self[value].args[0];
        }
        value
    }
}
