//! Dominators, by the iterative algorithm of Cooper, Harvey and Kennedy.
//!
//! Block `a` dominates block `b` if every path from the entry to `b` goes through `a`.

use super::Flow;
use crate::ssa::Block;

/// The dominator tree. Its tables are indexed by position in reverse postorder.
#[derive(Debug, Default)]
pub(super) struct Dominators {
    parent: Vec<u32>,
    /// The position in preorder, and the number of blocks in the subtree.
    span: Vec<(u32, u32)>,
    preorder: Vec<Block>,
}

impl Dominators {
    pub(super) fn of(flow: &Flow) -> Dominators {
        let parent = immediate_dominators(flow);
        let mut span = vec![(0, 1); parent.len()];
        for node in (1..parent.len()).rev() {
            span[parent[node] as usize].1 += span[node].1;
        }
        let mut next_free = vec![1; parent.len()];
        let mut preorder = vec![Block::ENTRY; parent.len()];
        for node in 1..parent.len() {
            let start = next_free[parent[node] as usize];
            next_free[parent[node] as usize] += span[node].1;
            next_free[node] = start + 1;
            span[node].0 = start;
            preorder[start as usize] = flow.order[node];
        }
        Dominators { parent, span, preorder }
    }
}

fn immediate_dominators(flow: &Flow) -> Vec<u32> {
    const UNKNOWN: u32 = u32::MAX;
    let mut parent = vec![UNKNOWN; flow.order.len()];
    parent[0] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (node, &block) in flow.order.iter().enumerate().skip(1) {
            // Last predecessor first, so that a long chain of them is climbed only once.
            let preds = flow.preds(block).iter().rev().map(|pred| flow.rank[pred.block]);
            let common = preds
                .filter(|&pred| parent[pred as usize] != UNKNOWN)
                .reduce(|a, b| common_ancestor(&parent, a, b))
                .expect("a predecessor comes earlier in reverse postorder");
            changed |= std::mem::replace(&mut parent[node], common) != common;
        }
    }
    parent
}

fn common_ancestor(parent: &[u32], mut a: u32, mut b: u32) -> u32 {
    while a != b {
        if a > b {
            a = parent[a as usize];
        } else {
            b = parent[b as usize];
        }
    }
    a
}

impl Flow {
    /// The nearest block that dominates this one and is not it. The entry is its own.
    pub fn idom(&self, block: Block) -> Block {
        self.order[self.dominators.parent[self.rank[block] as usize] as usize]
    }

    pub fn dominates(&self, a: Block, b: Block) -> bool {
        let (start, size) = self.dominators.span[self.rank[a] as usize];
        (start..start + size).contains(&self.dominators.span[self.rank[b] as usize].0)
    }

    /// The nearest block that dominates both.
    pub fn common_dominator(&self, a: Block, b: Block) -> Block {
        self.order[common_ancestor(&self.dominators.parent, self.rank[a], self.rank[b]) as usize]
    }

    /// The blocks in preorder of the dominator tree, with siblings in reverse postorder.
    pub fn dominator_order(&self) -> &[Block] {
        &self.dominators.preorder
    }
}
