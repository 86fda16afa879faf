//! Puts loops in the shape that loop passes expect: one edge in, from a *preheader* that leads nowhere
//! else, and one back edge, from the *latch*.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;

use super::Cursor;
use super::conditions::Condition;
use crate::analysis::{Flow, Frequencies, Loop, Loops, Pred};
use crate::form::{Block, Cond, Edge, Exit, Function, Terminator, Value};

/// A function's loops, all in that shape, with the analyses that go with them.
pub struct Nest {
    pub flow: Rc<Flow>,
    pub loops: Rc<Loops>,
    /// The block that defines each value.
    pub homes: SecondaryMap<Value, Option<Block>>,
}

impl Nest {
    /// `None` if the function has no loop.
    pub fn of(f: &mut Function) -> Option<Nest> {
        let (flow, loops) = Nest::shape(f);
        loops.all().next().map(|_| Nest { flow, loops, homes: f.homes() })
    }

    pub fn shape(f: &mut Function) -> (Rc<Flow>, Rc<Loops>) {
        let flow = Flow::of(f);
        let loops = Loops::of(f, &flow);
        let blocks_before = f.blocks.len();
        for id in loops.all() {
            let header = loops[id].header;
            let (back, entries): (Vec<Pred>, Vec<Pred>) =
                flow.preds(header).iter().partition(|pred| loops.contains(id, pred.block));
            if entries.len() > 1 || f[entries[0].block].term.exit != Exit::Jump {
                Nest::funnel(f, header, &entries);
            }
            if back.len() > 1 {
                Nest::funnel(f, header, &back);
            }
        }
        if f.blocks.len() == blocks_before {
            return (flow, loops);
        }
        let flow = Flow::of(f);
        let loops = Loops::of(f, &flow);
        (flow, loops)
    }

    pub fn frequencies(&self, f: &Function) -> Frequencies {
        Frequencies::of(f, &self.flow, &self.loops)
    }

    /// The edge from the preheader.
    pub fn entry(&self, id: Loop) -> Pred {
        self.flow.preds(self.loops[id].header)[0]
    }

    /// The edge from the latch.
    pub fn back_edge(&self, id: Loop) -> Pred {
        self.flow.preds(self.loops[id].header)[1]
    }

    /// Whether a value is defined outside a loop.
    pub fn is_invariant(&self, id: Loop, value: Value) -> bool {
        self.homes[value].is_none_or(|home| !self.loops.contains(id, home))
    }

    /// The instructions of a loop, with their blocks.
    pub fn insts(&self, f: &Function, id: Loop) -> impl Iterator<Item = (Block, Value)> {
        let blocks = self.loops[id].blocks.iter();
        blocks.flat_map(|&block| f[block].insts.iter().map(move |&inst| (block, inst)))
    }

    /// Tests some conditions before a loop, and takes another edge if one fails.
    pub fn guard(
        &self,
        f: &mut Function,
        id: Loop,
        conditions: Vec<(Cond, Value, Value)>,
        otherwise: &Edge,
    ) {
        let mut block = self.entry(id).block;
        for (cond, a, b) in conditions {
            if Cursor::at_end(f, block).condition(cond, a, b) != Condition::Known(true) {
                let next = f.split_edge(block, 0);
                let edges = [Edge::to(next), otherwise.clone()];
                f[block].term = Terminator::branch(cond, [a, b], edges, f[block].term.loc);
                block = next;
            }
        }
    }

    /// Notes the homes of the values that have been added to a block.
    pub fn adopt(&mut self, f: &Function, block: Block) {
        f[block].params.iter().chain(&f[block].insts).for_each(|&v| self.homes[v] = Some(block));
    }

    /// Leads some edges to `target` through one new block.
    pub fn funnel(f: &mut Function, target: Block, edges: &[Pred]) {
        if let [only] = edges {
            f.split_edge(only.block, only.index);
            return;
        }
        let middle = f.add_block();
        let mut onward = Edge::to(target);
        for param in f[target].params.clone() {
            let merged = f.add_param(middle, f.ty(param));
            f[merged].variable = f[param].variable;
            onward.args.push(merged);
        }
        f[middle].cold = f[target].cold;
        f[middle].term = Terminator::jump(onward, f[edges[edges.len() - 1].block].term.loc);
        edges.iter().for_each(|pred| pred.edge_mut(f).to = middle);
    }
}
