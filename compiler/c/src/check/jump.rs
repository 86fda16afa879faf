//! Labels, and the statements that jump: `goto`, `break`, `continue` and `switch`.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;
use hirc_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::names::Name;
use crate::parse::ast::{self, Ident};
use crate::report::{Reported, Result};
use crate::tree::{Case, Label, StmtKind, Switch, constant};
use crate::types::Type;

#[derive(Default)]
pub struct Jumps {
    pub label_count: usize,
    pub breaks: Vec<Label>,
    pub continues: Vec<Label>,
    /// The innermost barrier around the present statement.
    pub barrier: Option<usize>,
    barriers: Vec<Barrier>,
    labels: FxHashMap<Name, NamedLabel>,
    gotos: Vec<(Ident, Option<usize>)>,
    switches: Vec<OpenSwitch>,
}

/// The start of a scope that no jump may enter.
struct Barrier {
    outer: Option<usize>,
    /// The barriers inside it are those after it and before this one.
    end: usize,
    span: Span,
    what: &'static str,
}

struct NamedLabel {
    label: Label,
    /// Where it is defined, and inside which barrier.
    place: Option<(Span, Option<usize>)>,
}

struct OpenSwitch {
    ty: Type,
    /// By their first values.
    cases: BTreeMap<i128, (Case, Span)>,
    default: Option<(Label, Span)>,
    barrier: Option<usize>,
}

impl Jumps {
    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label::new(self.label_count - 1)
    }

    pub fn has_named_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    pub fn in_switch(&self) -> bool {
        !self.switches.is_empty()
    }

    fn named(&mut self, name: Name) -> &mut NamedLabel {
        let label = self.new_label();
        self.labels.entry(name).or_insert(NamedLabel { label, place: None })
    }

    /// Ends the scopes of the barriers inside `outer`.
    pub fn lower_barriers(&mut self, outer: Option<usize>) {
        while let Some(inner) = self.barrier.filter(|_| self.barrier != outer) {
            self.barriers[inner].end = self.barriers.len();
            self.barrier = self.barriers[inner].outer;
        }
    }

    /// The error for a jump from inside barrier `from` to inside `to`, if it would cross one.
    fn crossing(&self, from: Option<usize>, to: Option<usize>, span: Span) -> Option<Diagnostic> {
        let (to, barrier) = (to?, &self.barriers[to?]);
        if from.is_some_and(|from| (to..barrier.end).contains(&from)) {
            return None;
        }
        let error = Diagnostic::error(format!("this jumps into {}", barrier.what)).at(span);
        Some(error.note(barrier.span, "it starts here"))
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn jumps(&mut self) -> &mut Jumps {
        &mut self.function().jumps
    }

    /// Forbids jumps into the rest of the present scope.
    pub(super) fn raise_barrier(&mut self, span: Span, what: &'static str) {
        if let Some(function) = &mut self.function {
            let jumps = &mut function.jumps;
            jumps.barriers.push(Barrier { outer: jumps.barrier, end: usize::MAX, span, what });
            jumps.barrier = Some(jumps.barriers.len() - 1);
        }
    }

    pub(super) fn goto(&mut self, target: Ident) -> Label {
        let jumps = self.jumps();
        jumps.gotos.push((target, jumps.barrier));
        jumps.named(target.name).label
    }

    pub(super) fn define_label(&mut self, ident: Ident) -> Result<Label> {
        let barrier = self.jumps().barrier;
        let named = self.jumps().named(ident.name);
        match named.place.replace((ident.span, barrier)) {
            None => Ok(named.label),
            Some((earlier, _)) => {
                let message = format!("the label `{}` is defined twice", self.text(ident.name));
                Err(self.clash(ident.span, message, earlier))
            }
        }
    }

    pub(super) fn check_gotos(&mut self, jumps: &Jumps) {
        for &(Ident { name, span }, from) in &jumps.gotos {
            let error = match jumps.labels[&name].place {
                _ if self.cx.report.is_full() => return,
                Some((_, to)) => jumps.crossing(from, to, span),
                None if self.unit.skipped.contains(&name) => None,
                None => {
                    let defined = jumps.labels.iter().filter(|(_, named)| named.place.is_some());
                    let error =
                        Diagnostic::error(format!("there is no label `{}`", self.text(name)))
                            .at(span);
                    Some(error.suggest(self.text(name), defined.map(|(&name, _)| self.text(name))))
                }
            };
            error.map(|error| self.cx.report.fail(error));
        }
    }

    pub(super) fn switch(
        &mut self,
        value: &ast::Expr<'a>,
        body: &ast::Stmt<'a>,
    ) -> Result<StmtKind<'a>> {
        let value = self.value(value).and_then(|value| match value.ty.is_integer() {
            true => Ok(self.promote(value)),
            false => Err(self.error(
                value.span,
                format!("`switch` needs an integer, not {}", self.show(value.ty)),
            )),
        });
        let jumps = self.jumps();
        let (ty, exit) = (value.map_or(Type::LLONG, |value| value.ty), jumps.new_label());
        jumps.switches.push(OpenSwitch {
            ty,
            cases: BTreeMap::new(),
            default: None,
            barrier: jumps.barrier,
        });
        jumps.breaks.push(exit);
        let body = self.body(body);
        self.jumps().breaks.pop();
        let open = self.jumps().switches.pop().ok_or(Reported)?;
        let cases = self.cx.arena.alloc_slice_fill_iter(open.cases.values().map(|&(case, _)| case));
        let default = open.default.map_or(exit, |(label, _)| label);
        Ok(StmtKind::Switch(self.cx.arena.alloc(Switch {
            value: value?,
            cases,
            default,
            body,
            exit,
        })))
    }

    /// A `case`, or without a range `default`.
    pub(super) fn case(&mut self, range: Option<ast::Range<'a>>, span: Span) -> Result<Label> {
        let values = range.map(|range| self.range(range, "a `case`")).transpose()?;
        let jumps = self.jumps();
        let label = jumps.new_label();
        let Some(outside) = jumps.switches.last().map(|open| open.barrier) else {
            return Err(self.error(span, "this label is not inside a `switch`"));
        };
        if let Some(error) = jumps.crossing(outside, jumps.barrier, span) {
            return Err(self.cx.report.fail(error));
        }
        let open = jumps.switches.last_mut().ok_or(Reported)?;
        let Some(values) = values else {
            return match open.default.replace((label, span)) {
                Some((_, earlier)) => {
                    Err(self.clash(span, "this `switch` has two defaults".into(), earlier))
                }
                None => Ok(label),
            };
        };
        let convert = |value: i128| constant::exact(constant::wrap(value as i64, open.ty), open.ty);
        let (first, last) = (convert(values.0), convert(values.1));
        match open.cases.range(..=last).next_back() {
            _ if first > last => Err(self.error(span, "this range is empty")),
            Some((_, &(other, earlier))) if other.last >= first => Err(self.clash(
                span,
                format!("this `switch` has two cases for {}", first.max(other.first)),
                earlier,
            )),
            _ => {
                open.cases.insert(first, (Case { first, last, label }, span));
                Ok(label)
            }
        }
    }

    pub(super) fn range(&mut self, range: ast::Range<'a>, what: &str) -> Result<(i128, i128)> {
        let first = self.constant(range.first, what)?;
        Ok((first, range.last.map_or(Ok(first), |last| self.constant(last, what))?))
    }
}
