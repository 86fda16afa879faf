//! Assignments, branches, counted loops and calls.

use super::data::{INT, Type};
use super::{Counter, Part, Writer};
use crate::plan::LENGTH;
use crate::reduce::{END, SEALED, statement};

impl Writer<'_> {
    pub(super) fn statements(&mut self) -> String {
        let mut text = self.statement();
        while !self.budget.is_spent() && !self.dice.one_in(2) {
            text += &self.statement();
        }
        text
    }

    pub(super) fn statement(&mut self) -> String {
        self.budget.spend_statement();
        let (dice, nests, loops) = (self.dice, !self.budget.is_spent(), self.budget.allows_loop());
        statement(&match dice.below(24) {
            0..3 if nests => self.branch(),
            3..6 if loops => self.counted_loop(),
            6..9 if loops => format!("{SEALED}{}{END}", self.scoped(Writer::idiom)),
            9..12 if self.part != Part::Operator => self.call(),
            12..15 => self.copy(),
            15 if self.loops > 0 => {
                format!("if ({}) {};\n", self.condition(), dice.word("break continue"))
            }
            16 if self.part == Part::Function => {
                format!("if ({}) {}", self.condition(), self.leave())
            }
            17 if self.budget.repeats <= 16 => {
                format!("printf(\"%d\\n\", (int){});\n", self.number())
            }
            18 => format!("{}{};\n", self.number_place(), dice.word("++ --")),
            _ => self.assignment(),
        })
    }

    pub(super) fn assignment(&self) -> String {
        let operator = self.dice.word("= = = += += -= ^= |= &= *=");
        format!("{} {operator} {};\n", self.number_place(), self.number())
    }

    /// Assigns a pointer, a record or a union.
    fn copy(&self) -> String {
        let dice = self.dice;
        let place = self.place(|place| match place.ty {
            Type::Pointer(_) | Type::RecordPointer(_) | Type::Overlay | Type::Operator => true,
            Type::Record(_) => dice.one_in(2),
            _ => false,
        });
        match place {
            _ if self.part != Part::Operator && dice.one_in(10) => {
                format!("chosen = {};\n", self.value(Type::Operator, true))
            }
            Some(place) => {
                format!("{} = {};\n", place.text, self.value(place.ty, place.holds_lasting))
            }
            None => self.assignment(),
        }
    }

    fn branch(&mut self) -> String {
        let text = format!("if ({}) {{\n{}}}\n", self.condition(), self.statements());
        match self.dice.one_in(2) {
            true => text + &format!("else {{\n{}}}\n", self.statements()),
            false => text,
        }
    }

    /// The body of a loop that goes round at most `trips` times.
    pub(super) fn loop_body(&mut self, trips: i32) -> String {
        let repeats = self.budget.repeats;
        self.budget.repeats *= trips.max(1) as u32;
        self.loops += 1;
        let text = self.statements();
        self.loops -= 1;
        self.budget.repeats = repeats;
        text
    }

    /// A count from 0 to `most`, which is one less than a power of two or else is met exactly.
    pub(super) fn count(&self, most: i32) -> String {
        match self.dice.below(3) {
            0 if (most + 1).count_ones() == 1 => format!("(int)({} & {most})", self.number()),
            1 => format!("({most} + zero)"),
            _ => most.to_string(),
        }
    }

    fn counted_loop(&mut self) -> String {
        let (dice, i) = (self.dice, self.name("i"));
        let trips = dice.pick(&[2, 3, 3, 4, 7, 7, 8, 15, LENGTH]);
        let (ty, n) = (self.scalar().name, self.name("n"));
        let heading = match dice.below(6) {
            0 => format!("{i} = {n}; {i}-- > 0;"),
            1 => format!("{i} = 0; {i} != {n}; ++{i}"),
            2 => format!("{i} = {}; {i} < {n}; {i} += {}", dice.below(3), dice.between(1, 3)),
            _ => format!("{i} = 0; {i} < {n}; {i}++"),
        };
        let count = self.count(trips);
        let body = self.scoped(|this| {
            this.counters.push(Counter { name: i.clone(), most: trips - 1 });
            this.loop_body(trips)
        });
        let after = if dice.one_in(3) {
            format!("{} += {i};\n", self.number_place())
        } else {
            String::new()
        };
        let bound = dice.pick(&[ty, INT.name]);
        format!("{{ {bound} {n} = {count}; {ty} {i};\nfor ({heading}) {{\n{body}}}\n{after}}}\n")
    }

    fn call(&mut self) -> String {
        let finished = self.functions.len() - usize::from(self.part == Part::Function);
        let callee = self.dice.below(finished.max(1));
        match self.dice.below(4) {
            0 if self.part == Part::Function && self.budget.spend_recursion() => {
                format!("if (depth > 0) {}", self.call_of(finished, "depth - 1"))
            }
            1 | 2 if finished > 0 && self.budget.spend_call(self.functions[callee].cost) => {
                self.call_of(callee, self.dice.word("depth 0 1"))
            }
            _ if self.budget.spend_call(self.operator_cost) => {
                let (operator, x, y) =
                    (self.value(Type::Operator, true), self.number(), self.number());
                self.keeping(Type::Scalar(INT), &format!("{operator}({x}, {y})"))
            }
            _ => self.assignment(),
        }
    }

    pub(super) fn call_of(&self, index: usize, depth: &str) -> String {
        let function = &self.functions[index];
        let argument = |&ty: &Type| match ty {
            Type::Scalar(_) if self.dice.one_in(3) => format!(", {}", self.literal()),
            _ => format!(", {}", self.value(ty, false)),
        };
        let call = format!(
            "f{index}({depth}{})",
            function.parameters.iter().map(argument).collect::<String>()
        );
        let own_result = self.functions.last().and_then(|function| function.result);
        match function.result {
            Some(ty)
                if self.part == Part::Function && Some(ty) == own_result && self.dice.one_in(3) =>
            {
                format!("return {call};\n")
            }
            Some(ty) if !self.dice.one_in(6) => self.keeping(ty, &call),
            _ => format!("{call};\n"),
        }
    }

    /// Makes the call, and only then finds a place for its result.
    fn keeping(&self, ty: Type, call: &str) -> String {
        let place = match ty {
            Type::Scalar(_) => Some(self.number_place()),
            _ => self.place(|place| place.ty == ty).map(|place| place.text),
        };
        let use_it =
            place.map_or(self.digest("result", ty), |place| format!("{place} = result;\n"));
        format!("{{ {} = {call}; {use_it}}}\n", ty.declare("result"))
    }
}
