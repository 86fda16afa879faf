//! Value-range analysis: abstract interpretation over intervals, with widening.
//!
//! One round walks the dominator tree. It gives each instruction an interval from its operands', and
//! narrows values by the branches and checks passed on the way; what a subtree learns is undone on
//! leaving it. Block parameters only ever grow, so rounds repeat until none grows through a back edge.
//! A parameter that keeps growing is *widened*: first to the limit that the loop's test sets, then to
//! the end of the integers. An edge that cannot be taken passes nothing, so a variable that is changed
//! only where it has already been changed keeps its first value.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::interval::{Interval, MAX, MIN};
use super::orders::Orders;
use super::{Flow, Loops, Pred};
use crate::form::{BinOp, Block, Cond, Exit, Function, Op, Value, Width};

/// After this many rounds, nothing more is assumed about a parameter that still grows.
const LATE: u32 = 7;
/// After this many, nothing more is assumed about any loop.
const MAX_ROUNDS: u32 = 12;
/// A parameter that has grown more often than this is widened to the end of the integers. More patience
/// would find a few more bounds, at the cost of a round each.
const PATIENCE: u8 = 3;

/// A point at which [`visit`] shows what is known.
#[derive(Clone, Copy)]
pub enum Point {
    Before(Value),
    /// Just before the block's terminator.
    End(Block),
}

/// Calls `visitor` at every point of the function.
pub fn visit(f: &Function, flow: &Flow, mut visitor: impl FnMut(&Facts, Point)) {
    let mut facts = Facts {
        f,
        defined: f.value_map(),
        narrowed: f.value_map(),
        orders: FxHashMap::default(),
        zero_bits: FxHashMap::default(),
        undo: vec![],
        growth: f.value_map(),
        reached: f.block_map(),
        loops: None,
        zero: f.values.keys().find(|&value| f.as_int(value) == Some(0)),
        rounds: 0,
    };
    facts.reached[Block::ENTRY] = Reached::Variously;
    let heads = || flow.order.iter().filter(|&&block| flow.heads_cycle(block));

    facts.loops = heads().next().map(|_| Loops::of(f, flow));
    while heads().next().is_some() && facts.round(flow, &mut |_, _| {}) {
        facts.rounds += 1;
        if facts.rounds == MAX_ROUNDS {
            heads().for_each(|&block| facts.reached[block] = Reached::Variously);
            for &param in heads().flat_map(|&b| &f[b].params) {
                (facts.defined[param], facts.growth[param]) = (Interval::FULL, 1);
            }
        }
    }
    facts.round(flow, &mut visitor);
}

/// What to put back on leaving a subtree of the dominator tree.
enum Undo {
    Narrowed(Value, Interval),
    Orders((Value, Value), Orders),
    ZeroBits(Value, i32),
}

/// By which of the edges that may be taken a block is reached.
#[derive(Clone, Copy, Default, PartialEq)]
enum Reached {
    #[default]
    Never,
    Only(Pred),
    Variously,
}

/// What is known at one point.
pub struct Facts<'a> {
    f: &'a Function,
    /// The interval of each value where it is defined.
    defined: SecondaryMap<Value, Interval>,
    /// What the dominating branches and checks add to that.
    narrowed: SecondaryMap<Value, Interval>,
    /// For pairs of values, the lower-numbered first.
    orders: FxHashMap<(Value, Value), Orders>,
    zero_bits: FxHashMap<Value, i32>,
    undo: Vec<Undo>,
    /// How often each block parameter has been given a larger interval.
    growth: SecondaryMap<Value, u8>,
    reached: SecondaryMap<Block, Reached>,
    /// `None` if the function has no cycle.
    loops: Option<Rc<Loops>>,
    /// The constant 0, if the function has it.
    zero: Option<Value>,
    rounds: u32,
}

