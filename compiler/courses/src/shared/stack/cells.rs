//! A stack whose cells are HIR variables.
//!
//! A pushed value is only remembered until something needs it in its cell, so an expression uses
//! its constants and variables directly.

use hirc_hir::{Operand, Var};
use rustc_hash::FxHashMap;

use super::Stack;
use crate::shared::builder::Builder;

#[derive(Default)]
pub struct Cells {
    /// The variable of each cell that has needed one.
    homes: FxHashMap<usize, Var>,
    /// How many cells, from the bottom, have their value in their variable.
    settled: usize,
    /// The values of the cells above those.
    pending: Vec<Operand>,
}

impl Cells {
    /// Gives a cell a variable of the caller's choice.
    pub fn bind(&mut self, cell: usize, var: Var) {
        self.homes.insert(cell, var);
    }

    /// Starts again at a label.
    pub fn resume(&mut self, depth: usize) {
        self.settled = depth;
        self.pending.clear();
    }

    fn home(&mut self, b: &mut Builder, cell: usize) -> Var {
        *self.homes.entry(cell).or_insert_with(|| b.temp())
    }

    /// The variable that holds a cell's value now.
    pub fn cell(&mut self, b: &mut Builder, cell: usize) -> Var {
        if cell >= self.settled {
            self.settle(b);
        }
        self.home(b, cell)
    }

    /// Pushes a cell whose value does not matter.
    pub fn reserve(&mut self, b: &mut Builder) {
        self.settle(b);
        self.settled += 1;
    }

    /// Changes a variable, whose old value may still be waiting on the stack.
    pub fn assign(&mut self, b: &mut Builder, var: Var, value: Operand) {
        const MAX_SEARCHED: usize = 64;
        if self.pending.len() > MAX_SEARCHED || self.pending.contains(&var.into()) {
            self.settle(b);
        }
        b.assign(var, value);
    }
}

impl Stack for Cells {
    fn push(&mut self, _: &mut Builder, value: Operand) {
        self.pending.push(value);
    }

    fn pop(&mut self, b: &mut Builder) -> Operand {
        self.pending.pop().unwrap_or_else(|| {
            self.settled -= 1;
            self.home(b, self.settled).into()
        })
    }

    /// Works upwards, which is safe while no value comes from a higher cell than its own.
    fn settle(&mut self, b: &mut Builder) {
        for value in std::mem::take(&mut self.pending) {
            let home = self.home(b, self.settled);
            if value != home.into() {
                b.assign(home, value);
            }
            self.settled += 1;
        }
    }
}
