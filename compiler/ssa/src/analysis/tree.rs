//! A forest that answers questions about ancestors quickly, however deep it is. It holds the
//! dominator tree and the nesting of loops.
//!
//! Besides its parent, each node has one *jump pointer* to an ancestor further up. The jumps have
//! lengths 1, 3, 7, 15 and so on, laid out as in Myers's skew-binary lists, so that any ancestor is a
//! logarithmic number of steps away.

use std::ops::Range;

use cranelift_entity::{EntityRef, SecondaryMap};

#[derive(Clone, Copy, Debug)]
struct Node<K> {
    parent: Option<K>,
    jump: Option<K>,
    depth: u32,
    /// The position in preorder, and the number of nodes in the subtree.
    start: u32,
    size: u32,
}

#[derive(Debug)]
pub(super) struct Tree<K: EntityRef> {
    nodes: SecondaryMap<K, Node<K>>,
}

impl<K: EntityRef> Tree<K> {
    pub fn with_capacity(count: usize) -> Tree<K> {
        let mut nodes = SecondaryMap::with_default(Node {
            parent: None,
            jump: None,
            depth: 0,
            start: 0,
            size: 0,
        });
        nodes.resize(count);
        Tree { nodes }
    }

    /// Adds a root, or a node below one that is already there.
    pub fn attach(&mut self, node: K, parent: Option<K>) {
        let jump_of = |node: Option<K>| self.nodes[node?].jump;
        let (once, twice) = (jump_of(parent), jump_of(jump_of(parent)));
        let [above, first, second] = [parent, once, twice].map(|n| n.map_or(0, |n| self.depth(n)));
        // Two jumps of the same length, and the step to them, make one longer jump.
        let jump = if above - first == first - second { twice } else { parent };
        self.nodes[node] = Node { parent, jump, depth: above + 1, start: 0, size: 1 };
    }

    /// Numbers the finished tree in preorder. `order` has parents before children, and siblings keep
    /// the order that they have in it.
    pub fn number(&mut self, order: impl DoubleEndedIterator<Item = K> + Clone) {
        // From the bottom up, `start` first counts the nodes under a node's later siblings.
        let mut total = 0;
        for node in order.clone().rev() {
            let Node { parent, size, .. } = self.nodes[node];
            let (sum, own) = parent.map_or((&mut total, 0), |up| (&mut self.nodes[up].size, 1));
            let later = *sum - own;
            *sum += size;
            self.nodes[node].start = later;
        }
        for node in order {
            let Node { parent, start: later, size, .. } = self.nodes[node];
            self.nodes[node].start = parent.map_or(total, |up| self.span(up).end) - later - size;
        }
    }

    pub fn parent(&self, node: K) -> Option<K> {
        self.nodes[node].parent
    }

    /// 1 for a root.
    pub fn depth(&self, node: K) -> u32 {
        self.nodes[node].depth
    }

    /// The positions in preorder of a node and all below it.
    pub fn span(&self, node: K) -> Range<u32> {
        let Node { start, size, .. } = self.nodes[node];
        start..start + size
    }

    /// Whether `node` is `top` or lies below it.
    pub fn contains(&self, top: K, node: K) -> bool {
        self.span(top).contains(&self.nodes[node].start)
    }

    /// Climbs from a node for as long as `holds` does, and gives the last node where it did. Once
    /// `holds` fails, it must fail all the way up.
    pub fn climb_while(&self, node: K, holds: impl Fn(K) -> bool) -> Option<K> {
        let mut node = Some(node).filter(|&node| holds(node))?;
        while let Some(parent) = self.nodes[node].parent.filter(|&up| holds(up)) {
            node = self.nodes[node].jump.filter(|&up| holds(up)).unwrap_or(parent);
        }
        Some(node)
    }

    /// The first of a node and its ancestors where `holds` does. It must hold from there on up.
    pub fn nearest(&self, node: K, holds: impl Fn(K) -> bool) -> Option<K> {
        self.climb_while(node, |node| !holds(node)).map_or(Some(node), |last| self.parent(last))
    }
}
