//! Rewrites a loop's test as `counter != end`.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::interval::{Interval, MAX, MIN, WRAP};
use hirc_ssa::analysis::ranges::Facts;
use hirc_ssa::edit::induction::{MAX_STRIDE, Test};
use hirc_ssa::edit::{Cursor, Nest};
use hirc_ssa::{BinOp, Cond, Function};

/// What is known of a loop's test on entry.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    test: Test,
    /// The counter's first value passes the test too, as it does behind a rotated loop's guard.
    guarded: bool,
    start: Interval,
    step: Interval,
    bound: Interval,
}

/// A loop whose test can be moved to a pointer: it is `!=`, or the counter rises through memory.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub test: Test,
    /// See [`Nest::walks_memory`].
    pub walks: bool,
    /// How far the counter may travel in all, and in one step.
    pub travel: u64,
    pub longest_step: u64,
}

impl Entry {
    pub fn of(facts: &Facts, test: Test) -> Entry {
        let guarded = facts.decide(test.cond, test.counter.start, test.bound) == Some(true);
        Entry {
            test,
            guarded,
            start: facts.range(test.counter.start),
            step: facts.range(test.counter.step),
            bound: facts.range(test.bound),
        }
    }

    /// Makes the test exact if it can be, and says what is known of it.
    pub fn settle(self, f: &mut Function, nest: &Nest, id: Loop) -> Option<Counted> {
        let walks = nest.walks_memory(f, id, self.test.counter);
        let rises = walks && self.guarded && self.test.rises() == Some(true) && self.step.low > 0;
        let inexact = rises.then_some((self.test, WRAP));
        let (test, travel) = self.make_exact(f, nest, id, walks).or(inexact)?;
        let [travel, longest_step] = [travel, self.step.high].map(i64::unsigned_abs);
        Some(Counted { test, walks, travel, longest_step })
    }

    /// Works out the exact value at which the counter stops, and tests for that. `i < n` becomes `i != n`
    /// when the step is 1, and `i <= n` becomes `i != n + 1`. Also gives how far the counter may travel.
    fn make_exact(
        self,
        f: &mut Function,
        nest: &Nest,
        id: Loop,
        walks: bool,
    ) -> Option<(Test, i64)> {
        let Test { counter, cond, bound, .. } = self.test;
        let step = f.as_int(counter.step).filter(|step| step.unsigned_abs() <= MAX_STRIDE)?;
        if cond == Cond::Ne {
            return Some((self.test, WRAP));
        }
        // A counter that moves away from the bound would never meet it.
        let rising = self.test.rises().filter(|&rising| rising == (step > 0))?;
        let (strict, size) = (self.test.is_strict(), step.abs());
        // Only a power of two lets the distance be rounded to whole steps without dividing.
        let rounds =
            size.count_ones() == 1 || [bound, counter.start].iter().all(|&v| f.as_int(v).is_some());
        if !rounds || !self.guarded && (size > 1 || !nest.loops[id].is_innermost()) {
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
            let whole_steps = match at.f.as_int(distance) {
                Some(n) => at.f.int((n as u32 - n as u32 % size as u32) as i32),
                None => at.binary_int(BinOp::And, distance, -size),
            };
            end =
                at.binary(if rising { BinOp::Add } else { BinOp::Sub }, counter.start, whole_steps);
        }
        // A counter that starts past the bound stops after one step.
        if !self.guarded {
            let second = at.binary(BinOp::Add, counter.start, counter.step);
            let goes_on = at.compare(cond, second, bound);
            end = at.select(goes_on, end, second);
        }
        let test = Test { cond: Cond::Ne, bound: end, ..self.test };
        test.rewrite(f, Cond::Ne, counter.next, end);

        // Read as unsigned, a negative start or bound is huge, so the intervals tell nothing.
        let all = self.start.join(self.bound);
        let may_wrap = !self.guarded && [MIN, 0, MAX].iter().any(|&end| self.start.contains(end));
        let travel = match cond.is_unsigned() && all.low < 0 || may_wrap {
            true => WRAP,
            false if rising => self.bound.high - self.start.low,
            false => self.start.high - self.bound.low,
        };
        Some((test, travel.max(0) + i64::from(size)))
    }
}
