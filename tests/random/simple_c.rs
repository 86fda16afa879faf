//! Random programs in Simple C that end, with the arrays, operators and loops of the benchmarks.
//!
//! Both engines run the same HIR, so the order in which operands are evaluated does not matter.

use crate::dice::Dice;
use crate::plan::{Budget, Counter, DEPTH, LENGTH, Loop, Plan, Test, Value};
use crate::reduce::{END, SEALED, expression, statement};

#[derive(Clone)]
struct Array {
    name: String,
    is_grid: bool,
    /// Its length is declared, so a wrong index is an exception and not undefined.
    is_checked: bool,
}

/// Before these parameters every function has `depth`, the depth of recursion that is left.
struct Function {
    numbers: usize,
    arrays: usize,
    returns: bool,
    cost: u32,
}

struct Writer<'a> {
    plan: &'a Plan,
    dice: &'a Dice,
    /// Those written so far, and last the one being written unless that is `main`.
    functions: Vec<Function>,
    in_main: bool,
    budget: Budget,
    numbers: Vec<String>,
    arrays: Vec<Array>,
    counters: Vec<Counter>,
    loops: usize,
    names: usize,
}

pub fn generate(seed: u64) -> String {
    let plan = Plan::new(seed);
    let dice = &plan.dice;
    let mut writer = Writer {
        plan: &plan,
        dice,
        functions: vec![],
        in_main: false,
        budget: Budget::new(dice),
        numbers: vec![],
        arrays: vec![],
        counters: vec![],
        loops: 0,
        names: 0,
    };
    let mut text = String::new();
    for _ in 0..dice.between(1, 5) {
        text += &writer.declare_number(&literal(dice.int()));
    }
    for index in 0..dice.between(1, 3) {
        text += &writer.declare_array(index == 1, dice.pick(&["", "", " = {3, -1, 4}"]));
    }
    for _ in 0..dice.pick(&[0, 1, 2, 3, 6]) {
        text += &format!("{SEALED}{}{END}", writer.scoped(Writer::function));
    }
    text + &writer.main()
}

