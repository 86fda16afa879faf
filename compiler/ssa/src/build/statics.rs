//! Gives HIR's global variables their data blocks.
//!
//! Standard HIR has no initialisers: a program sets up its globals in the first instructions of its
//! entry function. Those that need no computing become static data, as a person would write it.
//!
//! ```text
//! move $0_n, 5        =>    n: .word 5
//! arra $1_a, 100            a: .space 400
//! ```

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_hir::{Callee, Const, GlobalId, InstKind, Operand, Program, Var};

use super::add_data;
use crate::form::{DataItem, Module, Symbol};

/// Longer arrays are left to the heap, which can refuse them.
pub(super) const MAX_STATIC_LENGTH: i32 = 1 << 24;

/// Returns how many instructions at the start of the entry function the data replaces.
pub(super) fn place_globals(program: &Program, module: &mut Module) -> usize {
    let mut assignments = SecondaryMap::<GlobalId, u32>::new();
    for inst in program.functions.values().flat_map(|f| &f.body) {
        if let Some(Var::Global(id)) = inst.kind.dst() {
            assignments[id] += 1;
        }
    }
    for (id, global) in program.globals.iter() {
        let name = global.name.clone().unwrap_or_else(|| format!("global{}", id.index()));
        let block = add_data(module, name, 4);
        module.globals.push((block, false));
    }
    let Some(entry) = program.entry.filter(|&id| !is_named(program, Symbol::Function(id))) else {
        return 0;
    };
    let body = &program.functions[entry].body;
    let computed = body.iter().position(|inst| {
        let (id, n, array) = match inst.kind {
            InstKind::Move { dst: Var::Global(id), src: Operand::Const(Const::I32(n)) } => {
                (id, n, false)
            }
            InstKind::NewArray {
                dst: Var::Global(id),
                length: Operand::Const(Const::I32(n @ 0..=MAX_STATIC_LENGTH)),
                scoped: false,
            } if assignments[id] == 1 => (id, n, true),
            _ => return true,
        };
        module.globals[id].1 = array;
        let data = &mut module.data[module.globals[id].0];
        (data.loc, data.array) = (inst.loc, array);
        if array {
            data.size = 4 * n as u32;
        } else {
            data.items = vec![DataItem::Word(n)];
        }
        false
    });
    computed.unwrap_or(body.len())
}

/// Whether the program calls a symbol or takes its address.
fn is_named(program: &Program, symbol: Symbol) -> bool {
    let in_code = program.functions.values().flat_map(|f| &f.body).any(|inst| {
        matches!(inst.kind, InstKind::Call { callee: Callee::Direct(callee), .. } if callee == symbol)
            || inst.kind.operands().any(|operand| operand == Operand::Symbol(symbol))
    });
    in_code || program.data.values().flat_map(Module::addresses_in).any(|other| other == symbol)
}
