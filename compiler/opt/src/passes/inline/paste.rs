//! Copies a callee into its caller.

use cranelift_entity::EntityRef;
use hirc_source::Loc;
use hirc_ssa::{Access, Block, Edge, Exit, FuncId, Function, Op, Region, Terminator, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Replaces the chosen calls by copies of their callees.
pub(crate) fn expand<'a>(
    f: &mut Function,
    chosen: &FxHashSet<Value>,
    callee: impl Fn(FuncId) -> &'a Function,
) {
    for mut block in f.blocks.keys() {
        let term = std::mem::take(&mut f[block].term);
        for inst in std::mem::take(&mut f[block].insts) {
            let Some(id) = f.called(inst).filter(|_| chosen.contains(&inst)) else {
                f[block].insts.push(inst);
                continue;
            };
            let rest = f.add_block();
            let entry = paste(f, callee(id), inst, rest);
            let enter = Edge { to: entry, args: std::mem::take(&mut f[inst].args) };
            f[block].term = Terminator::jump(enter, f[inst].loc);
            if f[inst].ty.is_some() {
                // The call's value is now what the copy passes back.
                (f[inst].op, f[inst].access) = (Op::Param, Default::default());
                f[rest].params.push(inst);
            }
            block = rest;
        }
        f[block].term = term;
    }
    f.remove_unreachable();
}

/// Copies a function's blocks, with its returns turned into jumps to `rest`. Returns the first.
fn paste(f: &mut Function, callee: &Function, call: Value, rest: Block) -> Block {
    let first_block = f.blocks.len();
    // A fault inside a hidden function is blamed on the line that called it.
    let (is_blamed, call_loc) = (callee.policy.is_hidden && !f.policy.is_hidden, f[call].loc);
    let line = |own: Loc| if is_blamed || own == Loc::default() { call_loc } else { own };

    // Only what the code uses is copied. The callee's tables also hold all that it has lost.
    let (mut copies, mut slots, mut variables) =
        (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    let mut copy = |f: &mut Function, value: Value| {
        *copies.entry(value).or_insert_with(|| match callee[value].op {
            Op::Slot(id, offset) => {
                let slot =
                    *slots.entry(id).or_insert_with(|| f.slots.push(callee.slots[id].clone()));
                f.leaf(Op::Slot(slot, offset))
            }
            op if op.is_leaf() => f.leaf(op),
            _ => {
                let mut inst = callee[value].clone();
                inst.variable = inst.variable.map(|id| {
                    *variables
                        .entry(id)
                        .or_insert_with(|| f.variables.push(callee.variables[id].clone()))
                });
                inst.loc = line(inst.loc);
                if callee.builtin.is_some() {
                    inst.access = within(inst.access, f[call].access);
                }
                f.values.push(inst)
            }
        })
    };
    for mut data in callee.blocks.values().cloned() {
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let args = callee[*value].args.iter().map(|&arg| copy(f, arg)).collect();
            *value = copy(f, *value);
            f[*value].args = args;
        }
        data.term.uses_mut().for_each(|value| *value = copy(f, *value));
        data.term
            .edges
            .iter_mut()
            .for_each(|edge| edge.to = Block::new(first_block + edge.to.index()));
        data.term.loc = line(data.term.loc);
        if data.term.exit == Exit::Return {
            let result = f[call].ty.map(|ty| data.term.args.first().copied().unwrap_or(f.zero(ty)));
            let back = Edge { to: rest, args: result.into_iter().collect() };
            data.term = Terminator::jump(back, data.term.loc);
        }
        f.blocks.push(data);
    }
    Block::new(first_block)
}

/// `alias` knows what each call of a builtin touches, and not what the builtin's own instructions do.
fn within(own: Access, call: Access) -> Access {
    let narrowed = |own: Region, call: Region| if own == Region::NONE { own } else { call };
    Access { reads: narrowed(own.reads, call.touches()), writes: narrowed(own.writes, call.writes) }
}
