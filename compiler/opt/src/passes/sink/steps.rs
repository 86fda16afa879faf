//! Places each `x + constant` so that it and `x` need not both be kept in registers.
//!
//! As an address such a sum is no instruction at all, so it is only its other uses that matter.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Loops, is_immediate};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{BinOp, Block, Function, Op, Type, Value};

pub(super) fn is_address(f: &Function, inst: Value, index: usize) -> bool {
    index == 0 && matches!(f[inst].op, Op::Load(_) | Op::LoadUnaligned | Op::Store(_))
}

/// A sum that its loop needs only as an address is computed again by each use outside.
pub(super) fn repeat_outside(f: &mut Function, loops: &Loops) {
    let homes = f.homes();
    let is_outside = |f: &Function, value: Value, block: Block| {
        let own_loop = f.as_binary_int(value, BinOp::Add).and(homes[value]);
        own_loop.and_then(|home| loops.innermost(home)).is_some_and(|id| !loops.contains(id, block))
    };
    let mut held = f.value_map::<bool>();
    for (block, data) in f.blocks.iter().filter(|&(block, _)| loops.depth(block) > 0) {
        let operands = data.insts.iter().flat_map(|&inst| {
            f[inst].args.iter().copied().skip(usize::from(is_address(f, inst, 0)))
        });
        for value in operands.chain(data.term.uses()) {
            held[value] |= !is_outside(f, value, block);
        }
    }
    for block in f.blocks.keys() {
        let repeated =
            |at: &mut Cursor, value: Value| match is_outside(at.f, value, block) && !held[value] {
                true => at.push(Op::Binary(BinOp::Add), Some(Type::I32), &at.f[value].args.clone()),
                false => value,
            };
        Cursor::rewrite(f, block, |at, inst| {
            for index in usize::from(is_address(at.f, inst, 0))..at.f[inst].args.len() {
                at.f[inst].args[index] = repeated(at, at.f[inst].args[index]);
            }
            true
        });
        let mut term = std::mem::take(&mut f[block].term);
        let mut at = Cursor { loc: term.loc, ..Cursor::at_end(f, block) };
        term.uses_mut().for_each(|value| *value = repeated(&mut at, *value));
        f[block].term = term;
    }
}

/// Once a parameter has been stepped, measures from its next value what was measured from it.
pub(super) fn rebase(f: &mut Function, flow: &Flow) {
    let homes = f.homes();
    // For each parameter, a step that an edge passes back to it.
    let mut steps: SecondaryMap<Value, Option<(Value, i32)>> = f.value_map();
    for edge in f.blocks.values().flat_map(|data| &data.term.edges) {
        for &next in &edge.args {
            if let Some((param, step)) = f.as_binary_int(next, BinOp::Add)
                && f[param].op.is_param()
                && homes[param].is_some_and(|home| flow.heads_cycle(home))
            {
                let is_own = homes[param] == Some(edge.to);
                steps[param] = steps[param].filter(|_| !is_own).or(Some((next, step)));
            }
        }
    }
    for block in f.blocks.keys() {
        let rebased = |f: &mut Function, value: Value| {
            let (param, offset) = f.split_offset(value);
            let (next, step) = steps[param]?;
            let is_past =
                homes[next].is_some_and(|home| home != block && flow.dominates(home, block));
            let offset = offset.checked_sub(step).filter(|&n| is_past && is_immediate(n))?;
            Some([next, f.int(offset)]).filter(|_| value != next && offset != 0)
        };
        Cursor::rewrite(f, block, |at, inst| {
            if let Some(args) = rebased(at.f, inst) {
                at.f[inst].args = args[..].into();
            } else if is_address(at.f, inst, 0)
                && let Some(args) = rebased(at.f, at.f[inst].args[0])
            {
                at.f[inst].args[0] = at.push(Op::Binary(BinOp::Add), Some(Type::I32), &args);
            }
            true
        });
    }
}

/// Delays each `x + constant` until something in the block needs it in a register.
pub(super) fn delay(f: &mut Function, block: Block, waiting: &mut SecondaryMap<Value, bool>) {
    let insts = std::mem::take(&mut f[block].insts);
    let mut order = Vec::with_capacity(insts.len());
    for &inst in &insts {
        let is_step = f.as_binary_int(inst, BinOp::Add).is_some();
        for index in 0..f[inst].args.len() {
            let arg = f[inst].args[index];
            if waiting[arg] && is_address(f, inst, index) {
                // The access gets a copy to itself.
                f[inst].args[0] = f.values.push(f[arg].clone());
                order.push(f[inst].args[0]);
            } else if std::mem::take(&mut waiting[arg]) {
                order.push(arg);
            }
        }
        if !is_step {
            order.push(inst);
        } else {
            waiting[inst] = true;
        }
    }
    order.extend(insts.into_iter().filter(|&inst| std::mem::take(&mut waiting[inst])));
    f[block].insts = order;
}
