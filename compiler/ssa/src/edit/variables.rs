//! SSA construction, by the algorithm of Cytron, Ferrante, Rosen, Wegman and Zadeck.
//!
//! ```text
//! set x, 0; jump b1                    jump b1(0)
//! b1: v1 = get x; v2 = add v1, 1  =>   b1(v1): v2 = add v1, 1
//!     set x, v2; jump b1                       jump b1(v2)
//! ```
//!
//! A variable needs a block parameter wherever two of its assignments meet: in the *iterated dominance
//! frontier* of the blocks that assign it, which `joins.rs` finds. A walk of the dominator tree then
//! replaces each read by the assignment that reaches it. Besides the translation from HIR, every pass
//! that would otherwise have to patch the SSA form by hand writes `get` and `set` and calls this.

use cranelift_entity::SecondaryMap;

use super::Cursor;
use super::joins::{Joins, Mentions};
use crate::analysis::Flow;
use crate::form::{Block, Function, Op, Slot, SlotData, Type, Value, Variable, Width};

/// Replaces the variables that `chosen` accepts by values. Each starts as 0.
pub fn promote(f: &mut Function, chosen: impl Fn(Variable) -> bool) {
    let flow = Flow::of(f);
    let (added, too_costly) = add_params(f, &flow, &chosen);
    if !too_costly.is_empty() {
        move_to_frame(f, &too_costly);
    }

    let mut current = SecondaryMap::<Variable, Option<Value>>::new();
    let mut undo: Vec<(Block, Variable, Option<Value>)> = vec![];
    for &block in flow.dominator_order() {
        while let Some((_, variable, old)) = undo.pop_if(|(at, ..)| !flow.dominates(*at, block)) {
            current[variable] = old;
        }
        for &(variable, param) in &added[block] {
            undo.push((block, variable, current[variable].replace(param)));
        }
        let mut insts = std::mem::take(&mut f[block].insts);
        insts.retain(|&inst| {
            match f[inst].op {
                Op::Get(variable) if chosen(variable) => {
                    let value = current[variable].unwrap_or_else(|| f.zero(f.ty(inst)));
                    f.replace(inst, value);
                }
                Op::Set(variable) if chosen(variable) => {
                    let value = f.resolve(f[inst].args[0]);
                    name(f, value, variable);
                    undo.push((block, variable, current[variable].replace(value)));
                }
                _ => return true,
            }
            false
        });
        f[block].insts = insts;
        for index in 0..f[block].term.edges.len() {
            for &(variable, param) in &added[f[block].term.edges[index].to] {
                let value = current[variable].unwrap_or_else(|| f.zero(f.ty(param)));
                f[block].term.edges[index].args.push(value);
            }
        }
    }
    f.resolve_aliases();
}

fn name(f: &mut Function, value: Value, variable: Variable) {
    if f.variables[variable].name.is_some() && !f[value].op.is_leaf() {
        f[value].variable.get_or_insert(variable);
    }
}

/// The parameters that each block has been given, with their variables.
type Added = SecondaryMap<Block, Vec<(Variable, Value)>>;

/// Gives blocks their new parameters. Also returns the variables that would need too many.
fn add_params(
    f: &mut Function,
    flow: &Flow,
    chosen: &impl Fn(Variable) -> bool,
) -> (Added, Vec<Variable>) {
    let mut mentions = SecondaryMap::<Variable, Mentions>::new();
    for &block in &flow.order {
        for &inst in &f[block].insts {
            let (Op::Get(variable) | Op::Set(variable)) = f[inst].op else { continue };
            let Mentions { count, assigners, readers } = &mut mentions[variable];
            *count += 1;
            if assigners.last() != Some(&block) {
                let blocks = if let Op::Get(_) = f[inst].op { readers } else { assigners };
                blocks.extend(Some(block).filter(|block| blocks.last() != Some(block)));
            }
        }
    }
    let mut joins = Joins::new(f, flow);
    let (mut added, mut too_costly): (Added, _) = (f.block_map(), vec![]);
    for (variable, mentions) in mentions.iter().filter(|&(variable, _)| chosen(variable)) {
        let Some(joins) = joins.of(variable, mentions) else {
            too_costly.push(variable);
            continue;
        };
        for join in joins {
            let param = f.add_param(join, f.variables[variable].ty);
            name(f, param, variable);
            added[join].push((variable, param));
        }
    }
    (added, too_costly)
}

/// Gives some variables a slot each, and turns their reads and assignments into loads and stores.
fn move_to_frame(f: &mut Function, variables: &[Variable]) {
    let mut slots = SecondaryMap::<Variable, Option<Slot>>::new();
    let body = std::mem::take(&mut f[Block::ENTRY].insts);
    let mut at = Cursor { loc: f.loc, ..Cursor::at_end(f, Block::ENTRY) };
    for &variable in variables {
        let (name, ty) = (at.f.variables[variable].name.clone(), at.f.variables[variable].ty);
        let data = SlotData { name, size: ty.size(), align: ty.size(), array: false, pinned: true };
        slots[variable] = Some(at.f.slots.push(data));
        let zero = at.f.zero(ty);
        at.set(variable, zero);
    }
    f[Block::ENTRY].insts.extend(body);
    Cursor::replace_each(f, |at, inst| {
        let (Op::Get(variable) | Op::Set(variable)) = at.f[inst].op else { return None };
        let address = at.f.leaf(Op::Slot(slots[variable]?, 0));
        // No load or store moves a 64-bit integer whole.
        Some(match (at.f[inst].args.first().copied(), at.f.variables[variable].ty) {
            (None, Type::I64) => {
                let halves = [0, 4].map(|offset| at.load(Width::Full, Type::I32, address, offset));
                at.pure(Op::Pair, Type::I64, &halves)
            }
            (None, ty) => at.load(Width::Full, ty, address, 0),
            (Some(value), Type::I64) => {
                let [low, high] = [Op::Low, Op::High].map(|op| at.pure(op, Type::I32, &[value]));
                at.store(Width::Full, address, 0, low);
                at.store(Width::Full, address, 4, high)
            }
            (Some(value), _) => at.store(Width::Full, address, 0, value),
        })
    });
}
