//! `switch`: a binary search that ends in jump tables where the cases are dense, and in a few
//! comparisons where they are not.

use hirc_hir::{self as hir, BinOp, Cond, InstKind, Label, Operand};

use super::Lowering;
use super::emit::integer;
use crate::tree::{Case, Switch};

/// Up to this many cases are simply compared in turn.
const LONGEST_CHAIN: usize = 3;
/// A table may have this many entries for each of its cases.
const ENTRIES_PER_CASE: i128 = 8;

#[derive(Clone, Copy)]
struct Dispatch {
    value: Operand,
    ty: hir::Type,
    unsigned: bool,
    default: Label,
}

impl Dispatch {
    fn constant(self, value: i128) -> Operand {
        integer(value as i64, self.ty)
    }
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn switch(&mut self, switch: &Switch<'a>) {
        let (mark, ty) = (self.mark(), switch.value.ty);
        let value = self.value(switch.value);
        self.dispatch(
            Dispatch { value, ty: ty.hir(), unsigned: ty.is_unsigned(), default: switch.default },
            switch.cases,
        );
        self.release(mark);
        self.stmt(&switch.body);
        self.label(switch.exit);
    }

    fn dispatch(&mut self, on: Dispatch, cases: &[Case]) {
        if cases.len() <= LONGEST_CHAIN {
            cases.iter().for_each(|case| self.test_case(on, case));
            return self.jump(on.default);
        }
        let (first, last) = (cases[0].first, cases[cases.len() - 1].last);
        if on.ty == hir::Type::I32 && last - first < ENTRIES_PER_CASE * cases.len() as i128 {
            return self.jump_table(on, cases, first);
        }
        let (low, high) = cases.split_at(cases.len() / 2);
        let (upper, at_least) = (self.new_label(), if on.unsigned { Cond::GeU } else { Cond::Ge });
        self.jump_if(at_least, on.value, on.constant(high[0].first), true, upper);
        self.dispatch(on, low);
        self.label(upper);
        self.dispatch(on, high);
    }

    fn test_case(&mut self, on: Dispatch, case: &Case) {
        if case.first == case.last {
            return self.jump_if(Cond::Eq, on.value, on.constant(case.first), true, case.label);
        }
        let dest = self.fresh();
        let distance = self.binary(BinOp::Sub, on.value, on.constant(case.first), dest);
        self.jump_if(Cond::LeU, distance, on.constant(case.last - case.first), true, case.label);
        self.release(dest.mark);
    }

    fn jump_table(&mut self, on: Dispatch, cases: &[Case], first: i128) {
        // A few more entries are cheaper than a subtraction.
        let first = if (0..=2).contains(&first) { 0 } else { first };
        let mut targets = Vec::new();
        for case in cases {
            targets.resize((case.first - first) as usize, on.default);
            targets.resize((case.last - first) as usize + 1, case.label);
        }
        let dest = self.fresh();
        let index = if first == 0 {
            on.value
        } else {
            self.binary(BinOp::Sub, on.value, on.constant(first), dest)
        };
        self.emit(InstKind::JumpTable { index, default: on.default, targets });
        self.release(dest.mark);
    }
}
