//! Finds the joins at which a variable needs a block parameter: the *iterated dominance frontier* of
//! the blocks that assign it, less the blocks where it is plain that nothing will read it.
//!
//! Some functions have no small SSA form. If each of a thousand cases of a `switch` assigns its own
//! variable, a thousand edges each pass a thousand arguments. So the search has a budget, and a
//! variable that it cannot pay for is left to live in the frame.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::Flow;
use crate::analysis::frontiers::Frontiers;
use crate::form::{Block, Function, Variable};

/// A variable that is live on more edges than this is taken to be live throughout its scope.
const SHORT_LIFE: usize = 64;
/// The budget, in edges looked at and arguments added. A variable has so much for each read or
/// assignment of it, and then draws on what the function's variables share.
const BUDGET_PER_MENTION: usize = 8;
const SHARED_BUDGET: usize = 20_000;

/// Where a variable is read and assigned.
#[derive(Clone, Default)]
pub(super) struct Mentions {
    pub count: usize,
    pub assigners: SmallVec<[Block; 4]>,
    /// The blocks that read it before they assign it.
    pub readers: SmallVec<[Block; 4]>,
}

/// The last variable of which each of these was true in a block. So they need no clearing.
#[derive(Clone, Copy, Default)]
struct Marks {
    assigned: Option<Variable>,
    live: Option<Variable>,
    joined: Option<Variable>,
}

pub(super) struct Joins<'a> {
    flow: &'a Flow,
    /// Most functions never need them.
    frontiers: Option<Frontiers<'a>>,
    marks: SecondaryMap<Block, Marks>,
    shared_budget: usize,
}

impl<'a> Joins<'a> {
    pub fn new(f: &Function, flow: &'a Flow) -> Joins<'a> {
        Joins { flow, frontiers: None, marks: f.block_map(), shared_budget: SHARED_BUDGET }
    }

    /// `None` if they are over the budget.
    pub fn of(&mut self, variable: Variable, mentions: &Mentions) -> Option<Vec<Block>> {
        let Mentions { assigners, readers, .. } = mentions;
        if readers.is_empty() || assigners.is_empty() {
            return Some(vec![]);
        }
        // If one block assigns the variable afresh before every other mention, the variable is dead
        // outside the blocks that it dominates. That is so for most that are declared in a loop.
        let all = assigners.iter().chain(readers).copied();
        let top = all.reduce(|a, b| self.flow.common_dominator(a, b));
        let scope = top.filter(|top| assigners.contains(top) && !readers.contains(top));
        let work: Vec<Block> = assigners.iter().copied().filter(|&b| Some(b) != scope).collect();
        if work.is_empty() {
            return Some(vec![]);
        }
        match self.live_edges(variable, mentions) {
            Some(edges) => Some(self.among(edges, work)),
            None => self.within(scope, variable, work, BUDGET_PER_MENTION * mentions.count),
        }
    }

    /// The edges on which a variable is live, if they are few. Walks back from the reads.
    fn live_edges(
        &mut self,
        variable: Variable,
        mentions: &Mentions,
    ) -> Option<Vec<(Block, Block)>> {
        let mark = Some(variable);
        mentions.assigners.iter().for_each(|&block| self.marks[block].assigned = mark);
        let (mut edges, mut work) = (vec![], mentions.readers.clone());
        while let Some(block) = work.pop() {
            if std::mem::replace(&mut self.marks[block].live, mark) == mark {
                continue;
            }
            let preds = self.flow.preds(block);
            if edges.len() + preds.len() > SHORT_LIFE {
                return None;
            }
            edges.extend(preds.iter().map(|pred| (pred.block, block)));
            work.extend(preds.iter().map(|p| p.block).filter(|&b| self.marks[b].assigned != mark));
        }
        Some(edges)
    }

    /// The iterated frontier of the blocks in `work`, among the targets of a few edges.
    fn among(&self, mut edges: Vec<(Block, Block)>, mut work: Vec<Block>) -> Vec<Block> {
        edges.retain(|&(_, to)| self.flow.preds(to).len() > 1);
        let mut joins = vec![];
        while let Some(block) = work.pop() {
            let ends_dominance = |&&(from, to): &&(Block, Block)| {
                self.flow.dominates(block, from) && !self.strictly_dominates(block, to)
            };
            while let Some(&(_, join)) = edges.iter().find(ends_dominance) {
                edges.retain(|&(_, to)| to != join);
                joins.push(join);
                work.push(join);
            }
        }
        joins
    }

    /// The iterated frontier of the blocks in `work`, within a scope and a budget.
    fn within(
        &mut self,
        scope: Option<Block>,
        variable: Variable,
        mut work: Vec<Block>,
        own_budget: usize,
    ) -> Option<Vec<Block>> {
        let mut frontiers = self.frontiers.take().unwrap_or_else(|| Frontiers::of(self.flow));
        let (budget, mut cost) = (own_budget + self.shared_budget, 0);
        let mut joins = vec![];
        while let Some(block) = work.pop() {
            while cost <= budget
                && let Some(join) = frontiers.take(block)
            {
                cost += 1;
                if scope.is_none_or(|scope| self.strictly_dominates(scope, join))
                    && self.marks[join].joined.replace(variable) != Some(variable)
                {
                    cost += self.flow.preds(join).len();
                    joins.push(join);
                    work.push(join);
                }
            }
        }
        frontiers.put_back();
        self.frontiers = Some(frontiers);
        self.shared_budget = self.shared_budget.min(budget.saturating_sub(cost));
        (cost <= budget).then_some(joins)
    }

    fn strictly_dominates(&self, a: Block, b: Block) -> bool {
        a != b && self.flow.dominates(a, b)
    }
}
