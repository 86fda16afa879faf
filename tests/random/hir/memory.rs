//! Loads and stores of every width, through pointers that may alias.

use super::{Kind, Writer};
use crate::dice::Dice;
use crate::plan::LENGTH;
use crate::reduce::{END, SEALED, statement};

/// The bytes after a pointer that may be used.
const REACH: i32 = 8 * LENGTH;
/// The size of a block that pointers may point into, at its start or a little after.
const BLOCK: i32 = REACH + 16;
/// The size of a slot whose address is never taken, like a small struct.
const SMALL: i32 = 16;

pub(super) fn data(dice: &Dice) -> String {
    let mut text = String::new();
    for (name, flags) in [("d0", ""), ("d1", ", private"), ("fixed", ", const")] {
        let word = |_| statement(&format!("    word {}\n", dice.int()));
        let words: String = (0..dice.pick(&[0, 3, 8])).map(word).collect();
        text += &format!("{SEALED}data {name}, {BLOCK}, 8{flags}\n{words}{END}");
    }
    text
}

impl Writer<'_> {
    pub(super) fn create_slots(&mut self) {
        let count = if self.program.is_extended() { self.dice.below(4) } else { 0 };
        for index in 0..count {
            let size = self.dice.pick(&[SMALL, SMALL, BLOCK]);
            self.slots.push(size);
            self.part(|writer| {
                emit!(writer, "slot !{index}, {size}, 8");
                emit!(writer, "clear !{index}, {size}, 8");
            });
        }
    }

    /// The blocks that can be written and have at least this size.
    fn blocks(&self, least: i32) -> Vec<String> {
        let slots = self.slots.iter().enumerate().filter(|(_, size)| **size >= least);
        slots.map(|(index, _)| format!("!{index}")).chain(["^d0".into(), "^d1".into()]).collect()
    }

    pub(super) fn point(&mut self, pointer: &str) {
        let block = self.dice.pick(&self.blocks(BLOCK));
        match self.any_variable(Kind::Pointer) {
            Some(other) if self.dice.one_in(3) => emit!(self, "move {pointer}, {other}"),
            _ if self.dice.one_in(2) => emit!(self, "move {pointer}, {block}"),
            _ => emit!(self, "add {pointer}, {block}, {}", self.dice.pick(&[8, 16])),
        }
    }

    fn base(&self) -> String {
        let pointer = self.any_variable(Kind::Pointer).filter(|_| self.dice.one_in(2));
        pointer.unwrap_or_else(|| self.dice.pick(&self.blocks(BLOCK)))
    }

    /// A kind of value, the suffix of the load for it, and its size.
    fn width(&self) -> (Kind, &'static str, i32) {
        match self.number_kind() {
            Kind::Int if self.dice.one_in(4) => (Kind::Int, self.dice.word("b bu"), 1),
            Kind::Int if self.dice.one_in(4) => (Kind::Int, self.dice.word("h hu"), 2),
            kind => (kind, "", self.size(kind)),
        }
    }

    fn load_or_store(&mut self, address: &str, offset: i32, kind: Kind, suffix: &str) {
        let flag = if self.dice.one_in(10) { ", volatile" } else { "" };
        if address == "^fixed" || self.dice.one_in(2) {
            let (loaded, target) = (self.temp(kind), self.target(kind));
            emit!(self, "load{suffix} {loaded}, {address}, {offset}{flag}");
            emit!(self, "add {target}, {loaded}, {}", self.number(kind));
        } else {
            let value = self.without_nan(&self.number(kind), kind);
            emit!(self, "store{} {address}, {offset}, {value}{flag}", suffix.trim_end_matches('u'));
        }
    }

    pub(super) fn access_memory(&mut self) {
        let (kind, suffix, size) = self.width();
        let near = size * self.dice.between(0, SMALL / size - 1);
        match self.dice.below(12) {
            0 => {
                let pointer = self.target(Kind::Pointer);
                self.point(&pointer);
            }
            1 => self.copy_or_clear(),
            2 => self.load_or_store("^fixed", near, kind, suffix),
            3..=5 => self.load_or_store(&self.dice.pick(&self.blocks(SMALL)), near, kind, suffix),
            6 | 7 => self.load_or_store(&self.base(), near, kind, suffix),
            _ => {
                let daring = self.program.plan.dares();
                let index = self.index(daring);
                if daring || self.dice.one_in(3) {
                    emit!(self, "bound {index}, {LENGTH}");
                }
                let offset = self.apply("mult", &index, size);
                let address = self.apply("add", &self.base(), offset);
                self.load_or_store(&address, if size < 8 { near } else { 0 }, kind, suffix);
            }
        }
    }

    fn copy_or_clear(&mut self) {
        let align = self.dice.pick(&[1, 2, 4, 4, 8]);
        let size = self.dice.pick(&[align, 8, SMALL, SMALL, 5 * align, REACH]);
        let [to, from] = [(); 2].map(|()| self.dice.pick(&self.blocks(size)));
        match self.dice.below(5) {
            0 => emit!(self, "clear {to}, {size}, {align}"),
            1 => emit!(self, "clear {}, {size}, {align}", self.base()),
            2 => emit!(self, "copy {}, ^fixed, {size}, {align}", self.base()),
            _ => emit!(self, "copy {to}, {from}, {size}, {align}"),
        }
    }

    /// A loop whose variable is a pointer.
    pub(super) fn walk_memory(&mut self) {
        self.bracket(SEALED, |writer| {
            let (kind, suffix, size) = writer.width();
            let pointer = writer.apply("add", &writer.base(), 0);
            let count = writer.index(false);
            let length = writer.apply("mult", &count, size);
            let end = writer.apply("add", &pointer, length);
            let (top, done) = (writer.label(), writer.label());
            writer.place(&top);
            emit!(writer, "{} {end}, {pointer}, {done}", writer.dice.word("jeq jlteu"));
            writer.budget.repeats *= 8;
            for offset in [0, size] {
                writer.part(|writer| writer.load_or_store(&pointer, offset, kind, suffix));
            }
            writer.statement();
            writer.budget.repeats /= 8;
            emit!(writer, "add {pointer}, {pointer}, {size}");
            emit!(writer, "jump {top}");
            writer.place(&done);
        });
    }

    pub(super) fn show_data(&mut self) {
        let (sum, offset, top) = (self.temp(Kind::Int), self.temp(Kind::Int), self.label());
        self.place(&top);
        for block in ["^d0", "^d1"] {
            let address = self.apply("add", block, &offset);
            let word = self.apply("load", &address, 0);
            emit!(self, "mult {sum}, {sum}, 31");
            emit!(self, "add {sum}, {sum}, {word}");
        }
        emit!(self, "add {offset}, {offset}, 4");
        emit!(self, "jlt {offset}, {BLOCK}, {top}");
        self.write(&sum);
    }
}
