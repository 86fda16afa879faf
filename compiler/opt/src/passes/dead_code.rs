//! Dead-code elimination, by mark and sweep: whatever no effect or branch depends on is removed, even
//! a cycle of values that only feed each other round a loop.
//!
//! ```text
//! v1 = mul v0, v0
//! v2 = add v1, 1     =>    return v0
//! return v0
//! ```

use cranelift_entity::SecondaryMap;

use super::Context;
use crate::ssa::{Function, Value};

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    sweep(f)
}

pub(crate) fn sweep(f: &mut Function) -> bool {
    // The arguments of each block parameter, as linked lists.
    let mut first: SecondaryMap<Value, u32> = f.value_map();
    let mut passed: Vec<(Value, u32)> = vec![];
    let mut work: Vec<Value> = vec![];
    for block in f.blocks.values() {
        work.extend(block.insts.iter().filter(|&&inst| f[inst].op.has_effect()));
        work.extend(&block.term.args);
        for edge in &block.term.edges {
            for (&arg, &param) in edge.args.iter().zip(&f[edge.to].params) {
                passed.push((arg, first[param]));
                first[param] = passed.len() as u32;
            }
        }
    }
    let mut live = f.value_map::<bool>();
    while let Some(value) = work.pop() {
        if std::mem::replace(&mut live[value], true) {
            continue;
        }
        work.extend(&f[value].args);
        let mut link = if f[value].op.is_param() { first[value] } else { 0 };
        while link != 0 {
            let (arg, next) = passed[link as usize - 1];
            work.push(arg);
            link = next;
        }
    }
    let mut changed = f.blocks.values().skip(1).flat_map(|b| &b.params).any(|&param| !live[param]);
    if changed {
        f.retain_params(|_, param| live[param]);
    }
    for block in f.blocks.values_mut() {
        let before = block.insts.len();
        block.insts.retain(|&inst| live[inst]);
        changed |= block.insts.len() < before;
    }
    changed
}
