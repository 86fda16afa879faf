//! Gives the variables that survive at `-O0` the 0 that HIR starts them with, where it may be read.

use cranelift_entity::SecondaryMap;

use crate::analysis::Flow;
use crate::edit::Cursor;
use crate::form::{Block, Function, Op, Variable};

/// A read is safe if an assignment dominates it.
pub(super) fn start_at_zero(f: &mut Function) {
    let flow = Flow::of(f);
    let mut assigned_in = SecondaryMap::<Variable, Option<Block>>::new();
    let mut unset = vec![];
    for &block in flow.dominator_order() {
        for &inst in &f[block].insts {
            let (Op::Get(variable) | Op::Set(variable)) = f[inst].op else { continue };
            if assigned_in[variable].is_some_and(|home| flow.dominates(home, block)) {
                continue;
            }
            let read = f[inst].op == Op::Get(variable);
            assigned_in[variable] = Some(if read { Block::ENTRY } else { block });
            unset.extend(read.then_some(variable));
        }
    }
    let body = std::mem::take(&mut f[Block::ENTRY].insts);
    let mut at = Cursor { loc: f.loc, ..Cursor::at_end(f, Block::ENTRY) };
    for variable in unset {
        let zero = at.f.zero(at.f.variables[variable].ty);
        at.set(variable, zero);
    }
    f[Block::ENTRY].insts.extend(body);
}
