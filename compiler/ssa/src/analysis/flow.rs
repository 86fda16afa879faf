//! The control-flow graph: predecessors, reverse postorder and dominators.

use std::cell::{OnceCell, RefCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::Loops;
use super::dominators::Dominators;
use crate::form::{Block, Edge, Function};

/// An edge, named by where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pred {
    pub block: Block,
    /// Which of that block's edges it is.
    pub index: usize,
}

impl Pred {
    pub fn edge(self, f: &Function) -> &Edge {
        &f[self.block].term.edges[self.index]
    }

    pub fn edge_mut(self, f: &mut Function) -> &mut Edge {
        &mut f[self.block].term.edges[self.index]
    }
}

#[derive(Debug)]
pub struct Flow {
    /// The reachable blocks in reverse postorder: each before its successors, loops aside.
    pub order: Vec<Block>,
    rank: SecondaryMap<Block, u32>,
    /// The predecessors of block `b` are `preds[starts[b]..starts[b + 1]]`.
    starts: Vec<u32>,
    preds: Vec<Pred>,
    /// The blocks in the order of the search, each with the block from which it was found.
    found: Vec<(Block, Block)>,
    /// Many passes never ask for them.
    dominators: OnceCell<Dominators>,
    pub(super) loops: OnceCell<Rc<Loops>>,
}

thread_local! {
    /// Most passes change no edge, so the graph that one asks for is often the last one's.
    static LAST: RefCell<Option<Rc<Flow>>> = const { RefCell::new(None) };
}

impl Flow {
    pub fn of(f: &Function) -> Rc<Flow> {
        LAST.with_borrow_mut(|last| {
            last.take_if(|flow| !flow.describes(f));
            last.get_or_insert_with(|| Rc::new(Flow::new(f))).clone()
        })
    }

    /// Whether a function has just these edges. Nothing else goes into the graph.
    fn describes(&self, f: &Function) -> bool {
        let leads = |pred: &Pred, to: Block| {
            f[pred.block].term.edges.get(pred.index).is_some_and(|edge| edge.to == to)
        };
        self.starts.len() == f.blocks.len() + 1
            && self.order.iter().map(|&block| f[block].term.edges.len()).sum::<usize>()
                == self.preds.len()
            && self.order.iter().all(|&to| self.preds(to).iter().all(|pred| leads(pred, to)))
    }

    fn new(f: &Function) -> Flow {
        let mut found = Vec::with_capacity(f.blocks.len());
        let order = search(f, |block, from| found.push((block, from)));
        let mut rank = f.block_map();
        let mut starts = vec![0; f.blocks.len() + 1];
        for (position, &block) in order.iter().enumerate() {
            rank[block] = position as u32;
            f[block].term.successors().for_each(|to| starts[to.index()] += 1);
        }
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        // Each entry of `starts` is now the end of its run; filling backwards moves it to the start.
        let blank = Pred { block: Block::ENTRY, index: 0 };
        let mut preds = vec![blank; starts[f.blocks.len()] as usize];
        for &block in order.iter().rev() {
            for (index, edge) in f[block].term.edges.iter().enumerate().rev() {
                starts[edge.to.index()] -= 1;
                preds[starts[edge.to.index()] as usize] = Pred { block, index };
            }
        }
        Flow {
            order,
            rank,
            starts,
            preds,
            found,
            dominators: OnceCell::new(),
            loops: OnceCell::new(),
        }
    }

    pub(super) fn dominators(&self) -> &Dominators {
        self.dominators.get_or_init(|| Dominators::of(self, &self.found, self.starts.len() - 1))
    }

    /// The edges into a block, in the order of their sources.
    pub fn preds(&self, block: Block) -> &[Pred] {
        &self.preds[self.starts[block.index()] as usize..self.starts[block.index() + 1] as usize]
    }

    /// Whether an edge goes back in [`Flow::order`]. Every cycle has such an edge.
    pub fn goes_back(&self, from: Block, to: Block) -> bool {
        self.rank[to] <= self.rank[from]
    }

    /// Whether an edge goes back to the block.
    pub fn heads_cycle(&self, block: Block) -> bool {
        // If any does, the one whose source comes last does.
        self.preds(block).last().is_some_and(|pred| self.goes_back(pred.block, block))
    }

    /// An order for people and for the register allocator: each block after those that lead to it,
    /// a loop's blocks together, and otherwise by source line.
    pub fn reading_order(&self, f: &Function, loops: &Loops) -> Vec<Block> {
        let mut waiting = f.block_map::<usize>();
        for &block in &self.order {
            let forward = self.preds(block).iter().filter(|p| !self.goes_back(p.block, block));
            waiting[block] = forward.count();
        }
        // The blocks that are ready, for each loop that has been entered and not finished.
        let mut open = vec![(None, BinaryHeap::from([Reverse((false, 0, Block::ENTRY))]))];
        let mut order = Vec::with_capacity(self.order.len());
        while let Some((_, ready)) = open.last_mut() {
            let Some(Reverse((_, _, block))) = ready.pop() else {
                open.pop();
                continue;
            };
            order.push(block);
            if let Some(entered) = loops.headed_by(block) {
                open.push((Some(entered), BinaryHeap::new()));
            }
            for to in f[block].term.successors().filter(|&to| !self.goes_back(block, to)) {
                waiting[to] -= 1;
                if waiting[to] == 0 {
                    let around =
                        |(id, _): &(Option<_>, _)| id.is_none_or(|id| loops.contains(id, to));
                    let line = f[to].insts.first().map_or(f[to].term.loc, |&v| f[v].loc).line;
                    let innermost = open.partition_point(around) - 1;
                    open[innermost].1.push(Reverse((f[to].cold, line, to)));
                }
            }
        }
        order
    }
}

pub fn reverse_postorder(f: &Function) -> Vec<Block> {
    search(f, |_, _| {})
}

/// Searches depth first, and gives the reverse postorder. `found` sees each block when it is first
/// reached, with the block that led to it.
fn search(f: &Function, mut found: impl FnMut(Block, Block)) -> Vec<Block> {
    found(Block::ENTRY, Block::ENTRY);
    let mut seen = f.block_map::<bool>();
    let mut order = Vec::with_capacity(f.blocks.len());
    let mut stack = Vec::with_capacity(f.blocks.len());
    stack.push((Block::ENTRY, f[Block::ENTRY].term.edges.len()));
    seen[Block::ENTRY] = true;
    while let Some((block, unvisited)) = stack.last_mut() {
        let Some(index) = unvisited.checked_sub(1) else {
            order.push(*block);
            stack.pop();
            continue;
        };
        *unvisited = index;
        let next = f[*block].term.edges[index].to;
        if !std::mem::replace(&mut seen[next], true) {
            found(next, *block);
            stack.push((next, f[next].term.edges.len()));
        }
    }
    order.reverse();
    order
}
