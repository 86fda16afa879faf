//! Logic that only feeds a branch becomes branches, and so does a comparison of 64-bit integers.
//!
//! A branch compares for nothing, where a truth value takes up to two instructions to compute and one
//! more to combine.

use hirc_ssa::edit::algebra::is_boolean;
use hirc_ssa::{BinOp, Block, Cond, Edge, Exit, Function, Op, Terminator, Value};

use crate::passes::branches::MAX_GAINED_ARGS;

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

pub(super) fn run(f: &mut Function) -> bool {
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
