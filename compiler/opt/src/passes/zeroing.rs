//! Drops the zeroing of a local array whose elements are all written before they are read.
//!
//! ```text
//! clear a
//! for (i = 0; i < n; i++) a[i] = ...     =>    for (i = 0; i < n; i++) a[i] = ...
//! for (j = 0; j < n; j++) ... a[j]             for (j = 0; j < n; j++) ... a[j]
//! ```
//!
//! Say that the array is *filled to x* if every element below x has been written. A load of element `j`
//! needs it filled to `j + 1`. That is proved by these rules:
//!
//! | It is filled to | If |
//! |---|---|
//! | 0 | always |
//! | `x + 1` | it is filled to `x`, and element `x` has been stored to |
//! | `y` | it is filled to `x`, and a branch has shown that `y <= x` |
//! | a block's parameter | it is filled to the argument on each edge, assuming as much of the parameter |

use hirc_ssa::analysis::{Flow, Pred};
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::{Block, Callee, Cond, Exit, Function, Op, Routine, Slot, Value};
use rustc_hash::FxHashSet;

use crate::context::Context;

/// How many blocks and instructions the proofs in one function may look at.
const MAX_STEPS: u32 = 20_000;
const MAX_DEPTH: usize = 40;
const MAX_ARRAYS: usize = 8;
const CLEAR: Op = Op::Call(Callee::Routine(Routine::Clear));
const COPY: Op = Op::Call(Callee::Routine(Routine::Copy));

/// A value, if there is one, plus a constant. The sum does not wrap.
type Index = (Option<Value>, i64);

/// Just before the instruction at a position in a block.
type Point = (Block, usize);

pub(crate) fn run(f: &mut Function, _: &Context) -> bool {
    let mut clears = vec![];
    for (block, data) in f.blocks.iter().filter(|_| !f.slots.is_empty()) {
        for (position, &inst) in data.insts.iter().enumerate().filter(|(_, v)| f[**v].op == CLEAR) {
            clears.extend(whole_slot(f, inst).map(|slot| ((block, position), slot)));
        }
    }
    if clears.is_empty() {
        return false;
    }
    let (flow, homes) = (Flow::of(f), f.homes());
    let (mut steps, mut dead) = (0, FxHashSet::default());
    for &(clear, slot) in clears.iter().take(MAX_ARRAYS) {
        let (assumed, goals) = (vec![], vec![]);
        let homes = &homes;
        let mut proof = Proof { f, flow: &flow, homes, clear, slot, steps, assumed, goals };
        dead.extend(proof.covers_all_reads().then(|| f[clear.0].insts[clear.1]));
        steps = proof.steps;
    }
    f.blocks.values_mut().for_each(|block| block.insts.retain(|inst| !dead.contains(inst)));
    !dead.is_empty()
}

/// The slot that a block operation writes from end to end.
fn whole_slot(f: &Function, inst: Value) -> Option<Slot> {
    let Op::Slot(slot, 0) = f[*f[inst].args.first()?].op else { return None };
    let size = f.as_int(*f[inst].args.last()?)? as u32;
    (matches!(f[inst].op, CLEAR | COPY) && size == f.slots[slot].size && size.is_multiple_of(4))
        .then_some(slot)
}

struct Proof<'a> {
    f: &'a Function,
    flow: &'a Flow,
    homes: &'a cranelift_entity::SecondaryMap<Value, Option<Block>>,
    clear: Point,
    slot: Slot,
    steps: u32,
    /// The parameters that the array is taken to be filled to.
    assumed: Vec<Value>,
    /// What is being proved, so that the search does not go in circles.
    goals: Vec<(Index, Point)>,
}

/// Where in memory a load or store is.
enum Element {
    At(Index),
    OtherObject,
    Unknown,
}

