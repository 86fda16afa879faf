//! Counting, tracing, and the limits on steps and time. A run that needs none of them pays nothing.

use std::time::Instant;

use hirc_hir::{Const, Function, Operand, Program, Var};

use crate::code::{Code, Origin};
use crate::io::Io;
use crate::outcome::Result;
use crate::translate::cell_of;
use crate::{Limit, Options, Stats};

/// The clock is read once in this many steps.
const CLOCK_INTERVAL: u64 = 1024;

pub struct Watch<'a> {
    program: &'a Program,
    origins: &'a [Origin],
    steps: u64,
    max_steps: u64,
    deadline: Option<Instant>,
    trace: bool,
    /// How often the instruction that starts at each operation ran.
    counts: Vec<u64>,
}

impl<'a> Watch<'a> {
    pub fn is_needed(options: &Options) -> bool {
        options.stats || options.trace || options.max_steps.is_some() || options.max_time.is_some()
    }

    pub fn new(program: &'a Program, code: &'a Code, options: &Options) -> Self {
        Watch {
            program,
            origins: &code.origins,
            steps: 0,
            max_steps: options.max_steps.unwrap_or(u64::MAX),
            deadline: options.max_time.and_then(|time| Instant::now().checked_add(time)),
            trace: options.trace,
            counts: vec![0; code.ops.len()],
        }
    }

    /// Is called before each operation.
    #[inline(always)]
    pub fn step(&mut self, pc: usize, frame: &[u64], globals: &[u64], io: &mut Io) -> Result<()> {
        if !self.origins[pc].first {
            return Ok(());
        }
        if self.steps == self.max_steps {
            return Err(Limit::Steps.into());
        }
        if self.steps.is_multiple_of(CLOCK_INTERVAL)
            && self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(Limit::Time.into());
        }
        self.steps += 1;
        self.counts[pc] += 1;
        if self.trace {
            io.report(self.describe(self.origins[pc], frame, globals).as_bytes())?;
        }
        Ok(())
    }

    /// For example `fact:9: sub &0, %0_n, 1    # %0_n = 5`.
    #[cold]
    fn describe(&self, origin: Origin, frame: &[u64], globals: &[u64]) -> String {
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
        if values.is_empty() { text + "\n" } else { format!("{text:44} # {}\n", values.join(", ")) }
    }

    fn text(&self, origin: Origin) -> String {
        let function = &self.program.functions[origin.function];
        match function.body.get(origin.inst as usize) {
            Some(inst) => self.program.display_inst(function, &inst.kind).to_string(),
            None => format!("efunc {}", function.name),
        }
    }

    pub fn stats(&self) -> Stats {
        let mut stats = Stats { instructions: self.steps, ..Stats::default() };
        for (&origin, &count) in self.origins.iter().zip(&self.counts).filter(|(_, n)| **n > 0) {
            let name = self.text(origin).split(' ').take(1).collect();
            *stats.counts.entry(name).or_default() += count;
        }
        stats
    }
}

fn value(function: &Function, var: Var, frame: &[u64], globals: &[u64]) -> Const {
    let bits = match var {
        Var::Global(id) => globals[id.as_u32() as usize],
        _ => cell_of(function, var).map_or(0, |cell| frame[cell as usize]),
    };
    Const::from_bits(function.type_of(var.into()), bits)
}
