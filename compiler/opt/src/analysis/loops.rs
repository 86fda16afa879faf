//! Natural loops.
//!
//! An edge to a block that dominates its source is a back edge. That block is a loop's *header*, and
//! the loop is every block that reaches a back edge without passing the header. A cycle with two
//! ways in (irreducible flow) has no header, so it is no loop here and loop passes leave it alone.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::{Flow, Pred};
use crate::ssa::{Block, Function};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Loop(u32);
entity_impl!(Loop);

#[derive(Debug)]
pub struct LoopData {
    pub header: Block,
    pub parent: Option<Loop>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// In reverse postorder, with the blocks of inner loops.
    pub blocks: Vec<Block>,
    pub innermost: bool,
}

/// The loops of a function. An inner loop has a lower number than those around it.
#[derive(Debug)]
pub struct Loops {
    loops: PrimaryMap<Loop, LoopData>,
    of_block: SecondaryMap<Block, Option<Loop>>,
}

impl std::ops::Index<Loop> for Loops {
    type Output = LoopData;

    fn index(&self, id: Loop) -> &LoopData {
        &self.loops[id]
    }
}

impl Loops {
    pub fn of(f: &Function, flow: &Flow) -> Loops {
        let mut this = Loops { loops: PrimaryMap::new(), of_block: f.block_map() };
        for &header in flow.order.iter().rev() {
            let sources = flow.preds(header).iter().map(|pred| pred.block);
            let latches: Vec<_> = sources.filter(|&from| flow.dominates(header, from)).collect();
            if !latches.is_empty() {
                this.discover(flow, header, latches);
            }
        }
        for id in this.loops.keys().rev() {
            this.loops[id].depth = this.loops[id].parent.map_or(1, |up| this.loops[up].depth + 1);
        }
        for &block in &flow.order {
            let mut around = this.of_block[block];
            while let Some(id) = around {
                this.loops[id].blocks.push(block);
                around = this.loops[id].parent;
            }
        }
        this
    }

    /// Walks backwards from the back edges, stepping over the inner loops already found.
    fn discover(&mut self, flow: &Flow, header: Block, mut work: Vec<Block>) {
        let data = LoopData { header, parent: None, depth: 0, blocks: vec![], innermost: true };
        let id = self.loops.push(data);
        self.of_block[header] = Some(id);
        while let Some(mut block) = work.pop() {
            match self.around(block).last() {
                None => self.of_block[block] = Some(id),
                Some(inner) if inner == id => continue,
                Some(inner) => {
                    self.loops[inner].parent = Some(id);
                    self.loops[id].innermost = false;
                    block = self.loops[inner].header;
                }
            }
            work.extend(flow.preds(block).iter().map(|pred| pred.block));
        }
    }

    /// Every loop, inner ones first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Loop> + use<> {
        self.loops.keys()
    }

    /// The innermost loop that holds a block.
    pub fn innermost(&self, block: Block) -> Option<Loop> {
        self.of_block[block]
    }

    /// The loops that hold a block, from the inside out.
    pub fn around(&self, block: Block) -> impl Iterator<Item = Loop> {
        std::iter::successors(self.of_block[block], |&id| self.loops[id].parent)
    }

    pub fn depth(&self, block: Block) -> u32 {
        self.of_block[block].map_or(0, |id| self.loops[id].depth)
    }

    pub fn headed_by(&self, block: Block) -> Option<Loop> {
        self.of_block[block].filter(|&id| self.loops[id].header == block)
    }

    pub fn contains(&self, id: Loop, block: Block) -> bool {
        self.around(block).find(|&around| around >= id) == Some(id)
    }

    /// The edges that leave a loop.
    pub fn exits(&self, f: &Function, id: Loop) -> Vec<Pred> {
        let edges =
            |&block: &Block| (0..f[block].term.edges.len()).map(move |index| Pred { block, index });
        let all = self.loops[id].blocks.iter().flat_map(edges);
        all.filter(|pred| !self.contains(id, pred.edge(f).to)).collect()
    }
}
