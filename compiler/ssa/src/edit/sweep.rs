//! Removes what no effect or branch depends on. Construction needs that too, so it is not only a pass.

use cranelift_entity::SecondaryMap;

use crate::form::{Function, Value};

/// Marks what is needed, from the effects backwards, and sweeps the rest. Says whether there was any.
pub fn sweep(f: &mut Function) -> bool {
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
