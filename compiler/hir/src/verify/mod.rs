//! Checks the invariants that the VM and the optimiser rely on.
//!
//! The program:
//! - Functions, data blocks and externs have distinct, well-formed names.
//! - The entry function has no parameters, is not variadic, and returns an `i32`.
//! - Every global is an `i32`.
//! - A data block is aligned to a power of two, at least 4 if it is an array. Its items fit in
//!   it, each at a multiple of its own size. All blocks together take at most [`MAX_BYTES`].
//!
//! Each function:
//! - Every variable, slot, string and symbol that it names exists.
//! - Its slots are aligned to 1, 2, 4 or 8, and together take at most [`MAX_BYTES`].
//! - A label is defined once, and every jump goes to one of its own labels.
//! - Operands have the types that their operator asks for; nothing converts by itself. Addresses,
//!   arrays, indices, shift counts, truth values and what is written are `i32`. What is read is
//!   an `i32` or a real number.
//! - A comparing jump tests `eq`, `neq`, `lt`, `lte`, `ltu` or `lteu`.
//! - A call with `n` arguments has `arg` 0 to `n - 1` before it, in order, in its basic block and
//!   after the previous call. No other `arg` exists.
//! - A direct call names a function or an extern. It gives a function at least its parameters, each
//!   with its type, and takes the result with the function's type. A service gets exactly its own.
//! - `argb` counts as an `arg`, and a direct call has one for each `byvalue` of its callee. Such blocks
//!   are not empty, and those of one call or function together take at most [`MAX_BYTES`].
//! - `retf` gives the function's type, and only a variadic function has `vastart`.

mod function;
mod types;

use std::fmt;

use hirc_source::{Diagnostic, Loc, Sources};
use rustc_hash::FxHashSet;

use crate::{Data, DataItem, Program, Symbol, Type, parallel};

/// The most static data in a program, and the most slot memory in a function.
const MAX_BYTES: u64 = 1 << 30;

/// One broken invariant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub loc: Loc,
    pub message: String,
}

/// Every invariant that a program breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError(pub Vec<Violation>);

impl VerifyError {
    /// The violations as errors that point at their lines.
    pub fn diagnostics(self, sources: &Sources) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|Violation { loc, message }| Diagnostic {
            span: sources.line_span(loc),
            ..Diagnostic::error(message)
        })
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|fault| writeln!(f, "line {}: {}", fault.loc.line, fault.message))
    }
}

impl std::error::Error for VerifyError {}

/// Checks that a program is well formed: names, types, labels and calls.
pub fn verify(program: &Program) -> Result<(), VerifyError> {
    let mut violations = Vec::new();
    let mut report = reporter(&mut violations);
    let mut names = FxHashSet::default();
    let functions = program.functions.values().map(|function| (&function.name, function.loc));
    let externs = program.externs.values().map(|external| (&external.name, external.loc));
    let data = program.data.values().map(|data| (&data.name, data.loc));
    for (name, loc) in functions.chain(externs).chain(data) {
        report(loc, require(is_name(name), || format!("`{name}` is not a valid name")));
        report(loc, require(names.insert(name), || format!("`{name}` is defined twice")));
    }
    let entry = program.entry.and_then(|id| program.functions.get(id));
    report(entry.map_or(Loc::default(), |entry| entry.loc), entry_and_globals(program));
    let mut total = 0;
    for data in program.data.values() {
        report(data.loc, data_block(program, data, &mut total));
    }
    drop(report);
    let in_functions = parallel::map(program.functions.values().collect(), |function| {
        let mut violations = Vec::new();
        function::check(program, function, &mut reporter(&mut violations));
        violations
    });
    violations.extend(in_functions.into_iter().flatten());
    if violations.is_empty() { Ok(()) } else { Err(VerifyError(violations)) }
}

/// The outcome of one check: what is wrong, if anything is.
type Check = Result<(), String>;

fn reporter(violations: &mut Vec<Violation>) -> impl FnMut(Loc, Check) {
    |loc, check| violations.extend(check.err().map(|message| Violation { loc, message }))
}

fn require(holds: bool, message: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(message()) }
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'))
}

fn entry_and_globals(program: &Program) -> Check {
    let all_i32 = program.globals.values().all(|global| global.ty == Type::I32);
    require(all_i32, || "a global must be an i32".into())?;
    let Some(id) = program.entry else { return Ok(()) };
    let entry = program.functions.get(id).ok_or("the entry function does not exist")?;
    require(entry.params.is_empty() && !entry.variadic, || {
        format!("`{}` is the entry function, so it cannot have parameters", entry.name)
    })?;
    require(entry.returns == Type::I32, || "the entry function must return an i32".into())
}

fn alignment(align: u32) -> Check {
    require(matches!(align, 1 | 2 | 4 | 8), || format!("the alignment {align} is not 1, 2, 4 or 8"))
}

fn symbol_exists(program: &Program, symbol: Symbol) -> Check {
    let exists = match symbol {
        Symbol::String(id) => program.strings.is_valid(id),
        _ => program.symbol_name(symbol).is_some(),
    };
    require(exists, || format!("{symbol:?} does not exist"))
}

fn data_block(program: &Program, data: &Data, total: &mut u64) -> Check {
    let name = &data.name;
    require(data.align.is_power_of_two() && data.align <= Data::MAX_ALIGN, || {
        format!("the alignment {} is not a power of two up to {}", data.align, Data::MAX_ALIGN)
    })?;
    require(!data.array || data.align >= 4, || format!("the array `{name}` must be aligned to 4"))?;
    let mut offset = 0;
    for item in &data.items {
        let align = match *item {
            DataItem::Bytes(_) | DataItem::Zeros(_) => 1,
            DataItem::Half(_) => 2,
            DataItem::Word(_) => 4,
            DataItem::Address(symbol, _) => symbol_exists(program, symbol).map(|()| 4)?,
        };
        require(offset % align == 0 && u64::from(data.align) >= align, || {
            format!("the item at offset {offset} of `{name}` is not aligned to {align}")
        })?;
        offset += u64::from(item.size());
    }
    require(offset <= data.size.into(), || {
        format!("`{name}` has {offset} bytes of items, but its size is {}", data.size)
    })?;
    *total += u64::from(data.size);
    require(*total <= MAX_BYTES, || format!("static data takes more than {MAX_BYTES} bytes"))
}
