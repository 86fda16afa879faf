//! Reads and assigns HIR's variables.
//!
//! Within a block, a read simply gets the value last assigned. A variable that is read across blocks
//! becomes `get` and `set`, for SSA construction to remove. At `-O0` the named ones keep theirs.

use cranelift_entity::{EntityRef, SecondaryMap};
use hirc_hir::{self as hir, InstKind, Operand, Var};
use rustc_hash::FxHashSet;

use super::body::Builder;
use crate::edit::wide;
use crate::form::{Block, Op, Slot, Symbol, Type, Value, Variable, VariableData, Width};

#[derive(Clone, Copy, Default)]
struct State {
    /// A 64-bit integer has this variable and the next.
    variable: Option<Variable>,
    /// The last block to assign it, and what it assigned.
    assigned: Option<(Block, Value)>,
    /// Some block reads it before assigning it.
    crosses_blocks: bool,
}

pub(super) struct Variables {
    /// For locals, temporaries and parameters.
    states: [Vec<State>; 3],
    /// At `-O0`, the named variables that are to become values all the same.
    arrays: Option<FxHashSet<Var>>,
    pub promoted: SecondaryMap<Variable, bool>,
}

/// The entry for a variable that is not global.
fn entry<T: Clone + Default>(tables: &mut [Vec<T>; 3], var: Var) -> Option<&mut T> {
    let (table, index) = match var {
        Var::Local(id) => (&mut tables[0], id.index()),
        Var::Temp(id) => (&mut tables[1], id.index()),
        Var::Param(id) => (&mut tables[2], id.index()),
        Var::Global(_) => return None,
    };
    if table.len() <= index {
        table.resize(index + 1, T::default());
    }
    Some(&mut table[index])
}

impl Variables {
    /// `starts` says before which instructions a block starts.
    pub fn survey(body: &[hir::Inst], starts: &[bool], by_line: bool) -> Variables {
        let mut states: [Vec<State>; 3] = Default::default();
        let mut assigned_in: [Vec<u32>; 3] = Default::default();
        let mut block = 1;
        for (inst, &starts_block) in body.iter().zip(starts) {
            block += u32::from(starts_block);
            for operand in inst.kind.operands() {
                if let Operand::Var(var) = operand
                    && entry(&mut assigned_in, var).is_some_and(|last| *last != block)
                    && let Some(state) = entry(&mut states, var)
                {
                    state.crosses_blocks = true;
                }
            }
            if let Some(last) = inst.kind.dst().and_then(|dst| entry(&mut assigned_in, dst)) {
                *last = block;
            }
        }
        let arrays = by_line.then(|| array_variables(body));
        Variables { states, arrays, promoted: SecondaryMap::new() }
    }

    fn stays(&self, var: Var) -> bool {
        !matches!(var, Var::Temp(_)) && self.arrays.as_ref().is_some_and(|set| !set.contains(&var))
    }

    fn state(&mut self, var: Var) -> &mut State {
        entry(&mut self.states, var).expect("globals are data")
    }
}

/// The variables that hold a function's own arrays. They become values even at `-O0`, since only that
/// shows how long each array lives.
fn array_variables(body: &[hir::Inst]) -> FxHashSet<Var> {
    let mut owners = FxHashSet::default();
    let mut copies = FxHashSet::default();
    for inst in body {
        match inst.kind {
            InstKind::NewArray { dst, scoped: true, .. } => drop(owners.insert(dst)),
            InstKind::NewArray { dst, .. } | InstKind::NewRecord { dst, .. } => {
                copies.insert(dst);
            }
            InstKind::Move { dst, src: Operand::Var(src) } if copies.contains(&src) => {
                copies.insert(dst);
            }
            _ => {}
        }
    }
    owners.extend(copies);
    owners
}

impl Builder<'_> {
    fn variable(&mut self, var: Var) -> Variable {
        if let Some(variable) = self.variables.state(var).variable {
            return variable;
        }
        let hir::VarInfo { name, ty } = self.source.var(var).cloned().unwrap_or_default();
        let (ty, count) = if ty == Type::I64 { (Type::I32, 2) } else { (ty, 1) };
        let first = self.at.f.variables.next_key();
        for data in std::iter::repeat_n(VariableData { name, ty, source: Some(var) }, count) {
            let variable = self.at.f.variables.push(data);
            self.variables.promoted[variable] = !self.variables.stays(var);
        }
        *self.variables.state(var).variable.insert(first)
    }

    pub(super) fn operand(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Const(constant) => self.at.f.leaf(Op::Const(constant)),
            Operand::Symbol(symbol) => self.at.f.leaf(Op::Address(symbol, 0)),
            Operand::Slot(id) => self.at.f.leaf(Op::Slot(Slot::new(id.index()), 0)),
            Operand::Var(Var::Global(id)) => {
                let (block, is_array) = self.module.globals[id];
                let address = self.at.f.leaf(Op::Address(Symbol::Data(block), 0));
                if is_array { address } else { self.at.load(Width::Full, Type::I32, address, 0) }
            }
            Operand::Var(var) => match self.variables.state(var).assigned {
                Some((block, value)) if block == self.at.block => value,
                _ => self.read(var),
            },
        }
    }

    fn read(&mut self, var: Var) -> Value {
        let variable = self.variable(var);
        let low = self.at.get(variable);
        if self.source.type_of(var.into()) != Type::I64 {
            return low;
        }
        let high = self.at.get(Variable::new(variable.index() + 1));
        wide::join(&mut self.at, (low, high))
    }

    pub(super) fn assign(&mut self, var: Var, value: Value) {
        if let Var::Global(id) = var {
            let address = self.at.f.leaf(Op::Address(Symbol::Data(self.module.globals[id].0), 0));
            self.at.store(Width::Full, address, 0, value);
            return;
        }
        let stays = self.variables.stays(var);
        let state = self.variables.state(var);
        state.assigned = (!stays).then_some((self.at.block, value));
        // A local is set even so, as that is how its value gets its name.
        if matches!(var, Var::Temp(_)) && !state.crosses_blocks {
            return;
        }
        let variable = self.variable(var);
        if self.at.f.ty(value) == Type::I64 {
            let (low, high) = wide::split(&mut self.at, value);
            self.at.set(variable, low);
            self.at.set(Variable::new(variable.index() + 1), high);
        } else {
            self.at.set(variable, value);
        }
    }
}
