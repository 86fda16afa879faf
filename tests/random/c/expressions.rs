//! Expressions of integer type. None has an effect, or an undefined result.

use super::Writer;
use super::data::{SCALARS, Type};
use crate::reduce::expression;

impl Writer<'_> {
    pub(super) fn literal(&self) -> String {
        let value = self.dice.int();
        match self.dice.below(12) {
            0 => format!("{}u", value as u32),
            1 if self.scalars.iter().any(|scalar| scalar.size == 8) => {
                let wide = i64::from(value) << self.dice.pick(&[0, 16, 32]);
                format!("(long long){:#x}ull", wide ^ i64::from(self.dice.int()))
            }
            _ if value == i32::MIN => "(-2147483647 - 1)".to_owned(),
            _ if value < 0 => format!("({value})"),
            _ => value.to_string(),
        }
    }

    pub(super) fn leaf(&self) -> String {
        match self.dice.below(8) {
            0 => self.literal(),
            1 | 2 if !self.counters.is_empty() => self.dice.pick(&self.counters).name,
            _ => self.number_place(),
        }
    }

    pub(super) fn number(&self) -> String {
        self.tree(self.dice.pick(&[0, 1, 1, 2, 2, 3]))
    }

    fn tree(&self, depth: u32) -> String {
        let dice = self.dice;
        if depth == 0 {
            return expression(&self.leaf());
        }
        let part = || self.tree(dice.between(0, depth as i32 - 1) as u32);
        let a = self.tree(depth - 1);
        expression(&match dice.below(20) {
            0..5 => format!("({a} {} {})", dice.word("+ + - - * & | ^"), part()),
            5..8 => format!("({a} {} {})", dice.word("+ - * & & | ^"), self.literal()),
            8 | 9 => format!("({a} {} {})", dice.word("<< >> >>"), dice.word("1 1 2 7 8 16 24 31")),
            10 => format!("({a} {} ({} & 31))", dice.word("<< >>"), part()),
            11 => {
                let ty = dice.pick(&["long long", "unsigned long long"]);
                let count = match dice.one_in(2) {
                    true => dice.word("1 31 32 33 63").to_owned(),
                    false => format!("({} & 63)", part()),
                };
                format!("(({ty}){a} {} {count})", dice.word("<< >>"))
            }
            12 | 13 => {
                format!("({a} {} {})", dice.word("/ %"), dice.word("2 2 2 3 4 7 10 16 256 -2 -5"))
            }
            14 if self.plan.dares() => {
                format!("((int){a} {} (int)({} & 7))", dice.word("/ %"), part())
            }
            14 => format!("((int){a} {} (int)(({} & 1023) + 1))", dice.word("/ %"), part()),
            15 | 16 => format!("(({}){a})", dice.pick(&SCALARS).name),
            17 => format!("({}{a})", dice.word("- ~ ! !! (_Bool)")),
            18 => format!("({} ? {a} : {})", self.test(depth - 1), part()),
            _ => self.test(depth - 1),
        })
    }

    pub(super) fn condition(&self) -> String {
        self.test(self.dice.pick(&[0, 0, 1, 2]))
    }

    fn test(&self, depth: u32) -> String {
        let dice = self.dice;
        let (a, compare) = (self.tree(depth.min(1)), dice.word("< <= > >= == !="));
        expression(&match dice.below(12) {
            0 | 1 if depth > 0 => {
                let (first, second) = (self.test(depth - 1), self.test(depth - 1));
                format!("({first} {} {second})", dice.word("&& || & | ^"))
            }
            2 | 3 => {
                let (low, width) = (dice.int().clamp(-70_000, 70_000), dice.between(-1, 40));
                let (above, both, below) = dice.pick(&[
                    (">=", "&&", "<="),
                    (">", "&", "<"),
                    ("<", "||", ">"),
                    ("==", "|", "=="),
                ]);
                format!("(({a} {above} {low}) {both} ({a} {below} {}))", low + width)
            }
            4 => {
                format!("(({a} & {}) {compare} {})", dice.word("1 3 128 255"), dice.word("0 0 1 3"))
            }
            5 => format!("({a} % 2 {compare} {})", dice.word("0 1 -1")),
            6 if depth > 0 => {
                let record = Type::RecordPointer(dice.below(self.records.len()));
                format!("({} == {})", self.value(record, false), self.value(record, false))
            }
            7 | 8 => format!("({a} {compare} {})", self.literal()),
            _ => format!("({a} {compare} {})", self.tree(0)),
        })
    }
}
