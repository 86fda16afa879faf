//! Random HIR programs that end, and whose every result is specified.
//!
//! Two in five use standard HIR only. Addresses and the bits of a NaN never reach the output.

/// Adds one instruction to the function being written.
macro_rules! emit {
    ($writer:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $writer.text += &format!("    {line}\n");
    }};
}

mod arithmetic;
mod arrays;
mod calls;
mod control;
mod memory;

use crate::dice::Dice;
use crate::plan::{Budget, Counter, DEPTH, Plan};
use crate::reduce::{END, SEALED, STATEMENT, expression};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Int,
    Long,
    Float,
    Double,
    /// Always set, and at least `LENGTH` long.
    Array,
    /// Always points at `memory::REACH` bytes, aligned to 8.
    Pointer,
}

const NUMBERS: [Kind; 4] = [Kind::Int, Kind::Long, Kind::Float, Kind::Double];

impl Kind {
    /// The type to declare, if it is not `i32`.
    fn declared(self) -> Option<&'static str> {
        match self {
            Kind::Long => Some("i64"),
            Kind::Float => Some("f32"),
            Kind::Double => Some("f64"),
            _ => None,
        }
    }
}

/// Before these parameters every function has `%0`, the depth of recursion that is left.
#[derive(Clone, PartialEq)]
struct Signature {
    parameters: Vec<Kind>,
    /// What is passed after them and read through `vastart`.
    variadic: Vec<Kind>,
    result: Option<Kind>,
}

/// What all functions share.
struct Program {
    plan: Plan,
    /// The kinds that variables may have, the common ones several times.
    kinds: Vec<Kind>,
    globals: Vec<Kind>,
    signatures: Vec<Signature>,
    /// Of the functions written so far. Only they are called, but for recursion.
    costs: Vec<u32>,
}

impl Program {
    fn is_extended(&self) -> bool {
        self.kinds.contains(&Kind::Pointer)
    }
}

/// One function, while it is written.
struct Writer<'a> {
    program: &'a Program,
    dice: &'a Dice,
    name: String,
    /// `None` for `main`.
    signature: Option<&'a Signature>,
    text: String,
    budget: Budget,
    /// What statements may read and assign.
    variables: Vec<(String, Kind)>,
    counters: Vec<Counter>,
    /// Labels further on that any statement may jump to.
    exits: Vec<String>,
    /// The sizes of the frame's slots.
    slots: Vec<i32>,
    locals: usize,
    temps: usize,
    labels: usize,
}

pub fn generate(seed: u64) -> String {
    let plan = Plan::new(seed);
    let dice = &plan.dice;
    let mut kinds = vec![Kind::Int; dice.pick(&[3, 8])];
    kinds.push(Kind::Array);
    if dice.below(5) >= 2 {
        kinds.push(Kind::Pointer);
        for kind in [Kind::Long, Kind::Float, Kind::Double] {
            kinds.extend(vec![kind; dice.pick(&[0, 0, 0, 2, 6])]);
        }
    }
    let mut globals = vec![Kind::Array; 1 + dice.below(2)];
    globals.extend(vec![Kind::Int; 1 + dice.below(5)]);
    let signatures = calls::signatures(dice, &kinds);
    let mut program = Program { plan, kinds, globals, signatures, costs: vec![] };

    // One more global holds an array of arrays.
    let mut text = format!("str \" \"\nstr \"\\n\"\nentry main, {}\n", program.globals.len() + 1);
    if program.is_extended() {
        text += &memory::data(&program.plan.dice);
    }
    for index in 0..=program.signatures.len() {
        let (function, cost) = Writer::new(&program, index).function();
        text += &function;
        program.costs.push(cost);
    }
    text
}

