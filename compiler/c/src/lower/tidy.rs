//! Removes what lowering leaves behind: code that cannot run, jumps to the next instruction, and
//! labels that nothing jumps to.

use cranelift_entity::EntityRef;
use hirc_hir::{Inst, InstKind, Label};

/// Also renumbers the labels from `next_label`, and tells whether control can reach the end.
pub fn tidy(body: &mut Vec<Inst>, label_count: usize, next_label: &mut usize) -> bool {
    let mut keep = reachable(body, label_count);
    let falls_off = keep[body.len()];
    drop_idle_jumps(body, &mut keep, label_count);

    let mut numbers = vec![None; label_count];
    let mut wanted = vec![false; label_count];
    for (inst, _) in body.iter().zip(&keep).filter(|&(_, &keep)| keep) {
        inst.kind.targets().for_each(|label| wanted[label.index()] = true);
    }
    let mut keep = keep.into_iter();
    // The label that marks this position already, and so serves for any that follow it.
    let mut here = None;
    body.retain(|inst| match (keep.next() == Some(true), &inst.kind) {
        (true, InstKind::Label(label)) if wanted[label.index()] => {
            let is_first = here.is_none();
            if is_first {
                here = Some(Label::new(*next_label));
                *next_label += 1;
            }
            numbers[label.index()] = here;
            is_first
        }
        (false, _) | (_, InstKind::Label(_)) => false,
        (true, _) => {
            here = None;
            true
        }
    });
    let renumber =
        |label: &mut Label| *label = numbers[label.index()].expect("a target is reachable");
    for inst in body {
        match &mut inst.kind {
            InstKind::Label(target)
            | InstKind::Jump(target)
            | InstKind::JumpIf { target, .. }
            | InstKind::JumpCompare { target, .. } => renumber(target),
            InstKind::JumpTable { default, targets, .. } => {
                targets.iter_mut().chain([default]).for_each(renumber)
            }
            _ => {}
        }
    }
    falls_off
}

/// For each instruction, and for the end after them, whether control can get there.
fn reachable(body: &[Inst], label_count: usize) -> Vec<bool> {
    let mut positions = vec![0; label_count];
    for (position, inst) in body.iter().enumerate() {
        if let InstKind::Label(label) = inst.kind {
            positions[label.index()] = position;
        }
    }
    let mut reached = vec![false; body.len() + 1];
    let mut starts = vec![0];
    while let Some(mut position) = starts.pop() {
        while !std::mem::replace(&mut reached[position], true)
            && let Some(inst) = body.get(position)
        {
            starts.extend(inst.kind.targets().map(|label| positions[label.index()]));
            position += usize::from(inst.kind.falls_through());
        }
    }
    reached
}

/// Going backwards, `run` numbers the stretch of labels with no kept instruction between them.
fn drop_idle_jumps(body: &[Inst], keep: &mut [bool], label_count: usize) {
    let mut run = 1;
    let mut runs = vec![0; label_count];
    for (inst, keep) in body.iter().zip(keep).rev().filter(|(_, keep)| **keep) {
        match inst.kind {
            InstKind::Label(label) => runs[label.index()] = run,
            InstKind::Jump(target) if runs[target.index()] == run => *keep = false,
            _ => run += 1,
        }
    }
}
