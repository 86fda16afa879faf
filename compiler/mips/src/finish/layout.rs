//! Puts the blocks in a line, so that as few jumps as possible are run.
//!
//! Below `-O2` they stay in the order of the source. At `-O2` they are chained greedily, by the method of
//! Pettis and Hansen, and a remaining jump to a short block is replaced by a copy of that block. Blocks
//! that report errors go last.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::code::{Block, BlockData, Function, Inst, Item, Op, Operand};

/// The longest block that is copied to save a jump.
const MAX_COPY: usize = 16;
/// Each instruction of a copy must save a jump in this share of calls. Less makes longer code.
const COPY_PRICE: f32 = 0.03;
/// Copies may add this many instructions to a function, and one for every so many that it has.
const COPY_BUDGET: (usize, usize) = (16, 10);

/// Of edges that save as much, the one to the next block in the source is chained first and one that goes
/// back last, so that the code keeps its order. A larger lean would cost jumps.
const LEAN: f32 = 0.02;
/// How many of its line's error blocks each new one is compared with, as a line may have thousands.
const MAX_COMPARED: usize = 16;

pub(super) fn run(f: &mut Function, reorder: bool, grow: bool) -> Vec<Item> {
    if reorder {
        f.order = chain(f);
        if grow {
            copy_tails(f);
        }
    }
    let mut items = Vec::with_capacity(f.insts().count() + 2 * f.order.len());
    for (position, &block) in f.order.iter().enumerate() {
        let mut insts = std::mem::take(&mut f.blocks[block].insts);
        let last = insts.pop().expect("every block has a terminator");
        items.push(Item::Label(block));
        items.extend(insts.into_iter().map(Item::Inst));
        let next = f.order.get(position + 1).copied();
        items
            .extend(ending(last, &f[block].successors, next).into_iter().flatten().map(Item::Inst));
    }
    append_error_blocks(f, &mut items);
    items
}

/// The branch and the jump that end a block, as far as they are needed.
fn ending(mut last: Inst, successors: &[(Block, f32)], next: Option<Block>) -> [Option<Inst>; 2] {
    let loc = last.loc;
    let jump =
        |to: Block| (Some(to) != next).then(|| Inst::bare(Op::Jump, Operand::Block(to), loc));
    match (last.op, successors) {
        (Op::Stop, _) => [None, None],
        (Op::Jump, &[(to, _)]) => [jump(to), None],
        (Op::Branch(_), &[(yes, _), (no, _)]) if yes == no => [jump(yes), None],
        (Op::Branch(test), &[(mut yes, taken), (mut no, not_taken)]) => {
            if Some(yes) == next || Some(no) != next && taken < not_taken {
                (yes, no, last.op) = (no, yes, Op::Branch(test.negated()));
            }
            last.operand = Operand::Block(yes);
            [Some(last), jump(no)]
        }
        _ => [Some(last), None],
    }
}

fn chain(f: &Function) -> Vec<Block> {
    let mut position = SecondaryMap::<Block, usize>::new();
    f.order.iter().enumerate().for_each(|(index, &block)| position[block] = index);
    // A branch costs the same either way, so all that it can lose is a jump on its rarer side.
    let mut edges: Vec<(f32, Block, Block)> = vec![];
    for &from in f.order.iter().filter(|&&block| f[block].terminator().op != Op::JumpTo) {
        let saved = f[from].successors.iter().map(|edge| edge.1).fold(f32::INFINITY, f32::min);
        let bias = |to: Block| match position[to] {
            at if at == position[from] + 1 => 1.0 + LEAN,
            at if at > position[from] => 1.0,
            _ => 1.0 - LEAN,
        };
        edges.extend(f[from].targets().map(|to| (saved * bias(to), from, to)));
    }
    edges.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut next = SecondaryMap::<Block, Option<Block>>::new();
    let mut follows = SecondaryMap::<Block, bool>::new();
    // For a block at one end of a chain, the block at the other.
    let mut far_end = SecondaryMap::<Block, Option<Block>>::new();
    for (_, from, to) in edges {
        let (head, tail) = (far_end[from].unwrap_or(from), far_end[to].unwrap_or(to));
        if next[from].is_none() && !follows[to] && head != to {
            (next[from], follows[to]) = (Some(to), true);
            (far_end[head], far_end[tail]) = (Some(tail), Some(head));
        }
    }
    let heads = f.order.iter().filter(|&&block| !follows[block]);
    heads.flat_map(|&head| std::iter::successors(Some(head), |&block| next[block])).collect()
}

