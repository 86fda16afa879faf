//! Warns of a local variable that is read before anything can have given it a value.
//!
//! The function is walked once, in running order. A read with no assignment before it is reported,
//! unless it is conditional inside a loop and an assignment follows: that may be a later round's
//! value, as in `if (i > 0) use(previous); previous = x;`.

use hirc_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::tree::{
    EntityId, Expr, ExprKind, Program, Stmt, StmtKind, Visitor, walk_expr, walk_stmt,
};

pub fn check<'a>(
    cx: &mut Context<'a>,
    program: &Program<'a>,
    body: &'a [Stmt<'a>],
    has_gotos: bool,
) {
    let mut walk = Walk { program, has_gotos, unset: FxHashMap::default(), loops: 0, guarded: 0 };
    walk.stmts(body);
    let mut found: Vec<_> =
        walk.unset.iter().filter_map(|(&id, state)| Some((id, state.read?))).collect();
    found.sort_by_key(|&(id, _)| id);
    for (id, span) in found {
        let entity = program.entities[id];
        let name = entity.name.map_or("", |name| cx.names.text(name));
        let warning =
            Diagnostic::warning(format!("`{name}` is used before it is given a value")).at(span);
        cx.report.advise(warning.note(entity.span, "it is declared here without one"));
    }
}

struct Unset {
    /// The loops around its declaration.
    loops: u32,
    read: Option<Span>,
    /// No later assignment can excuse the read.
    certain: bool,
}

struct Walk<'a, 'p> {
    program: &'p Program<'a>,
    has_gotos: bool,
    unset: FxHashMap<EntityId, Unset>,
    loops: u32,
    /// The loops around the innermost condition that guards the present code.
    guarded: u32,
}

impl<'a> Walk<'a, '_> {
    fn assigned(&mut self, id: EntityId) {
        if self.unset.get(&id).is_some_and(|state| !state.certain) {
            self.unset.remove(&id);
        }
    }

    fn conditionally(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.guarded, self.loops);
        visit(self);
        self.guarded = outer;
    }
}

impl<'a> Visitor<'a> for Walk<'a, '_> {
    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            _ if self.unset.is_empty() => {}
            ExprKind::Entity(id) => {
                if let Some(state) = self.unset.get_mut(&id).filter(|state| state.read.is_none()) {
                    state.read = Some(expr.span);
                    state.certain = !self.has_gotos && self.guarded <= state.loops;
                }
            }
            ExprKind::Assign(&Expr { kind: ExprKind::Entity(id), .. }, value) => {
                self.expr(value);
                self.assigned(id);
            }
            ExprKind::Address { of: &Expr { kind: ExprKind::Entity(id), .. }, .. } => {
                self.assigned(id)
            }
            // `(void)x;` only says that `x` is unused on purpose.
            ExprKind::Convert(inner) if expr.ty.is_void() && inner.entity().is_some() => {}
            ExprKind::And(first, second) | ExprKind::Or(first, second) => {
                self.expr(first);
                self.conditionally(|walk| walk.expr(second));
            }
            ExprKind::Conditional(cond, then, otherwise) => {
                self.expr(cond);
                self.conditionally(|walk| walk.exprs([then, otherwise]));
            }
            _ => walk_expr(self, expr),
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<'a>) {
        match stmt.kind {
            StmtKind::Declare(id, None)
                if self.program.types.is_scalar(self.program.entities[id].ty) =>
            {
                self.unset.insert(id, Unset { loops: self.loops, read: None, certain: false });
            }
            StmtKind::If(cond, then, otherwise) => {
                self.expr(cond);
                self.conditionally(|walk| walk.stmts(std::iter::once(then).chain(otherwise)));
            }
            StmtKind::Switch(switch) => {
                self.expr(switch.value);
                self.conditionally(|walk| walk.stmt(&switch.body));
            }
            StmtKind::Loop(_) => {
                self.loops += 1;
                walk_stmt(self, stmt);
                self.loops -= 1;
            }
            _ => walk_stmt(self, stmt),
        }
    }
}
