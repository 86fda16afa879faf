//! What a checked build adds, so that the simulator can judge each access: see docs/check.md.
//!
//! ```text
//! { int n;                n = request Unset
//!   char s[8];            pointer = request Declare(address of s)
//!   gets(s);              gets(pointer)
//! }                       request Leave
//! ```
//!
//! The simulator knows which object a pointer came from only if it gave out that pointer. So in the end
//! [`addresses`] makes all code take its addresses from there. Without the option, each hook here does nothing.

mod addresses;
mod names;
mod request;
mod skipped;

use cranelift_entity::SecondaryMap;
use hirc_hir::checked::{Info, Site};
use hirc_hir::{
    self as hir, Callee, Cond, FuncId, InstKind, Operand, SlotId, Symbol, Var, VarInfo,
};
use hirc_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Home, Lowering};
use crate::tree::{EntityId, Expr, ExprKind, Function, Stmt, StmtKind};
use crate::types::{Length, Type};
pub use request::library_macros;
use request::{NO_SITE, Request};

/// The library's functions that take a block of any type, of which an array may be only the start.
const TAKES_BLOCKS: [&str; 8] =
    ["mem", "__hirc_checked_mem", "bcmp", "fread", "fwrite", "qsort", "bsearch", "realloc"];

#[derive(Default)]
pub struct Checked {
    info: Info,
    /// For each function, the variable that holds the simulator's pointer to each slot.
    pointers: SecondaryMap<FuncId, FxHashMap<SlotId, Var>>,
    /// The last site whose object ends with its block.
    last_scoped: usize,
    /// The variables of the function at hand whose declarations a jump may pass over.
    skipped: FxHashSet<EntityId>,
    /// Its variables so far, each with its site once it has been announced.
    locals: Vec<EntityId>,
    sites: FxHashMap<EntityId, usize>,
    /// The variables that hold its pointers.
    held: FxHashMap<SlotId, Var>,
}

impl Checked {
    pub fn new() -> Checked {
        let info = Info { sites: vec![Site::default(); NO_SITE + 1], ..Info::default() };
        Checked { info, ..Checked::default() }
    }

    fn add_site(&mut self, site: Site) -> usize {
        self.info.sites.push(site);
        self.info.sites.len() - 1
    }
}

