//! Natural loops.
//!
//! An edge to a block that dominates its source is a back edge. That block is a loop's *header*, and
//! the loop is every block that reaches a back edge without passing the header. A cycle with two
//! ways in (irreducible flow) has no header, so it is no loop here and loop passes leave it alone.

use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};

use super::tree::Tree;
use super::{Flow, Pred};
use crate::form::{Block, Function};

/// A pass that goes through each loop's blocks sees a block once for every loop around it. To keep that
/// in bounds, such passes leave out a loop that has this many levels of loops inside it.
const MAX_HEIGHT: u32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Loop(u32);
entity_impl!(Loop);

#[derive(Debug)]
pub struct LoopData {
    pub header: Block,
    pub parent: Option<Loop>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// In reverse postorder, with the blocks of inner loops. Only [`Loops::ids`] have theirs listed.
    pub blocks: Vec<Block>,
    /// How many levels of loops are inside it.
    pub height: u32,
}

impl LoopData {
    pub fn is_innermost(&self) -> bool {
        self.height == 0
    }

    pub fn is_listed(&self) -> bool {
        self.height < MAX_HEIGHT
    }
}

/// The loops of a function. An inner loop has a lower number than those around it.
#[derive(Debug)]
pub struct Loops {
    loops: PrimaryMap<Loop, LoopData>,
    of_block: SecondaryMap<Block, Option<Loop>>,
    tree: Tree<Loop>,
}

impl std::ops::Index<Loop> for Loops {
    type Output = LoopData;

    fn index(&self, id: Loop) -> &LoopData {
        &self.loops[id]
    }
}

impl Loops {
    pub fn of(f: &Function, flow: &Flow) -> Rc<Loops> {
        flow.loops.get_or_init(|| Rc::new(Loops::new(f, flow))).clone()
    }

    fn new(f: &Function, flow: &Flow) -> Loops {
        let tree = Tree::with_capacity(0);
        let mut this = Loops { loops: PrimaryMap::new(), of_block: f.block_map(), tree };
        let mut shortcuts = SecondaryMap::new();
        for &header in flow.order.iter().rev() {
            let sources = flow.preds(header).iter().map(|pred| pred.block);
            let latches: Vec<_> = sources.filter(|&from| flow.dominates(header, from)).collect();
            if !latches.is_empty() {
                this.discover(flow, header, latches, &mut shortcuts);
            }
        }
        for id in this.all().rev() {
            this.tree.attach(id, this.loops[id].parent);
            this.loops[id].depth = this.tree.depth(id);
        }
        this.tree.number((0..this.loops.len()).rev().map(Loop::new));
        for &block in &flow.order {
            let mut around = this.of_block[block];
            while let Some(id) = around.filter(|&id| this.loops[id].is_listed()) {
                this.loops[id].blocks.push(block);
                around = this.loops[id].parent;
            }
        }
        this
    }

    /// Walks backwards from the back edges, stepping over the inner loops already found.
    fn discover(
        &mut self,
        flow: &Flow,
        header: Block,
        mut work: Vec<Block>,
        shortcuts: &mut Shortcuts,
    ) {
        let data = LoopData { header, parent: None, depth: 0, blocks: vec![], height: 0 };
        let id = self.loops.push(data);
        self.of_block[header] = Some(id);
        while let Some(mut block) = work.pop() {
            match self.of_block[block].map(|inner| absorb(shortcuts, inner, id)) {
                None => self.of_block[block] = Some(id),
                Some(inner) if inner == id => continue,
                Some(inner) => {
                    self.loops[inner].parent = Some(id);
                    self.loops[id].height = self.loops[id].height.max(self.loops[inner].height + 1);
                    block = self.loops[inner].header;
                }
            }
            work.extend(flow.preds(block).iter().map(|pred| pred.block));
        }
    }

    /// Every loop, inner ones first.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Loop> + use<> {
        self.loops.keys()
    }

    /// The loops whose blocks are listed, inner ones first: all but the outer ones of a very deep nest.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Loop> + use<> {
        self.all().filter(|&id| self.loops[id].is_listed()).collect::<Vec<_>>().into_iter()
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
        self.of_block[block].is_some_and(|inner| self.tree.contains(id, inner))
    }

    /// The innermost loop that holds both blocks.
    pub fn common(&self, a: Block, b: Block) -> Option<Loop> {
        self.tree.nearest(self.of_block[a]?, |id| self.contains(id, b))
    }

    /// The outermost loop that is left by going from one block to another.
    pub fn outermost_left(&self, from: Block, to: Block) -> Option<Loop> {
        self.tree.climb_while(self.of_block[from]?, |id| !self.contains(id, to))
    }

    /// The edges that leave a loop.
    pub fn exits(&self, f: &Function, id: Loop) -> Vec<Pred> {
        let edges =
            |&block: &Block| (0..f[block].term.edges.len()).map(move |index| Pred { block, index });
        let all = self.loops[id].blocks.iter().flat_map(edges);
        all.filter(|pred| !self.contains(id, pred.edge(f).to)).collect()
    }
}

/// For each loop that is known to be inside others, one of those.
type Shortcuts = SecondaryMap<Loop, Option<Loop>>;

/// Gives the outermost loop found so far around `inner`, and notes that it and all between are in `outer`.
fn absorb(shortcuts: &mut Shortcuts, mut inner: Loop, outer: Loop) -> Loop {
    while inner != outer
        && let Some(next) = shortcuts[inner].replace(outer)
    {
        inner = next;
    }
    inner
}
