//! Two tests in a row of one value against constants become one, if they bound a range. If not, the one
//! that keeps a loop going is put first.

use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::edit::Cursor;
use hirc_ssa::edit::span::Span;
use hirc_ssa::{Block, Cond, Edge, Exit, Function, Terminator, Value};

/// The second test may first add constants to the value. A repeated sum goes when the function is tidied.
const MAX_OFFSETS: usize = 6;

pub(super) fn run(f: &mut Function) -> bool {
    if f.blocks.keys().all(|block| Pair::at(f, block).is_none()) {
        return false;
    }
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
    // The blocks that have been left with only ways out of their loop.
    let mut outside = f.block_map::<bool>();
    let mut changed = false;
    for &block in flow.order.iter().rev() {
        let Some(pair) = Pair::at(f, block).filter(|pair| flow.preds(pair.second).len() == 1)
        else {
            continue;
        };
        let leaves = |edge: &Edge| {
            outside[edge.to]
                || loops.innermost(block).is_some_and(|id| !loops.contains(id, edge.to))
        };
        if pair.merge(f) {
            changed = true;
        } else if pair.swap(f, leaves) {
            (outside[pair.second], changed) = (true, true);
        }
    }
    f.remove_unreachable();
    changed
}

/// Where a block's branch takes one of its edges, if it tests a value against a constant.
fn span(f: &Function, block: Block, index: usize) -> Option<Span> {
    let term = &f[block].term;
    let Exit::Branch(cond) = term.exit else { return None };
    Span::of(f, if index == 0 { cond } else { cond.negated() }, term.args[0], term.args[1])
}

/// The instructions that a test takes, with its branch.
fn cost(span: Span) -> u32 {
    match span.plain_test() {
        Some((Cond::Eq | Cond::Ne, _) | (Cond::Lt | Cond::Ge, 0 | 1)) => 1,
        Some(_) => 2,
        None => 3,
    }
}

struct Pair {
    first: Block,
    second: Block,
    /// The values that reach the second test, and the edge that the others take.
    passing: Span,
    aside: Edge,
    /// The values for which the second test takes each of its edges.
    spans: [Span; 2],
}

impl Pair {
    fn at(f: &Function, first: Block) -> Option<Pair> {
        (0..2).find_map(|way| {
            let passing = span(f, first, way)?;
            let second = f[first].term.edges[way].to;
            let spans = [span(f, second, 0)?, span(f, second, 1)?];
            let is_offset =
                |&inst: &Value| inst != passing.value && f.split_offset(inst).0 == passing.value;
            let only_tests = f[second].params.is_empty()
                && f[second].insts.len() <= MAX_OFFSETS
                && f[second].insts.iter().all(is_offset);
            let aside = &f[first].term.edges[1 - way];
            (second != first && only_tests && spans[0].value == passing.value).then(|| Pair {
                first,
                second,
                passing,
                aside: aside.clone(),
                spans,
            })
        })
    }

    /// Makes the first block test for a span, and do what the second computed.
    fn test_first(&self, f: &mut Function, span: Span, edges: [Edge; 2]) {
        let computed = std::mem::take(&mut f[self.second].insts);
        f[self.first].insts.extend(computed);
        branch(f, self.first, span, edges);
    }

    fn merge(&self, f: &mut Function) -> bool {
        let edges = &f[self.second].term.edges;
        let Some(shared) = edges.iter().position(|edge| *edge == self.aside) else { return false };
        let (then, onward) = (self.spans[1 - shared], edges[1 - shared].clone());
        let both =
            self.passing.meet(then).filter(|&both| cost(both) < cost(self.passing) + cost(then));
        both.map(|both| self.test_first(f, both, [onward, self.aside.clone()])).is_some()
    }

    fn swap(&self, f: &mut Function, leaves: impl Fn(&Edge) -> bool) -> bool {
        let edges = f[self.second].term.edges.clone();
        let Some(stay) = edges.iter().position(|edge| !leaves(edge)) else { return false };
        let is_apart = self.passing.outside().meet(self.spans[stay]).is_some_and(Span::is_empty);
        let swaps = is_apart && leaves(&self.aside) && leaves(&edges[1 - stay]);
        if swaps {
            self.test_first(f, self.spans[stay], [edges[stay].clone(), Edge::to(self.second)]);
            branch(f, self.second, self.passing, [edges[1 - stay].clone(), self.aside.clone()]);
        }
        swaps
    }
}

/// Ends a block with a test that takes the first edge for the values in a span.
fn branch(f: &mut Function, block: Block, span: Span, edges: [Edge; 2]) {
    let (cond, a, b) = span.test(&mut Cursor::at_end(f, block));
    f[block].term = Terminator::branch(cond, [a, b], edges, f[block].term.loc);
}
