//! Demanded bits: which bits of each integer can make a difference to what the program does.
//!
//! A byte store demands eight bits of its value, a sum demands of its operands the bits at and below
//! those demanded of it, and so on backwards. A mask that keeps every demanded bit is needless.

use cranelift_entity::SecondaryMap;

use super::Flow;
use super::bits::{high_bits, low_bits};
use crate::form::{BinOp, Function, Op, Type, Value, Width};

pub const ALL: u32 = u32::MAX;
/// After this many walks, every bit that goes round a cycle is taken to be demanded.
const MAX_WALKS: u32 = 4;

pub fn demanded(f: &Function, flow: &Flow) -> SecondaryMap<Value, u32> {
    let mut demand: SecondaryMap<Value, u32> = f.value_map();
    let heads = flow.order.iter().filter(|&&block| flow.heads_cycle(block));
    let carried: Vec<Value> = heads.flat_map(|&block| f[block].params.iter().copied()).collect();
    for walks in 1.. {
        // Whole bytes, or a value that is shifted round a loop would take a walk for each bit.
        let widened = |bits: u32| match 32 - bits.leading_zeros() {
            _ if walks >= MAX_WALKS => ALL,
            0 => 0,
            width => low_bits(width.next_power_of_two().max(8)),
        };
        let assumed: Vec<u32> = carried.iter().map(|&param| widened(demand[param])).collect();
        carried.iter().zip(&assumed).for_each(|(&param, &bits)| demand[param] = bits);
        walk(f, flow, &mut demand);
        if carried.iter().zip(&assumed).all(|(&param, &bits)| demand[param] == bits) {
            break;
        }
    }
    demand
}

fn walk(f: &Function, flow: &Flow, demand: &mut SecondaryMap<Value, u32>) {
    for data in flow.order.iter().rev().map(|&block| &f[block]) {
        data.term.args.iter().for_each(|&arg| demand[arg] = ALL);
        for edge in &data.term.edges {
            for (&arg, &param) in edge.args.iter().zip(&f[edge.to].params) {
                demand[arg] |= demand[param];
            }
        }
        for &inst in data.insts.iter().rev() {
            for (index, &arg) in f[inst].args.iter().enumerate() {
                demand[arg] |= of_operand(f, inst, index, demand[inst]);
            }
        }
    }
}

/// The bits of an operand that decide the `wanted` bits of the result.
fn of_operand(f: &Function, inst: Value, index: usize, wanted: u32) -> u32 {
    use BinOp::*;
    let op = match f[inst].op {
        Op::Binary(op) => op,
        Op::Select if index > 0 => return wanted,
        Op::Store(width) | Op::VolatileStore(width) if index == 1 && width != Width::Full => {
            return low_bits(8 * width.size(Type::I32));
        }
        _ => return ALL,
    };
    let and_below = low_bits(32 - wanted.leading_zeros());
    match (op, f.as_int(f[inst].args[1]).map(|n| n as u32)) {
        (And, Some(mask)) => wanted & mask,
        (Or, Some(mask)) => wanted & !mask,
        (And | Or | Xor, _) => wanted,
        (Shl | Shr | ShrU, _) if index == 1 => 31,
        (Shl, Some(n)) => wanted >> (n & 31),
        (Shr, Some(n)) if wanted & high_bits(n & 31) != 0 => wanted << (n & 31) | high_bits(1),
        (Shr | ShrU, Some(n)) => wanted << (n & 31),
        (Add | Sub | Mul | Shl, _) => and_below,
        _ => ALL,
    }
}
