//! Loop versioning: tests once, before a loop, that none of its index checks can fail, and if so runs a
//! copy without them.
//!
//! ```text
//! for (i = 0; i < n; i++)          if (n <= length) for (...) s += a[i];
//!     check i; s += a[i];    =>    else             for (...) { check i; s += a[i]; }
//! ```
//!
//! The loop with the checks stays for when the test fails, so an error still comes at its own iteration,
//! after the output before it. A short loop that runs while `i <= n` is copied in the same way, for when
//! `n` is the greatest integer: the other copy can then be counted.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::edit::induction::Test;
use hirc_ssa::edit::{Copier, Cursor, Nest, sweep};
use hirc_ssa::{BinOp, Block, Cond, Edge, Fault, Function, Op, Value};

use super::ranges;
use crate::context::Context;
use crate::tidy::{also, tidy};

/// A larger loop is not copied: its checks are a small share of its time.
const MAX_SIZE: u32 = 150;
/// The same, for a loop that gains only a cheaper test.
const SHORT: u32 = 24;
/// A check that runs less than once in this many rounds is not worth a test before the loop.
const RARE: f32 = 8.0;
/// Counters and steps below this cannot overflow when added.
const HALF_RANGE: i32 = 1 << 30;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    let Some(nest) = Nest::of(f) else { return false };
    let may_gain = |&id: &Loop| {
        let checks = || nest.insts(f, id).any(|(_, inst)| matches!(f[inst].op, Op::Check(..)));
        nest.loops[id].is_innermost()
            && !f[nest.loops[id].header].cold
            && (checks() || endless_bound(f, &nest, id).is_some())
    };
    let mut order: Vec<Loop> = nest.loops.ids().filter(may_gain).collect();
    if order.is_empty() {
        return false;
    }
    let frequencies = nest.frequencies(f);
    order.sort_by(|&a, &b| {
        frequencies[nest.loops[b].header].total_cmp(&frequencies[nest.loops[a].header])
    });
    let mut budget = context.budget(f, 100, 60);
    let mut copier = Copier::default();
    for id in order {
        let header = nest.loops[id].header;
        let mut guard =
            Guard { nest: &nest, id, test: nest.test(f, id), span: None, conditions: vec![] };
        let often = |&(block, _): &(Block, Value)| frequencies[block] >= frequencies[header] / RARE;
        let insts: Vec<(Block, Value)> = nest.insts(f, id).filter(often).collect();
        let mut at = Cursor::at_end(f, nest.entry(id).block);
        let covered: Vec<_> =
            insts.into_iter().filter(|&(_, inst)| guard.cover(&mut at, inst)).collect();
        let size = blocks_size(f, &nest.loops[id].blocks);
        if let Some((bound, n)) = endless_bound(f, &nest, id).filter(|_| guard.span.is_none()) {
            guard.conditions.push((Cond::Ne, bound, f.int(n)));
        }
        if guard.conditions.is_empty() || size > MAX_SIZE || !budget.spend(size) {
            continue;
        }
        let checked = copier.copy(f, &nest.loops[id].blocks);
        checked.iter().for_each(|&block| f[block].cold = true);
        for (block, check) in covered {
            f[block].insts.retain(|&inst| inst != check);
        }
        guard.emit(f, checked[0]);
    }
    if !copier.finish(f) {
        return sweep(f);
    }
    // Many of the new tests are decided by the loop's guard or by each other.
    tidy(f, context);
    also(ranges::NAME, ranges::run, f, context);
    true
}

/// A short loop's bound, and the value of it that a counter which steps by 1 can never pass.
fn endless_bound(f: &Function, nest: &Nest, id: Loop) -> Option<(Value, i32)> {
    let test = nest.test(f, id).filter(|test| f.as_int(test.bound).is_none())?;
    let last = match (test.cond, f.as_int(test.counter.step)?) {
        (Cond::Le, 1) => i32::MAX,
        (Cond::Ge, -1) => i32::MIN,
        _ => return None,
    };
    let pays = blocks_size(f, &nest.loops[id].blocks) <= SHORT
        && nest.insts(f, id).all(|(_, inst)| !matches!(f[inst].op, Op::Call(_)))
        && !nest.walks_memory(f, id, test.counter);
    pays.then_some((test.bound, last))
}

