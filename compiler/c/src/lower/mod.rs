//! Lowering: from the checked program to HIR.
//!
//! Whatever standard HIR can say is said in it, so a Simple C program needs no extension.

mod bits;
mod branch;
mod call;
mod checked;
mod convert;
mod data;
mod debug;
mod emit;
mod expr;
mod function;
mod init;
mod negatives;
mod place;
mod redirect;
mod result;
mod setjmp;
mod stmt;
mod switch;
mod symbols;
mod tidy;

use cranelift_entity::SecondaryMap;
use hirc_hir::{self as hir, SlotId, StringId, Symbol, Var};
use hirc_source::{Sources, Span};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::link::Links;
use crate::names::Names;
use crate::report::{Reporter, Result};
use crate::tree::{Definition, EntityId, Program};
use crate::types::{Type, Types};
pub use checked::library_macros as checked_library_macros;

pub fn lower<'a>(
    cx: &mut Context<'a>,
    program: &Program<'a>,
    links: &Links,
) -> Result<hir::Program> {
    let mut lowering = Lowering {
        program,
        types: &program.types,
        links,
        names: &cx.names,
        sources: cx.sources,
        report: &mut cx.report,
        out: hir::Program::default(),
        homes: SecondaryMap::with_capacity(program.entities.len()),
        symbol_names: symbols::SymbolNames::new(cx.options),
        strings: FxHashMap::default(),
        debug_types: FxHashMap::default(),
        labels_used: 0,
        static_bytes: 0,
        frame: function::Frame::default(),
        span: Span::default(),
        line: emit::LineCache::default(),
        checked: cx.options.checks_memory.then(checked::Checked::new),
    };
    lowering.declare_symbols();
    for &id in &links.emitted {
        match program.entities[id].definition {
            Definition::Function(function) => lowering.function(id, function),
            _ => lowering.static_object(id),
        }
    }
    lowering.entry();
    if let Some(hooks) =
        links.special.redirection.as_ref().map(|it| it.map(|id| lowering.function_id(id)))
    {
        redirect::expand(&mut lowering.out, hooks);
    }
    if let Some(setjmp) = links.special.setjmp.map(|id| lowering.function_id(id)) {
        setjmp::expand(&mut lowering.out, setjmp, &mut lowering.labels_used);
    }
    lowering.finish_checks();
    let mut out = lowering.out;
    negatives::spell_out(&mut out);
    cx.report.clean_since(0).map(|()| out)
}

/// Where an entity is kept.
#[derive(Clone, Copy)]
enum Home {
    /// A scalar without an address.
    Var(Var),
    /// The variable holds an `arra` array.
    Array(Var),
    /// The variable holds the address of an `arrl` block, or of a structure passed as a block.
    Behind(Var),
    Slot(SlotId),
    Symbol(Symbol),
}

struct Lowering<'a, 'l> {
    program: &'l Program<'a>,
    types: &'l Types<'a>,
    links: &'l Links,
    names: &'l Names<'a>,
    sources: &'l Sources,
    report: &'l mut Reporter,
    out: hir::Program,
    homes: SecondaryMap<EntityId, Option<Home>>,
    symbol_names: symbols::SymbolNames,
    strings: FxHashMap<&'a [u8], StringId>,
    debug_types: FxHashMap<Type, hir::debug::TypeId>,
    /// Labels are numbered through the whole program, as the specification has them.
    labels_used: usize,
    static_bytes: u64,
    /// The function being lowered.
    frame: function::Frame<'a>,
    /// The source of the next instruction.
    span: Span,
    line: emit::LineCache,
    /// Present if the program is to have its use of memory checked.
    checked: Option<checked::Checked>,
}
