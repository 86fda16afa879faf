//! Finds the values that follow a loop's counters, and sorts them by the pointer that could serve them.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::cost::is_immediate;
use hirc_ssa::edit::induction::Induction;
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Block, Function, Op, Value};
use rustc_hash::FxHashMap;

use super::pointers::MAX_POINTERS;

/// More counters than this are not looked at.
const MAX_COUNTERS: usize = 8;

/// The values that are `factor * counter + base`, each plus its own constant.
pub(super) struct Group {
    pub factor: i32,
    base: Linear,
    pub members: Vec<Member>,
    /// Whether the loop loads or stores through one of them.
    pub is_address: bool,
    /// The least offset at which it does so every time round.
    pub walked: Option<i32>,
}

pub(super) struct Member {
    pub block: Block,
    pub value: Value,
    pub offset: i32,
}

impl Group {
    /// The pointer for one value of the counter.
    pub fn at(&self, at: &mut Cursor, counter: Value) -> Value {
        let base = self.base.emit(at, |_| 0);
        let scaled = at.binary_int(BinOp::Mul, counter, self.factor);
        at.binary(BinOp::Add, base, scaled)
    }

    /// Keeps the pointer from lying below every address that is walked. Where data starts at 0, such a
    /// pointer could be negative, and so compare as greater than its end.
    pub fn raise_to_walk(&mut self) {
        let Some(rise) = self.walked.filter(|&offset| offset > 0) else { return };
        self.base.constant = self.base.constant.wrapping_add(rise);
        self.members.iter_mut().for_each(|member| member.offset -= rise);
        self.walked = Some(0);
    }

    /// About how many instructions it takes to get from the counter to a member.
    pub fn work(&self) -> u32 {
        let scaling =
            if self.factor == 1 { 0 } else { self.factor.unsigned_abs().count_ones().min(2) };
        scaling + u32::from(self.base != Linear::default())
    }
}

pub(super) struct Followers {
    pub counter: Induction,
    pub groups: Vec<Group>,
    /// The uses of the counter that would be left if each group had its pointer, besides its own step.
    pub other_uses: u32,
}

/// A value that is `factor * counter + base`.
struct Sum {
    block: Block,
    /// The counter's position among the loop's.
    counter: usize,
    factor: i32,
    base: Linear,
}

impl Followers {
    pub fn of(
        f: &Function,
        nest: &Nest,
        id: Loop,
        uses: &SecondaryMap<Value, u32>,
    ) -> Vec<Followers> {
        let new = |counter| Followers { counter, groups: vec![], other_uses: 0 };
        let mut all: Vec<_> =
            nest.inductions(f, id).into_iter().take(MAX_COUNTERS).map(new).collect();
        if all.is_empty() {
            return all;
        }
        let mut sums: FxHashMap<Value, Sum> = FxHashMap::default();
        // The uses of each value that only go into another sum, and whether each address is always used.
        let mut inner_uses: FxHashMap<Value, u32> = FxHashMap::default();
        let mut addresses: FxHashMap<Value, bool> = FxHashMap::default();
        let mut order = vec![];
        for (block, inst) in nest.insts(f, id) {
            if let Op::Load(_) | Op::Store(_) = f[inst].op {
                let always = nest.flow.dominates(block, nest.back_edge(id).block);
                *addresses.entry(f[inst].args[0]).or_default() |= always;
            } else if nest.loops.innermost(block) == Some(id)
                && let Some(sum) = Sum::of(f, nest, id, &all, (block, inst))
            {
                f[inst].args.iter().for_each(|&arg| *inner_uses.entry(arg).or_default() += 1);
                sums.insert(inst, sum);
                order.push(inst);
            }
        }
        let outer_uses =
            |v: Value| uses[v].saturating_sub(inner_uses.get(&v).copied().unwrap_or(0));
        for this in &mut all {
            let Induction { param, next, .. } = this.counter;
            this.other_uses = outer_uses(param) + outer_uses(next).saturating_sub(1);
        }
        for value in order.into_iter().filter(|&value| outer_uses(value) > 0) {
            let (this, address) = (&mut all[sums[&value].counter], addresses.get(&value).copied());
            if value == this.counter.next {
                continue;
            }
            // An inner loop's end is one addition from its start, and needs no pointer of its own.
            let parts = f.as_binary(value, BinOp::Add).filter(|_| address.is_none());
            let part = parts
                .and_then(|(a, b)| Some((a, sums.get(&a)?)).filter(|_| nest.is_invariant(id, b)));
            let (value, sum) = part
                .filter(|(_, sum)| this.group_of(sum).is_some())
                .unwrap_or((value, &sums[&value]));
            if !this.add(value, sum, address) {
                this.other_uses += outer_uses(value).max(1);
            }
        }
        all
    }

    /// The group whose pointer is a small constant away from a sum.
    fn group_of(&self, sum: &Sum) -> Option<usize> {
        self.groups.iter().position(|group| {
            (group.factor, &group.base.terms) == (sum.factor, &sum.base.terms)
                && is_immediate(sum.base.constant.wrapping_sub(group.base.constant))
        })
    }

    /// Puts a value in its group, unless the counter serves as well, or there are too many.
    fn add(&mut self, value: Value, sum: &Sum, address: Option<bool>) -> bool {
        let is_near = is_immediate(sum.base.constant);
        if sum.factor == 1 && sum.base.terms.is_empty() && is_near {
            return false;
        }
        let index = self.group_of(sum).unwrap_or(self.groups.len());
        if index > MAX_POINTERS {
            return false;
        }
        if index == self.groups.len() {
            // A small constant fits in a load or store itself, so `a[i]` and `a[i + 1]` share a pointer.
            let constant = if is_near && address.is_some() { 0 } else { sum.base.constant };
            let (factor, base) = (sum.factor, Linear { constant, ..sum.base.clone() });
            self.groups.push(Group {
                factor,
                base,
                members: vec![],
                is_address: false,
                walked: None,
            });
        }
        let group = &mut self.groups[index];
        let offset = sum.base.constant.wrapping_sub(group.base.constant);
        group.members.push(Member { block: sum.block, value, offset });
        group.is_address |= address.is_some();
        if address == Some(true) {
            group.walked = Some(group.walked.map_or(offset, |least| least.min(offset)));
        }
        true
    }
}

impl Sum {
    fn of(
        f: &Function,
        nest: &Nest,
        id: Loop,
        all: &[Followers],
        (block, inst): (Block, Value),
    ) -> Option<Sum> {
        let Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul | BinOp::Shl) = f[inst].op else {
            return None;
        };
        let mut base = Linear::of(f, inst, &|part| !nest.is_invariant(id, part));
        let mut moving = base.terms.iter().filter(|&&(term, _)| !nest.is_invariant(id, term));
        let (Some(&(param, factor)), None) = (moving.next(), moving.next()) else { return None };
        let counter = all.iter().position(|other| other.counter.param == param)?;
        base.take(param);
        Some(Sum { block, counter, factor, base })
    }
}
