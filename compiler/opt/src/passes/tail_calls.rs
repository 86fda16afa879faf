//! Tail-recursion elimination, with an accumulator where the call's result is combined by an
//! associative operator.
//!
//! ```text
//! f(n): if n == 0 return 1         f(n): acc = 1
//!       return n * f(n - 1)   =>         while n != 0: acc *= n; n -= 1
//!                                        return acc * 1
//! ```

use hirc_ssa::edit::{Cursor, variables};
use hirc_ssa::{
    BinOp, Block, Edge, Exit, FuncId, Function, Module, Op, Options, Terminator, Type, Value,
};

use crate::tidy::each_function;

/// A call of the function itself, after which it only returns.
struct TailCall {
    block: Block,
    call: Value,
    /// The instruction that combines the result with another value, its operator, and that value.
    combined: Option<(Value, BinOp, Value)>,
}

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    each_function(module, options, |id, f, _| eliminate(f, id))
}

fn eliminate(f: &mut Function, id: FuncId) -> bool {
    // The callee might be given the address of a slot, which a loop would then reuse.
    if f.has_arguments_in_memory() || f.uses().any(|value| matches!(f[value].op, Op::Slot(..))) {
        return false;
    }
    let mut calls: Vec<TailCall> =
        f.blocks.keys().filter_map(|block| tail_call(f, id, block)).collect();
    let op = calls.iter().find_map(|call| Some(call.combined?.1));
    calls.retain(|call| call.combined.is_none_or(|(_, other, _)| Some(other) == op));
    if calls.is_empty() || !can_stop_recursing(f, &calls) {
        return false;
    }
    make_loop(f, &calls, op);
    true
}

/// Recursion with no way out should overflow the stack and say so, not spin.
fn can_stop_recursing(f: &Function, calls: &[TailCall]) -> bool {
    let mut passed = f.block_map::<bool>();
    calls.iter().for_each(|call| passed[call.block] = true);
    let mut work = vec![Block::ENTRY];
    while let Some(block) = work.pop() {
        if !std::mem::replace(&mut passed[block], true) {
            if f[block].term.edges.is_empty() {
                return true;
            }
            work.extend(f[block].term.successors());
        }
    }
    false
}

/// What a block returns, if it ends by returning or by jumping to a block that does nothing else.
fn returned(f: &Function, block: Block) -> Option<Option<Value>> {
    let term = &f[block].term;
    if term.exit == Exit::Return {
        return Some(term.args.first().copied());
    }
    let edge = term.edges.first().filter(|_| term.exit == Exit::Jump)?;
    let next = Some(&f[edge.to]).filter(|b| b.insts.is_empty() && b.term.exit == Exit::Return)?;
    let passed =
        |value| next.params.iter().position(|&p| p == value).map_or(value, |i| edge.args[i]);
    Some(next.term.args.first().copied().map(passed))
}

fn tail_call(f: &Function, id: FuncId, block: Block) -> Option<TailCall> {
    let result = returned(f, block)?;
    let insts = &f[block].insts;
    let position = insts.iter().rposition(|&inst| !f[inst].op.is_pure())?;
    let call = Some(insts[position]).filter(|&call| f.called(call) == Some(id))?;
    let mut users = insts[position..].iter().filter(|&&inst| f[inst].args.contains(&call));
    let combined = match (result, users.next(), users.next()) {
        (None, None, _) => None,
        (Some(result), None, _) if result == call => None,
        (Some(result), Some(&user), None) if result == user => {
            let Op::Binary(op) = f[user].op else { return None };
            let other = *f[user].args.iter().find(|&&arg| arg != call)?;
            identity(op).filter(|_| insts.last() == Some(&user))?;
            Some((user, op, other))
        }
        _ => return None,
    };
    Some(TailCall { block, call, combined })
}

/// The value that an associative and commutative operator ignores.
fn identity(op: BinOp) -> Option<i32> {
    match op {
        BinOp::Add | BinOp::Or | BinOp::Xor => Some(0),
        BinOp::Mul => Some(1),
        BinOp::And => Some(-1),
        _ => None,
    }
}

fn make_loop(f: &mut Function, calls: &[TailCall], op: Option<BinOp>) {
    // The old entry, with the parameters, becomes the loop's header.
    let old_entry = std::mem::take(&mut f[Block::ENTRY]);
    let header = f.blocks.push(old_entry);
    let mut enter = Edge::to(header);
    for param in f[header].params.clone() {
        let incoming = f.add_param(Block::ENTRY, f.ty(param));
        f[incoming].variable = f[param].variable;
        enter.args.push(incoming);
    }
    f[Block::ENTRY].term = Terminator::jump(enter, f.loc);
    let total = f.add_variable(Type::I32, None);
    let start = f.int(op.and_then(identity).unwrap_or(0));
    Cursor::at_end(f, Block::ENTRY).set(total, start);
    let accumulate = |at: &mut Cursor, op: BinOp, value: Value| {
        let so_far = at.get(total);
        at.binary(op, so_far, value)
    };

    for &TailCall { block, call, combined } in calls {
        f[block]
            .insts
            .retain(|&inst| inst != call && combined.is_none_or(|(user, ..)| user != inst));
        if let Some((_, op, other)) = combined {
            let mut at = Cursor::at_end(f, block);
            let sum = accumulate(&mut at, op, other);
            at.set(total, sum);
        }
        let again = Edge { to: header, args: f[call].args.clone() };
        f[block].term = Terminator::jump(again, f[call].loc);
    }
    for block in f.blocks.keys() {
        if let (Exit::Return, Some(op), &[value]) =
            (f[block].term.exit, op, &f[block].term.args[..])
        {
            f[block].term.args[0] = accumulate(&mut Cursor::at_end(f, block), op, value);
        }
    }
    f.remove_unreachable();
    variables::promote(f, |_| true);
}
