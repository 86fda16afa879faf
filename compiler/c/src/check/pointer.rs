//! Arithmetic on pointers, and their comparison (C99 6.5.6, 6.5.8 and 6.5.9).

use hirc_hir::BinOp;
use hirc_source::Span;

use super::build::Node;
use super::convert::Agreement;
use super::{Checked, Checker};
use crate::parse::ast::BinaryOp;
use crate::report::Result;
use crate::tree::ExprKind;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// The type whose size a pointer steps by. GNU C lets `void *` step by bytes.
    fn stride(&mut self, pointer: Node<'a>, span: Span) -> Result<Type> {
        let target = self.types().pointee(pointer.ty).unwrap_or(Type::VOID);
        if target.is_void() {
            self.warning(span, "standard C has no arithmetic on `void *`; it counts bytes here");
            return Ok(Type::CHAR);
        }
        self.require_complete(span, "what this points to", target).map(|()| target)
    }

    /// `p + n` or `p - n`, which move by `n` elements. Lowering multiplies by their size.
    pub(super) fn offset(
        &mut self,
        op: BinaryOp,
        pointer: Node<'a>,
        count: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        self.stride(pointer, span)?;
        let count = self.convert(count, Type::INT);
        Ok(self.node(
            ExprKind::Offset { pointer, count, backwards: op == BinaryOp::Sub },
            pointer.ty.unqualified(),
            span,
        ))
    }

    /// `p - q`: the number of elements between two pointers.
    pub(super) fn distance(&mut self, left: Node<'a>, right: Node<'a>, span: Span) -> Checked<'a> {
        let (element, other) = (self.stride(left, span)?, self.stride(right, span)?);
        if !self.types().similar(element, other) {
            return Err(self.bad_operands(BinaryOp::Sub, left, right, span));
        }
        // Within one static object the distance is known now, so it can be an initial value.
        let bytes = match self.program.static_distance(left, right) {
            Some(bytes) => self.int(bytes.into(), Type::INT, span),
            None => {
                let (left, right) = (self.convert(left, Type::INT), self.convert(right, Type::INT));
                self.node(ExprKind::Binary(BinOp::Sub, left, right), Type::INT, span)
            }
        };
        let size = self.size(element, span);
        Ok(match size.int() {
            Some(1) => bytes,
            // The division is exact, so a shift does it.
            Some(size) if size.count_ones() == 1 => {
                self.with_constant(BinOp::Shr, bytes, size.ilog2().into())
            }
            _ => self.node(ExprKind::Binary(BinOp::Div, bytes, size), Type::INT, span),
        })
    }

    /// `==` may compare any pointer with `void *` or a null constant. `<` and its kin may not, but GCC
    /// only warns of that.
    pub(super) fn compare_pointers(
        &mut self,
        op: BinaryOp,
        left: Node<'a>,
        right: Node<'a>,
        span: Span,
    ) -> Checked<'a> {
        let Some((ty, agreement)) = self.common_pointer(left, right) else {
            return Err(self.bad_operands(op, left, right, span));
        };
        let compares = |checker: &Self| {
            let (a, b) = (checker.show(left.ty), checker.show(right.ty));
            format!("`{}` compares {a} with {b}", op.spelling())
        };
        let equality = matches!(op, BinaryOp::Eq | BinaryOp::Ne);
        let is_void = |side: Node| self.types().pointee(side.ty).is_some_and(Type::is_void);
        let unlike =
            is_void(left) != is_void(right) || left.ty.is_integer() || right.ty.is_integer();
        if agreement == Agreement::Bad {
            let is_text = left.ty.is_character() && right.text().is_some();
            let help = is_text.then_some("a character is written in single quotes");
            self.tolerate(span, compares(self), help)?;
        } else if agreement == Agreement::Loose || (unlike && !equality) {
            self.warning(span, compares(self));
        } else if (left.text().is_some() || right.text().is_some()) && !self.is_null(right) {
            let message = "this compares addresses, not text";
            self.warning_with_help(span, message, "`strcmp` compares strings");
        }
        let (left, right) = (self.convert(left, ty), self.convert(right, ty));
        Ok(self.comparison(op, left, right, span))
    }

    /// The type to which two pointers, or a pointer and an integer, both convert.
    pub(super) fn common_pointer(&mut self, a: Node<'a>, b: Node<'a>) -> Option<(Type, Agreement)> {
        match (self.types().pointee(a.ty), self.types().pointee(b.ty)) {
            (Some(_), _) if self.is_null(b) => Some((a.ty, Agreement::Good)),
            (_, Some(_)) if self.is_null(a) => Some((b.ty, Agreement::Good)),
            (Some(_), None) if b.ty.is_integer() => Some((a.ty, Agreement::Bad)),
            (None, Some(_)) if a.ty.is_integer() => Some((b.ty, Agreement::Bad)),
            (Some(first), Some(second)) => {
                let agreement = self.agreement(first, second);
                if agreement == Agreement::Bad {
                    return Some((self.program.types.pointer_to(Type::VOID), agreement));
                }
                // `void *` wins, and what is `const` through either pointer stays so.
                let target =
                    if second.is_void() { second } else { self.types().composite(first, second) };
                let target = self
                    .program
                    .types
                    .qualified(target, first.qualifiers().union(second.qualifiers()));
                Some((self.program.types.pointer_to(target), agreement))
            }
            _ => None,
        }
    }
}
