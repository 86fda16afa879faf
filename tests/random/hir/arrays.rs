//! Arrays that do and do not escape, and indices that do and do not fail.

use super::{Kind, Writer};
use crate::plan::LENGTH;

impl Writer<'_> {
    /// The global whose two elements are arrays.
    fn holder(&self) -> String {
        format!("${}", self.program.globals.len())
    }

    pub(super) fn create_global_arrays(&mut self) {
        for (name, kind) in self.variables.clone() {
            self.part(|writer| match kind {
                Kind::Array => emit!(writer, "arra {name}, {}", writer.program.plan.array_length()),
                _ => emit!(writer, "move {name}, {}", writer.dice.int()),
            });
        }
        self.part(|writer| {
            emit!(writer, "arra {}, 2", writer.holder());
            for index in 0..2 {
                emit!(writer, "arrs {}, {index}, $0", writer.holder());
            }
        });
    }

    pub(super) fn new_array(&mut self, name: &str) {
        let length = if self.program.plan.dares() {
            self.apply("mod", &self.int(), 2 * LENGTH)
        } else if self.dice.one_in(4) {
            let extra = self.masked(&self.int(), 3);
            self.apply("add", &extra, LENGTH)
        } else {
            self.program.plan.array_length().to_string()
        };
        emit!(self, "arra {name}, {length}");
    }

    /// A value from 0 to `mask`, which is one less than a power of two.
    pub(super) fn masked(&mut self, value: &str, mask: i32) -> String {
        if self.program.is_extended() {
            let (op, operand) =
                self.dice.pick(&[("band", mask), ("band", mask), ("modu", mask + 1)]);
            return self.apply(op, value, operand);
        }
        let (rest, done) = (self.apply("mod", value, mask + 1), self.label());
        emit!(self, "jlte 0, {rest}, {done}");
        emit!(
            self,
            "{}",
            self.dice.pick(&[
                format!("comp {rest}, {rest}"),
                format!("add {rest}, {rest}, {}", mask + 1)
            ])
        );
        self.place(&done);
        rest
    }

    /// An index below `LENGTH`, unless it is `daring`.
    pub(super) fn index(&mut self, daring: bool) -> String {
        let counters = self.counters.clone();
        if let Some(index) = self.program.plan.affine_index(&counters, daring) {
            return match (index.scale, index.offset) {
                (1, 0) => index.counter.to_owned(),
                (1, offset) => self.apply("add", index.counter, offset),
                (-1, offset) => self.apply("sub", &offset.to_string(), index.counter),
                (scale, offset) => {
                    let scaled = self.apply("mult", index.counter, scale);
                    self.apply("add", &scaled, offset)
                }
            };
        }
        match (daring, self.dice.one_in(2)) {
            (true, true) => self.int(),
            (true, false) => self.apply("mod", &self.int(), LENGTH + 1),
            (false, true) => self.dice.pick(&[0, 0, 1, 2, LENGTH - 1]).to_string(),
            (false, false) => self.masked(&self.int(), LENGTH - 1),
        }
    }

    pub(super) fn access_array(&mut self) {
        let mut array = self.variable(Kind::Array);
        if self.dice.one_in(12) {
            array = self.local(Kind::Array);
            let op = if self.program.is_extended() { self.dice.word("arra arrl") } else { "arra" };
            emit!(self, "{op} {array}, {}", self.program.plan.array_length());
            self.access_element(&array);
        }
        if self.program.is_extended() && self.dice.one_in(6) {
            self.access_as_memory(&array);
        }
        self.access_element(&array);
    }

    /// An array is also the address of its elements, with its length in the word before.
    fn access_as_memory(&mut self, array: &str) {
        let (target, offset) = (self.variable(Kind::Int), 4 * self.dice.below(3));
        // A daring length may be shorter still.
        self.apply("arrg", array, 2);
        match self.dice.below(3) {
            0 => emit!(self, "load {target}, {array}, -4"),
            1 => emit!(self, "load {target}, {array}, {offset}"),
            _ => emit!(self, "store {array}, {offset}, {}", self.int()),
        }
    }

    fn access_element(&mut self, array: &str) {
        let (skip, daring) = (self.label(), self.program.plan.dares());
        let index = if self.dice.one_in(6) {
            // The guard is one off when daring.
            let index = self.variable(Kind::Int);
            emit!(self, "jlt {index}, {}, {skip}", -i32::from(daring));
            emit!(self, "jlte {}, {index}, {skip}", LENGTH + i32::from(daring));
            index
        } else {
            self.index(daring)
        };
        if self.dice.one_in(3) {
            emit!(self, "arrs {array}, {index}, {}", self.int());
        } else {
            let element = self.apply("arrg", array, &index);
            let target = self.variable(Kind::Int);
            emit!(self, "{} {target}, {element}, {}", self.dice.word("add sub"), self.int());
            if self.dice.one_in(3) {
                emit!(self, "arrs {array}, {index}, {target}");
            }
        }
        self.place(&skip);
    }

    /// Makes, copies, compares, stores or fetches a whole array, or goes through a record.
    pub(super) fn change_array(&mut self) {
        let [array, other] = [(); 2].map(|()| self.variable(Kind::Array));
        let (target, cell) = (self.variable(Kind::Int), self.dice.below(2));
        match self.dice.below(8) {
            0 | 1 => self.new_array(&array),
            2 | 3 => emit!(self, "move {array}, {other}"),
            4 => emit!(self, "{} {target}, {array}, {other}", self.dice.word("eq neq")),
            5 => emit!(self, "arrs {}, {cell}, {array}", self.holder()),
            6 => emit!(self, "arrg {array}, {}, {cell}", self.holder()),
            _ => {
                let record = self.temp(Kind::Array);
                emit!(self, "reca {record}, 3");
                emit!(self, "recs {record}, {cell}, {}", self.int());
                emit!(self, "recs {record}, 2, {other}");
                emit!(self, "recg {target}, {record}, {}", self.dice.below(2));
                emit!(self, "recg {array}, {record}, 2");
            }
        }
    }

    pub(super) fn sum_of_array(&mut self, array: &str) -> String {
        if self.signature.is_some() {
            let index = self.index(false);
            return self.apply("arrg", array, index);
        }
        let (sum, index, top) = (self.temp(Kind::Int), self.temp(Kind::Int), self.label());
        self.place(&top);
        let element = self.apply("arrg", array, &index);
        emit!(self, "mult {sum}, {sum}, 31");
        emit!(self, "add {sum}, {sum}, {element}");
        emit!(self, "add {index}, {index}, 1");
        emit!(self, "jlt {index}, {LENGTH}, {top}");
        sum
    }
}
