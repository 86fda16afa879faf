//! Expressions, for their values or only for their effects.
//!
//! The value of a structure is the address at which it can be read.

use hirc_hir::{self as hir, BinOp, Callee, Const, InstKind, Operand, Var};

use super::Lowering;
use super::emit::{Dest, integer};
use super::place::Place;
use crate::tree::{Expr, ExprKind, HoldId, Input};
use crate::types::{Length, Shape, Type};

impl<'a> Lowering<'a, '_> {
    pub(super) fn value(&mut self, expr: &Expr<'a>) -> Operand {
        self.value_for(expr, None)
    }

    pub(super) fn value_into(&mut self, dst: Var, expr: &Expr<'a>) {
        let mark = self.mark();
        let value = self.value_for(expr, Some(dst));
        self.move_to(dst, value);
        self.release(mark);
    }

    /// The value, which is computed straight into `hint` if an instruction computes it.
    fn value_for(&mut self, expr: &Expr<'a>, hint: Option<Var>) -> Operand {
        let dest = Dest { mark: self.mark(), hint };
        self.at(expr.span, |lowering| lowering.value_at(expr, dest))
    }

    fn value_at(&mut self, expr: &Expr<'a>, dest: Dest) -> Operand {
        use ExprKind::*;
        let ty = expr.ty.hir();
        match expr.kind {
            Int(_) | Float(_) => constant(expr),
            Entity(_) | String(_) | Deref(_) | Member(..) | Index(..) | Literal(..) => {
                let place = self.place(expr, false);
                self.note_access(expr, place, false);
                self.load(place, expr.ty, dest)
            }
            Address { of, may_be_end } => {
                let place = self.place(of, may_be_end);
                self.address_up_to(place, may_be_end, dest)
            }
            Offset { pointer, count, backwards } => {
                let element = self.types.pointee(pointer.ty).unwrap_or(Type::CHAR);
                let (pointer, count) = (self.value(pointer), self.value(count));
                let bytes = self.scaled(count, element);
                self.binary(if backwards { BinOp::Sub } else { BinOp::Add }, pointer, bytes, dest)
            }
            SizeOf(measured) => self.scaled(1.into(), measured),
            Convert(operand) if self.keeps_value(operand, expr.ty) => {
                self.value_for(operand, dest.hint)
            }
            Convert(operand) => {
                let value = self.value(operand);
                self.convert(value, operand.ty, expr.ty, dest)
            }
            Unary(op, operand) => {
                let operand = self.value(operand);
                self.unary(op, operand, dest)
            }
            Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary(op, left, right, dest)
            }
            Compare(cond, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.compute(dest, ty, |dst| InstKind::Compare { cond, dst, left, right })
            }
            And(..) | Or(..) => {
                let dst = self.result(dest, ty);
                self.either(expr, |lowering, truth| lowering.move_to(dst, i32::from(truth).into()));
                dst.into()
            }
            Conditional(cond, then, otherwise) => {
                let dst = self.result(dest, ty);
                self.either(cond, |lowering, truth| {
                    lowering.value_into(dst, if truth { then } else { otherwise })
                });
                dst.into()
            }
            Comma(first, second) => {
                self.effect(first);
                self.value_for(second, dest.hint)
            }
            Block(stmts, Some(value)) => {
                self.stmts(stmts);
                let value = self.value_for(value, dest.hint);
                if dest.hint.is_some() { value } else { self.snapshot(value) }
            }
            Assign(target, value) => self.assign(target, value, true),
            Update { target, old, value, postfix } => {
                self.update(target, old, value, Some(postfix))
            }
            Let(hold, value, body) => {
                self.hold(hold, value);
                self.value_for(body, dest.hint)
            }
            Held(hold) => self.frame.holds[&hold],
            Call(callee, args) => self.call(callee, args, expr.ty, Some(dest)),
            Service(service, args) => {
                let mut words: Vec<_> = args.iter().map(|arg| self.value(arg)).collect();
                if service == hir::Service::Exit && self.links.special.exit_handlers.is_some() {
                    words[0] = self.snapshot(words[0]);
                    self.run_exit_handlers();
                }
                let dst = service.returns_value().then(|| self.result(dest, ty));
                self.call_with_words(Callee::Service(service), &words, dst);
                dst.map_or(0.into(), Operand::Var)
            }
            Input(input) => self.value_for(self.way_of(input), dest.hint),
            Read => self.compute(dest, ty, InstKind::Read),
            VaStart => self.compute(dest, ty, InstKind::VaStart),
            Block(_, None) | Write(_) | WriteText(_) | Fail(_) => {
                unreachable!("`void` has no value")
            }
        }
    }

    pub(super) fn effect(&mut self, expr: &Expr<'a>) {
        let mark = self.mark();
        self.at(expr.span, |lowering| lowering.effect_at(expr));
        self.release(mark);
    }

    fn effect_at(&mut self, expr: &Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            // A value that is dropped need not exist, and nor need those that it is made from.
            Convert(operand) | Unary(_, operand) => self.effect(operand),
            Member(record, _) if !record.is_lvalue() => self.effect(record),
            Binary(op, first, second) if !divides(op) => {
                self.effect(first);
                self.effect(second);
            }
            Deref(pointer) if !self.types.is_scalar(expr.ty) => self.effect(pointer),
            Comma(first, second)
            | Compare(_, first, second)
            | Offset { pointer: first, count: second, .. } => {
                self.effect(first);
                self.effect(second);
            }
            And(first, second) | Or(first, second) => {
                let end = self.new_label();
                self.branch(first, matches!(expr.kind, Or(..)), end);
                self.effect(second);
                self.label(end);
            }
            Conditional(cond, then, otherwise) => {
                self.either(cond, |lowering, truth| {
                    lowering.effect(if truth { then } else { otherwise })
                });
            }
            Block(stmts, value) => {
                self.stmts(stmts);
                value.into_iter().for_each(|value| self.effect(value));
            }
            Assign(target, value) => _ = self.assign(target, value, false),
            Update { target, old, value, .. } => _ = self.update(target, old, value, None),
            Let(hold, value, body) => {
                self.hold(hold, value);
                self.effect(body);
            }
            Call(callee, args) => _ = self.call(callee, args, expr.ty, None),
            Input(input) => self.effect(self.way_of(input)),
            Write(value) => {
                let value = self.value(value);
                self.emit(InstKind::Write(value));
            }
            WriteText(text) => {
                let text = self.string(text);
                self.emit(InstKind::WriteString(text));
            }
            Fail(message) => self.fail(message),
            _ => _ = self.value(expr),
        }
    }

    fn way_of(&self, input: &Input<'a>) -> &'a Expr<'a> {
        if self.program.features.reads_directly(input) { input.direct } else { input.by_library }
    }

    pub(super) fn fail(&mut self, message: &'a [u8]) {
        let message = self.string(message);
        self.emit(InstKind::Fail(message));
    }

    pub(super) fn hold(&mut self, hold: HoldId, value: &Expr<'a>) {
        let value = self.value(value);
        let value = self.snapshot(value);
        self.frame.holds.insert(hold, value);
    }

    /// The result of an assignment, safe from any call that changes a global before it is used.
    fn settled(&mut self, value: Operand, used: bool) -> Operand {
        if used && matches!(value, Operand::Var(Var::Global(_))) {
            self.snapshot(value)
        } else {
            value
        }
    }

    fn assign(&mut self, target: &Expr<'a>, value: &Expr<'a>, used: bool) -> Operand {
        self.note_holder(Ok(target), value);
        let assigned = match self.variable(target) {
            Some(var) => {
                self.value_into(var, value);
                var.into()
            }
            // The value comes first: in `p[i] = f()` the call may move what `p` points to.
            None => {
                let value = self.value(value);
                let place = self.place(target, false);
                self.note_access(target, place, true);
                self.store(place, value, target.ty, used)
            }
        };
        self.settled(assigned, used)
    }

    /// `postfix` is `None` when the result is not used.
    fn update(
        &mut self,
        target: &Expr<'a>,
        hold: HoldId,
        value: &Expr<'a>,
        postfix: Option<bool>,
    ) -> Operand {
        let place = self.place(target, false);
        [false, true].into_iter().for_each(|is_write| self.note_access(target, place, is_write));
        let mut old = self.load(place, target.ty, self.fresh());
        self.frame.holds.insert(hold, old);
        if postfix == Some(true) {
            old = self.snapshot(old);
        }
        let new = match place {
            Place::Var(var) => {
                self.value_into(var, value);
                var.into()
            }
            _ => {
                let new = self.value(value);
                self.store(place, new, target.ty, postfix == Some(false))
            }
        };
        if postfix == Some(true) { old } else { self.settled(new, postfix.is_some()) }
    }

    /// The bytes in `count` objects of a type, whose size may be known only at run time.
    pub(super) fn scaled(&mut self, count: Operand, ty: Type) -> Operand {
        let dest = self.fresh();
        match (self.types.shape(ty), self.types.size(ty), count) {
            (Shape::Array(element, length), None, _) => {
                let length = self.length(length).unwrap_or(0.into());
                let count = if count == 1.into() {
                    length
                } else {
                    self.binary(BinOp::Mul, count, length, dest)
                };
                self.scaled(count, element)
            }
            (_, None | Some(1), _) => count,
            (_, Some(size), Operand::Const(Const::I32(count))) => {
                count.wrapping_mul(size as i32).into()
            }
            (_, Some(size), _) if size.is_power_of_two() => {
                self.binary(BinOp::Shl, count, (size.ilog2() as i32).into(), dest)
            }
            (_, Some(size), _) => self.binary(BinOp::Mul, count, (size as i32).into(), dest),
        }
    }

    pub(super) fn length(&mut self, length: Length) -> Option<Operand> {
        match length {
            Length::Known(length) => Some((length as i32).into()),
            Length::Variable(id) => {
                let place = self.entity_place(id);
                Some(self.load(place, Type::INT, self.fresh()))
            }
            Length::Unknown => None,
        }
    }
}

/// Whether an operator can stop the program.
fn divides(op: BinOp) -> bool {
    matches!(op, BinOp::Div | BinOp::DivU | BinOp::Rem | BinOp::RemU)
}

/// The operand for an `Int` or `Float`.
pub fn constant(expr: &Expr) -> Operand {
    match (expr.kind, expr.ty.hir()) {
        (ExprKind::Float(value), hir::Type::F32) => {
            Operand::Const(Const::F32((value as f32).to_bits()))
        }
        (ExprKind::Float(value), _) => Operand::Const(Const::F64(value.to_bits())),
        (_, ty) => integer(expr.int().unwrap_or(0), ty),
    }
}
