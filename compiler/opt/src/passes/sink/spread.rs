//! Repeats the step of a counter in each block that wants it, where those run no more often together.
//!
//! ```text
//! op = *pc++;                         op = *pc;
//! case ADD:  ...                =>    case ADD:  ...; pc += 1;
//! case JUMP: pc += 1 + n;             case JUMP: pc += 2 + n;
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Frequencies, Loops, Pred, is_immediate};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{BinOp, Block, Function, Op, Type, Value};
use rustc_hash::FxHashMap;

use super::steps::is_address;

/// The copies may run this many times as often as the step did. The guesses overrate slow paths, and
/// without the step the counter needs one register less.
const MARGIN: f32 = 1.25;

/// Returns whether it may have added blocks.
pub(super) fn run(f: &mut Function, flow: &Flow, loops: &Loops) -> bool {
    let homes = f.homes();
    // A step at the top of an interpreter's loop, whose block ends in the dispatch.
    let is_step = |value: Value| {
        let sum = f.as_binary_int(value, BinOp::Add);
        sum.is_some_and(|(counter, step)| f[counter].op.is_param() && is_immediate(step))
            && homes[value]
                .is_some_and(|home| loops.depth(home) > 0 && f[home].term.edges.len() > 2)
    };
    if !f.insts().any(is_step) {
        return false;
    }
    let often = Frequencies::of(f, flow, loops);
    // The last block that was found to want each step, and how often all such blocks run.
    let mut wanted: SecondaryMap<Value, (Option<Block>, f32)> = f.value_map();
    for (block, data) in f.blocks.iter() {
        let operands = data.insts.iter().flat_map(|&inst| {
            f[inst].args.iter().copied().skip(usize::from(is_address(f, inst, 0)))
        });
        for step in operands.chain(data.term.args.iter().copied()).filter(|&value| is_step(value)) {
            if wanted[step].0.replace(block) != Some(block) {
                wanted[step].1 += often[block];
            }
        }
        for (index, edge) in data.term.edges.iter().enumerate() {
            for &step in edge.args.iter().filter(|&&value| is_step(value)) {
                wanted[step].1 += often.edge(Pred { block, index });
            }
        }
    }
    let mut spreads = f.value_map::<bool>();
    for step in f.insts().filter(|&inst| is_step(inst)) {
        spreads[step] = homes[step].is_some_and(|home| wanted[step].1 < MARGIN * often[home]);
    }
    for block in f.blocks.keys().filter(|&block| f[block].term.edges.len() > 1).collect::<Vec<_>>()
    {
        for index in 0..f[block].term.edges.len() {
            if f[block].term.edges[index].args.iter().any(|&arg| spreads[arg]) {
                f.split_edge(block, index);
            }
        }
    }
    f.blocks.keys().for_each(|block| repeat_in(f, block, &spreads));
    true
}

fn repeat_in(f: &mut Function, block: Block, spreads: &SecondaryMap<Value, bool>) {
    let mut copies = FxHashMap::default();
    let mut copy = |at: &mut Cursor, value: Value| match spreads[value] {
        true => *copies.entry(value).or_insert_with(|| {
            at.push(Op::Binary(BinOp::Add), Some(Type::I32), &at.f[value].args.clone())
        }),
        false => value,
    };
    Cursor::rewrite(f, block, |at, inst| {
        for index in usize::from(is_address(at.f, inst, 0))..at.f[inst].args.len() {
            at.f[inst].args[index] = copy(at, at.f[inst].args[index]);
        }
        true
    });
    let mut term = std::mem::take(&mut f[block].term);
    let mut at = Cursor { loc: term.loc, ..Cursor::at_end(f, block) };
    term.uses_mut().for_each(|value| *value = copy(&mut at, *value));
    f[block].term = term;
}