impl<'a> Writer<'a> {
    fn new(program: &'a Program, index: usize) -> Writer<'a> {
        let (dice, signature) = (&program.plan.dice, program.signatures.get(index));
        let globals = program.globals.iter().enumerate();
        Writer {
            program,
            dice,
            name: if signature.is_some() { format!("f{index}") } else { "main".to_owned() },
            signature,
            text: String::new(),
            budget: if signature.is_some() { Budget::new(dice) } else { Budget::for_main(dice) },
            variables: globals.map(|(index, &kind)| (format!("${index}"), kind)).collect(),
            counters: vec![],
            exits: vec![],
            slots: vec![],
            locals: 0,
            temps: 0,
            labels: 0,
        }
    }

    /// The function's text, and the cost of a call.
    fn function(mut self) -> (String, u32) {
        match self.signature {
            Some(signature) => self.receive(signature),
            None => self.create_global_arrays(),
        }
        self.create_slots();
        let count = if self.budget.is_spent() { 0 } else { self.dice.pick(&[1, 3, 6, 12, 40]) };
        let kinds: Vec<_> = (0..count).map(|_| self.dice.pick(&self.program.kinds)).collect();
        for kind in kinds.into_iter().chain([Kind::Int]) {
            self.part(|writer| writer.create_local(kind));
        }
        while !self.budget.is_spent() {
            self.statement();
        }
        self.show_variables();
        self.part(Self::leave);

        let Writer { name, locals, temps, text, .. } = self;
        let text = format!("\nfunc {name}\nfunci {locals}, {temps}\n{text}efunc {name}\n");
        (format!("{SEALED}{text}{END}"), self.budget.cost)
    }

    fn create_local(&mut self, kind: Kind) {
        let name = self.local(kind);
        match kind {
            Kind::Int if self.signature.is_none() && !self.dice.one_in(4) => {
                emit!(self, "read {name}");
            }
            Kind::Array => self.new_array(&name),
            Kind::Pointer => self.point(&name),
            _ if self.dice.one_in(8) => {}
            Kind::Int => emit!(self, "add {name}, {}, {}", self.int(), self.int()),
            _ => emit!(self, "conv {name}, {}", self.int()),
        }
        self.variables.push((name, kind));
    }

    /// Makes the function's work visible, which also keeps many values live to its end.
    fn show_variables(&mut self) {
        let is_main = self.signature.is_none();
        let skip = if is_main { 0 } else { self.program.globals.len() };
        let sum = self.variable(Kind::Int);
        for (name, kind) in self.variables.clone().into_iter().skip(skip) {
            if !self.dice.one_in(4) {
                self.part(|writer| {
                    let value = writer.summary(&name, kind);
                    if is_main {
                        writer.write(&value);
                    } else {
                        emit!(writer, "add {sum}, {sum}, {value}");
                    }
                });
            }
        }
        if is_main && self.program.is_extended() {
            self.part(Self::show_data);
        } else {
            self.part(|writer| emit!(writer, "sub {0}, {sum}, {0}", writer.last_global()));
        }
    }

    fn last_global(&self) -> String {
        format!("${}", self.program.globals.len() - 1)
    }

    fn write(&mut self, value: &str) {
        emit!(self, "write {value}");
        self.part(|writer| emit!(writer, "write ?{}", writer.dice.below(2)));
    }

    fn statement(&mut self) {
        self.budget.spend_statement();
        let (nests, loops) = (!self.budget.is_spent(), self.budget.allows_loop());
        let extended = self.program.is_extended();
        match self.dice.below(40) {
            0..=3 if loops => self.counted_loop(),
            4 if loops => self.tangle(),
            5 if loops && extended => self.walk_memory(),
            choice => self.part(|writer| match choice {
                6..=9 if nests => writer.branch(),
                10 if nests && extended => writer.jump_table(),
                11 => writer.escape(),
                12..=15 => writer.call(),
                16 => writer.write(&writer.int()),
                17..=22 => writer.access_array(),
                23 => writer.change_array(),
                24..=28 if extended => writer.access_memory(),
                _ => writer.compute(),
            }),
        }
    }

    fn block(&mut self) {
        for _ in 0..self.dice.pick(&[1, 1, 2, 3, 6]) {
            self.statement();
        }
    }

    /// Writes something that the reducer may drop.
    fn part(&mut self, write: impl FnOnce(&mut Self)) {
        self.bracket(STATEMENT, write);
    }

    fn bracket(&mut self, kind: char, write: impl FnOnce(&mut Self)) {
        self.text.push(kind);
        write(self);
        self.text.push(END);
    }

    fn declare(&mut self, name: String, kind: Kind) -> String {
        if let Some(ty) = kind.declared() {
            emit!(self, "var {name}, {ty}");
        }
        name
    }

    fn local(&mut self, kind: Kind) -> String {
        self.locals += 1;
        self.declare(format!("@{}", self.locals - 1), kind)
    }

    fn temp(&mut self, kind: Kind) -> String {
        self.temps += 1;
        self.declare(format!("&{}", self.temps - 1), kind)
    }

    /// Emits an instruction with a fresh `i32` as its result.
    fn apply(&mut self, op: &str, left: &str, right: impl ToString) -> String {
        let result = self.temp(Kind::Int);
        emit!(self, "{op} {result}, {left}, {}", right.to_string());
        result
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("~{}", self.labels - 1)
    }

    fn place(&mut self, label: &str) {
        self.text += &format!("{label}:\n");
    }

    fn any_variable(&self, kind: Kind) -> Option<String> {
        let fitting: Vec<_> = self.variables.iter().filter(|(_, of)| *of == kind).collect();
        (!fitting.is_empty()).then(|| self.dice.pick(&fitting).0.clone())
    }

    /// There is always an `Int` and an `Array`, since there are such globals.
    fn variable(&self, kind: Kind) -> String {
        self.any_variable(kind).unwrap()
    }

    /// A variable to assign, made on the spot if there is none.
    fn target(&mut self, kind: Kind) -> String {
        self.any_variable(kind).unwrap_or_else(|| self.temp(kind))
    }

    fn int(&self) -> String {
        expression(&match self.dice.below(8) {
            0 | 1 => self.dice.int().to_string(),
            2 if !self.counters.is_empty() => self.dice.pick(&self.counters).name,
            _ => self.variable(Kind::Int),
        })
    }

    /// The depth of recursion that is left.
    fn depth(&self) -> String {
        if self.signature.is_some() { "%0".to_owned() } else { DEPTH.to_string() }
    }
}
