//! Clears away what allocation leaves behind: moves that do nothing, values loaded twice, and the blocks
//! that were put on edges and turned out to hold little or nothing.

use hirc_ssa::Level;

use super::known;
use super::live::{self, Spills};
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
    hoist_edge_moves(f, level);
    known::run(f, level == Level::O2);
    drop_dead(f);
    skip_empty_blocks(f);
}

fn skip_empty_blocks(f: &mut Function) {
    let onward = |f: &Function, block: Block| {
        let empty = matches!(f[block].insts[..], [Inst { op: Op::Jump, .. }]);
        f[block].targets().next().filter(|_| empty)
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

/// Moves a few instructions from an edge to before its branch, where that saves a jump and the other
/// way does not mind.
fn hoist_edge_moves(f: &mut Function, level: Level) {
    let (preds, mut live) = (live::predecessors(f), None);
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
            let is_simple = |inst: &Inst| {
                (inst.as_move().is_some() || inst.op == Op::Constant && inst.size() == 1)
                    && !matches!(inst.operand, Operand::Frame(..))
            };
            // One move before a branch reads better than a block of its own, whatever the odds.
            let pays = level < Level::O2 && moves.len() == 1
                || moves.len() as f32 * not_taken <= JUMP_COST * taken;
            if preds[edge].len() > 1 || !pays || !moves.iter().all(is_simple) {
                continue;
            }
            let live = live.get_or_insert_with(|| live::registers(f));
            let needed = live[other] | f[block].terminator().all_reads();
            if moves.iter().all(|inst| inst.all_writes() & needed == RegSet::EMPTY) {
                let count = moves.len();
                let moves: Vec<Inst> = f[edge].insts.drain(..count).collect();
                f[block].insert_at_end(moves);
                break;
            }
        }
    }
}

fn drop_dead(f: &mut Function) {
    let spills = Spills::of(f);
    let (registers, areas) = (live::registers(f), spills.live_in(f));
    for block in f.order.clone() {
        let mut live = live::live_out(f, &registers, block);
        let mut live_areas = live::live_out(f, &areas, block);
        let mut insts = std::mem::take(&mut f[block].insts);
        insts.reverse();
        insts.retain(|inst| {
            let (loaded, stored) = spills.effect(f, inst);
            let is_read = |dst| live.contains(dst) || dst == Reg::GP;
            let needed = inst.volatile
                || inst.dst.is_none_or(is_read) && stored - live_areas == RegSet::EMPTY;
            if needed {
                live = (live - inst.all_writes()) | inst.all_reads();
                live_areas = (live_areas - stored) | loaded;
            }
            needed
        });
        insts.reverse();
        f[block].insts = insts;
    }
}
