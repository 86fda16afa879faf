//! Jump threading: an edge on which a block's branch is already decided gets its own copy of the block,
//! without the branch.
//!
//! ```text
//! b1: jump b3(1)
//! b2: jump b3(v1)                   =>    b1: jump b4
//! b3(v2): if ne v2, 0 then b4 else b5     b2: if ne v1, 0 then b4 else b5
//! ```

use hirc_ssa::analysis::cost::block_size;
use hirc_ssa::analysis::interval::Interval;
use hirc_ssa::analysis::{Flow, Pred};
use hirc_ssa::edit::{Copier, fold};
use hirc_ssa::{Block, Exit, Function, Level, Op, Value};
use smallvec::SmallVec;

use super::branches::MAX_GAINED_ARGS;
use crate::context::Context;

/// The largest block, in instructions, worth copying for a branch.
const MAX_SIZE: u32 = 10;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    // At -O1 only bare branches are copied, which adds no code.
    let grow = context.options.grow && context.options.level == Level::O2;
    let flow = Flow::of(f);
    let mut threads = vec![];
    for &block in &flow.order {
        let preds = flow.preds(block);
        let most_args = f[block].params.len() + MAX_GAINED_ARGS;
        // Threading through a loop's header would give the loop a second way in.
        let candidate = preds.len() > 1
            && f[block].term.edges.len() > 1
            && !flow.heads_cycle(block)
            && f[block].term.edges.iter().all(|edge| edge.args.len() <= most_args)
            && (f[block].insts.is_empty() || grow && block_size(f, block) <= MAX_SIZE);
        if candidate {
            let outcomes = preds.iter().map(|&pred| (pred, outcome(f, pred)));
            threads
                .extend(outcomes.filter(|&(pred, taken)| taken.is_some() || passes_test(f, pred)));
        }
    }
    let mut copier = Copier::default();
    // Later blocks first, so that a copy of an earlier one inherits their threads.
    for (pred, taken) in threads.into_iter().rev() {
        let block = pred.edge(f).to;
        pred.edge_mut(f).to = match taken {
            Some(index) => copier.copy_along(f, block, index),
            None => copier.copy_block(f, block),
        };
    }
    copier.finish(f)
}

/// Whether an edge passes a comparison to a block that only branches on it. In a copy of that block the
/// two become one instruction.
fn passes_test(f: &Function, pred: Pred) -> bool {
    let (edge, block) = (pred.edge(f), &f[pred.edge(f).to]);
    let position = block.params.iter().position(|&param| param == block.term.args[0]);
    let is_test =
        |index: usize| matches!(f[edge.args[index]].op, Op::Compare(_) | Op::FloatCompare(_));
    block.insts.is_empty()
        && matches!(block.term.exit, Exit::Branch(_))
        && position.is_some_and(is_test)
}

/// The edge by which the target of `pred` is left, if `pred` decides it.
fn outcome(f: &Function, pred: Pred) -> Option<usize> {
    let block: Block = pred.edge(f).to;
    let passed = |value: Value| {
        let position = f[block].params.iter().position(|&param| param == value);
        position.map_or(value, |position| pred.edge(f).args[position])
    };
    // What the branch that leads here has shown.
    let before = &f[pred.block].term;
    let shown = match before.exit {
        Exit::Branch(cond) if pred.index == 0 => Some((cond, before.args[0], before.args[1])),
        Exit::Branch(cond) => Some((cond.negated(), before.args[0], before.args[1])),
        _ => None,
    };
    let mut computed: SmallVec<[(Value, i32); 8]> = SmallVec::new();
    let range = |computed: &[(Value, i32)], value: Value| {
        let known = computed.iter().find(|&&(inst, _)| inst == value).map(|&(_, n)| n);
        match (known.or(f.as_int(passed(value))), shown) {
            (Some(n), _) => Interval::point(n),
            (None, Some((cond, a, b))) if a == passed(value) => f
                .as_int(b)
                .map_or(Interval::FULL, |n| Interval::FULL.implied(cond, Interval::point(n))),
            _ => Interval::FULL,
        }
    };
    for &inst in &f[block].insts {
        let operand = |index: usize| range(&computed, f[inst].args[index]).as_point();
        if let Op::Binary(op) = f[inst].op
            && let Some(n) = operand(0).zip(operand(1)).and_then(|(a, b)| fold::binary(op, a, b))
        {
            computed.push((inst, n));
        }
    }
    let term = &f[block].term;
    let first = range(&computed, term.args[0]);
    let Exit::Branch(cond) = term.exit else {
        return first.as_point().map(|index| (index as u32 as usize).min(term.edges.len() - 1));
    };
    let (a, b) = (passed(term.args[0]), passed(term.args[1]));
    let holds = match shown {
        Some(same) if same == (cond, a, b) => true,
        Some(opposite) if opposite == (cond.negated(), a, b) => false,
        _ => Interval::decide(cond, first, range(&computed, term.args[1]))?,
    };
    Some(usize::from(!holds))
}
