//! A stack in memory, which grows downwards.
//!
//! Between jumps it works like a write-back cache: the pointer moves once, each word is stored
//! once, and pushes or pops in a row share one check.

use std::collections::BTreeMap;

use hirc_hir::{BinOp, Cond, InstKind, Operand, Var};
use hirc_source::Loc;

use super::Stack;
use crate::shared::builder::Builder;
use crate::shared::fault;

pub struct Memory {
    /// The address of the top word, when the stack is settled.
    pub pointer: Var,
    /// The pointer of an empty stack.
    empty: Operand,
    /// The pointer of a full stack.
    full: Operand,
    /// Where the top is now. Positions count words from the pointer.
    top: i32,
    /// The lowest and highest positions of the top that checks have allowed.
    allowed: (i32, i32),
    /// The last check, which can be widened until anything else happens.
    check: Option<Check>,
    /// Values by position.
    known: BTreeMap<i32, Operand>,
    /// Those of them that memory lacks, popped or not, since a program may look at either.
    unwritten: BTreeMap<i32, Operand>,
}

struct Check {
    /// The instruction that adds the position to the pointer.
    index: usize,
    /// What is checked, on which line, after how many effects.
    circumstances: (Cond, Loc, usize),
}

impl Memory {
    pub fn new(pointer: Var, empty: Operand, full: Operand) -> Memory {
        let (known, unwritten) = Default::default();
        Memory { pointer, empty, full, top: 0, allowed: (0, 0), check: None, known, unwritten }
    }

    /// The address of the top word.
    pub fn top_address(&self, b: &mut Builder) -> Operand {
        b.binary(BinOp::Add, self.pointer, self.top * 4)
    }

    /// Brings memory up to date, before the program reads it.
    pub fn write_back(&mut self, b: &mut Builder) {
        for (position, value) in std::mem::take(&mut self.unwritten) {
            b.store(self.pointer, position, value);
        }
    }

    /// Relies on memory alone from here on, before the program changes it.
    pub fn forget(&mut self, b: &mut Builder) {
        self.write_back(b);
        self.known.clear();
    }

    /// Moves the top by some words, and fails if that takes it off the stack.
    pub fn move_top(&mut self, b: &mut Builder, words: i32) {
        self.top += words;
        if self.top < self.allowed.0 {
            self.allowed.0 = self.top;
            self.check(b, Cond::LtU, self.full, fault::STACK_OVERFLOW);
        } else if self.top > self.allowed.1 {
            self.allowed.1 = self.top;
            self.check(b, Cond::GtU, self.empty, fault::STACK_UNDERFLOW);
        }
    }

    fn check(&mut self, b: &mut Builder, cond: Cond, bound: Operand, message: &str) {
        if let Some(check) = &self.check
            && check.circumstances == (cond, b.loc, b.effects)
            && let InstKind::Binary { right, .. } = &mut b.function.body[check.index].kind
        {
            *right = (self.top * 4).into();
            return;
        }
        let index = b.function.body.len();
        let address = self.top_address(b);
        b.fail_if(address, cond, bound, message);
        self.check = Some(Check { index, circumstances: (cond, b.loc, b.effects) });
    }
}

impl Stack for Memory {
    fn push(&mut self, b: &mut Builder, value: Operand) {
        // Only a temporary is sure to keep its value until it is stored.
        let changeable = matches!(value, Operand::Var(var) if !matches!(var, Var::Temp(_)));
        let value = if changeable { b.copy(value) } else { value };
        self.move_top(b, -1);
        if self.known.insert(self.top, value) != Some(value) {
            self.unwritten.insert(self.top, value);
        }
    }

    fn pop(&mut self, b: &mut Builder) -> Operand {
        let position = self.top;
        self.move_top(b, 1);
        *self.known.entry(position).or_insert_with(|| b.load(self.pointer, position))
    }

    fn settle(&mut self, b: &mut Builder) {
        self.write_back(b);
        if self.top != 0 {
            b.increase(self.pointer, self.top * 4);
        }
        *self = Memory::new(self.pointer, self.empty, self.full);
    }
}
