//! `for` over an array.
//!
//! ```text
//! for (int &x : a) body   becomes   for (i = 0; i < length; i++) { int &x = a[i]; body }
//! ```

use hirc_source::Span;

use crate::check::build::{Node, statement};
use crate::check::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp, CppExpr, Designated, Initializer, RangeFor};
use crate::report::Result;
use crate::tree::{ExprKind, StmtKind};
use crate::types::{Length, Type};

impl<'a> Checker<'a, '_> {
    pub fn range_for(&mut self, header: &RangeFor<'a>, span: Span) -> Result<StmtKind<'a>> {
        let mut stmts = Vec::new();
        let mut array = self.range_array(header.range)?;
        let length = self.element_count(array);
        if array.entity().is_none() {
            // The array is found once, whatever the body changes.
            let pointer = self.pointer_to_place(array);
            let kept = self.hidden_local(pointer.ty, span);
            let kept = self.entity(kept, span);
            stmts.push(statement(self.assign(kept, pointer, span)));
            array = self.node(ExprKind::Deref(kept), array.ty, array.span);
        }
        let index = self.hidden_local(Type::INT, span);
        let (index, zero) = (self.entity(index, span), self.int(0, Type::INT, span));
        stmts.push(statement(self.assign(index, zero, span)));
        let cond = self.comparison(BinaryOp::Lt, index, length, span);
        let next = self.with_constant(hirc_hir::BinOp::Add, index, 1);
        let step = self.assign(index, next, span);
        let element = self.types().element(array.ty).unwrap_or(array.ty);
        let element = self.node(ExprKind::Index(array, index), element, array.span);

        let body = self.body_for_element(header, element, span);
        let (cond, step) = (self.as_syntax(cond), self.as_syntax(step));
        let kind = self.repetition(Some(cond), Some(step), &body, true)?;
        stmts.push(crate::tree::Stmt { kind, span });
        Ok(StmtKind::Block(self.cx.arena.alloc_slice_copy(&stmts)))
    }

    /// `{ specifiers declarator = element; body }`
    fn body_for_element(
        &mut self,
        header: &RangeFor<'a>,
        element: Node<'a>,
        span: Span,
    ) -> ast::Stmt<'a> {
        let (arena, RangeFor { specifiers, declarator, body, end, .. }) = (self.cx.arena, *header);
        let init = Some(Initializer::Expr(self.as_syntax(element)));
        let declarators = arena.alloc([ast::InitDeclarator { declarator, init }]);
        let kind =
            ast::StmtKind::Declaration(arena.alloc(ast::Declaration { specifiers, declarators }));
        let items = arena.alloc([&*arena.alloc(ast::Stmt { kind, span }), body]);
        ast::Stmt { kind: ast::StmtKind::Block(ast::Block { items, end }), span }
    }

    fn range_array(&mut self, range: &ast::Expr<'a>) -> Checked<'a> {
        match range.kind {
            ast::ExprKind::Cpp(CppExpr::Braced(&list)) => self.listed_array(list),
            _ => {
                let array = self.expr(range)?;
                self.require_array(array, "this `for`").map(|()| array)
            }
        }
    }

    pub(super) fn require_array(&mut self, array: Node<'a>, user: &str) -> Result<()> {
        if self.types().length(array.ty).is_some_and(|length| length != Length::Unknown) {
            return Ok(());
        }
        let message = format!("{user} needs an array of known length, not {}", self.show(array.ty));
        let help = "an array parameter is only a pointer, so pass its length too";
        Err(match self.types().is_pointer(array.ty) {
            true => self.error_with_help(array.span, message, help),
            false => self.error(array.span, message),
        })
    }

    /// The array of `{a, b, c}`, whose values must have one type.
    pub(super) fn listed_array(&mut self, list: Initializer<'a>) -> Checked<'a> {
        let (mut items, mut element) = (Vec::new(), None);
        for item in if let Initializer::List(items, _) = list { items } else { &[] } {
            let Initializer::Expr(expr) = item.value else { break };
            let value = self.expr(expr)?;
            let ty = self.decayed(value);
            if *element.get_or_insert(ty) != ty {
                return Err(self.error(value.span, "the values of this list must have one type"));
            }
            items.push(Designated { value: Initializer::Expr(self.as_syntax(value)), ..*item });
        }
        match (element, list) {
            (Some(element), Initializer::List(all, span)) if all.len() == items.len() => {
                let items = self.cx.arena.alloc_slice_copy(&items);
                self.first_elements(element, Initializer::List(items, span))
            }
            _ => Err(self.error(list.span(), "this list needs values, to take its type from")),
        }
    }
}
