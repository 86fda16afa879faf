//! Signed division by a power of two is a shift, and the remainder a mask, unless the dividend is
//! negative. Few are, so a branch goes round the corrections.

use hirc_ssa::BinOp::*;
use hirc_ssa::edit::Cursor;
use hirc_ssa::{Block, Cond, Edge, Function, Terminator, Type, Value};
use rustc_hash::FxHashMap;

/// The dividend and the divisor of a division or remainder of that kind.
pub(super) fn by_power(f: &Function, inst: Value) -> Option<(Value, i32)> {
    let operands = f.as_binary_int(inst, Div).or(f.as_binary_int(inst, Rem));
    operands.filter(|&(_, n)| n > 1 && n.count_ones() == 1)
}

/// Splits a block at each such division. Those of one number, and of its quotients, share a branch.
pub(super) fn split(f: &mut Function, mut block: Block) -> bool {
    let mut families: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
    // For each division and each dividend, the first division of its family.
    let mut firsts: FxHashMap<Value, Value> = FxHashMap::default();
    for &inst in &f[block].insts {
        if let Some((x, _)) = by_power(f, inst) {
            let first = *firsts.entry(x).or_insert(inst);
            firsts.insert(inst, first);
            families.entry(first).or_default().push(inst);
        }
    }
    if families.is_empty() {
        return false;
    }
    let term = std::mem::take(&mut f[block].term);
    for inst in std::mem::take(&mut f[block].insts) {
        match families.get(&inst) {
            Some(family) => block = branch(f, block, family),
            None if f[inst].op.is_alias() => {}
            None => f[block].insts.push(inst),
        }
    }
    f[block].term = term;
    true
}

/// Ends a block with the two ways to do some divisions, and gives the block where they join.
fn branch(f: &mut Function, block: Block, family: &[Value]) -> Block {
    let (x, loc, zero) = (f.resolve(f[family[0]].args[0]), f[family[0]].loc, f.int(0));
    let [natural, negative, join] = [(); 3].map(|()| f.add_block());
    f[block].term = Terminator::branch(Cond::Lt, [x, zero], [negative, natural].map(Edge::to), loc);
    f[negative].cold = true;
    for side in [natural, negative] {
        f[side].term = Terminator::jump(Edge::to(join), loc);
        let mut results = FxHashMap::from_iter([(x, x)]);
        for &inst in family {
            let (dividend, n) = by_power(f, inst).expect("it was chosen for that");
            let is_quotient = f.as_binary(inst, Div).is_some();
            let mut at = Cursor::at_end(f, side);
            // A shift rounds down, so a number that is not positive is first raised by `n - 1`.
            let bias = if side == negative { n - 1 } else { 0 };
            let raised = at.binary_int(Add, results[&dividend], bias);
            let result = if is_quotient {
                at.binary_int(Shr, raised, n.trailing_zeros() as i32)
            } else {
                let low_bits = at.binary_int(And, raised, n - 1);
                at.binary_int(Sub, low_bits, bias)
            };
            results.insert(inst, result);
            f[side].term.edges[0].args.push(result);
        }
    }
    for &inst in family {
        let result = f.add_param(join, Type::I32);
        f.replace(inst, result);
    }
    join
}
