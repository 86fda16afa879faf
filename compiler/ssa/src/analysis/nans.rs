//! Which floats may be NaN. SPIM cannot order a NaN, so each one that may be costs a test before `<`.
//!
//! A NaN is made only by `∞ - ∞`, `0 * ∞`, `0 / 0`, `∞ / ∞` and the root of a negative number. So a sum with
//! a finite constant, or a product with one that is not 0 either, is a NaN only if its other operand is.
//! Every such value is assumed to be a number until one that it comes from is found to be in doubt, which
//! clears a counter such as `x` in `for (x = 0; x < 1; x += 0.1)`.

use cranelift_entity::SecondaryMap;

use crate::form::{Block, Const, FloatOp, Function, Op, Value};

pub fn doubtful(f: &Function) -> SecondaryMap<Value, bool> {
    // For each float, those that are in doubt if it is.
    let mut followers: SecondaryMap<Value, Vec<Value>> = SecondaryMap::new();
    let is_float = |value: &Value| f[*value].ty.is_some_and(|ty| ty.is_float());
    let mut work: Vec<Value> = f[Block::ENTRY].params.clone();
    for value in f.values.keys().filter(is_float) {
        match (f[value].op, constant(f, value)) {
            (_, Some(real)) => work.extend(real.is_nan().then_some(value)),
            (Op::Param, _) => {}
            _ => match sources(f, value) {
                Some(sources) => sources.iter().for_each(|&source| followers[source].push(value)),
                None => work.push(value),
            },
        }
    }
    for edge in f.blocks.values().flat_map(|block| &block.term.edges) {
        let passed = edge.args.iter().zip(&f[edge.to].params).filter(|(arg, _)| is_float(arg));
        passed.for_each(|(&arg, &param)| followers[arg].push(param));
    }
    let mut doubtful = f.value_map();
    while let Some(value) = work.pop() {
        if !std::mem::replace(&mut doubtful[value], true) {
            work.extend(&followers[value]);
        }
    }
    doubtful
}

fn constant(f: &Function, value: Value) -> Option<f64> {
    match f[value].op {
        Op::Const(Const::F32(bits)) => Some(f32::from_bits(bits).into()),
        Op::Const(Const::F64(bits)) => Some(f64::from_bits(bits)),
        _ => None,
    }
}

/// The operands, if the result can be a NaN only when one of them is.
fn sources(f: &Function, value: Value) -> Option<&[Value]> {
    let args = &f[value].args[..];
    let has_constant =
        |suits: fn(f64) -> bool| args.iter().filter_map(|&a| constant(f, a)).any(suits);
    let passes_on = match f[value].op {
        Op::Float(FloatOp::Convert) if !f.ty(args[0]).is_float() => return Some(&[]),
        Op::Select => return Some(&args[1..]),
        Op::Float(FloatOp::Neg | FloatOp::Convert) => true,
        Op::Float(FloatOp::Add | FloatOp::Sub) => has_constant(f64::is_finite),
        Op::Float(FloatOp::Mul | FloatOp::Div) => has_constant(|c| c.is_finite() && c != 0.0),
        _ => false,
    };
    passes_on.then_some(args)
}