impl<'a> Lowering<'a, '_> {
    fn checks(&mut self) -> &mut Checked {
        self.checked.as_mut().expect("each hook has seen that the build is checked")
    }

    /// Without a `dst`, the answer is dropped.
    fn request(&mut self, request: Request, site: usize, arguments: &[Operand], dst: Option<Var>) {
        let mark = self.mark();
        let dst = dst.unwrap_or_else(|| self.result(self.fresh(), hir::Type::I32));
        request.code(site, arguments, dst).into_iter().for_each(|kind| self.emit(kind));
        self.release(mark);
    }

    pub(super) fn begin_checked_function(&mut self, source: &Function<'a>) {
        if let Some(checked) = &mut self.checked {
            checked.skipped = skipped::declarations(source.body);
        }
    }

    /// A local variable has got its home.
    pub(super) fn note_local(&mut self, id: EntityId) {
        self.checked.iter_mut().for_each(|checked| checked.locals.push(id));
    }

    /// Announces, at `start`, the variables that no declaration has: parameters, compound literals, and
    /// those that a jump may skip.
    pub(super) fn end_checked_function(&mut self, id: FuncId, start: usize) {
        let Some(checked) = &mut self.checked else { return };
        let (locals, end) = (std::mem::take(&mut checked.locals), self.frame.function.body.len());
        for local in locals {
            let Checked { skipped, sites, .. } = self.checks();
            let (is_skipped, is_announced) = (skipped.contains(&local), sites.contains_key(&local));
            if is_skipped || !is_announced && !matches!(self.home(local), Home::Var(_)) {
                self.announce(local, true);
            }
        }
        self.frame.function.body[start..].rotate_left(end - start);
        let checked = self.checks();
        checked.pointers[id] = std::mem::take(&mut checked.held);
    }

    /// The declaration of a local variable is reached.
    pub(super) fn check_declaration(&mut self, id: EntityId, has_value: bool) {
        let Some(checked) = &self.checked else { return };
        let is_skipped = checked.skipped.contains(&id);
        let has_size = self.types.size(self.program.entities[id].ty).is_some();
        let announced = match self.home(id) {
            Home::Var(_) if has_value => return,
            Home::Slot(slot) if is_skipped => self.pointer_to(slot),
            Home::Behind(pointer) if is_skipped && has_size => pointer,
            _ => return self.announce(id, false),
        };
        let site = self.site_of(id, true);
        self.request(Request::Renew, site, &[announced.into()], None);
    }

    fn announce(&mut self, id: EntityId, lasts_for_call: bool) {
        let (entity, site) = (&self.program.entities[id], self.site_of(id, lasts_for_call));
        let (dst, address, size) = match (self.home(id), self.types.size(entity.ty)) {
            (Home::Var(var), _) => return self.request(Request::Unset, site, &[], Some(var)),
            (Home::Slot(slot), _) => (self.pointer_to(slot), Some(Operand::Slot(slot)), None),
            (Home::Behind(var), Some(_)) => (var, None, None),
            (Home::Behind(var), None) if !lasts_for_call => {
                (var, None, Some(self.scaled(1.into(), entity.ty)))
            }
            _ => return,
        };
        address.into_iter().for_each(|address| self.move_to(dst, address));
        let arguments: Vec<_> = [dst.into()].into_iter().chain(size).collect();
        self.request(Request::Declare, site, &arguments, Some(dst));
        if !lasts_for_call {
            self.checks().last_scoped = site;
        }
    }

    fn site_of(&mut self, id: EntityId, lasts_for_call: bool) -> usize {
        if let Some(&site) = self.checks().sites.get(&id) {
            return site;
        }
        let size = self.types.size(self.program.entities[id].ty);
        let is_given = matches!(self.home(id), Home::Behind(Var::Param(_)));
        let named = self.named(id);
        let site = self.checks().add_site(Site { named, size, lasts_for_call, is_given });
        self.checks().sites.insert(id, site);
        site
    }

    fn pointer_to(&mut self, slot: SlotId) -> Var {
        let (checked, locals) = (self.checked.as_mut(), &mut self.frame.function.locals);
        let held = &mut checked.expect("only a checked build has pointers to slots").held;
        *held.entry(slot).or_insert_with(|| Var::Local(locals.push(VarInfo::default())))
    }

    /// The first site of a scope that starts here.
    pub(super) fn open_scope(&self) -> usize {
        self.checked.as_ref().map_or(NO_SITE, |checked| checked.info.sites.len())
    }

    /// Ends the objects that have been announced since `open_scope`.
    fn close_scope(&mut self, first: usize) {
        if self.checked.as_ref().is_some_and(|checked| checked.last_scoped >= first) {
            self.request(Request::Leave, first, &[], None);
        }
    }

    /// Lifts what [`confine`](Self::confine) has done to the arguments of a call.
    pub(super) fn close_call(&mut self, callee: Callee, first: usize) {
        if matches!(callee, Callee::Direct(Symbol::Function(id)) if self.out.functions[id].library)
        {
            self.close_scope(first);
        }
    }

    /// Ends the variables of a block, or those that `break` may have left behind.
    pub(super) fn close_statement(&mut self, stmt: &Stmt<'a>, first: usize) {
        let declares = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Declare(..));
        let is_scope = match stmt.kind {
            _ if self.checked.is_none() => false,
            StmtKind::Block(stmts) => stmts.iter().any(declares),
            kind => matches!(kind, StmtKind::Loop(_) | StmtKind::Switch(_)),
        };
        if is_scope {
            let end = Span { start: stmt.span.end.saturating_sub(1), ..stmt.span };
            self.at(end, |lowering| lowering.close_scope(first));
        }
    }

    /// Emits `bound`. In a checked build the simulator first hears of a wrong index, and of which array.
    pub(super) fn bound(
        &mut self,
        array: &Expr<'a>,
        index: Operand,
        length: Operand,
        inclusive: bool,
    ) {
        let bound = InstKind::Bound { index, length, inclusive };
        if self.checked.is_none() {
            return self.emit(bound);
        }
        let (site, right) = (self.site_for(array), self.new_label());
        let cond = if inclusive { Cond::LeU } else { Cond::LtU };
        self.emit(InstKind::jump_if(index, cond, length, right));
        self.request(Request::BadIndex, site, &[index, length], None);
        self.emit(bound);
        self.label(right);
    }

    fn site_for(&mut self, expr: &Expr<'a>) -> usize {
        let named = self.named_expression(expr);
        self.checks().add_site(Site { named, ..Site::default() })
    }

    /// If an argument of a library function is an array of characters inside a larger object, as in
    /// `gets(student.name)`, keeps the function to that array until the call's scope is closed.
    pub(super) fn confine(&mut self, callee: Callee, arg: &Expr<'a>, value: &mut Operand) {
        let (Some(_), Callee::Direct(Symbol::Function(id))) = (&self.checked, callee) else {
            return;
        };
        let (callee, Some(array)) = (&self.out.functions[id], arg.addressed()) else { return };
        let is_text = self.types.element(array.ty).is_some_and(Type::is_character);
        let Some(Length::Known(length)) = self.types.length(array.ty) else { return };
        let is_part = match array.kind {
            // An old way to write a flexible array member.
            ExprKind::Member(_, field) => !field.is_last || length > 1,
            kind => matches!(kind, ExprKind::Index(..)),
        };
        let takes_text = !TAKES_BLOCKS.iter().any(|start| callee.name.starts_with(start));
        if is_text && is_part && takes_text && callee.library && !self.frame.function.library {
            let (site, dst) = (self.site_for(array), self.result(self.fresh(), hir::Type::I32));
            self.request(Request::Confine, site, &[*value, (length as i32).into()], Some(dst));
            (*value, self.checks().last_scoped) = (dst.into(), site);
        }
    }

    /// Completes a checked program, once all its functions are there.
    pub(super) fn finish_checks(&mut self) {
        if self.checked.is_none() {
            return;
        }
        self.name_statics();
        let table = self.symbol_names.unique("__objects");
        let Checked { info, pointers, .. } = std::mem::take(self.checks());
        addresses::redirect(&mut self.out, &pointers, table);
        self.out.debug.checked = Some(info);
    }
}
