//! Gives the addresses that follow a loop's counter pointers of their own.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::cost::is_immediate;
use hirc_ssa::analysis::interval::WRAP;
use hirc_ssa::analysis::{Frequencies, Loop};
use hirc_ssa::edit::induction::{Induction, MAX_STRIDE};
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Block, Function, Op, Type, Value};
use rustc_hash::FxHashMap;

use super::exit::Counted;

/// More pointers would not fit in the registers.
const MAX_POINTERS: usize = 8;
/// More counters than this are not looked at.
const MAX_COUNTERS: usize = 8;
/// A pointer costs an addition on every iteration, and an index two wherever it is used. So a pointer
/// pays if it is used in half of the iterations. This is just under that, to take in one arm of an `if`.
const WORTHWHILE_SHARE: f32 = 0.45;

/// The accesses whose addresses are `factor * counter + base`, each plus its own constant.
struct Group {
    factor: i32,
    base: Linear,
    accesses: Vec<Access>,
}

/// A load or a store.
struct Access {
    block: Block,
    inst: Value,
    offset: i32,
}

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
    let mut made = 0;
    for counter in nest.inductions(f, id).into_iter().take(MAX_COUNTERS) {
        let mut groups = groups(f, nest, id, counter);
        let tested = counted.filter(|counted| counted.test.counter.param == counter.param);
        // A pointer that could wrap all the way round might meet its end too early.
        let can_test = |group: &Group| {
            let bytes = |travel: u64| travel * u64::from(group.factor.unsigned_abs());
            tested.is_some_and(|counted| {
                counted.travel.is_none_or(|travel| bytes(travel) < WRAP as u64)
            }) && group.factor.unsigned_abs() <= MAX_STRIDE
        };
        // The test goes to the pointer with the smallest step, which suits unrolling best.
        groups.sort_by_key(|group| {
            (!group.factor.unsigned_abs().is_power_of_two(), group.factor.unsigned_abs())
        });
        let test_moves = groups.first().is_some_and(can_test);
        // If the counter is then left with no use, every pointer is worth making.
        let dies = made + groups.len() <= MAX_POINTERS
            && only_indexes(f, nest, id, counter, &groups, test_moves, uses);
        for (index, group) in groups.iter().enumerate() {
            let blocks = group.accesses.chunk_by(|a, b| a.block == b.block);
            let used: f32 = blocks.map(|accesses| often[accesses[0].block]).sum();
            if !dies
                && (made == MAX_POINTERS
                    || group.factor == 1
                    || used < WORTHWHILE_SHARE * each_time)
            {
                continue;
            }
            let next = add_pointer(f, nest, id, counter, group);
            if let Some(Counted { test, .. }) = tested.filter(|_| index == 0 && test_moves && dies)
            {
                let end = group.at(&mut Cursor::at_end(f, nest.entry(id).block), test.bound);
                f[test.exit.block].term.args = [next, end].into();
                nest.adopt(f, nest.entry(id).block);
            }
            made += 1;
        }
    }
    made > 0
}

/// Sorts the loop's own accesses by the pointer that could serve them.
fn groups(f: &Function, nest: &Nest, id: Loop, counter: Induction) -> Vec<Group> {
    let mut groups: Vec<Group> = vec![];
    let own = nest.insts(f, id).filter(|&(block, _)| nest.loops.innermost(block) == Some(id));
    for (block, inst) in own.filter(|&(_, inst)| matches!(f[inst].op, Op::Load(_) | Op::Store(_))) {
        let Some((factor, mut base)) = nest.follows(f, id, f[inst].args[0], counter.param) else {
            continue;
        };
        // A small constant fits in the load or store itself, so `a[i]` and `a[i + 1]` share a pointer.
        let offset =
            if is_immediate(base.constant) { std::mem::take(&mut base.constant) } else { 0 };
        // The counter is such a pointer already.
        if factor == 1 && base == Linear::default() {
            continue;
        }
        let access = Access { block, inst, offset };
        match groups.iter().position(|group| group.factor == factor && group.base == base) {
            Some(index) => groups[index].accesses.push(access),
            None if groups.len() <= MAX_POINTERS => {
                groups.push(Group { factor, base, accesses: vec![access] })
            }
            None => {}
        }
    }
    groups
}

/// Whether the counter would be dead once the groups, and perhaps the test, no longer used it.
fn only_indexes(
    f: &Function,
    nest: &Nest,
    id: Loop,
    counter: Induction,
    groups: &[Group],
    test_moves: bool,
    uses: &SecondaryMap<Value, u32>,
) -> bool {
    // How many uses of each value would go. When all have, so do its uses of others.
    let mut gone: FxHashMap<Value, u32> = FxHashMap::default();
    *gone.entry(counter.next).or_default() += 1 + u32::from(test_moves);
    for access in groups.iter().flat_map(|group| &group.accesses) {
        *gone.entry(f[access.inst].args[0]).or_default() += 1;
    }
    let insts = nest.loops[id].blocks.iter().rev().flat_map(|&block| f[block].insts.iter().rev());
    for &inst in insts.filter(|&&inst| f[inst].op.is_pure()) {
        if gone.get(&inst) == Some(&uses[inst]) {
            f[inst].args.iter().for_each(|&arg| *gone.entry(arg).or_default() += 1);
        }
    }
    gone.get(&counter.param) == Some(&uses[counter.param])
}

impl Group {
    /// The pointer for one value of the counter.
    fn at(&self, at: &mut Cursor, counter: Value) -> Value {
        let base = self.base.emit(at, |_| 0);
        let scaled = at.binary_int(BinOp::Mul, counter, self.factor);
        at.binary(BinOp::Add, base, scaled)
    }
}

/// Returns the pointer's value for the next iteration.
fn add_pointer(
    f: &mut Function,
    nest: &mut Nest,
    id: Loop,
    counter: Induction,
    group: &Group,
) -> Value {
    let (header, entry, back) = (nest.loops[id].header, nest.entry(id), nest.back_edge(id));
    let mut at = Cursor::at_end(f, entry.block);
    let start = group.at(&mut at, counter.start);
    let step = at.binary_int(BinOp::Mul, counter.step, group.factor);
    let pointer = f.add_param(header, Type::I32);
    let next = Cursor::at_end(f, back.block).binary(BinOp::Add, pointer, step);
    entry.edge_mut(f).args.push(start);
    back.edge_mut(f).args.push(next);

    let offsets: FxHashMap<Value, i32> =
        group.accesses.iter().map(|access| (access.inst, access.offset)).collect();
    for accesses in group.accesses.chunk_by(|a, b| a.block == b.block) {
        Cursor::rewrite(f, accesses[0].block, |at, inst| {
            if let Some(&offset) = offsets.get(&inst) {
                at.f[inst].args[0] = at.binary_int(BinOp::Add, pointer, offset);
            }
            true
        });
        nest.adopt(f, accesses[0].block);
    }
    [header, entry.block, back.block].into_iter().for_each(|block| nest.adopt(f, block));
    next
}
