//! Copies blocks, for the passes that rotate, unroll, version and thread.
//!
//! A copied value has several definitions, which breaks the SSA form. It is mended once, when the pass
//! is done: a value and its copies become one variable, so that a use in another block gets whichever
//! ran last.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::{Cursor, Nest, variables};
use crate::analysis::{Loop, Pred};
use crate::form::{Block, BlockData, Function, Terminator, Value, Variable};

#[derive(Default)]
pub struct Copier {
    /// The value that each copy, and each value that has been copied, descends from.
    origin: SecondaryMap<Value, Option<Value>>,
    copied: bool,
}

impl Copier {
    /// Copies some blocks, and returns the copies in the same order. Edges among them lead to the
    /// copies; the others lead where they did. Nothing leads to the copies yet.
    pub fn copy(&mut self, f: &mut Function, blocks: &[Block]) -> Vec<Block> {
        self.copied = true;
        let copies: Vec<Block> = blocks.iter().map(|&block| self.copy_block(f, block)).collect();
        let copy_of: FxHashMap<_, _> = blocks.iter().zip(&copies).collect();
        for &copy in &copies {
            for edge in &mut f[copy].term.edges {
                edge.to = copy_of.get(&edge.to).map_or(edge.to, |&&to| to);
            }
        }
        copies
    }

    /// Copies one block. Its edges lead where the original's do, even those to the original itself.
    pub fn copy_block(&mut self, f: &mut Function, block: Block) -> Block {
        self.adopt(f, f[block].clone())
    }

    /// Copies one block, with a jump along one of its edges in place of its branch.
    pub fn copy_along(&mut self, f: &mut Function, block: Block, index: usize) -> Block {
        let BlockData { params, insts, term, cold } = &f[block];
        let term = Terminator::jump(term.edges[index].clone(), term.loc);
        self.adopt(f, BlockData { params: params.clone(), insts: insts.clone(), term, cold: *cold })
    }

    /// Adds a block, with copies in place of the values that it defines.
    fn adopt(&mut self, f: &mut Function, mut data: BlockData) -> Block {
        self.copied = true;
        let mut local = FxHashMap::default();
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let mut inst = f[*value].clone();
            inst.args.iter_mut().for_each(|arg| *arg = *local.get(arg).unwrap_or(arg));
            let copy = f.values.push(inst);
            self.origin[copy] = Some(*self.origin[*value].get_or_insert(*value));
            local.insert(std::mem::replace(value, copy), copy);
        }
        data.term.uses_mut().for_each(|value| *value = *local.get(value).unwrap_or(value));
        f.blocks.push(data)
    }

    /// Leads `entry` through `count` copies of a loop's body, with no test between them. Returns the back
    /// edge of the last copy, which keeps its test and leads to the first.
    pub fn chain(
        &mut self,
        f: &mut Function,
        nest: &Nest,
        id: Loop,
        count: u32,
        entry: Pred,
    ) -> Pred {
        let (blocks, back) = (&nest.loops[id].blocks, nest.back_edge(id));
        let latch =
            blocks.iter().position(|&block| block == back.block).expect("a loop has its latch");
        let mut last = entry;
        for round in 0..count {
            let copies = self.copy(f, blocks);
            last.edge_mut(f).to = copies[0];
            if round > 0 {
                f.take_edge(last.block, last.index);
            }
            last = Pred { block: copies[latch], ..back };
        }
        last.edge_mut(f).to = entry.edge(f).to;
        last
    }

    /// Mends the SSA form. Returns whether anything was copied.
    pub fn finish(self, f: &mut Function) -> bool {
        if !self.copied {
            return false;
        }
        f.remove_unreachable();
        let first_new = f.variables.len();
        let homes = f.homes();
        let mut shared: SecondaryMap<Value, Option<Variable>> = f.value_map();
        let mut read = |at: &mut Cursor, value: Value| match self.origin[value] {
            Some(origin) if homes[value] != Some(at.block) => {
                let name = at.f[origin].variable.and_then(|id| at.f.variables[id].name.clone());
                let ty = at.f.ty(origin);
                let variable = *shared[origin].get_or_insert_with(|| at.f.add_variable(ty, name));
                at.get(variable)
            }
            _ => value,
        };
        for block in f.blocks.keys() {
            Cursor::rewrite(f, block, |at, inst| {
                for i in 0..at.f[inst].args.len() {
                    at.f[inst].args[i] = read(at, at.f[inst].args[i]);
                }
                true
            });
            let mut term = std::mem::take(&mut f[block].term);
            term.uses_mut().for_each(|value| *value = read(&mut Cursor::at_end(f, block), *value));
            f[block].term = term;
        }
        // Only other blocks read these variables, so the end of the block is soon enough to set them.
        for (value, &origin) in self.origin.iter() {
            if let (Some(block), Some(variable)) = (homes[value], origin.and_then(|v| shared[v])) {
                Cursor::at_end(f, block).set(variable, value);
            }
        }
        variables::promote(f, |variable| variable.index() >= first_new);
        true
    }
}