impl Writer<'_> {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (numbers, arrays) = (self.numbers.len(), self.arrays.len());
        let text = write(self);
        self.numbers.truncate(numbers);
        self.arrays.truncate(arrays);
        text
    }

    fn declare_number(&mut self, value: &str) -> String {
        let name = self.name("v");
        self.numbers.push(name.clone());
        statement(&format!("int {name} = {value};\n"))
    }

    fn declare_array(&mut self, is_grid: bool, initialiser: &str) -> String {
        let name = self.name("a");
        let rank = (0..=usize::from(is_grid)).map(|_| format!("[{}]", self.plan.array_length()));
        let text = format!("int {name}{}{initialiser};\n", rank.collect::<String>());
        self.arrays.push(Array { name, is_grid, is_checked: true });
        statement(&text)
    }

    fn function(&mut self) -> String {
        let (numbers, arrays) =
            (self.dice.pick(&[0, 1, 1, 2, 3, 7]), self.dice.pick(&[0, 0, 1, 2]));
        let returns = !self.dice.one_in(4);
        let mut text =
            format!("{} f{}(int depth", if returns { "int" } else { "void" }, self.functions.len());
        for index in 0..numbers + arrays {
            let name = self.name("p");
            text += &format!(", int {name}{}", if index < numbers { "" } else { "[]" });
            if index < numbers {
                self.numbers.push(name);
            } else {
                self.arrays.push(Array { name, is_grid: false, is_checked: false });
            }
        }
        self.functions.push(Function { numbers, arrays, returns, cost: 0 });
        self.budget = Budget::new(self.dice);
        text += &format!(") {{\n{}", self.body());
        let all = self.numbers.iter().map(|name| expression(name)).collect::<Vec<_>>().join(" + ");
        text += &statement(&format!("{} ^= {all};\n", self.numbers[0]));
        if !self.plan.dares() {
            text += &statement(&self.leave());
        }
        self.functions.last_mut().unwrap().cost = self.budget.cost;
        text + "}\n"
    }

    fn main(&mut self) -> String {
        self.in_main = true;
        self.budget = Budget::for_main(self.dice);
        let mut text = format!("int main() {{\nint depth = {DEPTH};\n");
        for _ in 0..self.dice.between(1, 4) {
            text += &self.declare_number("0");
            text += &statement(&format!("cin >> {};\n", self.numbers.last().unwrap()));
        }
        text += &self.body();
        for name in &self.numbers {
            text += &statement(&format!("cout << {name} << \" \";\n"));
        }
        for Array { name, is_grid, .. } in &self.arrays {
            let element =
                if *is_grid { format!("[i / {LENGTH}][i % {LENGTH}]") } else { "[i]".into() };
            let count = if *is_grid { LENGTH * LENGTH } else { LENGTH };
            let sum = format!("for (int i = 0; i < {count}; i++) s = s * 31 + {name}{element};");
            text += &statement(&format!("{{ int s = 0; {sum} cout << s << endl; }}\n"));
        }
        text + &self.leave() + "}\n"
    }

    fn body(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.dice.pick(&[0, 2, 5, 25]) {
            let value = self.expression(1);
            text += &self.declare_number(&value);
        }
        while !self.budget.is_spent() {
            text += &self.statement();
        }
        text
    }

    fn leave(&mut self) -> String {
        if !self.in_main && self.functions.last().is_some_and(|function| !function.returns) {
            return "return;\n".to_owned();
        }
        match self.dice.one_in(2).then(|| self.call(true)).flatten() {
            Some(call) if self.dice.one_in(2) => format!("return {call};\n"),
            Some(call) => {
                format!("return {} {} {call};\n", self.expression(1), self.dice.word("+ * -"))
            }
            None => format!("return {};\n", self.expression(2)),
        }
    }

    fn block(&mut self) -> String {
        let count = self.dice.pick(&[1, 1, 2, 3, 5]);
        self.scoped(|writer| {
            format!("{{\n{}}}\n", (0..count).map(|_| writer.statement()).collect::<String>())
        })
    }

    fn statement(&mut self) -> String {
        self.budget.spend_statement();
        let (nests, loops) = (!self.budget.is_spent(), self.budget.allows_loop());
        statement(&match self.dice.below(32) {
            0..=4 if loops => return self.counted_loop(),
            5 if loops => self.fuelled_loop(),
            6..=7 if nests => format!("if ({}) {}", self.condition(), self.block()),
            8..=9 if nests => {
                format!("if ({}) {}else {}", self.condition(), self.block(), self.block())
            }
            10 if nests => self.switch(),
            11 if self.loops > 0 => {
                format!("if ({}) {};\n", self.condition(), self.dice.word("break continue"))
            }
            12 if !self.in_main => format!("if ({}) {}", self.condition(), self.leave()),
            13 => format!("cout << {} << \"\\n\";\n", self.expression(2)),
            14 => {
                let value = self.expression(2);
                return self.declare_number(&value);
            }
            15 => {
                let initialiser = format!(" = {{{}, {}}}", self.expression(1), self.expression(1));
                return self.declare_array(false, &initialiser);
            }
            16..=19 => self.call(false).map_or(String::new(), |call| call + ";\n"),
            20 => format!("{}{};\n", self.place(), self.dice.word("++ --")),
            21 => {
                let (a, b) = (self.place(), self.place());
                format!("if ({a} > {b}) {{ int t = {a}; {a} = {b}; {b} = t; }}\n")
            }
            _ => self.assignment(),
        })
    }

    fn assignment(&mut self) -> String {
        format!(
            "{} {} {};\n",
            self.place(),
            self.dice.word("= = = += += -= ^= *="),
            self.expression(3)
        )
    }

    fn switch(&mut self) -> String {
        let mut text = format!("switch ({} % 8) {{\n", self.expression(1));
        let mut value = self.dice.between(-2, 1);
        for _ in 0..self.dice.between(2, 6) {
            let end = self.dice.word("break; break; break; ;");
            text += &format!("case {value}: {}{end}\n", statement(&self.assignment()));
            value += self.dice.pick(&[1, 1, 1, 2]);
        }
        format!("{text}default: {}}}\n", self.block())
    }

    fn loop_body(&mut self, trips: u32) -> String {
        self.loops += 1;
        self.budget.repeats *= trips;
        let text = format!("{{\n{}{}}}\n", statement(&self.assignment()), self.block());
        self.budget.repeats /= trips;
        self.loops -= 1;
        text
    }

    fn fuelled_loop(&mut self) -> String {
        let fuel = self.name("fuel");
        format!(
            "{{ int {fuel} = 6; while ({fuel}-- > 0 && {}) {}}}\n",
            self.condition(),
            self.loop_body(6)
        )
    }

    fn limit(&mut self, value: &Value, bias: i32) -> String {
        let unbiased = match value {
            Value::Constant(constant) => constant.to_string(),
            Value::Counter(name) => name.clone(),
            Value::Masked { mask, plus } => format!("({} & {mask}) + {plus}", self.expression(1)),
        };
        if bias == 0 { unbiased } else { format!("{unbiased} + {bias}") }
    }

    fn counted_loop(&mut self) -> String {
        let name = self.name("i");
        let plan = self.plan.counted_loop(name.clone(), &self.counters);
        let Loop { step, .. } = plan;
        let [start, end] =
            [&plan.start, &plan.end].map(|value| self.limit(value, plan.counter.bias));
        let test = match plan.test {
            Test::Before => ["<", ">"],
            Test::Through => ["<=", ">="],
            Test::Unequal => ["!=", "!="],
        };
        let test = format!("{name} {} {name}end", test[usize::from(step < 0)]);
        self.counters.push(plan.counter.clone());
        let body = self.loop_body(plan.trips());
        self.counters.pop();
        let text = if plan.tests_last {
            format!("do {body}while ({name} += {step}, {test});\n")
        } else {
            format!("for (; {test}; {name} += {step}) {body}")
        };
        let after = statement(&format!("{} += {name};\n", self.dice.pick(&self.numbers)));
        let after = if self.dice.one_in(3) { after.as_str() } else { "" };
        format!("{SEALED}{{ int {name} = {start}, {name}end = {end};\n{text}{after}}}\n{END}")
    }

    /// A call of an earlier function, or of this one if `depth` allows.
    fn call(&mut self, needs_value: bool) -> Option<String> {
        let own = self.functions.len() - usize::from(!self.in_main);
        let fits = |function: &Function| function.returns || !needs_value;
        if self.functions.get(own).is_some_and(fits) && self.budget.spend_recursion() {
            let call = self.call_of(own, "depth - 1");
            return Some(if needs_value {
                format!("(depth > 0 ? {call} : {})", self.expression(0))
            } else {
                format!("if (depth > 0) {call}")
            });
        }
        let callee =
            (0..own).rev().find(|&index| fits(&self.functions[index]) && self.dice.one_in(2))?;
        let depth = self.dice.word("depth 0");
        self.budget.spend_call(self.functions[callee].cost).then(|| self.call_of(callee, depth))
    }

    fn call_of(&mut self, callee: usize, depth: &str) -> String {
        let mut arguments = vec![depth.to_owned()];
        arguments.extend((0..self.functions[callee].numbers).map(|_| self.expression(1)));
        let rows: Vec<_> = self.arrays.iter().filter(|array| !array.is_grid).collect();
        arguments
            .extend((0..self.functions[callee].arrays).map(|_| self.dice.pick(&rows).name.clone()));
        format!("f{callee}({})", arguments.join(", "))
    }

    fn place(&mut self) -> String {
        if self.dice.one_in(2) { self.element() } else { self.dice.pick(&self.numbers) }
    }

    fn element(&mut self) -> String {
        let array = self.dice.pick(&self.arrays);
        let indices =
            (0..=usize::from(array.is_grid)).map(|_| format!("[{}]", self.index(array.is_checked)));
        indices.fold(array.name, |text, index| text + &index)
    }

    fn index(&mut self, is_checked: bool) -> String {
        let daring = is_checked && self.plan.dares();
        match self.plan.affine_index(&self.counters, daring) {
            Some(index) if (index.scale, index.offset) == (1, 0) => index.counter.to_owned(),
            Some(index) => {
                format!("{} * {} + {}", index.scale, index.counter, literal(index.offset))
            }
            None if daring => format!("{} % {}", self.expression(0), LENGTH + 2),
            None if self.dice.one_in(3) => self.dice.pick(&[0, 1, LENGTH - 1]).to_string(),
            None if self.dice.one_in(3) => {
                format!("({} % {LENGTH} + {LENGTH}) % {LENGTH}", self.expression(0))
            }
            None => format!("{} & {}", self.expression(0), LENGTH - 1),
        }
    }

    fn condition(&mut self) -> String {
        expression(&match self.dice.below(8) {
            0 => format!("({} {} {})", self.condition(), self.dice.word("&& ||"), self.condition()),
            1 => format!("!{}", self.condition()),
            2 => format!("({} % {} == 0)", self.expression(1), self.dice.between(2, 4)),
            _ => self.binary("< <= > >= == != < >", 1),
        })
    }

    fn binary(&mut self, operators: &'static str, depth: u32) -> String {
        format!(
            "({} {} {})",
            self.expression(depth),
            self.dice.word(operators),
            self.expression(depth)
        )
    }

    fn expression(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        expression(&match self.dice.below(if depth == 0 { 6 } else { 20 }) {
            0 => literal(self.dice.int()),
            1 if !self.counters.is_empty() => self.dice.pick(&self.counters).name,
            1..=5 => self.dice.pick(&self.numbers),
            6..=8 => self.element(),
            9 => format!("({}{})", self.dice.word("- ~"), self.expression(inner)),
            10 if depth > 1 => self.condition(),
            11 if depth > 1 => {
                format!(
                    "({} ? {} : {})",
                    self.condition(),
                    self.expression(inner),
                    self.expression(inner)
                )
            }
            12 => {
                let divisor = match self.dice.below(3) {
                    _ if self.plan.dares() => self.expression(inner),
                    0 => format!("({} | 1)", self.expression(inner)),
                    _ => literal(self.dice.non_zero()),
                };
                format!("({} {} {divisor})", self.expression(inner), self.dice.word("/ %"))
            }
            13 => format!(
                "({} {} ({} & 31))",
                self.expression(inner),
                self.dice.word("<< >>"),
                self.expression(0)
            ),
            14 if depth > 1 => self.call(true).unwrap_or_else(|| self.element()),
            _ => self.binary("+ + + - - * * & | ^", inner),
        })
    }
}

/// As an `int`: in C, -2147483648 is a `long long`.
fn literal(value: i32) -> String {
    match value {
        i32::MIN => "(-2147483647 - 1)".to_owned(),
        _ if value < 0 => format!("({value})"),
        _ => value.to_string(),
    }
}
