//! Uses the value-range analysis: removes the checks and branches that it decides, and picks cheaper
//! operators for values that it shows to be small or not negative.
//!
//! ```text
//! if lt v1, 10 ...  (and v1 >= 0)
//! check ltu v1, 10 else index       =>    v2 = and v1, 3
//! v2 = rem v1, 4
//! ```

use hirc_ssa::analysis::Flow;
use hirc_ssa::analysis::interval::{Interval, MIN};
use hirc_ssa::analysis::ranges::{self, Facts, Point};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{BinOp, Block, Cond, Exit, Function, Op, Value};
use rustc_hash::FxHashMap;

use crate::context::Context;

/// `version` and `finals` run this pass too.
pub(crate) const NAME: &str = "ranges";

/// What an instruction becomes.
enum Rewrite {
    /// A value that exists already.
    Value(Value),
    Int(i32),
    /// The same operands under a cheaper operator.
    Operator(BinOp),
    /// Its first operand, shifted right.
    Shift(i32),
}

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    // The analysis borrows the function, so the changes are collected first and made afterwards.
    let mut rewrites = FxHashMap::default();
    let (mut decided, mut advanced, mut fixed) = (vec![], vec![], vec![]);
    ranges::visit(f, &Flow::of(f), |facts, point| match point {
        Point::Before(inst) => rewrites.extend(rewrite(f, facts, inst).map(|new| (inst, new))),
        Point::End(block) => {
            decided.extend(facts.only_edge(block).map(|index| (block, index)));
            advanced.extend(test_after_step(f, facts, block).map(|test| (block, test)));
            fixed.extend(f[block].params.iter().filter_map(|&p| Some((p, facts.constant(p)?))));
        }
    });
    for &(block, (next, limit)) in &advanced {
        f[block].term.args = [next, f.int(limit)].into();
    }
    let changed = Cursor::replace_each(f, |at, inst| {
        Some(match *rewrites.get(&inst)? {
            Rewrite::Value(value) => value,
            Rewrite::Int(n) => at.f.int(n),
            Rewrite::Operator(op) => at.binary(op, at.f[inst].args[0], at.f[inst].args[1]),
            Rewrite::Shift(count) => at.binary_int(BinOp::Shr, at.f[inst].args[0], count),
        })
    });
    decided.iter().for_each(|&(block, edge)| f.take_edge(block, edge));
    f.remove_unreachable();
    for &(param, n) in &fixed {
        let n = f.int(n);
        f.replace(param, n);
    }
    if !fixed.is_empty() {
        f.drop_replaced_params();
    }
    changed || !fixed.is_empty() || !decided.is_empty() || !advanced.is_empty()
}

/// `n-- > 0` tests a counter's old value. If the step cannot wrap, this gives the new value and the
/// constant to test it against, so that the two need not be kept apart.
fn test_after_step(f: &Function, facts: &Facts, block: Block) -> Option<(Value, i32)> {
    let term = &f[block].term;
    let (Exit::Branch(cond), &[counter, limit]) = (term.exit, &term.args[..]) else { return None };
    let limit = f.as_int(limit).filter(|_| f[counter].op.is_param())?;
    let mut passed = term.edges.iter().flat_map(|edge| f[edge.to].params.iter().zip(&edge.args));
    let next = *passed.find(|&(&param, _)| param == counter)?.1;
    let (_, step) = f.as_binary_int(next, BinOp::Add).filter(|&(from, _)| from == counter)?;
    let wraps =
        Interval::apply(BinOp::Add, facts.range(counter), Interval::point(step)) == Interval::FULL;
    let safe = matches!(cond, Cond::Eq | Cond::Ne) || !cond.is_unsigned() && !wraps;
    Some((next, limit.checked_add(step).filter(|_| safe)?))
}

fn rewrite(f: &Function, facts: &Facts, inst: Value) -> Option<Rewrite> {
    let args = &f[inst].args;
    match f[inst].op {
        // The array check stays, as it is what keeps the load of the length below the branch.
        Op::Check(cond, _) if f[inst].ty.is_none() => {
            facts.decide(cond, args[0], args[1])?.then_some(Rewrite::Value(args[0]))
        }
        Op::Compare(cond) => {
            let of_bits = args.iter().all(|&arg| facts.range(arg).within(Interval::new(0, 1)));
            let differ = (cond == Cond::Ne && of_bits).then_some(Rewrite::Operator(BinOp::Xor));
            facts.decide(cond, args[0], args[1]).map(|holds| Rewrite::Int(holds.into())).or(differ)
        }
        Op::Select => {
            let holds = Interval::decide(Cond::Ne, facts.range(args[0]), Interval::point(0))?;
            Some(Rewrite::Value(args[if holds { 1 } else { 2 }]))
        }
        Op::Binary(op) => binary(f, facts, op, args[0], args[1]),
        _ => None,
    }
}

fn binary(f: &Function, facts: &Facts, op: BinOp, a: Value, b: Value) -> Option<Rewrite> {
    use BinOp::*;
    let (of_a, of_b) = (facts.range(a), facts.range(b));
    if let Some(n) = Interval::apply(op, of_a, of_b).as_point() {
        return Some(Rewrite::Int(n));
    }
    let naturals = of_a.low >= 0 && of_b.low >= 0;
    let fits = f.as_int(b).is_none() && !(of_a.contains(MIN) && of_b.contains(-1));
    Some(match (op, f.as_int(b)) {
        (Rem | RemFit | RemU | RemUFit, _) if naturals && of_a.high < of_b.low => Rewrite::Value(a),
        // Unsigned division needs no corrections for the sign, so `strength` does better with it.
        (Div | DivFit, _) if naturals => Rewrite::Operator(DivUFit),
        (Rem | RemFit, _) if naturals => Rewrite::Operator(RemUFit),
        // An exact division needs no rounding towards zero.
        (Div, Some(n @ 1..)) if n.count_ones() == 1 && facts.zero_bits(a) & (n - 1) == n - 1 => {
            Rewrite::Shift(n.trailing_zeros() as i32)
        }
        // SPIM gets `MIN / -1` wrong, and a division that cannot be that one needs no guard.
        (Div, _) if fits => Rewrite::Operator(DivFit),
        (Rem, _) if fits => Rewrite::Operator(RemFit),
        (DivU, _) if fits => Rewrite::Operator(DivUFit),
        (RemU, _) if fits => Rewrite::Operator(RemUFit),
        // The mask keeps every bit that the value can have.
        (And, Some(mask)) if of_a.low >= 0 && of_a.covering_mask() & !i64::from(mask) == 0 => {
            Rewrite::Value(a)
        }
        // A sign extension of a value that is already narrow.
        (Shr, Some(count @ 1..32)) => {
            let (x, _) = f.as_binary_int(a, Shl).filter(|&(_, raised)| raised == count)?;
            let limit = 1 << (31 - count);
            facts.range(x).within(Interval::new(-limit, limit - 1)).then_some(Rewrite::Value(x))?
        }
        _ => return None,
    })
}
