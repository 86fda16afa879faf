//! What the generators decide alike: how risky and how long a program is, and the shapes of its
//! counted loops and of the indices in them.

use crate::dice::Dice;

/// No array is shorter than this power of two.
pub const LENGTH: i32 = 16;

/// The character of one program.
pub struct Plan {
    pub dice: Dice,
    /// One in so many operations that could raise an exception goes unguarded. 0 is none.
    risk: usize,
}

impl Plan {
    pub fn new(seed: u64) -> Plan {
        let dice = Dice::new(seed);
        Plan { risk: dice.pick(&[0, 0, 0, 200, 50, 12]), dice }
    }

    pub fn dares(&self) -> bool {
        self.risk != 0 && self.dice.one_in(self.risk)
    }

    pub fn array_length(&self) -> i32 {
        LENGTH + self.dice.pick(&[0, 0, 0, 1, 2, 7])
    }

    /// An index `scale * counter + offset` that stays in every array, or if `daring` may just not.
    pub fn affine_index<'a>(&self, counters: &'a [Counter], daring: bool) -> Option<Index<'a>> {
        let counter = counters.iter().rev().find(|_| !self.dice.one_in(4))?;
        let scale = self.dice.pick(&[1, 1, 1, 1, -1, 2]);
        let ends = [counter.least * scale, counter.most * scale];
        let (least, most) = (-ends[0].min(ends[1]), LENGTH - 1 - ends[0].max(ends[1]));
        if least > most {
            return None;
        }
        let offset = if daring {
            self.dice.pick(&[least - 1, most + 1, most + 2])
        } else {
            self.dice.pick(&[least, most, 0.clamp(least, most), 1.clamp(least, most)])
        };
        let offset = offset.wrapping_sub(counter.bias.wrapping_mul(scale));
        Some(Index { counter: &counter.name, scale, offset })
    }

    pub fn counted_loop(&self, name: String, outer: &[Counter]) -> Loop {
        let dice = &self.dice;
        let limit = |constant: i32| match outer.last() {
            Some(counter) if counter.bias == 0 && dice.one_in(4) => Limit {
                value: Value::Counter(counter.name.clone()),
                least: counter.least,
                most: counter.most,
            },
            _ if dice.one_in(3) => {
                let mask = dice.pick(&[1, 3, 7, 15]);
                let least = (constant - mask).max(0);
                Limit { value: Value::Masked { mask, plus: least }, least, most: least + mask }
            }
            _ => Limit { value: Value::Constant(constant), least: constant, most: constant },
        };
        let low = limit(dice.pick(&[0, 0, 0, 1, 2, 5]));
        let high = limit(dice.pick(&[LENGTH, LENGTH, LENGTH - 1, LENGTH - 1, 12, 8, 7, 4, 3]));
        let step = dice.pick(&[1, 1, 1, 1, 1, -1, -1, 2, 3, -2]);
        let must_meet = i32::abs(step) == 1 && low.most < high.least;
        let test = dice.pick(&[Test::Before, Test::Before, Test::Through, Test::Unequal]);
        let test = if test == Test::Unequal && !must_meet { Test::Before } else { test };
        let bias = match dice.below(16) {
            0 if test == Test::Unequal => i32::MAX - 5,
            1 => dice.pick(&[i32::MAX - LENGTH - 4, i32::MIN + 4, -8, 32760]),
            _ => 0,
        };

        let tests_last = dice.one_in(5);
        let short = i32::from(test != Test::Through && !tests_last);
        let (least, most) = if step > 0 {
            (low.least, if tests_last { high.most.max(low.most) } else { high.most - short })
        } else {
            (if tests_last { low.least.min(high.least) } else { low.least + short }, high.most)
        };
        let (start, end) = if step > 0 { (low, high) } else { (high, low) };
        let counter = Counter { name, least, most: most.max(least), bias };
        Loop { counter, start: start.value, end: end.value, step, test, tests_last }
    }
}

/// A loop's variable. Inside the body it is `bias` plus something from `least` to `most`.
#[derive(Clone)]
pub struct Counter {
    pub name: String,
    least: i32,
    most: i32,
    /// Usually 0. Otherwise it puts the loop near the end of the range of `int`.
    pub bias: i32,
}

pub struct Index<'a> {
    pub counter: &'a str,
    pub scale: i32,
    pub offset: i32,
}

struct Limit {
    value: Value,
    least: i32,
    most: i32,
}

/// Where a loop starts or ends, before the counter's bias is added.
pub enum Value {
    Constant(i32),
    /// `(anything & mask) + plus`
    Masked {
        mask: i32,
        plus: i32,
    },
    Counter(String),
}

/// When a loop goes on: `<`, `<=` or `!=`, for one that counts up.
#[derive(Clone, Copy, PartialEq)]
pub enum Test {
    Before,
    Through,
    Unequal,
}

pub struct Loop {
    pub counter: Counter,
    pub start: Value,
    pub end: Value,
    pub step: i32,
    pub test: Test,
    pub tests_last: bool,
}

impl Loop {
    pub fn trips(&self) -> u32 {
        ((self.counter.most - self.counter.least) / self.step.abs() + 1) as u32
    }
}

/// Keeps one function small, and its run short.
pub struct Budget {
    /// Statements that may still be written.
    statements: u32,
    /// How often the statement being written may run in one call.
    pub repeats: u32,
    /// Statements that one call may run, those of its callees included.
    pub cost: u32,
    /// Recursive calls that may still be written.
    recursions: u32,
}

/// How deep recursion goes.
pub const DEPTH: i32 = 3;

impl Budget {
    pub fn new(dice: &Dice) -> Budget {
        let recursions = dice.pick(&[0, 0, 1, 2]);
        Budget { statements: dice.pick(&[1, 3, 8, 20, 40]), repeats: 1, cost: 1, recursions }
    }

    pub fn tiny(dice: &Dice) -> Budget {
        Budget { statements: dice.pick(&[1, 1, 4]), repeats: 1, cost: 1, recursions: 0 }
    }

    pub fn for_main(dice: &Dice) -> Budget {
        Budget { statements: dice.pick(&[10, 25, 60]), repeats: 1, cost: 1, recursions: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.statements == 0
    }

    pub fn spend_statement(&mut self) {
        self.statements = self.statements.saturating_sub(1);
        self.cost += self.repeats;
    }

    pub fn allows_loop(&self) -> bool {
        !self.is_spent() && self.repeats <= 40
    }

    pub fn spend_call(&mut self, cost: u32) -> bool {
        let total = self.repeats.saturating_mul(cost);
        self.cost += if total < 4000 { total } else { 0 };
        total < 4000
    }

    pub fn spend_recursion(&mut self) -> bool {
        let allowed = self.recursions > 0 && self.repeats == 1;
        if allowed {
            self.recursions -= 1;
            self.cost *= 4;
        }
        allowed
    }
}
