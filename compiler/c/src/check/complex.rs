//! Complex numbers (C99 6.2.5 and 6.3.1.6 to 6.3.1.8).
//!
//! A complex number is a structure of its two parts, and each operation is spelt out in real arithmetic
//! here, so that no later stage knows of them.
//!
//! ```text
//! z * w    =>    (struct){ z.re * w.re - z.im * w.im,  z.re * w.im + z.im * w.re }
//! ```

use hirc_hir::{Cond, UnOp};
use hirc_source::Span;

use super::build::Node;
use super::stdio::Bindings;
use super::{Checked, Checker};
use crate::parse::ast::{BinaryOp, UnaryOp};
use crate::tree::{ExprKind, Init};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    pub(super) fn complex_type(&mut self, part: Type) -> Type {
        let names = ["real", "imaginary"].map(|name| self.cx.names.intern(name));
        self.program.types.complex(part, names)
    }

    pub(super) fn is_complex(&self, ty: Type) -> bool {
        self.types().complex_part(ty).is_some()
    }

    /// The type that two numbers both convert to, if either is complex.
    pub(super) fn common_complex(&mut self, a: Type, b: Type) -> Option<Type> {
        if !self.is_complex(a) && !self.is_complex(b) {
            return None;
        }
        let real =
            |ty: Type| self.types().complex_part(ty).or(ty.is_arithmetic().then(|| ty.promoted()));
        let part = real(a)?.common(real(b)?);
        Some(self.complex_type(part))
    }

    /// The complex number with these parts, which are of one real type.
    pub(super) fn complex(&mut self, parts: [Node<'a>; 2], span: Span) -> Node<'a> {
        let part = parts[0].ty.unqualified();
        let ty = self.complex_type(part);
        let init = |(value, index): (Node<'a>, u32)| Init {
            offset: index * part.scalar_size(),
            bits: None,
            unaligned: false,
            value,
        };
        let inits = self.cx.arena.alloc([(parts[0], 0), (parts[1], 1)].map(init));
        let id = self.hidden_local(ty, span);
        let literal = self.node(ExprKind::Literal(id, inits), ty, span);
        self.node(ExprKind::Convert(literal), ty, span)
    }

    /// The parts of any number, as values of the type `part` that may be used again and again.
    fn parts(&mut self, value: Node<'a>, part: Type, bindings: &mut Bindings<'a>) -> [Node<'a>; 2] {
        let parts = match self.types().record(value.ty).map(|it| [it.fields[0], it.fields[1]]) {
            None => [value, self.int(0, Type::INT, value.span)],
            Some(_) if let Some((_, [re, im])) = self.literal_parts(value) => [re.value, im.value],
            Some(fields) => {
                let whole = self.bound(value, bindings);
                fields.map(|field| {
                    self.node(
                        ExprKind::Member(whole, self.cx.arena.alloc(field)),
                        field.ty,
                        value.span,
                    )
                })
            }
        };
        parts.map(|value| {
            let value = self.convert(value, part);
            self.bound(value, bindings)
        })
    }

    /// A conversion between two types of number, of which at least one is complex.
    pub(super) fn convert_complex(&mut self, value: Node<'a>, to: Type) -> Node<'a> {
        let (mut bindings, span) = (Bindings::new(), value.span);
        let (from, into) = (self.types().complex_part(value.ty), self.types().complex_part(to));
        let parts = self.parts(value, into.or(from).unwrap_or(to), &mut bindings);
        let result = match into {
            Some(_) => self.complex(parts, span),
            None if to == Type::BOOL => {
                let [re, im] = parts.map(|part| self.convert(part, Type::BOOL));
                let either = self.logical(BinaryOp::Or, re, im, span);
                self.convert(either, to)
            }
            None => self.convert(parts[0], to),
        };
        self.after(bindings, result)
    }

    /// `+z`, `-z`, and GNU C's conjugate, `~z`.
    pub(super) fn complex_unary(
        &mut self,
        op: UnaryOp,
        value: Node<'a>,
        part: Type,
        span: Span,
    ) -> Node<'a> {
        let mut bindings = Bindings::new();
        let [re, im] = self.parts(value, part, &mut bindings);
        let parts = [(re, op == UnaryOp::Neg), (im, op != UnaryOp::Plus)].map(|(value, negate)| {
            if negate { self.node(ExprKind::Unary(UnOp::Neg, value), part, span) } else { value }
        });
        let result = self.complex(parts, span);
        self.after(bindings, result)
    }

    /// `ty` is the operands' common type.
    pub(super) fn complex_binary(
        &mut self,
        op: BinaryOp,
        [left, right]: [Node<'a>; 2],
        ty: Type,
        span: Span,
    ) -> Checked<'a> {
        use BinaryOp::{Add, And, Div, Eq, Mul, Ne, Or, Sub};
        let (part, mut bindings) = (self.types().complex_part(ty).unwrap_or(ty), Bindings::new());
        let [[a, b], [c, d]] = [left, right].map(|value| self.parts(value, part, &mut bindings));
        let (left_is_real, right_is_real) = (!self.is_complex(left.ty), !self.is_complex(right.ty));
        let mut real = |x, op, y| self.binary(op, x, y, span);
        // A real operand has no imaginary part, not even a zero, which would change signs and make NaNs.
        let parts = match op {
            Add | Sub if right_is_real => [real(a, op, c)?, b],
            Add if left_is_real => [real(a, op, c)?, d],
            Add | Sub => [real(a, op, c)?, real(b, op, d)?],
            Mul | Div if right_is_real => [real(a, op, c)?, real(b, op, c)?],
            Mul if left_is_real => [real(a, op, c)?, real(a, op, d)?],
            Mul => {
                let (ac, bd, ad, bc) =
                    (real(a, Mul, c)?, real(b, Mul, d)?, real(a, Mul, d)?, real(b, Mul, c)?);
                [real(ac, Sub, bd)?, real(ad, Add, bc)?]
            }
            Div => {
                let operands = [[a, b], [c, d]].map(|parts| self.complex(parts, span));
                let quotient = self.helper("complex_divide", &operands, span)?;
                let quotient = self.convert(quotient, ty);
                return Ok(self.after(bindings, quotient));
            }
            Eq | Ne => {
                let (cond, join) = if op == Eq { (Cond::Eq, And) } else { (Cond::Ne, Or) };
                let [re, im] = [(a, c), (b, d)]
                    .map(|(x, y)| self.node(ExprKind::Compare(cond, x, y), Type::INT, span));
                let both = self.logical(join, re, im, span);
                return Ok(self.after(bindings, both));
            }
            _ => return Err(self.bad_operands(op, left, right, span)),
        };
        let result = self.complex(parts, span);
        Ok(self.after(bindings, result))
    }

    /// `z op= operand`, as `*p = *p op operand` with `p` pointing to `z`.
    pub(super) fn update_complex(
        &mut self,
        op: BinaryOp,
        target: Node<'a>,
        operand: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        let address = self.address(target, target.ty, false);
        let held = self.held(address);
        let target = self.node(ExprKind::Deref(held), target.ty, target.span);
        let value = self.binary(op, target, operand, span)?;
        let assignment = self.assign(target, value, span);
        Ok(self.let_in(held, address, assignment))
    }
}
