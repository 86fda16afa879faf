//! A region as blocks and edges. It knows no functions: a call is a jump, and a return is a jump to one
//! of the places that it has been seen to go to. So registers stay in the host's across both.

use hirc_sim::accelerate::{Core, Op};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::heat::Heat;
use crate::unit::{Flow, Unit, follows_call};

/// An indirect call or a return compares its target with this many places before it uses a table.
const MAX_GUESSES: usize = 4;
/// A longer path than this gets another look at the budget, so that small budgets can be used too.
const LONGEST_UNCHECKED: u32 = 300;
/// The share of an instruction that never ran.
const NEVER: f32 = 1e-12;

/// The two blocks with no units, which jump through a table: one for returns, and one for all else.
pub const RETURN_HUB: usize = 0;
pub const JUMP_HUB: usize = 1;

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    /// How likely it is that its block takes it.
    pub chance: f32,
}

#[derive(Default)]
pub struct Block {
    pub units: Vec<Unit>,
    pub edges: Vec<Edge>,
    /// Its share of the run's steps.
    pub share: f32,
    /// Whether the region can be started here.
    pub is_entry: bool,
    /// Whether there are several ways to get here.
    pub is_join: bool,
    /// Whether it makes sure of the budget. Every cycle has a block that does.
    pub is_checked: bool,
    /// The most steps from its start to the next such block, or out of the region.
    pub needs: u32,
    /// The steps that have run by its start but are not yet taken off the budget. They are those of the
    /// likeliest way here, so that way need not touch the budget.
    pub unbooked: u32,
    /// Whether its `jr` is expected to end a call.
    pub is_return: bool,
}

impl Block {
    pub fn steps(&self) -> u32 {
        self.units.iter().map(Unit::steps).sum()
    }
}

pub struct Graph {
    pub blocks: Vec<Block>,
    /// The blocks that can be reached, each before those that it leads to, except round a cycle.
    pub order: Vec<usize>,
    /// The blocks that are entries, by their numbers. The targets of [`JUMP_HUB`] come first.
    pub entries: Vec<usize>,
    /// Whether a call may return to one of the targets of [`JUMP_HUB`].
    pub may_jump_be_return: bool,
    starts: FxHashMap<u32, usize>,
}

impl Graph {
    /// `units` are in order. With `is_blind`, code that has not run yet is expected to.
    pub fn new(core: &Core, heat: &Heat, units: &[Unit], is_blind: bool) -> Graph {
        let entries = find_entries(core, heat, units, is_blind);
        let mut ways = FxHashMap::<u32, u32>::default();
        for next in units.iter().flat_map(Unit::successors) {
            *ways.entry(next).or_default() += 1;
        }
        let (mut blocks, mut starts) =
            (vec![Block::default(), Block::default()], FxHashMap::default());
        for &unit in units {
            let ways = ways.get(&unit.index).copied().unwrap_or(0);
            let is_entry = ways == 0 || entries.contains(&unit.index);
            let previous = blocks.last().and_then(|block| block.units.last());
            let runs_on =
                previous.is_some_and(|it| it.flow() == Flow::Next && it.end() == unit.index);
            if is_entry || ways > 1 || !runs_on {
                starts.insert(unit.index, blocks.len());
                let share = heat.share(unit.index).max(NEVER);
                blocks.push(Block { share, is_entry, is_join: ways > 1, ..Block::default() });
            }
            blocks.last_mut().expect("the first unit starts a block").units.push(unit);
        }
        let (order, entries) = Default::default();
        let mut graph = Graph { blocks, order, entries, may_jump_be_return: false, starts };
        graph.add_edges(core, heat);
        graph.break_cycles();
        graph.measure_paths();
        graph.defer_steps();
        graph.number_entries();
        graph
    }

    /// The block that starts at `index`, if the region has it.
    pub fn block_at(&self, index: u32) -> Option<usize> {
        self.starts.get(&index).copied()
    }

    /// The index at which a block starts. A hub has none.
    pub fn start(&self, block: usize) -> Option<u32> {
        self.blocks[block].units.first().map(|unit| unit.index)
    }

    fn add_edges(&mut self, core: &Core, heat: &Heat) {
        let mut tables = [FxHashMap::<usize, f32>::default(), FxHashMap::default()];
        for from in 0..self.blocks.len() {
            let Block { ref units, share, .. } = self.blocks[from];
            let Some(&last) = units.last() else { continue };
            let mut targets: Vec<_> = match last.flow() {
                Flow::Indirect => heat.targets(last.index).collect(),
                _ => last.successors().map(|to| (to, heat.share(to).clamp(NEVER, share))).collect(),
            };
            let total: f32 = targets.iter().map(|&(_, share)| share).sum();
            let only_returns =
                !targets.is_empty() && targets.iter().all(|it| follows_call(core, it.0));
            targets.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            let edge = |(to, share)| Some(Edge { to: self.block_at(to)?, chance: share / total });
            let mut edges: Vec<_> = targets.into_iter().filter_map(edge).collect();
            let is_return = last.is_plain_return() || last.inst.op == Op::Jr && only_returns;
            if last.flow() == Flow::Indirect {
                let hub = if is_return { RETURN_HUB } else { JUMP_HUB };
                let is_switch = last.inst.op == Op::Jr && !is_return;
                let guesses = edges.iter().take(if is_switch { 0 } else { MAX_GUESSES });
                // A guess that is seldom right only costs time, if there is a table anyway.
                let is_good = |edge: &&Edge| edges.len() <= MAX_GUESSES || edge.chance > 0.15;
                let rest = edges.split_off(guesses.take_while(is_good).count());
                for edge in &rest {
                    *tables[hub].entry(edge.to).or_default() += edge.chance * share;
                }
                let chance = rest.iter().map(|edge| edge.chance).sum();
                edges.extend((!rest.is_empty()).then_some(Edge { to: hub, chance }));
                for edge in edges.iter().chain(&rest).filter(|edge| edge.to != hub) {
                    self.blocks[edge.to].is_entry = true;
                }
            }
            (self.blocks[from].edges, self.blocks[from].is_return) = (edges, is_return);
        }
        for (hub, table) in self.blocks.iter_mut().zip(tables) {
            (hub.share, hub.is_join) = (table.values().sum::<f32>().max(NEVER), true);
            hub.edges =
                table.into_iter().map(|(to, it)| Edge { to, chance: it / hub.share }).collect();
        }
        let mut targets = self.blocks[JUMP_HUB].edges.iter().filter_map(|edge| self.start(edge.to));
        self.may_jump_be_return = targets.any(|index| follows_call(core, index));
    }

