//! The types that each instruction asks of its operands.

use super::{Check, alignment, require};
use crate::{BinOp, Callee, Cond, Function, InstKind, Operand, Program, Type, UnOp, Width};

pub(super) fn check(program: &Program, function: &Function, kind: &InstKind) -> Check {
    Checker { program, function, kind }.instruction()
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    kind: &'a InstKind,
}

impl Checker<'_> {
    fn instruction(&self) -> Check {
        use InstKind::*;
        match *self.kind {
            Move { dst, src } => self.is(src, self.type_of(dst)),
            Unary { op, dst, src } => self.unary(op, dst.into(), src),
            Binary { op, dst, left, right } => self.binary(op, dst.into(), left, right),
            Compare { cond, dst, left, right } => {
                self.is(dst, Type::I32)?;
                self.comparison(cond, left, right)
            }
            JumpCompare { cond: Cond::Gt | Cond::Ge | Cond::GtU | Cond::GeU, .. } => {
                Err("no jump tests for \"greater\": exchange the operands".into())
            }
            JumpCompare { cond, left, right, .. } => self.comparison(cond, left, right),
            Load { width: Width::Full, address, .. }
            | Store { width: Width::Full, address, .. } => self.is(address, Type::I32),
            Copy { align, .. } | Clear { align, .. } => alignment(align).and(self.all_i32()),
            Call { callee: Callee::Indirect(var), .. } => self.is(var, Type::I32),
            Read(dst) if self.type_of(dst).is_float() => Ok(()),
            Arg { .. } | Call { .. } => Ok(()),
            Return(Some(value)) => self.is(value, self.function.returns),
            VaStart(_) if !self.function.variadic => {
                Err(format!("`vastart` in `{}`, which is not variadic", self.function.name))
            }
            _ => self.all_i32(),
        }
    }

    fn unary(&self, op: UnOp, dst: Operand, src: Operand) -> Check {
        let ty = self.type_of(dst);
        match op {
            UnOp::Not | UnOp::SignExtend8 | UnOp::SignExtend16 => self.all_i32(),
            UnOp::Neg => self.is(src, ty),
            UnOp::BitNot => self.is_integer(dst).and(self.is(src, ty)),
            UnOp::Sqrt => self.must_be(ty.is_float(), dst, "a float").and(self.is(src, ty)),
            UnOp::Convert | UnOp::ConvertU => Ok(()),
            UnOp::Bits => {
                self.must_be(self.type_of(src).size() == ty.size(), src, "of the result's size")
            }
        }
    }

    fn binary(&self, op: BinOp, dst: Operand, left: Operand, right: Operand) -> Check {
        use BinOp::*;
        let ty = self.type_of(dst);
        match op {
            Add | Sub | Mul | Div => {}
            And | Or => self.is(dst, Type::I32)?,
            Rem | DivU | RemU | BitAnd | BitOr | BitXor | Shl | Shr | ShrU => {
                self.is_integer(dst)?
            }
        }
        self.is(left, ty)?;
        self.is(right, if matches!(op, Shl | Shr | ShrU) { Type::I32 } else { ty })
    }

    fn comparison(&self, cond: Cond, left: Operand, right: Operand) -> Check {
        if cond.is_unsigned() {
            self.is_integer(left)?;
        }
        self.is(right, self.type_of(left))
    }

    fn all_i32(&self) -> Check {
        let result = self.kind.dst().map(Operand::Var);
        result.into_iter().chain(self.kind.operands()).try_for_each(|each| self.is(each, Type::I32))
    }

    fn is_integer(&self, operand: Operand) -> Check {
        self.must_be(!self.type_of(operand).is_float(), operand, "an integer")
    }

    fn is(&self, operand: impl Into<Operand>, ty: Type) -> Check {
        let operand = operand.into();
        self.must_be(self.type_of(operand) == ty, operand, ty)
    }

    fn must_be(&self, holds: bool, operand: Operand, wanted: impl std::fmt::Display) -> Check {
        require(holds, || {
            let inst = self.program.display_inst(self.function, self.kind);
            let name = self.program.display_operand(self.function, operand);
            format!("in `{inst}`, `{name}` must be {wanted}, but is {}", self.type_of(operand))
        })
    }

    fn type_of(&self, operand: impl Into<Operand>) -> Type {
        self.function.type_of(operand.into())
    }
}
