//! Random programs in full C that end: pointers, records, narrow types and function pointers.
//!
//! GCC judges them too, so nothing may depend on the order of evaluation. An expression therefore has no
//! effect, and a call is a statement of its own. GCC is told that integers wrap and that any pointer may
//! alias any other, as they do in hirc.

mod data;
mod edges;
mod expressions;
mod idioms;
mod places;
mod statements;

use crate::dice::Dice;
use crate::plan::{Budget, DEPTH, Plan};
use crate::reduce::{END, SEALED, statement};
use data::{Record, Scalar, Type, Variable};

/// How many functions of the type `int (int, int)` there are for function pointers to point at.
const OPERATORS: usize = 3;

/// Before these parameters every function has `depth`, the depth of recursion that is left.
#[derive(Clone)]
struct Function {
    parameters: Vec<Type>,
    result: Option<Type>,
    cost: u32,
}

/// What is being written.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Operator,
    Function,
    Main,
}

/// A loop's variable, which is from 0 to `most` in the body and is not assigned there.
#[derive(Clone)]
struct Counter {
    name: String,
    most: i32,
}

struct Writer<'a> {
    plan: &'a Plan,
    dice: &'a Dice,
    /// The scalar types of this program. With few, more pointers can meet.
    scalars: Vec<Scalar>,
    records: Vec<Record>,
    /// Those written so far, and last the one being written if that is a [`Part::Function`].
    functions: Vec<Function>,
    /// The most that a call through a function pointer can cost.
    operator_cost: u32,
    part: Part,
    uses_library: bool,
    budget: Budget,
    variables: Vec<Variable>,
    counters: Vec<Counter>,
    /// How many loops a `break` or `continue` could leave.
    loops: usize,
    names: usize,
}

pub fn generate(seed: u64) -> String {
    let plan = Plan::new(seed);
    let dice = &plan.dice;
    let mut scalars = vec![data::INT];
    scalars.extend((0..dice.pick(&[1, 2, 3, 6])).map(|_| dice.pick(&data::SCALARS)));
    let mut writer = Writer {
        plan: &plan,
        dice,
        scalars,
        records: vec![],
        functions: vec![],
        operator_cost: 0,
        part: Part::Operator,
        uses_library: dice.one_in(4),
        budget: Budget::new(dice),
        variables: vec![],
        counters: vec![],
        loops: 0,
        names: 0,
    };
    let mut text = "int printf(const char *, ...);\nvolatile int zero;\n".to_owned();
    if writer.uses_library {
        text += "#include <stdlib.h>\n#include <string.h>\n";
    }
    text += &writer.records_and_globals();
    text += &writer.folds();
    text += &writer.operators();
    writer.part = Part::Function;
    let count = dice.pick(&[0, 1, 2, 3, 5]);
    let mut functions: Vec<_> = (0..count).map(|_| writer.scoped(Writer::function)).collect();
    // Each calls only earlier ones, and a pass must not count on meeting them in that order.
    if dice.one_in(2) {
        functions.reverse();
        let headings = functions.iter().filter_map(|function| function.split(" {").next());
        text.extend(headings.map(|heading| format!("{heading};\n")));
    }
    text.extend(functions.iter().map(|function| format!("{SEALED}{function}{END}")));
    text + &writer.main()
}

impl Writer<'_> {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (variables, counters) = (self.variables.len(), self.counters.len());
        let text = write(self);
        self.variables.truncate(variables);
        self.counters.truncate(counters);
        text
    }

    fn add_local(&mut self, name: &str, ty: Type) {
        self.variables.push(Variable { name: name.to_owned(), ty, lasts: false });
    }

    /// The functions that are called through pointers, a table of them, and a pointer that changes.
    fn operators(&mut self) -> String {
        let mut text = String::new();
        for index in 0..OPERATORS {
            self.budget = Budget::tiny(self.dice);
            text += &self.scoped(|this| {
                this.add_local("x", Type::Scalar(data::INT));
                this.add_local("y", Type::Scalar(data::INT));
                let body = this.statements();
                format!("int op{index}(int x, int y) {{\n{body}return {};\n}}\n", this.number())
            });
            self.operator_cost = self.operator_cost.max(self.budget.cost);
        }
        let constant = self.dice.pick(&["", "const "]);
        text + &format!("int (*{constant}table[4])(int, int) = {{op0, op1, op2, op1}};\n")
            + "int (*chosen)(int, int) = op2;\n"
    }

    fn function(&mut self) -> String {
        let count = self.dice.pick(&[0, 1, 2, 2, 3, 6]);
        let parameters: Vec<Type> = (0..count).map(|_| self.passed_type()).collect();
        let result = (!self.dice.one_in(4)).then(|| self.passed_type());
        let name = format!("f{}", self.functions.len());
        let mut list = "int depth".to_owned();
        for &ty in &parameters {
            let name = self.name("p");
            list += &format!(", {}", ty.declare(&name));
            self.add_local(&name, ty);
        }
        let heading = format!("{name}({list})");
        let heading = result.map_or(format!("void {heading}"), |ty| ty.declare(&heading));
        self.functions.push(Function { parameters, result, cost: 0 });
        self.budget = Budget::new(self.dice);
        let body = self.body() + &self.leave();
        self.functions.last_mut().unwrap().cost = self.budget.cost;
        format!("{}{heading} {{\n{body}}}\n", self.dice.pick(&["", "static "]))
    }

    /// Every local is declared before the first statement, so no pointer outlives what it points at.
    fn body(&mut self) -> String {
        let first = self.variables.len();
        let mut text: String = (0..self.dice.between(1, 7)).map(|_| self.local()).collect();
        while !self.budget.is_spent() {
            text += &self.statement();
        }
        let locals = self.variables[first..].to_vec();
        let used = locals.iter().filter(|_| !self.dice.one_in(4));
        text + &used.map(|local| self.digest(&local.name, local.ty)).collect::<String>()
    }

    fn leave(&mut self) -> String {
        match self.functions.last().and_then(|function| function.result) {
            // The caller may keep a pointer, so it must point at something that lasts.
            Some(ty) => format!("return {};\n", self.value(ty, true)),
            None => "return;\n".to_owned(),
        }
    }

    fn main(&mut self) -> String {
        self.part = Part::Main;
        self.budget = Budget::for_main(self.dice);
        let globals = self.variables.clone();
        let mut text = format!("int main(void) {{\nint depth = {DEPTH} + zero;\n");
        text += &self.allocations();
        text += &self.body();
        for index in 0..self.functions.len() {
            text += &statement(&self.call_of(index, "depth"));
        }
        for global in &globals {
            text += &self.digest(&global.name, global.ty);
        }
        text +=
            &statement("for (struct node *n = head; n; n = n->next) sum = sum * 31 + n->key;\n");
        text + "printf(\"%d\\n\", (int)sum);\nreturn 0;\n}\n"
    }
}
