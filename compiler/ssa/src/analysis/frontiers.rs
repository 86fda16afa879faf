//! Dominance frontiers: for each block, the joins where its dominance ends.
//!
//! Written out in full they can take the square of the function's size, so each is found on demand.
//! An edge puts its target in the frontier of its source, and of the source's dominators up to some
//! depth. The edges are sorted by source, in preorder of the dominator tree, which puts those from
//! the blocks that one block dominates side by side. A *segment tree* of the depths then finds, in such
//! a run, an edge that reaches high enough.

use std::ops::Range;

use super::Flow;
use crate::form::Block;

/// The depth for an edge that is in no frontier.
const HIDDEN: u32 = u32::MAX;

pub struct Frontiers<'a> {
    flow: &'a Flow,
    /// The position in preorder of each edge's source, and its target.
    edges: Vec<(u32, Block)>,
    /// The second half has, for each edge, the depth below which it counts. In the first half, entry
    /// `n` is the lesser of entries `2n` and `2n + 1`.
    depths: Vec<u32>,
    /// The edges that have been taken, with their depths.
    taken: Vec<(usize, u32)>,
}

impl<'a> Frontiers<'a> {
    pub fn of(flow: &'a Flow) -> Frontiers<'a> {
        let tree = &flow.dominators().tree;
        let mut last_source = cranelift_entity::SecondaryMap::<Block, Option<Block>>::new();
        let joins = flow.order.iter().filter(|&&block| flow.preds(block).len() > 1);
        let mut sorted: Vec<(u32, Block, Block)> = joins
            .flat_map(|&join| flow.preds(join).iter().map(move |pred| (pred.block, join)))
            .map(|(source, join)| (tree.span(source).start, source, join))
            .collect();
        sorted.sort_unstable();

        let leaves = sorted.len().next_power_of_two();
        let mut depths = vec![HIDDEN; 2 * leaves];
        for (index, &(_, source, join)) in sorted.iter().enumerate() {
            // From where two edges to a join have the same dominators, the first speaks for both.
            let earlier = last_source[join].replace(source);
            let top = earlier.map_or(flow.idom(join), |other| flow.common_dominator(source, other));
            depths[leaves + index] = tree.depth(top);
        }
        for node in (1..leaves).rev() {
            depths[node] = depths[2 * node].min(depths[2 * node + 1]);
        }
        let edges = sorted.into_iter().map(|(position, _, join)| (position, join)).collect();
        Frontiers { flow, edges, depths, taken: vec![] }
    }

    /// A join in a block's frontier. The edge that shows it is not used again until [`Self::put_back`].
    pub fn take(&mut self, block: Block) -> Option<Block> {
        let span = self.flow.dominators().tree.span(block);
        let first_from = |position: u32| self.edges.partition_point(|edge| edge.0 < position);
        let run = first_from(span.start)..first_from(span.end);
        let leaves = self.depths.len() / 2;
        let edge = self.find(1, 0..leaves, &run, self.flow.dominators().tree.depth(block))?;
        self.taken.push((edge, self.depths[leaves + edge]));
        self.set(edge, HIDDEN);
        Some(self.edges[edge].1)
    }

    pub fn put_back(&mut self) {
        while let Some((edge, depth)) = self.taken.pop() {
            self.set(edge, depth);
        }
    }

    /// An edge of `run` that counts at `depth`, among the edges `under` a node of the segment tree.
    fn find(
        &self,
        node: usize,
        under: Range<usize>,
        run: &Range<usize>,
        depth: u32,
    ) -> Option<usize> {
        if self.depths[node] >= depth || under.end <= run.start || run.end <= under.start {
            return None;
        }
        if under.len() == 1 {
            return Some(under.start);
        }
        let middle = under.start + under.len() / 2;
        self.find(2 * node, under.start..middle, run, depth)
            .or_else(|| self.find(2 * node + 1, middle..under.end, run, depth))
    }

    fn set(&mut self, edge: usize, depth: u32) {
        let mut node = self.depths.len() / 2 + edge;
        self.depths[node] = depth;
        while node > 1 {
            node /= 2;
            self.depths[node] = self.depths[2 * node].min(self.depths[2 * node + 1]);
        }
    }
}
