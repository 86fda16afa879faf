//! Branches, counted loops, jump tables and irreducible flow.

use super::{Kind, Writer};
use crate::plan::{Loop, Test, Value};
use crate::reduce::SEALED;

impl Writer<'_> {
    fn jump_on_condition(&mut self, label: &str) {
        let kind = self.number_kind();
        let unsigned = self.program.is_extended() && matches!(kind, Kind::Int | Kind::Long);
        match self.dice.below(8) {
            0 => emit!(self, "{} {}, {label}", self.dice.word("jt jf"), self.int()),
            1 | 2 => {
                let truth = self.truth();
                emit!(self, "{} {truth}, {label}", self.dice.word("jt jf"));
            }
            3 => {
                let rest = self.apply("mod", &self.int(), self.dice.between(2, 4));
                emit!(self, "{} {rest}, 0, {label}", self.dice.word("jeq jneq"));
            }
            choice => {
                let ops =
                    if choice == 4 && unsigned { "jltu jlteu" } else { "jeq jneq jlt jlt jlte" };
                let [left, right] = [(); 2].map(|()| self.number(kind));
                emit!(self, "{} {left}, {right}, {label}", self.dice.word(ops));
            }
        }
    }

    /// Jumps on a random condition to a new label, which the caller places.
    pub(super) fn jump_maybe(&mut self) -> String {
        let label = self.label();
        self.jump_on_condition(&label);
        label
    }

    pub(super) fn branch(&mut self) {
        let otherwise = self.jump_maybe();
        if self.dice.one_in(4) {
            self.jump_on_condition(&otherwise);
        }
        self.block();
        if self.dice.one_in(2) {
            return self.place(&otherwise);
        }
        let end = self.label();
        emit!(self, "jump {end}");
        self.place(&otherwise);
        self.block();
        self.place(&end);
    }

    /// A `break`, a `continue` or an early return.
    pub(super) fn escape(&mut self) {
        if !self.exits.is_empty() && !self.dice.one_in(4) {
            self.jump_on_condition(&self.dice.pick(&self.exits));
        } else if self.signature.is_some() || self.program.plan.dares() {
            let stay = self.jump_maybe();
            self.leave();
            self.place(&stay);
        }
    }

    pub(super) fn jump_table(&mut self) {
        let cases: Vec<_> = (0..self.dice.between(2, 5)).map(|_| self.label()).collect();
        let table: Vec<_> = (0..self.dice.between(2, 9)).map(|_| self.dice.pick(&cases)).collect();
        let index = self.dice.pick(&["mod", "band", "add"]);
        let index = self.apply(index, &self.int(), 7);
        emit!(self, "jtab {index}, {}", table.join(", "));
        let end = self.label();
        for case in &cases {
            self.place(case);
            self.statement();
            if !self.dice.one_in(4) {
                emit!(self, "jump {end}");
            }
        }
        self.place(&end);
    }

    /// Blocks that jump among themselves at will, until their fuel is used up.
    pub(super) fn tangle(&mut self) {
        self.part(|writer| {
            let blocks: Vec<_> = (0..writer.dice.between(1, 5)).map(|_| writer.label()).collect();
            let (fuel, end, trips) =
                (writer.temp(Kind::Int), writer.label(), writer.dice.between(2, 8));
            emit!(writer, "move {fuel}, {trips}");
            writer.jump_on_condition(&writer.dice.pick(&blocks));
            writer.budget.repeats *= trips as u32;
            for block in &blocks {
                writer.place(block);
                writer.statement();
                emit!(writer, "sub {fuel}, {fuel}, 1");
                emit!(writer, "jlt {fuel}, 0, {end}");
                writer.jump_on_condition(&writer.dice.pick(&blocks));
                if writer.dice.one_in(3) {
                    emit!(writer, "jump {}", writer.dice.pick(&blocks));
                }
            }
            writer.budget.repeats /= trips as u32;
            writer.place(&end);
        });
    }

    fn limit(&mut self, value: &Value, bias: i32) -> String {
        match value {
            Value::Constant(constant) => constant.wrapping_add(bias).to_string(),
            Value::Counter(name) => self.apply("add", name, bias),
            &Value::Masked { mask, plus } => {
                let masked = self.masked(&self.int(), mask);
                self.apply("add", &masked, plus.wrapping_add(bias))
            }
        }
    }

    pub(super) fn counted_loop(&mut self) {
        self.bracket(SEALED, |writer| {
            let name = writer.local(Kind::Int);
            let plan = writer.program.plan.counted_loop(name.clone(), &writer.counters);
            let start = writer.limit(&plan.start, plan.counter.bias);
            let end = writer.limit(&plan.end, plan.counter.bias);
            emit!(writer, "move {name}, {start}");
            writer.loop_from_start(&plan, &end);
            if writer.dice.one_in(3) {
                let target = writer.variable(Kind::Int);
                writer.part(|writer| emit!(writer, "add {target}, {target}, {name}"));
            }
        });
    }

    fn loop_from_start(&mut self, plan: &Loop, end: &str) {
        let name = plan.counter.name.as_str();
        let [top, next, done] = [(); 3].map(|()| self.label());
        let (low, high) = if plan.step > 0 { (name, end) } else { (end, name) };
        let (stays, leaves) = match plan.test {
            Test::Before => ("lt", "lte"),
            Test::Through => ("lte", "lt"),
            Test::Unequal => ("neq", "eq"),
        };
        self.place(&top);
        if !plan.tests_last && self.dice.one_in(2) {
            let truth = self.apply(stays, low, high);
            emit!(self, "jf {truth}, {done}");
        } else if !plan.tests_last {
            emit!(self, "j{leaves} {high}, {low}, {done}");
        }

        self.counters.push(plan.counter.clone());
        self.exits.extend([next.clone(), done.clone()]);
        self.budget.repeats *= plan.trips();
        self.part(Self::access_array);
        self.block();
        self.budget.repeats /= plan.trips();
        self.exits.truncate(self.exits.len() - 2);
        self.counters.pop();

        if plan.test != Test::Unequal && self.dice.one_in(10) {
            self.jump_on_condition(&next);
            emit!(self, "add {name}, {name}, {}", plan.step.signum());
        }
        self.place(&next);
        emit!(self, "add {name}, {name}, {}", plan.step);
        if plan.tests_last {
            emit!(self, "j{stays} {low}, {high}, {top}");
        } else {
            emit!(self, "jump {top}");
        }
        self.place(&done);
    }
}
