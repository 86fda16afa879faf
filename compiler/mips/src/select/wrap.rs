//! Shrink-wrapping: finds where a function first needs its frame, so that an early exit can do without.
//!
//! ```text
//! if (n < 2) return n;      <- no frame, and n is still in $a0
//! save $ra; copy n          <- the frame starts here
//! return f(n - 1) + n;
//! ```
//!
//! The place is a block that dominates every call and everything after itself. Values that enter it are
//! copied there, so that only the copies need saved registers.

use cranelift_entity::SecondaryMap;
use hirc_ssa::{self as ssa, Level, Type, Value};
use rustc_hash::FxHashMap;

use super::Selector;
use crate::code::{Block, Inst, Op, Operand, Reg};

/// How many blocks up from the calls are tried.
const ATTEMPTS: usize = 8;

#[derive(Default)]
pub(super) struct Wrap {
    homes: SecondaryMap<Value, Option<Block>>,
    inner: FxHashMap<Value, Reg>,
    copies: Vec<Inst>,
}

impl Selector<'_> {
    pub(super) fn plan_wrap(&mut self) {
        let (ssa, flow) = (self.ssa, &self.flow);
        if self.level < Level::O2 || self.unit.is_entry(self.id) || ssa.has_arguments_in_memory() {
            return;
        }
        let calls = |&block: &Block| ssa[block].insts.iter().any(|&inst| self.links(inst));
        // Climbing only from the block found so far passes each level of the tree once.
        let lowest = ssa.blocks.keys().filter(calls).reduce(|mut common, block| {
            while !flow.dominates(common, block) {
                common = flow.idom(common);
            }
            common
        });
        let is_closed = |&start: &Block| {
            let inside = ssa.blocks.keys().filter(|&block| flow.dominates(start, block));
            let mut next = inside.flat_map(|block| ssa[block].term.successors());
            next.all(|to| to != start && flow.dominates(start, to))
        };
        let above = std::iter::successors(lowest, |&block| Some(flow.idom(block))).take(ATTEMPTS);
        self.out.late_frame = above.take_while(|&block| block != Block::ENTRY).find(is_closed);
        if self.out.late_frame.is_some() {
            self.wrap.homes = ssa.homes();
        }
    }

    /// The register of the copy of a value, if this use needs one.
    pub(super) fn inside_wrap(&mut self, value: Value) -> Option<Reg> {
        let start = self.out.late_frame.filter(|&start| self.flow.dominates(start, self.source))?;
        self.wrap.homes[value].filter(|&home| !self.flow.dominates(start, home))?;
        if !self.wrap.inner.contains_key(&value) {
            let (outer, inner) = (self.def(value), self.fresh(value));
            let (ty, words) = match self.ssa.ty(value) {
                ssa::Type::I64 => (Type::I32, 2),
                ty => (ty, 1),
            };
            let loc = self.ssa.loc;
            let copy = |n| {
                Inst::new(Op::Copy(ty), Some(inner.plus(n)), &[outer.plus(n)], Operand::None, loc)
            };
            self.wrap.copies.extend((0..words).map(copy));
            self.wrap.inner.insert(value, inner);
        }
        Some(self.wrap.inner[&value])
    }

    pub(super) fn finish_wrap(&mut self) {
        if let Some(start) = self.out.late_frame {
            self.out[start].insts.splice(0..0, self.wrap.copies.drain(..));
        }
    }
}
