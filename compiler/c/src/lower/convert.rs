//! Conversions. A variable of a narrow type always holds a value that its type can have.

use hirc_hir::{BinOp, Cond, Const, InstKind, Operand, UnOp};

use super::Lowering;
use super::emit::Dest;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

impl<'a> Lowering<'a, '_> {
    /// Whether converting this expression takes no instruction.
    pub(super) fn keeps_value(&self, operand: &Expr<'a>, to: Type) -> bool {
        use ExprKind::{And, Compare, Or, Unary};
        let is_truth = matches!(operand.kind, Compare(..) | And(..) | Or(..) | Unary(UnOp::Not, _));
        holds_every(to, if is_truth { Type::BOOL } else { operand.ty })
    }

    pub(super) fn convert(&mut self, value: Operand, from: Type, to: Type, dest: Dest) -> Operand {
        if holds_every(to, from) {
            return value;
        }
        if to.unqualified() == Type::BOOL {
            let zero = Operand::Const(Const::zero(from.hir()));
            return self.compute(dest, to.hir(), |dst| InstKind::Compare {
                cond: Cond::Ne,
                dst,
                left: value,
                right: zero,
            });
        }
        let narrow = to.scalar_size() < 4;
        let mut value = value;
        if from.hir() != to.hir() {
            // A narrow unsigned value is never negative, and GCC widens a pointer with its sign.
            let integer = if from.is_floating() { to } else { from };
            let unsigned =
                integer.is_integer() && integer.is_unsigned() && integer.scalar_size() >= 4;
            let op = if unsigned { UnOp::ConvertU } else { UnOp::Convert };
            value = self.compute(if narrow { dest.interim() } else { dest }, to.hir(), |dst| {
                InstKind::Unary { op, dst, src: value }
            });
        }
        match (to.scalar_size(), to.is_unsigned()) {
            (1, false) => self.unary(UnOp::SignExtend8, value, dest),
            (2, false) => self.unary(UnOp::SignExtend16, value, dest),
            (1, true) => self.binary(BinOp::BitAnd, value, 0xFF.into(), dest),
            (2, true) => self.binary(BinOp::BitAnd, value, 0xFFFF.into(), dest),
            _ => value,
        }
    }
}

/// Whether every value of `from` already has the bits that it needs as `to`.
fn holds_every(to: Type, from: Type) -> bool {
    let (to, from) = (to.unqualified(), from.unqualified());
    let (to_size, from_size) = (to.scalar_size(), from.scalar_size());
    match to {
        _ if to.hir() != from.hir() => false,
        _ if to_size >= 4 || from == Type::BOOL => true,
        Type::BOOL => false,
        _ if to.is_unsigned() == from.is_unsigned() => from_size <= to_size,
        _ => from.is_unsigned() && from_size < to_size,
    }
}
