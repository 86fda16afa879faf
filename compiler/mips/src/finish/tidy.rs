//! Clears away what allocation leaves behind: moves that do nothing, values loaded twice, and the blocks
//! that were put on edges and turned out to hold little or nothing.

use cranelift_entity::SecondaryMap;
use hirc_ssa::Level;
use smallvec::SmallVec;

use crate::code::{Block, Function, Inst, Op, Operand, Reg, RegSet};

/// How far a chain of empty blocks is followed. A few steps are enough, and an endless loop has no end.
const MAX_CHAIN: usize = 4;
/// What a jump costs, in moves. More hoists more moves to where the other way must run them too.
const JUMP_COST: f32 = 1.5;

pub(super) fn run(f: &mut Function, level: Level) {
    for block in f.blocks.values_mut() {
        block.insts.retain(|inst| inst.as_move().is_none_or(|(dst, src)| dst != src));
    }
    skip_empty_blocks(f);
    if level == Level::O0 {
        return;
    }
    let live = live_in(f);
    hoist_edge_moves(f, &live);
    forward_copies(f, level == Level::O2);
    drop_dead(f);
    skip_empty_blocks(f);
}

fn skip_empty_blocks(f: &mut Function) {
    let onward = |f: &Function, block: Block| {
        let empty = matches!(f[block].insts[..], [Inst { op: Op::Jump, .. }]);
        f[block].targets().next().filter(|_| empty && Some(block) != f.late_frame)
    };
    for block in f.order.clone().into_iter().rev() {
        for index in 0..f[block].successors.len() {
            let chain =
                std::iter::successors(Some(f[block].successors[index].0), |&b| onward(f, b));
            f[block].successors[index].0 =
                chain.take(MAX_CHAIN).last().expect("the chain has a start");
        }
    }
    let reached = f.reachable_from(f.order[0]);
    f.order.retain(|&block| reached[block]);
}

fn predecessor_counts(f: &Function) -> SecondaryMap<Block, u32> {
    let mut counts = SecondaryMap::new();
    f.order.iter().flat_map(|&block| f[block].targets()).for_each(|to| counts[to] += 1);
    counts
}

fn live_out(f: &Function, live_in: &SecondaryMap<Block, RegSet>, block: Block) -> RegSet {
    f[block].targets().fold(RegSet::of(Reg::GP), |set, to| set | live_in[to])
}

fn live_in(f: &Function) -> SecondaryMap<Block, RegSet> {
    // What each block reads before it writes it, and what it writes.
    let mut effects = SecondaryMap::<Block, (RegSet, RegSet)>::new();
    let mut preds = SecondaryMap::<Block, SmallVec<[Block; 4]>>::new();
    for &block in &f.order {
        f[block].targets().for_each(|to| preds[to].push(block));
        effects[block] = f[block].insts.iter().rfold(effects[block], |(reads, writes), inst| {
            ((reads - inst.all_writes()) | inst.all_reads(), writes | inst.all_writes())
        });
    }
    // Only what is new to a block is passed on, so each edge is followed at most once for each register.
    let mut live = SecondaryMap::<Block, RegSet>::new();
    let own = |&block: &Block| (block, effects[block].0 | (RegSet::of(Reg::GP) - effects[block].1));
    let mut work: Vec<(Block, RegSet)> = f.order.iter().map(own).collect();
    while let Some((block, regs)) = work.pop() {
        let new = regs - live[block];
        if new != RegSet::EMPTY {
            live[block] |= new;
            work.extend(preds[block].iter().map(|&pred| (pred, new - effects[pred].1)));
        }
    }
    live
}

/// Moves a few instructions from an edge to before its branch, where that saves a jump and the other
/// way does not mind.
fn hoist_edge_moves(f: &mut Function, live: &SecondaryMap<Block, RegSet>) {
    let preds = predecessor_counts(f);
    for block in f.order.clone() {
        let (Op::Branch(_), &[first, second]) =
            (f[block].terminator().op, &f[block].successors[..])
        else {
            continue;
        };
        for ((edge, taken), (other, not_taken)) in [(second, first), (first, second)] {
            let Some((Inst { op: Op::Jump, .. }, moves)) = f[edge].insts.split_last() else {
                continue;
            };
            let needed = live[other] | f[block].terminator().all_reads();
            let harmless = |inst: &Inst| {
                (inst.as_move().is_some() || inst.op == Op::Constant && inst.size() == 1)
                    && !matches!(inst.operand, Operand::Frame(..))
                    && inst.all_writes() & needed == RegSet::EMPTY
            };
            let pays = moves.len() as f32 * not_taken <= JUMP_COST * taken;
            if preds[edge] == 1 && Some(edge) != f.late_frame && pays && moves.iter().all(harmless)
            {
                let count = moves.len();
                let moves: Vec<Inst> = f[edge].insts.drain(..count).collect();
                f[block].insert_at_end(moves);
                break;
            }
        }
    }
}

/// What a register is known to hold.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Constant(Operand),
    SameAs(Reg),
}

/// Drops moves and constants that are already in place, following paths as far as their next join. With
/// `rename`, operands are also read from the source of a move, which may leave the move dead.
fn forward_copies(f: &mut Function, rename: bool) {
    let preds = predecessor_counts(f);
    let mut inherited = SecondaryMap::<Block, Vec<(Reg, Known)>>::new();
    for block in f.order.clone() {
        let mut known = std::mem::take(&mut inherited[block]);
        f[block].insts.retain_mut(|inst| {
            let renamable = match inst.op {
                Op::Call => 0,
                Op::MoveIf { .. } => 2,
                _ => inst.srcs.len(),
            };
            for src in inst.srcs[..renamable].iter_mut().filter(|_| rename) {
                if let Some(&(_, Known::SameAs(original))) =
                    known.iter().find(|(reg, _)| reg == src)
                {
                    *src = original;
                }
            }
            let fact = match (inst.dst, inst.as_move()) {
                (_, Some((dst, src)))
                    if dst == src || known.contains(&(src, Known::SameAs(dst))) =>
                {
                    return false;
                }
                (_, Some((dst, src))) => Some((dst, Known::SameAs(src))),
                (Some(dst), _) if inst.op == Op::Constant => {
                    Some((dst, Known::Constant(inst.operand)))
                }
                _ => None,
            };
            if fact.is_some_and(|fact| known.contains(&fact)) {
                return false;
            }
            let written = inst.all_writes();
            known.retain(|&(reg, fact)| {
                !written.contains(reg)
                    && !matches!(fact, Known::SameAs(src) if written.contains(src))
            });
            known.extend(fact);
            true
        });
        f[block]
            .targets()
            .filter(|&to| preds[to] == 1)
            .for_each(|to| inherited[to] = known.clone());
    }
}

fn drop_dead(f: &mut Function) {
    let live_in = live_in(f);
    for block in f.order.clone() {
        let mut live = live_out(f, &live_in, block);
        let insts = &mut f[block].insts;
        insts.reverse();
        insts.retain(|inst| {
            let needed =
                inst.volatile || inst.dst.is_none_or(|dst| live.contains(dst) || dst == Reg::GP);
            if needed {
                live = (live - inst.all_writes()) | inst.all_reads();
            }
            needed
        });
        insts.reverse();
    }
}
