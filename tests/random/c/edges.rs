//! Shapes at the edge of what a pass may assume. Each is a block of its own.

use super::Writer;
use super::data::{SCALARS, Type, WINDOW};

/// How many functions there are that fold an array by recursion.
const FOLDS: usize = 2;

impl Writer<'_> {
    pub(super) fn edge_case(&mut self) -> String {
        match self.dice.below(6) {
            0 => self.loop_that_may_wrap(),
            1 => self.word_from_bytes(),
            2 => self.rarely_used_pointer(),
            3 => self.signed_and_unsigned(),
            _ => self.repeated_call(),
        }
    }

    /// Recursive functions of an array. Some can become loops, and some cannot.
    pub(super) fn folds(&self) -> String {
        let fold = |index: usize| {
            let rest = format!("fold{index}(p + 1, n - 1)");
            let constant = self.dice.int().max(-1).to_string();
            let (whole, last) = match self.dice.below(5) {
                0 | 1 => (format!("*p {} {rest}", self.dice.word("+ - * & & | ^")), constant),
                2 | 3 => (format!("({rest} >> 1) - fold{index}(p, n / 4) + *p"), constant),
                // The callee reads its caller's frame after it has written its own.
                _ => (format!("fold{index}((int[]){{n * 3, *p}}, n - 1)"), "p[1]".to_owned()),
            };
            format!("int fold{index}(int *p, int n) {{ return n ? {whole} : {last}; }}\n")
        };
        (0..FOLDS).map(fold).collect()
    }

    /// The same call twice, with what it reads perhaps changed in between.
    fn repeated_call(&mut self) -> String {
        let (dice, at) = (self.dice, self.name("q"));
        self.budget.cost += self.budget.repeats * 2 * WINDOW as u32;
        let start = self.value(Type::Pointer(SCALARS[0]), false);
        let call = format!("sum += fold{}({at}, {at}_count);\n", dice.below(FOLDS));
        let between = match dice.one_in(2) {
            true => format!("{at}[{}] += {};\n", self.index(2), self.number()),
            false => self.statement(),
        };
        format!("int *{at} = {start}, {at}_count = {};\n{call}{between}{call}", self.count(3))
    }

    /// A counter that may step over a bound at the end of its type. A second count then ends the loop.
    fn loop_that_may_wrap(&mut self) -> String {
        let dice = self.dice;
        self.budget.cost += self.budget.repeats * 2 * WINDOW as u32;
        let (ty, end, sign, test) = dice.pick(&[
            ("int", "2147483647", "-", "<"),
            ("int", "(-2147483647 - 1)", "+", ">"),
            ("unsigned", "4294967295u", "-", "<"),
            ("unsigned", "0", "+", ">"),
        ]);
        let (start, bound) = (self.count(15), self.count(dice.pick(&[0, 1, 3])));
        let (equal, step) = (dice.pick(&["", "="]), dice.word("1 2 3 4"));
        format!(
            "{ty} i = {end} {sign} {start}, bound = {end} {sign} {bound};\nint left = 13 + zero;\n\
             for (; i {test}{equal} bound; i -= {sign}{step}) {{ sum = sum * 3 + i; if (!--left) break; }}\n"
        )
    }

    /// One value, tested as unsigned and then as signed, or the other way round.
    fn signed_and_unsigned(&mut self) -> String {
        let (dice, value) = (self.dice, self.name("v"));
        let (first, second) = dice.pick(&[("unsigned", "int"), ("int", "unsigned")]);
        let test = |ty: &str| {
            let other = dice.pick(&[dice.between(-1, 9).to_string(), self.count(7)]);
            format!("({ty}){value} {} {other}", dice.word("< <= > >="))
        };
        format!(
            "int {value} = {} - 4;\nif ({}) sum += {} ? {value} / 4 : 7;\n",
            self.number(),
            test(first),
            test(second)
        )
    }

    /// Four bytes put together, of which one may change half-way.
    fn word_from_bytes(&mut self) -> String {
        let (dice, at) = (self.dice, self.name("q"));
        let start = self.value(Type::Pointer(self.scalar()), false);
        let between = match dice.below(3) {
            0 => format!("{at}[{}] = {};\n", self.index(4), self.number()),
            1 => self.assignment(),
            _ => String::new(),
        };
        format!(
            "unsigned char *{at} = (unsigned char *){start} + {};\n\
             unsigned {at}_low = {at}[0] | {at}[1] << 8;\n{between}\
             sum += {at}_low | {at}[2] << 16 | (unsigned){at}[3] << 24;\n",
            dice.below(4)
        )
    }

    /// An address that is good only in the one iteration that uses it, and later wraps round.
    fn rarely_used_pointer(&mut self) -> String {
        let (dice, of, at) = (self.dice, self.scalar(), self.name("q"));
        self.budget.cost += self.budget.repeats * 2 * WINDOW as u32;
        let start = self.value(Type::Pointer(of), false);
        let stride = (1 << dice.between(27, 30)) / of.size;
        format!(
            "{} *{at} = {start};\nfor (int i = 0, count = {}; i < count; i++) {{\n\
             sum = sum * 3 + 1; if (i == zero) sum += {at}[i * {stride}];\n}}\n",
            of.name,
            self.count(dice.pick(&[7, 15, 31]))
        )
    }
}
