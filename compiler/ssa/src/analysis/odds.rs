//! Guesses the odds of each branch from its shape, in the manner of Ball and Larus.
//!
//! | An edge is less likely if | Because |
//! |---|---|
//! | it leaves a loop | loops go round |
//! | the program soon ends on every path from it | it reports an error |
//! | more calls, or much more code, lie ahead of it than of the others | fast paths are short, and written in line |
//! | it is taken on equality, or on a negative number | those are the special cases |

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Flow, Loop, Loops};
use crate::form::{Block, Callee, Cond, Exit, Function, Op, Value};

/// How many times a loop is taken to run.
pub(super) const ITERATIONS: f32 = 8.0;

/// This many instructions count as a call, which they may have been before inlining.
const CALL_LENGTH: f32 = 50.0;

/// A path that expects this many more calls than another is taken to have one.
const LIKELY_CALL: f32 = 0.2;

// The weights of edges, where an ordinary one has 1.
const COLD: f32 = 0.001;
const DOOMED: f32 = 0.01;
const CALLING: f32 = 0.4;
const EQUAL: f32 = 0.7;
const EQUAL_FLOATS: f32 = 0.2;
const NEGATIVE: f32 = 0.5;

/// The chance of taking each edge out of each block.
pub(super) type Odds = SecondaryMap<Block, SmallVec<[f32; 2]>>;

struct Guesser<'a> {
    f: &'a Function,
    flow: &'a Flow,
    loops: &'a Loops,
    /// Whether the function has a `return`.
    returns: bool,
    /// Whether every path from a block ends the program, without going round a loop.
    doomed: SecondaryMap<Block, bool>,
    /// How many calls to expect from a block on, until its innermost loop goes round or is left.
    calls: SecondaryMap<Block, f32>,
    /// The same for what follows each loop.
    calls_after: SecondaryMap<Loop, f32>,
}

/// `order` has each block after those that lead to it, and the blocks of a loop together.
pub(super) fn of(f: &Function, flow: &Flow, loops: &Loops, order: &[Block]) -> Odds {
    let (doomed, calls, calls_after) = (f.block_map(), f.block_map(), SecondaryMap::new());
    let returns = f.blocks.values().any(|block| block.term.exit == Exit::Return);
    let mut guesser = Guesser { f, flow, loops, returns, doomed, calls, calls_after };
    let mut odds = f.block_map::<SmallVec<_>>();
    for &block in order.iter().rev() {
        odds[block] = guesser.odds(block);
        guesser.look_back(block, &odds[block]);
    }
    odds
}

impl Guesser<'_> {
    fn leaves_loop(&self, from: Block, to: Block) -> bool {
        self.loops.innermost(from).is_some_and(|id| !self.loops.contains(id, to))
    }

    /// The calls to expect along an edge, if it compares with the others.
    fn calls_along(&self, from: Block, to: Block) -> Option<f32> {
        if self.doomed[to] || self.leaves_loop(from, to) {
            return None;
        }
        let after = self.loops.headed_by(to).map_or(0.0, |id| self.calls_after[id]);
        Some(if self.flow.goes_back(from, to) { 0.0 } else { self.calls[to] + after })
    }

    /// Whether an edge of a branch goes straight to a join, and the other is likely to make a call first.
    fn skips_call(&self, block: Block, index: usize) -> bool {
        let [to, other] = [index, 1 - index].map(|index| self.f[block].term.edges[index].to);
        let calls = self.calls_along(block, to).zip(self.calls_along(block, other));
        self.flow.preds(to).len() > 1
            && calls.is_some_and(|(own, others)| others > own + LIKELY_CALL)
    }

    fn look_back(&mut self, block: Block, odds: &[f32]) {
        let (f, term) = (self.f, &self.f[block].term);
        self.doomed[block] =
            term.exit != Exit::Return && term.successors().all(|to| self.doomed[to]);
        let (mut ahead, mut share) = (0.0, f32::MIN_POSITIVE);
        for (to, &chance) in term.successors().zip(odds) {
            if let Some(calls) = self.calls_along(block, to) {
                (ahead, share) = (ahead + chance * calls, share + chance);
            } else if let Some(id) =
                self.loops.outermost_left(block, to).filter(|_| !self.doomed[to])
            {
                let after = self.loops.headed_by(to).map_or(0.0, |next| self.calls_after[next]);
                self.calls_after[id] = self.calls[to] + after;
            }
        }
        let is_call = |inst: &&Value| {
            matches!(f[**inst].op, Op::Call(Callee::Direct { .. } | Callee::Indirect { .. }))
        };
        let own = f[block].insts.iter().filter(is_call).count() as f32;
        self.calls[block] = own + f[block].insts.len() as f32 / CALL_LENGTH + ahead / share;
    }

    fn odds(&self, block: Block) -> SmallVec<[f32; 2]> {
        let (f, term) = (self.f, &self.f[block].term);
        if term.edges.len() < 2 {
            return term.edges.iter().map(|_| 1.0).collect();
        }
        let calls = term.successors().filter_map(|to| self.calls_along(block, to));
        let fewest = calls.fold(f32::INFINITY, f32::min);
        // The gaps of a jump table all lead to its default, which is one case like any other.
        let mut ways = FxHashMap::<Block, f32>::default();
        if term.exit == Exit::Table {
            term.successors().for_each(|to| *ways.entry(to).or_default() += 1.0);
        }
        let weight = |(index, to): (usize, Block)| {
            let mut weight = ways.get(&to).map_or(1.0, |ways| 1.0 / ways);
            if f[to].cold && !f[block].cold {
                weight *= COLD;
            }
            weight *= match self.calls_along(block, to) {
                Some(calls) => CALLING.max(1.0 - (1.0 - CALLING) * (calls - fewest)),
                // A function that never returns ends like that when all is well.
                None if self.doomed[to] && (self.returns || !self.leaves_loop(block, to)) => DOOMED,
                None => 1.0 / (ITERATIONS - 1.0),
            };
            if let Exit::Branch(cond) = term.exit {
                weight *= match if index == 0 { cond } else { cond.negated() } {
                    holds if let Op::FloatCompare(tested) = f[term.args[0]].op => {
                        match (holds, tested) {
                            (Cond::Ne, Cond::Eq) | (Cond::Eq, Cond::Ne) => EQUAL_FLOATS,
                            _ => 1.0,
                        }
                    }
                    // In `if (flag) call();` the call says more than the test does.
                    Cond::Eq if self.skips_call(block, index) => 1.0,
                    Cond::Eq => EQUAL,
                    Cond::Lt | Cond::Le if f.as_int(term.args[1]) == Some(0) => NEGATIVE,
                    _ => 1.0,
                };
            }
            weight
        };
        let weights: SmallVec<[f32; 2]> = term.successors().enumerate().map(weight).collect();
        let total: f32 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }
}
