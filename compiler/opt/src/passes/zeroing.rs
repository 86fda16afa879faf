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

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{Flow, Pred};
use hirc_ssa::edit::linear::Linear;
use hirc_ssa::{BinOp, Block, Callee, Cond, Exit, Function, Op, Routine, Slot, Value};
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
    homes: &'a SecondaryMap<Value, Option<Block>>,
    clear: Point,
    slot: Slot,
    steps: u32,
    /// The parameters that the array is taken to be filled to, each plus 0 or 1.
    assumed: Vec<(Value, i64)>,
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
            // The object may be only part of an index, as in `p[other - q]`.
            _ if sum.terms.iter().any(|&(_, factor)| factor == 1) => return Element::Unknown,
            _ => return Element::OtherObject,
        };
        match sum.terms[..] {
            _ if offset % 4 != 0 || width.size(f.moved_type(inst)) != 4 => Element::Unknown,
            [] => Element::At((None, (offset / 4).into())),
            [(value, 4)] => Element::At((Some(value), (offset / 4).into())),
            _ => Element::Unknown,
        }
    }

    fn index(&self, value: Value) -> Index {
        self.f.as_int(value).map_or((Some(value), 0), |n| (None, n.into()))
    }

    /// The same index, if its value is itself another plus a constant. A step upwards cannot wrap, since it
    /// is proved by stores inside the array. One downwards could.
    fn opened(&self, (value, plus): Index, block: Block) -> Option<Index> {
        let (base, step) = self.f.as_binary_int(value?, BinOp::Add)?;
        (step >= 0 || self.is_natural(base, block)).then_some((Some(base), plus + i64::from(step)))
    }

    /// Whether a value that the array is filled to is plainly not negative in a block.
    fn is_natural(&self, value: Value, block: Block) -> bool {
        let f = self.f;
        let counts_up =
            |arg: Value| f.as_int(arg).is_some_and(|n| n >= 0) || f.split_offset(arg) == (value, 1);
        let above = |&block: &Block| (block != Block::ENTRY).then(|| self.flow.idom(block));
        let dominators = std::iter::successors(Some(block), above).take(MAX_DEPTH);
        let mut orders = dominators.filter_map(|block| self.order(self.way_in(block)?));
        self.arguments(value).is_some_and(|all| all.iter().all(|&(_, arg)| counts_up(arg)))
            || orders.any(|(low, high, gap)| {
                high == value && f.as_int(low).is_some_and(|low| i64::from(low) + gap >= 0)
            })
    }

    /// What each edge passes for a parameter of a block after the clearing.
    fn arguments(&self, param: Value) -> Option<Vec<(Pred, Value)>> {
        let home = self.homes[param].filter(|&home| self.follows_clear((home, 0)))?;
        let position = self.f[home].params.iter().position(|&other| other == param)?;
        Some(
            self.flow
                .preds(home)
                .iter()
                .map(|&pred| (pred, pred.edge(self.f).args[position]))
                .collect(),
        )
    }

    /// The edge that every path to a block has taken, if there is one.
    fn way_in(&self, block: Block) -> Option<Pred> {
        let mut preds = self.flow.preds(block).iter().take(3);
        match (preds.next(), preds.next(), preds.next()) {
            (Some(&only), None, _) => Some(only),
            (Some(&entry), Some(back), None) if self.flow.dominates(block, back.block) => {
                Some(entry)
            }
            _ => None,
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
        let is_filled = matches!(index, (Some(value), plus @ ..=1) if self.holds_of_param(value, plus.max(0)))
            || self.follows_from_dominators(index, point)
            || self.opened(index, point.0).is_some_and(|index| self.is_filled(index, point));
        self.goals.pop();
        is_filled
    }

    fn holds_of_param(&mut self, param: Value, plus: i64) -> bool {
        if self.assumed.iter().any(|&(other, more)| other == param && more >= plus) {
            return true;
        }
        let Some(arguments) = self.arguments(param).filter(|_| self.steps < MAX_STEPS) else {
            return false;
        };
        let before = self.assumed.len();
        self.steps += arguments.len() as u32;
        self.assumed.push((param, plus));
        let holds = arguments.into_iter().all(|(pred, arg)| {
            let (value, offset) = self.index(arg);
            let (index, end) =
                ((value, offset + plus), (pred.block, self.f[pred.block].insts.len()));
            self.bound(index, pred).is_some_and(|bound| self.is_filled(bound, end))
                || self.is_filled(index, end)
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
            if let Some(pred) = self.way_in(block)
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

    /// `(low, high, gap)`, where an edge shows that `low + gap <= high`.
    fn order(&self, pred: Pred) -> Option<(Value, Value, i64)> {
        let term = &self.f[pred.block].term;
        let Exit::Branch(cond) = term.exit else { return None };
        let (a, b) = (term.args[0], term.args[1]);
        match if pred.index == 0 { cond } else { cond.negated() } {
            Cond::Lt => Some((a, b, 1)),
            Cond::Le | Cond::Eq => Some((a, b, 0)),
            Cond::Gt => Some((b, a, 1)),
            Cond::Ge => Some((b, a, 0)),
            _ => None,
        }
    }

    /// What an edge shows to be at least the index.
    fn bound(&self, (value, plus): Index, pred: Pred) -> Option<Index> {
        let (low, high, gap) = self.order(pred)?;
        let low = self.index(low);
        let spare = (low.0 == value).then_some(low.1 + gap - plus)?;
        match self.index(high) {
            (None, high) => Some((None, high - spare)),
            high => (spare >= 0).then_some(high),
        }
    }
}
