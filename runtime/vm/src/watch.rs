//! Counting and tracing. A run that needs neither, and has no budget, pays nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use hirc_hir::{Const, Function, Operand, Program, Var};

use crate::code::Origin;
use crate::translate::cell_of;

/// What to watch as the program runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setup {
    /// Counts the instructions, for [`Vm::counts`](crate::Vm::counts).
    pub count: bool,
    /// Gives the host a line for each instruction, with the values that it reads.
    pub trace: bool,
}

pub struct Watch {
    program: Arc<Program>,
    pub setup: Setup,
    /// HIR instructions executed. `efunc` is one; a label is not.
    pub steps: u64,
    /// The step at which the budget or the limit is reached.
    pub last_step: u64,
    /// The next instruction has been counted and traced already, and then had to wait for input.
    pub is_repeated: bool,
    /// How often the instruction that starts at each operation ran.
    counts: Vec<u64>,
}

impl Watch {
    pub fn new(program: Arc<Program>, operations: usize, setup: Setup) -> Self {
        let counts = vec![0; operations];
        Watch { program, setup, steps: 0, last_step: 0, is_repeated: false, counts }
    }

    #[inline(always)]
    pub fn count(&mut self, pc: usize) {
        self.steps += 1;
        self.counts[pc] += 1;
    }

    /// For example `fact:9: sub &0, %0_n, 1    # %0_n = 5`.
    #[cold]
    pub fn describe(&self, origin: Origin, frame: &[u64], globals: &[u64]) -> String {
        let function = &self.program.functions[origin.function];
        let inst = function.body.get(origin.inst as usize);
        let line = inst.map_or(function.end, |inst| inst.loc).line;
        let mut values = Vec::new();
        for operand in inst.into_iter().flat_map(|inst| inst.kind.operands()) {
            if let Operand::Var(var) = operand {
                let name = self.program.display_operand(function, operand);
                values.push(format!("{name} = {}", value(function, var, frame, globals)));
            }
        }
        let text = format!("{}:{line}: {}", function.name, self.text(origin));
        if values.is_empty() { text } else { format!("{text:44} # {}", values.join(", ")) }
    }

    fn text(&self, origin: Origin) -> String {
        let function = &self.program.functions[origin.function];
        match function.body.get(origin.inst as usize) {
            Some(inst) => self.program.display_inst(function, &inst.kind).to_string(),
            None => format!("efunc {}", function.name),
        }
    }

    /// How often each kind of instruction ran, by name.
    pub fn counts(&self, origins: &[Origin]) -> BTreeMap<String, u64> {
        let mut counts = BTreeMap::new();
        for (&origin, &count) in origins.iter().zip(&self.counts).filter(|(_, n)| **n > 0) {
            let name = self.text(origin).split(' ').take(1).collect();
            *counts.entry(name).or_default() += count;
        }
        counts
    }
}

fn value(function: &Function, var: Var, frame: &[u64], globals: &[u64]) -> Const {
    let bits = match var {
        Var::Global(id) => globals[id.as_u32() as usize],
        _ => cell_of(function, var).map_or(0, |cell| frame[cell as usize]),
    };
    Const::from_bits(function.type_of(var.into()), bits)
}
