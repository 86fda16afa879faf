//! How often each instruction ran, summed by class, line or function.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use super::Simulator;
use crate::{Class, Location, Program, Symbol};

/// The cost of an instruction of each class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weights([u64; Class::ALL.len()]);

impl Default for Weights {
    /// Divide 25, multiply 4, load or store 3, branch or jump 2, the rest 1.
    fn default() -> Self {
        Self(Class::ALL.map(|class| match class {
            Class::Divide => 25,
            Class::Multiply => 4,
            Class::Load | Class::Store => 3,
            Class::Branch | Class::Jump => 2,
            Class::Other => 1,
        }))
    }
}

impl Index<Class> for Weights {
    type Output = u64;

    fn index(&self, class: Class) -> &u64 {
        &self.0[class as usize]
    }
}

impl IndexMut<Class> for Weights {
    fn index_mut(&mut self, class: Class) -> &mut u64 {
        &mut self.0[class as usize]
    }
}

/// The execution counts of a run so far.
#[derive(Clone, Debug)]
pub struct Profile<'a> {
    program: &'a Program,
    instructions: u64,
    counts: Vec<(u32, u64)>,
}

impl Simulator {
    /// The execution counts, if [`Setup::profile`](crate::Setup::profile) asked for them.
    pub fn profile(&self) -> Option<Profile<'_>> {
        self.profile_of(&self.program)
    }

    /// The same for a copy of the program, which may outlive the simulator.
    pub(crate) fn profile_of<'a>(&self, program: &'a Program) -> Option<Profile<'a>> {
        let mut changes = self.is_profiled.then(|| self.cpu.count_changes.clone())?;
        self.accelerator.as_ref().inspect(|it| it.add_counts(&mut changes));
        let running_totals = changes.iter().scan(0, |count, change| {
            *count += change;
            Some(*count as u64)
        });
        let user = (program.layout().text.start..)
            .step_by(4)
            .zip(running_totals)
            .filter(|&(_, count)| count > 0);
        let counts =
            user.chain(self.kernel_counts.iter().map(|(&pc, &count)| (pc, count))).collect();
        Some(Profile { program, instructions: self.steps(), counts })
    }
}

impl<'a> Profile<'a> {
    /// The total, as [`Machine::steps`](crate::Machine::steps) has it.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// The address and count of each instruction that ran, in order of address.
    pub fn counts(&self) -> impl Iterator<Item = (u32, u64)> {
        self.counts.iter().copied()
    }

    /// How many instructions of `class` ran.
    pub fn count(&self, class: Class) -> u64 {
        let class_at = |pc| self.program.op_at(pc).map(|op| op.class());
        let listed = |wanted: &dyn Fn(Option<Class>) -> bool| -> u64 {
            self.counts().filter(|&(pc, _)| wanted(class_at(pc))).map(|(_, count)| count).sum()
        };
        match class {
            // This takes in the step that MARS counts for running off the end, so the classes add up.
            Class::Other => {
                self.instructions.saturating_sub(listed(&|other| other != Some(Class::Other)))
            }
            _ => listed(&|other| other == Some(class)),
        }
    }

    /// The sum of the weights of the instructions that ran.
    pub fn cost(&self, weights: &Weights) -> u64 {
        Class::ALL.iter().fold(0, |sum, &class| {
            sum.saturating_add(self.count(class).saturating_mul(weights[class]))
        })
    }

    /// The instructions that ran for each line, largest first.
    pub fn by_line(&self) -> Vec<(Location, u64)> {
        self.sum_by(|pc| self.program.location(pc))
    }

    /// The instructions that ran in each function, not counting those it called, largest first.
    /// Code that comes before every function's label is left out.
    pub fn by_function(&self) -> Vec<(&'a Symbol, u64)> {
        let starts = self.sum_by(|pc| Some(self.program.function_at(pc)?.address));
        starts
            .into_iter()
            .filter_map(|(start, count)| Some((self.program.function_at(start)?, count)))
            .collect()
    }

    fn sum_by<K: Ord>(&self, key: impl Fn(u32) -> Option<K>) -> Vec<(K, u64)> {
        let mut sums = BTreeMap::new();
        for (key, count) in self.counts().filter_map(|(pc, count)| Some((key(pc)?, count))) {
            *sums.entry(key).or_default() += count;
        }
        let mut sums: Vec<_> = sums.into_iter().collect();
        sums.sort_by_key(|&(_, count)| Reverse(count));
        sums
    }
}
