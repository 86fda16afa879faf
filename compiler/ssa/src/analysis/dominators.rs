//! Dominators, by the Semi-NCA algorithm, which is a simpler form of Lengauer and Tarjan's.
//!
//! Block `a` dominates block `b` if every path from the entry to `b` goes through `a`.
//!
//! Blocks are numbered as a depth-first search finds them. A block's *semidominator* is the
//! lowest-numbered block with a path to it that has only blocks numbered after it in between. Its
//! immediate dominator is then the nearest block, on the way up the dominator tree from where the
//! search came, that is numbered no later than that.

use cranelift_entity::SecondaryMap;

use super::Flow;
use super::tree::Tree;
use crate::form::Block;

#[derive(Debug)]
pub(super) struct Dominators {
    pub tree: Tree<Block>,
    /// The blocks in preorder of the tree.
    preorder: Vec<Block>,
}

impl Dominators {
    /// `found` has the blocks in the order of the search, each with the block from which it was found.
    pub fn of(flow: &Flow, found: &[(Block, Block)], blocks: usize) -> Dominators {
        let (tree, mut preorder) = (tree(flow, found, blocks), flow.order.clone());
        flow.order.iter().for_each(|&block| preorder[tree.span(block).start as usize] = block);
        Dominators { tree, preorder }
    }
}

fn tree(flow: &Flow, found: &[(Block, Block)], blocks: usize) -> Tree<Block> {
    let mut numbers = SecondaryMap::new();
    numbers.resize(blocks);
    (0..).zip(found).for_each(|(number, &(block, _))| numbers[block] = number);

    let shortcut = |&(_, from): &(Block, Block)| Shortcut { to: numbers[from], lowest: u32::MAX };
    let mut paths = Paths { shortcuts: found.iter().map(shortcut).collect(), stack: vec![] };
    let mut semidominators = vec![0; found.len()];
    for (number, &(block, _)) in found.iter().enumerate().skip(1).rev() {
        let preds = flow.preds(block).iter().map(|pred| numbers[pred.block]);
        let lowest = preds.map(|pred| paths.lowest_start(pred, number as u32)).min();
        semidominators[number] = lowest.expect("the search came along an edge");
        paths.shortcuts[number].lowest = semidominators[number];
    }

    let mut tree = Tree::with_capacity(blocks);
    tree.attach(Block::ENTRY, None);
    for (&(block, from), &semidominator) in found.iter().zip(&semidominators).skip(1) {
        tree.attach(block, tree.nearest(from, |above| numbers[above] <= semidominator));
    }
    tree.number(flow.order.iter().copied());
    tree
}

/// A way up the tree of the search, with the lowest semidominator of the blocks that it leaves behind.
#[derive(Clone, Copy)]
struct Shortcut {
    to: u32,
    lowest: u32,
}

struct Paths {
    shortcuts: Vec<Shortcut>,
    stack: Vec<usize>,
}

impl Paths {
    /// The lowest-numbered start of a path through `pred` to `block` with only later blocks between.
    fn lowest_start(&mut self, pred: u32, block: u32) -> u32 {
        if pred <= block {
            return pred;
        }
        let mut top = pred as usize;
        while self.shortcuts[top].to > block {
            self.stack.push(top);
            top = self.shortcuts[top].to as usize;
        }
        // Every block on the way gets a shortcut to the top, so that no long path is climbed twice.
        let mut above = self.shortcuts[top];
        while let Some(below) = self.stack.pop() {
            above.lowest = above.lowest.min(self.shortcuts[below].lowest);
            self.shortcuts[below] = above;
        }
        above.lowest
    }
}

impl Flow {
    /// The nearest block that dominates this one and is not it. The entry is its own.
    pub fn idom(&self, block: Block) -> Block {
        self.dominators().tree.parent(block).unwrap_or(Block::ENTRY)
    }

    pub fn dominates(&self, a: Block, b: Block) -> bool {
        self.dominators().tree.contains(a, b)
    }

    /// The nearest block that dominates both.
    pub fn common_dominator(&self, a: Block, b: Block) -> Block {
        self.dominators().tree.nearest(a, |above| self.dominates(above, b)).unwrap_or(Block::ENTRY)
    }

    /// The blocks in preorder of the dominator tree, with siblings in reverse postorder.
    pub fn dominator_order(&self) -> &[Block] {
        &self.dominators().preorder
    }
}
