//! SSA construction, by the algorithm of Cytron, Ferrante, Rosen, Wegman and Zadeck.
//!
//! ```text
//! set x, 0; jump b1                    jump b1(0)
//! b1: v1 = get x; v2 = add v1, 1  =>   b1(v1): v2 = add v1, 1
//!     set x, v2; jump b1                       jump b1(v2)
//! ```
//!
//! A variable needs a block parameter wherever two of its assignments meet: in the *iterated dominance
//! frontier* of the blocks that assign it. A walk of the dominator tree then replaces each read by the
//! assignment that reaches it. Besides the translation from HIR, every pass that would otherwise have
//! to patch the SSA form by hand writes `get` and `set` and calls this.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::Flow;
use crate::ssa::{Block, Function, Op, Value, Variable};

/// Replaces the variables that `chosen` accepts by values. Each starts as 0.
pub(crate) fn promote(f: &mut Function, chosen: impl Fn(Variable) -> bool) {
    let flow = Flow::of(f);
    let added = add_params(f, &flow, &chosen);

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

/// Gives blocks their new parameters. A variable that every block assigns before reading needs none.
fn add_params(
    f: &mut Function,
    flow: &Flow,
    chosen: &impl Fn(Variable) -> bool,
) -> SecondaryMap<Block, Vec<(Variable, Value)>> {
    let mut assigners = SecondaryMap::<Variable, SmallVec<[Block; 4]>>::new();
    let mut crosses_blocks = SecondaryMap::<Variable, bool>::new();
    for &block in &flow.order {
        for &inst in &f[block].insts {
            match f[inst].op {
                Op::Get(id) | Op::Set(id) if assigners[id].last() == Some(&block) => {}
                Op::Get(id) => crosses_blocks[id] = chosen(id),
                Op::Set(id) => assigners[id].push(block),
                _ => {}
            }
        }
    }
    let frontiers = dominance_frontiers(f, flow);
    let mut added: SecondaryMap<Block, Vec<(Variable, Value)>> = f.block_map();
    for (variable, _) in crosses_blocks.iter().filter(|&(_, &crosses)| crosses) {
        let mut work = std::mem::take(&mut assigners[variable]);
        while let Some(block) = work.pop() {
            for &join in &frontiers[block] {
                if added[join].last().is_none_or(|&(last, _)| last != variable) {
                    let param = f.add_param(join, f.variables[variable].ty);
                    name(f, param, variable);
                    added[join].push((variable, param));
                    work.push(join);
                }
            }
        }
    }
    added
}

/// For each block, the blocks where its dominance ends.
fn dominance_frontiers(f: &Function, flow: &Flow) -> SecondaryMap<Block, SmallVec<[Block; 2]>> {
    let mut frontiers: SecondaryMap<Block, SmallVec<[Block; 2]>> = f.block_map();
    for &join in &flow.order {
        for pred in flow.preds(join) {
            let mut block = pred.block;
            while block != flow.idom(join) && frontiers[block].last() != Some(&join) {
                frontiers[block].push(join);
                block = flow.idom(block);
            }
        }
    }
    frontiers
}
