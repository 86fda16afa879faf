//! Gives the addresses and other values that follow a loop's counter counters of their own.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::interval::WRAP;
use hirc_ssa::analysis::{Frequencies, Loop};
use hirc_ssa::edit::induction::{Induction, MAX_STRIDE};
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Function, Op, Value};
use rustc_hash::FxHashMap;

use super::exit::Counted;
use super::groups::{Followers, Group};

/// More pointers would not fit in the registers.
pub(super) const MAX_POINTERS: usize = 8;
/// A pointer costs an addition on every iteration, and an index two wherever it is used. So a pointer
/// pays if it is used in half of the iterations. This is just under that, to take in one arm of an `if`.
const WORTHWHILE_SHARE: f32 = 0.45;

/// Makes the pointers for one loop, and says whether there were any.
pub(super) fn reduce(
    f: &mut Function,
    nest: &mut Nest,
    id: Loop,
    counted: Option<Counted>,
    often: &Frequencies,
    uses: &SecondaryMap<Value, u32>,
) -> bool {
    let each_time = often[nest.loops[id].header];
    let is_busy = |group: &Group| {
        let blocks = group.members.chunk_by(|a, b| a.block == b.block);
        blocks.map(|members| often[members[0].block]).sum::<f32>() >= WORTHWHILE_SHARE * each_time
    };
    let mut made = 0;
    let mut replacements = FxHashMap::default();
    for Followers { counter, mut groups, other_uses } in Followers::of(f, nest, id, uses) {
        // The test goes to the pointer with the smallest step, which suits unrolling best.
        groups.sort_by_key(|group| {
            let size = group.factor.unsigned_abs();
            (!group.is_address, !size.is_power_of_two(), size)
        });
        let tested = counted.filter(|counted| counted.test.counter.param == counter.param);
        let moves = tested.filter(|counted| can_test(counted, &groups));
        // After an exact test, what follows the loop can have the bound in place of the counter.
        let exit = moves.filter(|counted| counted.test.cond == Cond::Ne).map(|c| c.test.exit);
        let passed_on =
            exit.map_or(0, |exit| exit.edge(f).args.iter().filter(|&&v| v == counter.next).count());
        // If the counter is then left with no use, every pointer is worth making.
        let dies = other_uses == u32::from(moves.is_some()) + passed_on as u32
            && made + groups.len() <= MAX_POINTERS
            && groups.iter().all(|group| group.is_address || is_busy(group));
        if dies && moves.is_some_and(|counted| counted.test.cond != Cond::Ne) {
            groups[0].raise_to_walk();
        }
        for (index, group) in groups.iter().enumerate() {
            let room = if group.is_address { MAX_POINTERS } else { MAX_POINTERS / 2 };
            if !dies && (made >= room || group.work() < 2 || !is_busy(group)) {
                continue;
            }
            let pointer = add_pointer(f, nest, id, counter, group);
            replacements.extend(group.members.iter().map(|m| (m.value, (pointer.param, m.offset))));
            if let Some(Counted { test, .. }) = moves.filter(|_| index == 0 && dies) {
                let end = group.at(&mut Cursor::at_end(f, nest.entry(id).block), test.bound);
                let cond = match test.cond {
                    Cond::Lt => Cond::LtU,
                    Cond::Le => Cond::LeU,
                    same => same,
                };
                test.rewrite(f, cond, pointer.next, end);
                let args = exit.map(|exit| &mut exit.edge_mut(f).args);
                args.into_iter()
                    .flatten()
                    .filter(|v| **v == counter.next)
                    .for_each(|v| *v = test.bound);
                nest.adopt(f, nest.entry(id).block);
            }
            made += 1;
        }
    }
    // Each keeps its name, so that its uses need not be found. `simplify` drops an addition of 0.
    for (value, (pointer, offset)) in replacements {
        f[value].args = [pointer, f.int(offset)][..].into();
        f[value].op = Op::Binary(BinOp::Add);
    }
    made > 0
}

/// Whether the first group's pointer meets its end just when the counter does.
fn can_test(counted: &Counted, groups: &[Group]) -> bool {
    let Some(group) = groups.first() else { return false };
    let size = u64::from(group.factor.unsigned_abs());
    if counted.test.cond != Cond::Ne {
        // Addresses are in the lower half of the integers, so one more step cannot wrap.
        let is_short = counted.longest_step * size <= WRAP as u64 / 4;
        return group.walked.is_some() && group.factor > 0 && is_short;
    }
    // A walk stays in the lower half of the addresses. So a pointer that is used only now and then may
    // go twice as fast as one that is always used, and still not go all the way round.
    let walked =
        groups.iter().filter(|group| group.walked.is_some()).map(|g| g.factor.unsigned_abs());
    let fastest = walked.filter(|&size| size <= MAX_STRIDE).max().unwrap_or(1);
    let walks = counted.walks && group.is_address && size <= 2 * u64::from(fastest);
    // One that wraps all the way round might meet it early, unless its factor is odd: then no two values
    // of the counter give the same pointer.
    size % 2 == 1 || walks || counted.travel * size < WRAP as u64
}

fn add_pointer(
    f: &mut Function,
    nest: &mut Nest,
    id: Loop,
    counter: Induction,
    group: &Group,
) -> Induction {
    let mut at = Cursor::at_end(f, nest.entry(id).block);
    let start = group.at(&mut at, counter.start);
    let step = at.binary_int(BinOp::Mul, counter.step, group.factor);
    nest.add_counter(f, id, start, step)
}
