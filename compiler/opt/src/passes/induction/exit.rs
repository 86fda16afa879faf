//! Rewrites a loop's test as `counter != end`.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::interval::{Interval, MAX, MIN, WRAP};
use hirc_ssa::analysis::ranges::Facts;
use hirc_ssa::edit::induction::{MAX_STRIDE, Test};
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Exit, Function};

/// What is known of a loop's test on entry.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    test: Test,
    /// The counter's first value passes the test too, as it does behind a rotated loop's guard.
    guarded: bool,
    start: Interval,
    bound: Interval,
}

/// A loop whose test is `!=`.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub test: Test,
    /// How far the counter may travel; `None` if the loop would run off the end of memory before any
    /// address that follows the counter could wrap.
    pub travel: Option<u64>,
}

impl Entry {
    pub fn of(facts: &Facts, test: Test) -> Entry {
        let guarded = facts.decide(test.cond, test.counter.start, test.bound) == Some(true);
        Entry {
            test,
            guarded,
            start: facts.range(test.counter.start),
            bound: facts.range(test.bound),
        }
    }

    /// Works out the exact value at which the counter stops, and tests for that. `i < n` becomes `i != n`
    /// when the step is 1, and `i <= n` becomes `i != n + 1`.
    pub fn make_exact(self, f: &mut Function, nest: &Nest, id: Loop) -> Option<Counted> {
        let Test { counter, cond, bound, exit } = self.test;
        let step = f.as_int(counter.step).filter(|step| step.unsigned_abs() <= MAX_STRIDE)?;
        let walks = nest.walks_memory(f, id, &self.test);
        if cond == Cond::Ne {
            return Some(Counted { test: self.test, travel: (!walks).then_some(WRAP as u64) });
        }
        let rising = matches!(cond, Cond::Lt | Cond::Le | Cond::LtU | Cond::LeU);
        let strict = matches!(cond, Cond::Lt | Cond::Gt | Cond::LtU | Cond::GtU);
        let size = step.abs();
        // A counter that starts past the bound, or moves away from it, would never meet it. And only a
        // power of two lets the distance be rounded to whole steps without dividing.
        if cond == Cond::Eq || !self.guarded || rising != (step > 0) || size.count_ones() != 1 {
            return None;
        }
        // The counter ends at most this far past the bound, and must not wrap on the way.
        let beyond = size - i32::from(strict);
        let floor = if cond.is_unsigned() { 0 } else { MIN };
        let room = match rising {
            true => Interval { low: floor, high: MAX - i64::from(beyond) },
            false => Interval { low: floor + i64::from(beyond), high: MAX },
        };
        if beyond > 0 && !walks && !self.bound.within(room) {
            return None;
        }
        let mut at = Cursor::at_end(f, nest.entry(id).block);
        let mut end = at.binary_int(BinOp::Add, bound, beyond * step.signum());
        // With a longer step, the end must be a whole number of steps from the start.
        if size > 1 {
            let (from, to) = if rising { (counter.start, end) } else { (end, counter.start) };
            let distance = at.binary(BinOp::Sub, to, from);
            let whole_steps = at.binary_int(BinOp::And, distance, -size);
            end =
                at.binary(if rising { BinOp::Add } else { BinOp::Sub }, counter.start, whole_steps);
        }
        let test = Test { cond: Cond::Ne, bound: end, ..self.test };
        let term = &mut f[exit.block].term;
        // A branch's first edge is taken when its condition holds.
        term.exit = Exit::Branch(if exit.index == 1 { Cond::Ne } else { Cond::Eq });
        term.args = [counter.next, end].into();

        // Read as unsigned, a negative start or bound is huge, so the intervals tell nothing.
        let all = self.start.join(self.bound);
        let travel = match cond.is_unsigned() && all.low < 0 {
            true => WRAP,
            false if rising => self.bound.high - self.start.low,
            false => self.start.high - self.bound.low,
        };
        Some(Counted {
            test,
            travel: (!walks).then_some((travel + i64::from(size)).unsigned_abs()),
        })
    }
}
