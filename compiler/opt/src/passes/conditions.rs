//! Gives each compound condition the number of branches that suits the machine.
//!
//! ```text
//! if (a == b | c == d)           =>    if (a == b || c == d)
//! if (c >= '0' && c <= '9')            if (c - '0' <u 10)
//! ```
//!
//! A branch compares for nothing, where a truth value takes up to two instructions to compute and one
//! more to combine. So logic that only feeds a branch becomes branches, and so does a comparison of
//! 64-bit integers. Two branches that bound one value on both sides become one.

use hirc_ssa::analysis::reverse_postorder;
use hirc_ssa::edit::Cursor;
use hirc_ssa::edit::algebra::is_boolean;
use hirc_ssa::edit::span::Span;
use hirc_ssa::{BinOp, Block, Cond, Edge, Exit, Function, Op, Terminator, Value};

use super::branches::MAX_GAINED_ARGS;
use crate::context::Context;

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    split_all(f) | merge_all(f)
}

/// The value that a block compares with 0, and the indices of the edges for not 0 and for 0.
fn truth_tested(f: &Function, block: Block) -> Option<(Value, [usize; 2])> {
    let term = &f[block].term;
    let Exit::Branch(cond @ (Cond::Eq | Cond::Ne)) = term.exit else { return None };
    let small = term.edges.iter().all(|edge| edge.args.len() <= MAX_GAINED_ARGS);
    (small && f.as_int(term.args[1]) == Some(0))
        .then(|| (term.args[0], if cond == Cond::Ne { [0, 1] } else { [1, 0] }))
}

/// Whether a branch on a value can do the work of computing it.
fn is_test(f: &Function, value: Value) -> bool {
    match f[value].op {
        Op::Compare(_) | Op::FloatCompare(_) => true,
        Op::Binary(BinOp::Xor) => f.as_int(f[value].args[1]).is_none(),
        Op::Binary(BinOp::And | BinOp::Or) => {
            f.as_int(f[value].args[1]).is_none() && is_boolean(f, value)
        }
        _ => false,
    }
}

fn is_compound(f: &Function, value: Value) -> bool {
    let args = &f[value].args;
    match f[value].op {
        Op::Binary(BinOp::Or) => args.iter().any(|&arg| is_test(f, arg)),
        Op::Binary(BinOp::And) => {
            args.iter().all(|&arg| is_boolean(f, arg)) && args.iter().any(|&arg| is_test(f, arg))
        }
        Op::Select => args[1..].iter().all(|&arg| is_test(f, arg) || f.as_int(arg).is_some()),
        _ => false,
    }
}

fn split_all(f: &mut Function) -> bool {
    let compound = |f: &Function, block| truth_tested(f, block).filter(|t| is_compound(f, t.0));
    let mut work: Vec<Block> = f.blocks.keys().filter(|&b| compound(f, b).is_some()).collect();
    if work.is_empty() {
        return false;
    }
    let (uses, homes, before) = (f.use_counts(), f.homes(), f.blocks.len());
    let mut origins: Vec<Block> = f.blocks.keys().collect();
    while let Some(block) = work.pop() {
        // What is computed elsewhere may have been hoisted out of a loop.
        let origin = origins[block.as_u32() as usize];
        let is_own = |value: Value| uses[value] == 1 && homes[value] == Some(origin);
        let Some((value, ways)) = compound(f, block).filter(|t| is_own(t.0)) else { continue };
        let [yes, no] = ways.map(|index| f[block].term.edges[index].clone());
        let (args, loc, zero) = (f[value].args.clone(), f[block].term.loc, f.int(0));
        let test = |value, edges| Terminator::branch(Cond::Ne, [value, zero], edges, loc);
        let mut then_test = |f: &mut Function, value: Value| {
            let next = f.add_block();
            (f[next].term, f[next].cold) = (test(value, [yes.clone(), no.clone()]), f[block].cold);
            origins.push(origin);
            work.push(next);
            Edge::to(next)
        };
        let edges = match f[value].op {
            Op::Binary(BinOp::And) => [then_test(f, args[1]), no.clone()],
            Op::Binary(_) => [yes.clone(), then_test(f, args[1])],
            _ => [then_test(f, args[1]), then_test(f, args[2])],
        };
        f[block].term = test(args[0], edges);
        work.push(block);
    }
    f.blocks.len() > before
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

fn merge_all(f: &mut Function) -> bool {
    let follows = |f: &Function, block: Block| (0..2).find_map(|way| merged(f, block, way));
    if !f.blocks.keys().any(|block| follows(f, block).is_some()) {
        return false;
    }
    let mut preds = f.block_map::<u32>();
    f.blocks.values().flat_map(|data| data.term.successors()).for_each(|to| preds[to] += 1);
    let mut changed = false;
    for block in reverse_postorder(f).into_iter().rev() {
        let Some((second, onward, both)) = follows(f, block).filter(|m| preds[m.0] == 1) else {
            continue;
        };
        let edges = [onward, 1 - onward].map(|index| f[second].term.edges[index].clone());
        let (cond, a, b) = both.test(&mut Cursor::at_end(f, block));
        f[block].term = Terminator::branch(cond, [a, b], edges, f[block].term.loc);
        changed = true;
    }
    f.remove_unreachable();
    changed
}

/// If one way out of a block leads to a second test that can be merged with its own: the second's block,
/// the edge from it that only passing both reaches, and the values that do.
fn merged(f: &Function, block: Block, way: usize) -> Option<(Block, usize, Span)> {
    let first = span(f, block, way)?;
    let (second, other) = (f[block].term.edges[way].to, &f[block].term.edges[1 - way]);
    if second == block || !f[second].insts.is_empty() || !f[second].params.is_empty() {
        return None;
    }
    span(f, second, 0)?;
    let onward = 1 - f[second].term.edges.iter().position(|edge| edge == other)?;
    let then = span(f, second, onward)?;
    let both = first.meet(then).filter(|&both| cost(both) < cost(first) + cost(then))?;
    Some((second, onward, both))
}
