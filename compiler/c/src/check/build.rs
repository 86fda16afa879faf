//! Makes the nodes of the checked tree, folding constants as it goes.

use hirc_hir::{self as hir, BinOp, Cond};
use hirc_source::Span;

use super::Checker;
use crate::tree::{Class, EntityId, Expr, ExprKind, Stmt, StmtKind, constant};
use crate::types::Type;

pub type Node<'a> = &'a Expr<'a>;

impl<'a> Checker<'a, '_> {
    pub(super) fn node(&mut self, kind: ExprKind<'a>, ty: Type, span: Span) -> Node<'a> {
        if !self.library && ty != Type::INT {
            let handled = self.types().innermost(self.types().pointee(ty).unwrap_or(ty));
            self.program.features.floating_point |= handled.is_floating();
            self.program.features.long_long |= handled.hir() == hir::Type::I64;
        }
        let kind = constant::fold(&kind, ty).unwrap_or(kind);
        self.cx.arena.alloc(Expr { kind, ty, span })
    }

    pub(super) fn int(&mut self, value: i64, ty: Type, span: Span) -> Node<'a> {
        self.node(ExprKind::Int(constant::wrap(value, ty)), ty, span)
    }

    /// An expression of type `void` that does nothing.
    pub(super) fn nothing(&mut self, span: Span) -> Node<'a> {
        self.int(0, Type::VOID, span)
    }

    /// Converts a value, without asking whether C allows it.
    pub(super) fn convert(&mut self, value: Node<'a>, to: Type) -> Node<'a> {
        let to = to.unqualified();
        if value.ty.unqualified() == to { value } else { self.rvalue_copy(value, to, value.span) }
    }

    /// The same, giving something that can never be assigned to.
    pub(super) fn rvalue_copy(&mut self, value: Node<'a>, to: Type, span: Span) -> Node<'a> {
        if value.ty.unqualified() != to.unqualified() && self.common_complex(value.ty, to).is_some()
        {
            return self.convert_complex(value, to.unqualified());
        }
        self.node(ExprKind::Convert(value), to.unqualified(), span)
    }

    pub(super) fn address(&mut self, of: Node<'a>, pointee: Type, may_be_end: bool) -> Node<'a> {
        let ty = self.program.types.pointer_to(pointee);
        self.node(ExprKind::Address { of, may_be_end }, ty, of.span)
    }

    /// `left op right`, for a constant `right`.
    pub(super) fn with_constant(&mut self, op: BinOp, left: Node<'a>, right: i64) -> Node<'a> {
        let right = self.int(right, Type::INT, left.span);
        self.node(ExprKind::Binary(op, left, right), left.ty.unqualified(), left.span)
    }

    pub(super) fn equals(&mut self, left: Node<'a>, right: i64) -> Node<'a> {
        let right = self.int(right, Type::INT, left.span);
        let right = self.convert(right, left.ty);
        self.node(ExprKind::Compare(Cond::Eq, left, right), Type::INT, left.span)
    }

    pub(super) fn comma(&mut self, first: Node<'a>, second: Node<'a>) -> Node<'a> {
        self.node(ExprKind::Comma(first, second), second.ty.of_value(), second.span)
    }

    /// `value`, after evaluating an operand that is otherwise ignored.
    pub(super) fn after_effects_of(&mut self, ignored: Node<'a>, value: Node<'a>) -> Node<'a> {
        if ignored.has_effects() { self.comma(ignored, value) } else { value }
    }

    /// Evaluates `effects` in order, and then `value` if there is one.
    pub(super) fn sequence(
        &mut self,
        effects: &[Node<'a>],
        value: Option<Node<'a>>,
        span: Span,
    ) -> Node<'a> {
        let stmts = self.cx.arena.alloc_slice_fill_iter(effects.iter().copied().map(statement));
        let ty = value.map_or(Type::VOID, |value| value.ty.unqualified());
        self.node(ExprKind::Block(stmts, value), ty, span)
    }

    /// An expression that stands for `value`, once [`Self::let_in`] has evaluated that.
    pub(super) fn held(&mut self, value: Node<'a>) -> Node<'a> {
        let hold = self.new_hold();
        self.node(ExprKind::Held(hold), value.ty.unqualified(), value.span)
    }

    pub(super) fn let_in(&mut self, held: Node<'a>, value: Node<'a>, body: Node<'a>) -> Node<'a> {
        let ExprKind::Held(hold) = held.kind else { unreachable!("made by `held`") };
        self.node(ExprKind::Let(hold, value, body), body.ty.unqualified(), body.span)
    }

    pub(super) fn entity(&mut self, id: EntityId, span: Span) -> Node<'a> {
        self.node(ExprKind::Entity(id), self.program.entities[id].ty, span)
    }

    pub(super) fn hidden_local(&mut self, ty: Type, span: Span) -> EntityId {
        self.new_entity(None, ty, span, Class::Automatic)
    }
}

pub fn statement<'a>(expr: Node<'a>) -> Stmt<'a> {
    Stmt { kind: StmtKind::Expr(expr), span: expr.span }
}