/// The conditions under which some of a loop's checks cannot fail.
struct Guard<'a> {
    nest: &'a Nest,
    id: Loop,
    test: Option<Test>,
    /// The least and the greatest value of the counter.
    span: Option<(Value, Value)>,
    conditions: Vec<(Cond, Value, Value)>,
}

impl Guard<'_> {
    /// Adds the conditions under which an instruction is a check that always passes, if there are any.
    fn cover(&mut self, at: &mut Cursor, check: Value) -> bool {
        let (Op::Check(cond, fault), None) = (at.f[check].op, at.f[check].ty) else { return false };
        let (index, length) = (at.f[check].args[0], at.f[check].args[1]);
        if !self.nest.is_invariant(self.id, length) {
            return false;
        }
        if self.nest.is_invariant(self.id, index) {
            self.conditions.push((cond, index, length));
            return true;
        }
        let counted = self.test.filter(|_| fault == Fault::Index && cond.is_unsigned());
        let follows =
            counted.and_then(|test| self.nest.follows(at.f, self.id, index, test.counter.param));
        let Some((factor @ (1 | -1), rest)) = follows else { return false };
        let Some((low, high)) = self.span(at) else { return false };
        let base = rest.emit(at, |_| 0);
        let (first, last) = match factor {
            1 => (at.binary(BinOp::Add, base, low), at.binary(BinOp::Add, base, high)),
            _ => (at.binary(BinOp::Sub, base, high), at.binary(BinOp::Sub, base, low)),
        };
        // The indices must not wrap between the first and the last.
        let short = at.f.as_int(low).is_some_and(|low| low >= 0)
            || factor == 1 && at.f.as_int(base).is_some_and(|base| (0..HALF_RANGE).contains(&base));
        let zero = at.f.int(0);
        self.conditions.push(if short {
            (Cond::Ge, first, zero)
        } else {
            (Cond::LeU, first, last)
        });
        self.conditions.push((cond, last, length));
        true
    }

    fn span(&mut self, at: &mut Cursor) -> Option<(Value, Value)> {
        if self.span.is_some() {
            return self.span;
        }
        let Test { counter, cond, bound, .. } = self.test?;
        let step = at.f.as_int(counter.step);
        let (cond, exact) = match (cond, step) {
            // A counter that rises from a natural number to a greater one is the same when signed.
            (Cond::LtU, Some(1)) => {
                self.conditions.push((Cond::Ge, counter.start, at.f.int(0)));
                (Cond::Lt, true)
            }
            (Cond::Ne | Cond::Lt, Some(1)) => (Cond::Lt, true),
            (Cond::Ne | Cond::Gt, Some(-1)) => (Cond::Gt, true),
            (Cond::Lt | Cond::Le, None | Some(1..HALF_RANGE)) => (cond, false),
            (Cond::Gt | Cond::Ge, Some(step)) if (-HALF_RANGE..0).contains(&step) => (cond, false),
            _ => return None,
        };
        let rising = matches!(cond, Cond::Lt | Cond::Le);
        self.conditions.push((cond, counter.start, bound));
        if !exact {
            let limit = at.f.int(if rising { HALF_RANGE } else { -HALF_RANGE });
            self.conditions.push((if rising { Cond::Lt } else { Cond::Gt }, bound, limit));
        }
        if step.is_none() {
            self.conditions.push((Cond::LtU, counter.step, at.f.int(HALF_RANGE)));
        }
        let inside = match cond {
            Cond::Lt => -1,
            Cond::Gt => 1,
            _ => 0,
        };
        let end = at.binary_int(BinOp::Add, bound, inside);
        self.span = Some(if rising { (counter.start, end) } else { (end, counter.start) });
        self.span
    }

    /// Puts the tests before the loop. Each leads to `checked` when it fails.
    fn emit(self, f: &mut Function, checked: Block) {
        let to_checked = Edge { to: checked, ..self.nest.entry(self.id).edge(f).clone() };
        // A test of the length often settles the others, so those come first.
        let mut conditions = self.conditions;
        conditions.sort_by_key(|&(_, _, limit)| {
            f.as_int(limit).is_some_and(|n| n.unsigned_abs() == HALF_RANGE as u32)
        });
        self.nest.guard(f, self.id, conditions, &to_checked);
    }
}
