//! Lowers the stack of a stack machine.
//!
//! Where the stack has the same depth however an instruction is reached, as in all compiled code,
//! its cells become HIR variables ([`Cells`]):
//!
//! ```text
//! push a, push 2, mul, pop b    =>    mult &0, @0_a, 2
//!                                     move @1_b, &0
//! ```
//!
//! [`analyse`] finds out whether that is so. Otherwise the stack stays in [`Memory`].

mod cells;
mod flow;
mod memory;

pub use cells::Cells;
pub use flow::{Flow, State, analyse, labels};
use hirc_hir::{Operand, UnOp};
pub use memory::Memory;

use super::builder::Builder;
use super::operator::Operator;

/// How many cells the abstract stack machine has, and one call of a Pcode function may use.
pub const MAX_DEPTH: usize = 100_000;

/// A machine's stack while its code is lowered.
pub trait Stack {
    fn push(&mut self, b: &mut Builder, value: Operand);

    fn pop(&mut self, b: &mut Builder) -> Operand;

    /// Puts every value where other code expects it. Needed before a jump or a label.
    fn settle(&mut self, b: &mut Builder);

    /// Pops values, and gives them in the order in which they were pushed.
    fn pop_many(&mut self, b: &mut Builder, count: usize) -> Vec<Operand> {
        let mut values: Vec<_> = (0..count).map(|_| self.pop(b)).collect();
        values.reverse();
        values
    }

    /// Pops `count` values and pushes some of them back: 0 is the deepest of those popped.
    fn shuffle(&mut self, b: &mut Builder, count: usize, order: &[usize]) {
        let values = self.pop_many(b, count);
        order.iter().for_each(|&index| self.push(b, values[index]));
    }

    fn unary(&mut self, b: &mut Builder, op: UnOp) {
        let value = self.pop(b);
        let result = b.unary(op, value);
        self.push(b, result);
    }

    fn binary(&mut self, b: &mut Builder, operator: Operator) {
        let (right, left) = (self.pop(b), self.pop(b));
        let result = operator.lower(b, left, right);
        self.push(b, result);
    }
}