impl Proof<'_> {
    fn covers_all_reads(&mut self) -> bool {
        let f = self.f;
        let region = f[f[self.clear.0].insts[self.clear.1]].access.writes;
        let length = (None, i64::from(f.slots[self.slot].size / 4));
        let insts =
            |block: Block| f[block].insts.iter().enumerate().map(move |(at, &v)| ((block, at), v));
        let mut reads =
            f.blocks.keys().flat_map(insts).filter(|&(_, v)| f[v].access.reads.meets(region));
        reads.all(|(point, inst)| match self.element(inst) {
            Element::OtherObject => true,
            _ if !self.follows_clear(point) => false,
            Element::At((value, plus)) if self.is_filled((value, plus + 1), point) => true,
            _ => self.is_filled(length, point),
        })
    }

    fn follows_clear(&self, (block, position): Point) -> bool {
        let (home, clear) = self.clear;
        if block == home { position > clear } else { self.flow.dominates(home, block) }
    }

    fn element(&self, inst: Value) -> Element {
        let f = self.f;
        let (Op::Load(width) | Op::Store(width)) = f[inst].op else { return Element::Unknown };
        let mut sum = Linear::of(f, f[inst].args[0], &|_| true);
        let is_object = |&(term, factor): &(Value, i32)| {
            factor == 1 && matches!(f[term].op, Op::Slot(..) | Op::Address(..))
        };
        let Some(position) = sum.terms.iter().position(is_object) else { return Element::Unknown };
        let offset = match f[sum.terms.remove(position).0].op {
            Op::Slot(slot, offset) if slot == self.slot => offset.wrapping_add(sum.constant),
            _ => return Element::OtherObject,
        };
        match sum.terms[..] {
            _ if offset % 4 != 0 || width.size(f.moved_type(inst)) != 4 => Element::Unknown,
            [] => Element::At((None, (offset / 4).into())),
            [(value, 4)] => Element::At((Some(value), (offset / 4).into())),
            _ => Element::Unknown,
        }
    }

    /// A step upwards cannot wrap, since it is proved by stores inside the array. One downwards could.
    fn index(&self, value: Value) -> Index {
        match (self.f.as_int(value), self.f.split_offset(value)) {
            (Some(n), _) => (None, n.into()),
            (None, (base, plus @ 0..)) => (Some(base), plus.into()),
            _ => (Some(value), 0),
        }
    }

    fn is_filled(&mut self, index: Index, point: Point) -> bool {
        if matches!(index, (None, ..=0)) {
            return true;
        }
        if self.goals.len() == MAX_DEPTH || self.goals.contains(&(index, point)) {
            return false;
        }
        self.goals.push((index, point));
        let is_filled = matches!(index, (Some(value), ..=0) if self.is_filled_to_param(value))
            || self.follows_from_dominators(index, point);
        self.goals.pop();
        is_filled
    }

    fn is_filled_to_param(&mut self, param: Value) -> bool {
        let (f, before) = (self.f, self.assumed.len());
        let home = self.homes[param].filter(|&home| self.follows_clear((home, 0)));
        let Some(home) = home.filter(|_| f[param].op.is_param()) else { return false };
        if self.assumed.contains(&param) {
            return true;
        }
        self.assumed.push(param);
        let position = f[home].params.iter().position(|&other| other == param).unwrap_or_default();
        let holds = self.flow.preds(home).iter().all(|&pred| {
            let arg = self.index(pred.edge(f).args[position]);
            self.is_filled(arg, (pred.block, f[pred.block].insts.len()))
        });
        if !holds {
            self.assumed.truncate(before);
        }
        holds
    }

    /// Looks for a store or a branch that helps, from a point back to the clearing.
    fn follows_from_dominators(&mut self, index: Index, point: Point) -> bool {
        let (f, below) = (self.f, (index.0, index.1 - 1));
        let (mut block, mut end) = point;
        while self.follows_clear((block, end)) && self.steps < MAX_STEPS {
            let start = if block == self.clear.0 { self.clear.1 + 1 } else { 0 };
            self.steps += 1 + (end - start) as u32;
            for &inst in &f[block].insts[start..end] {
                let stores_below = matches!(f[inst].op, Op::Store(_))
                    && matches!(self.element(inst), Element::At(at) if at == below);
                if whole_slot(f, inst) == Some(self.slot)
                    || stores_below && self.is_filled(below, point)
                {
                    return true;
                }
            }
            if block == self.clear.0 {
                break;
            }
            if let &[pred] = self.flow.preds(block)
                && let Some(bound) = self.bound(index, pred)
                && self.is_filled(bound, point)
            {
                return true;
            }
            block = self.flow.idom(block);
            end = f[block].insts.len();
        }
        false
    }

    /// What an edge shows to be at least the index.
    fn bound(&self, (value, plus): Index, pred: Pred) -> Option<Index> {
        let term = &self.f[pred.block].term;
        let Exit::Branch(cond) = term.exit else { return None };
        let (a, b) = (term.args[0], term.args[1]);
        let (low, high, gap) = match if pred.index == 0 { cond } else { cond.negated() } {
            Cond::Lt => (a, b, 1),
            Cond::Le | Cond::Eq => (a, b, 0),
            Cond::Gt => (b, a, 1),
            Cond::Ge => (b, a, 0),
            _ => return None,
        };
        let low = self.f.as_int(low).map_or((Some(low), 0), |n| (None, n.into()));
        let spare = low.1 + gap - plus;
        match self.index(high) {
            _ if low.0 != value => None,
            (None, high) => Some((None, high - spare)),
            high => (spare >= 0).then_some(high),
        }
    }
}
