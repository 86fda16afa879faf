//! Checks the invariants of the SSA form, which every pass must leave true:
//!
//! - Every block is reachable, and no edge leads to the entry.
//! - Every value is defined once, and its definition dominates its uses.
//! - Leaves are in no block, and no alias is left.
//! - An edge passes one argument of the right type for each parameter of its target.
//! - Instructions and terminators have the operands and edges that their operation takes.
//! - A direct call passes at least the callee's parameters, with their types.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::Flow;
use crate::form::{Block, Exit, FloatOp, Function, Module, Op, Type, Value};

/// Describes the first broken invariant.
pub fn verify(module: &Module) -> Result<(), String> {
    module.live_functions().try_for_each(|(_, f)| {
        verify_function(module, f).map_err(|fault| format!("in {}: {fault}", f.name))
    })
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn verify_function(module: &Module, f: &Function) -> Result<(), String> {
    let flow = Flow::of(f);
    ensure(flow.order.len() == f.blocks.len(), || "a block is unreachable".into())?;
    ensure(flow.preds(Block::ENTRY).is_empty(), || "an edge leads to the entry".into())?;

    let mut places: SecondaryMap<Value, Option<(Block, usize)>> = f.value_map();
    for (block, data) in f.blocks.iter() {
        for (index, &value) in data.params.iter().chain(&data.insts).enumerate() {
            let first = places[value].replace((block, index)).is_none();
            ensure(first, || format!("{:?} is defined twice", f[value]))?;
            let placed = (f[value].op == Op::Param) == (index < data.params.len());
            ensure(placed, || format!("{:?} is in the wrong list", f[value]))?;
        }
    }
    let available = |value: Value, block: Block, index: usize| {
        let reaches = places[value].map_or(f[value].op.is_leaf(), |(home, at)| {
            if home == block { at < index } else { flow.dominates(home, block) }
        });
        ensure(reaches && f[value].ty.is_some(), || {
            format!("{:?} does not dominate its use in {block:?}", f[value])
        })
    };

    for (block, data) in f.blocks.iter() {
        for (index, &inst) in data.insts.iter().enumerate() {
            let index = data.params.len() + index;
            f[inst].args.iter().try_for_each(|&arg| available(arg, block, index))?;
            ensure(is_well_typed(module, f, inst), || format!("{:?} is malformed", f[inst]))?;
        }
        data.term.uses().try_for_each(|value| available(value, block, usize::MAX))?;
        ensure(ends_well(f, block), || format!("{:?} is malformed", data.term))?;
    }
    Ok(())
}

fn types(f: &Function, values: &[Value]) -> SmallVec<[Type; 8]> {
    values.iter().map(|&value| f.ty(value)).collect()
}

fn is_well_typed(module: &Module, f: &Function, inst: Value) -> bool {
    use Type::I32;
    let args = types(f, &f[inst].args);
    match (f[inst].op, &args[..], f[inst].ty) {
        (Op::Binary(_) | Op::Compare(_), [I32, I32], Some(I32)) => true,
        (Op::Select, &[I32, a, b], Some(ty)) => a == ty && b == ty && ty != Type::I64,
        (Op::Float(FloatOp::Convert), &[from], Some(to)) => from != to,
        (Op::Float(FloatOp::Bits), &[from], Some(to)) => from != to && from.size() + to.size() == 8,
        (Op::Float(FloatOp::Neg | FloatOp::Sqrt), &[a], Some(ty)) => a == ty && ty.is_float(),
        (Op::Float(_), &[a, b], Some(ty)) => a == ty && b == ty && ty.is_float(),
        (Op::FloatCompare(_), &[a, b], Some(I32)) => a == b && a.is_float(),
        (Op::Pair, [I32, I32], Some(ty)) | (Op::Low | Op::High, &[ty], Some(I32)) => ty.size() == 8,
        (Op::Length | Op::LoadUnaligned | Op::NewArray { .. }, [I32], Some(I32))
        | (Op::VaStart, [], Some(I32)) => true,
        (Op::Load(_) | Op::VolatileLoad(_), [I32], Some(ty))
        | (Op::Store(_) | Op::VolatileStore(_), &[I32, ty], None) => ty != Type::I64,
        (Op::Check(..), [I32, I32, ..], _) => true,
        (Op::Get(id), [], Some(ty)) | (Op::Set(id), &[ty], None) => f.variables[id].ty == ty,
        (Op::Call(_), args, _) => f.called(inst).is_none_or(|id| {
            let callee = &module.functions[id];
            !callee.is_removed() && args.starts_with(&types(callee, callee.params()))
        }),
        _ => false,
    }
}

fn ends_well(f: &Function, block: Block) -> bool {
    let term = &f[block].term;
    let shaped = matches!(
        (term.exit, &types(f, &term.args)[..], term.edges.len()),
        (Exit::Jump, [], 1)
            | (Exit::Branch(_), [Type::I32, Type::I32], 2)
            | (Exit::Table, [Type::I32], 1..)
            | (Exit::Return, [] | [_], 0)
            | (Exit::Unreachable, [], 0)
    );
    shaped && term.edges.iter().all(|edge| types(f, &edge.args) == types(f, &f[edge.to].params))
}
