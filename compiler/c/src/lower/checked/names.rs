//! Notes what the source calls things, so that a finding can use the user's own words.

use hirc_hir::checked::{Access, Named};
use hirc_hir::{Operand, Symbol};

use crate::lower::place::Place;
use crate::lower::{Home, Lowering};
use crate::tree::{EntityId, Expr, ExprKind};

/// A longer expression would hide the rest of the sentence.
const LONGEST: usize = 48;

impl<'a> Lowering<'a, '_> {
    fn name_of(&self, id: EntityId) -> Option<String> {
        Some(self.names.text(self.program.entities[id].name?).to_string())
    }

    pub(super) fn named(&mut self, id: EntityId) -> Named {
        let entity = &self.program.entities[id];
        Named {
            name: self.name_of(id),
            function: entity.owner.and_then(|owner| self.name_of(owner)),
            loc: self.loc(entity.span),
            ty: (!entity.library).then(|| self.debug_type(entity.ty)),
        }
    }

    /// An array, by its own name or as a part of something. Its place is that of the variable it is in.
    pub(super) fn named_expression(&mut self, expr: &Expr<'a>) -> Named {
        let mut whole = expr;
        while let ExprKind::Member(inner, _) | ExprKind::Index(inner, _) = whole.kind
            && !self.types.is_pointer(inner.ty)
        {
            whole = inner;
        }
        let variable = whole.entity().map(|id| self.named(self.links.resolve(id)));
        Named { name: self.spelling(expr), ..variable.unwrap_or_default() }
    }

    /// What the user wrote, unless the compiler made the expression up from a call such as `scanf`'s.
    fn spelling(&self, expr: &Expr<'a>) -> Option<String> {
        if let Some(id) = expr.entity() {
            return self.name_of(id);
        }
        let source = self.sources.file(expr.span.file).text();
        let text = source.get(expr.span.start as usize..expr.span.end as usize)?;
        let is_plain = |c: char| !c.is_control() && !matches!(c, '"' | '`');
        (text.len() <= LONGEST && text.chars().all(is_plain) && !text.contains(">>"))
            .then(|| text.to_string())
    }

    /// The pointer that an lvalue is reached through.
    fn pointer_in<'e>(&self, mut expr: &'e Expr<'a>) -> Option<&'e Expr<'a>> {
        loop {
            expr = match expr.kind {
                ExprKind::Member(inner, _) | ExprKind::Index(inner, _) | ExprKind::Deref(inner) => {
                    inner
                }
                _ => return None,
            };
            while let ExprKind::Offset { pointer, .. } = expr.unconverted().kind {
                expr = pointer;
            }
            match expr.addressed() {
                Some(object) => expr = object,
                None if self.types.is_pointer(expr.ty) => return Some(expr),
                None => {}
            }
        }
    }

    /// The lvalue `expr`, which is at `place`, is read or written.
    pub(in crate::lower) fn note_access(&mut self, expr: &Expr<'a>, place: Place, is_write: bool) {
        let (Some(_), Place::Memory(location) | Place::Bits(location, _)) = (&self.checked, place)
        else {
            return;
        };
        if self.frame.function.library
            || matches!(location.address, Operand::Slot(_) | Operand::Symbol(_))
        {
            return;
        }
        let size = self.types.size(expr.ty).unwrap_or(0) as i32;
        let access = Access {
            loc: self.loc(self.span),
            text: self.spelling(expr),
            pointer: self.pointer_in(expr).and_then(|pointer| self.spelling(pointer)),
            is_write,
            offsets: location.offset..location.offset.saturating_add(size),
        };
        self.checks().info.accesses.push(access);
    }

    /// `value` is assigned to `target`, or initialises the variable `id`.
    pub(in crate::lower) fn note_holder(
        &mut self,
        target: Result<&Expr<'a>, EntityId>,
        value: &Expr<'a>,
    ) {
        if self.checked.is_some()
            && !self.frame.function.library
            && self.types.is_pointer(value.ty)
            && let call @ Expr { kind: ExprKind::Call(..), .. } = value.unconverted()
            && let Some(name) = target.map_or_else(|id| self.name_of(id), |it| self.spelling(it))
        {
            let loc = self.loc(call.span);
            self.checks().info.holders.push((loc, name));
        }
    }

    pub(super) fn name_statics(&mut self) {
        for &id in &self.links.emitted {
            if let Some(Home::Symbol(Symbol::Data(data))) = self.homes[id] {
                let named = self.named(id);
                self.checks().info.statics.push((data, named));
            }
        }
    }
}
