//! Visits the reached code, noting each use of a name and checking it against the definition.

use hirc_hir::Service;
use hirc_source::{Diagnostic, count};

use super::Linker;
use crate::tree::{
    Class, Definition, EntityId, Expr, ExprKind, Function, Stmt, StmtKind, Visitor, walk_expr,
    walk_stmt,
};
use crate::types::Type;

/// A local array with more initial values than this is copied from static data, not set by `arrs`.
const MOST_ELEMENT_STORES: usize = 32;

impl<'a> Visitor<'a> for Linker<'a, '_> {
    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::Entity(id) => {
                let id = self.name(id, expr);
                self.links.usage[id].escapes = true;
            }
            ExprKind::Index(base @ &Expr { kind: ExprKind::Entity(id), .. }, index) => {
                self.name(id, base);
                self.expr(index);
            }
            ExprKind::Address { of, .. } => self.addressed(of),
            ExprKind::Assign(target, _) | ExprKind::Update { target, .. } => {
                if let Some(id) = target.entity() {
                    self.links.usage[id].assigned = true;
                }
                walk_expr(self, expr);
            }
            ExprKind::Literal(id, inits) => {
                self.links.usage[id].escapes = true;
                self.inits(inits);
            }
            ExprKind::Call(callee, args) if let Some(function) = callee.named_function() => {
                self.direct_call(function, args, expr);
            }
            ExprKind::Input(input) if self.program.features.reads_directly(input) => {
                self.classic.extend(input.classic.then_some(input));
                self.expr(input.direct);
            }
            ExprKind::Service(Service::GetChar, _) => self.reads_characters = true,
            _ => walk_expr(self, expr),
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<'a>) {
        if let StmtKind::Declare(id, Some(inits)) = stmt.kind {
            self.links.usage[id].escapes |= inits.len() > MOST_ELEMENT_STORES;
        }
        walk_stmt(self, stmt);
    }
}

impl<'a> Linker<'a, '_> {
    /// Reaches a name. Another file may have defined it with a different type than this one sees.
    fn name(&mut self, id: EntityId, use_: &Expr<'a>) -> EntityId {
        let id = self.reach(id, use_.span);
        let (types, entity) = (&self.program.types, &self.program.entities[id]);
        self.links.usage[id].addressed |= use_.ty.is_volatile() || entity.ty.is_volatile();
        if entity.class != Class::External || entity.ty == use_.ty || !self.is_defined(id) {
            return id;
        }
        let outline = |ty| {
            let inner: Type = types.innermost(ty);
            (types.signature(ty).is_some(), inner != ty, inner.is_floating(), types.size(inner))
        };
        let (seen, real) = (outline(use_.ty), outline(entity.ty));
        if seen != real && (seen.0 || real.0 || seen.3.is_some()) {
            self.mismatch(
                id,
                use_,
                format!("is used as `{}`", types.display(use_.ty, &self.cx.names)),
            );
        } else if !seen.0 && !types.similar(use_.ty, entity.ty) {
            // Only in memory can the same bytes be read as two types.
            let usage = &mut self.links.usage[id];
            (usage.addressed, usage.escapes) = (true, true);
        }
        id
    }

    fn mismatch(&mut self, id: EntityId, use_: &Expr<'a>, how: String) {
        let entity = &self.program.entities[id];
        let name = entity.name.map_or("", |name| self.cx.names.text(name));
        let ty = self.program.types.display(entity.ty, &self.cx.names);
        let error = Diagnostic::error(format!("`{name}` {how}, but is defined as `{ty}`"));
        self.cx.report.fail(error.at(use_.span).note(entity.span, "the definition"));
    }

    fn addressed(&mut self, place: &'a Expr<'a>) {
        match place.kind {
            ExprKind::Entity(id) | ExprKind::Literal(id, _) => {
                self.expr(place);
                let id = self.links.resolve(id);
                self.links.usage[id].addressed = true;
            }
            ExprKind::Index(base, index) => self.exprs([base, index]),
            _ => self.expr(place),
        }
    }

    fn direct_call(&mut self, callee: &'a Expr<'a>, args: &'a [&'a Expr<'a>], call: &Expr<'a>) {
        let id = callee.entity().map(|id| self.name(id, callee));
        let definition = id.map(|id| (id, self.program.entities[id].definition));
        let Some((id, Definition::Function(function))) = definition else {
            return self.exprs(args.iter().copied());
        };
        let prototyped =
            self.program.types.signature(callee.ty).is_some_and(|it| it.params.is_some());
        if !prototyped
            || callee.ty != self.program.entities[id].ty
            || args.len() != function.params.len()
        {
            self.check_call(id, function, args, call);
        }
        for (position, &arg) in args.iter().enumerate() {
            let param = function.params.get(position).map(|param| param.entity);
            match param.filter(|&param| self.points_to_words(param)) {
                Some(param) => self.pass_pointer(arg, param),
                None => self.expr(arg),
            }
        }
    }

    /// A call that was checked without the definition's prototype must still fit its registers.
    fn check_call(
        &mut self,
        id: EntityId,
        function: &Function<'a>,
        args: &[&Expr<'a>],
        call: &Expr<'a>,
    ) {
        let types = &self.program.types;
        let same = |a, b| match (types.argument_block(a), types.argument_block(b)) {
            (None, None) => types.argument_words(a).eq(types.argument_words(b)),
            (a, b) => a == b,
        };
        let returned = |ty: Type| (ty.hir(), types.record(ty).map(|record| record.size));
        let ignored = call.ty.is_void() && types.record(function.result).is_none();
        let show = |ty| types.display(ty, &self.cx.names);
        let given = || format!("is given {}", count(args.len(), "argument"));
        let mut pairs = function.params.iter().zip(args);
        let missing = function.params.get(args.len()..).unwrap_or_default();
        let is_elsewhere = call.span.file != self.program.entities[id].span.file;
        if missing.iter().any(|param| is_elsewhere || !types.is_scalar(param.passed_as)) {
            self.mismatch(id, call, given());
        } else if let Some((_, arg)) = pairs.find(|(param, arg)| !same(param.passed_as, arg.ty)) {
            self.mismatch(id, arg, format!("is given `{}`", show(arg.ty)));
        } else if returned(call.ty) != returned(function.result) && !ignored {
            self.mismatch(id, call, format!("is taken to return `{}`", show(call.ty)));
        } else if !missing.is_empty() || args.len() > function.params.len() && !function.variadic {
            let message = format!("this function {}, but takes {}", given(), function.params.len());
            self.cx.report.warning(call.span, message);
            self.partial.extend(missing.iter().map(|param| param.entity));
        }
    }

    fn pass_pointer(&mut self, arg: &'a Expr<'a>, param: EntityId) {
        let source = arg.addressed().unwrap_or(arg.unconverted());
        let whole = |ty| match arg.addressed() {
            Some(_) => self.program.types.element(ty),
            None => self.program.types.pointee(ty),
        };
        match source.entity().filter(|_| whole(source.ty).is_some_and(Type::suits_hir_array)) {
            Some(id) => {
                let id = self.name(id, source);
                self.flows.push((id, param));
            }
            None => {
                self.partial.push(param);
                self.expr(arg);
            }
        }
    }

    pub(super) fn points_to_words(&self, id: EntityId) -> bool {
        self.program.types.pointee(self.program.entities[id].ty).is_some_and(Type::suits_hir_array)
    }
}