/// Replaces jumps by copies of their targets, those that save most for their size first.
fn copy_tails(f: &mut Function) {
    let mut next = SecondaryMap::<Block, Option<Block>>::new();
    f.order.windows(2).for_each(|pair| next[pair[0]] = Some(pair[1]));
    let jump =
        |f: &Function, block: Block| match (f[block].terminator().op, &f[block].successors[..]) {
            (Op::Jump, &[edge]) if Some(edge.0) != next[block] && edge.0 != block => Some(edge),
            _ => None,
        };
    let mut candidates = vec![];
    for &block in &f.order {
        let Some((to, taken)) = jump(f, block) else { continue };
        // A copy that ends in a branch still needs a jump on its rarer side.
        let saved = match (f[to].terminator().op, &f[to].successors[..]) {
            (Op::Branch(_), &[(_, yes), (_, no)]) => taken * yes.max(no) / (yes + no),
            (Op::Jump, _) if jump(f, to).is_none() => 0.0,
            _ => taken,
        };
        candidates.push((saved / f[to].insts.len() as f32, block, to));
    }
    candidates.retain(|&(worth, ..)| worth >= COPY_PRICE);
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut budget = COPY_BUDGET.0 + f.insts().count() / COPY_BUDGET.1;
    let mut dispatches = SecondaryMap::<Block, Option<Block>>::new();
    for (_, block, to) in candidates {
        let added = f[to].insts.len() - 1;
        if added >= MAX_COPY.min(budget) {
            continue;
        }
        budget -= added;
        let insts = f[to].insts.clone();
        f[block].insts.pop();
        f[block].insts.extend(insts);
        // A table's entries are those of the original, which must therefore stay.
        if f[to].terminator().op != Op::JumpTo {
            f[block].successors = f[to].successors.clone();
        }
        dispatches[block] = copy_dispatch(f, block, &mut budget);
    }
    f.order =
        f.order.iter().flat_map(|&block| [Some(block), dispatches[block]]).flatten().collect();
    let reached = f.reachable_from(f.order[0]);
    f.order.retain(|&block| reached[block]);
}

/// If a block branches to a short jump through a table, makes a copy of that for it to fall into. Neither
/// side of the branch then needs a jump.
fn copy_dispatch(f: &mut Function, block: Block, budget: &mut usize) -> Option<Block> {
    let is_dispatch =
        |to: Block| f[to].terminator().op == Op::JumpTo && f[to].insts.len() < MAX_COPY;
    let branches = matches!(f[block].terminator().op, Op::Branch(_));
    let side = f[block].targets().position(|to| branches && is_dispatch(to))?;
    let edge @ (to, _) = f[block].successors[side];
    *budget = budget.checked_sub(f[to].insts.len())?;
    let (insts, successors) = (f[to].insts.clone(), smallvec::smallvec![edge]);
    let copy = f.blocks.push(BlockData { insts, successors, ..Default::default() });
    f[block].successors[side].0 = copy;
    Some(copy)
}

/// Adds the blocks that guards lead to. Those that would read the same are shared.
fn append_error_blocks(f: &Function, items: &mut Vec<Item>) {
    let mut by_line = FxHashMap::<_, Vec<Block>>::default();
    let mut errors = vec![];
    for item in items.iter_mut() {
        if let Item::Inst(Inst { op: Op::Guard(_), operand: Operand::Block(error), loc, .. }) = item
        {
            let known = by_line.entry(*loc).or_default();
            match known
                .iter()
                .rev()
                .take(MAX_COMPARED)
                .find(|&&other| f[other].insts == f[*error].insts)
            {
                Some(&same) => *error = same,
                None => {
                    known.push(*error);
                    errors.push(*error);
                }
            }
        }
    }
    let mut placed = SecondaryMap::<Block, bool>::new();
    for error in errors.into_iter().filter(|&error| !std::mem::replace(&mut placed[error], true)) {
        items.push(Item::Label(error));
        items.extend(f[error].insts.iter().cloned().map(Item::Inst));
    }
}
