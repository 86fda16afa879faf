//! Constant folding and propagation, copy propagation, and algebraic simplification.
//!
//! ```text
//! v1 = mul 6, 7
//! v2 = sub v0, v1            =>    v2 = add v0, -42
//! if lt v1, 50 then b1 else b2     jump b1
//! ```
//!
//! In SSA form a constant or copy is propagated by replacing its uses, so one walk in which definitions
//! come before uses does it all, even through a long row of `if`s that each decide the next. The rules
//! themselves are in `edit/algebra`.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::Flow;
use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::edit::conditions::Condition;
use hirc_ssa::edit::{Cursor, algebra};
use hirc_ssa::{BinOp, Block, Const, DataItem, Exit, Function, Op, Symbol, Type, Value, Width};

use crate::context::Context;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let flow = Flow::of(f);
    let mut reached = f.block_map::<bool>();
    reached[Block::ENTRY] = true;
    // What the edges so far pass to each parameter, or the parameter itself if they differ.
    let mut passed: SecondaryMap<Value, Option<Value>> = f.value_map();
    let (mut changed, mut cut, mut dropped) = (false, false, false);
    for &block in &flow.order {
        // Nothing is assumed of a block that an edge goes back to.
        let is_head = flow.heads_cycle(block);
        if !reached[block] && !is_head {
            continue;
        }
        for index in 0..f[block].params.len() {
            let param = f[block].params[index];
            if let Some(only) = passed[param].filter(|&only| only != param && !is_head) {
                f.replace(param, only);
                dropped = true;
            }
        }
        Cursor::rewrite(f, block, |at, inst| {
            let Some(new) = simpler(at, inst, context) else { return true };
            at.f.replace(inst, new);
            changed = true;
            false
        });
        let edges = f[block].term.edges.len();
        changed |= terminator(&mut Cursor::at_end(f, block));
        cut |= f[block].term.edges.len() < edges;
        for edge in &f[block].term.edges {
            reached[edge.to] = true;
            for (&param, &arg) in f[edge.to].params.iter().zip(&edge.args) {
                let agrees = passed[param].is_none_or(|earlier| earlier == arg);
                passed[param] = Some(if agrees { arg } else { param });
            }
        }
    }
    if cut {
        f.remove_unreachable();
    }
    if dropped {
        f.retain_params(|param, _| param.op.is_param());
    }
    changed || dropped
}

fn simpler(at: &mut Cursor, inst: Value, context: &Context) -> Option<Value> {
    let (op, args) = (at.f[inst].op, at.f[inst].args.clone());
    match op {
        Op::Check(cond, _) => {
            (at.condition(cond, args[0], args[1]) == Condition::Known(true)).then_some(args[0])
        }
        Op::Length => {
            let size = match at.f[args[0]].op {
                Op::Address(Symbol::Data(id), 0) if context.data[id].array => context.data[id].size,
                Op::Slot(slot, 0) if at.f.slots[slot].array => at.f.slots[slot].size,
                _ => return None,
            };
            Some(at.f.int((size / 4) as i32))
        }
        Op::Load(width) if at.f[args[0]].op.is_leaf() => constant_load(at, inst, width, context),
        Op::Store(width) => {
            let value = without_extension(at.f, args[1], width)?;
            let store = at.push(op, None, &[args[0], value]);
            at.f[store].access = at.f[inst].access;
            Some(value)
        }
        _ if op.is_pure() => algebra::simplify(at, op, at.f.ty(inst), &args),
        _ => None,
    }
}

/// What a value is an extension of, if a store of this width keeps only bits that the two share.
fn without_extension(f: &Function, value: Value, width: Width) -> Option<Value> {
    let bits = 8 * Some(width).filter(|&width| width != Width::Full)?.size(Type::I32) as i32;
    if let Some((x, mask)) = f.as_binary_int(value, BinOp::And) {
        return (mask.trailing_ones() as i32 >= bits).then_some(x);
    }
    let (raised, spare) = f.as_binary_int(value, BinOp::Shr)?;
    let (x, count) = f.as_binary_int(raised, BinOp::Shl)?;
    (count == spare && (0..=32 - bits).contains(&spare)).then_some(x)
}

/// The value of a load from data that never changes.
fn constant_load(at: &mut Cursor, load: Value, width: Width, context: &Context) -> Option<Value> {
    let place = Place::of(at.f, load)?;
    let (start, ty) = (usize::try_from(place.offset).ok()?, at.f.ty(load));
    let is_unwritten = context.whole && at.f[load].access.reads.is_constant();
    let mut bytes = [0; 8];
    match place.base {
        Base::Symbol(Symbol::String(id))
            if place.size == 1 && start <= context.strings[id].len() =>
        {
            bytes[0] = context.strings[id].get(start).copied().unwrap_or(0);
        }
        Base::Symbol(Symbol::Data(id))
            if (context.data[id].constant || is_unwritten) && place.is_safe(at.f, context.data) =>
        {
            let (offsets, end) = (&context.item_offsets[id], start + place.size as usize);
            let first = offsets.partition_point(|&at| at as usize <= start).saturating_sub(1);
            let offsets = offsets[first..].iter().map(|&at| at as usize).take_while(|&at| at < end);
            for (item, offset) in context.data[id].items[first..].iter().zip(offsets) {
                for at_byte in offset.max(start)..end.min(offset + item.size() as usize) {
                    bytes[at_byte - start] = match *item {
                        DataItem::Bytes(ref all) => all[at_byte - offset],
                        DataItem::Half(n) => n.to_le_bytes()[at_byte - offset],
                        DataItem::Word(n) => n.to_le_bytes()[at_byte - offset],
                        DataItem::Zeros(_) => 0,
                        DataItem::Address(symbol, plus) => {
                            let whole = width == Width::Full && ty == Type::I32;
                            return whole.then(|| at.f.leaf(Op::Address(symbol, plus)));
                        }
                    };
                }
            }
        }
        _ => return None,
    }
    let raw = at.f.leaf(Op::Const(Const::from_bits(ty, u64::from_le_bytes(bytes))));
    Some(at.extend(raw, width))
}

fn terminator(at: &mut Cursor) -> bool {
    let block = at.block;
    let mut term = std::mem::take(&mut at.f[block].term);
    term.uses_mut().for_each(|value| *value = at.f.resolve(*value));
    let (mut changed, mut taken) = (false, None);
    match term.exit {
        Exit::Branch(cond) => match at.condition(cond, term.args[0], term.args[1]) {
            Condition::Known(holds) => taken = Some(usize::from(!holds)),
            Condition::Open(new, a, b) => {
                changed = new != cond || term.args[..] != [a, b];
                (term.exit, term.args) = (Exit::Branch(new), [a, b].into());
            }
        },
        Exit::Table => {
            let last = term.edges.len() - 1;
            taken = at.f.as_int(term.args[0]).map(|index| (index as u32 as usize).min(last));
        }
        _ => {}
    }
    at.f[block].term = term;
    taken.into_iter().for_each(|index| at.f.take_edge(block, index));
    changed || taken.is_some()
}
