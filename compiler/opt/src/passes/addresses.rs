//! Reassociation of addresses: regroups each one so that the parts which change least are added first,
//! and the constant last.
//!
//! ```text
//! &a + 4*(i + j + 1)    =>    ((&a + 4*i) + 4*j) + 4        (in a loop over j)
//! ```
//!
//! `hoist` can then take out the first part, neighbouring elements share one address, and the constant
//! becomes the offset of the load or store. Once data has anchors, addresses start from those.

use hirc_ssa::analysis::cost::is_immediate;
use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::edit::Cursor;
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::{BinOp, Function, Op, Value};

use crate::context::Context;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let is_computed = |f: &Function, inst: Value| {
        matches!(f[inst].op, Op::Load(_) | Op::Store(_))
            && matches!(f[f[inst].args[0]].op, Op::Binary(_))
    };
    if !f.insts().any(|inst| is_computed(f, inst)) {
        return false;
    }
    let loops = Loops::of(f, &Flow::of(f));
    let (homes, uses) = (f.homes(), f.use_counts());
    for block in f.blocks.keys() {
        // How many of the loops around this block change a value.
        let rank = |value: Value| {
            homes[value].and_then(|home| loops.common(block, home)).map_or(0, |id| loops[id].depth)
        };
        Cursor::rewrite(f, block, |at, inst| {
            if !is_computed(at.f, inst) {
                return true;
            }
            // A sum that is needed anyway is taken apart only to get at an index or a counter.
            let f = &*at.f;
            let sandwich = sandwich(f, f[inst].args[0], rank);
            let open = |sum: Value| {
                let (a, b) = (f[sum].args[0], f[sum].args[1]);
                let counts =
                    |x: Value, y: Value| rank(x) > rank(y) && f[f.split_offset(x).0].op.is_param();
                let scaled = |x: Value| matches!(f[x].op, Op::Binary(BinOp::Shl | BinOp::Mul));
                uses[sum] == 1
                    || [a, b]
                        .into_iter()
                        .any(|x| f[x].op.is_leaf() || scaled(x) && rank(a) != rank(b))
                    || sandwich.is_some_and(|sums| sums.contains(&sum))
                    || counts(a, b)
                    || counts(b, a)
            };
            let mut sum = Linear::of(f, f[inst].args[0], &open);
            move_offset_to_constant(at.f, &mut sum, context);
            at.f[inst].args[0] = sum.emit(at, rank);
            true
        });
    }
    true
}

/// The two sums of an address `(fixed + x) + fixed`, in which only `x` changes. Regrouped, it takes one
/// addition in the loop, so that is no loss even if the sums are needed anyway.
fn sandwich(f: &Function, address: Value, rank: impl Fn(Value) -> u32) -> Option<[Value; 2]> {
    let changing_part = |sum: Value| {
        let (a, b) = f.as_binary(sum, BinOp::Add)?;
        (rank(a) != rank(b)).then(|| if rank(a) > rank(b) { a } else { b })
    };
    let (outer, _) = f.split_offset(address);
    let inner = changing_part(outer)?;
    changing_part(inner).map(|_| [outer, inner])
}

/// Rewrites the object in a sum as its start or its anchor, so that the whole offset is the constant.
fn move_offset_to_constant(f: &mut Function, sum: &mut Linear, context: &Context) {
    let is_object = |&&(term, factor): &&(Value, i32)| {
        factor == 1 && matches!(f[term].op, Op::Address(..) | Op::Slot(..))
    };
    let Some(&(object, _)) = sum.terms.iter().find(is_object).filter(|_| sum.terms.len() > 1)
    else {
        return;
    };
    let total = |offset: i32| offset.wrapping_add(sum.constant);
    let (leaf, constant) = match f[object].op {
        Op::Address(symbol, offset) => match context.layout.near(symbol, total(offset)) {
            Some((anchor, distance)) => (Op::Anchor(anchor), distance.into()),
            None if is_immediate(total(offset)) => (Op::Address(symbol, 0), total(offset)),
            None => (Op::Address(symbol, total(offset)), 0),
        },
        Op::Slot(slot, offset) => (Op::Slot(slot, 0), total(offset)),
        _ => return,
    };
    sum.take(object);
    sum.add(f.leaf(leaf), 1);
    sum.constant = constant;
}
