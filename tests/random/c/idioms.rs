//! Shapes that real programs have and that chance alone would not find. Each is a block of its own.

use super::data::{INT, Type, WINDOW};
use super::{Counter, Writer};
use crate::plan::LENGTH;

impl Writer<'_> {
    pub(super) fn idiom(&mut self) -> String {
        let text = match self.dice.below(13) {
            0 | 1 => self.state_machine(),
            2 | 3 => self.pointer_walk(),
            4 => self.pointer_difference(),
            5 => self.list_walk(),
            6 => self.list_reversal(),
            7 if self.uses_library => self.block_operation(),
            7 | 8 => self.recurrence(),
            9 => self.short_pointer(),
            _ => self.edge_case(),
        };
        format!("{{\n{text}}}\n")
    }

    /// A `switch` in a loop, whose cases choose the next one. Some fall through.
    fn state_machine(&mut self) -> String {
        let (dice, state, step) = (self.dice, self.name("state"), self.name("i"));
        let (states, spacing) = (dice.between(2, 7), dice.pick(&[1, 1, 1, 3, 100]));
        let lowest = dice.pick(&[0, 1, 2, 10]);
        let any = || lowest + spacing * dice.between(0, states);
        let first =
            if dice.one_in(3) { format!("{} & 3", self.number()) } else { any().to_string() };
        self.counters.push(Counter { name: step.clone(), most: WINDOW - 1 });
        let mut cases = String::new();
        for number in 0..states {
            let last = number == states - 1 && dice.one_in(2);
            cases += &if last {
                "default:\n".to_owned()
            } else {
                format!("case {}:\n", lowest + number * spacing)
            };
            cases += &if dice.one_in(2) { self.loop_body(WINDOW) } else { String::new() };
            cases += &match dice.below(4) {
                0 => format!("{state} = {};\n", any()),
                1 => format!("if ({}) {state} = {};\n", self.condition(), any()),
                2 => format!("{state} = {} ? {} : {state} + {spacing};\n", self.condition(), any()),
                _ => format!(
                    "if ({}) {state} = {}; else {state} = {};\n",
                    self.condition(),
                    any(),
                    any()
                ),
            };
            cases += dice.pick(&["break;\n", "break;\n", "continue;\n", ""]);
        }
        self.counters.pop();
        let (ty, stop) = (self.scalar().name, any());
        format!(
            "{ty} {state} = {first};\nfor (int {step} = 0; {step} < {WINDOW} && {state} != {stop}; \
             {step}++) switch ({state}) {{\n{cases}}}\n{} += {state};\n",
            self.number_place()
        )
    }

    /// A loop whose only counter is a pointer.
    fn pointer_walk(&mut self) -> String {
        let (dice, of, at) = (self.dice, self.scalar(), self.name("q"));
        let start = self.value(Type::Pointer(of), false);
        let other = self.value(Type::Pointer(of), false);
        let heading = match dice.below(3) {
            0 => format!("{at} = {at}_end; {at}-- != {at}_start;"),
            1 => format!("{at} = {at}_start; {at} != {at}_end; {at}++"),
            _ => format!("{at} = {at}_start; {at} < {at}_end; {at}++"),
        };
        let declarations = format!(
            "{} *{at}_start = {start}, *{at}_end = {at}_start + {}, *{at}_to = {other}, *{at};\n",
            of.name,
            self.count(WINDOW - 1)
        );
        self.add_local(&format!("(*{at})"), Type::Scalar(of));
        self.counters.push(Counter { name: format!("({at} - {at}_start)"), most: WINDOW - 1 });
        let copy = if dice.one_in(2) { format!("*{at}_to++ += *{at};\n") } else { String::new() };
        format!("{declarations}for ({heading}) {{\n{copy}{}}}\n", self.loop_body(WINDOW))
    }

    /// The distance between two places in one array, as an index into another.
    fn pointer_difference(&mut self) -> String {
        let (of, at) = (self.scalar(), self.name("q"));
        let (array, start) = (format!("{at}_start"), self.array(of, false));
        let offset = self.index(WINDOW);
        let text = format!("{} *{array} = {start}, *{at} = {array} + ({offset});\n", of.name);
        let name = match self.dice.one_in(2) {
            true => format!("({at} - {array})"),
            false => format!("({array} + {} - {at})", WINDOW - 1),
        };
        let target = self.array(self.scalar(), false);
        let (before, after) = (self.index(WINDOW), self.index(WINDOW));
        let store = format!("{target}[{name}] = {};\n", self.number());
        self.counters.push(Counter { name, most: WINDOW - 1 });
        format!(
            "{text}sum += {target}[{before}];\n{store}sum += {target}[{after}];\n{}",
            self.statements()
        )
    }

    /// The body may reverse the list, so the walk also counts its steps.
    fn list_walk(&mut self) -> String {
        let node = self.name("node");
        self.add_local(&format!("{node}->key"), Type::Scalar(INT));
        let heading =
            format!("struct node *{node} = head; {node} && {node}_left--; {node} = {node}->next");
        format!("int {node}_left = 5;\nfor ({heading}) {{\n{}}}\n", self.loop_body(5))
    }

    fn list_reversal(&self) -> String {
        let step = "struct node *next = head->next; head->next = done; done = head; head = next;";
        format!("struct node *done = 0;\nwhile (head) {{ {step} }}\nhead = done;\n")
    }

    fn block_operation(&self) -> String {
        let (dice, of) = (self.dice, self.scalar());
        let pointer = || self.value(Type::Pointer(of), false);
        let bytes =
            format!("{} * {}", self.count(dice.pick(&[1, 2, 3, 7])), dice.pick(&[1, of.size]));
        match dice.below(3) {
            0 => format!("memset({}, {}, {bytes});\n", pointer(), self.leaf()),
            1 => format!("memmove({}, {}, {bytes});\n", pointer(), pointer()),
            _ => {
                let (ty, from, to) = (of.name, pointer(), pointer());
                format!(
                    "{ty} *copy, **from = &copy, *held = {from};\nmemcpy(from, &held, sizeof held);\n"
                ) + &format!("{ty} between[{WINDOW}];\nmemcpy(between, copy, sizeof between);\n")
                    + &format!("memcpy({to}, between, {bytes});\n")
            }
        }
    }

    /// A loop that only does arithmetic, whose counter may wrap round.
    fn recurrence(&mut self) -> String {
        let (dice, counter, total) = (self.dice, self.scalar().name, self.scalar().name);
        let (step, trips) = (dice.pick(&[1, 1, 1, -1, 2, 3]), self.count(dice.pick(&[7, 15, 31])));
        self.budget.cost += self.budget.repeats * LENGTH as u32;
        let start = dice.pick(&[self.literal(), self.leaf(), "0".to_owned()]);
        let test = if step > 0 { dice.word("!= <") } else { dice.word("!= >") };
        // With a longer step, `<` could miss an end that is at the edge of the type.
        let test = if i32::abs(step) == 1 { test } else { "!=" };
        let work = dice.pick(&[
            "a += k",
            "a += i",
            "a -= i * k",
            "a++",
            "b += a, a += 3",
            "a = i",
            "a ^= k",
        ]);
        format!(
            "{counter} i = {start}, end = i + {trips} * {step};\n{total} a = {}, b = 1, k = {};\n\
             for (; i {test} end; i += {step}) {work};\n{} += a + b * 3 + {};\n",
            self.leaf(),
            self.leaf(),
            self.number_place(),
            dice.word("0 i")
        )
    }

    /// A pointer to one variable or field or another, which so escape for a while.
    fn short_pointer(&mut self) -> String {
        let (of, name) = (self.scalar(), self.name("q"));
        let address = || {
            let place = self.place(|place| place.ty == Type::Scalar(of));
            place.map_or_else(|| self.array(of, false), |place| format!("&{}", place.text))
        };
        let text = format!(
            "{} *{name} = {} ? {} : {};\n",
            of.name,
            self.condition(),
            address(),
            address()
        );
        self.add_local(&format!("(*{name})"), Type::Scalar(of));
        text + &self.statements() + &self.statements()
    }
}
