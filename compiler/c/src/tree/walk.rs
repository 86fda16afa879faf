//! Visits the nodes of the checked tree, in the order in which they run.

use super::{Expr, ExprKind, Init, Stmt, StmtKind};

/// An override calls `walk_expr` or `walk_stmt` for the children that it does not visit itself.
pub trait Visitor<'a>: Sized {
    fn expr(&mut self, expr: &'a Expr<'a>);

    fn stmt(&mut self, stmt: &'a Stmt<'a>) {
        walk_stmt(self, stmt);
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'a>>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'a Stmt<'a>>) {
        stmts.into_iter().for_each(|stmt| self.stmt(stmt));
    }

    fn inits(&mut self, inits: &'a [Init<'a>]) {
        self.exprs(inits.iter().map(|init| init.value));
    }
}

pub fn walk_expr<'a>(visitor: &mut impl Visitor<'a>, expr: &'a Expr<'a>) {
    use ExprKind::*;
    match expr.kind {
        Int(_) | Float(_) | String(_) | Entity(_) | SizeOf(_) | Held(_) => {}
        WriteText(_) | Read | Fail(_) | VaStart => {}
        Deref(a) | Member(a, _) | Address { of: a, .. } | Convert(a) | Unary(_, a) => {
            visitor.expr(a);
        }
        Write(a) => visitor.expr(a),
        Input(input) => visitor.expr(input.by_library),
        Index(a, b)
        | Offset { pointer: a, count: b, .. }
        | Binary(_, a, b)
        | Compare(_, a, b)
        | And(a, b)
        | Or(a, b)
        | Comma(a, b)
        | Assign(b, a)
        | Update { target: a, value: b, .. }
        | Let(_, a, b) => {
            visitor.expr(a);
            visitor.expr(b);
        }
        Conditional(a, b, c) => visitor.exprs([a, b, c]),
        Literal(_, inits) => visitor.inits(inits),
        Block(stmts, value) => {
            visitor.stmts(stmts);
            visitor.exprs(value);
        }
        Call(callee, args) => {
            visitor.expr(callee);
            visitor.exprs(args.iter().copied());
        }
        Service(_, args) => visitor.exprs(args.iter().copied()),
    }
}

pub fn walk_stmt<'a>(visitor: &mut impl Visitor<'a>, stmt: &'a Stmt<'a>) {
    match stmt.kind {
        StmtKind::Label(_) | StmtKind::Goto(_) => {}
        StmtKind::Expr(expr) => visitor.expr(expr),
        StmtKind::Return(value) => visitor.exprs(value),
        StmtKind::Declare(_, inits) => visitor.inits(inits.unwrap_or_default()),
        StmtKind::Block(stmts) => visitor.stmts(stmts),
        StmtKind::If(cond, then, otherwise) => {
            visitor.expr(cond);
            visitor.stmt(then);
            visitor.stmts(otherwise);
        }
        StmtKind::Loop(repeat) => {
            visitor.exprs(repeat.cond.filter(|_| repeat.tests_first));
            visitor.stmt(&repeat.body);
            visitor.exprs(repeat.step);
            visitor.exprs(repeat.cond.filter(|_| !repeat.tests_first));
        }
        StmtKind::Switch(switch) => {
            visitor.expr(switch.value);
            visitor.stmt(&switch.body);
        }
    }
}

impl<'a> Expr<'a> {
    /// Whether evaluating it may assign, call, or do input or output.
    pub fn has_effects(&'a self) -> bool {
        let mut search = EffectSearch { found: false };
        search.expr(self);
        search.found
    }
}

struct EffectSearch {
    found: bool,
}

impl<'a> Visitor<'a> for EffectSearch {
    fn expr(&mut self, expr: &'a Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            _ if self.found => {}
            Assign(..) | Update { .. } | Call(..) | Service(..) | Block(..) => self.found = true,
            Write(_) | WriteText(_) | Read | Input(_) | Fail(_) => self.found = true,
            _ => walk_expr(self, expr),
        }
    }
}
