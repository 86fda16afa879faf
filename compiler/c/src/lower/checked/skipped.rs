//! Finds the variables whose declarations a `goto` or a `switch` may pass over: those of the blocks
//! that have a label for it somewhere inside.

use rustc_hash::FxHashSet;

use crate::tree::{EntityId, Expr, ExprKind, Label, Stmt, StmtKind, Visitor, walk_expr, walk_stmt};

pub fn declarations<'a>(body: &'a [Stmt<'a>]) -> FxHashSet<EntityId> {
    let mut walk = Walk::default();
    walk.block(body);
    walk.skipped
}

#[derive(Default)]
struct Walk {
    skipped: FxHashSet<EntityId>,
    case_labels: FxHashSet<Label>,
    /// How many labels have been met. The cases of a `switch` count only inside it.
    named: usize,
    cases: usize,
}

impl Walk {
    fn block<'a>(&mut self, stmts: &'a [Stmt<'a>]) {
        let before = self.named + self.cases;
        self.stmts(stmts);
        for stmt in stmts.iter().filter(|_| self.named + self.cases > before) {
            if let StmtKind::Declare(id, _) = stmt.kind {
                self.skipped.insert(id);
            }
        }
    }
}

impl<'a> Visitor<'a> for Walk {
    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::Block(stmts, value) => {
                self.block(stmts);
                self.exprs(value);
            }
            _ => walk_expr(self, expr),
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<'a>) {
        match stmt.kind {
            StmtKind::Block(stmts) => self.block(stmts),
            StmtKind::Label(label) if self.case_labels.contains(&label) => self.cases += 1,
            StmtKind::Label(_) => self.named += 1,
            StmtKind::Switch(switch) => {
                let outside = self.cases;
                self.case_labels.extend(switch.cases.iter().map(|case| case.label));
                self.case_labels.insert(switch.default);
                walk_stmt(self, stmt);
                self.cases = outside;
            }
            _ => walk_stmt(self, stmt),
        }
    }
}
