//! Rough sizes, in machine instructions, for the passes that trade size for speed.

use crate::form::{BinOp, Block, Exit, Function, Op, Value};

/// Whether a constant fits the signed immediate field of an instruction.
pub fn is_immediate(n: i32) -> bool {
    i16::try_from(n).is_ok()
}

pub fn inst_size(f: &Function, inst: Value) -> u32 {
    match f[inst].op {
        Op::Call(_) => 2 + f[inst].args.len() as u32,
        Op::Binary(op) if op.divides() => 4,
        Op::Binary(BinOp::MulHigh | BinOp::MulHighU) | Op::Check(..) => 2,
        Op::FloatCompare(_) => 4,
        _ => 1,
    }
}

pub fn block_size(f: &Function, block: Block) -> u32 {
    let ending = match f[block].term.exit {
        Exit::Jump | Exit::Unreachable => 0,
        Exit::Return => 1,
        Exit::Branch(_) => 2,
        Exit::Table => 6,
    };
    ending + f[block].insts.iter().map(|&inst| inst_size(f, inst)).sum::<u32>()
}

pub fn blocks_size(f: &Function, blocks: &[Block]) -> u32 {
    blocks.iter().map(|&block| block_size(f, block)).sum()
}

pub fn function_size(f: &Function) -> u32 {
    f.blocks.keys().map(|block| block_size(f, block)).sum()
}
