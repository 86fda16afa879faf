//! Lowers quadruples straight to HIR, with a function for each procedure.
//!
//! On the machine, a variable that is read before it is set has whatever an earlier block or call
//! left in its cell. Only the object code can tell what that is, so such programs are left to it.

use cranelift_entity::EntityRef;
use hirc_hir::{Callee, Cond, FuncId, InstKind, Operand, Program, Symbol, Var};
use rustc_hash::FxHashMap;

use super::generate::format_of;
use super::lower::{read, write};
use super::quads::{Addr, Label, Place, Procedure, Quad, Quads, Type, VarId};
use crate::shared::builder::Builder;
use crate::shared::stack::{Flow, State, analyse};

pub fn lower(quads: &Quads) -> Option<Program> {
    quads.procedures.iter().try_for_each(sets_before_reading)?;
    let ids = quads.procedures.iter().enumerate();
    let functions = ids.map(|(index, procedure)| (procedure.label, FuncId::new(index))).collect();
    let mut b = Builder::default();
    for procedure in &quads.procedures {
        b.start_function(&procedure.name, procedure.loc);
        let variables = procedure.variables.iter();
        let values =
            variables.map(|(id, var)| (Place::Var(id), b.local(&var.name).into())).collect();
        let mut lowering =
            Lowering { b, functions: &functions, values, labels: Default::default() };
        for &(quad, loc) in &procedure.quads {
            lowering.b.loc = loc;
            lowering.quad(quad);
        }
        b = lowering.b;
        b.program.entry = Some(b.end_function());
    }
    Some(b.program)
}

/// The variables that every path to a quadruple sets, as one bit each.
#[derive(Clone)]
struct Assigned(Vec<u64>);

impl Assigned {
    /// The word and the mask of a variable's bit.
    fn bit(var: VarId) -> (usize, u64) {
        (var.index() / 64, 1 << (var.index() % 64))
    }
}

impl State for Assigned {
    fn merge(&mut self, other: &Assigned) -> Option<bool> {
        let changed = self.0.iter().zip(&other.0).any(|(own, other)| own & !other != 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
        Some(changed)
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}

/// Definite-assignment analysis.
fn sets_before_reading(procedure: &Procedure) -> Option<()> {
    let quads = || procedure.quads.iter().map(|&(quad, _)| quad);
    let positions: FxHashMap<_, _> = (quads().enumerate())
        .filter_map(
            |(at, quad)| if let Quad::Label(label) = quad { Some((label, at)) } else { None },
        )
        .collect();
    let flows: Vec<_> = quads()
        .map(|quad| match quad {
            Quad::Jump(label) => Flow::Jump(positions[&label]),
            Quad::JumpIfFalse(_, label) => Flow::Branch(positions[&label]),
            Quad::Return => Flow::Stop,
            _ => Flow::Next,
        })
        .collect();
    let variable = |addr: Option<Addr>| match addr?.place {
        Place::Var(var) => Some(var),
        _ => None,
    };
    let step = |at: usize, assigned: &mut Assigned| {
        let (reads, sets) = match procedure.quads[at].0 {
            Quad::Binary { left, right, .. } => ([Some(left), Some(right)], None),
            Quad::Assign { value, result } => ([Some(value), None], Some(result)),
            Quad::Write(value) | Quad::JumpIfFalse(value, _) => ([Some(value), None], None),
            Quad::Read(var) => ([None, None], Some(var)),
            _ => ([None, None], None),
        };
        let mut bits = reads.into_iter().filter_map(variable).map(Assigned::bit);
        let safe = bits.all(|(word, mask)| assigned.0[word] & mask != 0);
        if let Some((word, mask)) = variable(sets).map(Assigned::bit) {
            assigned.0[word] |= mask;
        }
        safe.then_some(())
    };
    analyse(&flows, Assigned(vec![0; procedure.variables.len().div_ceil(64)]), step).map(drop)
}

struct Lowering<'a> {
    b: Builder,
    functions: &'a FxHashMap<Label, FuncId>,
    /// Of each variable, and each temporary so far.
    values: FxHashMap<Place, Operand>,
    labels: FxHashMap<Label, hirc_hir::Label>,
}

impl Lowering<'_> {
    fn get(&self, addr: Addr) -> Operand {
        match addr.place {
            Place::Const(value) => value.into(),
            place => self.values[&place],
        }
    }

    fn set(&mut self, addr: Addr, value: Operand) {
        match *self.values.entry(addr.place).or_insert(value) {
            Operand::Var(var @ Var::Local(_)) => self.b.assign(var, value),
            _temporary => {}
        }
    }

    fn label(&mut self, label: Label) -> hirc_hir::Label {
        *self.labels.entry(label).or_insert_with(|| self.b.label())
    }

    fn quad(&mut self, quad: Quad) {
        match quad {
            Quad::Binary { operator, left, right, result } => {
                let (left, right) = (self.get(left), self.get(right));
                let value = operator.lower(&mut self.b, left, right);
                self.set(result, value);
            }
            Quad::Assign { value, result } => self.set(result, self.get(value)),
            Quad::Read(var) => {
                let mut value = read(&mut self.b, format_of(var.ty));
                if var.ty == Type::Bool {
                    value = self.b.compare(Cond::Ne, value, 0);
                }
                self.set(var, value);
            }
            Quad::Write(addr) => {
                let value = self.get(addr);
                write(&mut self.b, format_of(addr.ty), value);
            }
            Quad::Label(label) => {
                let label = self.label(label);
                self.b.place(label);
            }
            Quad::Jump(label) => {
                let target = self.label(label);
                self.b.jump(target);
            }
            Quad::JumpIfFalse(value, label) => {
                let target = self.label(label);
                self.b.jump_if(self.get(value), Cond::Eq, 0, target);
            }
            Quad::Call(label) => {
                self.b.call(None, Callee::Direct(Symbol::Function(self.functions[&label])), &[]);
            }
            Quad::Return => self.b.emit(InstKind::Return(None)),
        }
    }
}