    /// Orders the blocks, and has one in each cycle look at the budget. A run that stops there, or
    /// that is being interpreted in that cycle, starts again there.
    fn break_cycles(&mut self) {
        let (entries, others): (Vec<_>, Vec<_>) =
            (JUMP_HUB + 1..self.blocks.len()).partition(|&block| self.blocks[block].is_entry);
        let search = self.search(entries.into_iter().chain(others), |_| true);
        for (from, to) in search.back_edges {
            let block = if self.start(to).is_some() { to } else { from };
            (self.blocks[block].is_checked, self.blocks[block].is_entry) = (true, true);
        }
        search.roots.into_iter().for_each(|root| self.blocks[root].is_entry = true);
        self.blocks.iter_mut().for_each(|block| block.is_join |= block.is_entry);
        self.order = search.finished.into_iter().rev().collect();
    }

    fn measure_paths(&mut self) {
        let search = self.search(self.order.iter().copied(), |block| !block.is_checked);
        for number in search.finished {
            let following = self.blocks[number].edges.iter().map(|edge| &self.blocks[edge.to]);
            let rest = following.filter(|it| !it.is_checked).map(|it| it.needs).max().unwrap_or(0);
            let block = &mut self.blocks[number];
            block.needs = block.steps() + rest;
            block.is_checked |= block.needs > LONGEST_UNCHECKED && !block.units.is_empty();
        }
    }

    fn defer_steps(&mut self) {
        // For each block, the share of the likeliest way to it so far.
        let mut best = vec![0.0; self.blocks.len()];
        for &from in &self.order {
            best[from] = f32::INFINITY;
            let Block { unbooked, share, .. } = self.blocks[from];
            let after = unbooked + self.blocks[from].steps();
            for Edge { to, chance } in self.blocks[from].edges.clone() {
                if share * chance > best[to] && !self.blocks[to].is_checked {
                    (best[to], self.blocks[to].unbooked) = (share * chance, after);
                }
            }
        }
    }

    fn number_entries(&mut self) {
        let hubs = [JUMP_HUB, RETURN_HUB].into_iter().flat_map(|hub| &self.blocks[hub].edges);
        let all = (0..self.blocks.len()).filter(|&block| self.blocks[block].is_entry);
        let mut seen = FxHashSet::default();
        self.entries = hubs.map(|edge| edge.to).chain(all).filter(|&it| seen.insert(it)).collect();
    }

    /// A depth-first search from each root in turn, which goes on only to blocks that `may_enter` allows.
    fn search(
        &self,
        roots: impl Iterator<Item = usize>,
        may_enter: impl Fn(&Block) -> bool,
    ) -> Search {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            Open,
            Finished,
        }
        let (mut marks, mut search) = (vec![Mark::New; self.blocks.len()], Search::default());
        for root in roots {
            if marks[root] != Mark::New {
                continue;
            }
            search.roots.push(root);
            marks[root] = Mark::Open;
            let mut path = vec![(root, self.blocks[root].edges.iter())];
            while let Some((from, edges)) = path.last_mut() {
                match edges.find(|edge| may_enter(&self.blocks[edge.to])).map(|edge| edge.to) {
                    Some(to) if marks[to] == Mark::New => {
                        marks[to] = Mark::Open;
                        path.push((to, self.blocks[to].edges.iter()));
                    }
                    Some(to) if marks[to] == Mark::Open => search.back_edges.push((*from, to)),
                    Some(_) => {}
                    None => {
                        marks[*from] = Mark::Finished;
                        search.finished.push(*from);
                        path.pop();
                    }
                }
            }
        }
        search
    }
}

#[derive(Default)]
struct Search {
    /// The roots that no earlier one led to.
    roots: Vec<usize>,
    back_edges: Vec<(usize, usize)>,
    finished: Vec<usize>,
}

/// The units that control comes to from outside the region, or by an indirect jump.
fn find_entries(core: &Core, heat: &Heat, units: &[Unit], is_blind: bool) -> FxHashSet<u32> {
    let inside: FxHashSet<u32> = units.iter().flat_map(|unit| unit.index..unit.end()).collect();
    let is_outside = |index| !inside.contains(&index) && (is_blind || heat.share(index) > 0.0);
    let runs_into = |index: u32| {
        let Some(before) = index.checked_sub(1).filter(|&before| is_outside(before)) else {
            return false;
        };
        let leaves = |at, has_slot| {
            core.prepared(at)
                .is_some_and(|(it, slot)| matches!(it.op, Op::J | Op::Jr) && slot == has_slot)
        };
        !(leaves(before, false) || before > 0 && leaves(before - 1, true))
    };
    let is_entry = |&index: &u32| {
        follows_call(core, index) || runs_into(index) || heat.sources(index).any(is_outside)
    };
    let direct = units.iter().map(|unit| unit.index).filter(is_entry);
    direct.chain(heat.indirect_jumps().map(|(_, to)| to)).collect()
}
