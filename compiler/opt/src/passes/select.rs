//! If-conversion: a branch round a little arithmetic becomes a conditional move.
//!
//! ```text
//! if gt v1, v2 then b1(v1) else b1(v2)    =>    v4 = gt v1, v2
//! b1(v3): ...                                   v3 = select v4, v1, v2
//! ```
//!
//! Both sides then always run, so it is done only where that is no slower, or where the loop does not
//! change the choice and `hoist` can take it out.

use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::edit::{Cursor, algebra};
use hirc_ssa::{BinOp, Block, Cond, Edge, Exit, Function, Op, Terminator, Type, Value};

use crate::context::Context;

/// A branch or jump, in units of a simple instruction.
const BRANCH: f32 = 1.35;

/// The most instructions on one side of a branch that is worth looking at.
const MAX_SIDE: usize = 4;

/// One way from the branch to the join.
struct Side {
    /// The block on the way, if there is one.
    block: Option<Block>,
    edge: Edge,
}

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
    let homes = f.homes();
    let mut changed = false;
    for &block in flow.order.iter().rev() {
        let Exit::Branch(cond) = f[block].term.exit else { continue };
        changed |= share(f, &flow, block);
        let [yes, no] = [0, 1].map(|index| side(f, &flow, &f[block].term.edges[index]));
        let choices: Vec<(Value, Value)> = yes
            .edge
            .args
            .iter()
            .zip(&no.edge.args)
            .map(|(&a, &b)| (f.resolve(a), f.resolve(b)))
            .filter(|(a, b)| a != b)
            .collect();
        if yes.edge.to != no.edge.to || choices.iter().any(|&(a, _)| f.ty(a) != Type::I32) {
            continue;
        }
        let invariant = loops.innermost(block).is_some_and(|id| {
            let mut inputs =
                f[block].term.args.iter().chain(choices.iter().flat_map(|(a, b)| [a, b]));
            inputs.all(|&v| homes[v].map_or(f[v].op.is_leaf(), |home| !loops.contains(id, home)))
        });
        // Algebra finds the size of a remainder by 2 without it.
        let by_sign = cond == Cond::Lt || cond == Cond::Ge;
        let is_bit =
            by_sign && matches!(f.as_binary_int(f[block].term.args[0], BinOp::Rem), Some((_, 2)));
        if invariant || is_bit || pays(f, block, cond, [&yes, &no], &choices) {
            convert(f, block, cond, yes, no);
            changed = true;
        }
    }
    if changed {
        f.remove_unreachable();
        f.resolve_aliases();
    }
    changed
}

/// Moves above a branch what both of its short sides compute, which may leave one with nothing to do.
fn share(f: &mut Function, flow: &Flow, block: Block) -> bool {
    let [yes, no] = [0, 1].map(|index| f[block].term.edges[index].to);
    let is_short = |side: Block| {
        flow.preds(side).len() == 1 && f[side].params.is_empty() && f[side].insts.len() <= MAX_SIDE
    };
    if !is_short(yes) || !is_short(no) {
        return false;
    }
    let before = f[block].insts.len();
    for inst in f[yes].insts.clone() {
        let key = |v: Value| (f[v].op, f[v].ty, f[v].args.iter().map(|&arg| f.resolve(arg)));
        let is_twin = |&other: &Value| {
            let (a, b) = (key(inst), key(other));
            a.0.is_pure() && (a.0, a.1) == (b.0, b.1) && a.2.eq(b.2)
        };
        if let Some(index) = f[no].insts.iter().position(is_twin) {
            let twin = f[no].insts.remove(index);
            f[yes].insts.retain(|&other| other != inst);
            f[block].insts.push(inst);
            f.replace(twin, inst);
        }
    }
    f[block].insts.len() > before
}

fn side(f: &Function, flow: &Flow, edge: &Edge) -> Side {
    let data = &f[edge.to];
    let is_cheap = |&inst: &Value| match f[inst].op {
        Op::Binary(op) => {
            !op.divides() && !matches!(op, BinOp::Mul | BinOp::MulHigh | BinOp::MulHighU)
        }
        op => matches!(op, Op::Compare(_) | Op::Select),
    };
    let passes_through = data.term.exit == Exit::Jump
        && data.params.is_empty()
        && flow.preds(edge.to).len() == 1
        && data.insts.len() <= MAX_SIDE
        && data.insts.iter().all(is_cheap);
    match passes_through {
        true => Side { block: Some(edge.to), edge: data.term.edges[0].clone() },
        false => Side { block: None, edge: edge.clone() },
    }
}

fn pays(
    f: &Function,
    block: Block,
    cond: Cond,
    sides: [&Side; 2],
    choices: &[(Value, Value)],
) -> bool {
    let equality = matches!(cond, Cond::Eq | Cond::Ne);
    let with_zero = f.as_int(f[block].term.args[1]) == Some(0);
    let sizes = sides.map(|side| side.block.map_or(0, |block| f[block].insts.len()) as f32);
    let work = sizes[0] + sizes[1];
    // A choice between two existing values takes a move on one of the two ways.
    let moves = (choices.len() as f32 - work).max(0.0);
    let jump = if sizes[0] > 0.0 && sizes[1] > 0.0 { BRANCH } else { 0.0 };
    let branching = f32::from(!equality && !with_zero) + BRANCH + (work + moves + jump) / 2.0;

    // A choice between `x + 1` and `x` is an addition of the test, in place of both.
    let counts = |&&(a, b): &&(Value, Value)| matches!(algebra::distance(f, a, b), Some(1 | -1));
    let additions = choices.iter().filter(counts).count() as f32;
    let test =
        if equality && additions > 0.0 { 2.0 } else { 1.0 } - f32::from(equality && with_zero);
    let selecting = test + (work - additions).max(0.0) + choices.len() as f32;
    selecting <= branching
}

fn convert(f: &mut Function, block: Block, cond: Cond, yes: Side, no: Side) {
    for side in [yes.block, no.block].into_iter().flatten() {
        let insts = std::mem::take(&mut f[side].insts);
        f[block].insts.extend(insts);
    }
    let (a, b) = (f[block].term.args[0], f[block].term.args[1]);
    let mut at = Cursor::at_end(f, block);
    let test = at.compare(cond, a, b);
    let args =
        yes.edge.args.iter().zip(&no.edge.args).map(|(&a, &b)| at.select(test, a, b)).collect();
    f[block].term = Terminator::jump(Edge { to: yes.edge.to, args }, f[block].term.loc);
}