impl Facts<'_> {
    pub fn range(&self, value: Value) -> Interval {
        let known = |value: Value| self.defined[value].meet(self.narrowed[value]);
        match (self.f.as_int(value), self.f.as_binary_int(value, BinOp::Add)) {
            (Some(n), _) => Interval::point(n),
            // More may have been learnt of `x` since `x + c` was computed.
            (_, Some((x, c))) => {
                known(value).meet(Interval::apply(BinOp::Add, known(x), Interval::point(c)))
            }
            _ => known(value),
        }
    }

    /// The one value that a block's parameter can have, whatever has been tested since.
    pub fn constant(&self, param: Value) -> Option<i32> {
        self.defined[param].as_point()
    }

    /// The bits of a value that a branch has shown to be 0.
    pub fn zero_bits(&self, value: Value) -> i32 {
        self.zero_bits.get(&value).copied().unwrap_or(0)
    }

    /// Whether the condition holds, if that is known.
    pub fn decide(&self, cond: Cond, a: Value, b: Value) -> Option<bool> {
        if let Some(holds) = Interval::decide(cond, self.range(a), self.range(b)) {
            return Some(holds);
        }
        if a > b {
            return self.decide_by_order(cond.swapped(), b, a);
        }
        self.decide_by_order(cond, a, b)
    }

    fn decide_by_order(&self, cond: Cond, a: Value, b: Value) -> Option<bool> {
        let mut orders = if a == b { Orders::of(Cond::Eq) } else { *self.orders.get(&(a, b))? };
        // No unsigned number is below 0, so one that differs from it is above it.
        for (value, least) in [(a, Cond::LeU), (b, Cond::GeU)] {
            if self.f.as_int(value) == Some(0) {
                orders = orders.meet(Orders::of(least));
            }
        }
        if self.range(a).low >= 0 && self.range(b).low >= 0 {
            orders = orders.of_naturals();
        }
        orders.decide(cond)
    }

    /// Walks the function once. Returns whether a parameter grew too late for this round to see it.
    fn round(&mut self, flow: &Flow, visitor: &mut dyn FnMut(&Facts, Point)) -> bool {
        let f = self.f;
        // The blocks that dominate this one, each with how much there was to undo when it began.
        let mut scopes: Vec<(Block, usize)> = vec![];
        let mut grew = false;
        for &block in flow.dominator_order() {
            while let Some((_, mark)) = scopes.pop_if(|(open, _)| !flow.dominates(*open, block)) {
                self.forget_since(mark);
            }
            scopes.push((block, self.undo.len()));
            match (flow.preds(block), self.reached[block]) {
                (&[only], _) => self.take_edge(only.block, only.index),
                (_, Reached::Only(only)) if !flow.heads_cycle(block) => {
                    self.take_edge(only.block, only.index);
                }
                _ => {}
            }
            for &inst in &f[block].insts {
                visitor(self, Point::Before(inst));
                if let Op::Check(cond, _) = f[inst].op {
                    self.assume(cond, f[inst].args[0], f[inst].args[1]);
                }
                self.defined[inst] = match self.may_divide_by_zero(inst) {
                    true => Interval::FULL,
                    false => self.evaluate(inst, |arg| self.range(arg)),
                };
            }
            visitor(self, Point::End(block));
            if self.reached[block] == Reached::Never {
                continue;
            }
            let only = self.only_edge(block);
            for (index, edge) in f[block].term.edges.iter().enumerate() {
                // Were a loop not left in the first round, a row of loops would take a round for each.
                let leaves = |loops: &Loops| {
                    loops.innermost(block).is_some_and(|id| !loops.contains(id, edge.to))
                };
                if only.is_some_and(|only| only != index)
                    && !self.loops.as_deref().is_some_and(leaves)
                {
                    continue;
                }
                let (mark, back) = (self.undo.len(), flow.goes_back(block, edge.to));
                let (before, only) = (self.reached[edge.to], Reached::Only(Pred { block, index }));
                let is_alone = before == Reached::Never || before == only;
                self.reached[edge.to] = if is_alone { only } else { Reached::Variously };
                grew |= before == Reached::Never && back;
                if edge.args.is_empty() {
                    continue;
                }
                self.take_edge(block, index);
                for (&param, &arg) in f[edge.to].params.iter().zip(&edge.args) {
                    grew |= self.pass(arg, param, back) && back;
                }
                self.forget_since(mark);
            }
        }
        self.forget_since(0);
        grew
    }

    /// The edge that a block's branch must take, if that is known.
    pub fn only_edge(&self, block: Block) -> Option<usize> {
        let term = &self.f[block].term;
        let Exit::Branch(cond) = term.exit else { return None };
        self.decide(cond, term.args[0], term.args[1]).map(|holds| usize::from(!holds))
    }

    /// Lets a parameter take an argument's values. Returns whether it grew.
    fn pass(&mut self, arg: Value, param: Value, back: bool) -> bool {
        let (old, passed) = (self.defined[param], self.range(arg));
        if self.growth[param] == 0 {
            (self.defined[param], self.growth[param]) = (passed, 1);
            return true;
        }
        if passed.within(old) {
            return false;
        }
        let mut new = old.join(passed);
        if back && self.rounds >= LATE {
            new = Interval::FULL;
        } else if back {
            self.growth[param] += 1;
            new = self.widen(old, new, arg, self.growth[param] <= PATIENCE);
        }
        self.defined[param] = new;
        true
    }

    /// Moves the ends of `new` that have grown further out, so that a counter does not take a round for
    /// each of its values.
    fn widen(&self, old: Interval, mut new: Interval, arg: Value, is_patient: bool) -> Interval {
        let limit = match self.f.as_int(arg) {
            _ if !is_patient => Interval::FULL,
            // A constant will not grow again.
            Some(_) => new,
            // The loop's test has narrowed the argument, and so tells how far it can go.
            None => self.narrowed[arg].meet(self.at_most(arg)),
        };
        if new.low < old.low {
            // Most counters that go down stop at 0, and to know that saves a check.
            let floor = if new.low >= 0 && is_patient { 0 } else { MIN };
            new.low = limit.low.max(floor).min(new.low);
        }
        if new.high > old.high {
            new.high = limit.high.max(new.high);
        }
        new
    }

    /// The interval that a value keeps to whatever its operands are, as a masked one does.
    fn at_most(&self, value: Value) -> Interval {
        self.evaluate(value, |arg| self.f.as_int(arg).map_or(Interval::FULL, Interval::point))
    }

    /// A division that has left its loop runs even if the divisor is 0, and then gives any value. A branch
    /// on that may follow it out, and must show nothing about what it is compared with.
    fn may_divide_by_zero(&self, inst: Value) -> bool {
        let (Op::Binary(op), &[_, divisor]) = (self.f[inst].op, &self.f[inst].args[..]) else {
            return false;
        };
        op.divides()
            && self.range(divisor).contains(0)
            && self.zero.is_none_or(|zero| self.decide(Cond::Ne, divisor, zero) != Some(true))
    }

    /// The interval of an instruction's result, given those of its operands.
    fn evaluate(&self, inst: Value, range: impl Fn(Value) -> Interval) -> Interval {
        let range = |index: usize| range(self.f[inst].args[index]);
        match self.f[inst].op {
            Op::Binary(op) => Interval::apply(op, range(0), range(1)),
            Op::Compare(cond) if let Some(holds) = Interval::decide(cond, range(0), range(1)) => {
                Interval::point(holds.into())
            }
            Op::Compare(_) | Op::FloatCompare(_) => Interval::new(0, 1),
            Op::Select => range(1).join(range(2)),
            Op::Load(Width::Byte) => Interval::new(i8::MIN.into(), i8::MAX.into()),
            Op::Load(Width::ByteU) => Interval::new(0, u8::MAX.into()),
            Op::Load(Width::Half) => Interval::new(i16::MIN.into(), i16::MAX.into()),
            Op::Load(Width::HalfU) => Interval::new(0, u16::MAX.into()),
            // The array's words must fit in memory.
            Op::Length => Interval::new(0, MAX / 4),
            _ => Interval::FULL,
        }
    }

    /// Learns from a branch that it went this way. Its first edge is taken when its condition holds.
    fn take_edge(&mut self, from: Block, index: usize) {
        let term = &self.f[from].term;
        if let Exit::Branch(cond) = term.exit {
            self.assume(if index == 0 { cond } else { cond.negated() }, term.args[0], term.args[1]);
        }
    }

    /// Learns that `a cond b` holds.
    fn assume(&mut self, cond: Cond, a: Value, b: Value) {
        let (of_a, of_b) = (self.range(a), self.range(b));
        self.narrow(a, of_a.implied(cond, of_b));
        self.narrow(b, of_b.implied(cond.swapped(), of_a));

        let (pair, cond) = if a < b { ((a, b), cond) } else { ((b, a), cond.swapped()) };
        let orders = self.orders.entry(pair).or_insert(Orders::ANY);
        self.undo.push(Undo::Orders(pair, *orders));
        *orders = orders.meet(Orders::of(cond));

        // `x & mask == 0` shows that those bits of `x` are 0.
        if let (Cond::Eq, Some(0)) = (cond, self.f.as_int(b))
            && let Some((masked, mask)) = self.f.as_binary_int(a, BinOp::And)
        {
            let bits = self.zero_bits.entry(masked).or_insert(0);
            self.undo.push(Undo::ZeroBits(masked, *bits));
            *bits |= mask;
        }
    }

    fn narrow(&mut self, value: Value, to: Interval) {
        if self.f[value].op.is_leaf() || self.narrowed[value].within(to) {
            return;
        }
        self.undo.push(Undo::Narrowed(value, self.narrowed[value]));
        self.narrowed[value] = self.narrowed[value].meet(to);
        // What is known of `x + c` tells about `x`, unless taking `c` away wraps.
        if let Some((x, c)) = self.f.as_binary_int(value, BinOp::Add) {
            let known = self.range(value);
            let shifted = Interval::new(known.low - i64::from(c), known.high - i64::from(c));
            self.undo.push(Undo::Narrowed(x, self.narrowed[x]));
            self.narrowed[x] = self.narrowed[x].meet(shifted);
        }
    }

    fn forget_since(&mut self, mark: usize) {
        for undo in self.undo.drain(mark..).rev() {
            match undo {
                Undo::Narrowed(value, old) => self.narrowed[value] = old,
                Undo::Orders(pair, Orders::ANY) => drop(self.orders.remove(&pair)),
                Undo::Orders(pair, old) => drop(self.orders.insert(pair, old)),
                Undo::ZeroBits(value, old) => drop(self.zero_bits.insert(value, old)),
            }
        }
    }
}
