//! Induction variables: values that change by a fixed step each time round a loop.

use super::linear::Linear;
use super::{Cursor, Nest};
use crate::analysis::{Loop, Pred};
use crate::form::{BinOp, Callee, Cond, Exit, Function, Op, Type, Value};

/// The largest step, or bytes to a step, that is worked with. A product of two such cannot overflow,
/// and real loops stay far below it.
pub const MAX_STRIDE: u32 = u16::MAX as u32;

/// A parameter of a loop's header that becomes `param + step` on the back edge.
#[derive(Clone, Copy, Debug)]
pub struct Induction {
    pub param: Value,
    pub start: Value,
    /// The loop does not change it.
    pub step: Value,
    /// `param + step`
    pub next: Value,
}

/// The test at the bottom of a loop: it goes round again while `counter.next cond bound`.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub counter: Induction,
    pub cond: Cond,
    /// The loop does not change it.
    pub bound: Value,
    /// The edge that leaves when the test fails.
    pub exit: Pred,
}

impl Test {
    /// Whether the counter must rise to fail the test, or else fall. `None` for `==` and `!=`.
    pub fn rises(&self) -> Option<bool> {
        match self.cond {
            Cond::Lt | Cond::Le | Cond::LtU | Cond::LeU => Some(true),
            Cond::Gt | Cond::Ge | Cond::GtU | Cond::GeU => Some(false),
            Cond::Eq | Cond::Ne => None,
        }
    }

    /// Makes the loop go round again while `next cond bound`.
    pub fn rewrite(&self, f: &mut Function, cond: Cond, next: Value, bound: Value) {
        let term = &mut f[self.exit.block].term;
        // A branch's first edge is taken when its condition holds.
        term.exit = Exit::Branch(if self.exit.index == 1 { cond } else { cond.negated() });
        term.args = [next, bound].into();
    }

    /// Whether the loop ends when the counter is at the bound.
    pub fn is_strict(&self) -> bool {
        matches!(self.cond, Cond::Lt | Cond::Gt | Cond::LtU | Cond::GtU | Cond::Ne)
    }
}

impl Nest {
    /// The loop's induction variables.
    pub fn inductions(&self, f: &Function, id: Loop) -> Vec<Induction> {
        let (entry, back) = (self.entry(id).edge(f), self.back_edge(id).edge(f));
        let params = f[self.loops[id].header].params.iter().enumerate();
        params
            .filter_map(|(index, &param)| {
                let next = back.args[index];
                let (a, b) = f.as_binary(next, BinOp::Add)?;
                let step = if a == param { b } else { Some(a).filter(|_| b == param)? };
                let start = entry.args[index];
                self.is_invariant(id, step).then_some(Induction { param, start, step, next })
            })
            .collect()
    }

    /// Gives the loop another induction variable.
    pub fn add_counter(
        &mut self,
        f: &mut Function,
        id: Loop,
        start: Value,
        step: Value,
    ) -> Induction {
        let (header, entry, back) = (self.loops[id].header, self.entry(id), self.back_edge(id));
        let param = f.add_param(header, Type::I32);
        let next = Cursor::at_end(f, back.block).binary(BinOp::Add, param, step);
        entry.edge_mut(f).args.push(start);
        back.edge_mut(f).args.push(next);
        [header, entry.block, back.block].into_iter().for_each(|block| self.adopt(f, block));
        Induction { param, start, step, next }
    }

    /// The loop's test, if it compares an induction variable with something fixed.
    pub fn test(&self, f: &Function, id: Loop) -> Option<Test> {
        let back = self.back_edge(id);
        let term = &f[back.block].term;
        let Exit::Branch(cond) = term.exit else { return None };
        // A branch's first edge is taken when its condition holds.
        let cond = if back.index == 0 { cond } else { cond.negated() };
        let exit = Pred { index: 1 - back.index, ..back };
        let (a, b) = (term.args[0], term.args[1]);
        if self.loops.contains(id, exit.edge(f).to) {
            return None;
        }
        self.inductions(f, id).into_iter().find_map(|counter| {
            let (cond, bound) = if a == counter.next { (cond, b) } else { (cond.swapped(), a) };
            let counts = (a == counter.next || b == counter.next) && self.is_invariant(id, bound);
            counts.then_some(Test { counter, cond, bound, exit })
        })
    }

    /// A value as `factor * counter + rest`, where the loop does not change `rest`.
    pub fn follows(
        &self,
        f: &Function,
        id: Loop,
        value: Value,
        counter: Value,
    ) -> Option<(i32, Linear)> {
        let mut rest = Linear::of(f, value, &|part| !self.is_invariant(id, part));
        let factor = rest.take(counter);
        let fixed = rest.terms.iter().all(|&(term, _)| self.is_invariant(id, term));
        (fixed && factor != 0).then_some((factor, rest))
    }

    /// Whether the loop can end only by its test, and touches memory further along each time that
    /// a counter steps. Were such a loop to run so long that its counter wrapped, it would run off the end of
    /// memory first; so a pass may assume that it does not.
    pub fn walks_memory(&self, f: &Function, id: Loop, counter: Induction) -> bool {
        let (mut walks, latch) = (false, self.back_edge(id).block);
        for &block in &self.loops[id].blocks {
            for &inst in &f[block].insts {
                match f[inst].op {
                    Op::Call(Callee::Routine(routine)) if !routine.may_stop() => {}
                    op if op.is_observable() => return false,
                    Op::Load(_) | Op::Store(_) if self.flow.dominates(block, latch) => {
                        let address = self.follows(f, id, f[inst].args[0], counter.param);
                        walks |=
                            address.is_some_and(|(factor, _)| factor.unsigned_abs() <= MAX_STRIDE);
                    }
                    _ => {}
                }
            }
        }
        walks && self.loops.exits(f, id).len() == 1
    }
}
